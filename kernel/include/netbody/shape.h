// The neutral vocabulary into which all of IFC's solids translate.
#pragma once

#include <netbody/brep.h>
#include <netbody/curve.h>

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace netbody {

struct Sectioned;
struct Shape;

/// Shapes are immutable, so that any number of elements and threads can share one. Never null.
using ShapePtr = std::shared_ptr<const Shape>;

struct Extrusion {
  Profile profile;
  Vec3 offset = Vec3::UnitZ();  ///< Direction times depth; must leave the profile's plane.
  Profile end_profile;          ///< For a taper: segment for segment like `profile`. Otherwise empty.
};

struct Revolution {
  Profile profile;
  Vec3 origin = Vec3::Zero();  ///< A point of the axis, which lies in the profile's plane.
  Vec3 axis = Vec3::UnitY();
  double angle = 0;     ///< Right-handed about `axis`; at most one full turn.
  Profile end_profile;  ///< As in Extrusion.
};

/// A profile carried along a curve, with its z along the tangent and its x toward `reference`: a fixed
/// direction, or the normal of a surface that holds the curve. Corners are mitred.
struct Sweep {
  Profile profile;
  Curve directrix;
  std::variant<Vec3, Surface> reference = Vec3(Vec3::UnitZ());
  /// If set, the sweep is this one of <netbody/alignment.h>, and the other members are not used.
  std::shared_ptr<const Sectioned> sectioned;
};

struct SweptDisk {
  Curve directrix;
  double radius = 0;
  double inner_radius = 0;
  double fillet_radius = 0;  ///< Rounds the corners between straight parts; they are mitred if 0.
};

/// All that lies behind a plane. Usable only as an operand of a Boolean that has a bounded result.
struct HalfSpace {
  Vec3 point = Vec3::Zero();
  Vec3 normal = Vec3::UnitZ();  ///< Points away from the half-space's material.
  /// If not empty: a loop in the plane z = 0 of `boundary_position`. Only what lies within its endless
  /// prism along z belongs to the half-space.
  Curve boundary;
  Transform boundary_position = Transform::Identity();
};

enum class Operator { Difference, Union, Intersection };

/// The first operand, combined with each of the others in turn. Pass a chain of clippings as one Boolean.
struct Boolean {
  Operator op = Operator::Difference;
  std::vector<ShapePtr> operands;
};

/// Several items under one transform, as in an IfcMappedItem. Each stays an item of its own.
struct Group {
  std::vector<ShapePtr> items;
};

/// Stands for an item that could not be read, so that the result accounts for it.
struct Unusable {
  std::string reason;
  std::string code = "unreadable";  ///< Handed on to Note::code.
};

struct Shape {
  std::variant<Extrusion, Revolution, Sweep, SweptDisk, Faceted, AdvancedBrep, HalfSpace, Boolean, Group,
               Unusable>
      geometry;
  /// Maps the geometry into the frame of whatever holds the shape. May scale and mirror.
  Transform position = Transform::Identity();
  Id id = 0;     ///< Names the shape in notes.
  Id style = 0;  ///< Handed on to Part::style. 0 inherits from a Group, or from a Boolean's first operand.
};

inline ShapePtr share(Shape shape) { return std::make_shared<const Shape>(std::move(shape)); }

}  // namespace netbody
