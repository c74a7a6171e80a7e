// The class tables, and the values of single instances.
#include <cctype>

#include "tests/io/step/support.h"

namespace netbody::step {
namespace {

using schema::Schema;
using schema::Version;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

/// What `read` makes of a value as written.
template <class Read>
auto with_value(const std::string& written, const Read& read) {
  const auto file = parse("#1=IFCPROPERTYSINGLEVALUE('p',$," + written + ",$);#2=IFCDIRECTION((1.,0.));");
  return std::invoke(read, file->get(1)[Attr::NominalValue]);
}

template <class Read>
std::string error_with(const std::string& written, const Read& read) {
  return error_of([&] { with_value(written, read); });
}

std::string decoded(const std::string& written) { return with_value("'" + written + "'", &Value::string); }

TEST(Schema, FindsEveryClassByItsNameInAnyCase) {
  for (std::size_t i = 1; i < schema::kClassCount; ++i) {
    std::string name(schema::name_of(static_cast<Class>(i)));
    EXPECT_EQ(schema::class_named(name), static_cast<Class>(i)) << name;
    for (char& c : name) c = static_cast<char>(std::toupper(c));
    EXPECT_EQ(schema::class_named(name), static_cast<Class>(i)) << name;
    for (char& c : name) {
      const char kept = std::exchange(c, '_');
      EXPECT_EQ(schema::class_named(name), Class::Unknown) << name;
      c = kept;
    }
  }
  EXPECT_EQ(schema::name_of(Class::IfcWallStandardCase), "IfcWallStandardCase");
  EXPECT_EQ(schema::class_named(""), Class::Unknown);
}

TEST(Schema, SubtypesAndAttributesDependOnTheVersion) {
  const Schema ifc2x3(Version::Ifc2x3);
  const Schema ifc4(Version::Ifc4);
  const Schema ifc4x3(Version::Ifc4x3);
  EXPECT_FALSE(ifc2x3.is_a(Class::IfcFacetedBrepWithVoids, Class::IfcFacetedBrep));
  EXPECT_TRUE(ifc4.is_a(Class::IfcFacetedBrepWithVoids, Class::IfcFacetedBrep));
  EXPECT_EQ(ifc2x3.attribute_count(Class::IfcWall), 8U);
  EXPECT_EQ(ifc2x3.position(Class::IfcWall, Attr::PredefinedType), std::nullopt);
  EXPECT_EQ(ifc4.position(Class::IfcWall, Attr::PredefinedType), 8U);
  EXPECT_EQ(ifc4.position(Class::IfcGridPlacement, Attr::PlacementLocation), 0U);
  EXPECT_EQ(ifc4x3.position(Class::IfcGridPlacement, Attr::PlacementLocation), 1U);
  for (const Schema& schema : {ifc2x3, ifc4, ifc4x3}) {
    EXPECT_TRUE(schema.is_a(Class::IfcWallStandardCase, Class::IfcBuildingElement));
    EXPECT_TRUE(schema.is_a(Class::IfcWallStandardCase, Class::IfcBuiltElement));
    EXPECT_TRUE(schema.is_a(Class::IfcOpeningStandardCase, Class::IfcOpeningElement));
    EXPECT_TRUE(schema.is_a(Class::IfcSolidStratum, Class::IfcElement));
    EXPECT_FALSE(schema.is_a(Class::IfcElement, Class::IfcWall));
    EXPECT_FALSE(schema.is_a(Class::IfcSpace, Class::IfcElement));
    EXPECT_FALSE(schema.is_a(Class::IfcWall, Class::Unknown));
  }
}

TEST(Schema, OtherReleasesTakeTheNearestTables) {
  for (const char* name : {"IFC2X3", "ifc2x3", "IFC2X_FINAL", "IFC2X2_FINAL", "IFC2X3_TC1"}) {
    EXPECT_EQ(Schema::named(name).value().version(), Version::Ifc2x3) << name;
  }
  for (const char* name : {"IFC4", "IFC4 { 1 2 }", "IFC2X4_RC3", "IFC4_ADD2", "IFC4X1", "IFC4X2"}) {
    EXPECT_EQ(Schema::named(name).value().version(), Version::Ifc4) << name;
  }
  for (const char* name : {"IFC4X3", "IFC4X3_RC2", "IFC4X3_ADD2", "IFC4X3_TC1"}) {
    EXPECT_EQ(Schema::named(name).value().version(), Version::Ifc4x3) << name;
  }
  for (const char* name : {"", "IFC", "IFC5", "IFC40", "IFC20_LONGFORM"})
    EXPECT_FALSE(Schema::named(name)) << name;
}

TEST(Value, EverySpellingOfAReal) {
  for (const char* written : {"250.", "250", "+250.0", "0250.000", "2.5E2", "2.5e+02", "25E1", "25000.E-2",
                              ".25E3", "250.00000000000000000000000001", "IFCREAL( 250. )", "A(B(250.))"}) {
    EXPECT_EQ(with_value(written, &Value::number), 250) << written;
  }
  EXPECT_EQ(with_value("-.5", &Value::number), -0.5);
  EXPECT_EQ(with_value("1.E-999", &Value::number), 0);
  EXPECT_EQ(with_value("-12", &Value::integer), -12);
  EXPECT_EQ(with_value("12.", &Value::integer), 12);
  EXPECT_EQ(with_value("9007199254740993", &Value::integer), 9007199254740993);
}

TEST(Value, BadNumbers) {
  for (const char* written : {"1.E999", "NaN", "-inf", "1.#INF", "-1.#IND", "IFCREAL(nan)"}) {
    EXPECT_THAT(error_with(written, &Value::number), EndsWith("in place of a finite number")) << written;
  }
  for (const char* written :
       {"1.2.3", "1.E", "+-1", "-", "2mm", ".T.", "#2", "(1.)", "IFCREAL(2,5)", "IFCREAL()"}) {
    EXPECT_THAT(error_with(written, &Value::number), EndsWith("in place of a number")) << written;
  }
  EXPECT_EQ(error_with("'2'", &Value::number),
            "#1 IfcPropertySingleValue (line 6): NominalValue has \"'2'\" in place of a number");
  EXPECT_THAT(error_with("$", &Value::number), EndsWith("NominalValue is missing a number"));
  EXPECT_THAT(error_with("1.5", &Value::integer), EndsWith("an integer"));
  EXPECT_THAT(error_with("99999999999999999999", &Value::integer), EndsWith("an integer"));
}

TEST(Value, Escapes) {
  EXPECT_EQ(decoded(R"(it''s a\\b ;/*#1=*/)"), R"(it's a\b ;/*#1=*/)");
  EXPECT_EQ(decoded("''''"), "''");
  EXPECT_EQ(decoded(R"(\X\C4 \X\e9)"), "Ä é");
  EXPECT_EQ(decoded(R"(\X2\00C45EFA\X0\!)"), "Ä建!");
  EXPECT_EQ(decoded(R"(\X4\0001F3E0\X0\ \X2\D83CDFE0\X0\)"), "🏠 🏠");
  EXPECT_EQ(decoded(R"(\S\D\PB\\S\9\PE\\S\P\PA\\S\\)"), "ÄšаÜ");
  EXPECT_EQ(decoded(R"(a\N\b\F\)"), "ab");
  EXPECT_EQ(decoded("wrapped \\X2\\00\r\nC4\\X0\\ li\nne"), "wrapped Ä line");
}

TEST(Value, ShiftedApostropheDoubledOrNot) {
  for (const std::string sign : {R"(\S\')", R"(\S\'')"}) {
    EXPECT_EQ(decoded(sign + " 3"), "§ 3");
    EXPECT_EQ(decoded("a" + sign), "a§");
  }
}

TEST(Value, RawBytesAndBadEscapesGiveValidUtf8) {
  EXPECT_EQ(decoded("Tür 建"), "Tür 建");
  EXPECT_EQ(decoded("T\xFCr \x80"), "Tür €");
  EXPECT_EQ(decoded("\xED\xA0\xBC"), "í\u00A0¼");
  EXPECT_EQ(decoded(R"(C:\Xfiles\X2\00\)"), R"(C:\Xfiles\X2\00\)");
  EXPECT_EQ(decoded(R"(\X2\D83C0000\X0\\X4\FFFFFFFF\X0\)"), "\uFFFD\uFFFD\uFFFD");
}

TEST(Value, KindsAndEnumerations) {
  const std::pair<const char*, Kind> kinds[] = {
      {"$", Kind::Null},       {"*", Kind::Null},          {".5", Kind::Number},
      {"''", Kind::String},    {".A.", Kind::Enumeration}, {"\"0F\"", Kind::Binary},
      {"#2", Kind::Reference}, {"()", Kind::List},         {"A (1)", Kind::Typed}};
  for (const auto& [written, kind] : kinds) EXPECT_EQ(with_value(written, &Value::kind), kind) << written;
  EXPECT_EQ(with_value(".Square_Metre.", &Value::enumeration), "SQUARE_METRE");
  const auto is_area = [](const Value& value) { return value.is("AREA"); };
  for (const char* written : {".AREA.", ".area.", "Area(1)", "B(.AREA.)"})
    EXPECT_TRUE(with_value(written, is_area));
  for (const char* written : {".AREAS.", ".ARE.", "AREAS(1)", "'AREA'", "$"})
    EXPECT_FALSE(with_value(written, is_area));
  EXPECT_TRUE(with_value("IFCBOOLEAN(.T.)", &Value::boolean));
  EXPECT_FALSE(with_value(".F.", &Value::boolean));
  EXPECT_TRUE(with_value(".U.", [](const Value& value) { return value.boolean_or(true); }));
  EXPECT_THAT(error_with(".U.", &Value::boolean), EndsWith(".T. or .F."));
}

TEST(Value, References) {
  const auto point = [](const Value& value) { value.instance(Class::IfcPoint); };
  EXPECT_THAT(error_with("#9", point), EndsWith("NominalValue refers to #9, which is not in the file"));
  EXPECT_THAT(error_with("#2", point), EndsWith("refers to #2, which is an IfcDirection, not an IfcPoint"));
  EXPECT_THAT(error_with("#2x", point), EndsWith("in place of a reference"));
}

TEST(Value, WholeLists) {
  const auto points = [](const Value& value) {
    std::vector<Point> out;
    value.points(out);
    return out;
  };
  EXPECT_THAT(with_value("((1.,2.),(3.,4.,5.))", points), ElementsAre(Point{1, 2, 0}, Point{3, 4, 5}));
  EXPECT_THAT(error_with("((1.,2.,3.,4.))", points), HasSubstr("more than three"));
  EXPECT_THAT(error_with("(())", points), HasSubstr("no coordinates"));
  EXPECT_THAT(error_with("((1.)(2.))", points), HasSubstr("malformed"));
  EXPECT_THAT(error_with("((1.),)", points), HasSubstr("malformed"));
  EXPECT_THAT(error_with("(#2)", points), HasSubstr("not an IfcCartesianPoint"));

  const auto triples = [](const Value& value) {
    std::vector<std::array<std::uint32_t, 3>> out;
    value.index_triples(4, out);
    return out;
  };
  EXPECT_THAT(with_value("((1,2,3),IFCARCINDEX((4,3,2)))", triples),
              ElementsAre(ElementsAre(0, 1, 2), ElementsAre(3, 2, 1)));
  EXPECT_THAT(error_with("((1,2,5))", triples), EndsWith("has the index 5, out of the range 1 to 4"));
  EXPECT_THAT(error_with("((0,1,2))", triples), HasSubstr("index 0"));
  EXPECT_THAT(error_with("((1,2))", triples), EndsWith("three indices"));
  EXPECT_THAT(error_with("((1,2,3,4))", triples), EndsWith("three indices"));

  const auto size = [](const Value& value) { return value.list().size(); };
  EXPECT_EQ(with_value("('a,)',(1,2),B((3)),$)", size), 4U);
  EXPECT_EQ(with_value("( )", size), 0U);
  for (const char* written : {"(1 2)", "(1,,2)", "$"})
    EXPECT_THAT(error_with(written, size), HasSubstr("NominalValue"));
}

TEST(Instance, AProductWithAWrongCountIsReadIfItsShapeHasNotMoved) {
  const auto wall = [](const std::string& attributes) {
    return parse("#1=IFCWALL('guid',$,'Wall'," + attributes +
                 ");#2=IFCLOCALPLACEMENT($,$);#3=IFCPRODUCTDEFINITIONSHAPE($,$,());");
  };
  for (const char* sound : {"$,$,#2,#3", "$,$,#2,#3,$", "$,$,#2,#3,$,$,$"}) {
    EXPECT_EQ(wall(sound)->get(1)[Attr::Representation].id(), 3U);
    EXPECT_TRUE(wall(sound)->get(1).is_miscounted());
  }
  EXPECT_FALSE(wall("$,$,#2,#3,$,$")->get(1).is_miscounted());
  for (const char* moved : {"$,#2,#3,$,$", "$,$,#3,$,$", "$,$,$,$,#3,$,$"})
    EXPECT_THAT(error_of([&] { wall(moved)->get(1)[Attr::Representation]; }), EndsWith("attributes, not 9"));
}

TEST(Instance, WrongCountSpoilsOnlyThatInstance) {
  const std::string data =
      "#1=IFCWALL('guid',$,'Wall',$,$,$);\n#2=IFCCARTESIANPOINT((1.,2.),3.);\n#3=IFCDIRECTION((1.,2.));";
  const auto file = parse(data);
  EXPECT_EQ(error_of([&] { file->get(1)[Attr::Name]; }), "#1 IfcWall (line 6): it has 6 attributes, not 9");
  EXPECT_EQ(file->get(1).label(Attr::Name), "Wall");
  EXPECT_THAT(error_of([&] { file->get(2).coordinates(); }), EndsWith("2 attributes, not 1"));
  EXPECT_EQ(file->get(3).coordinates(), (Point{1, 2, 0}));

  const auto early = parse(data, "IFC4X1");
  EXPECT_EQ(early->get(1)[Attr::Name].string(), "Wall");
  EXPECT_FALSE(early->get(1)[Attr::PredefinedType]);
}

TEST(Instance, MayBorrowFromALaterSchema) {
  EXPECT_EQ(parse("#1=IFCCARTESIANPOINTLIST2D(((0.,0.)),$);")->get(1)[Attr::CoordList].list().size(), 1U);
  const auto file = parse("#1=IFCINDEXEDPOLYGONALFACE((1,2,3));#2=IFCWALL('',$,$,$,$,$,$,$);", "IFC2X3");
  EXPECT_EQ(file->get(1)[Attr::CoordIndex].list().size(), 3U);
  EXPECT_THAT(error_of([&] { file->get(2)[Attr::PredefinedType].number(); }),
              EndsWith("PredefinedType is missing a number"));
}

TEST(Instance, Malformed) {
  for (const std::string attributes :
       {"(#1,,2.)", "(#1 2.)", "(#1,2.", "(#1,2.))", "(#1,(2.)", "(#1,2.,)", "(#1,2./)"}) {
    const auto file = parse("#1=IFCVECTOR" + attributes + ";");
    EXPECT_THAT(error_of([&] { file->get(1)[Attr::Orientation]; }), HasSubstr("#1 IfcVector (line 6)"))
        << attributes;
    EXPECT_EQ(file->get(1).label(Attr::Magnitude), "");
  }
}

TEST(Instance, Complex) {
  const auto file = parse(
      "#1=(IFCNAMEDUNIT(*,.LENGTHUNIT.) IFCSIUNIT(.MILLI.,.METRE.));\n"
      "#2=(IFCCARTESIANPOINT((1.,2.))IFCGEOMETRICREPRESENTATIONITEM()IFCPOINT()IFCREPRESENTATIONITEM());\n"
      "#3=(IFCSIUNIT($,.METRE.));#4=(IFCNAMEDUNIT(*)IFCSIUNIT($,.METRE.));#5=(OTHER(1)THING());");
  EXPECT_EQ(file->get(1).type(), Class::IfcSIUnit);
  EXPECT_TRUE(file->get(1)[Attr::UnitType].is("LENGTHUNIT"));
  EXPECT_TRUE(file->get(1)[Attr::Prefix].is("MILLI"));
  EXPECT_EQ(file->get(2).coordinates(), (Point{1, 2, 0}));
  EXPECT_THAT(error_of([&] { file->get(3)[Attr::UnitType]; }),
              EndsWith("lacks the partial instance IfcNamedUnit"));
  EXPECT_THAT(error_of([&] { file->get(4)[Attr::Name]; }),
              EndsWith("its IfcNamedUnit has 1 attributes, not 2"));
  EXPECT_EQ(file->get(5).class_name(), "OTHER");
}

TEST(Instance, ReferencesLeaveOutStringsAndComments) {
  const auto file = parse("#1 = IFCWALL('#7',#2,/*#8*/(#3,,A(#40)) ;");
  std::vector<Id> ids;
  file->get(1).references(ids);
  EXPECT_THAT(ids, ElementsAre(2, 3, 40));
  EXPECT_EQ(file->get(1).text(), "#1 = IFCWALL('#7',#2,/*#8*/(#3,,A(#40)) ;");
}

}  // namespace
}  // namespace netbody::step
