"""netbody-csg, on files as tools write them. The cubes are 2 wide, and the second is moved by (1, 1, 1)."""

import json
import os
import struct
import subprocess
from pathlib import Path

import pytest

COMMAND = Path(os.environ["NETBODY_COMMAND"]).with_name("netbody-csg")
QUADS = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
TRIANGLES = [triangle for a, b, c, d in QUADS for triangle in ((a, b, c), (a, c, d))]


def corners(shift=0):
    return [tuple(shift + 2 * (i >> bit & 1) for bit in (2, 1, 0)) for i in range(8)]


def lines(form, rows):
    return "".join(form.format(*row) for row in rows)


def obj(shift=0, faces=QUADS):
    return lines("v {} {} {}\n", corners(shift)) + lines(
        "f {} {} {} {}\n", [[i + 1 for i in q] for q in faces]
    )


def off(head="OFF\n8 6 12\n", vertex="{} {} {}\n", face="4 {} {} {} {}\n"):
    return head + lines(vertex, corners()) + lines(face, QUADS)


def text_stl(triangles=TRIANGLES):
    facets = (lines("  vertex {:e} {:+e} {}\n", [corners()[i] for i in triangle]) for triangle in triangles)
    body = "".join(f"facet normal nan 0 0\n outer loop\n{facet} endloop\nendfacet\n" for facet in facets)
    return f"solid a vertex of mine\n{body}endsolid a vertex of mine\n"


def binary_stl(title=b"", count=12):
    records = (struct.pack("<12fH", 0, 0, 0, *(x for i in t for x in corners()[i]), 0) for t in TRIANGLES)
    return title.ljust(80, b"\0") + struct.pack("<I", count) + b"".join(records)


def write(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def run(*words, status=0):
    done = subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, timeout=60)
    assert done.returncode == status, done.stderr
    return done


def measures(*words):
    values = json.loads(run(*words, "--format", "json").stdout)
    return pytest.approx([values["volume"], values["area"], values["genus"]])


@pytest.mark.parametrize(
    ("operation", "expected"),
    [("union", [15, 42, 0]), ("difference", [7, 24, 0]), ("intersection", [1, 6, 0])],
)
@pytest.mark.parametrize("ending", ["obj", "off", "STL"])
def test_a_result_is_measured_and_can_be_read_back(tmp_path, operation, expected, ending):
    files = write(tmp_path, "a.off", off()), write(tmp_path, "b.obj", obj(1))
    assert measures(operation, *files, "-o", tmp_path / f"c.{ending}") == expected
    assert measures("union", tmp_path / f"c.{ending}") == expected


def test_the_text_has_one_value_on_each_line(tmp_path):
    words = run("union", write(tmp_path, "a.obj", obj())).stdout.split()
    assert words[:9] == ["volume", "8", "area", "24", "genus", "0", "triangles", "12", "seconds"]


GOOD = {
    "windows.obj": "\ufeff# made by a tool\r\nmtllib a.mtl\r\no cube\r\n"
    + obj().replace("\n", " \r\n")
    + "\x1a",
    "old_mac.obj": obj().replace("\n", "\r"),
    "textured.obj": lines("v {} {} {} 1 0.5 0\nvt 0 0\nvn 0 0 1\n", corners())
    + lines("usemtl m\nf {0}/1/1 {1}//1 \\\n {2}/1 {3}# a side\n", [[i - 8 for i in q] for q in QUADS])
    + "l 1 2",
    "faces_first.obj": "".join(reversed(obj().splitlines(keepends=True)[8:])) + obj(faces=[]),
    "counts_on_the_keyword.off": off("OFF8 6 0\n"),
    "no_keyword.off": off("# a cube\n\n8 6\n"),
    "coloured.off": off("COFF 8 6 12\n", "{}\t{}.0 {}e0 255 0 0 255\n", "4 {} {} {} {} 0.5 0.5 0.5\n\n"),
    "text.stl": text_stl(),
    "shouting.stl": text_stl().upper().replace("\n", "\r\n"),
    "two_solids.stl": text_stl(TRIANGLES[:5]) + text_stl(TRIANGLES[5:]),
    "binary.stl": binary_stl(),
    "binary_titled_solid.stl": binary_stl(b"solid cube".ljust(80)) + b"\0\0",
    "no_count.stl": binary_stl(count=0),
}


@pytest.mark.parametrize("name", GOOD)
def test_files_as_tools_write_them(tmp_path, name):
    assert measures("union", write(tmp_path, name, GOOD[name])) == [8, 24, 0]


BAD = {
    "comma.obj": (obj().replace("v 0 0 2", "v 0 0 2,5"), "line 2: expected a finite number, but found '2,5'"),
    "nan.obj": (obj().replace("v 0 2 0", "v nan 2 0"), "line 3: expected a finite number"),
    "short.obj": ("v 1 2\n", "line 1: expected a finite number, but the line ends"),
    "zero.obj": (obj() + "f 0 1 2\n", "line 15: there is no vertex 0"),
    "beyond.obj": ("f 1 2 9\n" + obj(), "line 1: there is no vertex 9; the file has 8"),
    "open.obj": (obj(faces=QUADS[1:]), "the mesh is not closed"),
    "page.obj": ("<html>Not found</html>", "line 1: the file has no faces"),
    "wide.obj": (obj().encode("utf-16"), "UTF-16"),
    "cut_short.off": (off("OFF\n8 4000000000 0\n"), "the file ends after 6 of its 4000000000 faces"),
    "beyond.off": (off().replace("4 0 1 3 2", "4 0 1 3 8"), "line 11: there is no vertex 8"),
    "cut_short.stl": (binary_stl()[:-30], "byte 654: the file ends after 11 of its 12 triangles"),
    "cut_short_text.stl": (text_stl().rpartition(" endloop")[0], "ends within a facet"),
    "empty.stl": ("", "byte 0"),
    "cube.ply": ("ply", "must end in .obj, .off or .stl"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_gets_a_message_with_the_place(tmp_path, name):
    content, message = BAD[name]
    earlier = write(tmp_path, "result.off", "an earlier result")
    done = run("union", write(tmp_path, name, content), "-o", earlier, status=2)
    assert f"{name}: " in done.stderr
    assert message in done.stderr
    assert (done.stdout, earlier.read_text()) == ("", "an earlier result")


def test_a_mesh_that_faces_inward_is_turned_with_a_remark(tmp_path):
    inward = write(tmp_path, "a.obj", obj(faces=[quad[::-1] for quad in QUADS]))
    assert measures("union", inward) == [8, 24, 0]
    assert "a.obj: it faced inward" in run("union", inward).stderr


def test_wrong_usage_and_limits(tmp_path):
    cube = write(tmp_path, "a.obj", obj())
    assert "xor" in run("xor", cube, status=2).stderr
    assert "No such file" in run("union", tmp_path / "b.obj", status=2).stderr
    assert "limit of 10 steps" in run("union", cube, "--max-work", 10, status=2).stderr
    assert "difference" in run("--help").stdout
