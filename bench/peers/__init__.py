"""The other kernels: installs them, and runs each in a worker process.

A worker is started with the peer's name, the model, a JSON file of the wanted instance numbers by GlobalId,
and the thread count. It loads its library and answers "ready"; in WebAssembly the seconds for that follow.
To the line "run" it answers with the seconds that it took to read the model and produce all meshes.
To "dump FILE" it writes the meshes of its last run there and answers "done": for each part, as little-endian
numbers, three uint32 (the instance number, the count of coordinates, the count of corners), the float64
coordinates, and the uint32 corners.
Answers start with "@ ", since libraries print what they like.
"""

import os
import re
import select
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from bench.command import RunError, TimeLimitError, on_cores, stop, wait_until_idle

HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "netbody" / "peers"
_WORKERS = Path(__file__).parent
_PATIENCE = 60
"""Seconds for what is not timed."""


@dataclass(frozen=True)
class Peer:
    name: str
    family: str
    """Peers of one family share their code base."""
    package: str
    native: bool = True
    """From PyPI. The others are WebAssembly from npm, and have one thread."""
    gives_meshes: bool = True

    @property
    def folder(self) -> Path:
        return HOME / re.sub(r"[^\w.]+", "-", self.package).strip("-")


IFCOPENSHELL = "ifcopenshell:opencascade"
WEB_IFC = "web-ifc"
NETBODY_WASM = Peer("netbody-wasm", "netbody", "", native=False)
"""netbody's own npm package, which is run as a peer is. NETBODY_PACKAGE is its folder."""
NETBODY_RECORDS = Peer("netbody-records", "netbody", "", native=False, gives_meshes=False)
"""The same package, asked only for the quantities."""
PEERS = [
    NETBODY_WASM,
    NETBODY_RECORDS,
    Peer(WEB_IFC, "web-ifc", "web-ifc@0.0.81", native=False),
    Peer("ifc-lite", "ifc-lite", "@ifc-lite/geometry@7.4.0", native=False),
    Peer("ifclite-geom", "ifc-lite", "ifclite-geom==4.15.0"),
    Peer("ifcfast", "ifcfast", "ifcfast==0.6.4"),
    *(
        Peer(f"ifcopenshell:{kernel}", "ifcopenshell", "ifcopenshell==0.9.0.post1")
        for kernel in ("opencascade", "hybrid", "manifold", "cgal-simple", "cgal")
    ),
]


def install(peers: Iterable[Peer]) -> dict[str, str]:
    """Installs each package into a folder of its own, unless it is there. Returns the failures by peer."""
    failures = {}
    for peer in peers:
        done = peer.folder / "installed"
        if done.exists() or not peer.package:
            continue
        print(f"bench: installing {peer.package} into {peer.folder}", file=sys.stderr)
        shutil.rmtree(peer.folder, ignore_errors=True)
        peer.folder.mkdir(parents=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--target", str(peer.folder)]
        npm = ["npm", "install", "--silent", "--no-audit", "--ignore-scripts", "--prefix", str(peer.folder)]
        try:
            subprocess.run([*(pip if peer.native else npm), peer.package], stdout=sys.stderr, check=True)
            done.touch()
        except (OSError, subprocess.CalledProcessError):
            failures[peer.name] = "could not be installed"
    return failures


class Worker:
    """One peer on one model. Its methods raise RunError."""

    def __init__(self, peer: Peer, model: Path, elements: Path, threads: int) -> None:
        program = (
            [sys.executable, "-P", _WORKERS / "native.py"] if peer.native else ["node", _WORKERS / "wasm.cjs"]
        )
        environment = {
            "PYTHONPATH": str(peer.folder),
            "NODE_PATH": str(peer.folder / "node_modules"),
            "NETBODY_PACKAGE": str(_WORKERS.parents[1] / "build-wasm/package"),
            "RAYON_NUM_THREADS": str(threads),
        }
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by close)
        # Node compiles and collects garbage on further threads, and keeps all cores for that.
        with on_cores(threads if peer.native else len(os.sched_getaffinity(0))):
            self._process = subprocess.Popen(
                [*map(str, program), peer.name, model, elements, str(threads)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env=os.environ | environment,
                bufsize=0,
                process_group=0,
            )
        self._ready = False
        self.gives_meshes = peer.gives_meshes
        self.loading_seconds: float | None = None

    def _answer(self, limit: float) -> str:
        assert self._process.stdout
        deadline = time.monotonic() + limit
        text = b""
        while not (answer := re.search(rb"^@ (.*)\n", text, re.MULTILINE)):
            if not select.select([self._process.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                raise TimeLimitError(f"over {limit:g} s")
            if not (chunk := self._process.stdout.read(1 << 16)):
                status = self._process.wait()
                self._errors.seek(0)
                said = self._errors.read().decode(errors="replace").strip().splitlines()
                raise RunError(f"failed: {said[-1][:80]}" if said and status > 0 else f"crashed ({status})")
            text = text[text.rfind(b"\n") + 1 :] + chunk
        return answer[1].decode()

    def _ask(self, request: str, limit: float) -> str:
        assert self._process.stdin
        if not self._ready:
            word, _, seconds = self._answer(_PATIENCE).partition(" ")
            self._ready, self.loading_seconds = word == "ready", float(seconds) if seconds else None
        try:
            self._process.stdin.write(f"{request}\n".encode())
        except BrokenPipeError as error:
            raise RunError("crashed") from error
        return self._answer(limit)

    def run(self, limit: float) -> float:
        seconds = float(self._ask("run", limit))
        # Node goes on compiling and collecting garbage, which would count toward the next kernel's time.
        wait_until_idle(self._process, limit)
        return seconds

    def dump(self, path: Path) -> None:
        self._ask(f"dump {path}", _PATIENCE)

    def peak_bytes(self) -> int:
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return 1024 * int(status.partition("VmHWM:")[2].split()[0])

    def close(self) -> None:
        if self._process.poll() is None:
            stop(self._process)
        self._process.communicate()
        self._errors.close()
