"""Small files whose takeoff is easy to get wrong, with values by arithmetic."""

import csv
from collections import defaultdict
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.pset
import ifcopenshell.validate
import pytest
from harness import models_of, rows_of, run

FOLDER = Path(__file__).parent / "takeoff"
OPTIONS = ["--min-opening-area", 2.5, "--include", "IfcElement,IfcSpace"]
VALUES = defaultdict(list)
for row in csv.DictReader((FOLDER / "values.csv").read_text().splitlines()):
    VALUES[row["file"]].append(row)


def elements_in(name):
    (model,) = models_of(FOLDER / name, *OPTIONS)
    return model["elements"]


@pytest.mark.parametrize("name", VALUES)
def test_values(name):
    objects = {one["id"]: one for element in elements_in(name) for one in (element, *element["features"])}
    for row in VALUES[name]:
        value = objects[int(row["id"])]
        for step in row["path"].split("."):
            value = value[int(step) if step.isdigit() else step]
        assert value == pytest.approx(float(row["value"]), abs=float(row["within"])), row


def test_a_blank_says_why():
    (slab,) = elements_in("slab_with_downstand.ifc")
    assert "Width" not in slab["base"]
    assert slab["notes"] == ["Width is blank: it has no one thickness"]


def test_an_element_that_its_constituents_leave_partly_out_has_no_weight():
    (plate,) = elements_in("one_constituent_is_only_a_part.ifc")
    assert "NetWeight" not in plate["base"]
    assert [note["code"] for note in plate["coded_notes"]].count("materials_undivided") == 1


def test_a_wall_of_parts_has_a_row_only_in_a_takeoff_and_no_volume_in_it():
    path = FOLDER / "wall_of_parts.ifc"
    plain, taken = rows_of(path), rows_of(path, "--takeoff")
    (wall,) = (row for row in taken if row["class"] == "IfcWall")
    assert len(taken) == len(plain) + 1
    assert (wall["status"], wall["NetVolume"], wall["base.NetVolume"]) == ("ok", "", "")
    assert sum(float(row["base.NetVolume"] or 0) for row in taken) == pytest.approx(2)


def test_check_reads_the_names_of_ifc4x3():
    assert (
        "GrossFootPrintArea"
        in run(FOLDER / "ifc4x3_footprint_names.ifc", "--takeoff", "--check", status=1).stdout
    )


@pytest.mark.parametrize(
    ("name", "set_name"),
    [
        ("ifc4x3_footprint_names", "Wall"),
        ("wall_of_parts", "Wall"),
        ("pipe_length", "PipeSegment"),
        ("duct_length", "DuctSegment"),
        ("bars_length", "ReinforcingElement"),
        ("door_size", "Door"),
        ("room_areas", "Space"),
        ("roof_with_body", "Roof"),
    ],
)
def test_what_is_written_back_is_valid_and_has_the_names_and_types_of_its_schema(tmp_path, name, set_name):
    path = tmp_path / "written.ifc"
    run(FOLDER / f"{name}.ifc", *OPTIONS, "--takeoff", "--replace-quantities", "-o", path)
    written = ifcopenshell.open(path)
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(written, log)
    assert log.statements == []
    set_name = f"Qto_{set_name}BaseQuantities"
    template = ifcopenshell.util.pset.PsetQto(written.schema).get_by_name(set_name)
    allowed = {(one.Name, one.TemplateType[2:]) for one in template.HasPropertyTemplates}
    (own,) = (one for one in written.by_type("IfcElementQuantity") if one.Name == set_name)
    assert {(one.Name, one.is_a()[11:].upper()) for one in own.Quantities} <= allowed
    run(path, *OPTIONS, "--check")
