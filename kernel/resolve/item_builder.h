// From shapes to meshes and trees of meshes, in the host's frame.
#pragma once

#include <netbody/options.h>

#include <optional>
#include <vector>

#include "kernel/boolean/csg.h"
#include "kernel/resolve/shared_breps.h"
#include "kernel/tessellate/tessellate.h"

namespace netbody::resolution {

struct Item {
  enum class Kind {
    Solid,
    Surface,   ///< A mesh that does not close.
    Doubtful,  ///< Fit to be shown but not to be measured; a fault says why.
  };
  /// A surface that surely encloses nothing.
  enum class Sheet {
    No,
    Flat,      ///< Flat pieces that are not the sides of anything.
    TwoSided,  ///< See Tessellation::sheet.
  };
  boolean::Csg csg;
  Kind kind = Kind::Solid;
  Id id = 0;
  Id style = 0;
  Sheet sheet = Sheet::No;
  std::size_t source = 0;  ///< Which of the shapes that were added together it comes from.
};

struct Items {
  std::vector<Item> items;
  std::vector<Note> notes;  ///< One of Impact::NoQuantities is a fault: an item is doubtful, or missing.
};

inline bool is_fault(const Note& note) { return note.impact == Impact::NoQuantities; }

/// Throws GeometryError unless the item may enter a boolean.
void verify(const Item& item);

/// The same, but adds the error to `notes` and returns false.
bool usable(const Item& item, std::vector<Note>& notes);

/// Removes the two-sided sheets, with a note. As tools they add and take nothing.
void drop_sheets(std::vector<Item>& tools, std::vector<Note>& notes);

/// The B-reps that nothing cuts, as earlier passes meshed them: by their number in the FacetTable, and their
/// Fineness::factor. A body may have dozens, of which one needs finer facets.
using MeshedBreps = std::map<std::pair<std::uint32_t, double>, Items>;

/// Builds the items of one element and of its features. Throws GeometryError once its budget is spent.
class ItemBuilder {
 public:
  /// With `for_cutting`, all shapes take their facets from the table; otherwise only the operands of
  /// booleans. Starts a pass of the table. `cache` may be null.
  ItemBuilder(const Options& options, bool for_cutting, const TriangleBudget& budget, WorkBudget& work,
              FacetTable& table, MeshedBreps& breps, BrepCache* cache)
      : options_(options),
        for_cutting_(for_cutting),
        table_(table),
        breps_(breps),
        cache_(cache),
        budget_(budget),
        work_(work) {
    table.start_pass();
  }

  /// The items of one body, whose `shapes` `to_host` maps into the host's frame. Open surfaces that close
  /// together become one solid. Half-spaces are cut off beyond `bounds`; if that is empty, they can only be
  /// operands.
  Items build(std::span<const ShapePtr> shapes, const Transform& to_host, const Box& bounds);

  /// Call once all shapes are added. Returns false if their facets cross, or have to line up in a way that
  /// they do not yet; the table then says how, and another builder must start again.
  bool facets_agree();

  const TriangleBudget& budget() const { return budget_; }

 private:
  struct Context {
    Transform to_host;  ///< With the shape's own position.
    Box bounds;
    Id style;
    std::size_t depth;
    bool operand;

    Context enter(const Shape& shape) const;
  };

  void visit(const Shape& shape, const Context& context, Items& into);
  void add_meshes(const Shape& shape, const Context& context, Items& into);
  void mesh_shape(const Shape& shape, const Context& context, std::uint32_t number, bool cutting,
                  Items& into);
  bool add_shared_brep(const Shape& shape, const Context& context, std::uint32_t number, bool cutting,
                       Items& into);
  void add_solids_in(Tessellation meshed, const Item& like, bool cutting, Items& into);
  void add_item(Tessellation&& meshed, const Item& like, bool cutting, Items& into);
  void join_surfaces(std::size_t first, bool cutting, Items& into);
  bool is_endless(const Shape& shape, std::size_t depth);
  void add_boolean(const Shape& shape, const Context& context, Items& into);
  boolean::Csg half_space(const HalfSpace& shape, const Context& context, Items& into);
  std::optional<Item> operand(const Shape& shape, Context context, bool is_tool, Items& into);

  const Options& options_;
  bool for_cutting_;
  FacetTable& table_;
  MeshedBreps& breps_;
  BrepCache* cache_;
  TriangleBudget budget_;
  WorkBudget& work_;
  std::vector<boolean::MeshPtr> operands_;  ///< Every mesh that may enter a boolean.
};

}  // namespace netbody::resolution
