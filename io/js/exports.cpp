// The WebAssembly module's imports and exports. package/instance.js is their other half.
//
// A call's arguments are added one by one. Its reply is JSON, either {"value": ...} or {"error": ...}, and
// stays until the next call. An array in it is [type, address, length], by the order of plain::Array::Type.
#include <fmt/format.h>

#include "io/export/json_text.h"
#include "io/js/instance.h"

extern "C" {
[[clang::import_module("host"), clang::import_name("progress")]] bool host_progress(std::size_t done,
                                                                                    std::size_t total);
[[clang::import_module("host"), clang::import_name("emit")]] bool host_emit(const char* bytes,
                                                                            std::size_t size);
}

namespace netbody::js {
namespace {

void emit(std::string_view bytes) {
  if (!host_emit(bytes.data(), bytes.size())) throw std::runtime_error("it was cancelled");
}

struct Exchange {
  Instance instance{
      {[](const Progress& progress) { return host_progress(progress.done, progress.total); }, emit}};
  Arguments arguments;
  plain::Value result;  ///< Owns the arrays that `reply` points to.
  std::string reply;

  /// Throws only if memory is too short even for a message.
  void answer() {
    const auto address = [](const plain::Array& array, std::string& text) {
      fmt::format_to(std::back_inserter(text), "[{},{},{}]", static_cast<int>(array.type),
                     reinterpret_cast<std::uintptr_t>(array.data), array.rows * array.columns);
    };
    result = {};
    try {
      result = plain::Object().add("value", instance.call(arguments));
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      result = plain::Object().add("error", error.what());
    }
    reply.clear();
    output::append_json(result, reply, address);
  }
};

}  // namespace
}  // namespace netbody::js

using netbody::js::Exchange;

extern "C" {

[[clang::export_name("create")]] Exchange* netbody_create() { return new Exchange; }

[[clang::export_name("destroy")]] void netbody_destroy(Exchange* exchange) { delete exchange; }

/// Gives the place for the bytes of the next name or value. Null if memory is short, which drops those so
/// far.
[[clang::export_name("argument")]] char* netbody_argument(Exchange* exchange, std::size_t size) {
  try {
    return exchange->arguments.add(size);
  } catch (const std::bad_alloc&) {
    exchange->arguments.clear();
    return nullptr;
  }
}

/// Gives the size of the reply, or 0 if memory is short.
[[clang::export_name("call")]] std::size_t netbody_call(Exchange* exchange) {
  try {
    exchange->answer();
  } catch (const std::bad_alloc&) {
    exchange->result = {};
    exchange->reply.clear();
  }
  exchange->arguments.clear();
  return exchange->reply.size();
}

[[clang::export_name("reply")]] const char* netbody_reply(const Exchange* exchange) {
  return exchange->reply.data();
}
}
