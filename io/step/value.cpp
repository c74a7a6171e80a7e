#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/step/contents.h"
#include "io/step/instance.h"
#include "io/step/reals.h"
#include "io/step/strings.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

[[gnu::always_inline]] inline bool ends_member(const char* at) {
  if (*at != ',' && *at != ')') at = skip_space(at);
  return *at == ',' || *at == ')';
}

/// The parenthesis of NAME(...), or null if the value is not of that form.
const char* typed_content(const char* at) {
  if (!is_letter(*at) && *at != '!') return nullptr;
  at = skip_space(skip_keyword(at));
  return *at == '(' ? at : nullptr;
}

/// As C libraries print infinities and NaNs: inf, -nan, 1.#INF, -1.#IND, 1.#QNAN.
bool is_not_finite(const char* at) {
  at += *at == '-' || *at == '+';
  return starts_with(at, "INF") || starts_with(at, "NAN") || starts_with(at, "1.#");
}

}  // namespace

const char* read_long_real(const char* at, double& number) {
  const char* const end = fast_float::from_chars(at, at + kPadding, number).ptr;
  return (*end == ',' || *end == ')') && std::isfinite(number) ? end : nullptr;
}

Kind Value::kind() const {
  switch (*at_) {
    case '$':
    case '*':
      return Kind::Null;
    case '\'':
      return Kind::String;
    case '"':
      return Kind::Binary;
    case '#':
      return Kind::Reference;
    case '(':
      return Kind::List;
    case '.':
      return is_digit(at_[1]) ? Kind::Number : Kind::Enumeration;
    default:
      // What is nothing else is a number, and reading it says whether it is a good one.
      return typed_content(at_) != nullptr ? Kind::Typed : Kind::Number;
  }
}

std::string_view Value::text() const {
  std::size_t depth = 0;
  const char* const end = skip_value(at_, depth);
  return {at_, end != nullptr ? end : at_};
}

Instance Value::owner() const {
  const File::Contents& contents = *file_->contents_;
  return contents.instance_at(*file_, contents.index.id_at(slot_), slot_);
}

void Value::fail(std::string_view cause) const {
  const Instance instance = owner();
  const auto attribute = (position_ & kNoPosition) != 0
                             ? static_cast<Attr>(position_ & ~kNoPosition)
                             : file_->schema().attribute(instance.type(), position_);
  if (attribute) instance.fail(fmt::format("{} {}", schema::name_of(*attribute), cause));
  instance.fail(fmt::format("attribute {} {}", position_ + 1, cause));
}

void Value::fail_as_not(std::string_view wanted) const {
  if (!*this) fail(fmt::format("is missing {}", wanted));
  const std::string found(text().substr(0, 64));
  fail(fmt::format("has {} in place of {}", found.empty() ? "nothing" : excerpt(found.c_str()), wanted));
}

/// The value inside any NAME(...).
const char* Value::untyped() const {
  const char* at = at_;
  while (const char* const open = typed_content(at)) at = skip_space(open + 1);
  return at;
}

// The read_ functions give the end of what they read, so that a list of such values is passed only once.

const char* Value::read_number(double& number) const {
  const char* const end = read_usual_real(at_, number);
  return end != nullptr ? end : read_any_number(number);
}

const char* Value::read_any_number(double& number) const {
  if (const char* const inner = *at_ > '9' ? untyped() : at_; inner != at_) {
    // A comma in IFCLENGTHMEASURE(2,5) must not make it 2.
    if (*skip_space(moved_to(inner).read_number(number)) != ')') fail_as_not("a number");
    return at_ + text().size();
  }
  if (!*this) fail_as_not("a number");
  const char* const first = at_ + (at_[0] == '+' && at_[1] != '-');
  const char* const end = fast_float::from_chars(first, file_->contents_->source.end(), number).ptr;
  if (end == first || !ends_member(end)) fail_as_not(is_not_finite(at_) ? "a finite number" : "a number");
  if (!std::isfinite(number)) fail_as_not("a finite number");
  return end;
}

const char* Value::read_integer(std::int64_t& integer) const {
  std::uint64_t digits = 0;
  const char* end = read_digits(at_, digits);
  if (end != nullptr && digits <= INT64_MAX && ends_member(end)) {
    integer = static_cast<std::int64_t>(digits);
    return end;
  }
  constexpr double kExactLimit = 0x1p53;
  double number = 0;
  end = read_number(number);
  if (std::abs(number) >= kExactLimit || number != std::trunc(number)) fail_as_not("an integer");
  integer = static_cast<std::int64_t>(number);
  return end;
}

[[gnu::always_inline]] inline const char* Value::read_id(Id& id) const {
  const char* const end = *at_ == '#' ? read_digits(at_ + 1, id) : nullptr;
  if (end == nullptr || !ends_member(end)) fail_as_not("a reference");
  return end;
}

const char* Value::read_index(std::size_t count, std::uint32_t& index) const {
  std::int64_t integer = 0;
  const char* const end = read_integer(integer);
  if (integer < 1 || static_cast<std::uint64_t>(integer) > std::min<std::size_t>(count, UINT32_MAX)) {
    fail(fmt::format("has the index {}, out of the range 1 to {}", integer, count));
  }
  index = static_cast<std::uint32_t>(integer - 1);
  return end;
}

/// From the end of a list's member to the next member, or to the closing parenthesis.
[[gnu::always_inline]] inline const char* Value::after_member(const char* end) const {
  if (*end == ')') return end;
  return *end == ',' && (end[1] == '#' || is_digit(end[1]) || end[1] == '(') ? end + 1
                                                                             : after_any_member(end);
}

const char* Value::after_any_member(const char* end) const {
  const char* at = skip_space(end);
  if (*at == ')') return at;
  const char* const next = *at == ',' ? skip_space(at + 1) : nullptr;
  if (next == nullptr || *next == ')') fail(fmt::format("is a malformed list at {}", excerpt(end)));
  return next;
}

const char* Value::first_member() const {
  const char* const open = *at_ == '(' ? at_ : untyped();
  if (*open != '(') fail_as_not("a list");
  return skip_space(open + 1);
}

template <class ReadMember>
const char* Value::read_list(ReadMember read_member) const {
  Value member = moved_to(first_member());
  while (*member.at_ != ')') member.at_ = after_member(read_member(member));
  return *at_ == '(' ? member.at_ + 1 : at_ + text().size();
}

const char* Value::read_point(Point& point, Grouping* grouping) const {
  point = {};
  std::size_t count = 0;
  const char* const end = read_list(
      [&](const Value& member) { return member.read_number(point[std::min(count++, point.size() - 1)]); });
  if (count == 0) fail("has a point with no coordinates");
  if (count < point.size() || (count == point.size() && (grouping == nullptr || grouping->due != 2)))
    return end;
  if (grouping != nullptr && read_grouped(point, grouping->due)) {
    grouping->found = true;
  } else if (count > point.size()) {
    fail("has a point with more than three coordinates");
  }
  return end;
}

/// False, with `point` as it was, unless joining the groups leaves the coordinates that are due.
bool Value::read_grouped(Point& point, std::size_t due) const {
  constexpr std::size_t kGroup = 3;
  const auto digits_of = [](std::string_view text) {
    return std::min(text.find_first_not_of("0123456789"), text.size());
  };
  std::vector<std::string> numbers;
  bool is_open = false;  // Whether the last number has yet to get its point.
  for (const Value member : list()) {
    const std::string_view text = member.text(), plain = text.substr(text.starts_with('-') ? 1 : 0);
    if (is_open && digits_of(text) != kGroup) return false;
    if (!is_open) numbers.emplace_back();
    numbers.back() += text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
    is_open = digits_of(plain) == plain.size() && plain.size() <= kGroup;
  }
  if (is_open || (due != 0 ? numbers.size() != due : numbers.size() < 2 || numbers.size() > point.size()))
    return false;
  Point grouped{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const char* const end = numbers[i].data() + numbers[i].size();
    if (fast_float::from_chars(numbers[i].data(), end, grouped[i]).ptr != end || !std::isfinite(grouped[i]))
      return false;
  }
  point = grouped;
  return true;
}

double Value::number() const {
  double number = 0;
  read_number(number);
  return number;
}

std::int64_t Value::integer() const {
  std::int64_t integer = 0;
  read_integer(integer);
  return integer;
}

bool Value::is(std::string_view name) const {
  if (*at_ != '.' && typed_content(at_) != nullptr && is_keyword(at_, name)) return true;
  const char* const at = untyped();
  return *at == '.' && starts_with(at + 1, name) && at[name.size() + 1] == '.';
}

bool Value::boolean() const {
  if (at_[0] == '.' && at_[2] == '.' && (at_[1] == 'T' || at_[1] == 'F')) return at_[1] == 'T';
  if (is("T") || is("TRUE")) return true;
  if (is("F") || is("FALSE")) return false;
  fail_as_not(".T. or .F.");
}

bool Value::boolean_or(bool fallback) const {
  const bool stated = at_[0] == '.' && (at_[1] == 'T' || at_[1] == 'F');
  return !stated && (!*this || is("U")) ? fallback : boolean();
}

std::string Value::string() const {
  if (!*this) return {};
  if (*at_ == '\'') {
    // Most strings are printable ASCII with no escape, and stand for themselves.
    const char* const stop = find_stop<' ' - 1, '\'', '\\'>(at_ + 1);
    if (stop[0] == '\'' && stop[1] != '\'') return {at_ + 1, stop};
  }
  const char* const at = untyped();
  const char* const end = *at == '\'' ? skip_string(at) : nullptr;
  if (end == nullptr) fail_as_not("a string");
  return decode_string({at + 1, end - 1});
}

std::string Value::enumeration() const {
  if (!*this) return {};
  const char* const at = untyped();
  const char* const end = *at == '.' ? skip_keyword(at + 1) : nullptr;
  if (end == nullptr || *end != '.' || !ends_member(end + 1)) fail_as_not("an enumeration value");
  std::string name(at + 1, end);
  std::ranges::transform(name, name.begin(), to_upper);
  return name;
}

Id Value::id() const {
  Id id = 0;
  read_id(id);
  return id;
}

void Value::fail_to_resolve(Id id, Class base) const {
  if (const std::optional<Instance> target = file_->find(id))
    fail(fmt::format("refers to #{}, which is an {}, not an {}", id, target->class_name(),
                     schema::name_of(base)));
  const bool repeated = file_->contents_->index.is_repeated(id);
  fail(fmt::format("refers to #{}, which is {}", id, repeated ? "defined twice" : "not in the file"));
}

[[gnu::always_inline]] inline Instance Value::resolve(Id id) const {
  const File::Contents& contents = *file_->contents_;
  const std::uint32_t slot = contents.index.slot_of(id);
  if (slot == Index::kNoSlot) fail_to_resolve(id, Class::Unknown);
  return contents.looked_up(*file_, id, slot);
}

[[gnu::always_inline]] inline Instance Value::resolve(Id id, Class base) const {
  Instance target = resolve(id);
  if (!target.is_a(base)) fail_to_resolve(id, base);
  return target;
}

Instance Value::instance() const {
  Id id = 0;
  read_id(id);
  return resolve(id);
}

Instance Value::instance(Class base) const {
  Id id = 0;
  read_id(id);
  return resolve(id, base);
}

List Value::list() const { return List(moved_to(first_member())); }

void Value::ids(std::vector<Id>& out) const {
  read_list([&](const Value& member) { return member.read_id(out.emplace_back()); });
}

void Value::numbers(std::vector<double>& out) const {
  read_list([&](const Value& member) { return member.read_number(out.emplace_back()); });
}

void Value::points(std::vector<Point>& out, Grouping* grouping) const {
  read_list([&](const Value& member) {
    if (*member.at_ != '#') return member.read_point(out.emplace_back(), grouping);
    Id id = 0;
    const char* const end = member.read_id(id);
    out.push_back(resolve(id, Class::IfcCartesianPoint).coordinates(grouping));
    return end;
  });
}

void Value::indices(std::size_t count, std::vector<std::uint32_t>& out) const {
  read_list([&](const Value& member) { return member.read_index(count, out.emplace_back()); });
}

void Value::index_triples(std::size_t count, std::vector<std::array<std::uint32_t, 3>>& out) const {
  read_list([&](const Value& row) {
    auto& triple = out.emplace_back();
    std::size_t size = 0;
    const char* const end = row.read_list([&](const Value& member) {
      if (size == triple.size()) row.fail_as_not("three indices");
      return member.read_index(count, triple[size++]);
    });
    if (size != triple.size()) row.fail_as_not("three indices");
    return end;
  });
}

List::Iterator& List::Iterator::operator++() {
  const char* end = *value_.at_ == '#' ? value_.at_ + 1 + leading_digits(value_.at_ + 1).count : nullptr;
  if (end == nullptr || (*end != ',' && *end != ')')) end = value_.at_ + value_.text().size();
  if (end == value_.at_) value_.fail_as_not("a value");
  value_.at_ = value_.after_member(end);
  return *this;
}

std::size_t List::size() const {
  std::size_t count = 0;
  for (Iterator at = begin(); at != end(); ++at) ++count;
  return count;
}

}  // namespace netbody::step
