// Curves, profiles and faces as the text of a Sketch.
#pragma once

#include "tests/io/ifc/sketch.h"

namespace netbody::test {

inline constexpr double kCurved = 1e-3;
/// What rounding a right angle with a radius of 1 takes or adds.
inline constexpr double kSpandrel = 1 - kPi / 4;

inline const std::string kUnitCircle = "{IFCCIRCLE({IFCAXIS2PLACEMENT2D([0,0],$)},1)}";
inline const std::string kSquare = "{IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1,1)}";

inline Sketch in_degrees(const std::string& factor = "0.0174532925199433") {
  return Sketch("IFC4", kMetre + "," + converted_unit(".PLANEANGLEUNIT.", factor, kRadian));
}

inline std::string section(const std::string& name, const std::string& dimensions) {
  return "{IFC" + name + "PROFILEDEF(.AREA.,$,$," + dimensions + ")}";
}

inline std::string line(const std::string& points) { return "{IFCPOLYLINE((" + points + "))}"; }
inline std::string at(const std::string& parameter) { return "IFCPARAMETERVALUE(" + parameter + ")"; }

inline std::string trimmed(const std::string& basis, const std::string& from, const std::string& to,
                           const std::string& sense = ".T.", const std::string& master = ".UNSPECIFIED.") {
  return "{IFCTRIMMEDCURVE(" + basis + ",(" + from + "),(" + to + ")," + sense + "," + master + ")}";
}

/// A curve that starts with ! is run backward.
inline std::string composite(const std::vector<std::string>& curves) {
  std::string segments;
  for (const std::string& curve : curves) {
    segments.append(segments.empty() ? "" : ",").append("{IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,");
    segments.append(curve.front() == '!' ? ".F.," + curve.substr(1) : ".T.," + curve).append(")}");
  }
  return "{IFCCOMPOSITECURVE((" + segments + "),.F.)}";
}

/// The prism of height 1 on a curve from (1, 0) to (0, 1), closed through the origin.
inline std::string sector(const std::string& curve) {
  return prism(area_within(composite({curve, line("[0,1],[0,0],[1,0]")})));
}

inline std::string pipe(const std::string& directrix, const std::string& range = "$,$") {
  return "{IFCSWEPTDISKSOLID(" + directrix + ",0.1,$," + range + ")}";
}
inline constexpr double kPipe = kPi * 0.01;

inline std::string face(const std::string& corners, const std::string& orientation = ".T.") {
  return "{IFCFACE(({IFCFACEOUTERBOUND({IFCPOLYLOOP((" + corners + "))}," + orientation + ")}))}";
}

}  // namespace netbody::test
