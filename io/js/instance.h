// What one instance of the WebAssembly module holds, and the calls that index.js makes on it.
#pragma once

#include <netbody/model.h>

#include <functional>

#include "io/ifc/run/read_ahead.h"
#include "io/js/batch.h"
#include "io/js/solids.h"
#include "io/plain/sections.h"

namespace netbody::js {

/// The functions of index.js that a call uses while it runs.
struct Host {
  std::function<bool(const Progress&)> progress;  ///< False cancels.
  std::function<void(std::string_view)> emit;     ///< Takes the next bytes of a file.
};

class Instance {
 public:
  explicit Instance(Host host) : host_(std::move(host)) {}

  /// Makes the call that the argument `call` names. Throws what cannot be done.
  plain::Value call(Arguments& arguments);

 private:
  /// An iterator over elements.
  struct Cursor {
    Cursor(const Model& model, ModelOptions chosen, bool with_edges);

    ModelOptions options;
    std::vector<ifc::Instance> products;
    ifc::Run run;
    ifc::ReadAhead ahead;
    Elements elements;
  };

  void for_each_record(const ModelOptions& options, const std::function<void(const Record&)>& take) const;
  plain::Value batch_of(const Record& record, const ModelOptions& options, const Arguments& arguments) const;

  plain::Value option_table(Arguments& arguments);
  plain::Value open(Arguments& arguments);
  plain::Value list(Arguments& arguments);
  plain::Value records(Arguments& arguments);
  plain::Value totals(Arguments& arguments);
  plain::Value properties(Arguments& arguments);
  plain::Value resolve(Arguments& arguments);
  plain::Value feature(Arguments& arguments);
  plain::Value tree(Arguments& arguments);
  plain::Value section(Arguments& arguments);
  plain::Value begin(Arguments& arguments);
  plain::Value next(Arguments& arguments);
  plain::Value end(Arguments& arguments);
  plain::Value check(Arguments& arguments);
  plain::Value write(Arguments& arguments);
  plain::Value cut(Arguments& arguments);
  plain::Value solid(Arguments& arguments);

  Host host_;
  std::optional<Model> model_;
  std::map<std::uint32_t, Cursor> cursors_;
  std::optional<plain::Slicer> slicer_;
  Solids solids_;
};

}  // namespace netbody::js
