"""The command for Linux on ARM64, under qemu-user. `./dev test arm64` builds it and runs these."""

import csv
import io
import os
import subprocess

import pytest
from cases import CASES, FILES, check_case
from harness import ROOT, many_walls


def output_of(*words):
    command = ["qemu-aarch64", ROOT / "build-arm64/netbody", *words]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"NETBODY_AUDIT": "1"})
    assert done.returncode == 0, done.stderr
    return done.stdout


def rows_of(*words):
    return list(csv.DictReader(io.StringIO(output_of(*words, "--format", "csv"))))


@pytest.mark.parametrize("name", FILES)
def test_the_cases(name):
    check_case(name, rows_of(CASES / name))


def test_nef():
    rows = rows_of(CASES / "crossing.ifc", "--engine", "nef")
    check_case("crossing.ifc", rows)
    assert {row["engine"] for row in rows} == {"nef"}


def test_threads_give_the_same_file(tmp_path):
    model = many_walls(tmp_path / "many.ifc", 300)
    for threads in "12":
        output_of(model, "--threads", threads, "-o", tmp_path / f"{threads}.csv")
    rows = csv.DictReader((tmp_path / "2.csv").read_text("utf-8-sig").splitlines())
    volumes = [3 - (0.5 + i / 300) ** 2 / 4 for i in range(300)]
    assert [float(row["NetVolume"]) for row in rows] == pytest.approx(volumes)
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes()
