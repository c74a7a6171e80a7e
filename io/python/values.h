// Plain values as Python's own, with NumPy's arrays. All of it needs the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "io/plain/value.h"

namespace netbody::python {

/// Messages may quote a path or a damaged file, which need not be UTF-8.
inline nanobind::str text(std::string_view bytes) {
  PyObject* decoded = PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (decoded == nullptr) throw nanobind::python_error();
  return nanobind::steal<nanobind::str>(decoded);
}

/// Shares the numbers with NumPy instead of copying them.
inline nanobind::object to_numpy(const plain::Array& array) {
  namespace nb = nanobind;
  using Owner = std::shared_ptr<void>;
  const nb::capsule owner(new Owner(array.owner),
                          [](void* held) noexcept { delete static_cast<Owner*>(held); });
  const std::array types{nb::dtype<float>(), nb::dtype<double>(), nb::dtype<std::uint32_t>(),
                         nb::dtype<std::uint64_t>()};
  const std::array shape{array.rows, array.columns};
  return nb::cast(nb::ndarray<nb::numpy>(array.data, array.columns == 1 ? 1 : 2, shape.data(), owner, nullptr,
                                         types.at(static_cast<std::size_t>(array.type))));
}

inline nanobind::object to_python(const plain::Value& value) {
  const auto convert = []<class T>(const T& held) -> nanobind::object {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return nanobind::none();
    } else if constexpr (std::is_same_v<T, std::string>) {
      return text(held);
    } else if constexpr (std::is_same_v<T, plain::Array>) {
      return to_numpy(held);
    } else if constexpr (std::is_same_v<T, plain::List>) {
      nanobind::list list;
      for (const plain::Value& item : held) list.append(to_python(item));
      return list;
    } else if constexpr (std::is_same_v<T, plain::Object>) {
      nanobind::dict dict;
      for (const auto& [key, item] : held.members) dict[text(key)] = to_python(item);
      return dict;
    } else {
      return nanobind::cast(held);
    }
  };
  return std::visit(convert, value.data);
}

}  // namespace netbody::python
