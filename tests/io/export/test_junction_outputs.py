"""Junctions in each output. The wall's own body is 5 x 0.2 x 2.8 m."""

import numpy as np
import pytest
from harness import JUNCTION, lines_of, models_of, named, rows_of, run, sheets_in
from pytest import approx

KEYS = ["OwnVolume", "ContactArea", "FreeSideArea", "FreeSoffitArea", "FreeTopArea"]
WALL = [2.8, 1, 29.12, 1, 0]


def test_the_json():
    wall = named(models_of(JUNCTION, "--junctions")[0]["elements"], "Wall")
    neighbours = [{"id": 29, "overlap": 0.2, "contact": 1}]
    assert wall["junctions"] == dict(zip(KEYS, WALL, strict=True)) | {"neighbours": neighbours}
    assert "junctions" not in models_of(JUNCTION)[0]["elements"][0]


def test_the_columns_follow_all_others_and_change_none():
    words = JUNCTION, "--takeoff", "--column", "ObjectType"
    plain, joined = (list(named(rows_of(*words, *more), "Wall").items()) for more in ([], ["--junctions"]))
    assert joined[:-5] == plain
    assert [(key, float(value)) for key, value in joined[-5:]] == [
        (f"junctions.{key}", value) for key, value in zip(KEYS, WALL, strict=True)
    ]


def test_the_table_keeps_rooms_out_of_the_total():
    lines = lines_of(JUNCTION, "--junctions", "--include", "IfcElement,IfcSpace")
    assert "Total of material 7.000 6.800 2.000 32.720 20.000 20.000" in lines
    assert "IfcSpace 53.200 53.200 33.000 35.280 19.000 0.000" in lines


def test_groups_have_their_sums():
    (total,) = models_of(JUNCTION, "--junctions", "--group-by", "status")[0]["totals"]
    assert (total["NetVolume"], total["OwnVolume"], total["FreeSoffitArea"]) == (7, 6.8, 20)


def test_the_workbook(tmp_path):
    run(JUNCTION, "--junctions", "--include", "IfcElement,IfcSpace", "-o", tmp_path / "a.xlsx")
    sheets = sheets_in(tmp_path / "a.xlsx")
    assert list(sheets["Elements"][0].values())[-5:] == approx(WALL)
    walls = next(row for row in sheets["Totals"] if (row["By"], row["Class"]) == ("Class", "IfcWall"))
    assert walls["FreeSideArea (m²)"] == approx(29.12)
    room = [row for row in sheets["Neighbours"] if row["Name"] == "Room"]
    assert [(row["Room's wall (m²)"], row["Room's ceiling (m²)"]) for row in room] == [
        approx((14, 0)),
        approx((0, 19)),
    ]


@pytest.mark.parametrize(("option", "top"), [("--junctions", 3), ("--own-bodies", 2.8)])
def test_meshes_show_own_bodies_on_request(tmp_path, option, top):
    run(JUNCTION, option, "-o", tmp_path / "a.obj")
    wall = (tmp_path / "a.obj").read_text().split("\no ")[1]
    heights = [float(line.split()[3]) for line in wall.splitlines() if line.startswith("v ")]
    assert np.ptp(heights) == approx(top)


def test_an_unknown_class_in_the_priority_is_an_error():
    assert "IfcWal" in run(JUNCTION, "--priority", "IfcSlab,IfcWal", status=2).stderr
