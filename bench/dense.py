"""Times the dense cuts beside Manifold and CGAL's corefinement, which get netbody's own triangles."""

import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
from manifold3d import Manifold, Mesh64, OpType

from bench import meshes
from bench.command import Netbody, RunError, TimeLimitError, on_cores
from bench.dense_scenes import DenseScene
from bench.model import Model

NETBODY, MANIFOLD, CGAL = KERNELS = ("netbody", "Manifold", "CGAL corefinement")

_AGREEMENT = 0.003
"""The share by which a volume may differ from Manifold's. netbody refines curved operands where it must."""
_BUDGET = 3
"""Seconds: a kernel whose runs on a scene have taken as long gets no more turns."""

Cut = Callable[[], tuple[float, float]]
"""One run: its seconds, and the net volume."""


@dataclass
class DenseRun:
    scene: str
    triangles: int
    """Of all operands."""
    seconds: dict[str, float] = field(default_factory=dict)
    """The best run of each kernel that has the right volume."""
    failures: dict[str, str] = field(default_factory=dict)


def _write(scene: DenseScene, path: Path, apart: bool) -> None:
    model = Model()
    solids = scene(model)
    for solid in solids if apart else solids[:1]:
        model.element("IFCBUILDINGELEMENTPROXY", model.root, model.body(solid), [] if apart else solids[1:])
    path.write_text(model.text())


def _cut_by_netbody(netbody: Netbody, path: Path) -> tuple[float, float]:
    (row,), stages = netbody.stages(path)
    if not row["NetVolume"] or row["engine"] != "clip":
        raise RunError(f"{row['status']}, by {row['engine']}")
    return stages["elapsed"] - stages["indexing"] - stages["reading"], float(row["NetVolume"])


def _cut_by_manifold(operands: Sequence[Mesh64]) -> tuple[float, float]:
    with on_cores(1):
        start = time.perf_counter()
        net = Manifold.batch_boolean([Manifold(operand) for operand in operands], OpType.Subtract)
        net.to_mesh64()
        volume = net.volume()
        return time.perf_counter() - start, volume


def _cut_by_cgal(program: Path, files: Sequence[Path], limit: float) -> tuple[float, float]:
    try:
        with on_cores(1):
            done = subprocess.run([program, *files], capture_output=True, text=True, timeout=limit)
    except subprocess.TimeoutExpired as error:
        raise TimeLimitError(f"over {limit:g} s") from error
    if done.returncode != 0:
        raise RunError(done.stderr.strip()[:80] or f"crashed ({done.returncode})")
    seconds, volume = map(float, done.stdout.split())
    return seconds, volume


def layers(cutters: Sequence[meshes.Part]) -> list[list[meshes.Part]]:
    """Cutters whose boxes lie apart can be subtracted as one mesh, which spares CGAL a pass for each."""
    low, high = (np.array([bound(part[1], axis=0) for part in cutters]) for bound in (np.min, np.max))
    layer_of = np.full(len(cutters), -1)
    for i in range(len(cutters)):
        barred = set(layer_of[((low <= high[i]) & (high >= low[i])).all(axis=1)])
        layer_of[i] = next(layer for layer in range(len(cutters)) if layer not in barred)
    members = (np.flatnonzero(layer_of == layer).tolist() for layer in range(layer_of.max() + 1))
    return [[cutters[i] for i in layer] for layer in members]


def _write_off(parts: Sequence[meshes.Part], path: Path) -> Path:
    points: list[str] = []
    faces: list[str] = []
    for _, vertices, triangles in parts:
        faces += [f"3 {a} {b} {c}" for a, b, c in (triangles + len(points)).tolist()]
        points += [f"{x!r} {y!r} {z!r}" for x, y, z in vertices.tolist()]
    path.write_text("\n".join(["OFF", f"{len(points)} {len(faces)} 0", *points, *faces, ""]))
    return path


def take_turns(
    run: DenseRun, cuts: Mapping[str, Cut], repetitions: int, agreement: float = _AGREEMENT
) -> None:
    """A kernel whose volume is not Manifold's gets a failure and no time."""
    reference = cuts[MANIFOLD]()[1]
    times: dict[str, list[float]] = {kernel: [] for kernel in cuts}
    for _ in range(repetitions):
        for kernel, cut in cuts.items():
            if kernel in run.failures or sum(times[kernel]) > _BUDGET:
                continue
            try:
                seconds, volume = cut()
                if not abs(volume - reference) <= agreement * reference:
                    raise RunError(f"volume {volume:.6g}, not {reference:.6g}")
                times[kernel].append(seconds)
            except RunError as error:
                run.failures[kernel] = str(error)
    run.seconds = {kernel: min(own) for kernel, own in times.items() if kernel not in run.failures}


def run_dense(
    netbody: Netbody, corefine: Path | None, scenes: Mapping[str, DenseScene], limit: float, scratch: Path
) -> Iterator[DenseRun]:
    """`corefine` is the program that runs CGAL, with `limit` seconds for one run."""
    path, dump = scratch / "dense.ifc", scratch / "operands.obj"
    for name, scene in scenes.items():
        _write(scene, path, apart=True)
        rows = netbody.inspect(path, 1, "-o", str(dump))[0]
        host, *cutters = operands = list(meshes.read_obj(dump, range(len(rows))))
        _write(scene, path, apart=False)
        for_manifold = [Mesh64(vertices, triangles.astype(np.uint64)) for _, vertices, triangles in operands]
        cuts: dict[str, Cut] = {
            NETBODY: partial(_cut_by_netbody, netbody, path),
            MANIFOLD: partial(_cut_by_manifold, for_manifold),
        }
        if corefine:
            groups = [[host], *layers(cutters)]
            files = [_write_off(parts, scratch / f"{i}.off") for i, parts in enumerate(groups)]
            cuts[CGAL] = partial(_cut_by_cgal, corefine, files, limit)
        run = DenseRun(name, sum(len(part[2]) for part in operands))
        take_turns(run, cuts, netbody.repetitions)
        yield run
