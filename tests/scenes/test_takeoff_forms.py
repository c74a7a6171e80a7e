"""Each form in seeded sizes, as a mesh that is turned, mirrored and subdivided.

A mesh states no axis and no profile, so only its shape can tell. The values are closed forms. A blank is
allowed, but not often; another number never is.
"""

import math
import os
import random

import numpy as np
import pytest
from harness import Ifc, models_of
from manifold3d import CrossSection, Manifold

ROUNDS = 4 * int(os.environ.get("NETBODY_TEST_ROUNDS", "1"))
FORMS = {}


def form(ifc_class, any_way=False):
    """`any_way` is for a form that does not depend on where up is."""

    def register(make):
        FORMS[make.__name__] = (make, ifc_class, any_way)
        return make

    return register


def box(x0, y0, z0, x1, y1, z1):
    return Manifold.cube((x1 - x0, y1 - y0, z1 - z0)).translate((x0, y0, z0))


def prism(points, height):
    return CrossSection.even_odd([points]).extrude(height)


def along_x(points, length):
    """The points are y and z."""
    return prism(points, length).transform([[0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]])


def band(path, width):
    """The outline of an open path of that width, with mitred corners."""
    points = np.array(path, dtype=float)
    ways = np.diff(points, axis=0)
    ways /= np.linalg.norm(ways, axis=1)[:, None]
    before, after = np.vstack([ways[:1], ways]), np.vstack([ways, ways[-1:]])
    mitres = (before + after)[:, ::-1] * (-1, 1) / (1 + (before * after).sum(axis=1))[:, None]
    return np.vstack([points - mitres * width / 2, (points + mitres * width / 2)[::-1]])


def i_section(r):
    b, h, web, flange = r(0.05, 0.12), r(0.2, 0.5), r(0.003, 0.006), r(0.01, 0.02)
    half = [(b, 0), (b, flange), (web, flange), (web, h - flange), (b, h - flange), (b, h)]
    return half + [(-y, z) for y, z in reversed(half)], 4 * b * flange + 2 * web * (h - 2 * flange), h


def wall_values(length, width, height):
    return {"Length": length, "Width": width, "Height": height, "GrossSideArea": length * height}


@form("WALL")
def wall_with_holes(r):
    length, width, height, side = r(5, 9), r(0.1, 0.4), r(2.8, 4), r(0.5, 1.1)
    small, large = box(0.5, -1, 1, 0.5 + side, 1, 1 + side), box(2, -1, 0.5, 4, 1, 2.5)
    rebate = box(1.9, -1, 0.4, 4.1, width / 3, 2.6)
    return box(0, 0, 0, length, width, height) - small - large - rebate, wall_values(
        length, width, height
    ) | {
        "NetSideArea": length * height - side**2 - 4,
        "SideAreaByRule": length * height - 4,
        "GrossVolume": length * width * height,
    }


@form("WALL")
def u_wall_with_window(r):
    a, b, c, width, height = r(1, 5), r(2.5, 5), r(1, 5), r(0.1, 0.4), r(2.5, 4)
    solid = prism(band([(0, a), (0, 0), (b, 0), (b, c)], width), height) - box(1, -0.5, 1, 2, 0.5, 2)
    return solid, wall_values(a + b + c, width, height) | {"NetSideArea": (a + b + c) * height - 1}


@form("WALL")
def offset_wall(r):
    a, b, c, width = r(1, 5), r(0.6, 2), r(1, 5), r(0.1, 0.3)
    return prism(band([(0, 0), (a, 0), (a, b), (a + c, b)], width), 3), wall_values(a + b + c, width, 3)


@form("WALL")
def ring_wall(r):
    a, b, half = r(1.5, 9), r(1.5, 9), r(0.05, 0.2)
    solid = box(-half, -half, 0, a + half, b + half, 3) - box(half, half, -1, a - half, b - half, 4)
    return solid, wall_values(2 * (a + b), 2 * half, 3)


@form("WALL")
def notched_wall(r):
    length, width = r(3, 8), r(0.05, 0.3)
    solid = box(0, 0, 0, length, width, 3) - box(-1, width * r(0.3, 0.7), -1, r(0.05, 0.1), 1, 4)
    return solid, {"Width": width, "Height": 3}


@form("WALL")
def studs(r):
    length, width, count = r(2, 5), r(0.1, 0.2), int(r(5, 9))
    solid = box(0, 0, 0, length, width, 0.04) + box(0, 0, 2.56, length, width, 2.6)
    for x in np.linspace(0, length - 0.04, count):
        solid += box(x, 0, 0, x + 0.04, width, 2.6)
    return solid, wall_values(length, width, 2.6)


@form("SLAB")
def slab_with_downstand_and_hole(r):
    a, b, depth = r(5, 12), r(4, 8), r(0.05, 0.8)
    solid = box(0, 0, 0, a, b, 0.25) + box(0, 0, -depth, a, 0.3, 0) - box(2, 2, -2, 3, 3, 2)
    return solid, {"GrossArea": a * b, "NetArea": a * b - 1, "AreaByRule": a * b, "Perimeter": 2 * (a + b)}


@form("SLAB")
def slab_to_a_fall(r):
    a, b = r(1.5, 6), r(2, 8)
    solid = along_x([(0, 0), (a, 0), (a, 0.2), (0, 0.2 + a * r(0.01, 0.05))], b)
    return solid, {"NetArea": a * b, "Perimeter": 2 * (a + b), "Width": None}


@form("SLAB")
def hollow_core_slab(r):
    length = r(4, 9)
    solid = box(0, 0, 0, length, 1.2, 0.26)
    for y in (0.15, 0.45, 0.75, 1.05):
        solid -= Manifold.cylinder(20, 0.1, 0.1, 16).rotate((0, 90, 0)).translate((-1, y, 0.13))
    return solid, {"Width": 0.26, "NetArea": 1.2 * length, "Length": length, "Depth": 1.2}


@form("ROOF")
def gable_roof(r):
    half, length, pitch, rise = r(3, 6), r(6, 12), r(0.3, 0.9), r(0.2, 0.4)
    ridge = half * math.tan(pitch)
    points = [(0, 0), (half, ridge), (2 * half, 0), (2 * half, rise), (half, ridge + rise), (0, rise)]
    plan = 2 * half * length
    return along_x(points, length), {"GrossArea": plan / math.cos(pitch), "ProjectedArea": plan}


@form("ROOF")
def hipped_roof(r):
    half, length, pitch, rise = r(3, 5), r(11, 16), r(0.3, 0.9), r(0.2, 0.4)
    ridge = half * math.tan(pitch)
    eaves = [(x, y) for x in (0, length) for y in (0, 2 * half)]

    def mass(lift):
        tops = [(*corner, lift) for corner in eaves] + [
            (x, half, ridge + lift) for x in (half, length - half)
        ]
        return Manifold.hull_points(np.array(tops + [(*corner, -1) for corner in eaves], dtype=float))

    plan = 2 * half * length
    return mass(rise) - mass(0), {"GrossArea": plan / math.cos(pitch), "ProjectedArea": plan}


@form("PLATE", any_way=True)
def folded_plate(r):
    a, b, length, width = r(0.1, 0.4), r(0.2, 0.5), r(0.6, 3), r(0.003, 0.01)
    solid = prism(band([(0, a), (0, 0), (b, 0), (b + a, a)], width), length)
    return solid, {"Width": width, "NetArea": (a + b + a * math.sqrt(2)) * length}


@form("PLATE", any_way=True)
def rolled_plate(r):
    radius, length, width = r(0.5, 2), r(1, 4), r(0.005, 0.02)
    ring = CrossSection.circle(radius + width / 2, 96) - CrossSection.circle(radius - width / 2, 96)
    return ring.extrude(length), {"Width": width, "NetArea": math.tau * radius * length}


@form("COVERING", any_way=True)
def plaster_round_a_room(r):
    a, b, height, half = r(2.5, 6), r(2, 6), r(2.4, 3), r(0.005, 0.015)
    solid = box(-half, -half, 0, a + half, b + half, height) - box(half, half, -1, a - half, b - half, 9)
    solid -= box(1, -1, 1, 2, 1, 2)
    area = 2 * (a + b) * height
    return solid, {"Width": 2 * half, "NetArea": area - 1, "GrossArea": area}


@form("BEAM", any_way=True)
def beam_with_web_hole(r):
    (points, area, h), length = i_section(r), r(1.5, 6)
    hole = box(length * r(0.2, 0.4), -1, h / 4, length * r(0.5, 0.7), 1, 3 * h / 4)
    return along_x(points, length) - hole, {"Length": length, "CrossSectionArea": area}


@form("BEAM", any_way=True)
def solid_beam_with_hole(r):
    length, b, h = r(1.5, 4), r(0.15, 0.3), r(0.5, 1)
    hole = box(length * r(0.25, 0.4), -1, h / 4, length * r(0.6, 0.75), 1, 3 * h / 4)
    return box(0, 0, 0, length, b, h) - hole, {"Length": length, "CrossSectionArea": b * h}


@form("BEAM", any_way=True)
def beam_with_plates(r):
    (points, _, h), length = i_section(r), r(4, 12)
    solid = along_x(points, length) + box(length / 2, -0.02, 0.01, length / 2 + r(0.1, 0.8), 0.02, h - 0.01)
    solid += box(length - 0.02, -0.2, -0.1, length, 0.2, h + 0.1)
    return solid, {"Length": length}


@form("BEAM", any_way=True)
def stub_with_slanted_cut(r):
    (points, area, h), slope = i_section(r), r(0.2, 0.6)
    length = h * r(1, 1.5)
    normal = np.array([1, 0, -slope]) / math.hypot(1, slope)
    return along_x(points, length).trim_by_plane(normal, 0), {"Length": length, "CrossSectionArea": area}


@form("BEAM", any_way=True)
def tapered_beam(r):
    length = r(3, 8)
    solid = prism([(0, 0), (length, 0), (length, r(0.15, 0.3)), (0, r(0.4, 0.8))], r(0.1, 0.25))
    return solid, {"Length": length, "CrossSectionArea": None}


@form("BEAM", any_way=True)
def ring_beam(r):
    a, b, half, height = r(3, 10), r(3, 8), r(0.1, 0.2), r(0.2, 0.4)
    solid = box(-half, -half, 0, a + half, b + half, height) - box(half, half, -1, a - half, b - half, 1)
    return solid, {"Length": 2 * (a + b), "CrossSectionArea": 2 * half * height}


@form("BEAM", any_way=True)
def curved_i_beam(r):
    (points, area, _), radius, degrees = i_section(r), r(4, 9), r(25, 200)
    solid = CrossSection.even_odd([points]).translate((radius, 0)).revolve(256, degrees)
    return solid, {"Length": radius * math.radians(degrees), "CrossSectionArea": area}


@form("BEAM", any_way=True)
def arch_with_unlike_facets(r):
    radius, depth, width, angle = r(5, 9), r(0.4, 0.7), r(0.12, 0.2), r(0.4, 1.5)

    def arc(own, steps):
        return [(own * math.cos(t), own * math.sin(t)) for t in np.linspace(0, angle, steps)]

    solid = prism(arc(radius + depth / 2, 47) + arc(radius - depth / 2, 40)[::-1], width)
    return solid, {"Length": radius * angle, "CrossSectionArea": depth * width}


@form("BEAM", any_way=True)
def portal_knee(r):
    span, height = r(3, 8), r(3, 5)
    outline = [(0, 0), (0.3, 0), (0.7, height - 0.7), (span, height - 0.3), (span, height), (0, height)]
    return prism(outline, r(0.1, 0.3)), {"Length": None, "CrossSectionArea": None}


@form("COLUMN")
def stepped_column(r):
    lower, upper = r(2, 4), r(2, 4)
    solid = box(0, 0, 0, 0.5, 0.4, lower) + box(0, 0, 0, r(0.2, 0.4), 0.4, lower + upper)
    return solid, {"Length": lower + upper, "CrossSectionArea": None}


@form("COLUMN")
def column_with_capital(r):
    height, half = r(2.8, 4), r(0.4, 0.8)
    solid = box(-0.2, -0.2, 0, 0.2, 0.2, height) + box(-half, -half, height - 0.3, half, half, height)
    return solid, {"Length": height}


@form("WALL")
def ring_of_two_thicknesses(r):
    a, b, thin = r(3, 8), r(3, 8), r(0.15, 0.35)
    return box(0, 0, 0, a, b, 3) - box(thin, 0.4, -1, a - thin, b - 0.4, 4), {"Width": None, "Height": 3}


@form("SLAB")
def slab_that_turns_into_a_ramp(r):
    flat, run, rise, width = r(2, 6), r(2, 5), r(1, 2), r(1.5, 5)
    solid = along_x(band([(0, 0), (flat, 0), (flat + run, rise)], 0.2), width)
    return solid, {"GrossArea": (flat + math.hypot(run, rise)) * width, "Width": 0.2}


@form("SLAB")
def tilted_slab_with_ribs(r):
    length = r(4, 12)
    solid = box(0, 0, 0, length, 2.4, 0.06) + box(0, 0.5, -0.4, length, 0.65, 0)
    return solid.rotate((0, r(0, 25), 0)), {"GrossArea": 2.4 * length}


@form("ROOF")
def roof_that_is_a_mass(r):
    half, length, ridge = r(3, 5), r(8, 14), r(1, 4)
    solid = along_x([(0, 0), (2 * half, 0), (2 * half, 0.2), (half, 0.2 + ridge), (0, 0.2)], length)
    return solid, {"GrossArea": 2 * math.hypot(half, ridge) * length, "ProjectedArea": 2 * half * length}


@form("FOOTING")
def pad_with_sloped_sides(r):
    side, height = r(1.5, 3), r(0.4, 0.9)
    solid = Manifold.cylinder(height, side / math.sqrt(2), 0.4, 4)
    return solid, {"Length": side, "Width": side, "Height": height}


@form("MEMBER", any_way=True)
def cranked_member(r):
    a, b, c, width, depth = r(1, 3), r(0.3, 0.8), r(0.3, 2), r(0.05, 0.1), r(0.05, 0.1)
    solid = prism(band([(0, 0), (a, 0), (a + b, b), (a + b + c, b)], width), depth)
    return solid, {"Length": a + b * math.sqrt(2) + c, "CrossSectionArea": width * depth}


@form("COLUMN", any_way=True)
def round_plinth(r):
    radius, height = r(0.3, 0.6), r(0.1, 0.3)
    solid = Manifold.cylinder(height, radius, radius, 128)
    return solid, {"Length": height, "CrossSectionArea": math.pi * radius**2}


@form("PIPESEGMENT", any_way=True)
def pipe_bend(r):
    outer, radius, degrees = r(0.03, 0.1), r(0.3, 1), r(45, 180)
    ring = CrossSection.circle(outer, 64) - CrossSection.circle(0.9 * outer, 64)
    length = radius * math.radians(degrees)
    return ring.translate((radius, 0)).revolve(96, degrees), {
        "Length": length,
        "GrossCrossSectionArea": math.pi * outer**2,
        "NetCrossSectionArea": 0.19 * math.pi * outer**2,
        "OuterSurfaceArea": math.tau * outer * length,
    }


@form("DUCTSEGMENT", any_way=True)
def hollow_duct(r):
    length, b, h = r(1, 5), r(0.2, 0.6), r(0.1, 0.4)
    solid = box(0, 0, 0, length, b, h) - box(-1, 0.002, 0.002, 9, b - 0.002, h - 0.002)
    return solid, {"Length": length, "GrossCrossSectionArea": b * h, "OuterSurfaceArea": 2 * (b + h) * length}


@form("CABLECARRIERSEGMENT", any_way=True)
def cable_tray(r):
    length, b, h = r(1, 5), r(0.1, 0.5), r(0.04, 0.1)
    solid = along_x(band([(0, h), (0, 0), (b, 0), (b, h)], 0.002), length)
    return solid, {"Length": length, "CrossSectionArea": 0.002 * (b + 2 * h)}


@form("REINFORCINGBAR", any_way=True)
def bent_bars(r):
    a, b, count = r(1, 4), r(0.1, 0.4), int(r(1, 5))
    one = prism(band([(0, b), (0, 0), (a, 0)], 0.012), 0.012)
    solid = sum([one.translate((0, 0, 0.15 * i)) for i in range(count)], Manifold())
    return solid, {"Count": count, "Length": count * (a + b)}


@form("FOOTING")
def pad_with_pedestal(r):
    a, b, height = r(1.6, 3), r(0.9, 1.5), r(0.8, 1.5)
    solid = box(-a / 2, -b / 2, 0, a / 2, b / 2, 0.3) + box(-0.3, -0.3, 0, 0.3, 0.3, height)
    return solid, {"Length": a, "Width": b, "Height": height, "CrossSectionArea": a * b}


@form("SPACE")
def room_with_a_column(r):
    a, b, height = r(4, 9), r(4, 9), r(2.3, 4)
    solid = box(0, 0, 0, a, b, height) - box(-1, -1, -1, 1, 1, 9) - box(2, 2, -1, 2.5, 2.5, 9)
    return solid, {
        "Height": height,
        "GrossFloorArea": a * b - 1,
        "NetFloorArea": a * b - 1.25,
        "GrossPerimeter": 2 * (a + b),
        "GrossWallArea": (2 * (a + b) + 2) * height,
    }


@form("STAIRFLIGHT")
def straight_flight(r):
    going, rise, count = r(0.25, 0.3), r(0.15, 0.2), int(r(3, 16))
    steps = [(going * (i + k), rise * (i + 1)) for i in range(count) for k in (0, 1)]
    solid = along_x([(0, 0), *steps, (going * count, rise * count - 0.3), (0.2, 0)], r(0.9, 1.5))
    return solid, {"Length": count * math.hypot(going, rise)}


@form("RAILING")
def railing_round_a_corner(r):
    a, b = r(2, 6), r(1, 4)
    rail = prism(band([(0, 0), (a, 0), (a, b)], 0.04), 0.04)
    posts = [box(x - 0.01, -0.01, 0.2, x + 0.01, 0.01, 0.9) for x in np.linspace(0.1, a, 6)]
    return sum([rail.translate((0, 0, 1)), rail.translate((0, 0, 0.1)), *posts], Manifold()), {
        "Length": a + b
    }


def changed(solid, rng, any_way):
    if rng.random() < 0.5:
        solid = solid.mirror((1, 0, 0))
    if rng.random() < 0.3 and solid.num_tri() < 1000:
        solid = solid.refine(2)
    angles = [rng.uniform(0, 360) if any_way or axis == "z" else 0 for axis in "xyz"]
    return solid.rotate(angles).translate([rng.uniform(-20, 20) for _ in range(3)])


def add_mesh(ifc, ifc_class, solid):
    mesh = solid.to_mesh64()
    points = ",".join("({:.8f},{:.8f},{:.8f})".format(*point[:3]) for point in mesh.vert_properties)
    faces = ",".join("({},{},{})".format(*(corners + 1)) for corners in mesh.tri_verts)
    item = ifc.add(f"TRIANGULATEDFACESET({ifc.add(f'CARTESIANPOINTLIST3D(({points}))')},$,.T.,({faces}),$)")
    shape = ifc.add(f"PRODUCTDEFINITIONSHAPE($,$,({ifc.body(item, kind='Tessellation')}))")
    unset = ",$" * {"SPACE": 4, "STAIRFLIGHT": 6, "REINFORCINGBAR": 7}.get(ifc_class, 2)
    ifc.root(ifc_class, "", f"$,{ifc.add(f'LOCALPLACEMENT($,{ifc.axes()})')},{shape}{unset}")


@pytest.mark.parametrize("name", FORMS)
def test_a_form_has_its_values_or_a_blank(tmp_path, name):
    make, ifc_class, any_way = FORMS[name]
    rng, ifc, expected = random.Random(name), Ifc(), []
    for _ in range(ROUNDS):
        solid, values = make(rng.uniform)
        add_mesh(ifc, ifc_class, changed(solid, rng, any_way))
        expected.append(values)
    path = ifc.save(tmp_path / "forms.ifc")
    (model,) = models_of(path, "--min-opening-area", 2.5, "--include", "IfcElement,IfcSpace")
    blanks = 0
    for element, values in zip(model["elements"], expected, strict=True):
        given = {key: element["base"][key] for key in values if key in element["base"]}
        assert [key for key in given if values[key] is None] == [], element
        assert given == pytest.approx({key: values[key] for key in given}, rel=0.003), element
        if any(value is not None and key not in given for key, value in values.items()):
            assert "irregular_shape" in [note["code"] for note in element["coded_notes"]], element
            blanks += 1
    assert blanks <= ROUNDS / 4
