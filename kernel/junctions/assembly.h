// All lumps of a model, cut by each other, and what each has to do with its neighbours.
//
// Steps, each on all threads:
//   1. Each item of each element becomes a lump.
//   2. A box tree finds the lumps that come near each other, and meeting_of() sorts those pairs. They are
//   links.
//   3. Each lump loses what it shares with the earlier items of its own element. So no point counts twice in
//   it.
//   4. Each lump loses what other elements keep. That also gives the overlaps.
//   5. The lumps are now the own bodies. Each link is searched for contact, once, from its larger lump.
//
// Invariant: a step reads the lumps as the step before it left them, and each job writes only its own
// results. So nothing depends on the threads. Only meshes are kept between jobs; exact numbers never outlive
// one.
#pragma once

#include "kernel/junctions/contact.h"
#include "kernel/mesh/components.h"

namespace netbody::junctions {

struct Link {
  std::uint32_t earlier = 0;
  std::uint32_t later = 0;
  Meeting meeting = Meeting::MayOverlap;
  /// Cubic metres that both hold after step 3. Absent if a cut failed.
  std::optional<double> overlap = 0.0;

  std::uint32_t other_than(std::uint32_t lump) const { return lump == earlier ? later : earlier; }
};

/// Lists, one for each lump, in one array.
template <class T>
struct ByLump {
  std::vector<T> all;
  std::vector<std::size_t> starts;  ///< One more than there are lumps.

  std::span<const T> operator[](std::size_t lump) const {
    return std::span(all).subspan(starts[lump], starts[lump + 1] - starts[lump]);
  }
};

/// Runs the jobs of one step after another, and reports their progress.
class Steps {
 public:
  explicit Steps(const JunctionSettings& settings) : settings_(settings) {}

  /// Calls `job` with each number below `count`. `share` is this step's part of all the work. The first
  /// exception passes through.
  void run(std::size_t count, double share, const std::function<void(std::size_t)>& job);

 private:
  const JunctionSettings& settings_;
  double done_ = 0;
};

struct Assembly {
  std::vector<Lump> lumps;  ///< Those of one occupant follow each other.
  std::vector<Link> links;
  ByLump<std::uint32_t> links_of;
  ByLump<Touch> touches;
  std::vector<mesh::Extent> extents;        ///< Of each lump after step 3.
  std::vector<std::optional<Note>> faults;  ///< For each occupant, why it has no trusted lumps.
};

/// Throws Cancelled.
Assembly assemble(std::span<const Occupant> occupants, const JunctionSettings& settings, Steps& steps);

}  // namespace netbody::junctions
