"""Totals by any column, and what they say of the elements that they leave out.

The model has walls of brick of 4 x 0.25 x 3 m, with a window of 1 m2, and of 2 x 0.25 x 3 m. It also has a
beam of oak of 5 x 0.2 x 0.3 m and a block of brick of 1 m3.
"""

from pathlib import Path

import openpyxl
import pytest
from harness import PROPERTIES, layered_wall, lines_of, models_of, rows_of, run, sheets_in
from pytest import approx


def totals_by(*columns: str, model: Path = PROPERTIES, more: tuple[object, ...] = ()) -> list[dict]:
    return models_of(model, *more, *(word for name in columns for word in ("--group-by", name)))[0]["totals"]


@pytest.mark.parametrize(
    ("columns", "volumes"),
    [
        (["class"], {("IfcBeam",): 0.3, ("IfcBuildingElementProxy",): 1, ("IfcWall",): 4.25}),
        (["Storey"], {("Ground",): 3.75, ("Upper",): 1.8}),
        (["type"], {(None,): 1.3, ("Brick 250",): 4.25}),
        (["material"], {("Brick",): 5.25, ("Oak",): 0.3}),
        (["status"], {("ok",): 5.55}),
        (["file"], {(str(PROPERTIES),): 5.55}),
        (["name"], {("Front",): 2.75, ("Inner",): 1.5, ("Joist",): 0.3, ("Plinth",): 1}),
        (["features"], {(0,): 2.8, (1,): 2.75}),
        (["base.Width"], {(None,): 1.3, (0.25,): 4.25}),
        (["ObjectType"], {(None,): 2.5, ("Facade",): 2.75, ("Timber",): 0.3}),
        (["Cost v1.2.Item no., main"], {(None,): 2.8, ("007",): 2.75}),
        (
            ["*.IsExternal", "material"],
            {(None, "Brick"): 1, (False, "Brick"): 1.5, (False, "Oak"): 0.3, (True, "Brick"): 2.75},
        ),
    ],
)
def test_any_column_groups(columns: list[str], volumes: dict) -> None:
    assert {tuple(row["by"].values()): row["NetVolume"] for row in totals_by(*columns)} == approx(volumes)


def test_a_property_that_groups_is_a_column_too() -> None:
    rows = rows_of(PROPERTIES, "--group-by", "*.IsExternal", "--group-by", "storey", "--column", "ObjectType")
    assert list(rows[0].items())[-2:] == [("ObjectType", "Facade"), ("*.IsExternal", "true")]


def test_json_says_what_each_sum_leaves_out() -> None:
    brick, oak = totals_by("material", more=("--min-opening-area", 2.5))
    assert brick == {
        "by": {"material": "Brick"},
        "elements": 3,
        "GrossVolume": 5.5,
        "NetVolume": 5.25,
        "NetArea": 17,
        "NetWeight": None,
        "Length": 6,
        "AreaByRule": 18,
        "left_out": {"NetArea": 1, "Length": 1, "AreaByRule": 1},
    }
    assert (oak["NetArea"], oak["Length"], oak["left_out"]) == (None, 5, {})


def test_the_table_marks_such_sums_and_states_the_rule() -> None:
    lines = lines_of(PROPERTIES, "--min-opening-area", 2.5, "--group-by", "*.IsExternal")
    assert "true 1 3.000 2.750 11.000 - 4.000 12.000" in lines
    assert "Brick 3 5.500 5.250 17.000* - 6.000* 18.000*" in lines
    assert "IfcWall Brick 250 2 4.500 4.250 17.000 - 6.000 18.000" in lines
    assert "Upper 2 1.800 1.800 6.000* - 7.000 6.000*" in lines
    assert "* leaves out the elements that have no trusted value, or whose class has none" in lines
    assert "The areas by rule deduct only openings over 2.5 m²" in lines


def test_the_workbook_has_storeys_groups_formats_and_the_rule(tmp_path: Path) -> None:
    path = tmp_path / "takeoff.xlsx"
    run(PROPERTIES, PROPERTIES, "-o", path, "--min-opening-area", 2.5, "--group-by", "Classification.NL-SfB")
    sheets = sheets_in(path)
    assert list(sheets)[4:] == ["Storeys", "Settings", "Groups"]
    assert (sheets["Settings"][0]["Option"], sheets["Settings"][0]["Value"]) == ("min-opening-area", 2.5)
    assert sheets["Openings"][0]["Storey"] == "Ground"

    brick = sheets["Totals"][0]
    by_rule = "AreaByRule (m², openings over 2.5 m² deducted)"
    assert [brick[name] for name in ("NetArea (m²)", "Length (m)", by_rule)] == approx([34, 12, 36])
    assert brick["Left out"].startswith("NetArea leaves out 2 whose class has none; Length leaves out 2 ")
    assert {(row["Storey"], row["Class"]): row["Length (m)"] for row in sheets["Storeys"]} == approx(
        {("Ground", None): 8, ("Ground", "IfcWall"): 8, ("Ground", "IfcBuildingElementProxy"): None}
        | {("Upper", None): 14, ("Upper", "IfcWall"): 4, ("Upper", "IfcBeam"): 10}
    )
    assert {row["Classification.NL-SfB"]: row["NetVolume (m³)"] for row in sheets["Groups"]} == approx(
        {"(none)": 2.6, "21.10": 5.5, "22.10": 3}
    )
    book = openpyxl.load_workbook(path)
    assert [cell.number_format for cell in book["Totals"][2][3:7]] == [
        "General",
        "#,##0.000",
        "#,##0.000",
        r"#,##0.000\*",
    ]


def test_each_layer_has_its_area_by_rule_unless_a_small_recess_reaches_only_some(tmp_path: Path) -> None:
    def areas(ifc, limit: float) -> list:
        totals = totals_by(
            "material", model=ifc.save(tmp_path / "wall.ifc"), more=("--min-opening-area", limit)
        )
        return [(row["AreaByRule"], row["Length"]) for row in totals]

    assert areas(layered_wall(), 1) == [(12, 4), (12, 4)]
    assert areas(layered_wall(), 0.9) == [(11, 4), (11, 4)]
    assert areas(layered_wall(second="Brick"), 1) == [(24, 4)]
    recessed = layered_wall()
    recessed.lines = [line.replace("1.000000,0.250000,1.000000", "1.,0.2,1.") for line in recessed.lines]
    assert areas(recessed, 1) == [(None, 4), (None, 4)]


def test_the_later_base_quantities_follow_the_released_columns(tmp_path: Path) -> None:
    later = ["Area", "GrossCrossSectionArea", "NetCrossSectionArea", "ProjectedArea", "GrossPerimeter"]
    later += ["GrossFloorArea", "NetFloorArea", "GrossWallArea", "GrossCeilingArea", "NetCeilingArea"]
    later += ["Count", "Weight"]
    columns = list(rows_of(PROPERTIES, "-o", tmp_path / "takeoff.xlsx")[0])
    assert columns[-13:] == ["material_volumes", *(f"base.{name}" for name in later)]
    headings = list(sheets_in(tmp_path / "takeoff.xlsx")["Elements"][0])
    assert [heading.split()[0] for heading in headings[-13:]] == ["File", *later]
    assert headings[-2:] == ["Count (pcs)", "Weight (kg)"]
