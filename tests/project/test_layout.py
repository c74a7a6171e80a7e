"""Data flows one way: a file includes only from its own folder and from those above it in ORDER."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

ORDER = """
    kernel/include/netbody kernel/core kernel/number kernel/curve kernel/alignment kernel/surface kernel/mesh
    kernel/polygon kernel/repair kernel/tessellate/brep kernel/tessellate kernel/measure
    kernel/boolean/exact kernel/boolean/winding kernel/boolean/rounding kernel/boolean/snap
    kernel/boolean/near kernel/boolean/backstop kernel/boolean/clip kernel/boolean/nef
    kernel/boolean/grid kernel/boolean/clear kernel/boolean
    kernel/solid kernel/placement kernel/drawing kernel/resolve kernel/takeoff kernel/junctions kernel/section
    io/include/netbody io/platform io/platform/linux io/platform/portable io/platform/posix
    io/platform/wasm io/platform/windows io/platform/zlib
    io/schema io/step io/ifc/model io/ifc/shapes io/ifc/run io/audit io/plain io/export
    io/cli io/mesh_files io/csg io/c/include io/c io/python io/js
"""
RANK = {folder: rank for rank, folder in enumerate(ORDER.split())}
# io computes no geometry, so it sees only these of the kernel.
KERNEL_FOR_IO = {"kernel/include/netbody", "kernel/core"}


def folder_of(header):
    for top in ("", "kernel/include", "io/include", "io/c/include"):
        if (ROOT / top / header).is_file():
            return (Path(top) / header).parent.as_posix()
    return None


def breaches(folder, text):
    """The includes in `text` that a file in `folder` may not have."""
    found = []
    for opening, header in re.findall(r'^\s*#\s*include\s*([<"])([^>"]+)', text, re.MULTILINE):
        used = None if ".." in header else folder_of(header)
        if used is None:
            allowed = opening == "<"  # A relative path would get round the order.
        elif folder.startswith("io/") and used.startswith("kernel/"):
            allowed = used in KERNEL_FOR_IO
        else:
            allowed = RANK[used] <= RANK[folder]
        if not allowed:
            found.append(header)
    return found


def test_includes_follow_the_order():
    files = [f for top in ("kernel", "io") for f in (ROOT / top).rglob("*") if f.suffix in (".h", ".cpp")]
    folders = {file: file.parent.relative_to(ROOT).as_posix() for file in files}
    assert set(folders.values()) == set(RANK)
    assert [(file, bad) for file in files for bad in breaches(folders[file], file.read_text())] == []


@pytest.mark.parametrize(
    ("folder", "header"),
    [
        ("kernel/mesh", '"kernel/repair/assemble.h"'),
        ("kernel/resolve", "<netbody/model.h>"),
        ("kernel/curve", '"../mesh/weld.h"'),
        ("io/ifc/shapes", '"kernel/curve/sampling.h"'),
        ("io/step", '"io/ifc/model/units.h"'),
    ],
)
def test_a_breach_is_found(folder, header):
    assert breaches(folder, f"#include <vector>\n#include {header}\n") == [header[1:-1]]


def test_only_the_seams_know_the_platform():
    headers = (
        r"<(unistd|fcntl|dlfcn|windows|io|iconv|malloc|gmpxx|zlib|bzlib|sys/\w+|pthread|sched|CGAL/Mpzf)\.h>"
    )
    seams = ("io/platform/", "kernel/number/")
    files = [f for top in ("kernel", "io") for f in (ROOT / top).rglob("*") if f.suffix in (".h", ".cpp")]
    found = {f.relative_to(ROOT).as_posix() for f in files if re.search(headers, f.read_text())}
    assert "io/platform/linux/cores.cpp" in found
    assert [name for name in found if not name.startswith(seams)] == []
