"""Each way of delivering netbody, tried in a folder outside the checkout. `./dev test package` runs these."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from tutorial import follow

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
BUILD = ROOT / "build"
HOUSE = ROOT / "examples/house.ifc"

# The compiler and flags of ./dev's build, so that ccache already holds the library's objects.
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M))
LIKE_DEV = [
    f"-DCMAKE_CXX_COMPILER_LAUNCHER={HERE / 'cached-compile'}",
    *(
        f"-D{name}={CACHE[name]}"
        for name in ("CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS_RELEASE", "NETBODY_WARNINGS_AS_ERRORS")
    ),
]


def run(*command, cwd=None, **variables):
    environment = {"CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count()), **os.environ, **variables}
    environment.pop("PYTHONPATH", None)
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, f"{command}\n{result.stdout}\n{result.stderr}"
    return result.stdout


def build(source, folder, *options):
    release = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", *release, *LIKE_DEV, *options)
    run("cmake", "--build", folder)
    return folder


def rows_from(command, **variables):
    return list(
        csv.DictReader(run(command, HOUSE, "--format", "csv", **variables).lstrip("\ufeff").splitlines())
    )


@pytest.fixture(scope="module")
def rows():
    """What ./dev's own command says of the example."""
    rows = rows_from(BUILD / "netbody")
    assert any(row["NetVolume"] != row["GrossVolume"] for row in rows)
    return rows


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the working tree, changes that are not committed included."""
    folder = tmp_path_factory.mktemp("netbody")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    run("git", "init", "--initial-branch=main", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Test",
        cwd=folder,
    )
    return folder


@pytest.fixture(scope="module", params=["static", "shared"])
def prefix(request, repository, tmp_path_factory):
    """An installed netbody, moved away from where it was installed."""
    folder = tmp_path_factory.mktemp(request.param)
    built = (
        BUILD if request.param == "static" else build(repository, folder / "build", "-DBUILD_SHARED_LIBS=ON")
    )
    run("cmake", "--install", built, "--prefix", folder / "installed")
    shutil.rmtree(folder / "build", ignore_errors=True)
    return (folder / "installed").rename(folder / request.param)


def check_examples(top, folder, rows):
    """The examples in `folder` of the build `top` do their job, and were compiled with nothing of CGAL's."""
    volumes = Counter()
    for row in rows:
        if row["NetVolume"]:
            volumes[row["class"]] += float(row["NetVolume"])
    takeoff = [line.split() for line in run(folder / "takeoff", HOUSE).splitlines()]
    assert {name: float(volume) for name, volume, _ in takeoff} == pytest.approx(volumes, abs=1e-6)
    assert "net volume: 2.76 m3" in run(folder / "cut_wall")
    assert "triangles" in run(folder / "viewer_feed", HOUSE)

    entries = json.loads((top / "compile_commands.json").read_text())
    commands = [entry["command"] for entry in entries if Path(entry["file"]).parent.name == "examples"]
    assert len(commands) == 5
    for command in commands:
        assert not re.search(r"CGAL|BOOST|-frounding-math| -W", command)
        headers = run(*shlex.split(command), "-M", "-MF", "-", cwd=top)
        assert "netbody" in headers
        assert not re.search(r"/(CGAL|boost|fmt)/", headers)


def test_find_package(prefix, rows, tmp_path):
    source = shutil.copytree(ROOT / "examples", tmp_path / "examples")
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_CGAL=ON"]
    built = build(source, tmp_path / "build", *options)
    check_examples(built, built, rows)


def test_the_tutorial_on_booleans(prefix, tmp_path):
    assert follow("booleans", tmp_path, CMAKE_PREFIX_PATH=str(prefix)) == 3
    materials = re.findall(r"usemtl (\w+)", (tmp_path / "part.obj").read_text())
    assert set(materials) == {"solid1", "solid2", "solid3"}


def test_installed_command(prefix, rows):
    assert rows_from(prefix / "bin/netbody") == rows


def test_only_the_api_is_exported(prefix):
    def exported(name):
        (library,) = prefix.rglob(name)
        return run("nm", "--dynamic", "--demangle", "--defined-only", "--just-symbols", library).splitlines()

    c_header = (prefix / "include/netbody.h").read_text()
    assert set(exported("libnetbody.so")) == set(re.findall(r" (netbody_\w+)\(", c_header))
    if prefix.name == "shared":
        code = re.sub(r"//.*", "", "".join(path.read_text() for path in prefix.glob("include/netbody/*.h")))
        public = set(re.findall(r"NETBODY_API [^(;{]*?(\w+)\s*(?:[({]|: )", code))
        symbols = exported("libnetbody_kernel.so") + exported("libnetbody_io.so")
        pattern = (
            rf"(\w+( \w+)? for )?netbody::({'|'.join(public)})\b(::(~?\w+|operator\W+))?(\[abi:\w+\])?(\(|$)"
        )
        assert len(symbols) >= len(public) > 0
        assert [symbol for symbol in symbols if not re.match(pattern, symbol)] == []


def test_c_program_from_pkg_config_is_clean_under_address_sanitizer(prefix, rows, tmp_path):
    (package,) = prefix.rglob("netbody.pc")
    flags = run("pkg-config", "--cflags", "--libs", "netbody", PKG_CONFIG_PATH=package.parent).split()
    strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsanitize=address"]
    run("cc", *strict, ROOT / "examples/viewer_feed.c", *flags, cwd=tmp_path)
    output = run(tmp_path / "a.out", HOUSE, LD_LIBRARY_PATH=package.parents[1], ASAN_OPTIONS="detect_leaks=1")
    with_mesh = {row["global_id"] for row in rows if float(row["NetSurfaceArea"] or 0) > 0}
    assert {line.split()[0] for line in output.splitlines()} == with_mesh


@pytest.mark.parametrize("way", ["-DNETBODY_URL=file://", "-DNETBODY_FOLDER="], ids=["fetch", "subdirectory"])
def test_built_within_another_project(way, repository, rows, tmp_path):
    source = shutil.copytree(HERE / "consumer", tmp_path / "consumer")
    shutil.copytree(ROOT / "examples", source / "examples")
    built = build(source, tmp_path / "build", f"{way}{repository}")
    check_examples(built, built / "examples", rows)
    assert "Total Tests: 0" in run("ctest", "--show-only", cwd=built)
    assert not re.search(r"/(tests|bench|cli|python)/", (built / "compile_commands.json").read_text())


def test_debian_package(rows, tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    (package,) = tmp_path.glob("netbody_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libgmp", "libbz2", "libstdc++"))

    # dpkg installs under another root, and checks the dependencies against a copy of the machine's list.
    root = tmp_path / "root"
    (root / "var/lib/dpkg").mkdir(parents=True)
    shutil.copy("/var/lib/dpkg/status", root / "var/lib/dpkg")
    # The package's script calls ldconfig, which must leave the machine's own cache alone.
    (tmp_path / "ldconfig").symlink_to(shutil.which("true"))
    options = [f"--root={root}", f"--log={tmp_path / 'log'}", "--force-not-root", "--force-script-chrootless"]
    run("dpkg", *options, "--install", package, PATH=f"{tmp_path}:/usr/bin:/usr/sbin")
    assert rows_from(root / "usr/bin/netbody") == rows


def without_system_libraries(folder):
    """Variables under which the loader meets an empty file in place of each library that netbody links."""
    folder.mkdir()
    for name in re.findall(r"lib(?:gmp|mpfr|fmt|bz2)\S*(?= \()", run("/sbin/ldconfig", "-p")):
        (folder / name).touch()
    variables = {"LD_LIBRARY_PATH": str(folder)}
    # Unlike the main command, this one is linked dynamically.
    witness = subprocess.run([BUILD / "netbody-csg", "--help"], env=variables, capture_output=True)
    assert b"error while loading shared libraries" in witness.stderr
    return variables


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_python_package(way, repository, rows, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    cmake_arguments = shlex.join(LIKE_DEV)
    requirement = f"git+file://{repository}"
    hidden = {}
    if way == "wheel":
        run(ROOT / "dev", "wheel", tmp_path, CMAKE_ARGS=cmake_arguments)
        (requirement,) = tmp_path.glob("netbody-*manylinux*.whl")
        hidden = without_system_libraries(tmp_path / "decoys")
    run(python, "-m", "pip", "install", "--no-compile", requirement, CMAKE_ARGS=cmake_arguments)

    script = "import json, netbody, sys; print(json.dumps(netbody.open(sys.argv[1]).records()))"
    records = json.loads(run(python, "-c", script, HOUSE, cwd=tmp_path, **hidden))
    for column in (name for name in rows[0] if name == "id" or name.startswith(("Gross", "Net", "Surface"))):
        expected = [float(row[column]) if row[column] else None for row in rows]
        assert [record[column] for record in records] == pytest.approx(expected, rel=1e-8)
    assert rows_from(tmp_path / "venv/bin/netbody", **hidden) == rows
    run(tmp_path / "venv/bin/netbody", HOUSE, "-o", tmp_path / "house.xlsx", **hidden)
    assert openpyxl.load_workbook(tmp_path / "house.xlsx")["Elements"].max_row == 1 + len(rows)

    shutil.copy(HOUSE, tmp_path)
    assert follow("takeoff", tmp_path, PATH=str(python.parent), **hidden) == 4
    assert (tmp_path / "report.html").exists()

    # A type checker sees the installed package's types.
    (tmp_path / "user.py").write_text(
        "import netbody\nreveal_type(netbody.open('a').resolve(1).body.notes)\n"
    )
    checked = run(sys.executable, "-m", "mypy", "--python-executable", python, "user.py", cwd=tmp_path)
    assert "tuple[str, ...]" in checked.replace("builtins.", "")


def test_the_c_sharp_example_draws_shared_meshes(tmp_path):
    run("mcs", "-warnaserror", f"-out:{tmp_path / 'feed.exe'}", ROOT / "examples/ViewerFeed.cs")
    model = ROOT / "tests/scenes/viewer/tree_and_lines.ifc"
    lines = run("mono", tmp_path / "feed.exe", model, LD_LIBRARY_PATH=str(BUILD / "io/c")).splitlines()
    assert Counter(line.split()[0] for line in lines) == {"upload": 2, "draw": 6}
    assert lines[:2] == ["upload 12 triangles", "draw 0000000000000000000009 at height 0.35"]
