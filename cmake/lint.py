"""Runs clang-tidy on C and C++ sources, and checks that each compiles alone. `./dev lint` calls it.

usage: lint.py BUILD_FOLDER FILE...

Most of the time would go to the same library headers, again for each small source. So:

- Where all sources of a unit are asked for (see Units.cmake), clang-tidy reads the unit instead. Each of them
  is then compiled alone, from a precompiled copy of those large headers that it does include.
- A check that has passed is not run again until its command, its tool or a file that it reads has changed.
  BUILD_FOLDER/lint remembers that.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# From version 22 on, clang-tidy does not search the libraries' headers, which took most of its time.
CLANG, TIDY, SCAN = "clang++-22", "clang-tidy-22", "clang-scan-deps-22"
LARGE_HEADERS = ("Eigen/Geometry", "gtest/gtest.h", "gmock/gmock.h")

# Clang does not know the parameters and the passes of GCC's optimizer, and no check depends on them.
GCC_OPTIMIZER = ("--param=", "-fno-")

WITH_CGAL = r"/(cgal|nef|corefine)\.cpp$"

# What Clang needs beyond the flags of the native build, by a pattern of the source's path.
LATE_TEMPLATES = "-fdelayed-template-parsing -Wno-delayed-template-parsing-in-cxx20"
EXTRA_FLAGS = {
    # The headers of GCC 12 and Boost 1.74 use what they themselves call deprecated. GCC reports our own uses.
    "": "-Wno-ignored-optimization-argument -Wno-unknown-warning-option -Wno-deprecated-declarations",
    # Clang rejects a member of CGAL 5.5 that is never instantiated, unless it parses templates on demand.
    WITH_CGAL: LATE_TEMPLATES,
    "/windows/": "--target=x86_64-w64-mingw32 -DNOMINMAX -Wno-unused-command-line-argument",
    "^io/js/": "-Wno-unknown-attributes",
    "/wasm/": "-D__builtin_wasm_memory_size(memory)=1U -D__builtin_wasm_memory_grow(memory,pages)=pages",
}


@dataclass(frozen=True)
class Check:
    """One run of clang-tidy, or else of the compiler alone."""

    source: Path
    flags: tuple[str, ...]
    tidy: bool


class Build:
    """The flags and the units of a configured build folder."""

    def __init__(self, folder: Path) -> None:
        self._flags: dict[Path, list[str]] = {}
        self.units: dict[Path, list[Path]] = {}
        for entry in json.loads((folder / "compile_commands.json").read_text()):
            source, words = Path(entry["file"]).resolve(), shlex.split(entry["command"])
            flags = [word for word in words[1 : words.index("-o")] if not word.startswith(GCC_OPTIMIZER)]
            members = []
            if source.parent == folder / "units":
                members = [ROOT / name for name in re.findall(r'#include "(.*)"', source.read_text())]
                self.units[source] = members
            for file in source, *members:
                self._flags.setdefault(file, flags)

    def flags_of(self, source: Path) -> tuple[str, ...]:
        # The sources of the other platforms are not in this build. Those that stand in see all the headers.
        stand_in = ROOT / ("examples/viewer_feed.c" if source.suffix == ".c" else "io/cli/main.cpp")
        name = os.path.relpath(source, ROOT)
        extra = " ".join(flags for pattern, flags in EXTRA_FLAGS.items() if re.search(pattern, name))
        language = "-xc" if source.suffix == ".c" else "-xc++"
        return (language, *(self._flags.get(source) or self._flags[stand_in]), *extra.split())


def checks_for(sources: set[Path], build: Build) -> list[Check]:
    """The units come first, since they take longest."""
    units = [unit for unit, members in build.units.items() if sources.issuperset(members)]
    in_units = {member for unit in units for member in build.units[unit]}
    return [
        *(Check(source, build.flags_of(source), tidy=True) for source in units + sorted(sources - in_units)),
        *(Check(source, build.flags_of(source), tidy=False) for source in sorted(in_units)),
    ]


def files_read_by(checks: list[Check]) -> dict[Path, list[str]]:
    """By source. One whose includes cannot be followed is absent, and its check will say why."""
    entries = [
        {"directory": str(ROOT), "file": str(c.source), "arguments": [CLANG, *c.flags, "-c", str(c.source)]}
        for c in checks
    ]
    with tempfile.NamedTemporaryFile("w", suffix=".json") as database:
        json.dump(entries, database)
        database.flush()
        command = [SCAN, "-compilation-database", database.name, "-format", "experimental-full"]
        scan = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    return {
        Path(found["input-file"]): found["file-deps"]
        for unit in scan["translation-units"]
        for found in unit["commands"]
    }


@cache
def digest_of(file: str) -> str:
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()


def key_of(check: Check, files: list[str], version: str) -> str:
    """Changes with anything that could change the verdict."""
    inputs = [__file__, str(ROOT / ".clang-tidy"), *files]
    return hashlib.sha256(repr((version, check, [digest_of(file) for file in inputs])).encode()).hexdigest()


def precompiled(flags: tuple[str, ...], files: list[str], folder: Path) -> list[str]:
    """The flags that load those large headers which are among `files`, compiled into `folder` if need be."""
    headers = [header for header in LARGE_HEADERS if any(file.endswith(f"/{header}") for file in files)]
    if not headers:
        return []
    path = folder / hashlib.sha256(repr((flags, headers)).encode()).hexdigest()
    if not path.exists():
        path.write_text("".join(f"#include <{header}>\n" for header in headers))
        options = ["-xc++-header", "-fpch-instantiate-templates", path, "-o", f"{path}.pch"]
        subprocess.run([CLANG, *flags, *map(str, options)], check=True)
    return ["-include-pch", f"{path}.pch"]


def command_of(check: Check, files: list[str], scratch: Path) -> list[str]:
    if check.tidy:
        config = f"--config-file={ROOT / '.clang-tidy'}"
        # This check follows every path of calls anew, which takes it many minutes in CGAL's algorithms.
        fewer = ["--checks=-bugprone-exception-escape"] if re.search(WITH_CGAL, str(check.source)) else []
        return [TIDY, "--quiet", config, *fewer, str(check.source), "--", *check.flags]
    headers = precompiled(check.flags, files, scratch)
    return [CLANG, *check.flags, *headers, "-fsyntax-only", str(check.source)]


def lint(folder: Path, sources: set[Path]) -> bool:
    checks = checks_for(sources, Build(folder))
    files = files_read_by(checks)
    version = subprocess.check_output([TIDY, "--version"], text=True)
    passed = folder / "lint"
    passed.mkdir(exist_ok=True)
    marks = {c: passed / key_of(c, files[c.source], version) for c in checks if c.source in files}
    due = [check for check in checks if check not in marks or not marks[check].exists()]

    def run(check: Check, command: list[str]) -> bool:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode != 0:
            verdict = "fails clang-tidy" if check.tidy else "does not compile alone"
            print(f"{os.path.relpath(check.source, ROOT)} {verdict}:\n{done.stdout}", flush=True)
        elif check in marks:
            marks[check].touch()
        return done.returncode == 0

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        commands = (command_of(check, files.get(check.source, []), Path(scratch)) for check in due)
        failures = list(pool.map(run, due, commands)).count(False)
    print(f"C and C++: {len(due)} checks ran, {failures} failed; {len(checks) - len(due)} had passed before")
    return failures == 0


if __name__ == "__main__":
    wanted = {Path(name).resolve() for name in sys.argv[2:] if name.endswith((".c", ".cpp"))}
    sys.exit(0 if not wanted or lint(Path(sys.argv[1]).resolve(), wanted) else 1)
