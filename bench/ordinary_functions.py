"""Writes cmake/ordinary_functions.txt: the functions that the command runs on the given models.

    python -m bench.ordinary_functions build/netbody MODEL...

It needs Valgrind and GCC. cmake/StaticCommand.cmake says what the list is for.
"""

import argparse
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

_LIST = Path(__file__).parent.parent / "cmake" / "ordinary_functions.txt"
_LONGEST = 80
"""Characters of a mangled name that are kept. Most of the rest are its parameters, which often change."""


def _members_of_c_library() -> dict[str, str]:
    """The object file that holds each of its functions. They have no sections of their own."""
    folder = Path(subprocess.check_output(["gcc", "-print-file-name=libc.a"], text=True).strip()).parent
    archives = [folder / "libc.a", *folder.glob("libm-*.a")]
    symbols = subprocess.check_output(["nm", "--quiet", "--print-file-name", *archives], text=True)
    return {
        name: member for member, name in re.findall(r":([^:]+\.o):\w+ [TtWi] (\w+)$", symbols, re.MULTILINE)
    }


def _entries_for(function: str, members: Mapping[str, str]) -> set[str]:
    if not function.startswith(("_Z", "_GLOBAL_")):
        return {members[function]} if function in members else set()
    # A constructor or a destructor has two names, and its section may take either.
    other = re.sub(r"(?<!\d)([CD])1(?=[EI])", r"\g<1>2", function, count=1)
    return {function[:_LONGEST], other[:_LONGEST]}


def _functions_run(command: Path, model: Path) -> list[str]:
    """Their mangled names, without the suffixes that the compiler gives its copies."""
    with tempfile.NamedTemporaryFile("r") as profile:
        callgrind = ["valgrind", "--tool=callgrind", "--demangle=no", f"--callgrind-out-file={profile.name}"]
        run = subprocess.run(
            [*callgrind, "--show-below-main=yes", command, model, "--format", "csv"],
            capture_output=True,
            check=False,
        )
        if run.returncode not in (0, 1):
            raise SystemExit(f"{model}: {run.stderr.decode(errors='replace')}")
        return re.findall(r"^c?fn=\(\d+\) (\w+)", profile.read(), re.MULTILINE)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("command", type=Path)
    parser.add_argument("models", type=Path, nargs="+")
    arguments = parser.parse_args()
    members = _members_of_c_library()
    models: Counter[str] = Counter()
    for model in arguments.models:
        functions = _functions_run(arguments.command, model)
        models.update({entry for function in functions for entry in _entries_for(function, members)})
    # Those that most models run come first, so that a plain model stays within the start of the stretch.
    entries = sorted(models, key=lambda entry: (-models[entry], entry))
    _LIST.write_text("".join(f"{line}\n" for line in ["# Written by bench/ordinary_functions.py.", *entries]))


if __name__ == "__main__":
    main()
