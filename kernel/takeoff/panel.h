// Walls, slabs and their like: bodies with two faces and a thickness between them.
#pragma once

#include "kernel/takeoff/strip.h"

namespace netbody::takeoff {

/// In its frame the thickness lies in the plan, across the strip: along y if the panel is flat.
struct Panel {
  Transform frame;  ///< From the element's.
  Strip strip;
  Mesh gross;
  Interval faces;         ///< The offsets of its two faces, or of its extremes if it is not constant.
  Interval reach;         ///< Offsets that take in all of it, and of what is joined to it.
  bool constant = false;  ///< Whether it has one thickness, but for the shape of its edges.
  double level = 0;       ///< The offset at which its areas are measured: the middle, unless that is hollow.
  double clearance = 0;   ///< How far from a face a section must be to be sure of its side.
  double fill = 1;        ///< Of a hollow one: the share of the room between its faces that is material.
  /// Whether items overlap, so that only its shadow counts each part of its side once.
  bool overlaps = false;
  mutable std::optional<std::vector<Loop>> known_silhouette;

  double thickness() const { return faces.sizes()[0]; }

  /// Whether its side is a section, and not what is seen square on.
  bool is_sectioned() const { return constant && !overlaps; }

  /// The loops around its gross body as that is seen square on, and the area within them. It must be
  /// straight.
  const std::vector<Loop>& outline_seen(WorkBudget& work) const;
  double area_seen(WorkBudget& work) const { return area_of(outline_seen(work)); }

  /// The area of one side of a mesh in the panel's frame: at `level`, or seen square on.
  double side_area(const Mesh& mesh, WorkBudget& work) const;

  /// An offset next to `offset` at which no face of the mesh lies, on the side that has more material.
  double clear_of_faces(const Mesh& mesh, double offset, WorkBudget& work) const;
};

/// The solid `parts` as a flat panel that is thin along `across`, whether or not that fits them.
Panel flat_panel(std::span<const Part> parts, const Vec3& across, const Vec3& up, double tolerance,
                 WorkBudget& work);

/// Whether a flat panel that is not constant still runs straight along x: it is tapered, stepped or ribbed.
bool runs_straight(const Panel& panel, WorkBudget& work);

/// For such a panel: the thickness that holds over nine tenths of its side, if one does.
std::optional<double> usual_thickness(const Panel& panel, WorkBudget& work);

/// One solid as an upright panel of one thickness that bends in plan, if it is that.
std::optional<Panel> bent_panel(std::span<const Part> parts, const Vec3& up, double tolerance,
                                WorkBudget& work);

}  // namespace netbody::takeoff
