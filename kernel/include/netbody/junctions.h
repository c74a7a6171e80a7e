// What elements share and where they touch, although no opening was modelled. See docs/junctions.md.
#pragma once

#include <netbody/resolve.h>
#include <netbody/solid.h>

namespace netbody {

/// An element among others.
struct Occupant {
  Id id = 0;
  NetBody body;  ///< It is trusted if it has a net volume.
  int rank = 0;  ///< The lower rank keeps what two share. Between equal ranks, the lower id does.
  /// A room, or anything else that is no material. It takes nothing from the free areas of other elements.
  bool is_space = false;
};

/// Square metres of a surface, by the way that it faces in the world.
struct FacingAreas {
  double side = 0;
  double soffit = 0;  ///< Within 45 degrees of down. Of a room, this is the floor.
  double top = 0;     ///< Within 45 degrees of up.
};

/// An element with which another shares volume or area. A value that could not be found is absent.
struct Neighbour {
  Id id = 0;
  std::optional<double> overlap;  ///< Cubic metres that the two net bodies share.
  std::optional<double> contact;  ///< Square metres where the two own bodies touch.
  /// Only in the list of a space: `contact`, by the way that the space's own surface faces there.
  std::optional<FacingAreas> facing;
};

/// An element's own body is its net body, less what other elements keep. A value that could not be found is
/// absent, and a note says why.
struct Junctions {
  std::optional<double> own_volume;
  /// Of the own body's surface, what touches other own bodies. Spaces count only for a space.
  std::optional<double> contact_area;
  std::optional<FacingAreas> free_areas;  ///< The rest of that surface.
  std::vector<Neighbour> neighbours;      ///< In order of id.
  std::vector<Note> notes;
  std::vector<Part> own;  ///< In the element's frame. See JunctionSettings::own_bodies.
  bool is_space = false;  ///< As its Occupant has it.
};

struct JunctionSettings {
  Options geometry;         ///< Its engine, its tolerance and its limits are used.
  bool own_bodies = false;  ///< Fill Junctions::own, wherever there is an own volume.
  /// If set, it tells whether the first element gives way to the second, whatever their ranks. Two that each
  /// give way to the other go by their ranks.
  std::function<bool(Id, Id)> gives_way;
  Parallel parallel;  ///< If set, the work is shared out. The results are the same.
  /// If set, it is told which share of the work is done, from 0 to 1. It is called one call at a time.
  std::function<void(double)> progress;
  /// If set, it is asked about once a millisecond. Once it returns true, the call fails.
  std::function<bool()> cancelled;
};

/// One for each occupant, in their order, or nothing for one that is not trusted. The functions in `settings`
/// are called on any thread, and must not throw.
NETBODY_API Result<std::vector<std::optional<Junctions>>> junctions_of(std::span<const Occupant> occupants,
                                                                       const JunctionSettings& settings = {});

}  // namespace netbody
