// Files as a whole: the forms that must read alike, and those that must be refused.
#include <sys/resource.h>
#include <sys/stat.h>
#include <zip.h>

#include <iostream>
#include <map>
#include <thread>

#include "tests/io/step/support.h"
#include "tests/sanitizers.h"

namespace netbody::step {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string clean() {
  return model(
      "#1=IFCCARTESIANPOINT((1.5,-2.,300.));\n"
      "#2=IFCPOLYLINE((#1,#1));\n"
      "#3=IFCPROPERTYSINGLEVALUE('Tür',$,IFCLENGTHMEASURE(2.5),$);");
}

void expect_clean(const File& file) {
  EXPECT_EQ(file.size(), 3U);
  EXPECT_EQ(file.schema().version(), schema::Version::Ifc4);
  std::vector<Point> points;
  file.get(2)[Attr::Points].points(points);
  EXPECT_THAT(points, ElementsAre(Point{1.5, -2, 300}, Point{1.5, -2, 300}));
  EXPECT_EQ(file.get(2)[Attr::Points].list().size(), 2U);
  EXPECT_EQ(file.get(3)[Attr::Name].string(), "Tür");
  EXPECT_EQ(file.get(3)[Attr::NominalValue].number(), 2.5);
  EXPECT_FALSE(file.get(3)[Attr::Unit]);
}

void expect_clean(const std::string& bytes) { expect_clean(*File::from_memory(bytes)); }

/// Latin-1 as UTF-16 or UTF-32.
std::string widened(const std::string& latin1, std::size_t width, bool little) {
  std::string wide;
  for (const char c : latin1) wide += little ? c + std::string(width - 1, 0) : std::string(width - 1, 0) + c;
  return wide;
}

std::string zipped(const std::map<std::string, std::string>& entries, const char* password = nullptr) {
  const TemporaryFile file("archive.zip", "");
  zip_t* const archive = zip_open(file.path().c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, bytes] : entries) {
    const auto entry =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    if (password != nullptr) zip_file_set_encryption(archive, entry, ZIP_EM_AES_128, password);
  }
  EXPECT_EQ(zip_close(archive), 0);
  std::ifstream in(file.path(), std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

TEST(OrdinaryFile, AnyLineEnds) {
  for (const char* end : {"\n", "\r\n", "\r", "", "\n\n\t "}) expect_clean(replaced(clean(), "\n", end));
}

TEST(OrdinaryFile, ByteOrderMarkAndTrailingBytes) {
  expect_clean("\xEF\xBB\xBF" + clean());
  expect_clean("\n /* first */ " + clean() + "\x1A" + std::string(9, 0));
}

TEST(OrdinaryFile, Utf16AndUtf32WithOrWithoutAMark) {
  const std::string latin1 = replaced(clean(), "ü", "\xFC");
  for (const std::size_t width : {2, 4}) {
    const std::string zeros(width - 2, 0);
    for (const std::string& bytes :
         {widened(latin1, width, true), "\xFF\xFE" + zeros + widened(latin1, width, true),
          widened(latin1, width, false), zeros + "\xFE\xFF" + widened(latin1, width, false)}) {
      const auto file = File::from_memory(bytes);
      expect_clean(*file);
      EXPECT_EQ(file->encoded(file->text()), bytes);
    }
  }
}

TEST(OrdinaryFile, SeparatorsBetweenAnyTwoTokens) {
  const std::string long_comment = "/*" + std::string(300, '*') + "*/";
  for (const std::string& gap : {std::string(" "), std::string("\r\n\t"), std::string("/* it's #9=A(,); */"),
                                 std::string(" /**/ /*/*/ "), std::string("\\N\\"), long_comment}) {
    std::string text;
    for (const char c : clean()) {
      const std::string around = std::string_view("=(),;").find(c) != std::string_view::npos ? gap : "";
      text.append(around).append(1, c).append(around);
    }
    expect_clean(text);
  }
}

TEST(OrdinaryFile, AnyLetterCase) {
  std::string lower = clean();
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c;
  expect_clean(replaced(lower, "tür", "Tür"));
  expect_clean(replaced(clean(), "IFCPOLYLINE", "IfcPolyline"));
}

TEST(OrdinaryFile, SeveralDataSections) {
  const std::string text = replaced(clean(), "#3=", "ENDSEC;DATA;ENDSEC;\nDATA('b;',('IFC4'));\n#3=");
  expect_clean(text);
  EXPECT_EQ(File::from_memory(text)->data_end(), text.rfind("ENDSEC"));
}

TEST(OrdinaryFile, HeaderWithUnescapedText) {
  expect_clean(replaced(clean(), "HEADER;", "HEADER;FILE_NAME('C:\\Bob's; house.ifc','',(''),/*'*/$);"));
}

TEST(OrdinaryFile, NumbersInAnyOrderAndOfAnySize) {
  for (const Id high : {Id{90}, Id{1} << 32U, ~Id{0}}) {
    const std::string number = "#" + std::to_string(high);
    const auto file =
        parse(replaced("#N=IFCDIRECTION((0.,1.));#7=IFCVECTOR(#N,2.);#0=IFCDIRECTION((1.));", "#N", number));
    EXPECT_EQ(file->get(7)[Attr::Orientation].instance().coordinates(), (Point{0, 1, 0}));
    EXPECT_THAT(file->instances_of(Class::IfcGeometricRepresentationItem),
                ElementsAre(testing::Property(&Instance::id, 0), testing::Property(&Instance::id, 7),
                            testing::Property(&Instance::id, high)));
    EXPECT_FALSE(file->find(8));
    EXPECT_FALSE(file->find(high - 1));
  }
}

TEST(OrdinaryFile, UnknownEntitiesAndNoEntities) {
  const auto file = parse("#1=ACME_THING(4,'x');#2=!OWN(#1);");
  EXPECT_EQ(file->get(1).type(), Class::Unknown);
  EXPECT_EQ(file->get(1).class_name(), "ACME_THING");
  EXPECT_EQ(file->get(2).at(0).instance().at(0).integer(), 4);
  EXPECT_FALSE(file->get(1).is_a(Class::IfcRoot));
  EXPECT_EQ(parse("")->size(), 0U);
}

TEST(OrdinaryFile, Zipped) {
  expect_clean(zipped({{"model.IFC", clean()}, {"__MACOSX/._model.IFC", "fork"}, {"readme.txt", "hello"}}));
  expect_clean(zipped({{"folder/model.txt", clean()}}));
  expect_clean(zipped({{"model.ifc", widened(replaced(clean(), "ü", "\xFC"), 2, true)}}));
}

TEST(OrdinaryFile, AnyPathAndExtension) {
  expect_clean(*File::open(TemporaryFile("Häuser 建物.txt", clean()).path()));
  expect_clean(*File::open(TemporaryFile("model.ifc", zipped({{"a.ifc", clean()}})).path()));
}

TEST(OrdinaryFile, EndsAtTheEndOfAPage) {
  const std::size_t page = sysconf(_SC_PAGESIZE);
  expect_clean(
      *File::open(TemporaryFile("page.ifc", std::string(page - clean().size(), ' ') + clean()).path()));
  std::string cut = model("#1=IFCLABEL('" + std::string(page, 'x')).substr(0, page);
  EXPECT_THAT(error_of([&] { File::open(TemporaryFile("cut.ifc", cut).path()); }), HasSubstr("cut short"));
}

TEST(OrdinaryFile, FromAPipe) {
  const TemporaryFile pipe("pipe", "");
  std::filesystem::remove(pipe.path());
  ASSERT_EQ(mkfifo(pipe.path().c_str(), 0600), 0);
  const std::jthread writer([&] { std::ofstream(pipe.path()) << clean(); });
  expect_clean(*File::open(pipe.path()));
}

TEST(OrdinaryFile, LocaleWithADecimalComma) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
  setenv("LOCPATH", NETBODY_LOCALES, 1);
  ASSERT_NE(std::setlocale(LC_NUMERIC, "de_DE"), nullptr);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  expect_clean(clean());
  std::setlocale(LC_NUMERIC, "C");
  std::locale::global(before);
}

TEST(BrokenFile, OtherFormatsAreNamed) {
  EXPECT_EQ(refusal(""), "the file is empty");
  EXPECT_EQ(refusal("\xEF\xBB\xBF \r\n"), "the file is empty");
  EXPECT_THAT(refusal("<?xml version=\"1.0\"?><ifcXML/>"), HasSubstr("ifcXML"));
  EXPECT_THAT(refusal("<!doctype html><html>"), HasSubstr("web page"));
  EXPECT_THAT(refusal("{\"header\": {\"ifcxVersion\": \"ifcx_alpha\"}}"), HasSubstr("IFC5"));
  EXPECT_THAT(refusal("version https://git-lfs.github.com/spec/v1\noid sha256:0\n"), HasSubstr("Git LFS"));
  EXPECT_THAT(refusal("\x1F\x8B\x08"), HasSubstr("gzip"));
  EXPECT_THAT(refusal(std::string(99, 0)), HasSubstr("zero bytes"));
  EXPECT_THAT(refusal("%PDF-1.7\n\xFF"), HasSubstr("starts with \"%PDF-1.7\""));
  EXPECT_THAT(refusal(model("", "AUTOMOTIVE_DESIGN { 1 0 10303 214 }")), HasSubstr("mechanical STEP"));
  EXPECT_THAT(refusal(model("", "IFC9")), HasSubstr("schema \"IFC9\" is unknown"));
  EXPECT_THAT(refusal(replaced(clean(), "FILE_SCHEMA", "FILE_NAME")), HasSubstr("names no schema"));
}

TEST(BrokenFile, Unreadable) {
  EXPECT_THAT(error_of([] { File::open("no/such/file.ifc"); }), HasSubstr("No such file"));
  EXPECT_THAT(error_of([] { File::open("."); }), HasSubstr("directory"));
}

TEST(BrokenFile, CutShortAnywhere) {
  const std::string text = replaced(clean(), "#2=", "/* c; */ #2=");
  for (std::size_t size = 1; size < text.rfind("ENDSEC;") + 7; ++size) {
    EXPECT_THAT(refusal(text.substr(0, size)), HasSubstr("cut short")) << text.substr(0, size);
  }
  EXPECT_THAT(refusal(text.substr(0, text.find("2.5"))), HasSubstr("line 8, before the end of #3"));
  EXPECT_THAT(refusal(widened(clean(), 2, true).substr(0, 99)), HasSubstr("cut short"));
}

TEST(BrokenFile, OnlyTheLastLineMayBeMissing) {
  const std::string text = clean();
  for (std::size_t size = text.rfind("ENDSEC;") + 7; size <= text.rfind(';'); ++size) {
    const auto file = File::from_memory(text.substr(0, size));
    EXPECT_EQ(file->size(), 3U);
    EXPECT_THAT(file->damage(), testing::ElementsAre(HasSubstr("last line")));
  }
  EXPECT_THAT(File::from_memory(text)->damage(), testing::IsEmpty());
  EXPECT_THAT(refusal(replaced(text, "END-ISO-10303-21;", "DATA;\n#9=A();")), HasSubstr("cut short"));
}

TEST(BrokenFile, AHeaderNeedsOnlyItsSchema) {
  for (const char* entity : {"FILE_NAME('a','';\n", "FILE_NAME('a,'');x(';\n", "FILE_NAME('a')\n"}) {
    const auto file =
        File::from_memory(replaced(clean(), "FILE_SCHEMA", entity + std::string("FILE_SCHEMA")));
    EXPECT_EQ(file->size(), 3U) << entity;
    EXPECT_THAT(file->damage(), testing::ElementsAre(HasSubstr("header"))) << entity;
  }
  EXPECT_EQ(parse("", "IFC4RC4")->schema().version(), schema::Version::Ifc4);
  EXPECT_EQ(parse("", "IFC4X3RC1")->schema().version(), schema::Version::Ifc4x3);
}

TEST(BrokenFile, LineEndsMayFallAnywhere) {
  const std::string text = replaced(replaced(clean(), "\n", ""), "Tür", "it''s") + "/* c */";
  for (const char* end : {"\n", "\r\n"}) {
    for (std::size_t width = 1; width < 40; ++width) {
      std::string wrapped = text.substr(0, 14);
      for (std::size_t i = wrapped.size(); i < text.size(); i += width)
        wrapped += text.substr(i, width) + end;
      const auto file = File::from_memory(wrapped);
      EXPECT_EQ(file->get(1).coordinates(), (Point{1.5, -2, 300})) << width;
      EXPECT_EQ(file->get(2).type(), Class::IfcPolyline);
      EXPECT_EQ(file->get(3).label(Attr::Name), "it's") << width;
    }
  }
}

TEST(BrokenFile, DoubledNumberOfTwoObjects) {
  for (const std::string number : {"#5", "#5000000000"}) {
    const std::string text =
        model(replaced("#N=IFCWALL();\n#6=A();\n#N=IFCRELVOIDSELEMENT();", "#N", number));
    for (const char* end : {"\n", "\r\n", "\r"}) {
      EXPECT_EQ(refusal(replaced(text, "\n", end)),
                "line 8: " + number + " is defined twice, first on line 6");
    }
  }
  EXPECT_THAT(refusal(model(std::string(10'000, '\n') + "#1=IFCWALL();#1=IFCSLAB();")),
              HasSubstr("line 10006"));
}

TEST(BrokenFile, DoubledNumberSpoilsOnlyWhatCannotBeToldApart) {
  const auto twice = [](const std::string& first, const std::string& second) {
    return "#N=" + first + ";#N=" + second + ";#1=IFCPOLYLINE((#N));";
  };
  for (const Id id : {Id{5}, Id{5'000'000'000}}) {
    const auto open = [&](const std::string& first, const std::string& second) {
      return parse(replaced(twice(first, second), "#N", "#" + std::to_string(id)));
    };
    const std::string point = "IFCCARTESIANPOINT((1.,2.))";
    EXPECT_EQ(open(point, point)->get(id).coordinates(), (Point{1, 2, 0}));
    EXPECT_EQ(open("IFCPROPERTYSINGLEVALUE()", point)->get(id).coordinates(), (Point{1, 2, 0}));
    EXPECT_EQ(open(point, "IFCWALL()")->get(id).type(), Class::IfcWall);
    const auto file = open(point, "IFCCARTESIANPOINT((1.,3.))");
    EXPECT_FALSE(file->find(id));
    EXPECT_EQ(file->highest_repeated(), id);
    EXPECT_THAT(file->damage(), testing::ElementsAre(HasSubstr("defined twice")));
    EXPECT_THAT(error_of([&] { (*file->get(1)[Attr::Points].list().begin()).instance(); }),
                HasSubstr("which is defined twice"));
  }
}

TEST(BrokenFile, NoInstanceIsSwallowedSilently) {
  EXPECT_EQ(refusal(model("#1=A()\n#2=A();")), "line 6: #1 does not end with a semicolon");
  EXPECT_THAT(refusal(model("#1=A('it's');\n#2=A();\n#3=A('it's');")), HasSubstr("line 6: #1 has a string"));
  EXPECT_THAT(refusal(model("#1=A('open);\n#2=A('x');")), HasSubstr("line 6: #1 has a string"));
  EXPECT_THAT(refusal(model("#1=A();\n<<<<<<< HEAD\n#2=A();")), AllOf(HasSubstr("line 7"), HasSubstr("<<<")));
  EXPECT_THAT(refusal(model("#1 A();")), HasSubstr("line 6: expected \"=\" after #1"));
  EXPECT_THAT(refusal(model("#1=;")), HasSubstr("the class and attributes of #1"));
  EXPECT_THAT(refusal(model("#18446744073709551616=A();")), HasSubstr("below 2^64"));
  EXPECT_THAT(refusal(model("#1=A(" + std::string(1, 0) + ");")), HasSubstr("zero byte"));
  EXPECT_THAT(refusal(clean() + clean()), HasSubstr("line 11: expected the end of the file"));
}

TEST(BrokenFile, Archives) {
  EXPECT_THAT(refusal(zipped({{"a.ifc", clean()}, {"b.ifc", clean()}})), HasSubstr("holds 2 .ifc files"));
  EXPECT_THAT(refusal(zipped({{"a.txt", "a"}, {"b.txt", "b"}})), HasSubstr("no .ifc file"));
  EXPECT_THAT(refusal(zipped({{"a.ifcxml", "<ifcXML/>"}})), HasSubstr("ifcXML"));
  EXPECT_THAT(refusal(zipped({{"a.ifc", clean()}}, "secret")), HasSubstr("password"));
  std::string archive = zipped({{"a.ifc", clean()}});
  EXPECT_THAT(refusal(archive.substr(0, 100)), HasSubstr("cut short"));
  archive[100] ^= 1;
  EXPECT_THAT(refusal(archive), HasSubstr("zip archive cannot be read"));
}

/// All that the index knows, or why there is none.
std::string summary(const std::string& text, unsigned threads, std::size_t min_chunk_bytes = 1) {
  std::string all;
  const std::string error = error_of([&] {
    const auto file = File::from_memory(text, {.threads = threads, .min_chunk_bytes = min_chunk_bytes});
    file->for_each([&](const Instance& instance) { (all += instance.class_name()) += instance.text(); });
    all += std::to_string(file->data_end());
  });
  return error + all;
}

TEST(ParallelIndex, IsNotMisledByWhatLooksLikeAnInstance) {
  std::string data;
  for (int i = 1; i <= 20; ++i) {
    data += "#" + std::to_string(i) + "=IFCWALL(';\n#1=IFCSLAB();#2=IFCSLAB('');#3');/*;\n#1=A(');*/\n";
    if (i % 8 == 0) data += "ENDSEC;DATA;";
  }
  const std::string text = model(data) + "SIGNATURE;#4=A();";
  EXPECT_EQ(File::from_memory(text)->instances_of(Class::IfcWall).size(), 20U);
  for (const std::string& variant : {text, replaced(text, "#17=", "#7="), replaced(text, "#12=", "#12")}) {
    for (unsigned threads = 2; threads <= 40; ++threads)
      EXPECT_EQ(summary(variant, threads), summary(variant, 1));
  }
}

TEST(ParallelIndex, ChunksOfAnySizeGiveTheSameInstancesAndTheSameFirstError) {
  std::string data;
  for (int i = 1; i <= 300; ++i) {
    const std::string id = "#" + std::to_string(i);
    data += i % 7 == 0 ? id + "=IFCWALL('a;#1=IFCSLAB(/*');;\n" : id + "= IFCCARTESIANPOINT((0.,1.));\r\n";
  }
  const std::string text = model(data);
  EXPECT_THAT(summary(text, 1), testing::StartsWith("no error"));
  const std::string broken = replaced(replaced(text, "#150=", "#150"), "#290=", "#290");
  EXPECT_THAT(summary(broken, 1), HasSubstr("#150"));
  for (const std::string& variant : {text, broken}) {
    for (std::size_t bytes = 1; bytes < data.size(); bytes += 1 + bytes / 4)
      EXPECT_EQ(summary(variant, 3, bytes), summary(variant, 1)) << bytes;
  }
}

TEST(Index, FindsByClassAlsoWhatComesByTheMillion) {
  const std::string data =
      "#7=IFCCARTESIANPOINT((0.,0.));#3=IFCPOINTONCURVE(#9,0.);#5=IFCWALL();#2=IFCCARTESIANPOINT((1.,0.));";
  for (const std::string more : {"", "#9000000000=IFCWALL();"}) {
    const auto file = File::from_memory(model(data + more));
    const auto ids_of = [&](Class base) {
      std::vector<Id> ids;
      for (const Instance& instance : file->instances_of(base)) ids.push_back(instance.id());
      return ids;
    };
    EXPECT_THAT(ids_of(Class::IfcPoint), testing::ElementsAre(2, 3, 7));
    EXPECT_THAT(ids_of(Class::IfcPointOnCurve), testing::ElementsAre(3));
    EXPECT_EQ(ids_of(Class::IfcElement).size(), more.empty() ? 1 : 2);
    EXPECT_EQ(file->size(), more.empty() ? 4 : 5);
  }
}

TEST(ParallelIndex, ThreadsDecodeTheSameInstancesAtOnce) {
  constexpr Id kCount = 60'000;
  std::string data;
  for (Id id = 1; id <= kCount; ++id)
    data += "#" + std::to_string(id) + "=IFCVECTOR(#0," + std::to_string(id) + ".);\n";
  for (const unsigned threads : {1, 4}) {
    const auto file = File::from_memory(model(data), {.threads = threads, .min_chunk_bytes = 1000});
    const auto read = [&] {
      double sum = 0;
      file->for_each([&](const Instance& vector) { sum += vector[Attr::Magnitude].number(); });
      EXPECT_EQ(sum, 0.5 * kCount * (kCount + 1));
      EXPECT_THAT(error_of([&] { file->get(kCount)[Attr::Orientation].instance(); }),
                  HasSubstr("line 60005"));
    };
    const std::jthread other(read);
    read();
  }
}

/// In a death test: prints the Error of `action`, given 10 s of processor time and 64 MB more memory.
template <class Action>
[[noreturn]] void run_capped(const Action& action) {
  const rlim_t cap = netbody::test::kSanitized ? 100 : 10;
  const rlimit seconds{cap, cap};
  setrlimit(RLIMIT_CPU, &seconds);
  if (!netbody::test::kSanitized) {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (64U << 20U);
    const rlimit memory{bytes, bytes};
    setrlimit(RLIMIT_AS, &memory);
  }
  std::cerr << error_of(action);
  std::_Exit(0);
}

TEST(Limit, UnpackedSize) {
  const std::string text = clean() + std::string(1U << 20U, ' ');
  const std::string archive = zipped({{"a.ifc", text}});
  expect_clean(*File::from_memory(archive, {.max_unpacked_bytes = text.size()}));
  EXPECT_THAT(refusal(archive, {.max_unpacked_bytes = text.size() - 1}), HasSubstr("over the limit"));

  // The size stands 24 bytes into the central directory's record.
  const auto stating = [&](std::uint32_t size) {
    std::string changed = archive;
    for (unsigned i = 0; i < 4; ++i)
      changed[archive.rfind("PK\1\2") + 24 + i] = static_cast<char>(size >> (8 * i));
    return changed;
  };
  EXPECT_EXIT(run_capped([&] { File::from_memory(stating(0xF0000000), {.max_unpacked_bytes = 1U << 30U}); }),
              testing::ExitedWithCode(0), "unpacks to 4026531840 bytes, over the limit of 1073741824");
  EXPECT_EXIT(run_capped([&] { File::from_memory(stating(16)); }), testing::ExitedWithCode(0),
              "longer than the archive states");
}

TEST(Limit, ListDepth) {
  const auto read = [](std::size_t depth, const ReadOptions& options) {
    const std::string list = std::string(depth, '(') + std::string(depth, ')');
    const auto file = File::from_memory(model("#1=IFCPOLYLINE(" + list + ");"), options);
    EXPECT_EQ(file->get(1)[Attr::Points].list().size(), 1U);
  };
  read(64, {});
  read(1'000'000, {.max_list_depth = 1'000'000});
  EXPECT_THAT(error_of([&] { read(65, {}); }), HasSubstr("nested 65 deep, over the limit of 64"));
  EXPECT_EXIT(run_capped([&] { read(1'000'000, {.threads = 1}); }), testing::ExitedWithCode(0),
              "#1 IfcPolyline .*over the limit");
}

TEST(Limit, ManyErrorsSectionsAndEscapesTakeLinearTime) {
  constexpr std::size_t kCount = 100'000;
  std::string data;
  std::string escapes;
  for (std::size_t i = 1; i <= kCount; ++i) {
    data += "#" + std::to_string(i) + "=IFCPOLYLINE();ENDSEC;DATA;\n";
    escapes += "\\X2\\0041";
  }
  const auto read = [&] {
    const auto file = File::from_memory(model(data + "#0=A('" + escapes + "');"), {.threads = 1});
    for (Id id = 1; id < kCount; id += 4) error_of([&] { file->get(id).at(0); });
    if (file->get(0).at(0).string() == escapes) file->get(kCount).at(0);
  };
  EXPECT_EXIT(run_capped(read), testing::ExitedWithCode(0), "line 100005");
}

TEST(Limit, ApostrophesBeforeOpenCommentsTakeLinearTime) {
  std::string text = "'";
  for (int i = 0; i < 200'000; ++i) text += "\\S\\''/*";
  for (const std::string& file : {model("#1=A(" + text), "ISO-10303-21;HEADER;A(" + text}) {
    EXPECT_EXIT(run_capped([&] { File::from_memory(file, {.threads = 1}); }), testing::ExitedWithCode(0),
                "cut short");
  }
}

TEST(Limit, OutOfMemory) {
  if (netbody::test::kSanitized) GTEST_SKIP() << "a sanitizer allows no cap on memory";
  const TemporaryFile large("large.ifc", clean());
  std::filesystem::resize_file(large.path(), 256U << 20U);
  EXPECT_EXIT(run_capped([&] { File::open(large.path()); }), testing::ExitedWithCode(0), "not enough memory");
}

}  // namespace
}  // namespace netbody::step
