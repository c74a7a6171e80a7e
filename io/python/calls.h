// What every function of the module needs: arrays in, the GIL released, and failures as exceptions.
#pragma once

#include <netbody/geometry.h>
#include <netbody/result.h>

#include "io/python/values.h"

namespace netbody::python {

template <class Scalar, nanobind::ssize_t Rows, nanobind::ssize_t Columns>
using Input = nanobind::ndarray<const Scalar, nanobind::shape<Rows, Columns>, nanobind::c_contig,
                                nanobind::device::cpu>;

using RowMajor4d = Eigen::Matrix<double, 4, 4, Eigen::RowMajor | Eigen::DontAlign>;

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class Call>
auto without_gil(const Call& call) {
  const nanobind::gil_scoped_release release;
  return call();
}

/// Runs `call` without the GIL, and raises its std::runtime_error as Error.
template <class Call>
auto as_error(const Call& call) {
  try {
    return without_gil(call);
  } catch (const std::runtime_error& error) {
    throw Error(text(error.what()).c_str());
  }
}

template <class T>
T value_of(Result<T> result) {
  if (!result) throw Error(text(result.error()).c_str());
  return *std::move(result);
}

/// Adds the class Solid to the module.
void define_solid(nanobind::module_& module);

}  // namespace netbody::python
