// The published Solid. Between calls it is packed. Each call unpacks its operands into one store, has them
// combined there as the operands of an element are, and packs the result.
#include <netbody/solid.h>

#include <mutex>
#include <unordered_map>

#include "kernel/boolean/exact/packed.h"
#include "kernel/boolean/exact_solid.h"
#include "kernel/boolean/rounding/rounding.h"
#include "kernel/boolean/winding/positive_part.h"
#include "kernel/solid/closed_mesh.h"

namespace netbody {

struct Solid::State {
  /// A mesh from which a solid was made.
  struct Input {
    Id id = 0;
    std::uint32_t triangles = 0;
    std::vector<Origin> origins;  ///< For each triangle, if it is the mesh of a transformed solid.
  };
  /// The labels from `first` on name the triangles of one input.
  struct Labels {
    std::uint32_t first = 0;
    std::shared_ptr<const Input> input;
  };

  State() = default;
  State(boolean::PackedSolid its_packed, std::vector<Labels> its_labels)
      : packed(std::move(its_packed)), labels(std::move(its_labels)) {}

  /// What is handed out. It is made when first asked for, since most solids are only steps on the way.
  const HalfEdgeMesh& rounded() const {
    const std::scoped_lock lock(mutex_);
    if (!is_rounded_)
      tidied_ = boolean::without_rounding_details(packed.mesh(), packed.plane_of(), packed.planes(),
                                                  boolean::Bends::Remove);
    is_rounded_ = true;
    return tidied_ ? *tidied_ : packed.mesh();
  }

  boolean::PackedSolid packed;
  std::vector<Labels> labels;  ///< Ascending.

 private:
  mutable std::mutex mutex_;
  mutable bool is_rounded_ = false;
  mutable std::optional<HalfEdgeMesh> tidied_;
};

/// Where one call does its work.
class Workshop {
 public:
  using Input = Solid::State::Input;
  using Labels = Solid::State::Labels;

  /// What `job` gives when it is handed a workshop, or else why it failed.
  template <class Job>
  static auto run(const SolidOptions& options, const Job& job)
      -> Result<std::invoke_result_t<Job, Workshop&>> {
    try {
      Workshop workshop(options);
      return job(workshop);
    } catch (const Cancelled&) {
      return Failure{"the operation was cancelled"};
    } catch (const std::bad_alloc&) {
      return Failure{"the operation ran out of memory"};
    } catch (const GeometryError& error) {
      return Failure{error.what()};
    } catch (const std::exception& error) {
      return Failure{std::string("netbody's own error, not the mesh's: ") + error.what()};
    }
  }

  Solid made_of(const Mesh& mesh, Input input) {
    input.triangles = static_cast<std::uint32_t>(mesh.triangles.size());
    labels_.push_back({0, std::make_shared<const Input>(std::move(input))});
    return packed(
        boolean::positive_part(boolean::plain_boundary(solid::closed_mesh_of(mesh), store_), store_));
  }

  std::vector<boolean::ExactSolid> unpacked(std::span<const Solid> solids) {
    std::vector<boolean::ExactSolid> operands;
    operands.reserve(solids.size());
    for (const Solid& solid : solids) operands.push_back(unpacked(solid));
    return operands;
  }

  boolean::ExactSolid unpacked(const Solid& solid) {
    const std::vector<Labels>& own = solid.state_->labels;
    std::vector<std::uint32_t> firsts;
    firsts.reserve(own.size());
    for (const Labels& labels : own) firsts.push_back(first_label_of(labels.input));
    std::size_t last = 0;  // The triangles of one input mostly follow each other.
    const auto relabel = [&](std::uint32_t label) {
      if (label - own[last].first >= own[last].input->triangles) last = place_of(own, label);
      return firsts[last] + label - own[last].first;
    };
    return {space_, solid.state_->packed.unpacked(store_, relabel)};
  }

  Solid packed(const boolean::ExactSolid& solid) { return packed(solid.boundary()); }

  TracedMesh traced(const Solid& solid) {
    TracedMesh result;
    const bool is_as_given = solid.state_->packed.planes().empty();
    if (is_as_given) {
      result.mesh = solid.mesh();
    } else {
      boolean::Boundary surface = unpacked(solid).boundary();
      space_.provenance.trace(surface, boolean::Tracing::Operands);
      result.mesh = boolean::without_rounding_details(surface.mesh, surface.planes, store_.planes(),
                                                      boolean::Bends::Keep)
                        .value_or(std::move(surface.mesh));
    }
    const std::vector<Labels>& labels = is_as_given ? solid.state_->labels : labels_;
    result.origins.reserve(result.mesh.surfaces.size());
    for (const std::uint32_t label : result.mesh.surfaces) {
      const auto& [first, input] = labels[place_of(labels, label)];
      result.origins.push_back(input->origins.empty() ? Origin{input->id, label - first}
                                                      : input->origins[label - first]);
    }
    return result;
  }

 private:
  explicit Workshop(const SolidOptions& options)
      : work_(options.work, &options.cancelled, &options.parallel),
        store_(work_),
        space_(store_, operands_, boolean::make_clip_evaluator(store_, SIZE_MAX)) {}

  static std::size_t place_of(std::span<const Labels> labels, std::uint32_t label) {
    return std::ranges::upper_bound(labels, label, {}, &Labels::first) - labels.begin() - 1;
  }

  /// An input has one range of labels, however many operands it is part of.
  std::uint32_t first_label_of(const std::shared_ptr<const Input>& input) {
    const std::uint32_t next = labels_.empty() ? 0 : labels_.back().first + labels_.back().input->triangles;
    const auto [known, is_new] = first_labels_.try_emplace(input.get(), next);
    if (!is_new) return known->second;
    if (input->triangles >= kNone - next) throw GeometryError("the solids are made of too many triangles");
    labels_.push_back({next, input});
    operands_.meshes.push_back({.first_surface = next});
    return next;
  }

  Solid packed(boolean::Boundary boundary) {
    return Solid(std::make_shared<const Solid::State>(boolean::PackedSolid(std::move(boundary), store_),
                                                      std::move(labels_)));
  }

  WorkBudget work_;
  boolean::ExactStore store_;
  boolean::ExactOperands operands_;  ///< Only says where each input's labels start.
  boolean::Space space_;
  std::vector<Labels> labels_;
  std::unordered_map<const Input*, std::uint32_t> first_labels_;
};

Solid::Solid() : state_(std::make_shared<const State>()) {}

Result<Solid> Solid::from_mesh(const Mesh& mesh, Id id, const SolidOptions& options) {
  return Workshop::run(options, [&](Workshop& workshop) { return workshop.made_of(mesh, {.id = id}); });
}

Result<Solid> Solid::transformed(const Transform& map, const SolidOptions& options) const {
  if (!map.matrix().allFinite()) return Failure{"the transform has a number that is not finite"};
  Result<TracedMesh> moved = traced(options);
  if (!moved) return Failure{moved.error()};
  for (Vec3& vertex : moved->mesh.vertices) vertex = map * vertex;
  if (map.linear().determinant() < 0) {
    for (Triangle& triangle : moved->mesh.triangles) std::swap(triangle[1], triangle[2]);
  }
  return Workshop::run(options, [&](Workshop& workshop) {
    return workshop.made_of(moved->mesh, {.origins = std::move(moved->origins)});
  });
}

const Mesh& Solid::mesh() const { return state_->rounded(); }

Result<TracedMesh> Solid::traced(const SolidOptions& options) const {
  return Workshop::run(options, [&](Workshop& workshop) { return workshop.traced(*this); });
}

// Shell by shell, since shells that lie far apart would cost each other their digits.
double Solid::volume() const {
  const HalfEdgeMesh& surface = state_->packed.mesh();
  double sum = 0;
  for (const mesh::Extent& shell : mesh::extents(surface, mesh::Components(surface))) sum += shell.volume;
  return std::max(sum, 0.0);
}

double Solid::area() const { return mesh::area(mesh()); }

int Solid::genus() const {
  const HalfEdgeMesh& surface = state_->rounded();
  return surface.twins.empty() ? measure::genus(mesh::linked(surface)) : measure::genus(surface);
}

Result<Solid> union_of(std::span<const Solid> solids, const SolidOptions& options) {
  if (solids.size() < 2) return solids.empty() ? Solid() : solids[0];
  return Workshop::run(options, [&](Workshop& workshop) {
    return workshop.packed(boolean::ExactSolid::union_of(workshop.unpacked(solids)));
  });
}

Result<Solid> difference_of(const Solid& solid, std::span<const Solid> cutters, const SolidOptions& options) {
  if (cutters.empty()) return solid;
  return Workshop::run(options, [&](Workshop& workshop) {
    const boolean::ExactSolid host = workshop.unpacked(solid);
    return workshop.packed(host.less(workshop.unpacked(cutters)));
  });
}

Result<Solid> intersection_of(std::span<const Solid> solids, const SolidOptions& options) {
  if (solids.empty()) return Failure{"an intersection needs at least one solid"};
  if (solids.size() == 1) return solids[0];
  return Workshop::run(options, [&](Workshop& workshop) {
    boolean::ExactSolid common = workshop.unpacked(solids[0]);
    for (const Solid& other : solids.subspan(1)) common = common.within(workshop.unpacked(other));
    return workshop.packed(common);
  });
}

}  // namespace netbody
