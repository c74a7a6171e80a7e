// Beams, columns, pipes and their like: bodies that are a section carried along a path.
#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

struct CrossSection {
  double area = 0;
  double girth = 0;       ///< Of all its loops.
  double outer_area = 0;  ///< Within its outer loops, hollow or not.
  double outer_girth = 0;
  double size = 0;  ///< The greatest distance across it, or somewhat less.

  CrossSection() = default;
  explicit CrossSection(std::span<const Loop> loops);
};

struct Bar {
  double length = 0;  ///< From end to end if it is straight; otherwise along the centroids of its sections.
  std::optional<CrossSection> section;  ///< Absent if it changes.
  double side_area = 0;                 ///< Without the two ends. Needs a section.
  std::optional<Vec3> axis;             ///< Absent if it is bent.
  double breadth = 0;                   ///< Of all of a straight body whose section changes, across its axis.
  double whole_share = 1;               ///< The share of its length at which nothing is cut from the section.
  bool stands_out = false;              ///< Whether any of the body lies beside the section.
  bool closed = false;                  ///< Whether its path is a ring.

  /// Its length over the size of its section, which it must have.
  double slenderness() const { return length / section.value().size; }
};

/// Of the normals of the main faces and the edges between them, the one that the surface faces least.
Vec3 main_axis(const Mesh& mesh, WorkBudget& work);

/// Nothing unless the mesh is exactly a section moved square to itself along `axis`.
std::optional<Bar> prism_along(const Mesh& mesh, const Vec3& axis, WorkBudget& work);

/// Whether a bar's section must be constant, which is quicker to rule out.
enum class Sections { Constant, Any };

/// The mesh as a straight bar along `axis`, if it is one. It has a section if it is that section, less cuts
/// at its ends and holes, and with a little fixed to it.
std::optional<Bar> straight_bar(const Mesh& mesh, const Vec3& axis, WorkBudget& work,
                                Sections sections = Sections::Any);

}  // namespace netbody::takeoff
