"""Properties, classifications and ObjectType as columns, in each format."""

import csv
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.util.classification
import ifcopenshell.util.element
import openpyxl
import pytest
from harness import PROPERTIES, Ifc, lines_of, models_of, rows_of, run, sheets_in

# What the wall Front has, in a file of millimetres and grams.
FRONT = {
    "Cost v1.2.Item no., main": "007",
    "Cost v1.2.Formula": "=1+1",
    "Cost v1.2.Batch": "1e3",
    "Cost v1.2.Word": "true",
    "Cost v1.2.Coats": -2,
    "Cost v1.2.Leaf": 0.115,
    "Cost v1.2.Joint": 0.02,
    "Cost v1.2.U": 0.24,
    "Cost v1.2.Checked": "UNKNOWN",
    "Cost v1.2.Unset": None,
    "Cost v1.2.Status": "NEW",
    "Cost v1.2.Bond": 0.24,
    "Cost v1.2.Courses": "0.05; 0.075",
    "Cost v1.2.Gap": "0.01 .. 0.03",
    "Cost v1.2.Slope": ".. 1.5",
    "Cost v1.2.Finish.Colour": "Grün",
    "Stored.Length": 4,
    "Stored.NetSideArea": 11,
    "Stored.Ties": 1.5,
    "Stored.Bricks": 1100,
    "Pset_WallCommon.IsExternal": True,
    "Pset_WallCommon.FireRating": "REI 90",
    "ObjectType": "Facade",
    "Classification.NL-SfB": "21.10",
}


def flags(*names: str) -> list[str]:
    return [word for name in names for word in ("--column", name)]


def column(path: Path, name: str) -> list:
    (model,) = models_of(path, "--column", name)
    assert {element["status"] for element in model["elements"]} == {"ok"}
    return [element["columns"][name] for element in model["elements"]]


def typed(values: dict) -> dict:
    return {name: (type(value), value) for name, value in values.items()}


def test_json_and_the_workbook_keep_each_value_and_its_type(tmp_path: Path) -> None:
    path = tmp_path / "takeoff.xlsx"
    (model,) = models_of(PROPERTIES, *flags(*FRONT), "-o", path)
    assert typed(model["elements"][0]["columns"]) == typed(FRONT)
    for sheet in ("Elements", "Materials"):
        last_cells = list(sheets_in(path)[sheet][0].items())[-len(FRONT) :]
        assert typed(dict(last_cells)) == typed(FRONT)
    assert "f" not in {cell.data_type for cell in openpyxl.load_workbook(path)["Elements"][2]}


def test_a_long_whole_number_keeps_its_digits(tmp_path: Path) -> None:
    name, number = "Cost v1.2.Serial", 2**53 + 1
    assert column(PROPERTIES, name)[0] == number
    assert rows_of(PROPERTIES, "--column", name, "-o", tmp_path / "out.xlsx")[0][name] == str(number)
    assert sheets_in(tmp_path / "out.xlsx")["Elements"][0][name] == str(number)


def test_csv_has_them_last_and_a_spreadsheet_cannot_convert_their_text(tmp_path: Path) -> None:
    others = (PROPERTIES, PROPERTIES, "--takeoff", "--per-feature")
    row = rows_of(*others, *flags(*FRONT, "objecttype"), "-o", tmp_path / "out.csv")[0]
    assert list(row) == [*rows_of(*others)[0], *FRONT]
    spelt = {name: str(value) for name, value in FRONT.items()}
    spelt |= {"Cost v1.2.Unset": "", "Pset_WallCommon.IsExternal": "true"}
    assert {name: row[name] for name in FRONT} == spelt

    row = next(csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
    guarded = {row[name] for name in FRONT if row[name] != spelt[name]}
    assert guarded == {"'007", "'=1+1", "'1e3", "'true", "'21.10", "'0.01 .. 0.03", "'.. 1.5"}


def test_the_table_lists_them() -> None:
    lines = lines_of(PROPERTIES, *flags("*.IsExternal", "ObjectType"), "--rows", 2)
    start = lines.index("Id Class Name *.IsExternal ObjectType")
    assert lines[start + 1 : start + 4] == [
        "#100 IfcWall Front true Facade",
        "#200 IfcWall Inner false -",
        "… and 2 more, which --rows 0 lists",
    ]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Pset_WallCommon.IsExternal", [True, False, None, None]),
        ("Pset_WallCommon.FireRating", ["REI 90", "REI 90", None, None]),
        ("*.IsExternal", [True, False, False, None]),
        ("ObjectType", ["Facade", None, "Timber", None]),
        ("Classification", ["21.10; EF_25_10", "22.10; EF_25_10", None, None]),
        ("Classification.Uniclass 2015", ["EF_25_10", "EF_25_10", None, None]),
        ("ClassificationName.NL-SfB", ["Outer walls", "Inner walls", None, None]),
    ],
)
def test_an_element_goes_before_its_type(name: str, values: list) -> None:
    assert column(PROPERTIES, name) == values


def test_a_column_that_no_element_has_gets_a_remark() -> None:
    words = (PROPERTIES, "--column", "Stored.Length", "--group-by", "Stored.Lenght")
    assert run(*words).stderr == "netbody: Stored.Lenght: no element has a value in this column\n"
    assert run(*words, "--quiet").stderr == ""


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--column", "IsExternal"), "there is no column 'IsExternal'"),
        (("--group-by", "floor"), "there is no column 'floor'"),
        (("--column", "base.Length"), "is a built-in column"),
    ],
)
def test_a_name_that_no_column_can_have_is_refused(words: tuple[str, str], message: str) -> None:
    assert message in run(PROPERTIES, *words, status=2).stderr


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_each_schema_is_read_as_ifcopenshell_reads_it(tmp_path: Path, schema: str) -> None:
    model = ifcopenshell.file(schema=schema)
    make = model.create_entity

    def root(entity: str, **attributes):
        return make(entity, GlobalId=ifcopenshell.guid.new(), **attributes)

    def pset(**values):
        members = [make("IfcPropertySingleValue", key, None, make("IfcLabel", values[key])) for key in values]
        return root("IfcPropertySet", Name="Trade", HasProperties=members)

    block = make("IfcBlock", make("IfcAxis2Placement3D", make("IfcCartesianPoint", (0.0, 0.0, 0.0))), 1, 1, 1)
    body = make("IfcShapeRepresentation", make("IfcGeometricRepresentationContext"), "Body", "CSG", [block])
    shape = make("IfcProductDefinitionShape", Representations=[body])
    walls = [root("IfcWall", Representation=shape) for _ in range(2)]
    kind = root("IfcWallType", HasPropertySets=[pset(Crew="Masons", Lot="01")])
    root("IfcRelDefinesByType", RelatedObjects=walls, RelatingType=kind)
    root("IfcRelDefinesByProperties", RelatedObjects=walls[1:], RelatingPropertyDefinition=pset(Lot="02"))
    system = make("IfcClassification", Name="DIN 276")
    for owner, code in ((kind, "331"), (walls[1], "341")):
        reference = make("IfcClassificationReference", None, code, "Walls", system)
        root("IfcRelAssociatesClassification", RelatedObjects=[owner], RelatingClassification=reference)
    model.write(path := tmp_path / "walls.ifc")

    for name in ("Crew", "Lot"):
        expected = [ifcopenshell.util.element.get_psets(wall)["Trade"][name] for wall in walls]
        assert column(path, f"Trade.{name}") == expected
    codes = [one[1] for wall in walls for one in ifcopenshell.util.classification.get_references(wall)]
    assert column(path, "Classification.DIN 276") == codes == ["331", "341"]


def test_a_notation_of_ifc2x3_is_its_facets(tmp_path: Path) -> None:
    ifc = Ifc().wall()
    wall = f"#{len(ifc.lines)}"
    facets = [ifc.add(f"CLASSIFICATIONNOTATIONFACET('{facet}')") for facet in ("(21)", "F")]
    notation = ifc.add(f"CLASSIFICATIONNOTATION(({','.join(facets)}))")
    ifc.root("RELASSOCIATESCLASSIFICATION", "", f"({wall}),{notation}")
    assert column(ifc.save(tmp_path / "wall.ifc"), "Classification") == ["(21) F"]


@pytest.mark.parametrize(
    ("sound", "damaged", "name", "value"),
    [
        ("IFCBOOLEAN(.F.)", "IFCBOOLEAN(.MAYBE.)", "*.IsExternal", [True, None, None, None]),
        ("MEASURE(115.)", "MEASURE(1.#INF)", "*.Leaf", [None] * 4),
        ("MEASURE(115.),$)", "MEASURE(115.))", "*.Leaf", [None] * 4),
        ("MEASURE(2.),#9)", "MEASURE(2.),#99999)", "*.Joint", [None] * 4),
        ("(#33,#34)", "(#99999,#10,#34)", "*.FireRating", ["REI 90", "REI 90", None, None]),
        ("(#33,#34)", "$", "*.IsExternal", [None, False, False, None]),
        ("(#300),#321", "(#300),'set'", "*.IsExternal", [True, False, None, None]),
        ("'Finish',(#136)", "'Finish',(#135,#136)", "*.Finish.Colour", ["Grün", None, None, None]),
        ("'Structure',#40", "'Structure',#42", "Classification.NL-SfB", [None] * 4),
        ("(#30),#45", "(#30),#99999", "Classification", ["21.10", "22.10", None, None]),
    ],
)
def test_damage_costs_only_the_value(
    tmp_path: Path, sound: str, damaged: str, name: str, value: list
) -> None:
    text = PROPERTIES.read_text()
    assert text.count(sound) == 1
    (tmp_path / "damaged.ifc").write_text(text.replace(sound, damaged))
    assert column(tmp_path / "damaged.ifc", name) == value


def test_complex_properties_that_multiply_do_not_hold_up_the_run(tmp_path: Path) -> None:
    ifc = Ifc().wall()
    wall = f"#{len(ifc.lines)}"
    first = member = ifc.add("PROPERTYSINGLEVALUE('Lot',$,IFCLABEL('A'),$)")
    for _ in range(8):
        member = ifc.add(f"COMPLEXPROPERTY('Nest',$,'',({','.join([member] * 100)}))")
    pset = ifc.root("PROPERTYSET", "Trade", f"({first},{member})")
    ifc.root("RELDEFINESBYPROPERTIES", "", f"({wall}),{pset}")
    assert column(ifc.save(tmp_path / "wall.ifc"), "Trade.Lot") == ["A"]
