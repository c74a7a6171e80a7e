#include "io/js/solids.h"

#include "io/plain/options.h"
#include "io/plain/sections.h"
#include "io/plain/solids.h"

namespace netbody::js {

plain::Value Solids::keep(Result<Solid> result) {
  return kept_.emplace(++count_, plain::value_or_throw(std::move(result))).first->first;
}

plain::Value Solids::call(const Arguments& arguments, std::function<bool()> cancelled) {
  SolidOptions options{.cancelled = std::move(cancelled)};
  arguments.set(options.work, "max_work");
  const std::string_view action = arguments.all("action").at(0);
  const auto matrix = [&] { return Arguments::matrix(arguments.all("matrix").at(0)); };
  if (action == "create") {
    Id id = 0;
    arguments.set(id, "id");
    const auto vertices = Arguments::numbers<double>(arguments.all("positions").at(0));
    const auto indices = Arguments::numbers<std::uint32_t>(arguments.all("indices").at(0));
    return keep(plain::solid_from({vertices, indices, matrix()}, id, options));
  }

  const auto numbers = Arguments::numbers<std::uint32_t>(arguments.all("solids").at(0));
  if (action == "free") {
    for (const std::uint32_t number : numbers) kept_.erase(number);
    return {};
  }
  std::vector<Solid> solids;
  solids.reserve(numbers.size());
  for (const std::uint32_t number : numbers) solids.push_back(kept_.at(number));
  if (action == "union") return keep(union_of(solids, options));
  if (action == "intersection") return keep(intersection_of(solids, options));

  const Solid& first = solids.at(0);
  if (action == "difference") return keep(difference_of(first, std::span(solids).subspan(1), options));
  if (action == "transformed") return keep(first.transformed(plain::affine_from(matrix()), options));
  if (action == "volume") return plain::array_of<double>(std::vector{first.volume()});
  if (action == "area") return plain::array_of<double>(std::vector{first.area()});
  if (action == "genus") return plain::array_of<double>(std::vector<double>(1, first.genus()));
  if (action == "mesh") return plain::describe_mesh(first.mesh());
  if (action == "section")
    return plain::describe_section(
        first, plain::plane_from(Arguments::numbers<double>(arguments.all("plane").at(0))));
  if (action == "traced") return plain::describe_mesh(plain::value_or_throw(first.traced(options)));
  throw std::logic_error("the module has no such call");
}

}  // namespace netbody::js
