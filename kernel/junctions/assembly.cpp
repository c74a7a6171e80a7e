#include "kernel/junctions/assembly.h"

#include <mutex>
#include <numeric>

#include "kernel/core/sort.h"
#include "kernel/junctions/carving.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::junctions {
namespace {

/// Bounds the memory. A slab may have any number of neighbours, so each link counts for its smaller lump.
constexpr std::size_t kMostLinksToLarger = 1000;

/// `for_each` passes each entry with its lump to a function, and does so alike both times.
template <class T>
ByLump<T> grouped_by_lump(std::size_t lumps, const auto& for_each) {
  ByLump<T> lists{.starts = std::vector<std::size_t>(lumps + 2)};
  for_each([&](std::uint32_t lump, const T& /*entry*/) { ++lists.starts[lump + 2]; });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.all.resize(lists.starts.back());
  for_each([&](std::uint32_t lump, const T& entry) { lists.all[lists.starts[lump + 1]++] = entry; });
  lists.starts.pop_back();
  return lists;
}

class Assembler : Assembly {
 public:
  Assembler(std::span<const Occupant> occupants, const JunctionSettings& settings, Steps& steps)
      : occupants_(occupants), settings_(settings), steps_(steps) {}

  // The shares of the work are those in a usual building.
  Assembly run() && {
    make_lumps(0.05);
    find_links(0.1);
    carve_all(0.05, [this](std::uint32_t lump, WorkBudget& work) { return less_siblings(lump, work); });
    extents.reserve(lumps.size());
    for (const Lump& lump : lumps) extents.push_back(mesh::extent(*lump.mesh));
    for (Link& link : links) {
      if (link.meeting == Meeting::MayOverlap && (lumps[link.earlier].fault || lumps[link.later].fault))
        link.overlap.reset();
    }
    carve_among_elements(0.55);
    find_contacts(0.2);
    return std::move(*this);
  }

 private:
  /// What a job makes of a lump. With neither member, the lump stays as it is.
  struct Change {
    Remainder remainder;
    std::optional<Note> fault;
  };

  void make_lumps(double share) {
    std::vector<std::vector<Lump>> of_occupant(occupants_.size());
    faults.resize(occupants_.size());
    steps_.run(occupants_.size(), share, [&](std::size_t i) {
      // A body that cannot be cut may still show where it is.
      const NetBody& body = occupants_[i].body;
      for (const bool trusted : {body.quantities.net_volume.has_value(), false}) {
        try {
          of_occupant[i] = lumps_of(body, trusted, settings_.geometry.tolerance);
          return;
        } catch (const GeometryError& error) {
          if (!faults[i]) faults[i] = error.note();
        }
      }
    });
    std::vector<std::uint32_t> order(occupants_.size());
    std::iota(order.begin(), order.end(), 0);
    compact_sort(order, {},
                 [&](std::uint32_t i) { return std::tuple(occupants_[i].rank, occupants_[i].id, i); });
    std::size_t count = 0;
    for (const std::vector<Lump>& own : of_occupant) count += own.size();
    lumps.reserve(count);
    for (const std::uint32_t i : order) {
      for (Lump& lump : std::exchange(of_occupant[i], {})) lumps.emplace_back(std::move(lump)).occupant = i;
    }
  }

  void find_links(double share) {
    std::vector<Box> boxes;
    boxes.reserve(lumps.size());
    for (const Lump& lump : lumps)
      boxes.push_back(mapped_box(inflated(lump.box, lump.tolerance + lump.sag), lump.to_world));
    std::vector<std::size_t> counts(lumps.size());
    WorkBudget work(UINT64_MAX, &settings_.cancelled);
    mesh::any_box_pair(boxes, boxes, [&](std::uint32_t i, std::uint32_t j) {
      work.spend(4);
      if ((lumps[i].trusted || lumps[j].trusted) && boxes_meet(lumps[i], lumps[j]) &&
          boxes_meet(lumps[j], lumps[i])) {
        const bool first_is_smaller = boxes[i].sizes().squaredNorm() < boxes[j].sizes().squaredNorm();
        if (++counts[first_is_smaller ? i : j] <= kMostLinksToLarger) {
          links.push_back({std::min(i, j), std::max(i, j)});
        } else if (!lumps[i].fault || !lumps[j].fault) {
          lumps[i].fault = lumps[j].fault =
              GeometryError("too many elements lie in one place", kLimitExceeded).note();
        }
      }
      return false;
    });
    steps_.run(links.size(), share, [&](std::size_t i) {
      links[i].meeting = meeting_of(lumps[links[i].earlier], lumps[links[i].later]);
    });
    std::erase_if(links, [](const Link& link) { return link.meeting == Meeting::Apart; });
    compact_sort(links, {}, [](const Link& link) { return std::pair(link.earlier, link.later); });
    links_of = grouped_by_lump<std::uint32_t>(lumps.size(), [&](const auto& take) {
      for (std::uint32_t i = 0; i < links.size(); ++i) take(links[i].earlier, i), take(links[i].later, i);
    });
  }

  /// In the frame of `a`. The world's boxes are far too large in a building that is turned.
  static bool boxes_meet(const Lump& a, const Lump& b) {
    return inflated(a.box, a.tolerance + a.sag + b.sag).intersects(mapped_box(b.box, map_between(b, a)));
  }

  /// A lump that has a fault stays as it is, and so may still cut others.
  std::vector<Change> changes_by(double share,
                                 const std::function<Remainder(std::uint32_t, WorkBudget&)>& job) {
    std::vector<Change> changes(lumps.size());
    steps_.run(lumps.size(), share, [&](std::size_t i) {
      if (!lumps[i].trusted || lumps[i].fault || lumps[i].mesh->triangles.empty()) return;
      try {
        WorkBudget work(settings_.geometry.limits.work, &settings_.cancelled);
        changes[i].remainder = job(i, work);
      } catch (const Cancelled&) {
        throw;
      } catch (const std::exception& error) {
        changes[i].fault = failure_note(error);
      }
    });
    return changes;
  }

  void apply(std::vector<Change> changes) {
    for (std::size_t i = 0; i < lumps.size(); ++i) {
      auto& [remainder, fault] = changes[i];
      if (fault) lumps[i].fault = std::move(fault);
      lumps[i].cut |= remainder.mesh && remainder.mesh != lumps[i].mesh;
      if (remainder.mesh) lumps[i].mesh = std::move(remainder.mesh);
      lumps[i].moved += remainder.moved;
      lumps[i].thin |= remainder.thin;
    }
  }

  void carve_all(double share, const std::function<Remainder(std::uint32_t, WorkBudget&)>& job) {
    apply(changes_by(share, job));
  }

  /// The links to the earlier lumps that may overlap `lump`: those of its own element, or those of the
  /// others.
  std::vector<Link*> links_to_cutters(std::uint32_t lump, bool siblings) {
    std::vector<Link*> found;
    for (const std::uint32_t i : links_of[lump]) {
      const Lump& cutter = lumps[links[i].earlier];
      if (links[i].later == lump && links[i].meeting == Meeting::MayOverlap &&
          !cutter.mesh->triangles.empty() && (cutter.occupant == lumps[lump].occupant) == siblings)
        found.push_back(&links[i]);
    }
    return found;
  }

  Remainder less_linked(std::uint32_t lump, std::span<Link* const> linked, std::vector<double>& overlaps,
                        WorkBudget& work) const {
    if (linked.empty()) return {};
    std::vector<const Lump*> cutters;
    cutters.reserve(linked.size());
    for (const Link* link : linked) cutters.push_back(&lumps[link->earlier]);
    return carve(lumps[lump], cutters, overlaps, settings_.geometry, work);
  }

  Remainder less_siblings(std::uint32_t lump, WorkBudget& work) {
    std::vector<double> overlaps;
    return less_linked(lump, links_to_cutters(lump, true), overlaps, work);
  }

  /// Each link has its overlap from its later lump.
  Remainder less_earlier_elements(std::uint32_t lump, WorkBudget& work) {
    const std::vector<Link*> linked = links_to_cutters(lump, false);
    std::vector<double> overlaps;
    Remainder remainder = less_linked(lump, linked, overlaps, work);
    for (std::size_t i = 0; i < linked.size(); ++i) {
      if (linked[i]->overlap) linked[i]->overlap = overlaps[i];
    }
    return remainder;
  }

  bool yields(const Lump& earlier, const Lump& later) const {
    const Id first = occupants_[earlier.occupant].id, second = occupants_[later.occupant].id;
    return earlier.occupant != later.occupant && settings_.gives_way(first, second) &&
           !settings_.gives_way(second, first);
  }

  /// Nothing unless the lump, or one that overlaps it, gives way to the other. Elsewhere the ranks decide.
  Remainder less_by_turns(std::uint32_t lump, WorkBudget& work) const {
    std::vector<const Lump*> rivals{&lumps[lump]};
    bool overruled = false;
    for (const std::uint32_t i : links_of[lump]) {
      if (links[i].overlap == 0.0 || lumps[links[i].other_than(lump)].mesh->triangles.empty()) continue;
      rivals.push_back(&lumps[links[i].other_than(lump)]);
      overruled = overruled || yields(lumps[links[i].earlier], lumps[links[i].later]);
    }
    if (!overruled) return {};
    std::ranges::sort(rivals);
    const auto host = static_cast<std::size_t>(std::ranges::find(rivals, &lumps[lump]) - rivals.begin());
    return carve_in_turn(
        rivals, host, [this](const Lump& a, const Lump& b) { return yields(a, b); }, settings_.geometry,
        work);
  }

  void carve_among_elements(double share) {
    std::vector<Change> changes = changes_by(
        share, [this](std::uint32_t lump, WorkBudget& work) { return less_earlier_elements(lump, work); });
    for (Link& link : links) {
      if (link.meeting == Meeting::MayOverlap && changes[link.later].fault) link.overlap.reset();
    }
    if (settings_.gives_way) {
      std::vector<Change> overruled =
          changes_by(0, [this](std::uint32_t lump, WorkBudget& work) { return less_by_turns(lump, work); });
      for (std::size_t i = 0; i < lumps.size(); ++i) {
        if (!changes[i].fault && (overruled[i].fault || overruled[i].remainder.mesh))
          changes[i] = std::move(overruled[i]);
      }
    }
    apply(std::move(changes));
  }

  void find_contacts(double share) {
    const auto size_of = [&](std::uint32_t lump) {
      return std::pair(lumps[lump].mesh->triangles.size(), lump);
    };
    std::vector<std::vector<Touch>> found(lumps.size());
    carve_all(share, [&](std::uint32_t lump, WorkBudget& work) {
      std::vector<std::uint32_t> others;
      for (const std::uint32_t i : links_of[lump]) {
        const std::uint32_t other = links[i].other_than(lump);
        if (lumps[other].trusted && !lumps[other].fault && size_of(other) < size_of(lump))
          others.push_back(other);
      }
      if (!others.empty()) found[lump] = find_touches(lumps, lump, others, work);
      return Remainder();
    });
    touches = grouped_by_lump<Touch>(lumps.size(), [&](const auto& take) {
      for (const std::vector<Touch>& some : found) {
        for (const Touch& touch : some) take(touch.lump, touch);
      }
    });
  }

  std::span<const Occupant> occupants_;
  const JunctionSettings& settings_;
  Steps& steps_;
};

}  // namespace

void Steps::run(std::size_t count, double share, const std::function<void(std::size_t)>& job) {
  // Enough batches to keep many threads busy, and to show progress.
  constexpr std::size_t kBatches = 1024;
  const std::size_t size = count / kBatches + 1, batches = (count + size - 1) / size;
  std::mutex mutex;
  WorkBudget sharing(UINT64_MAX, nullptr, &settings_.parallel);
  sharing.side_by_side(batches, WorkBudget::kNefEdge * count, [&](std::size_t batch) {
    if (settings_.cancelled && settings_.cancelled()) throw Cancelled();
    for (std::size_t i = batch * size; i < std::min(count, (batch + 1) * size); ++i) job(i);
    if (!settings_.progress) return;
    const std::scoped_lock lock(mutex);
    settings_.progress(std::min(1.0, done_ += share / static_cast<double>(batches)));
  });
}

Assembly assemble(std::span<const Occupant> occupants, const JunctionSettings& settings, Steps& steps) {
  return Assembler(occupants, settings, steps).run();
}

}  // namespace netbody::junctions
