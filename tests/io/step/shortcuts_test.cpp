// The shortcuts for the usual spellings, held against the C library and against the general reader.
#include <random>

#include "io/step/reals.h"
#include "io/step/syntax.h"
#include "io/step/usual_attributes.h"
#include "io/step/usual_instance.h"
#include "tests/io/step/support.h"

namespace netbody::step {
namespace {

TEST(Shortcuts, ARealIsTheNearestDoubleOrIsDeclined) {
  std::mt19937 random(7);
  std::size_t read = 0;
  for (int round = 0; round < 100'000; ++round) {
    std::string text = round % 2 == 0 ? "-" : "";
    for (const char end : {'.', ','}) {
      for (unsigned count = random() % (end == '.' ? 11 : 19); count > 0; --count)
        text += static_cast<char>('0' + random() % 10);
      text += end;
    }
    const std::size_t length = text.size() - 1;
    text.append(kPadding, '\0');
    double number = 0, by_words = 0;
    const char* const end = read_usual_real(text.data(), number);
    if (read_real_by_words(text.data(), by_words) != nullptr) {
      ASSERT_NE(end, nullptr) << text.c_str();
      ASSERT_EQ(std::bit_cast<std::uint64_t>(number), std::bit_cast<std::uint64_t>(by_words)) << text.c_str();
    }
    if (end == nullptr) continue;
    ++read;
    ASSERT_EQ(end, text.data() + length) << text.c_str();
    ASSERT_EQ(number, std::strtod(text.c_str(), nullptr)) << text.c_str();
  }
  EXPECT_GT(read, 30'000);
}

TEST(Shortcuts, ReadARealOnlyIfAllOfItIsANumber) {
  for (const std::string usual : {"-0.,", "12.5)", "9.007199254740993,", "123456789012345.6,"}) {
    for (std::size_t at = 0; at < usual.size(); ++at) {
      for (const char* surprise : {"", ".", "-", " ", "E", "/", ":", "\xB0", "0"}) {
        const std::string text = std::string(usual).insert(at, surprise).append(kPadding, '\0');
        double number = 0;
        const char* const end = read_usual_real(text.data(), number);
        if (end == nullptr) continue;
        char* expected_end = nullptr;
        const double expected = std::strtod(text.c_str(), &expected_end);
        ASSERT_EQ(end, expected_end) << text.c_str();
        ASSERT_EQ(std::bit_cast<std::uint64_t>(number), std::bit_cast<std::uint64_t>(expected))
            << text.c_str();
      }
    }
  }
}

// Many of these names share a place in the scanner's table, and differ only in one character.
TEST(Shortcuts, TellLongNamesApart) {
  const std::string name = "IFCRELCONTAINEDINSPATIALSTRUCTURE";
  for (const char* equals : {"=", " = "}) {
    std::string data;
    for (std::size_t at = 0; at < name.size(); ++at) {
      data += "#" + std::to_string(2 * at + 1) + equals + name + "($);\n";
      data += "#" + std::to_string(2 * at + 2) + equals + std::string(name).replace(at, 1, "X") + "($);\n";
    }
    for (std::size_t length = 1; length < 300; ++length)
      data += "#" + std::to_string(2 * length + 100) + equals + std::string(length, 'A') + "($);\n";
    parse(data)->for_each([](const Instance& instance) {
      EXPECT_EQ(instance.type(),
                instance.id() % 2 == 1 ? Class::IfcRelContainedInSpatialStructure : Class::Unknown);
      EXPECT_EQ(instance.size(), 1);
    });
  }
}

TEST(Shortcuts, StayWithinThePaddingOfATextThatEndsInAHead) {
  for (std::size_t length = 0; length < 3 * kPadding; ++length) {
    // With no spare capacity, AddressSanitizer sees a read past the padding.
    const std::string text = "#1" + std::string(length, 'A') + std::string(kPadding, '\0');
    const std::vector<char> bytes(text.begin(), text.end());
    const std::string_view unpadded(bytes.data(), bytes.size() - kPadding);
    std::vector<Found> found;
    EXPECT_EQ(UsualInstanceScanner(unpadded).scan(bytes.data(), bytes.data() + unpadded.size(), found),
              bytes.data());
    EXPECT_TRUE(found.empty());
  }
}

TEST(Shortcuts, TakeSingleSpacesAndLinesThatAreWrappedBetweenTokens) {
  const std::string spaced =
      "#1 = IFCCARTESIANPOINT ((1.5, -2., 3.));\r\n"
      "#2 = IFCPOLYLOOP ((#1, #1, #1));\r\n"
      "#3 = IFCFACEBOUND (#2, .T.);\r\n"
      "#4= IFCFACEBOUND(#2,\r\n.F.\n);";
  const std::string text = spaced + "#5=IFCFACEBOUND(#2,.\nF.);" + std::string(kPadding, '\0');
  const std::string_view unpadded(text.data(), text.size() - kPadding);
  std::vector<Found> found;
  EXPECT_EQ(UsualInstanceScanner(unpadded).scan(text.data(), text.data() + unpadded.size(), found),
            text.data() + spaced.size());
  ASSERT_EQ(found.size(), 4);
  EXPECT_EQ(found[1].entry.type(), Class::IfcPolyLoop);

  const auto file = File::from_memory(model(spaced));
  EXPECT_THAT(file->get(1).coordinates(), testing::ElementsAre(1.5, -2, 3));
  const Instance bound = file->get(3);
  UsualAttributes usual(bound);
  EXPECT_EQ(usual.instance(Class::IfcLoop).id(), 2);
  EXPECT_TRUE(usual.boolean());
  EXPECT_TRUE(usual.is_whole());
}

TEST(Shortcuts, RuleOutALabelOnlyByALetterThatStandsForItself) {
  for (const char* name : {"'ePSet'", "'E'", "'\\X\\65PSet'", "'\nePSet'", "IFCLABEL('e')"})
    EXPECT_TRUE(
        parse(std::string("#1=IFCMATERIAL(") + name + ",$,$);")->get(1).may_start_with(Attr::Name, 'E'))
        << name;
  EXPECT_FALSE(parse("#1=IFCMATERIAL('Pset',$,$);")->get(1).may_start_with(Attr::Name, 'E'));
}

TEST(Shortcuts, ChangeNothingThatIsRead) {
  const auto summary = [](const std::string& data, bool shortcuts) {
    std::string text;
    const std::string error = error_of([&] {
      const auto file = File::from_memory(model(data), {.shortcuts = shortcuts});
      file->for_each([&](const Instance& instance) {
        text.append(instance.label(Attr::Category));
        text.append(instance.at(2).text()).append(instance.at(1).text());
        text.append(instance.class_name()).append(instance.text()).append(instance.at(0).text());
      });
    });
    return text + error;
  };
  const std::string usual =
      "#1=IFCMATERIAL('a;b',$,'#2=');#23= IFCDIRECTION((1.,0.));#4=IFCPLANE(#23);"
      "#5 = IFCAXIS1PLACEMENT (#23,\r\n$);";
  EXPECT_THAT(summary(usual, true), testing::EndsWith("(1.,0.)no error"));
  for (std::size_t at = 0; at < usual.size(); ++at) {
    for (const char* surprise :
         {"'", "''", ";", "=", " ", "\n", "/*;*/", "\\S\\", "(", ")", "#", "123456789"}) {
      const std::string data = std::string(usual).insert(at, surprise);
      ASSERT_EQ(summary(data, true), summary(data, false)) << data;
    }
  }
}

}  // namespace
}  // namespace netbody::step
