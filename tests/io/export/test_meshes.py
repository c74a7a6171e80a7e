"""GLB and OBJ, read back and measured."""

import json
import struct
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from harness import HOUSE, QUANTITIES, VIEWER, Ifc, named, rows_of, run
from pytest import approx

MAP = (512345.678, 5412345.678, 300.0)


def volume_of(triangles: np.ndarray) -> float:
    return float(np.linalg.det(triangles - triangles[0, 0]).sum() / 6)


def is_closed(triangles: np.ndarray) -> bool:
    corners = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3).tolist()
    edges = Counter((triangle[i - 1], triangle[i]) for triangle in corners for i in range(3))
    return all(count == edges[b, a] for (a, b), count in edges.items())


class Glb:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        magic, version, size, length, kind = struct.unpack_from("<4sIII4s", data)
        assert (magic, version, size, length % 4, kind) == (b"glTF", 2, len(data), 0, b"JSON")
        self.json = json.loads(data[20 : 20 + length])
        self.binary = data[28 + length :]
        self.all_nodes = self.json.get("nodes", [])
        self.nodes = [node for node in self.all_nodes if "children" not in node]  # Those of the elements.
        reached = self.json["scenes"][0].get("nodes", []) + [
            i for node in self.all_nodes for i in node.get("children", [])
        ]
        assert sorted(reached) == list(range(len(self.all_nodes)))

    def array(self, index: int) -> np.ndarray:
        accessor = self.json["accessors"][index]
        view = self.json["bufferViews"][accessor["bufferView"]]
        assert view["byteOffset"] % 4 == 0
        dtype = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        values = np.frombuffer(self.binary[view["byteOffset"] :][: view["byteLength"]], dtype).reshape(-1, 3)
        assert accessor["count"] == (len(values) if accessor["type"] == "VEC3" else values.size)
        if "min" in accessor:
            assert (accessor["min"], accessor["max"]) == (values.min(0).tolist(), values.max(0).tolist())
        return values

    def primitives(self, node: dict[str, Any]) -> list[dict[str, Any]]:
        return self.json["meshes"][node["mesh"]]["primitives"]

    def corners(self, node: dict[str, Any], attribute: str = "POSITION") -> np.ndarray:
        """The attribute at each corner of each triangle, in the mesh's own frame."""
        parts = [
            self.array(p["attributes"][attribute])[self.array(p["indices"])] for p in self.primitives(node)
        ]
        return np.concatenate(parts).astype(float)

    def in_scene(self, node: dict[str, Any]) -> np.ndarray:
        points, (*axis, w) = self.corners(node).reshape(-1, 3), node["rotation"]
        return points + 2 * np.cross(axis, np.cross(axis, points) + w * points) + node["translation"]

    def materials(self, node: dict[str, Any]) -> list[dict[str, Any]]:
        return [self.json["materials"][primitive["material"]] for primitive in self.primitives(node)]


def glb_of(model: Path, folder: Path, *words: str, status: int = 0) -> Glb:
    run(model, "-o", folder / "out.glb", *words, status=status)
    return Glb(folder / "out.glb")


def obj_of(model: Path, folder: Path) -> dict[str, np.ndarray]:
    """The triangles of each object."""
    run(model, "-o", folder / "out.obj")
    vertices, objects, faces = [], {}, []
    for keyword, *words in map(str.split, (folder / "out.obj").read_text().splitlines()):
        if keyword == "o":
            (name,) = words
            faces = objects[name] = []
        elif keyword == "v":
            vertices.append([float(word) for word in words])
        elif keyword == "f":
            faces.append([vertices[int(word) - 1] for word in words])
    return {name: np.array(triangles) for name, triangles in objects.items()}


@pytest.fixture(scope="module")
def house(tmp_path_factory: pytest.TempPathFactory) -> Glb:
    return glb_of(HOUSE, tmp_path_factory.mktemp("house"))


def test_each_element_is_a_node_with_a_closed_mesh_of_its_volume(house: Glb) -> None:
    for node, row in zip(house.nodes, rows_of(HOUSE), strict=True):
        extras = node["extras"]
        assert (node["name"], extras["GlobalId"], extras["class"]) == (
            row["name"],
            row["global_id"],
            row["class"],
        )
        assert [extras[name] for name in QUANTITIES] == [float(row[name]) for name in QUANTITIES]
        assert is_closed(house.corners(node))
        assert volume_of(house.corners(node)) == approx(extras["NetVolume"], rel=1e-5)


def test_the_scene_is_in_metres_with_y_up(house: Glb) -> None:
    gable = house.in_scene(named(house.nodes, "East gable"))
    assert gable.min(0) == approx([9.3, 2.8, -7.2], abs=1e-5)
    assert gable.max(0) == approx([9.6, 7.9, 0], abs=1e-5)


def test_normals_are_flat_on_planes_and_smooth_on_curves(house: Glb) -> None:
    wall = named(house.nodes, "South wall")
    a, b, c = house.corners(wall).transpose(1, 0, 2)
    flat = np.cross(b - a, c - a)
    flat /= np.linalg.norm(flat, axis=1, keepdims=True)
    assert np.allclose(house.corners(wall, "NORMAL"), flat[:, None], atol=1e-6)

    tube = named(house.nodes, "Porch column left")
    points, normals = house.corners(tube).reshape(-1, 3), house.corners(tube, "NORMAL").reshape(-1, 3)
    side = abs(normals[:, 2]) < 0.5
    radial = points[side, :2] / np.linalg.norm(points[side, :2], axis=1, keepdims=True)
    assert side.mean() == 0.5
    assert np.allclose(abs((radial * normals[side, :2]).sum(1)), 1, atol=1e-4)  # A facet's is 5e-3 off.


def test_colours_come_from_the_file_or_the_class(house: Glb, tmp_path: Path) -> None:
    frame, glass = house.materials(named(house.nodes, "Kitchen window"))
    assert (frame["alphaMode"], glass["alphaMode"]) == ("OPAQUE", "BLEND")
    linear = [((value + 0.055) / 1.055) ** 2.4 for value in (0.62, 0.8, 0.9)]
    assert glass["pbrMetallicRoughness"]["baseColorFactor"] == approx([*linear, 0.45], abs=1e-5)

    plain = tmp_path / "plain.ifc"
    plain.write_text("".join(line for line in HOUSE.read_text().splitlines() if "IFCSTYLEDITEM" not in line))
    glb = glb_of(plain, tmp_path)
    wall, gable, door, window = (
        glb.materials(named(glb.nodes, name))
        for name in ("South wall", "East gable", "Front door", "Round window")
    )
    assert wall == gable != door
    assert [material["alphaMode"] for material in wall + window] == ["OPAQUE", "BLEND"]


def test_identical_bodies_share_a_mesh(house: Glb) -> None:
    def mesh(name: str) -> int:
        return named(house.nodes, name)["mesh"]

    assert mesh("Kitchen window") == mesh("Gable window left") != mesh("Round window")
    assert mesh("Porch column left") == mesh("Porch column right")


def test_mapped_bodies_are_shared_unless_they_are_scaled(tmp_path: Path) -> None:
    ifc = Ifc()
    source = ifc.add(f"REPRESENTATIONMAP({ifc.axes()},{ifc.body(ifc.block())})")
    for x, scale in (0, 1), (10, 1), (20, 2):
        origin = ifc.add(f"CARTESIANPOINT(({x}.,0.,0.))")
        target = ifc.add(f"CARTESIANTRANSFORMATIONOPERATOR3D($,$,{origin},{scale}.,$)")
        ifc.wall(body=ifc.body(ifc.add(f"MAPPEDITEM({source},{target})"), kind="MappedRepresentation"))
    glb = glb_of(ifc.save(tmp_path / "mapped.ifc"), tmp_path)
    assert [node["mesh"] for node in glb.nodes] == [0, 0, 1]
    assert [glb.in_scene(node)[:, 0].max() for node in glb.nodes] == approx([4, 14, 28])


def test_map_coordinates_stay_out_of_single_precision(tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall("Placed far", MAP).wall("Drawn far", body=ifc.body(ifc.block(at=MAP)))
    model = ifc.save(tmp_path / "far.ifc")
    glb = glb_of(model, tmp_path)
    for node in glb.nodes:
        assert max(abs(glb.corners(node)).max(), *map(abs, node["translation"])) < 10
        x, up, south = glb.in_scene(node).T
        corner = np.add(glb.json["scenes"][0]["extras"]["origin"], [x.min(), -south.max(), up.min()])
        assert corner == approx(MAP, abs=1e-5, rel=0)
    for triangles in obj_of(model, tmp_path).values():
        assert triangles.min((0, 1)) == approx(MAP, abs=1e-7, rel=0)


def test_a_placement_beyond_single_precision_spoils_no_file(tmp_path: Path) -> None:
    model = Ifc().wall("Lost", (1e308, 0, 0)).wall().save(tmp_path / "lost.ifc")
    assert ["mesh" in node for node in glb_of(model, tmp_path).nodes] == [False, True]
    assert [len(triangles) for triangles in obj_of(model, tmp_path).values()] == [0, 12]


def test_a_large_mesh_gets_wide_indices(tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall(body=ifc.body(*(ifc.block(at=(0, i, 0)) for i in range(3000))))  # 72,000 vertices.
    glb = glb_of(ifc.save(tmp_path / "large.ifc"), tmp_path)
    assert volume_of(glb.corners(glb.nodes[0])) == approx(9000)


def test_elements_without_triangles_leave_no_empty_arrays(tmp_path: Path) -> None:
    ifc = Ifc()
    model = ifc.broken_wall().wall("Consumed", openings=(ifc.block(),)).save(tmp_path / "nothing.ifc")
    glb = glb_of(model, tmp_path, status=1)
    assert [("mesh" in node, node["extras"].get("NetVolume")) for node in glb.nodes] == [
        (False, None),
        (False, 0),
    ]
    assert set(glb.json) == {"asset", "scene", "scenes", "nodes"}
    assert set(glb_of(model, tmp_path, "--include", "IfcDoor").json) == {"asset", "scene", "scenes"}


def test_obj_has_one_closed_object_for_each_element(tmp_path: Path) -> None:
    for (name, triangles), row in zip(obj_of(HOUSE, tmp_path).items(), rows_of(HOUSE), strict=True):
        assert name == f"{row['global_id']}_{row['name'].replace(' ', '_')}"
        assert is_closed(triangles)
        assert volume_of(triangles) == approx(float(row["NetVolume"]), rel=1e-4)


def test_the_nodes_form_the_tree_and_can_be_named_by_global_id(tmp_path: Path) -> None:
    def outline(index: int) -> object:
        node = glb.all_nodes[index]
        return {node["name"]: list(map(outline, node["children"]))} if "children" in node else node["name"]

    glb = glb_of(VIEWER / "tree_and_lines.ifc", tmp_path, "--include", "IfcElement,IfcSpace")
    storey = {"Level 1": [{"101 with its parts": ["101", "Desk"]}, {"Truss": ["Chord", "Chord"]}]}
    (root,) = glb.json["scenes"][0]["nodes"]
    assert outline(root) == {"Project": [{"Site": [{"North": [storey]}, {"South": [storey]}]}]}
    nodes = glb_of(VIEWER / "tree_and_lines.ifc", tmp_path, "--global-id-names").all_nodes
    assert len({node["name"] for node in nodes}) == len(nodes)
    assert all(node["name"] == node["extras"]["GlobalId"] for node in nodes)


def test_materials_have_the_names_of_their_styles(tmp_path: Path) -> None:
    glb = glb_of(VIEWER / "colours.ifc", tmp_path)
    assert {material["name"] for material in glb.materials(glb.nodes[2])} == {"red", "green", "blue"}
    assert len({material["name"] for material in glb.materials(glb.nodes[0])}) == 3


def test_models_line_up_on_the_map_and_a_difference_is_said(tmp_path: Path) -> None:
    models = sorted(VIEWER.glob("map_*.ifc"))
    assert "--on-map places each" in run(*models[:2], "-o", tmp_path / "out.glb").stderr
    assert run(*models[1:3], "-o", tmp_path / "out.glb").stderr == ""
    assert run(*models[:2], "--format", "csv").stderr == ""
    assert run(*models[:4], "--on-map", "-o", tmp_path / "out.glb").stderr == ""
    glb = Glb(tmp_path / "out.glb")
    extras = glb.json["scenes"][0]["extras"]
    assert [model["map_conversion"]["crs"] for model in extras["models"]] == ["EPSG:25832"] * 4
    for node in glb.nodes:
        x, y, z = glb.in_scene(node).T
        corners = np.column_stack([x, -z, y]) + extras["origin"]
        assert np.linalg.norm(corners - (500010, 5400020, 100), axis=1).min() < 1e-3
