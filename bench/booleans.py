"""Times netbody.Solid beside Manifold on generated meshes: from arrays to arrays, on one core."""

import importlib
import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from types import ModuleType

import numpy as np
from manifold3d import Manifold, Mesh64, OpType
from numpy.typing import NDArray

from bench.command import RunError, on_cores
from bench.dense import MANIFOLD, NETBODY, DenseRun, take_turns

KERNELS = (NETBODY, MANIFOLD)

_AGREEMENT = 1e-6
"""The share by which a volume may differ from Manifold's, which rounds as it goes."""

Arrays = tuple[NDArray[np.float64], NDArray[np.uint32]]


@dataclass
class Case:
    operands: list[Manifold]
    operation: OpType = OpType.Subtract
    fed_back: bool = False
    """Whether the operands are taken one by one, with each result going through a mesh."""


def _lumpy(segments: int, phase: float) -> Manifold:
    def dent(points: NDArray[np.float64]) -> NDArray[np.float64]:
        x, y, z = points.T
        dented: NDArray[np.float64] = (
            points * (1 + 0.25 * np.sin(5 * x + phase) * np.sin(4 * y) * np.cos(6 * z))[:, None]
        )
        dented[:, 0] += 0.5 * np.sin(3 * z)
        return dented

    return Manifold.sphere(1, segments).warp_batch(dent)


def _turned_cubes(count: int) -> list[Manifold]:
    draw = Random(1).uniform
    cubes = (
        Manifold.cube((0.3, 0.3, 0.3), True).rotate((draw(0, 90), draw(0, 90), draw(0, 90)))
        for _ in range(count)
    )
    return [cube.translate((draw(0, 1), draw(0, 1), draw(0.8, 1))) for cube in cubes]


def _gear() -> Case:
    plates = [Manifold.cube((2, 2, 0.2), True).rotate((0, 0, 90 * i / 40)) for i in range(40)]
    return Case(plates, OpType.Add)


def _lattice() -> Case:
    places = [(0.2 * i + 0.05, 0.2 * j + 0.05, 0) for i in range(5) for j in range(5)]
    bars = [Manifold.cube((0.1, 0.1, 1)).translate(place) for place in places]
    turned = [bar.transform(np.roll(np.eye(3, 4), k, axis=0)) for k in range(3) for bar in bars]
    return Case([Manifold.cube((1, 1, 1)), *turned])


def _milling() -> Case:
    path = [(0.5 + 0.004 * i * math.cos(0.3 * i), 0.5 + 0.004 * i * math.sin(0.3 * i), 1) for i in range(101)]
    ends = [Manifold.sphere(0.05, 24).translate(at) for at in path]
    return Case(
        [Manifold.cube((1, 1, 1)), *(Manifold.batch_hull(ends[i : i + 2]) for i in range(100))], fed_back=True
    )


CASES: dict[str, Callable[[], Case]] = {
    "Two lumpy balls": lambda: Case([_lumpy(128, 0), _lumpy(128, 1).translate((0.6, 0.2, 0.1))]),
    "The same, much finer": lambda: Case([_lumpy(512, 0), _lumpy(512, 1).translate((0.6, 0.2, 0.1))]),
    "A lumpy ball less its copy, turned by 0.1°": lambda: Case(
        [_lumpy(96, 0), _lumpy(96, 0).rotate((0.1, 0, 0))]
    ),
    "The union of 40 flush plates": _gear,
    "A block less 75 flush bars": _lattice,
    "A block less 100 turned cubes": lambda: Case([Manifold.cube((1, 1, 1)), *_turned_cubes(100)]),
    "The same, with each result fed back": lambda: Case(
        [Manifold.cube((1, 1, 1)), *_turned_cubes(100)], fed_back=True
    ),
    "100 steps of milling, each fed back": _milling,
}


def _by_netbody(netbody: ModuleType, case: Case, operands: Sequence[Arrays]) -> tuple[float, float]:
    with on_cores(1):
        start = time.perf_counter()
        try:
            result, *rest = (netbody.Solid(netbody.Mesh(*arrays)) for arrays in operands)
            if case.fed_back:
                for cutter in rest:
                    result = netbody.Solid((result - cutter).mesh)
            elif case.operation == OpType.Add:
                result = netbody.union([result, *rest])
            else:
                result = netbody.difference(result, rest)
        except netbody.Error as error:
            raise RunError(str(error)) from error
        _, volume = result.mesh, result.volume
        return time.perf_counter() - start, volume


def _by_manifold(case: Case, operands: Sequence[Mesh64]) -> tuple[float, float]:
    with on_cores(1):
        start = time.perf_counter()
        result, *rest = map(Manifold, operands)
        if case.fed_back:
            for cutter in rest:
                result = Manifold((result - cutter).to_mesh64())
        else:
            result = Manifold.batch_boolean([result, *rest], case.operation)
        _, volume = result.to_mesh64(), result.volume()
        return time.perf_counter() - start, volume


def run_booleans(
    build: Path, cases: Mapping[str, Callable[[], Case]], repetitions: int
) -> Iterator[DenseRun]:
    """`build` holds the Python package, in python/."""
    sys.path.insert(0, str(build / "python"))
    try:
        netbody = importlib.import_module("netbody")
    except ImportError as error:
        raise RunError(f"the Python package is not built: {error}") from error
    for name, generate in cases.items():
        case = generate()
        given = (operand.to_mesh64() for operand in case.operands)
        arrays = [
            (np.array(mesh.vert_properties), np.array(mesh.tri_verts, dtype=np.uint32)) for mesh in given
        ]
        plain = [Mesh64(vertices, triangles.astype(np.uint64)) for vertices, triangles in arrays]
        run = DenseRun(name, sum(len(triangles) for _, triangles in arrays))
        cuts = {
            NETBODY: partial(_by_netbody, netbody, case, arrays),
            MANIFOLD: partial(_by_manifold, case, plain),
        }
        take_turns(run, cuts, repetitions, _AGREEMENT)
        yield run
