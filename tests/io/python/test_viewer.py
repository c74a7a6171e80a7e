"""Sections, colours, normals and editing, as a viewer uses them. Manifold judges the sections."""

import math
import os
import random

import numpy as np
import pytest
from harness import HOUSE, VIEWER, Ifc, layered_wall
from manifold3d import Manifold
from pytest import approx
from solids import Model, Prism, Triangles, move, sector, turn

import netbody

ROUNDS = int(os.environ.get("NETBODY_TEST_ROUNDS", "1"))
RED, GREEN, BLUE, WOOD, GLASS = (
    (1, 0, 0, 1),
    (0, 1, 0, 1),
    (0, 0, 1, 1),
    (0.5, 0.3, 0.1, 1),
    (0.5, 0.8, 1, 0.2),
)


def areas_of(vertices, triangles):
    a, b, c = (np.asarray(vertices, dtype=float)[np.reshape(triangles, (-1, 3))[:, k]] for k in range(3))
    return np.cross(b - a, c - a) / 2


def check_cap(cap, normal):
    """Its loops and its triangles have its area, and no triangle faces backward."""
    within = sum(
        np.cross(loop - loop[0], np.roll(loop, -1, axis=0) - loop[0]).sum(0) @ normal / 2
        for loop in cap.loops
    )
    pieces = areas_of(cap.mesh.vertices, cap.mesh.triangles) @ normal
    assert (within, pieces.sum(), abs(pieces).sum()) == approx([cap.area] * 3, abs=1e-7)


def solid_of(manifold):
    mesh = manifold.to_mesh64()
    return netbody.Solid(netbody.Mesh(mesh.vert_properties[:, :3], mesh.tri_verts))


def lattice(rng):
    """Boxes and wedges on whole numbers, so that planes lie in faces and pass through edges and corners."""
    body = Manifold()
    for i in range(8):
        box = Manifold.cube([rng.randint(1, 3) for _ in range(3)])
        box = box.trim_by_plane((-1, 0, -1), -math.sqrt(2)) if i % 4 == 3 else box
        box = box.translate([rng.randint(0, 3) for _ in range(3)])
        body = body - box if i % 3 == 2 else body + box
    return body


@pytest.mark.parametrize("seed", range(10 * ROUNDS))
def test_sections_of_solids_agree_with_manifold(seed):
    rng = random.Random(seed)
    body = lattice(rng) - Manifold.sphere(1.3, 24).translate((2, 2, 2)) if seed % 2 else lattice(rng)
    solid = solid_of(body)
    for angle, point in [(0, (0, 0, z)) for z in (0, 1, 2, 2.5, 3, 9)] + [
        (45, (2, 0, 2)),
        (90, (2, 0, 0)),
        (rng.uniform(0, 90), (2, 2, 2)),
    ]:
        normal = np.array([math.sin(math.radians(angle)), 0, math.cos(math.radians(angle))])
        cap = solid.section(point, normal)
        expected = body.translate(-np.array(point)).rotate((0, -angle, 0)).slice(1e-9).area()
        assert cap.area == approx(expected, abs=1e-5)
        check_cap(cap, normal)


@pytest.mark.parametrize("seed", range(4 * ROUNDS))
def test_sections_of_turned_and_far_elements_agree_with_manifold(seed):
    rng = random.Random(seed)
    body = lattice(rng)
    model = Model(1, 5, 0.01)
    model.product(
        "WALL", "", Triangles(body.scale((1000,) * 3)), move(5e8, 5e9, 1e5) @ turn("z", rng.uniform(0, 6))
    )
    opened = netbody.from_bytes(model.text().encode())
    for z in (0, 1, 1.5, 2, 3):
        caps = [cap for section in opened.section((0, 0, 100 + z)) for cap in section.caps]
        assert sum(cap.area for cap in caps) == approx(body.slice(z + 1e-9).area(), abs=1e-5)


def test_a_hole_runs_clockwise_and_a_bad_plane_is_refused():
    solid = solid_of(Manifold.cube((3, 3, 1)) - Manifold.cube((1, 1, 1)).translate((1, 1, 0)))
    loops = solid.section((0, 0, 0)).loops
    assert sorted(np.cross(loop, np.roll(loop, -1, axis=0)).sum(0)[2] / 2 for loop in loops) == [-1, 9]
    assert [len(loop) for loop in loops] == [4, 4]
    assert solid.section((0, 0, 1)).loops == []
    with pytest.raises(ValueError, match="normal"):
        solid.section((0, 0, 0), (0, 0, 0))


def test_layers_show_in_a_plan_and_in_a_plane_between_them(tmp_path):
    model = netbody.open(layered_wall().save(tmp_path / "wall.ifc"))
    for point, normal, areas in [
        ((0, 0, 1.5), (0, 0, 1), {"Brick": 0.45, "Wool": 0.3}),
        ((0, 0.15, 0), (0, 1, 0), {"Wool": 11}),
        ((0, 0.15, 0), (0, -1, 0), {"Brick": 11}),
    ]:
        (section,) = model.section(point, normal)
        assert {layer.material: layer.area for layer in section.layers} == approx(areas)
        for layer in section.layers:
            check_cap(layer, normal)


def test_the_layers_of_a_curved_wall_are_concentric():
    model = Model(1, 6, 0.01)
    wall = model.product("WALL", "", Prism([sector(3000, 3300, 0, 2)], 2500), move())
    axis = model.add(
        "SHAPEREPRESENTATION", model.context, "'Axis','Curve2D'", [model.path(sector(3000, 3300, 0, 2)[:1])]
    )
    model.lines[int(wall[1:]) - 2] = model.lines[int(wall[1:]) - 2].replace("));", f",{axis}));")
    layers = [
        model.add("MATERIALLAYER", model.add("MATERIAL", f"'{t}',$,$"), t, "$,$,$,$,$") for t in (100, 200)
    ]
    usage = model.add(
        "MATERIALLAYERSETUSAGE", model.add("MATERIALLAYERSET", layers, "$,$"), ".AXIS2.,.POSITIVE.,0.,$"
    )
    model.root("RELASSOCIATESMATERIAL", "$,$", [wall], usage)
    (section,) = netbody.from_bytes(model.text().encode()).section((0, 0, 1))
    assert [layer.area for layer in section.layers] == approx([0.1 * 3.25 * 2, 0.2 * 3.1 * 2], rel=5e-3)
    assert sum(layer.area for layer in section.layers) == approx(section.caps[0].area)


def test_an_open_surface_gives_a_line(tmp_path):
    ifc = Ifc()
    points = ifc.add(
        "CARTESIANPOINTLIST3D(((0.,0.,0.),(2.,0.,0.),(2.,3.,0.),(0.,0.,2.),(2.,0.,2.),(2.,3.,2.)))"
    )
    ifc.wall(
        body=ifc.body(ifc.add(f"TRIANGULATEDFACESET({points},$,.F.,((2,3,6),(2,6,5),(1,2,5),(1,5,4)),$)"))
    )
    (section,) = netbody.open(ifc.save(tmp_path / "a.ifc")).section((0, 0, 1))
    (line,) = section.lines
    assert (section.caps, np.linalg.norm(np.diff(line, axis=0), axis=1).sum()) == ((), approx(5))


def areas_by_colour(body):
    areas = {}
    for part in body.parts:
        colour = tuple(round(float(value), 3) for value in part.colour)
        areas[colour] = (
            areas.get(colour, 0) + np.linalg.norm(areas_of(part.positions, part.indices), axis=1).sum()
        )
    return areas


@pytest.mark.parametrize(
    ("row", "areas"),
    [
        (1, {RED: 1, GREEN: 1, BLUE: 4}),
        (2, {WOOD: 4, GLASS: 2}),
        (3, {RED: 1, GREEN: 1, BLUE: 4}),
        (4, {GREEN: 6}),
        (5, {WOOD: 0.84, GLASS: 1.672}),
        (7, {RED: 6}),
        (8, {BLUE: 6}),
    ],
)
def test_each_way_of_giving_a_colour(row, areas):
    model = netbody.open(VIEWER / "colours.ifc")
    element = list(model.elements(parts=True))[row - 1]
    assert areas_by_colour(element.body) == approx(areas)
    assert element.body.quantities == model.resolve(element.id).body.quantities
    mesh = element.body.mesh
    in_turn = np.concatenate([areas_of(part.positions, part.indices) for part in element.body.parts])
    assert in_turn == approx(areas_of(mesh.vertices, mesh.triangles), abs=1e-6)


def test_the_colours_of_faces_survive_a_cut():
    text = (
        (VIEWER / "colours.ifc")
        .read_text()
        .replace(
            "ENDSEC;\nEND-ISO",
            """#900=IFCCARTESIANPOINT((0.25,0.25,-1.));#901=IFCAXIS2PLACEMENT3D(#900,$,$);#902=IFCBLOCK(#901,0.5,0.5,3.);
        #903=IFCSHAPEREPRESENTATION(#4,'Body','CSG',(#902));#904=IFCPRODUCTDEFINITIONSHAPE($,$,(#903));
        #905=IFCOPENINGELEMENT('o',$,$,$,$,#76,#904,$,$);#906=IFCRELVOIDSELEMENT('v',$,$,$,#81,#905);ENDSEC;END-ISO""",
        )
    )
    areas = areas_by_colour(netbody.from_bytes(text.encode()).resolve(81, parts=True).body)
    assert [areas.pop(colour) for colour in (RED, GREEN, BLUE)] + list(areas.values()) == approx(
        [0.75, 0.75, 4, 2]
    )


def test_a_face_set_keeps_its_own_normals_and_a_crease_angle_stands_in_for_them():
    text = (VIEWER / "smooth_normals.ifc").read_text()
    head, rest = text.split("FACESET(#7,")
    bare = netbody.from_bytes(f"{head}FACESET(#7,${rest[rest.index(',.T.,') :]}".encode())
    assert len(bare.resolve(14, parts=True).body.parts[0].edges) == 2 * 48
    assert len(bare.resolve(14, parts=True, crease_angle=20).body.parts[0].edges) == 2 * 48
    for model, options in ((netbody.from_bytes(text.encode()), {}), (bare, {"crease_angle": 30})):
        (part,) = model.resolve(14, parts=True, **options).body.parts
        side = abs(part.normals[:, 2]) < 0.5
        assert part.normals[side, :2] == approx(2 * part.positions[side, :2], abs=1e-5)
        assert (side.sum(), len(part.edges)) == (32, 2 * 32)
    tilted = netbody.from_bytes(
        text.replace("FACESET(#7,((1.0,0.0,0.0)", "FACESET(#7,((0.8,0.0,0.6)").encode()
    )
    assert any(
        normal == approx([0.8, 0, 0.6]) for normal in tilted.resolve(14, parts=True).body.parts[0].normals
    )


def test_a_wall_is_cut_again_from_its_gross_body_and_its_openings():
    model = netbody.open(HOUSE)
    walls = [wall for wall in model.elements(include="IfcWall", gross=True) if wall.body.features]
    assert walls
    for wall in walls:
        openings = [model.feature(void.id) for void in wall.body.features]
        assert {opening.host for opening in openings} == {wall.id}
        assert openings[0].frame == approx(wall.body.gross.placement)
        again = netbody.resolve(wall.body.gross, [opening.element.body.mesh for opening in openings])
        assert again.quantities.net_volume == approx(wall.body.quantities.net_volume, rel=1e-3)
    with pytest.raises(netbody.Error, match="no feature"):
        model.feature(walls[0].id)


def test_a_cut_keeps_a_smooth_surface_smooth():
    model = Model(1, 6, 0.01)
    model.product("WALL", "", Prism([sector(3000, 3300, 0, 2)], 2500), move())
    (wall,) = netbody.from_bytes(model.text().encode()).elements(parts=True)
    (drawn,) = wall.body.parts
    shaded = netbody.Mesh(drawn.positions, drawn.indices.reshape(-1, 3), normals=drawn.normals)
    for host in (wall.body.mesh, shaded):
        (part,) = netbody.resolve(host, parts=True).parts
        assert (len(part.positions), len(part.edges)) == (len(drawn.positions), len(drawn.edges))
    niche = solid_of(Manifold.cube((1, 1, 1)).translate((2.5, 0.5, 1))).mesh
    (part,) = netbody.resolve(wall.body.mesh, [niche], parts=True).parts
    ends = part.edges.reshape(-1, 2, 3)
    assert (np.ptp(ends[:, :, 2], axis=1) > 1.1).sum() == 4, (
        "only the corners of the wall have a long upright edge"
    )


def test_the_tree():
    model = netbody.open(VIEWER / "tree_and_lines.ifc")
    assert [node["name"] for node in model.tree(include="IfcFurniture") if node["class"] == "IfcSpace"] == [
        "101"
    ] * 2
    assert model.list()[1]["parent"] == model.resolve(65).parent == 52
