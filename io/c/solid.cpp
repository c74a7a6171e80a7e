// The part of the C interface that combines solids.
#include <netbody/threads.h>

#include "io/c/calls.h"
#include "io/c/handles.h"
#include "io/plain/options.h"
#include "io/plain/solids.h"

struct netbody_solid {
  netbody::Solid solid;
};

namespace netbody::c {
namespace {

SolidOptions solid_options_of(const netbody_solid_options* given) {
  const netbody_solid_options own =
      given != nullptr ? sized<netbody_solid_options>(given) : netbody_solid_options{};
  SolidOptions options{.parallel = on_threads(own.threads)};
  if (own.max_work != 0) options.work = own.max_work;
  if (own.cancelled != nullptr) options.cancelled = [own] { return own.cancelled(own.user); };
  return options;
}

netbody_solid* handle_of(Result<Solid> result) {
  return new netbody_solid{plain::value_or_throw(std::move(result))};
}

Result<Solid> combined(netbody_operation operation, std::span<const Solid> solids,
                       const SolidOptions& options) {
  switch (operation) {
    case NETBODY_UNION:
      return union_of(solids, options);
    case NETBODY_DIFFERENCE:
      if (solids.empty()) return Failure{"a difference needs at least one solid"};
      return difference_of(solids[0], solids.subspan(1), options);
    case NETBODY_INTERSECTION:
      return intersection_of(solids, options);
  }
  return Failure{"there is no such operation"};
}

struct OwnedSurface : netbody_surface {
  Mesh mesh;
  std::vector<netbody_origin> origin_list;
};

}  // namespace
}  // namespace netbody::c

netbody_solid* netbody_solid_create(const netbody_operand* mesh, uint64_t id,
                                    const netbody_solid_options* options, netbody_error* error) {
  using namespace netbody;
  return c::guarded(error, [&] {
    const plain::Operand operand = c::operand_of(c::sized<netbody_operand>(c::required(mesh, "the mesh")));
    return c::handle_of(plain::solid_from(operand, id, c::solid_options_of(options)));
  });
}

netbody_solid* netbody_solid_combine(netbody_operation operation, const netbody_solid* const* solids,
                                     size_t count, const netbody_solid_options* options,
                                     netbody_error* error) {
  using namespace netbody;
  return c::guarded(error, [&] {
    std::vector<Solid> operands;
    for (const netbody_solid* one : c::span_of(solids, count, "the array of solids"))
      operands.push_back(c::required(one, "a solid")->solid);
    return c::handle_of(c::combined(operation, operands, c::solid_options_of(options)));
  });
}

netbody_solid* netbody_solid_transform(const netbody_solid* solid, const double* matrix,
                                       const netbody_solid_options* options, netbody_error* error) {
  using namespace netbody;
  return c::guarded(error, [&] {
    const Transform map = plain::affine_from(Eigen::Matrix4d::Map(c::required(matrix, "the matrix")));
    return c::handle_of(
        c::required(solid, "the solid")->solid.transformed(map, c::solid_options_of(options)));
  });
}

void netbody_solid_free(netbody_solid* solid) { delete solid; }

bool netbody_solid_measure(const netbody_solid* solid, double* volume, double* area, int32_t* genus,
                           netbody_error* error) {
  return netbody::c::guarded(error, [&] {
    const netbody::Solid& own = netbody::c::required(solid, "the solid")->solid;
    if (volume != nullptr) *volume = own.volume();
    if (area != nullptr) *area = own.area();
    if (genus != nullptr) *genus = own.genus();
    return true;
  });
}

const netbody_section* netbody_solid_section(const netbody_solid* solid, const double* point,
                                             const double* normal, netbody_error* error) {
  using namespace netbody;
  return c::guarded(error, [&] {
    return c::owned_section(
        plain::value_or_throw(section_of(c::required(solid, "the solid")->solid, c::plane_of(point, normal))),
        nullptr);
  });
}

const netbody_surface* netbody_solid_surface(const netbody_solid* solid, bool traced,
                                             const netbody_solid_options* options, netbody_error* error) {
  using namespace netbody;
  return c::guarded(error, [&]() -> const netbody_surface* {
    const Solid& own = c::required(solid, "the solid")->solid;
    TracedMesh given =
        traced ? plain::value_or_throw(own.traced(c::solid_options_of(options))) : TracedMesh{own.mesh()};
    auto surface = std::make_unique<c::OwnedSurface>();
    const Mesh& mesh = surface->mesh = std::move(given.mesh);
    for (const Origin& origin : given.origins)
      surface->origin_list.push_back({origin.solid, origin.triangle});
    static_cast<netbody_surface&>(*surface) = {
        .size = sizeof(netbody_surface),
        .vertices = reinterpret_cast<const double*>(mesh.vertices.data()),
        .vertex_count = mesh.vertices.size(),
        .indices = reinterpret_cast<const std::uint32_t*>(mesh.triangles.data()),
        .triangle_count = mesh.triangles.size(),
        .origins = given.origins.empty() ? nullptr : surface->origin_list.data()};
    return surface.release();
  });
}

void netbody_surface_free(const netbody_surface* surface) {
  delete static_cast<const netbody::c::OwnedSurface*>(surface);
}
