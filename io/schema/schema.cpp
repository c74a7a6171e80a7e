#include "io/schema/schema.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <string>

namespace netbody::schema {
namespace {

#include "io/schema/tables.inc"

constexpr std::size_t kWord = sizeof(std::uint64_t);
constexpr unsigned kHashBits = 12;
constexpr std::size_t kHashSlots = std::size_t{1} << kHashBits;

/// Up to eight characters from `offset`, with the bit that tells upper from lower case set in each.
constexpr std::uint64_t folded_word(std::string_view name, std::size_t offset) {
  std::array<char, kWord> bytes{};
  if (name.size() >= kWord) {
    std::copy_n(name.data() + std::min(offset, name.size() - kWord), kWord, bytes.data());
  } else {
    std::copy_n(name.data(), name.size(), bytes.data());
  }
  return std::bit_cast<std::uint64_t>(bytes) | 0x2020202020202020U;
}

/// Of the length, the letters after "Ifc" and the last letters.
constexpr std::size_t hash(std::string_view name) {
  constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15U;
  const std::uint64_t key = folded_word(name, 3) ^ std::rotl(folded_word(name, name.size()), 29);
  return ((key + name.size()) * kMixer) >> (64 - kHashBits);
}

struct HashSlot {
  std::uint16_t type = 0;
  std::uint16_t length = 0;
};

constexpr auto kClassesByHash = [] {
  std::array<HashSlot, kHashSlots> slots{};
  for (std::size_t type = 1; type < kClassCount; ++type) {
    const std::string_view name = kClassNames[type];
    std::size_t slot = hash(name);
    while (slots[slot].type != 0) slot = (slot + 1) % kHashSlots;
    slots[slot] = {static_cast<std::uint16_t>(type), static_cast<std::uint16_t>(name.size())};
  }
  return slots;
}();

bool same_letters(std::string_view name, const char* other) {
  const auto difference = [&](std::size_t word) {
    return folded_word(name, word * kWord) ^ folded_word({other, name.size()}, word * kWord);
  };
  // Words past the end repeat the last one, so most names need no branch on their length.
  std::uint64_t different = difference(0) | difference(1) | difference(2);
  for (std::size_t word = 3; word * kWord < name.size(); ++word) different |= difference(word);
  return different == 0;
}

std::span<const std::uint16_t> attributes_of(const Layout& layout) {
  return {kAttributeLists + layout.first_attribute, layout.attribute_count};
}

}  // namespace

std::string_view name_of(Class type) { return kClassNames[static_cast<std::size_t>(type)]; }

std::string_view name_of(Attr attribute) { return kAttributeNames[static_cast<std::size_t>(attribute)]; }

Class class_named(std::string_view name) {
  for (std::size_t slot = hash(name); kClassesByHash[slot].type != 0; slot = (slot + 1) % kHashSlots) {
    const auto [type, length] = kClassesByHash[slot];
    if (length == name.size() && same_letters(name, kClassNames[type])) return static_cast<Class>(type);
  }
  return Class::Unknown;
}

Schema::Schema(Version version, bool exact)
    : layouts_(kLayouts[static_cast<std::size_t>(version)]), version_(version), exact_(exact) {}

std::optional<Schema> Schema::named(std::string_view identifier) {
  // The name may be followed by an object identifier in braces.
  identifier.remove_prefix(std::min(identifier.find_first_not_of(' '), identifier.size()));
  std::string name(identifier.substr(0, identifier.find_first_of(" {")));
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;

  const std::string release = name.substr(0, std::min(name.find('_'), name.find("RC")));
  const bool exact = name == "IFC2X3" || name == "IFC4" || name == "IFC4X3" || name == "IFC4X3_ADD2";
  if (release == "IFC2X" || release == "IFC2X2" || release == "IFC2X3") return Schema(Version::Ifc2x3, exact);
  if (release == "IFC2X4" || release == "IFC4" || release == "IFC4X1" || release == "IFC4X2") {
    return Schema(Version::Ifc4, exact);
  }
  if (release == "IFC4X3") return Schema(Version::Ifc4x3, exact);
  return std::nullopt;
}

bool Schema::accepts_count(Class type, std::size_t count) const {
  const Layout& own = layout(type);
  if (count == own.attribute_count || !exact_ || !own.declared) return true;
  // Instance has a stricter rule for these, since a shape that has moved would look like none.
  if (count < own.attribute_count && is_a(type, Class::IfcProduct)) return false;
  // Exporters write a class as another schema has it, with or without a point list's TagList for one. That is
  // safe where the two lists differ only in their length.
  return std::ranges::any_of(kLayouts, [&](const auto& layouts) {
    const Layout& other = layouts[static_cast<std::size_t>(type)];
    const std::size_t common = std::min(own.attribute_count, other.attribute_count);
    return other.attribute_count == count &&
           std::ranges::equal(attributes_of(own).first(common), attributes_of(other).first(common));
  });
}

bool Schema::is_miscount(Class type, std::size_t count) const {
  return !accepts_count(type, count) || (exact_ && layout(type).declared && count < attribute_count(type));
}

std::optional<std::size_t> Schema::position(Class type, Attr attribute) const {
  // Four are compared at once, so that most classes take one round. The table is padded for that.
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t kEach = 0x0001000100010001;
  const auto attributes = attributes_of(layout(type));
  for (std::size_t first = 0; first < attributes.size(); first += 4) {
    std::uint64_t four = 0;
    std::memcpy(&four, attributes.data() + first, sizeof four);
    // Taking 1 from a difference sets its high bit only if it is 0, or if an earlier one has borrowed.
    const std::uint64_t same =
        ((four ^ static_cast<std::uint16_t>(attribute) * kEach) - kEach) & 0x8000 * kEach;
    if (same == 0) continue;
    const std::size_t found = first + std::countr_zero(same) / 16;
    if (found < attributes.size()) return found;
  }
  return std::nullopt;
}

std::optional<Attr> Schema::attribute(Class type, std::size_t position) const {
  const auto attributes = attributes_of(layout(type));
  if (position >= attributes.size()) return std::nullopt;
  return static_cast<Attr>(attributes[position]);
}

}  // namespace netbody::schema
