"""The sections that measure netbody by itself."""

import json
import math
import os
import statistics
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bench import scenes
from bench.command import Netbody, RunError
from bench.model import Scene
from bench.tiling import tile

APART = "slab, openings apart"

_COUNTS = (1, 10, 100, 1000, 10_000)
_SERIES: list[tuple[str, Callable[[int], Scene], Sequence[int], Sequence[str]]] = [
    (APART, scenes.slab_apart, _COUNTS, ()),
    ("slab, overlapping openings", scenes.slab_overlapping, _COUNTS, ()),
    ("slab, round openings", scenes.slab_round, _COUNTS, ()),
    ("block, half-spaces that all overlap", scenes.half_spaces, _COUNTS[-2:], ()),
    ("union of boxes in a row", scenes.united_row, _COUNTS[-2:], ()),
    ("union of boxes that all overlap", scenes.united_stairs, _COUNTS[-3:-1], ()),
    ("profile with slots side by side", scenes.grille, _COUNTS[-2:], ()),
    ("sleepers on one alignment", scenes.sleepers, (5000, 50_000), ()),
    ("steel beam, two copes and bolt holes", scenes.steel_beam, (8, 100), ()),
    ("frame, `--junctions`", scenes.frame, (5000, 50_000), ("--junctions",)),
    ("wall, `--engine nef`", scenes.wall, (1, 4, 20, 100, 1000), ("--engine", "nef")),
]


@dataclass
class Stage:
    name: str
    seconds: float
    bytes_per_second: float | None


@dataclass
class SceneRun:
    series: str
    openings: int
    seconds: float | None = None
    peak_bytes: int | None = None
    engine: str = ""
    volume_error: float | None = None
    """As a share of the closed form."""
    failure: str = ""


@dataclass
class TiledRun:
    model: str
    copies: int
    file_bytes: int
    threads: int
    seconds: float | None = None
    peak_bytes: int | None = None
    failure: str = ""


@dataclass
class EngineCount:
    models: int = 0
    unread: int = 0
    voided: int = 0
    nef: int = 0


def run_stages(program: Path, model: Path) -> list[Stage]:
    """Runs the Google Benchmark cases; those for indexing read `model`."""
    words: list[str | Path] = [program, "--benchmark_format=json", "--benchmark_min_time=0.2", model]
    cases = json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)["benchmarks"]
    if failed := [f"{case['name']}: {case['error_message']}" for case in cases if case.get("error_occurred")]:
        raise RunError("; ".join(failed))
    units = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1}
    return [
        Stage(
            case["name"].removesuffix("/manual_time").removesuffix("/real_time"),
            case["real_time"] * units[case["time_unit"]],
            case.get("bytes_per_second"),
        )
        for case in cases
    ]


def run_scenes(netbody: Netbody, most_openings: int, scratch: Path) -> Iterator[SceneRun]:
    path = scratch / "scene.ifc"
    for series, generate, counts, options in _SERIES:
        for count in (count for count in counts if count <= most_openings):
            scene = generate(count)
            path.write_text(scene.text)
            run = SceneRun(series, count)
            try:
                rows, run.peak_bytes = netbody.inspect(path, 1, *options)
                volume = "junctions.OwnVolume" if "--junctions" in options else "NetVolume"
                if blank := [row for row in rows if not row[volume]]:
                    raise RunError(blank[0]["status"])
                run.engine = rows[0]["engine"]
                run.volume_error = math.fsum(float(row[volume]) for row in rows) / scene.net_volume - 1
                run.seconds = netbody.median(path, 1, *options)
            except RunError as error:
                run.failure = str(error)
            yield run


def run_tiled(netbody: Netbody, model: Path, gigabyte: bool, scratch: Path) -> Iterator[TiledRun]:
    path = scratch / "tiled.ifc"
    netbody = replace(netbody, limit=10 * netbody.limit)

    def measure(copies: int) -> Iterator[TiledRun]:
        tile(model, copies, path)
        os.sync()  # Writing the file back to the disk would take a core.
        counts = (1, 2)[: len(os.sched_getaffinity(0))]
        runs = [TiledRun(model.name, copies, path.stat().st_size, threads) for threads in counts]
        try:
            for run in runs:
                run.peak_bytes = netbody.inspect(path, run.threads)[1]
            # In turns, so that a drift in the machine's speed does not enter the ratio of the two.
            turns = [[netbody.seconds(path, run.threads) for run in runs] for _ in range(netbody.repetitions)]
            for run, times in zip(runs, zip(*turns, strict=True), strict=True):
                run.seconds = statistics.median(times)
        except RunError as error:
            for run in runs:
                run.failure = str(error)
        yield from runs

    for copies in (1, 10, 100):
        yield from measure(copies)
    if gigabyte and (size := path.stat().st_size) < 1e9:
        yield from measure(math.ceil(100 * 1e9 / size))
    path.unlink()


def count_engines(netbody: Netbody, models: Sequence[Path]) -> EngineCount:
    count = EngineCount(models=len(models))
    for model in models:
        try:
            rows = netbody.inspect(model, len(os.sched_getaffinity(0)), "--only-voided")[0]
        except RunError:
            count.unread += 1
            continue
        count.voided += len(rows)
        count.nef += sum(row["engine"] == "nef" for row in rows)
    return count
