// CGAL's Nef polyhedra behind a plain interface. They take minutes to compile, so nef.cpp is the only file
// that includes them, and of netbody it includes only the exact numbers.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernel/number/rational.h"

namespace netbody::boolean {

using ExactPoint = std::array<number::Rational, 3>;

/// Exactly planar polygons that form closed 2-manifolds, counter-clockwise seen from outside.
struct ExactSurface {
  std::vector<ExactPoint> points;
  std::vector<std::vector<std::uint32_t>> polygons;
};

/// Whether two polygons, which must be triangles, meet other than where they share corners.
bool touches_itself(const ExactSurface& triangles);

/// A point set bounded by planes. Copies share their data, and must stay on one thread.
class Nef {
 public:
  struct Facet {
    std::array<number::Rational, 4> plane;            ///< a, b, c and d of ax + by + cz + d = 0.
    std::vector<std::array<std::uint32_t, 2>> edges;  ///< Seen from outside, the facet is on their right.
  };
  struct Boundary {
    std::vector<ExactPoint> points;
    std::vector<Facet> facets;
  };

  /// The empty set.
  Nef();

  /// The closed set within shells that neither touch nor hold each other. CGAL would fill a cavity, and
  /// crash on a surface that touches itself.
  explicit Nef(const ExactSurface& shells);

  Nef operator+(const Nef& other) const;
  Nef operator-(const Nef& other) const;
  Nef operator*(const Nef& other) const;
  Nef interior() const;
  Nef closure() const;
  bool has_volume() const;

  /// In ascending order.
  std::vector<ExactPoint> vertices() const;

  /// The facets between the set and the outside. Unlike CGAL's own conversion to a mesh, this keeps
  /// cavities and takes non-manifold sets.
  Boundary boundary() const;

 private:
  struct Data;
  explicit Nef(Data data);
  std::shared_ptr<const Data> data_;
};

}  // namespace netbody::boolean
