// Model::resolve_all() for a caller that decides itself when the caches are freed.
#pragma once

#include <netbody/model.h>

#include <memory>

namespace netbody::ifc {

struct EndedRun {
  std::size_t delivered = 0;  ///< Records.
  /// What the elements shared. Freeing it takes some percent of the run's time, which a process that ends
  /// soon can save. It must be dropped before the document is.
  std::shared_ptr<const void> caches;
};

Result<EndedRun> resolve_all(const Document& document, const RecordSink& sink, const ModelOptions& options);

}  // namespace netbody::ifc
