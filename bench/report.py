"""Writes the results as Markdown tables, JSON and an SVG chart."""

import json
import math
import statistics
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from html import escape

from bench import booleans, dense
from bench.results import Goal, Results, goals, speedups
from bench.side_by_side import NETBODY, Entry, Quality


def _number(value: float | None, unit: float = 1) -> str:
    if value is None:
        return ""
    value /= unit
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.1f}" if value >= 9.995 else f"{value:.3g}"


def _share(count: int, total: int) -> str:
    # Rounded down, so that 100% means all.
    return f"{math.floor(1000 * count / total) / 10:g}%" if total else ""


def _table(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |\n" for row in rows]
    return f"\n### {title}\n\n| {' | '.join(head)} |\n|{'---|' * len(head)}\n{''.join(body)}" if body else ""


def _goal_row(goal: Goal) -> list[str]:
    value = "failed" if goal.value is None else "≥ " * goal.lower_bound + _number(goal.value)
    return [goal.name, value, f"{'≤' if goal.at_most else '≥'} {goal.bound:,g}", "yes" if goal.met else "no"]


def _quality_cells(qualities: Sequence[Quality]) -> list[str]:
    if not qualities:
        return [""] * 4
    total = Quality(**{key: sum(vars(quality)[key] for quality in qualities) for key in vars(qualities[0])})
    return [
        f"{total.triangles:,}",
        _share(total.meshed, total.elements),
        _share(total.closed, total.elements),
        _share(total.right, total.with_reference),
    ]


def _remark(entry: Entry) -> str:
    return entry.failure or ("" if not entry.quality or entry.quality.cuts_openings else "skips openings")


def _summary_rows(entries: Sequence[Entry]) -> Iterator[list[str]]:
    for threads, kernel in dict.fromkeys((entry.threads, entry.kernel) for entry in entries):
        own = [entry for entry in entries if (entry.threads, entry.kernel) == (threads, kernel)]
        ratios, limited = speedups(entries, [kernel], threads)
        remarks = [_remark(entry) for entry in own]
        yield [
            kernel,
            str(threads),
            str(sum(bool(entry.times) for entry in own)),
            "≥ " * limited + _number(statistics.geometric_mean(ratios)) if ratios else "",
            _number(max((entry.peak_bytes for entry in own if entry.peak_bytes), default=None), 1e6),
            *_quality_cells([entry.quality for entry in own if entry.quality]),
            "; ".join(f"{remark} on {remarks.count(remark)}" for remark in dict.fromkeys(remarks) if remark),
        ]


def _entry_row(entry: Entry) -> list[str]:
    return [
        entry.kernel,
        str(entry.threads),
        _number(entry.seconds, 1e-3),
        _number(entry.first_load, 1e-3),
        _number(entry.settled, 1e-3),
        str(len(entry.times)),
        _number(entry.peak_bytes, 1e6),
        *_quality_cells([entry.quality] if entry.quality else []),
        _remark(entry),
    ]


def _side_by_side(entries: Sequence[Entry]) -> str:
    columns = ["Peak MB", "Triangles", "Meshed", "Closed", "Right volume", "Remarks"]
    head = ["Kernel", "Threads", "Models done", "Time over netbody's", *columns]
    text = _table("All models", head, _summary_rows(entries))
    for model in dict.fromkeys(entry.model for entry in entries):
        own = [entry for entry in entries if entry.model == model]
        title = model
        if quality := own[0].quality:
            title += f": {quality.elements:,} elements, {quality.with_reference:,} with a reference volume"
        head = ["Kernel", "Threads", "ms", "First load", "Settled", "Runs", *columns]
        text += _table(title, head, map(_entry_row, own))
    return text


def _beside_manifold(title: str, runs: Sequence[dense.DenseRun], kernels: Sequence[str]) -> str:
    rows = (
        [
            run.scene,
            f"{run.triangles:,}",
            *(run.failures.get(kernel) or _number(run.seconds.get(kernel), 1e-3) for kernel in kernels),
        ]
        for run in runs
    )
    return _table(title, ["Scene", "Triangles", *kernels], rows)


def markdown(results: Results) -> str:
    """Fit to stand under a heading of the second level."""
    scenes = (
        [
            run.series,
            f"{run.openings:,}",
            run.failure or _number(run.seconds, 1e-3),
            _number(run.peak_bytes, 1e6),
            run.engine,
            "" if run.volume_error is None else f"{abs(run.volume_error):.0e}",
        ]
        for run in results.scenes
    )
    tiled = (
        [
            run.model,
            f"{run.copies:,}",
            _number(run.file_bytes, 1e6),
            str(run.threads),
            run.failure or _number(run.seconds, 1e-3),
            _number(run.peak_bytes, 1e6),
        ]
        for run in results.tiled
    )
    stages = ([s.name, _number(s.seconds, 1e-6), _number(s.bytes_per_second, 1e6)] for s in results.stages)
    packages = f" Peers: {', '.join(results.packages)}." if results.packages else ""
    return "".join(
        [
            f"`{results.command}` on {results.hardware}.{packages}\n",
            *(f"\n{remark}\n" for remark in results.remarks),
            _table("Goals", ["Figure", "Measured", "Goal", "Met"], map(_goal_row, goals(results))),
            _side_by_side(results.entries),
            _table("Generated scenes", ["Scene", "Count", "ms", "Peak MB", "Engine", "Volume error"], scenes),
            _beside_manifold("Dense cuts, ms", results.dense, dense.KERNELS),
            _beside_manifold("Mesh booleans, ms", results.booleans, booleans.KERNELS),
            _table("Tiled model", ["Model", "Copies", "MB", "Threads", "ms", "Peak MB"], tiled),
            _table("Stages", ["Case", "µs", "MB/s"], stages),
        ]
    )


def as_json(results: Results) -> str:
    met = [asdict(goal) | {"met": goal.met} for goal in goals(results)]
    return json.dumps(asdict(results) | {"goals": met}, indent=1) + "\n"


def chart(entries: Sequence[Entry]) -> str:
    """Bars of the time on each model at the lowest thread count, each model on its own linear scale."""
    width, left, span, pitch = 460, 165, 190, 16
    threads = min(entry.threads for entry in entries)
    entries = [entry for entry in entries if entry.threads == threads]
    models = list(dict.fromkeys(entry.model for entry in entries))
    height = pitch * (len({entry.kernel for entry in entries}) + 2)
    shapes = [f'<text x="10" y="20">Milliseconds from file to meshes on {threads} thread(s)</text>']
    for index, model in enumerate(models):
        x, y = width * (index % 2), 46 + height * (index // 2)
        shapes.append(f'<text x="{x + 10}" y="{y}" font-weight="bold">{escape(model)}</text>')
        own = [entry for entry in entries if entry.model == model]
        own.sort(key=lambda entry: entry.seconds or entry.at_least or math.inf)
        longest = max(entry.seconds or entry.at_least or 0 for entry in own)
        for entry in own:
            y += pitch
            bar = span * (entry.seconds or entry.at_least or 0) / longest
            colour = (
                "#d95f02" if entry.kernel.startswith(NETBODY) else "#bbb" if _remark(entry) else "#5b7fa6"
            )
            label = ", ".join(filter(None, [_number(entry.seconds, 1e-3), _remark(entry).partition(":")[0]]))
            shapes += [
                f'<text x="{x + left - 6}" y="{y}" text-anchor="end">{escape(entry.kernel)}</text>',
                f'<rect x="{x + left}" y="{y - 10}" width="{max(bar, 1):.1f}" height="12" fill="{colour}"/>',
                f'<text x="{x + left + bar + 5:.1f}" y="{y}">{escape(label)}</text>',
            ]
    size = f'width="{width * min(2, len(models))}" height="{30 + height * math.ceil(len(models) / 2)}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="11">',
            f'<rect {size} fill="#fff"/>',
            *shapes,
            "</svg>\n",
        ]
    )
