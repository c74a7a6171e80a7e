// netbody._core.Solid, which netbody/_solid.py wraps.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <netbody/threads.h>

#include <chrono>

#include "io/plain/sections.h"
#include "io/plain/solids.h"
#include "io/python/calls.h"

namespace nb = nanobind;

namespace netbody::python {
namespace {

/// The most work, the threads, and a function that says whether to stop. Each may be None.
using Settings = std::tuple<std::optional<std::uint64_t>, std::optional<unsigned>, nb::object>;

/// Runs `call` without the GIL. Ctrl-C, or an exception in the caller's function, ends it and is raised.
template <class Call>
auto interruptibly(const Settings& settings, const Call& call) {
  // Another Python thread may keep the GIL for 5 ms, so it is not taken each time that the kernel asks.
  using Clock = std::chrono::steady_clock;
  static constexpr auto kPause = std::chrono::milliseconds(50);
  Clock::time_point next = std::get<2>(settings).is_none() ? Clock::now() + kPause : Clock::time_point();
  std::exception_ptr raised;
  SolidOptions options;
  options.work = std::get<0>(settings).value_or(options.work);
  options.parallel = on_threads(std::get<1>(settings).value_or(0));
  options.cancelled = [&] {
    if (Clock::now() < next) return false;
    next = Clock::now() + kPause;
    const nb::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      const nb::object& cancelled = std::get<2>(settings);
      return !cancelled.is_none() && static_cast<bool>(nb::bool_(cancelled()));
    } catch (const nb::python_error&) {
      raised = std::current_exception();
      return true;
    }
  };
  auto result = without_gil([&] { return call(options); });
  if (raised) std::rethrow_exception(raised);
  return value_of(std::move(result));
}

Solid from_arrays(const Input<double, -1, 3>& vertices, const Input<std::uint32_t, -1, 3>& triangles,
                  const Input<double, 4, 4>& placement, Id id, const Settings& settings) {
  const plain::Operand operand{{vertices.data(), vertices.size()},
                               {triangles.data(), triangles.size()},
                               Eigen::Map<const RowMajor4d>(placement.data())};
  return interruptibly(settings,
                       [&](const SolidOptions& options) { return plain::solid_from(operand, id, options); });
}

Solid transformed(const Solid& solid, const Input<double, 4, 4>& matrix, const Settings& settings) {
  const Transform map = plain::affine_from(Eigen::Map<const RowMajor4d>(matrix.data()));
  return interruptibly(settings,
                       [&](const SolidOptions& options) { return solid.transformed(map, options); });
}

nb::object traced(const Solid& solid, const Settings& settings) {
  return to_python(plain::describe_mesh(
      interruptibly(settings, [&](const SolidOptions& options) { return solid.traced(options); })));
}

nb::object solid_section(const Solid& solid, const std::vector<double>& numbers) {
  const CuttingPlane plane = plain::plane_from(numbers);
  return to_python(as_error([&] { return plain::describe_section(solid, plane); }));
}

template <auto kOperation>
Solid combined(const std::vector<Solid>& solids, const Settings& settings) {
  return interruptibly(settings, [&](const SolidOptions& options) { return kOperation(solids, options); });
}

Solid difference(const Solid& solid, const std::vector<Solid>& cutters, const Settings& settings) {
  return interruptibly(settings,
                       [&](const SolidOptions& options) { return difference_of(solid, cutters, options); });
}

}  // namespace

void define_solid(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> released;
  nb::class_<Solid>(module, "Solid")
      .def("transformed", &transformed)
      .def("mesh", [](const Solid& solid) { return to_python(plain::describe_mesh(solid.mesh())); })
      .def("traced", &traced)
      .def("section", &solid_section)
      .def("volume", &Solid::volume, released)
      .def("area", &Solid::area, released)
      .def("genus", &Solid::genus, released);
  module.def("solid_of", &from_arrays);
  module.def("union_of", &combined<&union_of>);
  module.def("difference_of", &difference);
  module.def("intersection_of", &combined<&intersection_of>);
}

}  // namespace netbody::python
