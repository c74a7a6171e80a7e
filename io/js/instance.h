// What one instance of the WebAssembly module holds, and the calls that index.js makes on it.
#pragma once

#include <netbody/model.h>

#include <functional>
#include <unordered_map>

#include "io/js/solids.h"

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
  /// The meshes that JavaScript has been given, by their digests.
  struct Given {
    std::size_t number;
    Vec3 centre;
  };
  using Meshes = std::unordered_map<std::uint64_t, Given>;

  /// An iterator over elements.
  struct Cursor {
    ModelOptions options;
    bool edges = false;
    std::vector<Id> ids;
    std::size_t next = 0;
    Meshes meshes;
  };

  static Cursor cursor_for(const Arguments& arguments);
  void for_each_record(const ModelOptions& options, const std::function<void(const Record&)>& take) const;
  plain::Object element(const Record& record, Cursor& cursor) const;

  plain::Value option_table(Arguments& arguments);
  plain::Value open(Arguments& arguments);
  plain::Value list(Arguments& arguments);
  plain::Value records(Arguments& arguments);
  plain::Value resolve(Arguments& arguments);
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
  Solids solids_;
};

}  // namespace netbody::js
