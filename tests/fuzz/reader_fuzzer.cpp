// Opens any bytes and reads every value in every way. Besides what the sanitizers catch, it is a finding if
// threads or the shortcuts for the usual spellings change what is read, or if a string or a message is not
// UTF-8.
#include <cstdlib>

#include "io/step/encodings.h"
#include "io/step/file.h"
#include "io/step/syntax.h"
#include "io/step/usual_attributes.h"

namespace netbody::step {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

void require_utf8(const std::string& text) { require(is_utf8(text)); }

template <class Action>
void attempt(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    require_utf8(error.what());
  }
}

/// Exceptions are slow, so a value is read as what it is not in only one way, which `choice` picks.
void misread(const Value& value, std::size_t choice) {
  std::vector<Id> ids;
  std::vector<double> numbers;
  std::vector<Point> points;
  std::vector<std::uint32_t> indices;
  std::vector<std::array<std::uint32_t, 3>> triples;
  const std::function<void()> ways[] = {
      [&] { value.ids(ids); },
      [&] { value.numbers(numbers); },
      [&] { value.points(points); },
      [&] { value.indices(9, indices); },
      [&] { value.index_triples(9, triples); },
      [&] { value.number(); },
      [&] { value.integer(); },
      [&] { value.boolean_or(false); },
      [&] { value.string(); },
      [&] { value.enumeration(); },
      [&] { value.list().size(); },
      [&] { value.instance().coordinates(); },
      [&] { value.instance(Class::IfcRoot); },
  };
  ways[choice % std::size(ways)]();
}

void read(const Value& value) {
  const Kind kind = value.kind();
  if (kind == Kind::Number) {
    const double number = value.number();  // It throws unless the text is that of a number.
    require(number == std::strtod(std::string(value.text()).c_str(), nullptr));
  }
  if (kind == Kind::String) require_utf8(value.string());
  if (kind == Kind::Enumeration) require_utf8(value.enumeration());
  if (kind == Kind::Reference) value.id();
  if (kind == Kind::List) {
    for (const Value member : value.list()) read(member);
  }
}

/// Asks the shortcut for what each attribute's first character suggests. If it takes them all, the general
/// reader must give the same without an error.
void compare_usual(const Instance& instance) {
  UsualAttributes usual(instance);
  std::vector<Id> quick, general;
  std::string kinds;
  const std::string_view text = instance.text();
  for (std::size_t at = text.find('('); at < text.size() && kinds.size() < 8;) {
    const char kind = kinds.append(1, *value_after(&text[at])).back();
    if (kind == '#') {
      quick.push_back(usual.instance(Class::IfcRepresentationItem).id());
    } else if (kind == '(') {
      usual.ids(quick);
      at = text.find(')', at);
    } else if (kind == '.') {
      quick.push_back(usual.boolean() ? 1 : 0);
    } else {
      usual.pass(kind == '*' ? '*' : '$');
    }
    if (at < text.size()) at = text.find(',', at + 1);
  }
  if (!usual.is_whole()) return;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    const Value value = instance.at(i);
    if (kinds[i] == '#') general.push_back(value.instance(Class::IfcRepresentationItem).id());
    if (kinds[i] == '(') value.ids(general);
    if (kinds[i] == '.') general.push_back(value.boolean() ? 1 : 0);
    require(static_cast<bool>(value) == (kinds[i] != '$' && kinds[i] != '*'));
  }
  require(quick == general);
}

void read(const Instance& instance) {
  try {
    compare_usual(instance);
  } catch (const Error&) {
    require(false);
  }
  require_utf8(instance.label(Attr::Name));
  std::vector<Id> ids;
  instance.references(ids);
  if (instance.is_a(Class::IfcCartesianPoint)) attempt([&] { instance.coordinates(); });
  const std::size_t positions = instance.file().schema().attribute_count(instance.type()) + 1;
  attempt([&] {
    for (std::size_t i = 0; i < positions; ++i) read(instance.at(i));
  });
  attempt([&] { misread(instance.at(instance.id() / 13 % positions), instance.id()); });
}

/// The text of each attribute, from the last to the first, or why they cannot be read.
std::string attributes_of(const Instance& instance) {
  try {
    std::string texts;
    for (std::size_t i = instance.file().schema().attribute_count(instance.type()) + 1; i-- > 0;)
      texts.append(instance.at(i).text()).append("|");
    return texts;
  } catch (const Error& error) {
    return error.what();
  }
}

/// All that the index knows, or why there is none.
std::string open(std::string_view input, unsigned threads, bool shortcuts) {
  // With no spare capacity, AddressSanitizer sees a read past the padding.
  std::string bytes;
  bytes.reserve(input.size() + kPadding);
  bytes = input;
  try {
    const auto file = File::from_memory(
        std::move(bytes),
        {.threads = threads, .max_unpacked_bytes = 1U << 18U, .min_chunk_bytes = 16, .shortcuts = shortcuts});
    std::string summary = std::to_string(file->data_end());
    file->for_each([&](const Instance& instance) {
      summary.append(instance.class_name()).append(instance.text()).append(attributes_of(instance));
      if (shortcuts) read(instance);
    });
    return summary;
  } catch (const Error& error) {
    require_utf8(error.what());
    return error.what();
  }
}

}  // namespace
}  // namespace netbody::step

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using netbody::step::open;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  // Threads are slow to start, so only some inputs get them.
  netbody::step::require(open(input, 1, true) == open(input, size % 8 == 0 ? 3 : 1, false));
  return 0;
}
