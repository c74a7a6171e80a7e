// From the lumps of an Assembly to each element's quantities and notes.
#include <netbody/junctions.h>

#include <set>

#include "kernel/core/tolerance.h"
#include "kernel/junctions/assembly.h"

namespace netbody {
namespace junctions {
namespace {

/// A note names no more elements than this.
constexpr std::size_t kMostNamed = 3;

/// "#1, #2, #3 and 4 more"
std::string named(const std::set<Id>& ids) {
  std::string text;
  std::size_t count = 0;
  for (const Id id : ids) {
    if (++count > kMostNamed) return text + " and " + std::to_string(ids.size() - kMostNamed) + " more";
    text += (text.empty() ? "#" : ", #") + std::to_string(id);
  }
  return text;
}

/// Sums up one trusted occupant.
class Account {
 public:
  /// Its lumps are those from `first` to before `last`.
  Account(const Assembly& assembly, std::span<const Occupant> occupants, std::uint32_t occupant,
          std::uint32_t first, std::uint32_t last)
      : assembly_(assembly), occupants_(occupants), occupant_(occupant), fault_(assembly.faults[occupant]) {
    for (std::uint32_t lump = first; lump < last && assembly.lumps[lump].trusted; ++lump) {
      add_lump(lump);
      add_links(lump);
      add_touches(lump);
    }
  }

  Junctions conclude(bool with_body) && {
    Junctions result{.is_space = self().is_space};
    const bool areas = !fault_ && !thin_;
    for (auto& [key, neighbour] : neighbours_) {
      if (!areas) neighbour.contact.reset();
      if (!neighbour.contact) neighbour.facing.reset();
      if (neighbour.overlap != 0.0 || neighbour.contact != 0.0) result.neighbours.push_back(neighbour);
    }
    if (!fault_) result.own_volume = own_volume_;
    if (!fault_ && with_body) result.own = std::move(own_);
    if (areas && unsettled_.empty()) {
      result.contact_area = contact_area_;
      result.free_areas = free_;
    }
    result.notes = notes();
    return result;
  }

 private:
  const Occupant& self() const { return occupants_[occupant_]; }

  Neighbour& neighbour(const Lump& lump) {
    const Id id = occupants_[lump.occupant].id;
    const Neighbour fresh{id, 0.0, 0.0, self().is_space ? std::optional(FacingAreas()) : std::nullopt};
    return neighbours_.try_emplace({id, lump.occupant}, fresh).first->second;
  }

  /// Whether contact with the lump takes from the free areas.
  bool covers(const Lump& other) const { return self().is_space || !occupants_[other.occupant].is_space; }

  void add_lump(std::uint32_t index) {
    const Lump& lump = assembly_.lumps[index];
    if (!fault_) fault_ = lump.fault;
    thin_ |= lump.thin || !self().body.quantities.net_surface_area;
    own_volume_ += mesh::volume(*lump.mesh);
    net_volume_ += assembly_.extents[index].volume;
    rounding_ += assembly_.extents[index].area * lump.tolerance;
    faceting_ += assembly_.extents[index].area * lump.sag;
    if (lump.mesh->triangles.empty()) return;
    const Part& part = self().body.net[lump.part];
    if (!lump.cut) return own_.push_back(part);
    own_.push_back({.mesh = lump.mesh,
                    .transform = lump.to_element,
                    .style = part.style,
                    .item = part.item,
                    .solid = lump.mesh});
  }

  void add_links(std::uint32_t lump) {
    for (const std::uint32_t i : assembly_.links_of[lump]) {
      const Link& link = assembly_.links[i];
      const Lump& other = assembly_.lumps[link.other_than(lump)];
      if (other.occupant == occupant_) continue;
      if (!other.trusted) {
        if (covers(other)) untrusted_.insert(occupants_[other.occupant].id);
        continue;
      }
      Neighbour& entry = neighbour(other);
      entry.overlap =
          entry.overlap && link.overlap ? std::optional(*entry.overlap + *link.overlap) : std::nullopt;
      if (!other.fault) continue;
      entry.contact.reset();
      if (covers(other)) unsettled_.insert(entry.id);
    }
  }

  void add_touches(std::uint32_t lump) {
    std::vector<Touch> covering;
    for (const Touch& touch : assembly_.touches[lump]) {
      const Lump& other = assembly_.lumps[touch.other];
      if (covers(other)) covering.push_back(touch);
      if (other.occupant == occupant_) continue;
      if (covers(other)) contact_area_ += touch.area;
      Neighbour& entry = neighbour(other);
      if (entry.contact) *entry.contact += touch.area;
      if (entry.facing) area_facing(*entry.facing, touch.face) += touch.area;
    }
    add_free_areas(assembly_.lumps[lump], covering, free_);
  }

  /// The elements that hold all of this one. What stands in a room is not worth a note.
  std::set<Id> holders() const {
    std::set<Id> ids;
    // Other facets for the same surface leave slivers outside, and so might a short end that sticks out. Only
    // a body that has lost all is known to have none.
    const double least =
        net_volume_ - std::min(rounding_, kVolumeBound * net_volume_) - (own_volume_ == 0 ? faceting_ : 0);
    for (const auto& [key, entry] : neighbours_) {
      const double overlap = entry.overlap.value_or(0);
      if (overlap > 0 && overlap >= least && occupants_[key.second].is_space == self().is_space)
        ids.insert(entry.id);
    }
    return ids;
  }

  std::vector<Note> notes() const {
    std::vector<Note> notes;
    const auto add = [&](const NoteKind& kind, const char* before, const std::set<Id>& ids,
                         const char* after) {
      if (!ids.empty()) notes.push_back(kind.saying(before + named(ids) + after, *ids.begin()));
    };
    if (fault_) {
      notes.push_back(kJunctionFailed.saying("its own body is unknown: " + fault_->text));
    } else if (thin_) {
      notes.push_back(
          kJunctionFailed.saying("its contact and free areas are unknown: its own body has a part that is "
                                 "thinner than the tolerance"));
    } else {
      add(kJunctionFailed, "its contact and free areas are unknown, as is the own body of ", unsettled_, "");
    }
    add(kUntrustedNeighbour, "its junctions leave out ", untrusted_,
        ", which it may meet: no trusted body is known there");
    add(kInsideAnother, "it lies wholly inside ", holders(), "");
    return notes;
  }

  const Assembly& assembly_;
  std::span<const Occupant> occupants_;
  std::uint32_t occupant_;
  std::optional<Note> fault_;
  bool thin_ = false;
  double own_volume_ = 0;
  double net_volume_ = 0;  ///< Of the union of its items.
  double rounding_ = 0;    ///< Cubic metres by which the tolerance leaves that in doubt,
  double faceting_ = 0;    ///< and by which its facets do.
  double contact_area_ = 0;
  FacingAreas free_;
  std::vector<Part> own_;
  std::map<std::pair<Id, std::uint32_t>, Neighbour> neighbours_;  ///< By their ids and their places.
  std::set<Id> untrusted_;
  std::set<Id> unsettled_;  ///< Neighbours whose own body is unknown.
};

std::vector<std::optional<Junctions>> find_all(std::span<const Occupant> occupants,
                                               const JunctionSettings& settings) {
  Steps steps(settings);
  const Assembly assembly = assemble(occupants, settings, steps);
  std::vector<std::array<std::uint32_t, 2>> ranges(occupants.size());
  for (std::uint32_t i = 0; i < assembly.lumps.size(); ++i) {
    auto& [first, last] = ranges[assembly.lumps[i].occupant];
    if (last == 0) first = i;
    last = i + 1;
  }
  std::vector<std::optional<Junctions>> results(occupants.size());
  steps.run(occupants.size(), 0.05, [&](std::size_t i) {
    if (occupants[i].body.quantities.net_volume)
      results[i] = Account(assembly, occupants, i, ranges[i][0], ranges[i][1]).conclude(settings.own_bodies);
  });
  return results;
}

}  // namespace
}  // namespace junctions

Result<std::vector<std::optional<Junctions>>> junctions_of(std::span<const Occupant> occupants,
                                                           const JunctionSettings& settings) {
  const double tolerance = settings.geometry.tolerance;
  if (!(tolerance > 0) || !std::isfinite(tolerance)) return Failure{"the tolerance must be positive"};
  try {
    return junctions::find_all(occupants, settings);
  } catch (const std::exception& error) {
    return Failure{failure_note(error).text};
  }
}

}  // namespace netbody
