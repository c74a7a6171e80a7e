// Faceted B-reps, surface models and face sets as neutral polygons.
#pragma once

#include <netbody/brep.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// The IfcFaces of an item.
struct Faces {
  std::vector<Instance> faces;
  std::uint32_t first_void_face = UINT32_MAX;  ///< As in Faceted.
};

/// Whether `item` is a B-rep, a surface model, a shell or a face.
bool has_faces(const Instance& item);

Faces read_faces(Reader& reader, const Instance& item);

/// Nothing if a face has edges or a curved surface.
std::optional<Faceted> read_polygons(Reader& reader, const Faces& faces);

/// An IfcTessellatedFaceSet.
Faceted read_face_set(Reader& reader, const Instance& set);

/// Appends the instances in a list, which is the first attribute of `owner`. Each must be of class `base`.
void add_members(const Instance& owner, Attr list, Class base, std::vector<Instance>& members);

/// Of an IfcFaceBound.
struct Bound {
  Instance loop;
  bool forward;
};
Bound read_bound(const Instance& bound);

}  // namespace netbody::ifc
