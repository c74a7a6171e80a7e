#pragma once

#include <cstddef>
#include <cstdint>

namespace netbody {

enum class Engine {
  Auto,  ///< Takes the shortcut where it applies, and Nef polyhedra elsewhere.
  Nef,   ///< Sends every boolean through Nef polyhedra. The results are the same.
};

/// Going past a limit leaves a note. docs/limits.md says what each one refuses.
struct Limits {
  std::size_t shape_depth = 256;         ///< Groups and Booleans within each other.
  std::size_t triangles = 20'000'000;    ///< What one element may expand to.
  std::size_t nef_triangles = 200'000;   ///< What one item and its cutters may hand to Nef.
  std::size_t clip_tests = 400'000'000;  ///< Tests that the shortcut makes on one cutter; past it, Nef cuts.
  std::uint64_t work = 5'000'000'000;    ///< Steps that one element may take, of some nanoseconds each.

  bool operator==(const Limits&) const = default;
};

struct Options {
  Engine engine = Engine::Auto;
  /// Metres. Faces that lie within it of each other are one face. Must be positive.
  double tolerance = 1e-5;
  /// Facets on a full circle, at least 8. The default keeps volumes within 0.1% and areas within 0.3% of
  /// the true curved solid, cut or not; fewer trade that for fewer triangles.
  int circle_segments = 32;
  bool per_feature = false;  ///< Fill FeatureResult::volume.
  double min_void = 0;  ///< Cubic metres. A void that alone takes less from its whole host is not deducted.
  bool fuse_items = false;     ///< Measure the union of an element's items instead of their sum.
  bool keep_operands = false;  ///< Fill NetBody::gross and FeatureResult::parts.
  Limits limits;
  /// Keeps to `circle_segments`. Otherwise facets are made finer where what a cut leaves needs that, unless
  /// fewer segments than the default were asked for.
  bool fixed_segments = false;
  bool face_features = false;  ///< Fill Part::features of the net body.
  /// Takes the standard's reading where exporters mean something else, and leaves approximate values blank.
  bool strict = false;
  /// Hands the styles and normals of single faces on to drawn_parts(). It changes no quantity.
  bool for_drawing = false;
  /// Radians. With `for_drawing`, faces that meet at less than this are shaded as one surface, with no edge.
  double crease_angle = 0;
  bool timed = true;  ///< Fill NetBody::times. Reading the clock takes a hundredth of a model's time.

  bool operator==(const Options&) const = default;
};

}  // namespace netbody
