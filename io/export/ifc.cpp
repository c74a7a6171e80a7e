// The model itself with its quantities, by way of the library's QuantityWriter.
#include <stdexcept>

#include "io/export/writer.h"
#include "io/plain/write_back.h"

namespace netbody::output {
namespace {

class IfcWriter final : public Writer {
 public:
  IfcWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {}

  void begin_model(const std::string& /*file*/, const Model& model) override {
    quantities_.emplace(model, settings_.exporters_sets);
  }

  void add(const Record& record) override { quantities_->add(record); }

  void finish() override {
    const auto take = [this](std::string_view bytes) { out_.write(bytes); };
    if (const Result<std::size_t> sets = plain::write_back(*quantities_, take); !sets) {
      throw std::runtime_error("cannot write " + out_.destination() + ": " + sets.error());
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
