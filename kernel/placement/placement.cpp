#include <netbody/placement.h>

#include <utility>

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"

namespace netbody {
namespace {

bool are_parallel(const Vec3& z, const Vec3& x) {
  if (z.dot(x) == 0 && x.squaredNorm() == 1) return false;  // As nearly all are, which spares the division.
  return z.cross(x).squaredNorm() / z.squaredNorm() <= kNoiseSine * kNoiseSine * x.squaredNorm();
}

}  // namespace

bool has_parallel_directions(const Axes& axes) {
  return axes.ref_direction && are_parallel(axes.axis.value_or(Vec3::UnitZ()), *axes.ref_direction);
}

Result<Transform> frame_of(const Axes& axes) {
  const auto usable = [](const std::optional<Vec3>& direction) {
    return !direction || std::isnormal(direction->squaredNorm());
  };
  if (!axes.location.allFinite()) return Failure{"its location is not finite"};
  if (!usable(axes.axis) || !usable(axes.ref_direction)) return Failure{"a direction is zero or not finite"};

  const Vec3 z = axes.axis ? of_unit_length(*axes.axis) : Vec3::UnitZ();
  Vec3 x = axes.ref_direction.value_or(Vec3::UnitX());
  for (int axis = 0; axis < 2 && are_parallel(z, x); ++axis) x = Vec3::Unit(axis);
  const Vec3 y = of_unit_length(z.cross(of_unit_length(x)));

  Transform frame;
  frame.matrix() << y.cross(z), y, z, axes.location;
  return frame;
}

struct Placement::Link {
  std::shared_ptr<Link> parent;
  Transform local;
  Transform world;
  std::size_t depth = 1;
  Id id = 0;
  std::shared_ptr<const Note> repair;

  // Releases a long chain link by link, where recursion would overflow the stack.
  ~Link() {
    while (parent && parent.use_count() == 1) parent = std::shared_ptr<Link>(parent->parent);
  }
};

Placement::Placement(const Placement& parent, const Transform& local, Id id,
                     std::shared_ptr<const Note> repair)
    : link_(std::make_shared<Link>()) {
  link_->parent = parent.link_;
  link_->local = local;
  link_->world = parent.link_ ? parent.link_->world * local : local;
  link_->depth = parent.link_ ? parent.link_->depth + 1 : 1;
  link_->id = id;
  link_->repair = repair ? std::move(repair) : parent.repair();
}

std::shared_ptr<const Note> Placement::repair() const { return link_ ? link_->repair : nullptr; }

Transform Placement::world() const { return link_ ? link_->world : Transform::Identity(); }

Transform Placement::relative_to(const Placement& host) const {
  const auto depth = [](const Link* link) { return link ? link->depth : 0; };
  const Link* own = link_.get();
  const Link* other = host.link_.get();
  Transform own_frame = Transform::Identity();
  Transform host_frame = Transform::Identity();
  while (own != other && !(own && other && own->id != 0 && own->id == other->id)) {
    const bool climb_own = depth(own) >= depth(other);
    const Link*& link = climb_own ? own : other;
    Transform& frame = climb_own ? own_frame : host_frame;
    frame = link->local * frame;
    link = link->parent.get();
  }
  // The origins are subtracted before they are turned, so two that are far away but close together cancel.
  const Eigen::Matrix3d back = host_frame.linear().inverse();
  Transform result;
  result.linear() = back * own_frame.linear();
  result.translation() = back * (own_frame.translation() - host_frame.translation());
  return result;
}

}  // namespace netbody
