"""Takeoff, checks and what viewers need. The wall is 5 x 0.2 x 3, with a window of 1 x 1.2."""

import pickle

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest

import netbody


@pytest.fixture
def model(three_elements):
    return netbody.open(three_elements)


def test_lists_without_resolving(model):
    assert [(one["id"], one["class"]) for one in model.list(include="IfcWall, IfcColumn")] == [
        (100, "IfcWall"),
        (300, "IfcColumn"),
    ]


def test_notes_have_kinds_and_strict_heeds_them(house):
    model = netbody.open(house.parents[1] / "tests/scenes/exporters/curved_face_with_polyline_edges.ifc")
    first = model.list()[0]["id"]
    assert [note.kind for note in model.resolve(first).body.coded_notes] == ["approximate"]
    assert model.resolve(first, strict=True).body.status == "partial"


def test_notes_have_codes(model):
    assert model.resolve(300).body.coded_notes[0].code == "unreadable"
    bare = netbody.from_bytes(
        b"ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCPROJECTEDCRS('EPSG:2056',$,$,$,$,$,$);"
        b"#2=IFCMAPCONVERSION(#1,#1,7.,8.,9.,$,$,$);ENDSEC;END-ISO-10303-21;"
    )
    assert [note.code for note in bare.coded_notes] == ["assumed_metres"]
    assert (bare.map_conversion["crs"], bare.map_conversion["origin"]) == ("EPSG:2056", [7, 8, 9])
    assert model.map_conversion is None


@pytest.mark.parametrize("densities", [{"brick": 1800}, "Brick;1800", "Brick,1800".encode("utf-16")])
def test_takeoff(model, densities):
    takeoff = model.resolve(100, densities=densities).takeoff
    assert takeoff.base["NetSideArea"] == pytest.approx(13.8)
    assert takeoff.features[0]["Area"] == pytest.approx(1.2)
    assert takeoff.materials[0]["NetWeight"] == pytest.approx(2.76 * 1800)
    row = model.records(densities=densities, per_feature=True, min_opening_area=2)[0]
    assert (row["base.NetWeight"], row["base.SideAreaByRule"]) == pytest.approx((2.76 * 1800, 15))
    assert row["feature_volumes"] == pytest.approx({"120": 0.24, "130": 0})
    assert row["material_volumes"] == pytest.approx({"Brick": 2.76})


@pytest.mark.parametrize("densities", [{"Brick": -1}, "Brick"])
def test_bad_densities_are_refused(model, densities):
    with pytest.raises(ValueError, match="densit"):
        model.records(densities=densities)


def test_properties_columns_and_totals(house):
    model = netbody.open(house.parents[1] / "tests/models/properties.ifc")
    assert model.properties(200) == {"Pset_WallCommon": {"IsExternal": False, "FireRating": "REI 90"}}
    cost = model.properties("0000000000000000000100")["Cost v1.2"]
    assert [cost[name] for name in ("Batch", "Serial", "Leaf", "Unset")] == ["1e3", 2**53 + 1, 0.115, None]
    with pytest.raises(netbody.Error, match="no instance #999"):
        model.properties(999)

    item = "Cost v1.2.Item no., main"
    assert [row[item] for row in model.records(columns=item)] == ["007", None, None, None]
    assert model.resolve(300, columns=("ObjectType", item)).columns == {"ObjectType": "Timber", item: None}
    assert model.resolve(300).columns == {}
    with pytest.raises(ValueError, match="no column 'IsExternal'"):
        model.records(columns="IsExternal")

    totals = model.totals("*.IsExternal", densities={"Brick": 2000})
    weights = {total["by"]["*.IsExternal"]: total["NetWeight"] for total in totals}
    assert weights == pytest.approx({None: 2000, False: 3000, True: 5500})
    assert totals[1]["left_out"] == {"NetArea": 1, "NetWeight": 1}
    assert [total["NetVolume"] for total in model.totals()] == pytest.approx([5.55])


def test_check_and_write_back(model):
    assert 130 in [finding.id for finding in model.check()]
    written = ifcopenshell.file.from_string(model.to_ifc(takeoff=True).decode())
    sets = ifcopenshell.util.element.get_psets(written.by_id(100))
    assert sets["Qto_BodyGeometryValidation"]["SurfaceGenusAfterFeatures"] == 1
    assert sets["Qto_WallBaseQuantities"]["Length"] == pytest.approx(5000)
    with pytest.raises(ValueError, match="standard"):
        model.to_ifc(min_void=1)


def test_gross_mesh_reveals_and_parts(model):
    body = pickle.loads(pickle.dumps(model.resolve(100, gross=True, face_features=True, parts=True))).body
    assert np.linalg.det(body.gross.vertices[body.gross.triangles]).sum() / 6 == pytest.approx(3)
    (part,) = body.parts
    a, b, c = part.positions[part.indices].transpose(1, 0, 2)
    areas = (np.cross(b - a, c - a) * part.normals[part.indices[:, 0]]).sum(axis=1) / 2
    assert areas[body.face_features == 120].sum() == pytest.approx(4.4 * 0.2)
    placed = part.positions @ part.placement[:3, :3].T + part.placement[:3, 3]
    assert np.abs(placed[part.indices] - body.mesh.placed_vertices()[body.mesh.triangles]).max() < 1e-5
    assert (part.edges.shape, part.colour.shape) == ((2 * 24, 3), (4,))


@pytest.mark.parametrize(
    ("declared", "scopes", "own"),
    [
        (netbody.OpenOptions, {"file", "threads"}, set()),
        (netbody.Selection, {"selection"}, set()),
        (netbody.GeometryOptions, {"geometry"}, {"parts"}),
        (netbody.ElementOptions, {"geometry", "takeoff"}, {"parts"}),
        (netbody.ModelOptions, {"geometry", "takeoff", "selection", "threads", "junctions"}, {"parts"}),
    ],
)
def test_the_types_declare_the_options_of_the_table(declared, scopes, own):
    table = {option["name"] for option in netbody._core.option_table() if option["scope"] in scopes}
    assert set(declared.__annotations__) == table | own


def test_junctions(house):
    model = netbody.open(house.parents[1] / "tests/models/junction.ifc")
    wall, _, room = model.elements(own_bodies=True, include=["IfcElement", "IfcSpace"])
    assert (wall.junctions.own_volume, wall.junctions.free_side_area) == pytest.approx((2.8, 29.12))
    assert wall.body.mesh.placed_vertices()[:, 2].max() == pytest.approx(2.8)
    assert [(one.id, one.ceiling) for one in room.junctions.neighbours] == [(21, 0), (29, pytest.approx(19))]
    assert model.records(priority=["IfcWall"])[0]["junctions.OwnVolume"] == pytest.approx(3)
    assert model.totals(junctions=True)[0]["OwnVolume"] == pytest.approx(6.8)
