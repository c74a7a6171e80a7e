"""Measures netbody by itself and beside its peers. With no MODEL it uses generated ones."""

import argparse
import os
import platform
import re
import shlex
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from bench import alone, booleans, dense, dense_scenes, peers, report, scenes, side_by_side
from bench.command import Netbody, RunError
from bench.results import Results

_BUILD = Path(__file__).resolve().parent.parent / "build"
_SECTIONS = ["stages", "scenes", "dense", "booleans", "tiled", "engines", "peers"]


def _some_of(choices: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        if unknown := [word for word in text.split(",") if word not in choices]:
            raise argparse.ArgumentTypeError(f"{unknown[0]} is not one of {', '.join(choices)}")
        return text.split(",")

    return parse


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def counts(text: str) -> list[int]:
    return sorted({positive(word) for word in text.split(",")})


def _parse() -> argparse.Namespace:
    names = [peer.name for peer in peers.PEERS]
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    add = parser.add_argument
    add(
        "models",
        nargs="*",
        type=Path,
        metavar="MODEL|FOLDER",
        help="a folder stands for all .ifc files in it",
    )
    add("--sections", type=_some_of(_SECTIONS), default=_SECTIONS, help=f"of {','.join(_SECTIONS)} (all)")
    add("--peers", type=_some_of(names), default=names, help=f"of {', '.join(names)} (all)")
    add("--threads", type=counts, default=[1, 2], help="counts for the side-by-side run (1,2)")
    add("--repetitions", type=positive, default=5, help="runs for one median; slow runs get fewer (5)")
    add("--limit", type=positive, default=10, metavar="SECONDS", help="for one run of a peer (10)")
    add("--openings", type=positive, default=50_000, help="the most in one generated scene (50000)")
    add("--tile", type=Path, metavar="MODEL", help="the model to tile and to index (the first)")
    add("--corpus", type=Path, metavar="FOLDER", help="the models for the section engines (MODEL ...)")
    add("--gigabyte", action="store_true", help="also tile the model to 1 GB")
    add(
        "--output",
        type=Path,
        default=_BUILD / "bench-results",
        metavar="FOLDER",
        help="(build/bench-results)",
    )
    add(
        "--build",
        type=Path,
        default=_BUILD,
        metavar="FOLDER",
        help="holds the programs (build)",
    )
    options = parser.parse_args()

    def models_at(path: Path) -> list[Path]:
        found = sorted(path.rglob("*.[iI][fF][cC]")) if path.is_dir() else [path] * path.is_file()
        return found or parser.error(f"no model at {path}")

    options.models = [model for path in options.models for model in models_at(path)]
    options.corpus = options.corpus and models_at(options.corpus)
    options.tile = options.tile and models_at(options.tile)[0]
    options.threads = [count for count in options.threads if count <= len(os.sched_getaffinity(0))]
    if not options.threads:
        parser.error("there are not that many cores")
    return options


def _hardware() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{len(os.sched_getaffinity(0))} cores of {name[1] if name else platform.machine()}"


def _command() -> str:
    """Files go by their bare names, since the figures are meant to be published."""
    return shlex.join(
        ["./dev", "bench", *(Path(word).name if "/" in word else word for word in sys.argv[1:])]
    )


def _generate_models(scratch: Path) -> list[Path]:
    models = {"building.ifc": scenes.building(10), "slab.ifc": scenes.slab_round(100)}
    for name, scene in models.items():
        (scratch / name).write_text(scene.text)
    return [scratch / name for name in models]


def _run_peers(options: argparse.Namespace, netbody: Netbody, scratch: Path, results: Results) -> None:
    chosen = [peer for peer in peers.PEERS if peer.name in options.peers]
    failures = peers.install(chosen)
    results.remarks += [f"{name} {failure}." for name, failure in failures.items()]
    chosen = [peer for peer in chosen if peer.name not in failures]
    results.packages = list(dict.fromkeys(peer.package for peer in chosen if peer.package))
    for model in options.models:
        print(f"bench: {model.name}", file=sys.stderr)
        try:
            results.entries += side_by_side.compare(
                netbody, chosen, model, options.threads, options.limit, scratch
            )
        except RunError as error:
            results.remarks.append(f"netbody did not finish {model.name}: {error}.")


def _run(section: str, options: argparse.Namespace, scratch: Path, results: Results) -> None:
    netbody = Netbody(options.build / "netbody", max(60, options.limit), options.repetitions)
    sample = options.tile or options.models[0]
    if section == "stages":
        results.stages = alone.run_stages(options.build / "netbody_stages", sample)
    elif section == "scenes":
        results.scenes = list(alone.run_scenes(netbody, options.openings, scratch))
    elif section == "dense":
        corefine = options.build / "netbody_corefine"
        results.dense = list(dense.run_dense(netbody, corefine, dense_scenes.SCENES, options.limit, scratch))
    elif section == "booleans":
        results.booleans = list(booleans.run_booleans(options.build, booleans.CASES, options.repetitions))
    elif section == "tiled":
        results.tiled = list(alone.run_tiled(netbody, sample, options.gigabyte, scratch))
    elif section == "engines":
        results.engines = alone.count_engines(netbody, options.corpus or options.models)
    else:
        _run_peers(options, netbody, scratch, results)


def main() -> None:
    options = _parse()
    results = Results(command=_command(), hardware=_hardware())
    options.output.mkdir(parents=True, exist_ok=True)
    # Not in the system's folder for temporary files, which may be held in memory.
    with tempfile.TemporaryDirectory(dir=options.output) as folder:
        options.models = options.models or _generate_models(Path(folder))
        for section in options.sections:
            print(f"bench: {section}", file=sys.stderr)
            try:
                _run(section, options, Path(folder), results)
            except (RunError, ValueError, OSError) as error:
                results.remarks.append(f"The section {section} failed: {error}.")
            (options.output / "results.json").write_text(report.as_json(results))
    text = report.markdown(results)
    (options.output / "results.md").write_text(text)
    if results.entries:
        (options.output / "chart.svg").write_text(report.chart(results.entries))
    print(text, end="")
    print(f"bench: wrote {options.output}", file=sys.stderr)
    sys.exit(1 if results.remarks else 0)


if __name__ == "__main__":
    main()
