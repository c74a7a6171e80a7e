"""Holds the command against Manifold on seeded scenes. NETBODY_TEST_ROUNDS multiplies their number."""

import os
from random import Random

import pytest
from families import FAMILIES
from harness import QUANTITIES, rows_of
from practice import PRACTICE
from solids import TURN, Model, move, quantities, turn

SCENES = 2 * int(os.environ.get("NETBODY_TEST_ROUNDS", "1"))
# The file's unit in millimetres, its decimals, and its precision in millimetres.
EXPORTS = {"exact": (1, 9, 0.01), "micrometres": (1000, 6, 0.01), "coarse": (1000, 4, 0.5)}


def write(scenes, seed, export):
    model, r = Model(*export), Random(seed)
    for index, scene in enumerate(scenes):
        world = (
            move(*(r.uniform(-3e4, 3e4) for _ in range(3)))
            @ turn("z", r.uniform(0, TURN))
            @ turn("x", r.random())
        )
        host = model.product("BUILDINGELEMENTPROXY", index, scene.host, world)
        for kind, relation, solids in (
            ("OPENING", "VOIDS", scene.voids),
            ("PROJECTION", "PROJECTS", scene.projections),
        ):
            for solid in solids:
                model.root(
                    f"REL{relation}ELEMENT", "$,$", host, model.product(f"{kind}ELEMENT", kind, solid, world)
                )
    return model.text()


def expected(scene):
    """In the order of QUANTITIES."""
    values = [
        value
        for pair in zip(quantities(scene.host.manifold()), quantities(scene.net), strict=True)
        for value in pair
    ]
    return values if scene.genus is None else [*values[:-1], scene.genus]


def bounds(values, export):
    """Relative: the promise, the reference's own error, and what the file's rounding can do."""
    unit, decimals, _ = export
    rounding = unit * 10.0**-decimals / 1000 * max(values[2] / values[0], values[3] / values[1])
    return [0.0012 + rounding] * 2 + [0.0032 + rounding] * 2 + [0, 0]


@pytest.mark.parametrize("family", FAMILIES + PRACTICE, ids=lambda family: family.__name__)
def test_quantities_agree_with_manifold(family, tmp_path):
    scenes = [family(Random(f"{family.__name__} {seed}")) for seed in range(SCENES)]
    references, misses = [expected(scene) for scene in scenes], []
    for name, export in EXPORTS.items():
        if name == "coarse" and scenes[0].genus is not None:
            continue
        path = tmp_path / f"{name}.ifc"
        path.write_text(write(scenes, name, export))
        for row, values in zip(rows_of(path), references, strict=True):
            assert row["status"] == "ok", row
            for column, value, bound in zip(QUANTITIES, values, bounds(values, export), strict=True):
                if float(row[column]) != pytest.approx(value, rel=bound):
                    misses.append((name, row["name"], column, row[column], value))
    assert misses == []
