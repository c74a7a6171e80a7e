"""What each option does, and how wrong usage is answered."""

import math
import re
from pathlib import Path

import pytest
from harness import HOUSE, QUANTITIES, ROOT, Ifc, models_of, named, rows_of, run
from pytest import approx


def test_the_example_has_its_quantities() -> None:
    rows = rows_of(HOUSE)
    assert {row["status"] for row in rows} == {"ok"}
    # 9 x 0.3 x 2.8, less two windows of 1.4 x 1.3 and a door of 1 x 2.2 that reaches the floor.
    wall = named(rows, "South wall")
    net_area = 57.48 - 2 * 5.84 + 0.3 * (2 * 5.4 + 2 * 2.2)
    assert [float(wall[name]) for name in QUANTITIES] == approx([7.56, 5.808, 57.48, net_area, 0, 2])
    assert (wall["class"], wall["storey"], wall["features"]) == ("IfcWall", "Ground floor", "3")
    gable = 0.3 * (7.2 * 2.4 + 7.2 * 2.7 / 2 - 2 * 1.4 * 1.3 - math.pi * 0.5**2)
    assert float(named(rows, "East gable")["NetVolume"]) == approx(gable, rel=1e-4)
    assert float(named(rows, "Floor slab")["NetVolume"]) == approx(0.2 * (9 * 6.6 - 3.5 * 1))
    assert named(rows, "Porch beam")["SurfaceGenusAfterFeatures"] == "4"


def test_the_engines_agree() -> None:
    for auto, nef in zip(rows_of(HOUSE), rows_of(HOUSE, "--engine", "nef"), strict=True):
        assert [float(nef[name]) for name in QUANTITIES] == approx([float(auto[name]) for name in QUANTITIES])
        if auto["name"] == "South wall":
            assert (auto["engine"], nef["engine"]) == ("clip", "nef")


def test_filters_choose_elements() -> None:
    def classes(*words: object) -> set[str]:
        return {row["class"] for row in rows_of(*words)}

    assert classes("--include", "IfcWall", "--include", "ifcbeam", HOUSE) == {"IfcWall", "IfcBeam"}
    assert classes(HOUSE, "--include", "IfcDoor,IfcStair") == {"IfcDoor", "IfcStair"}
    assert classes(HOUSE, "--exclude", "IfcWall") == classes(HOUSE) - {"IfcWall"}
    assert classes(HOUSE, "--exclude", "IfcBuildingElement") == set()
    assert classes(HOUSE, "--only-voided") == {"IfcWall", "IfcSlab", "IfcBeam", "IfcChimney"}


def test_tolerance_decides_whether_a_skin_stays(tmp_path: Path) -> None:
    ifc = Ifc()
    model = ifc.wall(openings=(ifc.block((1, 0.249, 1), (1, 0, 1)),)).save(tmp_path / "skin.ifc")
    for words, tolerance, genus in ([], 1e-5, 0), (["--tolerance", "0.002"], 0.002, 1):
        (result,) = models_of(model, *words)
        assert result["tolerance"] == tolerance
        assert result["elements"][0]["SurfaceGenusAfterFeatures"] == genus


def test_takeoff_options(tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall("Voided", openings=(ifc.window(), ifc.window(3, 0.2)))
    ifc.wall("Overlapping", body=ifc.body(ifc.block(), ifc.block(at=(3, 0, 0))))
    model = ifc.save(tmp_path / "walls.ifc")

    voided, overlapping = models_of(model, "--per-feature")[0]["elements"]
    assert [feature["volume"] for feature in voided["features"]] == approx([0.25, 0.01])
    assert (voided["NetVolume"], overlapping["NetVolume"]) == approx((2.74, 6))
    assert "overlap" in overlapping["notes"][0]
    assert re.fullmatch(r"#\d+=0.25; #\d+=0.01", rows_of(model, "--per-feature")[0]["feature_volumes"])

    voided, overlapping = models_of(model, "--min-void", "0.1", "--fuse-items")[0]["elements"]
    assert (voided["NetVolume"], overlapping["NetVolume"]) == approx((2.75, 5.25))
    assert voided["notes"]


def test_fewer_segments_give_fewer_triangles() -> None:
    def triangles(segments: int) -> int:
        stats = run(HOUSE, "--include", "IfcColumn", "--circle-segments", segments, "--stats").stderr
        return int(re.findall(r"Triangles +(\d+)", stats)[0])

    # Two tubes, each with an inside, an outside and two rings.
    assert [triangles(8), triangles(64)] == [2 * 8 * 8, 2 * 8 * 64]


@pytest.mark.parametrize(
    "words",
    ["--max-triangles 20", "--max-work 1000", "--max-shape-depth 1", "--engine nef --max-nef-triangles 10"],
)
def test_limits_refuse_elements(words: str) -> None:
    gable = named(rows_of(HOUSE, *words.split(), status=1), "East gable")
    assert gable["status"] in ("partial", "failed")
    assert not gable["NetVolume"]
    assert "limit" in gable["notes"]


def test_check_reports_in_every_format(tmp_path: Path) -> None:
    assert "The check found nothing." in run(HOUSE, "--check").stdout
    assert models_of(HOUSE, "--check")[0]["findings"] == []

    model = tmp_path / "house.ifc"
    model.write_text(HOUSE.read_text().replace("$,$,5.808,$", "$,$,6.,$"))  # 3.3% too much.
    global_id = named(rows_of(model), "South wall")["global_id"]
    (finding,) = models_of(model, "--check", status=1)[0]["findings"]
    assert finding["global_id"] == global_id
    assert "5.808" in finding["message"]
    assert f"{global_id}  {finding['message']}" in run(model, "--check", status=1).stdout
    assert finding["message"] in run(model, "--check", "--format", "csv", status=1).stderr
    run(model, "--check", "--check-threshold", "0.04")


def test_write_back_can_be_repeated_and_checked(tmp_path: Path) -> None:
    once, twice = tmp_path / "once.ifc", tmp_path / "twice.ifc"
    run(HOUSE, "-o", once)
    run(once, "-o", twice, "--check", "--check-threshold", "1e-8")
    for path in once, twice:
        assert path.read_text().count("'Qto_BodyGeometryValidation'") == len(rows_of(HOUSE))


def test_stats_go_to_standard_error() -> None:
    done = run(HOUSE, "--include", "IfcColumn,IfcChimney", "--stats")
    assert done.stdout == run(HOUSE, "--include", "IfcColumn,IfcChimney").stdout
    assert re.search(r"indexing .* MB/s", done.stderr)
    assert re.search(r"per engine\n  none +2\n  clip +1\n  nef +0\n", done.stderr)
    assert len(re.findall(r"ms  house.ifc #\d+ Ifc", done.stderr)) == 3


def test_quiet_keeps_only_what_was_asked_for(tmp_path: Path) -> None:
    model = Ifc().wall().save(tmp_path / "wall.ifc")
    model.write_text(model.read_text().replace(".LENGTHUNIT.,$,.METRE.", ".TIMEUNIT.,$,.SECOND."))
    assert "metre" in run(model, "--format", "csv").stderr
    done = run(model, "--quiet")
    assert (done.stderr, "metre" in done.stdout) == ("", True)
    assert run(model, "--quiet", "-o", tmp_path / "out.csv").stdout == ""


def test_help_and_version() -> None:
    assert re.fullmatch(r"netbody \d+\.\d+\.\d+\n", run("--version").stdout)
    text = run("--help").stdout
    assert "Examples:" in text
    manual = (ROOT / "docs/command.md").read_text()
    assert [option for option in re.findall(r"--[a-z-]+", text) if option not in manual] == []
    assert "--max-work" in text
    assert run(HOUSE, "-qh").stdout == text


def test_a_flag_may_be_joined_to_its_value() -> None:
    joined = run(HOUSE, "--format=csv", "--include=IfcWall").stdout
    assert joined == run(HOUSE, "--format", "csv", "--include", "IfcWall").stdout
    assert joined != run(HOUSE, "--format", "csv").stdout


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--frobnicate"], "--frobnicate"),
        (["--format", "xml"], "table, csv, json"),
        (["--engine", "fast"], "auto or nef"),
        (["--threads", "-1"], "whole number"),
        (["--tolerance", "0"], "--tolerance"),
        (["--tolerance", "nan"], "--tolerance"),
        (["--tolerance", "0,001"], "decimal point"),
        (["--circle-segments", "7"], "from 8"),
        (["--check-threshold", "0.1"], "--check"),
        (["--replace-quantities"], "--takeoff"),
        (["--section", "1"], "FILE.svg"),
        (["--include", "IfcWal"], "IfcWal"),
        (["-o", "out.stl"], ".glb"),
        (["-o", "out.csv", "-o", "./out.csv"], "twice"),
        (["-o", "missing/out.csv"], "cannot write missing/out.csv"),
        (["-o", "out.ifc", "--min-void", "0.1"], "standard's definition"),
        (["-o", "out.ifc", "--fuse-items"], "standard's definition"),
        (["--check", "--fuse-items"], "standard's definition"),
        (["-o", "out.ifc", HOUSE], "one model"),
        (["-", "-"], "only once"),
    ],
)
def test_wrong_usage_gets_one_line(tmp_path: Path, words: list[str], message: str) -> None:
    done = run(HOUSE, *words, status=2, cwd=tmp_path)
    assert message in done.stderr
    assert (done.stderr.count("\n"), done.stdout, list(tmp_path.iterdir())) == (1, "", [])


def test_a_model_is_required() -> None:
    assert "MODEL" in run(status=2).stderr
