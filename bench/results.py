"""What one run of the benchmarks measured, and how that compares with the project's goals."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from bench.alone import APART, EngineCount, SceneRun, Stage, TiledRun
from bench.dense import MANIFOLD, DenseRun
from bench.peers import IFCOPENSHELL, NETBODY_RECORDS, NETBODY_WASM, PEERS, WEB_IFC
from bench.side_by_side import NETBODY, Entry

# What CGAL's Nef polyhedra took for the wall in a plain program, with all cutters as one operand.
_NEF_MILLISECONDS = {1: 7.1, 4: 16, 20: 93, 100: 551, 1000: 6550}


@dataclass
class Results:
    command: str = ""
    hardware: str = ""
    packages: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    scenes: list[SceneRun] = field(default_factory=list)
    dense: list[DenseRun] = field(default_factory=list)
    booleans: list[DenseRun] = field(default_factory=list)
    tiled: list[TiledRun] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)
    engines: EngineCount | None = None


@dataclass
class Goal:
    name: str
    value: float | None
    """None if the run that it needs failed."""
    bound: float
    at_most: bool = False
    lower_bound: bool = False
    """Whether a peer met the time limit, so that the true value is greater."""

    @property
    def met(self) -> bool:
        return self.value is not None and (
            self.value <= self.bound if self.at_most else self.value >= self.bound
        )


def speedups(
    entries: Sequence[Entry], kernels: Sequence[str], threads: int, base: str = NETBODY
) -> tuple[list[float], bool]:
    """For each model, the least time of `kernels` over that of `base`; and whether any is a lower bound."""
    ratios = []
    limited = False
    for own in entries:
        if own.kernel != base or own.threads != threads or not own.seconds:
            continue
        times = [
            (seconds, not entry.times)
            for entry in entries
            if (entry.model, entry.threads) == (own.model, threads) and entry.kernel in kernels
            if (seconds := entry.seconds or entry.at_least)
        ]
        if times:
            ratios.append(min(times)[0] / own.seconds)
            limited |= min(times)[1]
    return ratios, limited


def _peer_goals(entries: Sequence[Entry]) -> Iterator[Goal]:
    cutting = [entry for entry in entries if not entry.quality or entry.quality.cuts_openings]
    native = [peer.name for peer in PEERS if peer.native]
    for threads in sorted({entry.threads for entry in entries}):
        models = sum(entry.kernel == NETBODY and entry.threads == threads for entry in entries)
        for name, field_, kernels, mean, least in (
            ("web-ifc", entries, [WEB_IFC], 15, 8),
            ("the fastest native peer that cuts openings", cutting, native, 7, 1.5),
            ("IfcOpenShell's default kernel", entries, [IFCOPENSHELL], 10, 10),
        ):
            ratios, limited = speedups(field_, kernels, threads)
            if not ratios:
                continue
            title = f"Speed over {name}, {threads} thread{'s' * (threads > 1)}"
            if len(ratios) < models:
                title += f", on {len(ratios)} of {models} models"
            yield Goal(
                f"{title}: geometric mean", statistics.geometric_mean(ratios), mean, lower_bound=limited
            )
            yield Goal(f"{title}: least", min(ratios), least, lower_bound=limited)
        for name, package, mean in (
            ("the npm package", NETBODY_WASM, 5),
            ("its records()", NETBODY_RECORDS, 7),
        ):
            ratios, limited = speedups(entries, [WEB_IFC], threads, package.name)
            if ratios:
                title = f"Speed of {name} over web-ifc, on {len(ratios)} of {models} models: geometric mean"
                yield Goal(title, statistics.geometric_mean(ratios), mean, lower_bound=limited)
            settled = [replace(entry, times=[entry.settled]) for entry in entries if entry.settled]
            if ratios := speedups(settled, [WEB_IFC], threads, package.name)[0]:
                yield Goal(
                    f"The same once both have settled, on {len(ratios)} models",
                    statistics.geometric_mean(ratios),
                    mean,
                )


def _ratio(over: float | None, under: float | None) -> float | None:
    return over / under if over and under else None


def _scene_goals(runs: Sequence[SceneRun]) -> Iterator[Goal]:
    slab = {run.openings: run.seconds for run in runs if run.series == APART}
    if 1000 in slab:
        yield Goal("Slab with 1,000 openings, ms", _ratio(slab[1000], 1e-3), 50, at_most=True)
    if 10_000 in slab:
        yield Goal(
            "Time for 10,000 openings over that for 1,000", _ratio(slab[10_000], slab[1000]), 15, at_most=True
        )


def _dense_goals(runs: Sequence[DenseRun], subject: str, mean: float, worst: float) -> Iterator[Goal]:
    if not runs:
        return
    ratios = [ratio for run in runs if (ratio := _ratio(run.seconds.get(NETBODY), run.seconds.get(MANIFOLD)))]
    all_done = len(ratios) == len(runs)
    title = f"Time over Manifold's on the {subject}"
    yield Goal(
        f"{title}: geometric mean",
        statistics.geometric_mean(ratios) if all_done else None,
        mean,
        at_most=True,
    )
    yield Goal(f"{title}: greatest", max(ratios) if all_done else None, worst, at_most=True)


def _stage_goals(stages: Sequence[Stage]) -> Iterator[Goal]:
    by_name = {stage.name: stage for stage in stages}
    for openings, bound in _NEF_MILLISECONDS.items():
        if stage := by_name.get(f"nef/openings:{openings}"):
            name = f"Nef stage of a wall with {openings:,} opening{'s' * (openings > 1)}, ms"
            yield Goal(name, _ratio(stage.seconds, 1e-3), bound, at_most=True)
    if stage := by_name.get("indexing/threads:1"):
        yield Goal("Indexing on one thread, MB/s", _ratio(stage.bytes_per_second, 1e6), 500)


def _tiled_goals(runs: Sequence[TiledRun]) -> Iterator[Goal]:
    if not runs:
        return
    by_size = {(run.copies, run.threads): run for run in runs}
    small, large = by_size[10, 1], by_size[100, 1]
    if (100, 2) in by_size:
        yield Goal(
            "Speed of two threads over one, 100 tiles", _ratio(large.seconds, by_size[100, 2].seconds), 1.7
        )
    yield Goal("Time for 100 tiles over that for 10", _ratio(large.seconds, small.seconds), 12, at_most=True)
    yield Goal(
        "Memory for 100 tiles over that for 10", _ratio(large.peak_bytes, small.peak_bytes), 12, at_most=True
    )
    if (largest := runs[-1]).file_bytes >= 1e9:
        name = f"Peak memory over file size, {largest.file_bytes / 1e9:.2f} GB"
        yield Goal(name, _ratio(largest.peak_bytes, largest.file_bytes), 2, at_most=True)


def goals(results: Results) -> list[Goal]:
    """Those that the sections which ran bear on."""
    found = [*_peer_goals(results.entries), *_scene_goals(results.scenes), *_tiled_goals(results.tiled)]
    found += [
        *_dense_goals(results.dense, "dense cuts", 0.9, 2),
        *_dense_goals(results.booleans, "mesh booleans", 0.8, 4),
        *_stage_goals(results.stages),
    ]
    if (engines := results.engines) and engines.voided:
        read = engines.models - engines.unread
        name = f"Voided elements that need Nef, % of {engines.voided:,} in {read} models"
        found.append(Goal(name, 100 * engines.nef / engines.voided, 2, at_most=True))
    return found
