"""Runs netbody and its peers on one model, turn by turn."""

import json
import statistics
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from bench import meshes
from bench.command import Netbody, Row, RunError, TimeLimitError
from bench.peers import Peer, Worker

NETBODY = "netbody"

_BUDGET = 3
"""Seconds: a peer whose runs on a model have taken as long gets no more turns."""
_SETTLING_RUNS = 20
"""An engine optimises a function once that has run for a while, which takes a small model many runs."""


@dataclass
class Quality:
    """Counts of the elements for which netbody has a row."""

    elements: int
    meshed: int
    closed: int
    with_reference: int
    right: int
    """Of those with a reference volume."""
    voided: int
    """Those of which openings take a clear share."""
    uncut: int
    """Of those, the ones that are nearer to their gross volume than to their net volume."""
    triangles: int

    @property
    def cuts_openings(self) -> bool:
        return 2 * self.uncut <= self.voided


@dataclass
class Entry:
    """One kernel on one model at one thread count."""

    model: str
    kernel: str
    threads: int
    times: list[float] = field(default_factory=list)
    peak_bytes: int | None = None
    quality: Quality | None = None
    failure: str = ""
    at_least: float | None = None
    """Seconds, if the first run met the time limit."""
    first_load: float | None = None
    """Seconds for loading a module of WebAssembly and for its first run."""
    settled: float | None = None
    """Seconds for a run of that module once the engine has had the time to optimise all of it."""

    @property
    def seconds(self) -> float | None:
        return statistics.median(self.times) if self.times else None


def _quality(
    rows: Sequence[Row], bodies: Mapping[int, meshes.Body], references: Mapping[int, float]
) -> Quality:
    found = {int(row["id"]): bodies[int(row["id"])] for row in rows if int(row["id"]) in bodies}
    judged = [int(row["id"]) for row in rows if int(row["id"]) in references]
    voided = uncut = 0
    for row in rows:
        gross, net = float(row["GrossVolume"] or 0), float(row["NetVolume"] or 0)
        if 0 < net < 0.97 * gross:
            voided += 1
            body = found.get(int(row["id"]))
            uncut += body is None or body.volume > (gross + net) / 2
    return Quality(
        elements=len(rows),
        meshed=len(found),
        closed=sum(body.closed for body in found.values()),
        with_reference=len(judged),
        right=sum(i in found and meshes.agree(found[i].volume, references[i]) for i in judged),
        voided=voided,
        uncut=uncut,
        triangles=sum(body.triangles for body in found.values()),
    )


class _Contest:
    def __init__(self, netbody: Netbody, model: Path, limit: float, scratch: Path) -> None:
        self._netbody, self._model, self._limit = netbody, model, limit
        self._elements, self._dump = scratch / "elements.json", scratch / "meshes.obj"
        self.rows = netbody.inspect(model, 1, "-o", str(self._dump))[0]
        ids = [int(row["id"]) for row in self.rows]
        self.bodies = {NETBODY: meshes.judge(meshes.read_obj(self._dump, ids))}
        wanted: dict[str, int] = {}
        for row, element in zip(self.rows, ids, strict=True):
            wanted[row["global_id"] if row["global_id"] not in wanted else row["id"]] = element
        self._elements.write_text(json.dumps(wanted))

    def _take_turn(self, entry: Entry, worker: Worker) -> None:
        try:
            entry.times.append(worker.run(self._limit))
            entry.peak_bytes = entry.peak_bytes or worker.peak_bytes()
            if worker.loading_seconds is not None:
                entry.first_load = worker.loading_seconds + entry.times[0]
            if worker.gives_meshes and entry.kernel not in self.bodies:
                worker.dump(self._dump)
                self.bodies[entry.kernel] = meshes.judge(meshes.read_dump(self._dump))
        except RunError as error:
            entry.failure = str(error)
            if isinstance(error, TimeLimitError) and not entry.times:
                entry.at_least = self._limit
            worker.close()

    def _settle(self, entry: Entry, worker: Worker) -> None:
        times = list(entry.times)
        with suppress(RunError):
            while len(times) < _SETTLING_RUNS and (len(times) < 6 or sum(times) < 2 * _BUDGET):
                times.append(worker.run(self._limit))
            entry.settled = statistics.median(times[-3:])

    def run(self, peers: Sequence[Peer], threads: int) -> list[Entry]:
        own = Entry(
            self._model.name, NETBODY, threads, peak_bytes=self._netbody.inspect(self._model, threads)[1]
        )
        entries = [Entry(self._model.name, peer.name, threads) for peer in peers]
        with ExitStack() as stack:
            workers: dict[str, Worker] = {}
            for _ in range(self._netbody.repetitions):
                own.times.append(self._netbody.seconds(self._model, threads))
                for peer, entry in zip(peers, entries, strict=True):
                    # WebAssembly is compiled during its first run, which three runs keep out of the median.
                    if entry.failure or (
                        sum(entry.times) > _BUDGET and (peer.native or len(entry.times) >= 3)
                    ):
                        continue
                    if peer.name not in workers:
                        worker = Worker(peer, self._model, self._elements, threads)
                        workers[peer.name] = stack.enter_context(closing(worker))
                    self._take_turn(entry, workers[peer.name])
            for peer, entry in zip(peers, entries, strict=True):
                if not peer.native and len(entry.times) > 1 and not entry.failure:
                    self._settle(entry, workers[peer.name])
        return [own, *entries]


def compare(
    netbody: Netbody, peers: Sequence[Peer], model: Path, threads: Sequence[int], limit: float, scratch: Path
) -> list[Entry]:
    """Raises RunError if netbody cannot do the model. A peer that fails has an entry that says why.

    Further thread counts leave out the peers that took more than ten times as long as the fastest native one.
    """
    contest = _Contest(netbody, model, limit, scratch)
    entries: list[Entry] = []
    for count in sorted(threads):
        entered = [peer for peer in peers if peer.native or count == 1]
        if entries:
            times = {entry.kernel: entry.seconds for entry in entries if entry.threads == entries[0].threads}
            pace = min((times[peer.name] or limit for peer in entered), default=limit)
            entered = [peer for peer in entered if 0 < (times[peer.name] or 0) <= 10 * pace]
        entries += contest.run(entered, count)
    families = {peer.name: peer.family for peer in peers}
    references = meshes.vote((families.get(name, name), bodies) for name, bodies in contest.bodies.items())
    qualities = {name: _quality(contest.rows, bodies, references) for name, bodies in contest.bodies.items()}
    for entry in entries:
        entry.quality = qualities.get(entry.kernel)
    return entries
