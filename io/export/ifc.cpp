// The model itself with its quantities, by way of the library's QuantityWriter.
#include <ostream>
#include <stdexcept>

#include "io/export/writer.h"

namespace netbody::output {
namespace {

class OutputBuffer final : public std::streambuf {
 public:
  explicit OutputBuffer(Output& out) : out_(out) {}

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    out_.write({bytes, static_cast<std::size_t>(count)});
    return count;
  }

  int_type overflow(int_type c) override {
    const char byte = traits_type::to_char_type(c);
    if (c != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(c);
  }

  Output& out_;
};

class IfcWriter final : public Writer {
 public:
  IfcWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {}

  void begin_model(const std::string& /*file*/, const Model& model) override {
    quantities_.emplace(model, settings_.exporters_sets);
  }

  void add(const Record& record) override { quantities_->add(record); }

  void finish() override {
    OutputBuffer buffer(out_);
    std::ostream stream(&buffer);
    stream.exceptions(std::ios::badbit);  // Lets Output's own error through, which names the cause.
    if (const Result<std::size_t> sets = quantities_->write(stream); !sets) {
      throw std::runtime_error("cannot write " + out_.destination().string() + ": " + sets.error());
    }
  }

 private:
  Output& out_;
  const Settings& settings_;
  std::optional<QuantityWriter> quantities_;
};

}  // namespace

std::unique_ptr<Writer> ifc_writer(Output& out, const Settings& settings) {
  return std::make_unique<IfcWriter>(out, settings);
}

}  // namespace netbody::output
