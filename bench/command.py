"""Runs the netbody command and measures its whole process."""

import csv
import io
import os
import re
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]


class RunError(Exception):
    """A run gave no result. The message is short enough for a table."""


class TimeLimitError(RunError):
    pass


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Processes that are started within it stay on that many cores."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(cores)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def stop(process: subprocess.Popen[bytes]) -> None:
    """Ends a process that leads a group of its own, with its children."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def _has_running_thread(process: subprocess.Popen[bytes]) -> bool:
    for stat in Path(f"/proc/{process.pid}/task").glob("*/stat"):
        with suppress(OSError):  # The thread has ended meanwhile.
            if stat.read_text().rpartition(")")[2].split()[0] == "R":
                return True
    return False


def wait_until_idle(process: subprocess.Popen[bytes], limit: float) -> None:
    """Until none of its threads has been seen running for a moment, or for `limit` seconds at most."""
    moment = 0.005
    start = last_seen = time.monotonic()
    # It does not sleep, since a core that has been idle is slower for a while.
    while (now := time.monotonic()) < start + limit:
        if _has_running_thread(process):
            last_seen = now
        elif now > last_seen + moment:
            return


def _rows(text: bytes) -> list[Row]:
    return list(csv.DictReader(io.StringIO(text.decode("utf-8-sig"))))


@dataclass(frozen=True)
class Netbody:
    path: Path
    limit: float
    """Seconds for one run."""
    repetitions: int

    def _run(self, words: Sequence[str | Path], threads: int, output: int) -> tuple[float, bytes, bytes]:
        """The seconds; and standard output and standard error, if `output` is a pipe."""
        with on_cores(threads):
            start = time.perf_counter()
            process = subprocess.Popen(
                [*words, "--format", "csv", "--threads", str(threads)],
                stdout=output,
                stderr=output,
                process_group=0,
            )
        # A wait with a timeout polls, which would round short times up.
        watchdog = threading.Timer(self.limit, stop, [process])
        watchdog.start()
        try:
            text, messages = process.communicate()
            seconds = time.perf_counter() - start
        finally:
            watchdog.cancel()
            if process.poll() is None:
                stop(process)
        if seconds >= self.limit:
            raise TimeLimitError(f"over {self.limit:g} s")
        if process.returncode not in (0, 1):
            raise RunError(f"exit status {process.returncode}")
        return seconds, text, messages

    def seconds(self, model: Path, threads: int, *options: str) -> float:
        """One run, from the start of the process to its end."""
        return self._run([self.path, model, *options], threads, subprocess.DEVNULL)[0]

    def median(self, model: Path, threads: int, *options: str) -> float:
        """Of the repetitions; of fewer, once they have taken three seconds."""
        times: list[float] = []
        while len(times) < self.repetitions and sum(times) < 3:
            times.append(self.seconds(model, threads, *options))
        return statistics.median(times)

    def inspect(self, model: Path, threads: int, *options: str) -> tuple[list[Row], int]:
        """The results and the peak memory in bytes. A child of this process would inherit its peak."""
        with tempfile.NamedTemporaryFile("r") as usage:
            words: list[str | Path] = ["time", "-f", "%M", "-o", usage.name, self.path, model, *options]
            return _rows(self._run(words, threads, subprocess.PIPE)[1]), 1024 * int(usage.read().split()[-1])

    def stages(self, model: Path) -> tuple[list[Row], dict[str, float]]:
        """The results of one run on one thread, and the seconds that `--stats` gives by name."""
        _, text, messages = self._run([self.path, model, "--stats"], 1, subprocess.PIPE)
        found = re.findall(r"^ +(\w+) +([\d.]+) (m?)s\b", messages.decode(), re.MULTILINE)
        return _rows(text), {name: float(value) / (1000 if milli else 1) for name, value, milli in found}
