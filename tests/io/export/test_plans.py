"""The plans in SVG, read back with an XML parser and measured."""

import xml.etree.ElementTree as ET

import numpy as np
from harness import VIEWER, Ifc, layered_wall, run
from pytest import approx

SVG = "{http://www.w3.org/2000/svg}"


def plans_of(model, folder, *words):
    run(model, "-o", folder / "plan.svg", *words)
    return ET.parse(folder / "plan.svg").getroot().findall(SVG + "g")


def area_of(points):
    x, y = np.array([point.split(",") for point in points.split()], dtype=float).T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def areas_in(path):
    return [area_of(loop.rstrip("Z")) for loop in path.get("d").split("M")[1:]]


def test_each_storey_has_a_plan_with_a_path_for_each_element_of_its_building(tmp_path):
    north, south = plans_of(VIEWER / "tree_and_lines.ifc", tmp_path, "--section", 0.5)
    assert [float(plan.get("data-level")) for plan in (north, south)] == [0.5, 3.5]
    (desk,) = south.findall(SVG + "path")
    assert (desk.get("data-global-id"), areas_in(desk)) == ("0000000000000000000021", [approx(1.28)])
    # At 3.1 m the plane of the north building passes the desk in the south one.
    assert list(plans_of(VIEWER / "tree_and_lines.ifc", tmp_path, "--section", 3.1)[0]) == []


def test_a_window_parts_the_wall_and_its_layers_show(tmp_path):
    (plan,) = plans_of(layered_wall("<&\ufffe>").save(tmp_path / "wall.ifc"), tmp_path)
    (wall,) = plan.findall(SVG + "path")
    assert sorted(areas_in(wall)) == approx([0.25, 0.5])
    assert wall.find(SVG + "title").text == "<&\ufffd>"
    layers = {one.get("data-material"): area_of(one.get("points")) for one in plan.findall(SVG + "polygon")}
    assert layers == approx({"Brick": 0.45, "Wool": 0.3})


def test_map_coordinates_stay_small(tmp_path):
    (plan,) = plans_of(Ifc().wall(at=(512345, 5412345, 0)).save(tmp_path / "wall.ifc"), tmp_path)
    assert "345,345" in plan.find(SVG + "path").get("d")
    assert ET.parse(tmp_path / "plan.svg").getroot().get("data-origin") == "512000 5412000"


def test_a_section_needs_a_drawing():
    assert "needs -o FILE.svg" in run(VIEWER / "colours.ifc", "--section", 1, status=2).stderr
