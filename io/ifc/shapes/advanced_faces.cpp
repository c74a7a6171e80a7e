#include "io/ifc/shapes/advanced_faces.h"

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/surfaces.h"
#include "io/step/usual_attributes.h"
#include "kernel/core/numeric.h"

#include <algorithm>
#include <bit>

namespace netbody::ifc {
namespace {

/// The index that each instance has been given, in a hash table without nodes.
class IndicesById {
 public:
  explicit IndicesById(std::size_t expected) : slots_(std::bit_ceil(2 * expected + 2)) {}

  /// Its index, and whether that is `next`, which it gets if it has none.
  std::pair<std::uint32_t, bool> take(Id id, std::uint32_t next) {
    Slot& slot = slot_of(id);
    if (slot.index != kNone) return {slot.index, false};
    slot = {id, next};
    if (2 * ++count_ > slots_.size()) {
      for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (old.index != kNone) slot_of(old.id) = old;
      }
    }
    return {next, true};
  }

 private:
  struct Slot {
    Id id = 0;
    std::uint32_t index = kNone;
  };

  Slot& slot_of(Id id) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t place = id * kGoldenRatio >> (64 - std::countr_zero(slots_.size()));
    while (slots_[place].index != kNone && slots_[place].id != id) place = (place + 1) & mask;
    return slots_[place];
  }

  std::vector<Slot> slots_;
  std::size_t count_ = 0;
};

class BrepReader {
 public:
  BrepReader(Reader& reader, std::size_t faces) : reader_(reader), vertices_(2 * faces), edges_(3 * faces) {}

  AdvancedBrep read(const Faces& faces) && {
    brep_.first_void_face = faces.first_void_face;
    brep_.faces.reserve(faces.faces.size());
    brep_.edges.reserve(3 * faces.faces.size());
    brep_.vertices.reserve(2 * faces.faces.size());
    for (const Instance& face : faces.faces) add_face(face);
    return std::move(brep_);
  }

 private:
  void add_face(const Instance& source) {
    AdvancedBrep::Face& face = brep_.faces.emplace_back();
    face.id = source.id();
    bounds_.clear();
    step::UsualAttributes usual(source);
    usual.instances(Class::IfcFaceBound, bounds_);
    std::optional<Instance> surface = usual.instance(Class::IfcSurface);
    face.same_sense = usual.boolean();
    if (!usual.is_whole()) {
      const Value reference = source[Attr::FaceSurface];
      surface = reference ? std::optional(reference.instance(Class::IfcSurface)) : std::nullopt;
      face.same_sense = !reference || source[Attr::SameSense].boolean_or(true);
      bounds_.clear();
      add_members(source, Attr::Bounds, Class::IfcFaceBound, bounds_);
    }
    if (surface && surface->type() != Class::IfcPlane) {
      OrientedSurface oriented = read_oriented_surface(reader_, *surface);
      face.surface = std::move(oriented.surface);
      face.same_sense = face.same_sense != oriented.reversed;
    }
    face.loops.reserve(bounds_.size());
    for (const Instance& source_bound : bounds_) {
      const Bound bound = read_bound(source_bound);
      AdvancedBrep::Loop loop = read_loop(bound.loop);
      reader_.spend(1 + loop.size());
      if (loop.empty()) continue;
      if (!bound.forward) {
        std::ranges::reverse(loop);
        for (AdvancedBrep::OrientedEdge& use : loop) use.forward = !use.forward;
      }
      face.has_outer_loop = face.has_outer_loop || source_bound.type() == Class::IfcFaceOuterBound;
      face.loops.push_back(std::move(loop));
    }
  }

  /// An IfcVertexLoop is empty: it only marks a pole, or a face that has no boundary.
  AdvancedBrep::Loop read_loop(const Instance& source) {
    AdvancedBrep::Loop loop;
    if (source.type() == Class::IfcEdgeLoop) {
      uses_.clear();
      add_members(source, Attr::EdgeList, Class::IfcEdge, uses_);
      loop.resize(uses_.size());
      std::ranges::transform(uses_, loop.begin(), [this](const Instance& use) { return read_use(use); });
    } else if (source.type() == Class::IfcPolyLoop) {
      std::vector<std::uint32_t> corners;
      for (const Value point : source[Attr::Polygon].list()) corners.push_back(read_vertex(point));
      for (std::size_t i = 0; i < corners.size(); ++i) {
        loop.push_back({static_cast<std::uint32_t>(brep_.edges.size())});
        brep_.edges.push_back({corners[i], corners[(i + 1) % corners.size()]});
      }
    } else if (source.type() != Class::IfcVertexLoop) {
      unsupported(source);
    }
    return loop;
  }

  AdvancedBrep::OrientedEdge read_use(const Instance& use) {
    if (use.type() != Class::IfcOrientedEdge) return {read_edge(use), true};
    step::UsualAttributes usual(use);
    usual.pass('*');
    usual.pass('*');
    const Instance edge = usual.instance(Class::IfcEdge);
    const bool forward = usual.boolean();
    if (usual.is_whole()) return {read_edge(edge), forward};
    return {read_edge(use[Attr::EdgeElement].instance(Class::IfcEdge)),
            use[Attr::Orientation].boolean_or(true)};
  }

  std::uint32_t read_edge(const Instance& edge) {
    const auto [index, is_new] = edges_.take(edge.id(), brep_.edges.size());
    if (!is_new) return index;
    step::UsualAttributes usual(edge);
    const Instance from = usual.instance(Class::IfcVertexPoint), to = usual.instance(Class::IfcVertexPoint);
    const Instance curve = usual.instance(Class::IfcCurve);
    const bool same_sense = usual.boolean();
    const bool is_usual = usual.is_whole() && edge.type() == Class::IfcEdgeCurve;
    const std::uint32_t start = is_usual ? read_vertex(from) : read_vertex(edge[Attr::EdgeStart]);
    const std::uint32_t end = is_usual ? read_vertex(to) : read_vertex(edge[Attr::EdgeEnd]);
    const Vec3 &a = brep_.vertices[start], &b = brep_.vertices[end];
    brep_.edges.push_back(
        {start, end, is_usual ? curve_between(curve, a, b, same_sense) : curve_of(edge, a, b)});
    return index;
  }

  /// An IfcVertexPoint, or the IfcCartesianPoint of a polygon.
  std::uint32_t read_vertex(const Value& reference) {
    const Instance vertex = reference.instance();
    return read_vertex(vertex.type() == Class::IfcVertexPoint ? vertex
                                                              : reference.instance(Class::IfcCartesianPoint));
  }

  std::uint32_t read_vertex(const Instance& vertex) {
    const auto [index, is_new] = vertices_.take(vertex.id(), brep_.vertices.size());
    if (is_new) brep_.vertices.push_back(place_of(vertex));
    return index;
  }

  Vec3 place_of(const Instance& vertex) {
    if (vertex.type() != Class::IfcVertexPoint) return reader_.point(vertex);
    step::UsualAttributes usual(vertex);
    const Instance point = usual.instance(Class::IfcCartesianPoint);
    return usual.is_whole() ? reader_.point(point) : reader_.point(vertex[Attr::VertexGeometry]);
  }

  Curve curve_of(const Instance& edge, const Vec3& start, const Vec3& end) {
    if (edge.type() == Class::IfcSubedge) {
      const Reader::Nested nested(reader_, edge);
      return curve_of(edge[Attr::ParentEdge].instance(Class::IfcEdge), start, end);
    }
    if (edge.type() != Class::IfcEdgeCurve) return {};
    return curve_between(edge[Attr::EdgeGeometry].instance(Class::IfcCurve), start, end,
                         edge[Attr::SameSense].boolean_or(true));
  }

  /// An edge on such a curve is known from its vertices.
  bool is_straight(const Instance& curve) {
    if (curve.type() != Class::IfcPolyline) return curve.type() == Class::IfcLine;
    points_.clear();
    add_members(curve, Attr::Points, Class::IfcCartesianPoint, points_);
    return points_.size() == 2;
  }

  Curve curve_between(const Instance& curve, const Vec3& start, const Vec3& end, bool same_sense) {
    if (is_straight(curve.type() == Class::IfcTrimmedCurve ? curve[Attr::BasisCurve].instance() : curve))
      return {};
    Curve between = read_curve_between(reader_, curve, start, end, same_sense);
    const auto* polyline = between.size() == 1 ? std::get_if<Polyline>(between.data()) : nullptr;
    if (polyline && polyline->points.size() == 2) return {};
    return between;
  }

  Reader& reader_;
  AdvancedBrep brep_;
  std::vector<Instance> bounds_, uses_, points_;  ///< Of the present face, loop and polyline.
  IndicesById vertices_, edges_;
};

}  // namespace

AdvancedBrep read_advanced_brep(Reader& reader, const Faces& faces) {
  return BrepReader(reader, faces.faces.size()).read(faces);
}

}  // namespace netbody::ifc
