// The curves of roads and railways, on which things are placed by their distance from the start.
// Lengths are metres and angles radians. docs/alignments.md has the conventions.
#pragma once

#include <netbody/brep.h>
#include <netbody/options.h>
#include <netbody/result.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace netbody {

/// A plane curve by its curvature at arc length s, which is positive to the left:
/// terms[0] + terms[1] s + ... + cosine cos(pi s / period) + sine sin(2 pi s / period).
/// A line has no term, a circle the first, and a clothoid the second.
struct Spiral {
  std::array<double, 8> terms{};
  double cosine = 0;
  double sine = 0;
  double period = 1;
};

/// The coefficients of x(t) and y(t), the constant first. Arc length counts from t = 0.
struct NETBODY_API PolynomialCurve {
  std::vector<double> x;
  std::vector<double> y;

  /// The arc length at `t`, which is negative before 0.
  double length_to(double t) const;
};

/// Part of a parent curve, moved rigidly so that it starts at `origin` and sets out along `direction`.
struct CurveSegment {
  Id id = 0;  ///< Names it in messages.
  std::variant<Spiral, PolynomialCurve> parent;
  double start = 0;   ///< The parent's arc length there.
  double length = 0;  ///< Negative runs backward along the parent.
  Vec2 origin = Vec2::Zero();
  Vec2 direction = Vec2::UnitX();
  /// If not empty, why it cannot be used. Its length and its origin are then NaN unless they are known.
  std::string fault;
};

struct Cant {
  double height = 0;  ///< Of the track's middle above the gradient.
  double roll = 0;    ///< Right-handed about the tangent: positive lifts the left side.
};

/// The cant goes from `first` to `last` as the curvature of `blend` does from arc length `start` on. If that
/// curvature ends as it began, the cant changes evenly.
struct CantSegment {
  Id id = 0;
  double distance = 0;  ///< Where it begins. NaN if that is not known.
  double length = 0;
  Spiral blend;
  double start = 0;
  Cant first;
  Cant last;
  std::string fault;  ///< As in CurveSegment.
};

/// A frame beside an alignment. The alignment's own frame has x along the tangent, y to the left and z up,
/// square to both. Its level frame is that without slope and cant.
struct LinearPosition {
  double distance = 0;
  Vec3 offset = Vec3::Zero();
  Eigen::Quaterniond rotation = Eigen::Quaterniond::Identity();
  bool level_offset = false;  ///< Whether each is in the level frame.
  bool level_rotation = false;
};

namespace alignment {
class Layer;  // Nested in Alignment, it would be exported with it.
}

/// Immutable, cheap to copy, and safe to share between threads. Making one prepares it, so that a frame
/// costs about a microsecond. A bad segment spoils only the distances that it covers.
class NETBODY_API Alignment {
 public:
  /// In the plane z = 0. Distance is the sum of the segments' lengths.
  static Alignment in_plan(const std::vector<CurveSegment>& segments);

  /// Distance is the curve's own length. With `upright`, y is level; otherwise the frame turns as little as
  /// it can. Throws std::runtime_error if the curve is not well formed.
  static Alignment along(const Curve& curve, bool upright = true);

  /// The segments lie in the plane of distance and height, in ascending order. Distance stays as it is.
  Alignment with_gradient(const std::vector<CurveSegment>& segments) const;

  /// Before the first segment and after the last there is no cant, if there is none at that end.
  Alignment with_cant(const std::vector<CantSegment>& segments) const;

  /// Moved by the y and z of the offsets, which change evenly between their distances and hold beyond the
  /// outermost. Corners are mitred. Distance is the new curve's own length, in plan if this one's is.
  Alignment offset_by(std::vector<LinearPosition> offsets) const;

  /// The same curve, with distance measured in plan or in space.
  Alignment measured(bool in_plan) const;

  double length() const;
  /// The distances at which the curve starts and ends. They are 0 and length(), unless its gradient is
  /// shorter than its plan.
  std::array<double, 2> extent() const;
  bool has_cant() const;

  /// At a kink the earlier segment holds. Fails, naming a segment, beyond the ends and on a bad part.
  Result<Transform> frame_at(const LinearPosition& position) const;

  /// Where a segment starts more than half a millimetre from the end of the one before.
  struct Gap {
    Id segment;  ///< 0 at a corner of an offset curve.
    double distance;
    double size;
  };
  /// Those strictly between two distances. A solid or a curve just steps across them.
  std::vector<Gap> gaps(double from, double to) const;

  /// The part between two ascending distances. Lines and circular arcs stay exact, and the rest becomes
  /// splines within a hundredth of a millimetre. Fails as frame_at() does.
  Result<Curve> curve(double from, double to) const;

  /// For the kernel's own use.
  const alignment::Layer& layer() const { return *layer_; }

 private:
  explicit Alignment(std::shared_ptr<const alignment::Layer> layer) : layer_(std::move(layer)) {}
  std::shared_ptr<const alignment::Layer> layer_;
};

/// Cross-sections along an alignment, from the first to the last. A profile's x is the y of its position's
/// frame, and its y the z. Between two sections the points, the offset and the rotation change evenly.
struct Sectioned {
  Alignment directrix;
  std::vector<LinearPosition> positions;  ///< At least two, in ascending order.
  std::vector<Profile> profiles;          ///< One for each position, segment for segment alike.
  /// If set, it takes the place of the rotations: a profile's x points toward it, and then rolls by as much
  /// as the cant has changed since the start of the alignment.
  std::optional<Vec3> reference;
};

struct OpenSection {
  LinearPosition position;
  Curve curve;
  /// For a curve that is one polyline: a name for each point, or none. Neighbouring sections with names may
  /// differ in their points. One that the other lacks merges into its nearer neighbour.
  std::vector<std::string> tags;
};

/// The surface through open cross-sections, placed as in Sectioned and faceted as by planar_sheet(). Throws
/// std::runtime_error if they do not match or stand on a bad part, and past Limits::triangles.
NETBODY_API Faceted sectioned_sheet(const Alignment& directrix, const std::vector<OpenSection>& sections,
                                    const Options& options);

}  // namespace netbody
