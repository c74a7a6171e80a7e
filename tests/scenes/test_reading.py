"""Units, numbers, the map and alignments, in small files and their variants. Values are by arithmetic."""

import csv
import math
from pathlib import Path

import pytest
from harness import check_quantities, models_of, rows_of, run

FOLDER = Path(__file__).parent / "reading"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))
# Of the files that are not plain `ok`.
STATUSES = {
    "grouped_digits_in_a_placement.ifc": "repaired",
    "grouped_digits_in_an_outline.ifc": "repaired",
    "offset_curve_ends_at_fault_of_basis.ifc": "repaired",
    "sectioned_surface_under_its_identifier.ifc": "open",
}


@pytest.fixture
def variant(tmp_path):
    def write(name, *changes):
        text = (FOLDER / f"{name}.ifc").read_text()
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "variant.ifc").write_text(text)
        return tmp_path / "variant.ifc"

    return write


def first_of(path, **options):
    return models_of(path, **options)[0]["elements"][0]


@pytest.mark.parametrize("expected", ROWS, ids=lambda row: f"{row['file']}#{row['id']}")
def test_quantities(expected):
    (row,) = (row for row in rows_of(FOLDER / expected["file"]) if row["id"] == expected["id"])
    assert row["status"] == STATUSES.get(expected["file"], "ok")
    check_quantities(row, expected)


@pytest.mark.parametrize(
    ("unit", "metres"), [("$,.CENTIMETRE.", 0.01), (".MILLI.,.MILLIMETRE.", 0.001), ("$,.kilometre.", 1000)]
)
def test_a_prefix_in_the_name_of_a_unit_is_a_repair(variant, unit, metres):
    (model,) = models_of(variant("length_unit_with_prefix_in_its_name", "$,.MILLIMETRE.", unit))
    assert model["length_unit"] == pytest.approx(metres)
    assert [(note["code"], note["kind"]) for note in model["coded_notes"]] == [("prefixed_unit", "repair")]


@pytest.mark.parametrize("unit", ["$,.FOOT.", "$,.SQUARE_METRE.", ".CENTI.,.MILLIMETRE.", "$,$"])
def test_any_other_unit_of_length_refuses_the_file(variant, unit):
    path = variant("length_unit_with_prefix_in_its_name", "$,.MILLIMETRE.", unit)
    assert "the unit of length cannot be read" in run(path, status=2).stderr


@pytest.mark.parametrize(
    ("point", "origin", "status"),
    [
        ("2,600,100.5,1,200,300.25,410.", [2600100.5, 1200300.25, 410], "repaired"),
        ("-1,050.,0.,-2,000.5", [-1050, 0, -2000.5], "repaired"),
        ("4,500.,0.", [4, 500, 0], "ok"),
    ],
)
def test_digits_are_regrouped_only_where_a_point_has_too_many_coordinates(variant, point, origin, status):
    wall = first_of(variant("grouped_digits_in_a_placement", "2,600,100.5,1,200,300.25,410.", point))
    assert (wall["origin"], wall["status"]) == (origin, status)


@pytest.mark.parametrize("point", ["1,50.,0.,0.", "1,500.,2,500.", "1.,2.,3.,4."])
def test_groups_that_give_no_point_in_space_are_damage(variant, point):
    path = variant("grouped_digits_in_a_placement", "2,600,100.5,1,200,300.25,410.", point)
    assert first_of(path, status=1)["status"] == "failed"


def test_the_origin_on_the_map_allows_for_the_world_coordinate_system(variant):
    def conversion(*changes):
        (model,) = models_of(variant("map_conversion_with_world_offset", *changes))
        return model["map_conversion"]["origin"] + model["map_conversion"]["x_axis"]

    assert conversion() == pytest.approx([499900, 5599800, 10, 1, 0], abs=1e-6)
    # The system's x runs along the world's y, so the world's origin has (-200, 100) in it.
    turned = (
        "#8=IFCAXIS2PLACEMENT3D(#7,$,$);",
        "#8=IFCAXIS2PLACEMENT3D(#7,$,#99);#99=IFCDIRECTION((0.,1.,0.));",
    )
    assert conversion(*turned) == pytest.approx([499800, 5600100, 10, 0, -1], abs=1e-6)
    assert conversion("10.,1.,0.,1.)", "10.,0.,1.,1.)") == pytest.approx(
        [500200, 5599900, 10, 0, 1], abs=1e-6
    )


def test_a_linear_placement_with_no_parent_stands_on_its_alignment(variant):
    assert first_of(FOLDER / "linear_placement_without_parent.ifc")["origin"] == [1020, 2000, 50]
    on_the_plan = variant("linear_placement_without_parent", "(20.),$,$,$,#43", "(20.),$,$,$,#26")
    assert first_of(on_the_plan)["origin"] == [1020, 2000, 50]


@pytest.mark.parametrize(
    ("distance", "x"),
    [("IFCLENGTHMEASURE(12.)", 15), ("IFCLENGTHMEASURE(-5.)", -2), ("IFCPARAMETERVALUE(4.)", 11)],
)
def test_a_line_has_no_ends(variant, distance, x):
    path = variant("distance_along_a_line", "IFCLENGTHMEASURE(12.)", distance, "(#11,1.)", "(#11,2.)")
    assert first_of(path)["origin"] == pytest.approx([x, 4, 0], abs=1e-8)


@pytest.mark.parametrize(("offset", "length"), [("-3.", 26), ("3.", 14)], ids=["outside", "inside"])
def test_an_offset_curve_is_mitred(variant, offset, length):
    def kerb(end, **options):
        changes = ("(0.),-3.", f"(0.),{offset}", "IFCLENGTHMEASURE(18.)", f"IFCLENGTHMEASURE({end:.2f})")
        return first_of(variant("offset_curve_at_a_kink", *changes), **options)

    assert kerb(length)["NetVolume"] == pytest.approx(0.04 * length)
    assert kerb(length + 0.01, status=1)["status"] == "failed"


def test_an_offset_that_passes_the_end_of_a_leg_fails(variant):
    kerb = first_of(variant("offset_curve_at_a_kink", "(0.),-3.", "(0.),11."), status=1)
    assert "too sharp" in kerb["notes"][0]


def test_a_sweep_along_all_of_an_offset_curve_does_not_take_a_stump(variant):
    path = variant("offset_curve_ends_at_fault_of_basis", "((40.003,0.))", "((45.,0.))")
    kerb = first_of(path, status=1)
    assert (kerb["status"], kerb["coded_notes"][0]["code"]) == ("failed", "bad_alignment")


def test_an_offset_curve_runs_where_its_gradient_does(variant):
    beside = "#90=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(20.),2.,$,$,#43);"
    beside += "#91=IFCOFFSETCURVEBYDISTANCES(#43,(#90),$);"
    path = variant("gradient_shorter_than_its_plan", "#48=", f"{beside}#48=", "(#46,$,#43,", "(#46,$,#91,")
    assert first_of(path)["NetVolume"] == pytest.approx(4.8)


def test_a_gradient_may_end_before_its_plan(variant):
    changes = ("IFCLENGTHMEASURE(80.)", "IFCLENGTHMEASURE(50.)", "((100.,5.))", "((70.,5.))")
    assert first_of(variant("gradient_shorter_than_its_plan", *changes))["NetVolume"] == pytest.approx(3)


def test_tags_join_sections_that_run_opposite_ways(variant):
    path = variant("tagged_sections_start_at_other_points", "(2,3,4,1,2)", "(3,2,1,4,3)")
    assert first_of(path)["NetVolume"] == pytest.approx(20)
    assert first_of(path)["NetSurfaceArea"] == pytest.approx(64)


def test_sections_with_other_tags_fail(variant):
    path = variant("tagged_sections_start_at_other_points", "('B','C','D','A')", "('B','D','C','A')")
    assert "other tags" in models_of(path, status=1)[0]["elements"][1]["notes"][0]


def test_a_drain_below_a_crest_is_shorter_by_its_mitre():
    drain = first_of(FOLDER / "offset_curve_at_a_change_of_grade.ifc")
    assert drain["NetVolume"] == pytest.approx(
        math.pi * 0.01 * (2 * math.hypot(50, 2.5) - 2 * 1.5 * 0.05), rel=1e-5
    )
