"""The programs in examples/."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"


def run(name, *arguments):
    program = Path(os.environ["NETBODY_BUILD_DIR"], "examples", name)
    return subprocess.run([program, *arguments], capture_output=True, text=True)


def test_cut_wall():
    assert run("cut_wall").stdout == "window: cut\nnet volume: 2.76 m3\nnet area: 31.68 m2\ngenus: 1\n"


def test_drill_block():
    expected = "volume: 8\narea: 32\ngenus: 1\ntriangles of the block: 24, of the drill: 8\n"
    assert run("drill_block").stdout == expected


def test_takeoff(three_elements):
    result = run("takeoff", three_elements)
    assert result.stdout == "IfcSlab 3.813000 m3\nIfcWall 2.760000 m3\n"
    assert result.stderr == "0Column000000000000000 has no volume: failed\n"


def test_viewer_feed(three_elements):
    result = run("viewer_feed", three_elements)
    wall, slab = result.stdout.splitlines()
    assert wall.endswith("24 edges, centre 449999.900 5400002.500 1.500")
    assert slab.endswith("IfcSlab: 12 triangles, 12 edges, centre 450000.000 5400000.000 0.150")
    assert result.returncode == 0


def test_shared_meshes_come_once_and_in_their_colours(house):
    lines = run("shared_meshes", house.parents[1] / "tests/scenes/viewer/colours.ifc").stdout.splitlines()
    assert [line.split(" in sRGB ")[1][:14] for line in lines[1:6:2]] == [
        "1.00 0.00 0.00",
        "0.00 1.00 0.00",
        "0.00 0.00 1.00",
    ]
    words = [line.split() for line in run("shared_meshes", house).stdout.splitlines()]
    uploads, draws = (
        [line[2].rstrip(":") for line in words if line[0] == verb] for verb in ("upload", "draw")
    )
    assert sorted(uploads) == sorted(set(draws))
    assert len(draws) > len(uploads)


@pytest.mark.parametrize("name", ["takeoff", "viewer_feed", "shared_meshes"])
def test_a_missing_file_is_reported(name):
    result = run(name, "no_such.ifc")
    assert result.returncode == 2
    assert "No such file" in result.stderr


def test_portfolio_goes_on_past_a_bad_file(tmp_path, house, house_rows, three_elements):
    (tmp_path / "bad.ifc").write_text("not a model")
    shutil.copy(house, tmp_path)
    shutil.copy(three_elements, tmp_path)
    result = subprocess.run(
        [sys.executable, EXAMPLES / "portfolio.py", tmp_path], capture_output=True, text=True
    )
    assert result.returncode == 1
    assert "skipped bad.ifc" in result.stderr
    assert pd.read_csv(io.StringIO(result.stdout)).groupby("file").NetVolume.sum().to_dict() == pytest.approx(
        {
            "house.ifc": sum(float(row["NetVolume"] or 0) for row in house_rows),
            "three_elements.ifc": 2.76 + 3.813,
        }
    )
