"""What the build says to a user, and that the checks on it can fail."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def configure(folder, *options):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NETBODY_")}
    command = ["cmake", "--preset", "release", "-B", folder, "-DNETBODY_BUILD_TESTS=OFF", *options]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


def commands_in(folder):
    entries = json.loads((folder / "compile_commands.json").read_text())
    return {Path(entry["file"]): entry["command"] for entry in entries}


def test_a_warning_does_not_stop_a_users_build(tmp_path):
    assert configure(tmp_path).returncode == 0
    assert not any("-Werror" in command for command in commands_in(tmp_path).values())
    assert configure(tmp_path, "-DNETBODY_WARNINGS_AS_ERRORS=ON").returncode == 0
    assert all("-Werror" in command for command in commands_in(tmp_path).values())


def test_each_source_of_the_kernel_is_compiled_once(tmp_path):
    assert configure(tmp_path, "-DNETBODY_COMPILE_ALONE=kernel/repair/").returncode == 0
    units = "".join(path.read_text() for path in tmp_path.glob("units/*.cpp"))
    alone = commands_in(tmp_path)
    for source in (ROOT / "kernel").rglob("*.cpp"):
        assert units.count(f'"{source.relative_to(ROOT)}"') + (source in alone) == 1, source
    assert set((ROOT / "kernel/repair").glob("*.cpp")) < set(alone)


def test_missing_libraries_are_named_with_their_packages(tmp_path):
    # Headers are looked for only below this empty folder.
    hidden = [f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
    done = configure(
        tmp_path, *hidden, "-DCMAKE_DISABLE_FIND_PACKAGE_CGAL=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON"
    )
    assert done.returncode != 0
    for package in "libfast-float-dev", "libxxhash-dev", "libcgal-dev", "libfmt-dev":
        assert package in done.stderr
    assert "libeigen3-dev" not in done.stderr


@pytest.mark.skipif(not shutil.which("clang-tidy-19"), reason="./dev lint installs the linters")
def test_the_linter_sees_into_units_and_forgets_what_has_changed(tmp_path):
    for name in "cmake/lint.py", ".clang-tidy":
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    files = {
        "kernel/one.h": "#pragma once\ninline int one() { return 1; }\n",
        "kernel/a.cpp": '#include "kernel/one.h"\nint two() { return one() + 1; }\n',
        "kernel/b.cpp": '#include "kernel/one.h"\nint three() { return one() + 2; }\n',
        "build/units/both.cpp": "".join(f'#include "kernel/{name}.cpp"  // NOLINT\n' for name in "ab"),
    }
    entry = {"file": str(tmp_path / "build/units/both.cpp"), "command": f"c++ -I{tmp_path} -o both.o"}

    def lint(changes):
        for name, text in (files | changes | {"build/compile_commands.json": json.dumps([entry])}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        command = [sys.executable, "cmake/lint.py", "build", "kernel/a.cpp", "kernel/b.cpp"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode == 0) == (not changes), done.stdout + done.stderr
        return done.stdout

    assert "3 checks ran" in lint({})
    assert "0 checks ran" in lint({})
    assert "kernel/b.cpp does not compile alone" in lint(
        {"kernel/b.cpp": "int three() { return one() + 2; }\n"}
    )
    assert "modernize-use-nullptr" in lint({"kernel/b.cpp": "int* none() { return 0; }\n"})
    assert "modernize-use-nullptr" in lint(
        {"kernel/one.h": files["kernel/one.h"] + "inline int* none = 0;\n"}
    )
