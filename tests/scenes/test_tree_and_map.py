"""The tree above the elements, and the matrix that puts a model on the map."""

import re

import numpy as np
import pytest
from harness import HOUSE, VIEWER, Ifc, models_of, named

CORNER = [500010, 5400020, 100]


def corner_on_map(path):
    (model,) = models_of(path)
    matrix = np.reshape(model["map_conversion"]["matrix"], (4, 4)).T
    assert np.linalg.norm(matrix[:3, :3], axis=0) == pytest.approx([1] * 3, abs=5e-4)
    return matrix[:3] @ [*model["elements"][0]["origin"], 1]


@pytest.mark.parametrize("path", sorted(VIEWER.glob("map_*.ifc")), ids=lambda path: path.stem)
def test_each_way_of_stating_the_map_gives_the_same_corner(path):
    assert corner_on_map(path) == pytest.approx(CORNER, abs=1e-3)
    assert [note["code"] for note in models_of(path)[0]["coded_notes"]] == ["assumed_map_conversion"] * (
        "world" in path.name
    )


MILLIMETRES = {r"\$,\.METRE\.": ".MILLI.,.METRE.", r"10\.0,20\.0": "10000.,20000."}
IN_PROJECT_UNITS = {r"\((500000|5400000|100)\.\)": r"(\g<1>000.)"}


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("map_b_mm_scale_0_001", {r"0\.001\)": "1000.)"}),
        ("map_b_mm_scale_0_001", {r"\$,#20\)": "$,$)"}),
        (
            "map_c_mm_no_scale",
            {r"\$,#20\)": "$,$)", r"500100\.,5400050\.,100\.": "500100000.,5400050000.,100000."},
        ),
        ("map_d_ifc2x3_pset", MILLIMETRES),
        ("map_d_ifc2x3_pset", MILLIMETRES | IN_PROJECT_UNITS),
        (
            "map_d_ifc2x3_pset",
            MILLIMETRES | {r"'Scale',\$,IFCREAL\(1": "'Scale',$,IFCREAL(0.001+", r"\+\.": ""},
        ),
        ("map_d_ifc2x3_pset", {"ePSet_": "EPset_"}),
    ],
)
def test_other_units_and_scales(tmp_path, name, changes):
    text = (VIEWER / f"{name}.ifc").read_text()
    for old, new in changes.items():
        text, count = re.subn(old, new, text)
        assert count > 0
    (tmp_path / "a.ifc").write_text(text)
    assert corner_on_map(tmp_path / "a.ifc") == pytest.approx(CORNER, abs=1e-3)


def test_the_scale_of_a_projection_is_kept(tmp_path):
    (tmp_path / "a.ifc").write_text(
        (VIEWER / "map_b_mm_scale_0_001.ifc").read_text().replace("0.001)", "0.0009996)")
    )
    assert corner_on_map(tmp_path / "a.ifc") == pytest.approx([500010.036, 5400020.012, 100], abs=1e-6)


def test_two_storeys_of_one_name_are_told_apart():
    (model,) = models_of(VIEWER / "tree_and_lines.ifc")
    tree = {node["id"]: node for node in model["tree"]}

    def above(node):
        return [] if node["parent"] is None else [tree[node["parent"]]["name"], *above(tree[node["parent"]])]

    assert [above(element) for element in model["elements"][2:4]] == [
        ["Truss", "Level 1", "North", "Site", "Project"],
        ["101", "Level 1", "South", "Site", "Project"],
    ]
    assert [(node["elevation"], node["level"]) for node in tree.values() if "elevation" in node] == [
        (0, 0),
        (3, 3),
    ]


def test_a_window_names_its_opening():
    elements = models_of(HOUSE)[0]["elements"]
    assert named(elements, "Kitchen window")["fills"] in {
        void["id"] for one in elements for void in one["features"]
    }
    assert "fills" not in named(elements, "South wall")


def test_a_cycle_of_wholes_ends(tmp_path):
    ifc = Ifc().wall()
    wall = f"#{len(ifc.lines)}"
    a, b = (ifc.root("ELEMENTASSEMBLY", name, "$,$,$,$,$,$") for name in "ab")
    ifc.root("RELAGGREGATES", "", f"{a},({wall},{b})")
    ifc.root("RELAGGREGATES", "", f"{b},({a})")
    (model,) = models_of(ifc.save(tmp_path / "a.ifc"), status=1)
    assert [(node["name"], node["parent"]) for node in model["tree"]] == [("a", int(b[1:])), ("b", None)]
