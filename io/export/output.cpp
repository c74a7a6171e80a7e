#include "io/export/output.h"

#include <system_error>

#include "io/platform/paths.h"

namespace netbody::output {
namespace {

constexpr std::size_t kBufferBytes = 1U << 16U;

}  // namespace

void Output::attempt(const auto& step) const {
  try {
    step();
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(),
                            "cannot write " + (destination_.empty() ? "standard output" : destination_));
  }
}

Output::Output(std::string destination) : destination_(std::move(destination)) {
  attempt([this] { file_ = platform::open_output(platform::path_of(destination_)); });
}

void Output::write(std::string_view bytes) {
  if (bytes.size() < kBufferBytes) {
    buffer_.append(bytes);
    flush_if_full();
    return;
  }
  flush();
  send(bytes);
}

void Output::read_back(const std::function<void(std::string_view)>& take) {
  attempt([&] { file_->read_back(take); });
  take({buffer_.data(), buffer_.size()});
}

void Output::append(Output& scratch) {
  scratch.read_back([this](std::string_view block) { write(block); });
}

void Output::flush() {
  send({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void Output::complete() {
  flush();
  attempt([this] { file_->complete(); });
}

void Output::publish() {
  attempt([this] { file_->publish(); });
}

void Output::flush_if_full() {
  if (buffer_.size() >= kBufferBytes) flush();
}

void Output::send(std::string_view bytes) {
  attempt([&] { file_->write(bytes); });
  flushed_ += bytes.size();
}

}  // namespace netbody::output
