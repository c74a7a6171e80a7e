"""A takeoff in each format, read back by other programs, and the list of densities as people type it."""

import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import ifcopenshell
import ifcopenshell.api
import ifcopenshell.util.element
import ifcopenshell.validate
import openpyxl
import pytest
from harness import HOUSE, layered_wall, lines_of, many_walls, models_of, rows_of, run, sheets_in


@pytest.fixture
def wall(tmp_path: Path) -> Path:
    return layered_wall().save(tmp_path / "wall.ifc")


def test_json_has_the_element_its_materials_and_its_opening(wall: Path) -> None:
    (model,) = models_of(wall, "--takeoff")
    (element,) = model["elements"]
    assert element["base"] == pytest.approx(
        {"Length": 4, "Width": 0.25, "Height": 3, "GrossFootprintArea": 1, "NetFootprintArea": 1}
        | {"GrossSideArea": 12, "NetSideArea": 11, "GrossVolume": 3, "NetVolume": 2.75}
    )
    assert element["division"] == "bands"
    assert [one["NetWeight"] for one in element["materials"]] == [pytest.approx(1.65 * 1800), None]
    assert element["features"][0]["base"] == pytest.approx(
        {"Width": 1, "Height": 1, "Depth": 0.25, "Area": 1, "Volume": 0.25}
    )
    assert model["materials_without_density"] == ["Wool"]
    assert "base" not in models_of(wall)[0]["elements"][0]


def test_the_new_columns_follow_all_the_released_ones(wall: Path) -> None:
    released = rows_of(wall, HOUSE, "--per-feature")
    rows = rows_of(wall, HOUSE, "--per-feature", "--min-opening-area", 1)
    assert list(rows[0])[: len(released[0])] == list(released[0])
    assert [row["NetVolume"] for row in rows] == [row["NetVolume"] for row in released]
    assert (rows[0]["base.NetSideArea"], rows[0]["base.SideAreaByRule"]) == ("11", "12")
    assert rows[0]["material_volumes"] == "Brick=1.65; Wool=1.1"
    assert "materials with no density: Wool" in run(wall, "--takeoff", "--format", "csv").stderr


def test_the_table_has_totals_by_material_and_by_type(wall: Path) -> None:
    lines = lines_of(wall, "--takeoff")
    assert "Brick 1 1.800 1.650 11.000 2970.000 4.000" in lines
    assert "IfcWall (none) 1 3.000 2.750 11.000 - 4.000" in lines
    assert "No density, which --densities can give: Wool" in lines


@pytest.mark.parametrize("name", ["=1+1", "0042", "<r>a & b</r>"])
def test_the_workbook_has_numbers_units_filters_and_text(tmp_path: Path, name: str) -> None:
    model, path = layered_wall(name).save(tmp_path / "wall.ifc"), tmp_path / "takeoff.xlsx"
    run(model, "-o", path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Elements", "Openings", "Materials", "Totals", "Storeys", "Settings"]
    assert [sheet.auto_filter.ref for sheet in book] == [sheet.dimensions for sheet in book]
    elements, openings, materials, totals = list(sheets_in(path).values())[:4]
    assert book["Elements"]["D2"].data_type == "s"
    assert elements[0]["Name"] == name
    assert elements[0]["NetSideArea (m²)"] == pytest.approx(11)
    assert elements[0]["NetWeight (kg)"] is None
    assert openings[0]["Volume (m³)"] == pytest.approx(0.25)
    assert [row["NetVolume (m³)"] for row in materials] == pytest.approx([1.65, 1.1])
    assert [(row["Name"], row["Notes"]) for row in totals[:2]] == [("Brick", None), ("Wool", "no density")]
    first = path.read_bytes()
    run(model, "-o", path, "--threads", 1)
    assert path.read_bytes() == first


@pytest.mark.parametrize(
    "name", ["a\ufffeb\uffff", "_x0041_", "_x0041_x005F_x0042_", "_xylem_", "_x000D_\ufffe"]
)
def test_a_workbook_holds_names_that_xml_or_excel_would_change(tmp_path: Path, name: str) -> None:
    path = tmp_path / "takeoff.xlsx"
    run(layered_wall(name).save(tmp_path / "wall.ifc"), "-o", path)
    with zipfile.ZipFile(path) as archive:
        parts = {part: ElementTree.fromstring(archive.read(part)) for part in archive.namelist()}
    number = parts["xl/worksheets/sheet1.xml"].find(".//{*}c[@r='D2']/{*}v").text
    stored = parts["xl/sharedStrings.xml"][int(number)].find("{*}t").text
    # ECMA-376 says how an ST_Xstring is read. openpyxl undoes only the escape of an underscore.
    assert re.sub(r"_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), stored) == name
    assert openpyxl.load_workbook(path)["Elements"]["D2"].value == stored.replace("x005F_", "")


def test_a_large_workbook_is_compressed_and_whole(tmp_path: Path) -> None:
    path = tmp_path / "takeoff.xlsx"
    run(many_walls(tmp_path / "walls.ifc", 3000), "-o", path)
    with zipfile.ZipFile(path) as archive:
        assert archive.testzip() is None
        assert path.stat().st_size < sum(entry.file_size for entry in archive.infolist()) / 3
    heading, *rows = openpyxl.load_workbook(path, read_only=True)["Elements"].values
    assert [row[heading.index("Name")] for row in rows] == [f"Wall {i}" for i in range(3000)]
    volumes = [3 - (0.5 + i / 3000) ** 2 / 4 for i in range(3000)]
    assert [row[heading.index("NetVolume (m³)")] for row in rows] == pytest.approx(volumes)


@pytest.mark.parametrize(
    "content",
    [
        "Dämmung,40.5\n".encode(),
        "DÄMMUNG;40,5".encode(),
        "\ufeffMaterial;Dichte [kg/m³]\r\n\r\n;\r\n dämmung ;40,5;\r\n".encode(),
        "Densities, 2026\nmaterial\tdensity\nDämmung\t40,5 kg/m³\n".encode("utf-16"),
        "Dämmung,40.5\r".encode("utf-16-be"),
        'sep=,\n"Dämmung","40,5"\nBrick,0\n'.encode("cp1252"),
        "material,density,price\nDämmung,40.5,12\nBrick,\n".encode(),
        "Brick;1.800,0\nDämmung;40.5\ndämmung;40,50".encode(),
    ],
)
def test_each_way_to_type_densities_gives_the_same_weight(tmp_path: Path, content: bytes) -> None:
    model = layered_wall(second="D\\X\\E4mmung").save(tmp_path / "wall.ifc")
    (tmp_path / "d.csv").write_bytes(content)
    (row,) = rows_of(model, "--densities", tmp_path / "d.csv")
    assert float(row["base.NetWeight"]) == pytest.approx(1.65 * 1800 + 1.1 * 40.5)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no row has a material and then its density"),
        (b"40,Wool", "no row has a material and then its density"),
        (b"Brick,1800\nWool,light", 'line 2: "light" is not a number'),
        (b"Wool;-40", "is not a density"),
        (b"Wool;2.400", "mark for thousands"),
        (b"Wool,40,5", "decimal comma"),
        (b"Wool,40\nwool,50", "has another density above"),
        (b"Material;Density (t/m3)\nWool;0,04", "must be in kg/m"),
        (b'Brick,1800\n"Wool,40', "quotation mark"),
        (b"Brick;1800\nWool,40", "another separator"),
        (b"PK\x03\x04....", "save it as CSV"),
    ],
)
def test_a_list_that_cannot_be_read_names_the_cause(wall: Path, content: bytes, cause: str) -> None:
    (wall.parent / "d.csv").write_bytes(content)
    assert cause in run(wall, "--densities", wall.parent / "d.csv", status=2).stderr


def test_given_densities_go_first_and_a_misspelt_one_is_named(wall: Path) -> None:
    path = wall.parent / "d.csv"
    assert "No such file" in run(wall, "--densities", path, status=2).stderr
    path.write_text("brick,2000\nWol,40\n")
    assert "match no material: Wol" in run(wall, "--densities", path).stderr
    assert models_of(wall, "--densities", path)[0]["elements"][0]["materials"][0]["density"] == 2000
    assert "overwrite an input" in run(wall, "--densities", path, "-o", path, status=2).stderr


def peer_model(schema: str) -> ifcopenshell.file:
    """Written by IfcOpenShell, in millimetres: a wall of 4 x 0.25 x 3 m with a window of 1 m2."""
    model = ifcopenshell.api.run("project.create_file", version=schema)

    def api(call: str, **arguments):
        return ifcopenshell.api.run(call, model, **arguments)

    person, company = api("owner.add_person"), api("owner.add_organisation")
    api("owner.add_person_and_organisation", person=person, organisation=company)
    api("owner.add_application", application_developer=company)
    api("root.create_entity", ifc_class="IfcProject", name="Project")
    api("unit.assign_unit")
    context = api("context.add_context", context_type="Model")
    wall, opening = (api("root.create_entity", ifc_class=name) for name in ("IfcWall", "IfcOpeningElement"))
    for product, length, height in ((wall, 4, 3), (opening, 1, 1)):
        body = api(
            "geometry.add_wall_representation", context=context, length=length, height=height, thickness=0.25
        )
        body.RepresentationIdentifier = "Body"
        api("geometry.assign_representation", product=product, representation=body)
        api("geometry.edit_object_placement", product=product)
    api("feature.add_feature", feature=opening, element=wall)
    api("material.assign_material", products=[wall], material=api("material.add_material", name="Brick"))
    return model


def quantities_in(path: Path, ifc_class: str) -> dict:
    model = ifcopenshell.open(path)
    return ifcopenshell.util.element.get_psets(model.by_type(ifc_class)[0], qtos_only=True)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_written_model_is_valid_and_passes_the_check(tmp_path: Path, schema: str) -> None:
    source, written, again = (tmp_path / name for name in ("in.ifc", "out.ifc", "again.ifc"))
    peer_model(schema).write(source)
    (tmp_path / "d.csv").write_text("Brick,2000")
    takeoff = ("--densities", tmp_path / "d.csv")
    run(source, *takeoff, "-o", written)

    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(written), log, express_rules=True)
    assert log.statements == []
    base = quantities_in(written, "IfcWall")["Qto_WallBaseQuantities"]
    assert [base[name] for name in ("Length", "NetSideArea", "NetWeight")] == pytest.approx([4000, 11, 5500])
    assert quantities_in(written, "IfcOpeningElement")["Qto_OpeningElementBaseQuantities"]["Depth"] == 250
    run(written, *takeoff, "--check", "-o", again)
    assert again.read_bytes() == written.read_bytes()


def test_an_exporters_set_is_checked_and_is_replaced_only_if_asked(tmp_path: Path) -> None:
    source, written = tmp_path / "in.ifc", tmp_path / "out.ifc"
    model = peer_model("IFC4")
    stored = ifcopenshell.api.run(
        "pset.add_qto", model, product=model.by_type("IfcWall")[0], name="Qto_WallBaseQuantities"
    )
    ifcopenshell.api.run(
        "pset.edit_qto", model, qto=stored, properties={"Length": 4000.0, "NetSideArea": 12.0}
    )
    model.write(source)

    run(source, "--check")
    (finding,) = models_of(source, "--check", "--takeoff", status=1)[0]["findings"]
    assert finding["message"].startswith("NetSideArea in Qto_WallBaseQuantities is 12 m²")
    for asked, area in (((), 12), (("--replace-quantities",), 11)):
        run(source, "--takeoff", *asked, "-o", written)
        assert written.read_text().count("Qto_WallBaseQuantities") == 1
        assert quantities_in(written, "IfcWall")["Qto_WallBaseQuantities"]["NetSideArea"] == area
