#include "io/platform/output_file.h"

#include <string>
#include <system_error>
#include <vector>

namespace netbody::platform {
namespace {

/// Blocks, since one growing string would need three times its size at once.
class MemoryFile final : public OutputFile {
 public:
  void write(std::string_view bytes) override { blocks_.emplace_back(bytes); }

  void read_back(const std::function<void(std::string_view)>& take) override {
    for (const std::string& block : blocks_) take(block);
  }

  void complete() override {}
  void publish() override { throw std::system_error(std::make_error_code(std::errc::not_supported)); }

 private:
  std::vector<std::string> blocks_;
};

}  // namespace

std::unique_ptr<OutputFile> open_output(const std::filesystem::path& /*destination*/) {
  return std::make_unique<MemoryFile>();
}

}  // namespace netbody::platform
