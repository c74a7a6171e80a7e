#include "io/ifc/run/resolve_all.h"

#include "io/ifc/run/run.h"
#include "io/ifc/run/selection.h"

namespace netbody::ifc {

Result<EndedRun> resolve_all(const Document& document, const RecordSink& sink, const ModelOptions& options) {
  if (std::optional<Failure> failure = fault_of(options)) return std::move(*failure);
  const Result<std::vector<Instance>> products = select(document.file(), options.selection);
  if (!products) return Failure{products.error()};
  auto run = std::make_shared<Run>(document, options);
  const std::size_t delivered = run->stream(*products, sink);
  return EndedRun{delivered, std::move(run)};
}

}  // namespace netbody::ifc
