#include "io/step/instance.h"

#include <fmt/format.h>

#include "io/step/contents.h"
#include "io/step/reals.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

/// Stands in for an attribute that the instance does not have, with the padding that the scanners need.
constexpr char kAbsent[kPadding + 2] = "$)";

/// The parenthesis of the partial instance of class `type`, in the complex instance at `open`.
const char* find_partial(const char* open, Class type) {
  std::size_t depth = 0;
  for (const char* at = open + 1; at != nullptr; at = skip_value(at, depth)) {
    at = skip_space(at);
    if (!is_keyword(at, schema::name_of(type))) continue;
    at = skip_space(skip_keyword(at));
    return *at == '(' ? at : nullptr;
  }
  return nullptr;
}

}  // namespace

std::string_view Instance::class_name() const {
  if (type_ != Class::Unknown) return schema::name_of(type_);
  const File::Contents& contents = *file_->contents_;
  const char* name = skip_instance_number(contents.source.begin() + contents.index[slot_].offset());
  if (*name == '(') name = skip_space(name + 1);
  constexpr std::size_t kLongest = 80;
  return std::string_view(name, skip_keyword(name)).substr(0, kLongest);
}

std::string_view Instance::text() const {
  const File::Contents& contents = *file_->contents_;
  return {contents.source.begin() + contents.index[slot_].offset(), find_instance_end(open_) + 1};
}

void Instance::references(std::vector<Id>& out) const {
  for (const char* at = open_; *(at = find_any<'#', '\'', '/', ';'>(at)) != ';';) {
    if (Id id = 0; *at == '#' && read_digits(at + 1, id) != nullptr) out.push_back(id);
    at = *at == '\'' ? skip_string(at) : *at == '/' ? skip_slash(at) : at + 1;
  }
}

void Instance::fail(std::string_view cause) const {
  const File::Contents& contents = *file_->contents_;
  const std::size_t line = contents.source.line_of(contents.source.begin() + contents.index[slot_].offset());
  throw Error(fmt::format("#{} {} (line {}): {}", id_, class_name(), line, cause));
}

inline void Instance::remember(std::size_t position, std::ptrdiff_t start) const {
  if (position < starts_.size() && start <= UINT8_MAX) starts_[position] = start;
}

/// The member of the list at `open` that has that position. Null if there is none, or if the list is
/// malformed.
const char* Instance::find_member(const char* open, std::size_t position) const {
  const bool remembers = open == open_;
  std::size_t known = remembers ? std::min(position, starts_.size() - 1) : 0, depth = 0;
  while (known > 0 && starts_[known] == 0) --known;
  const char* at = known > 0 ? open + starts_[known] : skip_space(open + 1);
  while (known < position) {
    const char* const end = file_->contents_->shortcuts ? skip_usual_value(at) : nullptr;
    at = end != nullptr && *end == ',' ? end : skip_value(at, depth);
    if (at == nullptr) return nullptr;
    at = skip_space(at);
    if (*at != ',') return nullptr;
    at = skip_space(at + 1);
    if (++known; remembers && *at != ')') remember(known, at - open);
  }
  return *at == ')' ? nullptr : at;
}

/// Moves `at` from the parenthesis before some attributes to the token after them.
std::size_t Instance::count_parameters(const char*& at) const {
  const char* const open = at;
  const bool remembers = open == open_;
  std::size_t count = 0;
  std::size_t depth = 0;
  at = skip_space(at + 1);
  for (bool more = *at != ')'; more; ++count) {
    if (remembers) remember(count, at - open);
    const char* const end = *at == '$' && at[1] == ',' ? at + 1 : skip_value(at, depth);
    const char* const next = end != nullptr ? skip_space(end) : nullptr;
    if (next == nullptr || (*next != ',' && *next != ')')) {
      fail(fmt::format("attribute {} is malformed: {}", count + 1, excerpt(at)));
    }
    more = *next == ',';
    at = more ? skip_space(next + 1) : next;
  }
  if (const std::size_t limit = file_->contents_->max_list_depth; depth > limit) {
    fail(fmt::format("its lists are nested {} deep, over the limit of {}", depth, limit));
  }
  at = skip_space(at + 1);
  if (remembers && count <= UINT8_MAX) size_ = count;
  return count;
}

std::size_t Instance::size() const {
  if (size_ != 0) return size_;
  if (file_->contents_->index[slot_].complex()) return schema_->attribute_count(type_);
  const char* at = open_;
  const std::size_t count = count_parameters(at);
  checked_ = checked_ || (*at == ';' && count == schema_->attribute_count(type_));
  return count;
}

/// An attribute too few or too many moves all those behind it. That matters only if it moves these two.
bool Instance::has_geometry_in_place(std::size_t count) const {
  const std::size_t own = schema_->attribute_count(Class::IfcProduct);
  if (!is_a(Class::IfcProduct) || count < own || count > 2 * schema_->attribute_count(type_)) return false;
  for (std::size_t position = 0; position < count; ++position) {
    const char* const value = find_parameter(position);
    Id id = 0;
    if (*value != '#' || read_digits(value + 1, id) == nullptr) continue;
    const std::optional<Instance> target = file_->find(id);
    const std::optional<Attr> attribute = schema_->attribute(type_, position);
    if (target && ((target->is_a(Class::IfcObjectPlacement) && attribute != Attr::ObjectPlacement) ||
                   (target->is_a(Class::IfcProductRepresentation) && attribute != Attr::Representation)))
      return false;
  }
  return true;
}

void Instance::check() const {
  const char* at = open_;
  if (file_->contents_->index[slot_].complex()) {
    for (at = skip_space(at + 1); *at != ')';) {
      const char* const name = at;
      const Class part = schema::class_named({name, skip_keyword(name)});
      at = skip_space(skip_keyword(name));
      if (*at != '(') fail(fmt::format("a partial instance is malformed: {}", excerpt(name)));
      const std::size_t count = count_parameters(at);
      const std::size_t inherited = schema_->attribute_count(schema_->supertype(part));
      if (!schema_->accepts_count(part, inherited + count)) {
        fail(fmt::format("its {} has {} attributes, not {}", schema::name_of(part), count,
                         schema_->attribute_count(part) - inherited));
      }
    }
    at = skip_space(at + 1);
  } else if (const std::size_t count = count_parameters(at);
             *at == ';' && !schema_->accepts_count(type_, count) && !has_geometry_in_place(count)) {
    fail(fmt::format("it has {} attributes, not {}", count, schema_->attribute_count(type_)));
  }
  if (*at != ';') fail(fmt::format("its attributes are followed by {}", excerpt(at)));
}

/// Null if there is none. Safe on an instance that has not been checked.
[[gnu::noinline]] const char* Instance::find_parameter(std::size_t position) const {
  if (!file_->contents_->index[slot_].complex()) return find_member(open_, position);
  if (position >= schema_->attribute_count(type_)) return nullptr;
  // Each partial instance holds only the attributes that its own class declares.
  Class owner = type_;
  while (position < schema_->attribute_count(schema_->supertype(owner))) owner = schema_->supertype(owner);
  const char* const open = find_partial(open_, owner);
  if (open == nullptr) fail(fmt::format("it lacks the partial instance {}", schema::name_of(owner)));
  return find_member(open, position - schema_->attribute_count(schema_->supertype(owner)));
}

/// The shortcut of check(). False at any surprise, and then the starts that it has noted are still right.
[[gnu::always_inline]] inline bool Instance::split_usual() const {
  const char* at = open_;
  std::size_t count = 0;
  do {
    const char* const value = value_after(at);
    at = skip_usual_value(value);
    if (at == nullptr || (*at != ',' && *at != ')')) return false;
    remember(count++, value - open_);
  } while (*at == ',');
  if (at[1] != ';' || count != schema_->attribute_count(type_)) return false;
  size_ = count;
  // A long instance is checked only once, however often it is looked up.
  if (at - open_ > UINT8_MAX) file_->contents_->index.set_checked(slot_);
  return true;
}

/// Checks the instance, and notes where attributes start on the way.
[[gnu::noinline]] void Instance::split() const {
  const File::Contents& contents = *file_->contents_;
  const Entry entry = contents.index[slot_];
  if (!entry.checked() && (entry.complex() || !contents.shortcuts || !split_usual())) {
    check();
    contents.index.set_checked(slot_);
  }
  checked_ = true;
}

Value Instance::at(std::size_t position) const {
  if (!checked_) split();
  const bool known = position < starts_.size() && starts_[position] != 0;
  const char* const value = known ? open_ + starts_[position] : find_parameter(position);
  return {*this, value != nullptr ? value : kAbsent, static_cast<std::uint32_t>(position)};
}

[[gnu::flatten]] Value Instance::operator[](Attr attribute) const {
  const auto position = schema_->position(type_, attribute);
  return position ? at(*position)
                  : Value(*this, kAbsent, Value::kNoPosition | static_cast<std::uint32_t>(attribute));
}

bool Instance::may_start_with(Attr attribute, char letter) const {
  const auto position = schema_->position(type_, attribute);
  if (!position || file_->contents_->index[slot_].complex()) return true;
  const char* const value = find_member(open_, *position);
  return value == nullptr || value[0] != '\'' || !is_letter(value[1]) || to_upper(value[1]) == letter;
}

std::string Instance::label(Attr attribute) const {
  try {
    const auto position = schema_->position(type_, attribute);
    const char* const value = position ? find_parameter(*position) : nullptr;
    if (value == nullptr || *value == '$') return {};
    return Value(*this, value, static_cast<std::uint32_t>(*position)).string();
  } catch (const Error&) {
    return {};
  }
}

Point Instance::coordinates(Grouping* grouping) const {
  if (type_ != Class::IfcCartesianPoint && type_ != Class::IfcDirection) {
    fail("it is neither an IfcCartesianPoint nor an IfcDirection");
  }
  // Most instances of a model are points. In the usual spelling, reading one is all the check that it needs.
  Point point{};
  const char* const open = open_;
  if (open[1] == '(') {
    const char* last = open + 1;
    std::size_t count = 0;
    do {
      last = read_usual_real(value_after(last), point[count++]);
    } while (last != nullptr && *last == ',' && count < point.size());
    // Reals that have their decimal points are no groups of digits.
    const char* const end =
        last != nullptr && *last == ')' ? last + 1 : Value(*this, open + 1, 0).read_point(point, grouping);
    if (end[0] == ')' && end[1] == ';') return point;
  }
  at(0).read_point(point, grouping);
  return point;
}

}  // namespace netbody::step
