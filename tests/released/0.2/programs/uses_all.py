"""Uses each call, option and field of the Python package 0.2. It takes the path of stored/house.ifc.

The south wall is 9 x 0.3 x 2.8 m of brick, with two windows of 1.4 x 1.3 and a door of 1 x 2.2.
"""

import math
import pickle
import sys
from pathlib import Path

import numpy as np

import netbody

WALL, WINDOW, DOOR = 166, 175, 190
SIDE = 9 * 2.8 - 2 * 1.4 * 1.3 - 2.2


def near(value, expected):
    assert math.isclose(value, expected, rel_tol=1e-6), f"{value} is not {expected}"


def raises(kind, call):
    try:
        call()
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def volume_of(mesh):
    return np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6


def box(size, at=(0, 0, 0)):
    corners = [[x, y, z] for x in (0, size[0]) for y in (0, size[1]) for z in (0, size[2])]
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    placement = np.eye(4)
    placement[:3, 3] = at
    triangles = [t for a, b, c, d in quads for t in ((a, b, c), (a, c, d))]
    return netbody.Mesh(np.array(corners, float), np.array(triangles, np.uint32), placement)


for name in """Body Element ElementOptions Error Feature Finding GeometryOptions Listing MapConversion Material
Mesh Model ModelOptions Note OpenOptions Part Quantities Record Selection Takeoff __version__""".split():
    getattr(netbody, name)

# Opening.
path = Path(sys.argv[1])
model = netbody.open(path, threads=1, max_unpacked_bytes=10**7, max_list_depth=64)
assert (model.schema, model.length_unit, model.tolerance) == ("IFC4", 0.001, 1e-5)
assert (model.notes, model.coded_notes, model.map_conversion) == ((), (), None)
assert netbody.from_bytes(path.read_bytes()).list() == model.list()
raises(netbody.Error, lambda: netbody.from_bytes(b"no model"))
raises(TypeError, lambda: model.records(no_such_option=1))
raises(ValueError, lambda: model.records(engine="fast"))

# Choosing.
assert {one["class"] for one in model.list(include=["IfcWall", "IfcSlab"], exclude="IfcSlab")} == {"IfcWall"}
listed = next(one for one in model.list(include="IfcWall, IfcBeam", only_voided=True) if one["id"] == WALL)
assert [listed[key] for key in ("name", "storey", "type", "material")] == [
    "South wall", "Ground floor", "Brick wall 300", "Brick"]

# Rows.
told = []
rows = model.records(include="IfcWall", threads=2, per_feature=True, densities={"Brick": 1800},
                     min_opening_area=2, progress=lambda done, total: told.append((done, total)))
row = next(one for one in rows if one["id"] == WALL)
assert told[-1] == (len(rows), len(rows))
assert (row["status"], row["engine"], row["features"], row["notes"]) == ("ok", "clip", 3, "")
assert (row["SurfaceGenusBeforeFeatures"], row["SurfaceGenusAfterFeatures"]) == (0, 2)
near(row["GrossVolume"], 9 * 0.3 * 2.8)
near(row["NetVolume"], 0.3 * SIDE)
near(row["GrossSurfaceArea"], 2 * (9 * 2.8 + 9 * 0.3 + 2.8 * 0.3))
near(row["NetSurfaceArea"], row["GrossSurfaceArea"] - 2 * (9 * 2.8 - SIDE) + 0.3 * (2 * 5.4 + 2 * 2.2))
near(row["base.NetSideArea"], SIDE)
near(row["base.SideAreaByRule"], 9 * 2.8 - 2.2)
near(row["base.NetWeight"], 0.3 * SIDE * 1800)
near(row["feature_volumes"][str(DOOR)], 0.3 * 2.2)
near(row["material_volumes"]["Brick"], 0.3 * SIDE)

# One element, with all that it can have.
wall = pickle.loads(pickle.dumps(model.resolve(
    listed["global_id"], takeoff=True, densities=b"Brick;1800", gross=True, face_features=True, parts=True,
    per_feature=True, tolerance=None, min_opening_area=None, circle_segments=32, fuse_items=False,
    max_shape_depth=256, max_triangles=10**6, max_nef_triangles=10**5, max_work=10**10)))
assert (wall.id, wall.ifc_class, wall.name, wall.storey) == (WALL, "IfcWall", "South wall", "Ground floor")
assert (wall.type, wall.material, wall.global_id) == ("Brick wall 300", "Brick", listed["global_id"])
body = wall.body
assert (body.status, body.engine, body.notes, body.coded_notes) == ("ok", "clip", (), ())
gross_volume, net_volume, gross_area, net_area, genus_before, genus_after = body.quantities
assert (body.quantities.net_volume, body.quantities.genus_after_features) == (net_volume, 2)
near(volume_of(body.mesh), 0.3 * SIDE)
near(volume_of(body.gross), gross_volume)
near(np.ptp(body.mesh.placed_vertices()[:, 0]), 9)
feature_id, kind, outcome, volume, global_id, ifc_class, name = body.features[0]
assert (feature_id, kind, outcome, ifc_class) == (WINDOW, "void", "cut", "IfcOpeningElement")
near(volume, 0.3 * 1.4 * 1.3)
assert len(body.face_features) == len(body.mesh.triangles) and DOOR in body.face_features
(part,) = body.parts
assert part.positions.shape == part.normals.shape and part.indices.shape == body.mesh.triangles.shape
assert (part.edges.shape[1], part.placement.shape, part.colour.shape) == (3, (4, 4), (4,))
assert isinstance(part.styled, bool) and part.item > 0
assert (wall.takeoff.division, wall.takeoff.materials[0]["name"]) == ("whole", "Brick")
near(wall.takeoff.base["Length"], 9)
near(wall.takeoff.materials[0]["NetWeight"], 0.3 * SIDE * 1800)
near(wall.takeoff.features[0]["Area"], 1.4 * 1.3)

# Options that change the result.
assert model.resolve(WALL, engine="nef", tolerance=1e-4).body.engine == "nef"
near(model.resolve(WALL, min_void=0.6).body.quantities.net_volume, 0.3 * (9 * 2.8 - 2.2))
refused = model.resolve(WALL, max_triangles=1).body
assert refused.status == "failed" and refused.coded_notes[0].text == refused.notes[0]
assert [one.id for one in model.elements(include="IfcWall")] == [one["id"] for one in rows]

# Checks and write-back.
assert model.check(threshold=1e-3) == []
written = model.to_ifc(takeoff=True, replace_quantities=True)
assert b"Qto_WallBaseQuantities" in written and netbody.from_bytes(written).list() == model.list()
(finding, *_) = netbody.from_bytes(written.replace(b"5.808", b"6.808")).check()
assert (finding.id, finding.global_id) == (WALL, wall.global_id) and finding.rule and finding.message

# Plain meshes.
cut = netbody.resolve(box((5, 0.2, 3)), voids=[box((1, 0.2, 1), (1, 0, 1))], projections=[box((1, 1, 1), (5, 0, 0))])
near(cut.quantities.net_volume, 3 - 0.2 + 1)
print("all is as it was")
