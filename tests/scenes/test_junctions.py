"""Junctions of scenes with closed forms, and of random ones against Manifold.

Lengths are millimetres and results metres. Each scene is built upright, turned and rounded, and far away.
"""

import math
import os
import random
from itertools import permutations, product

import pytest
from harness import models_of, run
from manifold3d import Manifold, OpType
from pytest import approx
from solids import UPRIGHT, Ball, Model, Prism, Triangles, block, circle, move, rectangle, sector, turn

ROUNDS = int(os.environ.get("NETBODY_TEST_ROUNDS", "1"))
KEYS = ["OwnVolume", "ContactArea", "FreeSideArea", "FreeSoffitArea", "FreeTopArea"]
RANKS = ["PILE", "FOOTING", "SLAB", "COLUMN", "BEAM", "WALL"]
# The file's unit, its decimals and its precision, and where the scene stands.
SETTINGS = {
    "upright": ((1, 6, 0.01), move()),
    "turned": ((1000, 7, 0.01), move(3000, -7000, 500) @ turn("z", 0.6)),
    "far": ((1, 4, 0.01), move(4.1e8, 5.6e9, 3e5) @ turn("z", 2.2)),
    "rough": ((1, 1, 0.5), move(1234.567, 765.432, 10.01) @ turn("z", 4.1)),
}


class Scene:
    def __init__(self, path, setting="upright"):
        spelling, self.frame = SETTINGS[setting]
        self.model, self.path, self.ids = Model(*spelling), path, {}
        self.slack = 2e-3 if setting == "rough" else 1e-5

    def add(self, kind, name, solid, *voids):
        self.ids[name] = self.model.product(kind, name, solid, self.frame)
        if kind in ("SPACE", "PILE"):
            self.model.lines[-1] = self.model.lines[-1][:-2] + ",$" * (2 if kind == "SPACE" else 1) + ");"
        for void in voids:
            opening = self.model.product("OPENINGELEMENT", "", void, self.frame)
            self.model.root("RELVOIDSELEMENT", "$,$", self.ids[name], opening)

    def gives_way(self, loser, keeper, order=".T."):
        self.model.root("RELINTERFERESELEMENTS", "$,$", self.ids[loser], self.ids[keeper], "$,$", order)

    def whole(self, kind, name, *parts):
        self.ids[name] = self.model.root(kind, f"'{name}',$,$,$,$,$,$")
        self.model.root("RELAGGREGATES", "$,$", self.ids[name], [self.ids[part] for part in parts])

    def measure(self, *words, status=0):
        self.path.write_text(self.model.text())
        (model,) = models_of(
            self.path, "--junctions", "--include", "IfcElement,IfcSpace", *words, status=status
        )
        self.elements = {element["name"]: element for element in model["elements"]}
        self.names = {element["id"]: element["name"] for element in model["elements"]}

    def values(self, name):
        return [self.elements[name]["junctions"][key] for key in KEYS]

    def neighbours(self, name):
        return {self.names[one["id"]]: one for one in self.elements[name]["junctions"]["neighbours"]}

    def codes(self, name):
        return [note["code"] for note in self.elements[name]["coded_notes"]]

    def expect(self, name, values, rel=0, **neighbours):
        """A value of 0 must be exactly that. Each neighbour has its overlap and its contact."""

        def near(numbers):
            return [approx(number, rel=max(rel, self.slack)) if number else 0 for number in numbers]

        assert self.values(name) == near(values)
        found = {other: [one["overlap"], one["contact"]] for other, one in self.neighbours(name).items()}
        assert found == {other: near(pair) for other, pair in neighbours.items()}


@pytest.fixture(params=SETTINGS)
def scene(request, tmp_path):
    return Scene(tmp_path / "scene.ifc", request.param)


@pytest.fixture
def upright(tmp_path):
    return Scene(tmp_path / "scene.ifc")


def rod(radius, low, high, x=0, y=0, start=0.0):
    return Prism([circle(radius, start=start)], high - low).at(move(x, y, low))


def test_a_wall_that_reaches_into_a_slab(scene):
    scene.add("WALL", "wall", block(0, 0, 0, 5000, 200, 3000))
    scene.add("SLAB", "slab", block(0, 0, 2800, 5000, 4000, 3000))
    scene.measure()
    scene.expect("wall", [2.8, 1, 29.12, 1, 0], slab=(0.2, 1))
    scene.expect("slab", [4, 1, 3.6, 19, 20], wall=(0.2, 1))
    assert scene.elements["wall"]["NetVolume"] == approx(3)
    scene.measure("--priority", "IfcWall")
    scene.expect("wall", [3, 1, 30.2, 1, 1], slab=(0.2, 1))


def test_touching_along_an_edge_makes_no_neighbour_and_a_millimetre_of_air_none_either(scene):
    scene.add("COLUMN", "a", block(0, 0, 0, 500, 500, 2000))
    scene.add("COLUMN", "edge", block(0, 0, 0, 500, 500, 2000).at(move(500, 500)))
    scene.add("COLUMN", "apart", block(0, 0, 0, 500, 500, 2000).at(move(-501)))
    scene.measure()
    scene.expect("a", [0.5, 0, 4, 0.25, 0.25])


def test_a_round_column_through_a_slab(scene):
    scene.add("COLUMN", "column", rod(200, 0, 4000, 1000, 1000))
    scene.add("SLAB", "slab", block(0, 0, 3000, 2000, 2000, 3250))
    scene.measure()
    disc, girth = math.pi * 0.04, math.pi * 0.4
    scene.expect(
        "column", [3.75 * disc, 2 * disc, 3.75 * girth, disc, disc], 3e-3, slab=(0.25 * disc, 2 * disc)
    )
    scene.measure("--priority", "IfcColumn")
    scene.expect(
        "slab", [1 - disc / 4, girth / 4, 2, 4 - disc, 4 - disc], 3e-3, column=(0.25 * disc, girth / 4)
    )


@pytest.mark.parametrize("start", [0, 0.03, 0.1])
def test_a_round_column_fills_its_hole_whatever_their_facets(scene, start):
    scene.add("COLUMN", "column", rod(200, 3000, 3250, 1000, 1000, start))
    scene.add("SLAB", "slab", block(0, 0, 3000, 2000, 2000, 3250), rod(200, 2900, 3300, 1000, 1000))
    scene.measure()
    disc, girth = math.pi * 0.04, math.pi * 0.4
    scene.expect("column", [disc / 4, girth / 4, 0, disc, disc], 3e-3, slab=(0, girth / 4))


def test_a_round_column_in_a_wider_hole_or_against_a_wall_touches_nothing(upright):
    upright.add("COLUMN", "column", rod(200, 0, 1000, 0, 0, 0.05))
    upright.add("SLAB", "slab", block(-900, -900, 800, 900, 900, 1000), rod(201, 700, 1100))
    upright.add("WALL", "wall", block(200, -900, 0, 400, 900, 700))
    upright.add("COLUMN", "twin", rod(200, 0, 700, 0, 400))
    upright.measure()
    disc = math.pi * 0.04
    upright.expect("column", [disc, 0, math.pi * 0.4, disc, disc], 3e-3)


def test_a_beam_that_ends_in_a_round_column(scene):
    scene.add("COLUMN", "column", rod(250, 0, 3000))
    scene.add("BEAM", "beam", block(0, -125, 2000, 4000, 125, 2400))
    scene.measure()
    # The beam's sides meet the circle at 30 degrees from its axis.
    reach = 0.25 * math.cos(math.pi / 6)
    plan, arc = 0.125 * reach + 0.0625 * math.pi / 6, 0.25 * math.pi / 3
    sides = 0.8 * (4 - reach) + 0.1
    values = [0.4 * (1 - plan), 0.4 * arc, sides, 1 - plan, 1 - plan]
    scene.expect("beam", values, 3e-3, column=(0.4 * plan, 0.4 * arc))


def test_two_curved_leaves_touch_all_over(scene):
    scene.add("WALL", "inner", Prism([sector(3000, 3200, 0, 1.5)], 2000))
    scene.add("WALL", "outer", Prism([sector(3200, 3300, 0.23, 1)], 2000))
    scene.measure()
    scene.expect("outer", [0.65, 6.4, 7, 0.325, 0.325], 3e-3, inner=(0, 6.4))


@pytest.mark.parametrize("rise", [0.75, 1, 4 / 3])
def test_a_wall_under_a_sloping_slab(scene, rise):
    """The slab's underside rises along x from a height of 1 m. Up to 45 degrees it is a soffit."""
    outline = [(-1000, 1000 - 1000 * rise), (3000, 1000 + 3000 * rise)]
    outline += [(x, z + 9000) for x, z in reversed(outline)]
    scene.add("SLAB", "roof", Prism([outline], 2000).at(move(y=1000) @ UPRIGHT))
    scene.add("WALL", "wall", block(0, 0, 0, 2000, 250, 4000))
    scene.measure()
    face, slope = 2 + 2 * rise, math.hypot(1, rise)
    sides = 2 * face + (2 + 2 * rise) / 4
    scene.expect("wall", [face / 4, slope / 2, sides, 0.5, 0], roof=(2 - face / 4, slope / 2))
    if rise != 1 or scene.slack < 1e-3:
        under, over = (7.5 * slope, 8 * slope) if rise <= 1 else (0, 0)
        values = [72, slope / 2, 108 + 15.5 * slope - under - over, under, over]
        scene.expect("roof", values, wall=(2 - face / 4, slope / 2))


def test_a_room_has_its_walls_floor_and_ceiling_by_element(scene):
    scene.add("SLAB", "floor", block(-200, 0, -200, 4000, 3000, 0))
    scene.add("SLAB", "ceiling", block(-200, 0, 2500, 4000, 3000, 2700))
    scene.add("WALL", "wall", block(-200, 0, 0, 0, 3000, 2500), block(-300, 1000, 0, 100, 2000, 2000))
    scene.add("COLUMN", "column", block(2000, 1000, 0, 2400, 1400, 2500))
    scene.add("SPACE", "room", block(0, 0, 0, 4000, 3000, 2600))
    scene.measure()
    scene.expect(
        "room",
        [11.84 * 2.5, 2 * 11.84 + 9.5, 29.5, 0, 0],
        floor=(0, 11.84),
        ceiling=(1.2, 11.84),
        wall=(0, 5.5),
        column=(0.4, 4),
    )
    parts = {
        name: [one["wall"], one["floor"], one["ceiling"]] for name, one in scene.neighbours("room").items()
    }
    assert parts["floor"] == approx([0, 11.84, 0], rel=scene.slack)
    assert parts["ceiling"] == approx([0, 0, 11.84], rel=scene.slack)
    assert parts["wall"] == approx([5.5, 0, 0], rel=scene.slack)
    # The room takes nothing from the free areas, and what stands in it is worth no note.
    scene.expect("column", [0.4, 0.32, 4, 0, 0], floor=(0, 0.16), ceiling=(0, 0.16), room=(0.4, 4))
    assert scene.codes("column") == []


@pytest.mark.parametrize(("order", "own"), [(".T.", 2.96), (".F.", 3), (".U.", 3)])
def test_an_implied_order_overrules_the_ranks(scene, order, own):
    scene.add("WALL", "wall", block(0, 0, 0, 5000, 200, 3000))
    scene.add("MEMBER", "member", block(1000, -400, 1000, 1400, 600, 1500))
    scene.gives_way("wall", "member", order)
    scene.measure()
    assert scene.values("wall")[0] == approx(own, rel=scene.slack)
    assert scene.values("member")[0] == approx(3.16 - own, rel=scene.slack)
    assert scene.neighbours("wall")["member"]["contact"] == approx(0.36 if own < 3 else 0.4, rel=scene.slack)


def test_parts_rank_as_their_whole_and_give_way_with_it(upright):
    upright.add("WALL", "wall", block(0, 0, 0, 2000, 1000, 1000))
    upright.add("BUILDINGELEMENTPART", "layer", block(1000, 0, 0, 3000, 1000, 1000))
    upright.whole("SLAB", "slab", "layer")
    upright.measure()
    assert [upright.values(name)[0] for name in ("wall", "layer")] == approx([1, 2])
    upright.gives_way("slab", "wall")
    upright.measure()
    assert [upright.values(name)[0] for name in ("wall", "layer")] == approx([2, 1])


def test_a_duplicate_is_pointed_out(scene):
    scene.add("COLUMN", "first", rod(200, 0, 1000))
    scene.add("COLUMN", "again", rod(200, 0, 1000, start=0.1))
    scene.add("COLUMN", "longer", rod(100, 0, 1002))
    for name in ("pad", "same"):
        scene.add("FOOTING", name, block(900, 0, 0, 1900, 500, 500))
    scene.measure()
    assert scene.values("again") == scene.values("same") == [0] * 5
    assert [name for name in scene.ids if scene.codes(name) == ["inside_another"]] == ["again", "pad", "same"]


def test_the_neighbour_of_an_open_surface_says_so(upright):
    upright.add("WALL", "wall", block(0, 0, 0, 4000, 200, 3000))
    upright.add("WALL", "far", block(0, 9000, 0, 4000, 9200, 3000))
    upright.add("BEAM", "open", Triangles(Manifold.cube((500, 500, 500))))
    text = upright.model.lines
    at = next(i for i, line in enumerate(text) if "TRIANGULATEDFACESET" in line)
    head, faces = text[at].split(",$,.T.,((")
    text[at] = f"{head},$,.F.,(({'),('.join(faces.split('),(')[6:])}"
    upright.measure()
    assert upright.elements["open"]["junctions"] is None
    assert (upright.codes("wall"), upright.codes("far")) == (["untrusted_neighbour"], [])
    assert upright.elements["wall"]["status"] == "ok"
    assert upright.values("wall")[0] == approx(2.4)


def test_a_pair_that_cannot_be_cut_leaves_blanks(upright):
    upright.add("SLAB", "slab", block(-900, -900, -900, 900, 900, 0))
    upright.add("BEAM", "ball", Ball(500))
    upright.add("WALL", "wall", block(0, 9000, 0, 1000, 10000, 1000))
    upright.measure("--engine", "nef", "--max-nef-triangles", 100)
    assert upright.values("ball") == [None] * 5
    assert upright.values("slab") == [approx(2.916), None, None, None, None]
    assert upright.neighbours("slab")["ball"]["overlap"] is None
    assert [upright.codes(name) for name in upright.ids] == [["junction_failed"], ["junction_failed"], []]


def random_solid(rng):
    size = [rng.uniform(300, 1500) for _ in range(3)]
    corner = [(0, 0), (size[0], 0), (size[0], 200), (200, 200), (200, size[1]), (0, size[1])]
    outlines = rng.choice([[rectangle(0, 0, *size[:2])], [corner], [circle(size[0] / 2)]])
    frame = move(*(rng.uniform(0, 900) for _ in range(3)))
    return Prism(outlines, size[2]).at(frame @ turn("z", rng.uniform(0, 7)) @ turn("x", rng.uniform(0, 7)))


@pytest.mark.parametrize("seed", range(8 * ROUNDS))
def test_own_volumes_add_up_to_the_union_in_any_priority(tmp_path, seed):
    """The free areas add up to its surface too. Every other scene has implied orders, even in circles."""
    rng = random.Random(seed)
    scene = Scene(tmp_path / "scene.ifc", rng.choice(["upright", "turned", "far"]))
    solids = {f"e{i}": (rng.choice(RANKS), random_solid(rng)) for i in range(rng.randrange(3, 7))}
    for name, (kind, solid) in solids.items():
        scene.add(kind, name, solid)
    for loser, keeper in rng.sample(list(permutations(solids, 2)), 4 * (seed % 2)):
        scene.gives_way(loser, keeper)
    union = Manifold.batch_boolean([solid.manifold() for _, solid in solids.values()], OpType.Add)

    for _ in range(3):
        priority = rng.sample(RANKS, len(RANKS))
        scene.measure("--priority", ",".join("Ifc" + kind for kind in priority))
        rows = [scene.values(name) for name in solids]
        assert sum(row[0] for row in rows) == approx(union.volume() / 1e9, rel=1e-3)
        assert sum(sum(row[2:]) for row in rows) == approx(union.surface_area() / 1e6, rel=3e-3)
        taken = Manifold()
        for name in [] if seed % 2 else sorted(solids, key=lambda name: priority.index(solids[name][0])):
            body = solids[name][1].manifold()
            assert scene.values(name)[0] == approx((body - taken).volume() / 1e9, abs=3e-12 * body.volume())
            taken += body


@pytest.mark.parametrize("seed", range(12 * ROUNDS))
def test_blocks_that_share_only_an_edge_or_a_corner_are_no_neighbours(tmp_path, seed):
    rng = random.Random(seed)
    scene = Scene(tmp_path / "scene.ifc", rng.choice(list(SETTINGS)))
    marks = [sorted(rng.sample(range(0, 4000, 70), 5)) for _ in range(3)]
    cells = rng.sample(list(product(range(4), repeat=3)), 40)
    for cell in cells:
        low, high = ([marks[k][cell[k] + step] for k in range(3)] for step in (0, 1))
        size = [b - a for a, b in zip(low, high, strict=True)]
        scene.add(rng.choice(RANKS), str(list(cell)), block(0, 0, 0, *size).at(move(*low)))
    scene.measure()
    for cell in cells:
        beside = {str(list(other)) for other in cells if math.dist(cell, other) == 1}
        assert set(scene.neighbours(str(list(cell)))) == beside


def test_threads_and_engines_give_the_same(upright):
    rng = random.Random(1)
    for i in range(40):
        upright.add(
            rng.choice(RANKS),
            f"e{i}",
            block(0, 0, 0, 700, 500, 900).at(move(300 * i, 70 * (i % 5), 0) @ turn("z", i)),
        )
    upright.measure()
    by_shortcut = [upright.values(name) for name in upright.ids]
    texts = {run(upright.path, "--junctions", "--format", "json", "--threads", n).stdout for n in (1, 2)}
    assert len(texts) == 1
    upright.measure("--engine", "nef")
    assert [upright.values(name) for name in upright.ids] == [approx(row, abs=1e-9) for row in by_shortcut]
