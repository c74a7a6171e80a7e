#include "io/ifc/shapes/tags.h"

#include <algorithm>

namespace netbody::ifc {
namespace {

Tags read_tags(Reader& reader, const Value& list) {
  Tags tags;
  if (!list) return tags;
  for (const Value tag : list.list()) tags.push_back(tag.string());
  reader.spend(tags.size());
  // A tag that an offset curve has too makes the point follow that curve, to which no section gives a clue.
  for (const std::string& tag : tags) {
    if (const Id guide = reader.document().guide_curve(tag))
      throw CodedError(name_in_notes(list.owner().file().get(guide)) + " is the string line '" + tag +
                           "', and those are not supported",
                       kUnsupported);
  }
  return tags;
}

/// The tags at the ends of a curve's edges and arcs, in order.
struct TagWalk {
  Tags corners;
  bool has_arcs = false;
};

TagWalk walk_along(Reader& reader, const Instance& curve) {
  if (!curve.is_a(Class::IfcIndexedPolyCurve)) return {};
  const Value listed = curve[Attr::Points].instance().at(1), segments = curve[Attr::Segments];
  const Tags tags = read_tags(reader, listed);
  if (tags.empty() || !segments || segments.list().empty()) return {tags};
  if (tags.size() != reader.point_list(curve[Attr::Points]).size())
    listed.fail("does not have one tag for each point");
  TagWalk walk;
  for (const Value segment : segments.list()) {
    std::vector<std::uint32_t> indices;
    segment.indices(tags.size(), indices);
    const bool is_arc = segment.is("IFCARCINDEX");
    walk.has_arcs |= is_arc;
    for (std::size_t i = walk.corners.empty() ? 0 : 1; i < indices.size(); ++i) {
      if (!is_arc || i != 1) walk.corners.push_back(tags[indices[i]]);
    }
  }
  return walk;
}

/// The curves of a profile, in the order of its regions and their holes. Nothing stands for one that is made
/// of parameters.
void list_loops(Reader& reader, const Instance& profile, std::vector<std::optional<Instance>>& loops) {
  const Reader::Nested nested(reader, profile);
  if (profile.is_a(Class::IfcDerivedProfileDef))
    return list_loops(reader, profile[Attr::ParentProfile].instance(Class::IfcProfileDef), loops);
  if (profile.is_a(Class::IfcCompositeProfileDef)) {
    for (const Value part : profile[Attr::Profiles].list()) list_loops(reader, part.instance(), loops);
    return;
  }
  loops.emplace_back();
  if (profile[Attr::OuterCurve]) loops.back() = profile[Attr::OuterCurve].instance();
  if (profile[Attr::WallThickness] && !profile[Attr::Girth]) loops.emplace_back();  // A hollow section.
  if (!profile[Attr::InnerCurves]) return;
  for (const Value hole : profile[Attr::InnerCurves].list()) loops.emplace_back(hole.instance());
}

/// With each edge of a polyline as a segment of its own.
Curve edge_by_edge(const Curve& curve) {
  Curve edges;
  for (const Segment& segment : curve) {
    const auto* line = std::get_if<Polyline>(&segment);
    if (line == nullptr) edges.push_back(segment);
    for (std::size_t i = 1; line != nullptr && i < line->points.size(); ++i)
      edges.emplace_back(Polyline{{line->points[i - 1], line->points[i]}});
  }
  return edges;
}

/// `corners` has the tag at the start of each edge of the loop. False if no start and sense make it `wanted`.
bool restart(Curve& loop, Tags corners, const Tags& wanted) {
  if (corners == wanted) return true;
  Curve edges = edge_by_edge(loop);
  if (edges.size() != corners.size() || corners.size() != wanted.size()) return false;
  for (int sense = 0; sense < 2; ++sense) {
    const auto first = std::ranges::find(corners, wanted[0]) - corners.begin();
    std::ranges::rotate(corners, corners.begin() + first);
    std::ranges::rotate(edges, edges.begin() + first);
    if (corners == wanted) return loop = std::move(edges), true;
    std::reverse(corners.begin() + 1, corners.end());
    reverse(edges);
  }
  return false;
}

}  // namespace

Tags tags_along(Reader& reader, const Instance& profile) {
  if (profile.is_a(Class::IfcDerivedProfileDef)) {
    const Reader::Nested nested(reader, profile);
    return tags_along(reader, profile[Attr::ParentProfile].instance(Class::IfcProfileDef));
  }
  const Value curve = profile[profile[Attr::Curve] ? Attr::Curve : Attr::OuterCurve];
  if (!curve) return read_tags(reader, profile[Attr::Tags]);
  TagWalk walk = walk_along(reader, curve.instance());
  return walk.has_arcs ? Tags() : std::move(walk.corners);
}

void TagMatcher::match(const Instance& profile, Profile& regions) {
  std::vector<std::optional<Instance>> sources;
  list_loops(reader_, profile, sources);
  std::vector<Curve*> loops;
  for (Region& region : regions) {
    loops.push_back(&region.outer);
    for (Curve& hole : region.holes) loops.push_back(&hole);
  }
  loops_.resize(std::max(loops_.size(), sources.size()));
  for (std::size_t i = 0; i < sources.size(); ++i) {
    Tags corners = sources[i] ? walk_along(reader_, *sources[i]).corners : Tags();
    if (corners.empty()) continue;
    // The last corner of a closed curve is its first again, whatever it is called.
    if (sources.size() == loops.size() && is_closed(*loops[i], reader_.tolerance())) corners.pop_back();
    if (loops_[i].empty()) loops_[i] = corners;
    if (corners != loops_[i] && (sources.size() != loops.size() || !restart(*loops[i], corners, loops_[i])))
      profile.fail("has other tags than the section before");
  }
}

}  // namespace netbody::ifc
