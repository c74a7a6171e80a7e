// Exact booleans on closed triangle meshes, without IFC and without a tolerance.
#pragma once

#include <netbody/mesh.h>
#include <netbody/options.h>
#include <netbody/result.h>

#include <functional>

namespace netbody {

/// Calls `job` once with each number below `count`, on any threads, and returns when all calls have. No job
/// throws. The kernel starts no threads itself; on_threads() in netbody/threads.h gives such a function.
using Parallel = std::function<void(std::size_t count, const std::function<void(std::size_t)>& job)>;

struct SolidOptions {
  std::uint64_t work = Limits().work;  ///< Steps that one call may take, of some nanoseconds each.
  Parallel parallel;  ///< If set, a large operation shares out some stages. The result is the same.
  /// Asked about once a millisecond, on the calling thread. The call fails once it returns true.
  std::function<bool()> cancelled;
};

/// Faces with any number of corners, as mesh files have them.
struct Polygons {
  std::vector<Vec3> vertices;
  std::vector<std::uint32_t> corners;  ///< Indices of vertices, polygon after polygon.
  std::vector<std::uint32_t> ends;     ///< Where each polygon ends in `corners`.
};

/// A polygon may be hollow, and need not be quite flat. Each triangle's label is the number of its polygon.
NETBODY_API Result<Mesh> triangulated(Polygons polygons);

/// A triangle of a mesh from which a solid was made.
struct Origin {
  Id solid = 0;  ///< As given to Solid::from_mesh().
  std::uint32_t triangle = 0;

  bool operator==(const Origin&) const = default;
};

struct TracedMesh {
  Mesh mesh;
  /// One for each triangle. The triangle lies wholly on the surface of that solid, in the plane of that
  /// triangle, and has its centre in it. Where two surfaces coincide, the earlier operand is the origin.
  std::vector<Origin> origins;
};

/// A set of points in space that flat faces bound. It is exact, and stays so through union, difference and
/// intersection. It never changes, is cheap to copy, and may be shared between threads.
class NETBODY_API Solid {
 public:
  /// The empty solid.
  Solid();

  /// The points round which the mesh winds a positive number of times. So shells may overlap and triangles
  /// may cross. The mesh must be closed, either by its indices or once equal vertices are joined.
  /// Coordinates may reach 1e25, and their digits below 1e-30 are dropped. Mesh::surfaces is not read.
  static Result<Solid> from_mesh(const Mesh& mesh, Id id = 0, const SolidOptions& options = {});

  /// The one operation that rounds: the vertices of the mesh are mapped in doubles. The map may mirror.
  Result<Solid> transformed(const Transform& map, const SolidOptions& options = {}) const;

  /// Closed and facing outward, with each vertex rounded to doubles. What is thinner than the last few bits
  /// of its coordinates is left out, so from_mesh() can take it back any number of times.
  const Mesh& mesh() const;

  /// The same surface, divided where its faces come from different solids.
  Result<TracedMesh> traced(const SolidOptions& options = {}) const;

  // Each takes a pass over the triangles. The area and the genus are those of mesh().
  double volume() const;
  double area() const;
  /// Summed over the shells. What touches only along an edge or at a point is not joined there.
  int genus() const;

 private:
  friend class Workshop;
  struct State;
  explicit Solid(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

// A result has no face, edge or point that bounds nothing.

NETBODY_API Result<Solid> union_of(std::span<const Solid> solids, const SolidOptions& options = {});
NETBODY_API Result<Solid> difference_of(const Solid& solid, std::span<const Solid> cutters,
                                        const SolidOptions& options = {});
/// Fails if there is no solid.
NETBODY_API Result<Solid> intersection_of(std::span<const Solid> solids, const SolidOptions& options = {});

}  // namespace netbody
