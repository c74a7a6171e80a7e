// What a file says about the look of single faces. It changes no quantity, so damage to it is passed over.
#pragma once

#include "io/ifc/model/appearance.h"
#include "io/ifc/shapes/faces.h"

namespace netbody::ifc {

/// For each of the faces of `item`, its own style or that of its shell, or 0. Empty if none has one.
std::vector<Id> styles_of_faces(const Instance& item, const Faces& faces, const Appearance& appearance);

/// For each corner of an IfcTriangulatedFaceSet that was read as `faceted`. Empty if it gives none, or only
/// those of its flat faces.
std::vector<Vec3> normals_of_corners(const Instance& set, const Faceted& faceted);

}  // namespace netbody::ifc
