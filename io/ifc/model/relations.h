// The relationships between a model's objects, turned into tables that look up either end.
#pragma once

#include <span>

#include "io/ifc/model/units.h"

namespace netbody::ifc {

struct Association {
  Id from = 0;
  Id to = 0;
  auto operator<=>(const Association&) const = default;
};

/// A set of links in order. Either end may name an instance that is missing or of the wrong class.
class Relation {
 public:
  Relation() = default;
  explicit Relation(std::vector<Association> links);

  std::span<const Association> all() const { return links_; }

  /// The links that leave an object.
  std::span<const Association> operator[](Id from) const;

  /// The lowest id that an object links to, or 0.
  Id first(Id from) const;

  Relation inverse() const;

 private:
  std::size_t bucket_of(Id from) const { return (from - links_.front().from) >> shift_; }

  std::vector<Association> links_;
  /// Each element asks a dozen relations. So the range of the objects' ids is cut into equal buckets, about
  /// as many as there are links, and only one is searched. This has the first link of each, and then their
  /// end.
  std::vector<std::size_t> buckets_;
  unsigned shift_ = 0;
};

/// Gathers the links that `read` finds in each sound instance of a class.
template <class Read>
void gather(const step::File& file, Class type, std::vector<Association>& links, Read read) {
  for (const Instance& instance : file.instances_of(type)) {
    try {
      read(instance, links);
    } catch (const step::Error&) {
      continue;
    }
  }
}

/// From the instance that an attribute names to each instance of the class that has it.
inline Relation links_back(const step::File& file, Class type, Attr attribute) {
  std::vector<Association> links;
  gather(file, type, links, [&](const Instance& instance, std::vector<Association>& found) {
    if (const Value owner = instance[attribute]) found.push_back({owner.id(), instance.id()});
  });
  return Relation(std::move(links));
}

/// What a part inherits from the wholes above it. Ids are 0 where there is none.
struct Lineage {
  Id voided_whole = 0;   ///< The nearest whole whose voids cut the part.
  Id place = 0;          ///< The nearest storey above it, or the container of the nearest whole that has one.
  Id cycle = 0;          ///< The lowest id in a cycle that its wholes run into.
  bool in_type = false;  ///< Whether it is part of a type, not of an occurrence.
};

struct Relations {
  /// Adds the relationships that cannot be read to `notes`.
  Relations(const step::File& file, std::vector<Note>& notes);

  Relation voids;          ///< Host to feature.
  Relation projections;    ///< Host to feature.
  Relation cutters;        ///< Host to its voids, and to those of its projections.
  Relation fillings;       ///< Filling to opening.
  Relation parts;          ///< Whole or type to part.
  Relation wholes;         ///< Part to whole or type.
  Relation types;          ///< Occurrence to type.
  Relation type_features;  ///< Type to the features that it aggregates.
  Relation containers;     ///< Element to spatial structure.
  /// Element to a damaged relationship that names it and may have given it features.
  Relation doubts;

  Lineage lineage(Id part) const;

 private:
  void trace_lineages(const step::File& file);
  Lineage inherit(const step::File& file, const Association& link, Lineage above) const;

  std::vector<Lineage> lineages_;  ///< Beside `wholes`.
};

}  // namespace netbody::ifc
