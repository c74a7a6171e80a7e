// What a viewer needs of the C interface: shared meshes, sections and the map.
#include "io/c/calls.h"
#include "io/c/handles.h"
#include "io/plain/colours.h"
#include "io/plain/digest.h"
#include "io/plain/sections.h"

namespace netbody::c {
namespace {

constexpr Colour kGrey = {0.7F, 0.7F, 0.7F, 1};

struct OwnedMesh : netbody_mesh {
  plain::GpuMesh arrays;
};

struct OwnedSection : netbody_section {
  PlaneSection source;
  Arena arena;
};

const double* numbers_of(const std::vector<Vec3>& points) {
  return reinterpret_cast<const double*>(points.data());
}

const netbody_path* paths_of(const std::vector<std::vector<Vec3>>& paths, Arena& arena) {
  return arena.array(
      paths, [](const std::vector<Vec3>& path) { return netbody_path{numbers_of(path), path.size()}; });
}

const Layering* layering_of(const netbody_element& element) {
  const std::optional<Takeoff>& takeoff = element.source.takeoff;
  return takeoff && takeoff->layering ? &*takeoff->layering : nullptr;
}

}  // namespace

const netbody_mesh* owned_mesh(const Mesh& source, const Transform& to_world,
                               const std::optional<Colour>& colour) {
  auto mesh = std::make_unique<OwnedMesh>();
  const plain::GpuMesh& arrays = mesh->arrays = plain::gpu_mesh(source, true);
  mesh->positions = arrays.positions.data();
  mesh->normals = arrays.normals.data();
  mesh->vertex_count = arrays.positions.size() / 3;
  mesh->indices = reinterpret_cast<const std::uint32_t*>(arrays.triangles.data());
  mesh->triangle_count = arrays.triangles.size();
  mesh->edges = arrays.edges.data();
  mesh->edge_count = arrays.edges.size() / 6;
  Eigen::Matrix4d::Map(mesh->transform) = plain::matrix_of(to_world * Eigen::Translation3d(arrays.centre));
  std::ranges::copy(colour.value_or(kGrey), mesh->colour);
  mesh->has_colour = colour.has_value();
  return mesh.release();
}

CuttingPlane plane_of(const double* point, const double* normal) {
  std::array<double, 6> numbers{};
  std::copy_n(required(point, "the point"), 3, numbers.begin());
  std::copy_n(required(normal, "the normal"), 3, numbers.begin() + 3);
  return plain::plane_from(numbers);
}

const netbody_section* owned_section(PlaneSection section, const netbody_element* element) {
  auto owned = std::make_unique<OwnedSection>();
  const PlaneSection& source = owned->source = std::move(section);
  Arena& arena = owned->arena;
  const auto cap_of = [&](const SectionCap& one) {
    netbody_cap cap{sizeof cap,
                    paths_of(one.loops, arena),
                    one.loops.size(),
                    numbers_of(one.mesh.vertices),
                    one.mesh.vertices.size(),
                    reinterpret_cast<const std::uint32_t*>(one.mesh.triangles.data()),
                    one.mesh.triangles.size(),
                    one.area,
                    one.item,
                    ""};
    const Layering* layering = element != nullptr ? layering_of(*element) : nullptr;
    if (one.layer && layering != nullptr)
      cap.material = arena.keep(layering->materials.at(*one.layer).name)->c_str();
    std::ranges::copy(element != nullptr ? element->colour_of(one.style) : kGrey, cap.colour);
    return arena.keep(cap);
  };
  static_cast<netbody_section&>(*owned) = {sizeof(netbody_section), arena.array(source.caps, cap_of),
                                           source.caps.size(),      arena.array(source.layers, cap_of),
                                           source.layers.size(),    paths_of(source.lines, arena),
                                           source.lines.size()};
  return owned.release();
}

}  // namespace netbody::c

using namespace netbody;

Colour netbody_element::colour_of(Id style) const {
  return colours.at(style).value_or(plain::colour_of_class(source.ifc_class));
}

const netbody_element::Drawn& netbody_element::drawn() const {
  std::call_once(drawn_once_, [this] {
    Drawn made{drawn_parts(source.body.net)};
    for (const Part& part : made.parts) {
      netbody_instance instance{sizeof instance, plain::digest(*part.mesh), part.item, part.style};
      Eigen::Matrix4d::Map(instance.transform) =
          plain::world_matrix(part, plain::centre_of(*part.mesh), source);
      std::ranges::copy(colour_of(part.style), instance.colour);
      made.instances.push_back(instance);
    }
    drawn_ = std::move(made);
  });
  return drawn_;
}

const netbody_instance* netbody_element_instance(const netbody_element* element, size_t index) {
  return c::guarded(nullptr, [&] {
    const std::vector<netbody_instance>& instances = c::required(element, "the element")->drawn().instances;
    return index < instances.size() ? &instances[index] : nullptr;
  });
}

const netbody_mesh* netbody_instance_mesh(const netbody_element* element, size_t index,
                                          netbody_error* error) {
  return c::guarded(error, [&] {
    const std::vector<Part>& parts = c::required(element, "the element")->drawn().parts;
    if (index >= parts.size())
      throw std::out_of_range("the element has no instance " + std::to_string(index));
    const Part& part = parts[index];
    return c::owned_mesh(*part.mesh, element->source.body.placement * part.transform,
                         element->colours.at(part.style));
  });
}

void netbody_mesh_free(const netbody_mesh* mesh) { delete static_cast<const c::OwnedMesh*>(mesh); }

const netbody_section* netbody_element_section(const netbody_element* element, const double* point,
                                               const double* normal, netbody_error* error) {
  return c::guarded(error, [&] {
    const Layering* layering = c::layering_of(*c::required(element, "the element"));
    return c::owned_section(
        plain::value_or_throw(section_of(element->source.body, c::plane_of(point, normal), layering)),
        element);
  });
}

void netbody_section_free(const netbody_section* section) {
  delete static_cast<const c::OwnedSection*>(section);
}

bool netbody_map_matrix(const netbody_model* model, double* matrix) {
  if (model == nullptr || matrix == nullptr) return false;
  const std::optional<MapConversion>& map = model->model.info().map_conversion;
  if (map) Eigen::Matrix4d::Map(matrix) = plain::matrix_of(map->matrix);
  return map.has_value();
}

uint64_t netbody_element_parent(const netbody_element* element) {
  return element != nullptr ? element->source.parent : 0;
}

uint64_t netbody_element_fills(const netbody_element* element) {
  return element != nullptr ? element->source.fills : 0;
}
