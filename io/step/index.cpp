#include "io/step/index.h"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "io/step/scan.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

/// These make up most of a file, and are reached by reference. They are found by class only through a pass
/// over all slots.
constexpr std::array kUnlisted{Class::IfcCartesianPoint,
                               Class::IfcDirection,
                               Class::IfcAxis2Placement3D,
                               Class::IfcPolyline,
                               Class::IfcPolyLoop,
                               Class::IfcFaceOuterBound,
                               Class::IfcFace,
                               Class::IfcIndexedPolygonalFace,
                               Class::IfcVertexPoint,
                               Class::IfcEdgeCurve,
                               Class::IfcOrientedEdge,
                               Class::IfcEdgeLoop,
                               Class::IfcAdvancedFace,
                               Class::IfcLine,
                               Class::IfcVector,
                               Class::IfcPlane,
                               Class::IfcAxis2Placement2D,
                               Class::IfcLocalPlacement,
                               Class::IfcShapeRepresentation,
                               Class::IfcQuantityLength,
                               Class::IfcQuantityArea,
                               Class::IfcQuantityVolume,
                               Class::IfcPropertySingleValue};

constexpr auto kListedByClass = [] {
  std::array<bool, schema::kClassCount> listed{};
  listed.fill(true);
  for (const Class type : kUnlisted) listed[static_cast<std::size_t>(type)] = false;
  return listed;
}();

bool is_listed(const Entry& entry) { return kListedByClass[static_cast<std::size_t>(entry.type())]; }

/// Slots by which the dense table grows ahead of the instances.
constexpr std::size_t kGrowth = 1U << 9U;

/// The highest number that the last lines define or name. In most files none is higher, so it gives the
/// table's first size. Room that stays unused costs time, since the system clears large pages whole.
Id highest_near_end(std::string_view text) {
  constexpr std::size_t kLastBytes = 1024;
  text.remove_prefix(text.size() - std::min(text.size(), kLastBytes));
  Id highest = 0;
  for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
    if (Id id = 0; read_digits(text.data() + at + 1, id) != nullptr) highest = std::max(highest, id);
  }
  return highest;
}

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

// The dense table may take half as much memory as the text. Most files need under a third.
Index::Index(std::string_view text)
    : by_class_(schema::kClassCount),
      dense_limit_(std::min<std::size_t>(text.size() / (2 * sizeof(Entry)) + (1U << 16U), kNoSlot / 2)) {
  if (const Id last = highest_near_end(text); last < dense_limit_) entries_.reserve(last + 2 * kGrowth);
}

[[gnu::noinline]] void Index::add_rival(Id id, const Entry& first, const Entry& other) {
  rivals_.try_emplace(id, 1, first).first->second.push_back(other);
}

void Index::list_by_class(std::uint32_t slot) {
  const Class type = entries_[slot].type();
  std::vector<std::uint32_t>& slots = by_class_[static_cast<std::size_t>(type)];
  if (slots.empty()) listed_.push_back(type);
  slots.push_back(slot);
}

/// One whose number lies beyond the table, or is taken.
[[gnu::noinline]] void Index::add_unusual(const Found& found) {
  if (found.id >= dense_limit_) return beyond_.push_back(found);
  if (found.id < entries_.size()) return add_rival(found.id, entries_[found.id], found.entry);
  entries_.resize(std::min<std::size_t>(found.id + kGrowth, dense_limit_));
  entries_[found.id] = found.entry;
}

[[gnu::flatten]] void Index::add(std::span<const Found> run) {
  // Each slot is written to the list, and kept only if its class has one, which takes no branch.
  to_list_.resize(std::max(to_list_.size(), run.size()));
  std::span table(entries_);
  std::uint32_t* to_list = to_list_.data();
  for (const Found& found : run) {
    const auto [id, entry] = found;
    if (id < table.size() && !table[id]) [[likely]] {
      table[id] = entry;
    } else {
      add_unusual(found);
      table = entries_;
      if (id >= table.size()) continue;
    }
    *to_list = id;
    to_list += is_listed(entry) ? 1 : 0;
  }
  for (const std::uint32_t slot : std::span(to_list_.data(), to_list)) list_by_class(slot);
  size_ += run.size();
}

/// Closes the gaps of the dense table, and appends the numbers beyond it.
void Index::make_sparse() {
  if (beyond_.size() >= kNoSlot / 2) throw Error("the file has more than a billion instances");
  for (Id id = 0; id < entries_.size(); ++id) {
    if (entries_[id]) sparse_ids_.push_back(id);
  }
  std::erase_if(entries_, [](const Entry& entry) { return !entry; });
  const auto place_in_order = [](const Found& found) { return std::pair(found.id, found.entry.offset()); };
  if (!std::ranges::is_sorted(beyond_, {}, place_in_order)) std::ranges::sort(beyond_, {}, place_in_order);
  sparse_ids_.reserve(sparse_ids_.size() + beyond_.size());
  entries_.reserve(sparse_ids_.capacity());
  for (const auto& [id, entry] : std::exchange(beyond_, {})) {
    if (!sparse_ids_.empty() && sparse_ids_.back() == id) {
      add_rival(id, entries_.back(), entry);
    } else {
      sparse_ids_.push_back(id);
      entries_.push_back(entry);
    }
  }
}

void Index::finish(const Source& source, const schema::Schema& schema, Damage& damage) {
  if (!beyond_.empty()) make_sparse();
  for (const auto& [id, rivals] : std::exchange(rivals_, {})) {
    place_of(id) = settle(id, rivals, source, schema);
    repeated_.push_back(id);
  }
  if (!repeated_.empty()) {
    const std::size_t more = repeated_.size() - 1;
    damage.push_back(fmt::format("#{} is defined twice{}", repeated_.front(),
                                 more > 0 ? fmt::format(", and so are {} more numbers", more) : ""));
  }
  if (!sparse_ids_.empty() || !repeated_.empty()) {
    for (std::vector<std::uint32_t>& slots : by_class_) slots.clear();
    listed_.clear();
    size_ = 0;
    for (std::uint32_t slot = 0; slot < entries_.size(); ++slot) {
      if (!entries_[slot]) continue;
      ++size_;
      if (is_listed(entries_[slot])) list_by_class(slot);
    }
  }
  to_list_ = std::vector<std::uint32_t>();
  dense_slots_ = sparse_ids_.empty() ? entries_.size() : 0;
}

std::vector<std::uint32_t> Index::slots_of(Class base, const schema::Schema& schema) const {
  const auto is_wanted = [&](Class type) { return schema.is_a(type, base); };
  std::vector<std::uint32_t> slots;
  if (std::ranges::any_of(kUnlisted, is_wanted)) {
    for (std::uint32_t slot = 0; slot < entries_.size(); ++slot) {
      if (const Entry entry = (*this)[slot]; entry && is_wanted(entry.type())) slots.push_back(slot);
    }
    return slots;
  }
  for (const Class type : listed_) {
    const std::vector<std::uint32_t>& more = by_class_[static_cast<std::size_t>(type)];
    if (is_wanted(type)) slots.insert(slots.end(), more.begin(), more.end());
  }
  return slots;
}

std::uint32_t Index::sparse_slot_of(Id id) const {
  const auto at = std::ranges::lower_bound(sparse_ids_, id);
  const auto slot = static_cast<std::uint32_t>(at - sparse_ids_.begin());
  return at != sparse_ids_.end() && *at == id && (*this)[slot] ? slot : kNoSlot;
}

Entry& Index::place_of(Id id) {
  return entries_[sparse_ids_.empty() ? id : std::ranges::lower_bound(sparse_ids_, id) - sparse_ids_.begin()];
}

}  // namespace netbody::step
