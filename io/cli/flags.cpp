#include "io/cli/flags.h"

#include <cerrno>
#include <fstream>
#include <functional>
#include <limits>

#include "io/platform/paths.h"

namespace netbody::cli {
namespace {

using plain::Choices;
using plain::Option;
using plain::Setter;

/// Throws std::invalid_argument.
std::string read_density_file(const std::string& file) {
  // A larger file is not such a list, and a device may have no end.
  constexpr std::size_t kLargestList = 16U << 20U;
  std::ifstream stream(platform::path_of(file), std::ios::binary);
  std::string bytes, block(1U << 16U, '\0');
  while (stream && bytes.size() <= kLargestList)
    bytes.append(block.data(), stream.read(block.data(), std::ssize(block)).gcount());
  if (bytes.size() > kLargestList) throw std::invalid_argument("it is too large for a list of densities");
  if (!stream.eof() || stream.bad()) throw std::invalid_argument(std::generic_category().message(errno));
  return bytes;
}

template <class Given>
Given value_of(const Option& option, const std::string& word) {
  if constexpr (std::is_same_v<Given, std::string>) {
    return option.kind == Option::Kind::Densities ? read_density_file(word) : word;
  } else {
    const Given most =
        std::isinf(option.most) ? std::numeric_limits<Given>::max() : static_cast<Given>(option.most);
    return number_of(option.flag.spelling, word, static_cast<Given>(option.least), most);
  }
}

/// Adds one flag, by the type that its option takes.
struct FlagAdder {
  CLI::App& app;
  const Option& option;
  Choices& choices;
  std::string spelling{option.flag.spelling};
  std::string unit{option.unit};

  void operator()(Setter<bool> set) const {
    app.add_flag_callback(spelling, [set, &choices = choices] { set(choices, true); }, option.flag.help);
  }

  /// Each use takes one word, so that a model may follow it.
  CLI::Option* add_repeated(const std::function<void(const std::vector<std::string>&)>& store) const {
    return app.add_option_function<std::vector<std::string>>(spelling, store, option.flag.help)
        ->option_text(unit)
        ->allow_extra_args(false);
  }

  void operator()(Setter<plain::ClassNames> set) const {
    const auto store = [set, &choices = choices](const plain::ClassNames& names) { set(choices, names); };
    add_repeated(store)->delimiter(',');
  }

  void operator()(Setter<plain::ColumnNames> set) const {
    const auto store = [set, &choices = choices, flag = spelling](const std::vector<std::string>& names) {
      try {
        set(choices, {names});
      } catch (const std::invalid_argument& error) {
        throw CLI::ValidationError(flag, error.what());
      }
    };
    add_repeated(store);
  }

  void operator()(Setter<plain::DensityTable> /*set*/) const {
    throw std::logic_error("no flag can take a table");
  }

  template <class Given>
  void operator()(Setter<Given> set) const {
    const auto store = [set, &choices = choices, &option = option](const std::string& word) {
      try {
        set(choices, value_of<Given>(option, word));
      } catch (const std::invalid_argument& error) {
        throw CLI::ValidationError(fmt::format("{} {}", option.flag.spelling, word), error.what());
      }
    };
    app.add_option_function<std::string>(spelling, store, option.flag.help)->option_text(unit);
  }
};

}  // namespace

void add_flags(CLI::App& app, std::string_view group, const std::function<bool(std::string_view)>& is_wanted,
               Choices& choices) {
  app.option_defaults()->group(std::string(group));
  for (const Option& option : plain::option_table()) {
    if (option.flag.group == group && is_wanted(option.flag.spelling))
      std::visit(FlagAdder{app, option, choices}, option.set);
  }
}

}  // namespace netbody::cli
