"""Writes cmake/ordinary_functions.txt: the functions that the command runs on the given models.

    python -m bench.ordinary_functions build/netbody MODEL...

It needs Valgrind. cmake/StaticCommand.cmake says what the list is for.
"""

import argparse
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

_LIST = Path(__file__).parent.parent / "cmake" / "ordinary_functions.txt"
_LONGEST = 80
"""Characters of a mangled name that are kept. Most of the rest are its parameters, which often change."""


def _functions_run(command: Path, model: Path) -> set[str]:
    """The starts of their mangled names, without the suffixes that the compiler gives its copies."""
    with tempfile.NamedTemporaryFile("r") as profile:
        callgrind = ["valgrind", "--tool=callgrind", "--demangle=no", f"--callgrind-out-file={profile.name}"]
        run = subprocess.run(
            [*callgrind, command, model, "--format", "csv"], capture_output=True, check=False
        )
        if run.returncode not in (0, 1):
            raise SystemExit(f"{model}: {run.stderr.decode(errors='replace')}")
        names = re.findall(r"^c?fn=\(\d+\) (_Z\w+)", profile.read(), re.MULTILINE)
    # A constructor or a destructor has two names, and its section takes the second.
    return {re.sub(r"(?<!\d)([CD])1(?=[EI])", r"\g<1>2", name, count=1)[:_LONGEST] for name in names}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("command", type=Path)
    parser.add_argument("models", type=Path, nargs="+")
    arguments = parser.parse_args()
    models = Counter(name for model in arguments.models for name in _functions_run(arguments.command, model))
    # Those that most models run come first, so that a plain model stays within the start of the stretch.
    names = sorted(models, key=lambda name: (-models[name], name))
    _LIST.write_text("".join(f"{line}\n" for line in ["# Written by bench/ordinary_functions.py.", *names]))


if __name__ == "__main__":
    main()
