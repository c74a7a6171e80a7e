#include "io/step/index.h"

#include <fmt/format.h>

#include <array>
#include <map>
#include <numeric>

#include "io/step/syntax.h"

namespace netbody::step {
namespace {

/// What leaving an instance out would cost, from the least to the most.
enum class Loss {
  Data,       ///< A property or the like, on which no body depends.
  Noticed,    ///< It is reached by reference, so whatever needs it fails with a note.
  Unnoticed,  ///< It is found by its class, so an element or a void would vanish.
};

Loss loss_of(Class type, const schema::Schema& schema) {
  const auto is_a = [&](Class base) { return schema.is_a(type, base); };
  constexpr std::array kFoundByClass{Class::IfcObjectDefinition,   Class::IfcRelVoidsElement,
                                     Class::IfcRelProjectsElement, Class::IfcRelAggregates,
                                     Class::IfcRelDefinesByType,   Class::IfcRelFillsElement,
                                     Class::IfcUnitAssignment,     Class::IfcGeometricRepresentationContext};
  if (std::ranges::any_of(kFoundByClass, is_a)) return Loss::Unnoticed;
  return is_a(Class::IfcRoot) || is_a(Class::IfcProperty) || is_a(Class::IfcPhysicalQuantity) ? Loss::Data
                                                                                              : Loss::Noticed;
}

/// Of instances with one number, the one that would be missed most. Copies count as one. If several would be
/// missed alike, a reference cannot tell them apart, and none is kept.
Entry settle(Id id, std::span<const Entry> rivals, const Source& source, const schema::Schema& schema) {
  const auto start = [&](const Entry& entry) { return source.begin() + entry.offset(); };
  const auto text = [&](const Entry& entry) {
    const char* const name = skip_instance_number(start(entry));
    return std::string_view(name, find_instance_end(name));
  };
  const auto loss = [&](const Entry& entry) { return loss_of(entry.type(), schema); };
  const Entry& best = *std::ranges::max_element(rivals, {}, loss);
  const std::string_view best_text = text(best);
  const auto other = std::ranges::find_if(
      rivals, [&](const Entry& entry) { return loss(entry) == loss(best) && text(entry) != best_text; });
  if (other == rivals.end()) return best;
  if (loss(best) != Loss::Unnoticed) return {};
  throw Error(fmt::format("line {}: #{} is defined twice, first on line {}", source.line_of(start(*other)),
                          id, source.line_of(start(best))));
}

}  // namespace

Index::Index(std::vector<std::vector<Found>> runs, const Source& source, const schema::Schema& schema,
             Damage& damage) {
  std::size_t count = 0;
  Id highest = 0;
  for (const auto& run : runs) {
    count += run.size();
    for (const Found& found : run) highest = std::max(highest, found.id);
  }
  const std::size_t dense_limit = 3 * count + (1U << 16U);
  if (dense_limit >= kNoSlot) throw Error("the file has more than a billion instances");

  if (highest > dense_limit) {
    sparse_ids_.reserve(count);
    for (const auto& run : runs) {
      for (const Found& found : run) sparse_ids_.push_back(found.id);
    }
    if (!std::ranges::is_sorted(sparse_ids_)) std::ranges::sort(sparse_ids_);
  }
  entries_.resize(sparse_ids_.empty() ? highest + 1 : count);

  std::map<Id, std::vector<Entry>> repeats;
  for (auto& run : runs) {
    for (const auto& [id, entry] : run) {
      Entry& place = place_of(id);
      if (place) {
        repeats.try_emplace(id, 1, place).first->second.push_back(entry);
      } else {
        place = entry;
      }
    }
    run = std::vector<Found>();
  }
  for (const auto& [id, rivals] : repeats) {
    place_of(id) = settle(id, rivals, source, schema);
    repeated_.push_back(id);
  }
  if (!repeated_.empty()) {
    const std::size_t more = repeated_.size() - 1;
    damage.push_back(fmt::format("#{} is defined twice{}", repeated_.front(),
                                 more > 0 ? fmt::format(", and so are {} more numbers", more) : ""));
  }
  sort_by_class();
}

Entry& Index::place_of(Id id) {
  return entries_[sparse_ids_.empty() ? id : std::ranges::lower_bound(sparse_ids_, id) - sparse_ids_.begin()];
}

void Index::sort_by_class() {
  class_starts_.assign(schema::kClassCount + 1, 0);
  for (const Entry& entry : entries_) {
    if (entry) ++class_starts_[static_cast<std::size_t>(entry.type()) + 1];
  }
  std::partial_sum(class_starts_.begin(), class_starts_.end(), class_starts_.begin());
  by_class_.resize(class_starts_.back());
  std::vector<std::uint32_t> next = class_starts_;
  for (std::uint32_t slot = 0; slot < entries_.size(); ++slot) {
    if (entries_[slot]) by_class_[next[static_cast<std::size_t>(entries_[slot].type())]++] = slot;
  }
}

std::span<const std::uint32_t> Index::slots_of(Class type) const {
  const auto i = static_cast<std::size_t>(type);
  return std::span(by_class_).subspan(class_starts_[i], class_starts_[i + 1] - class_starts_[i]);
}

}  // namespace netbody::step
