"""The table, CSV and JSON."""

import csv
import json
import random
import re
from pathlib import Path

from harness import HOUSE, QUANTITIES, Ifc, many_walls, models_of, named, rows_of, run
from pytest import approx

COLUMNS = ["id", "global_id", "class", "name", "storey", "status", "engine", "features", *QUANTITIES, "notes"]
AWKWARD_NAMES = ["Tür 壁", 'a "b", c; d', "two\nlines", "back\\slash", "</script>", "\x1b[31m"]
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " \t=1"]


def walls_named(names: list[str], folder: Path) -> Path:
    ifc = Ifc()
    for name in names:
        ifc.wall(name, openings=(ifc.window(),))
    return ifc.save(folder / "walls.ifc")


def spreadsheet_of(model: Path, folder: Path) -> list[dict[str, str]]:
    run(model, "-o", folder / "out.csv")
    assert (folder / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfid,")
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, strict=True))


def test_csv_has_the_fixed_columns_first_and_rows_by_id(tmp_path: Path) -> None:
    rows, sheet = rows_of(HOUSE), spreadsheet_of(HOUSE, tmp_path)
    assert list(rows[0]) == COLUMNS
    assert list(sheet[0]) == [*COLUMNS, "type", "material"]
    assert rows == [{column: row[column] for column in COLUMNS} for row in sheet]
    assert rows == sorted(rows, key=lambda row: int(row["id"]))
    wall = named(sheet, "South wall")
    assert (wall["type"], wall["material"]) == ("Brick wall 300", "Brick")


def test_numbers_keep_their_digits_at_any_size(tmp_path: Path) -> None:
    ifc = Ifc()
    sides = [0.001234, 1.234567, 1234.567]
    for side in sides:
        ifc.wall(body=ifc.body(ifc.block((side, side, side))))
    volumes = [float(row["NetVolume"]) for row in rows_of(ifc.save(tmp_path / "cubes.ifc"))]
    assert volumes == approx([side**3 for side in sides], rel=1e-9, abs=0)


def test_numbers_are_rounded_to_twelve_digits(tmp_path: Path) -> None:
    chance = random.Random(12)
    places = [chance.random() * 10 ** chance.randint(-4, 8) for _ in range(300)]
    places += [0.001, 1.0, 100.0, 0.9999999999996, 99999.99999994, 1.000000000005, 0.0009999999999999]
    places += [0.0001, 0.00009999999999999, *(-x for x in places[::5])]
    ifc = Ifc()
    for x in places:
        axes = ifc.add(f"AXIS2PLACEMENT3D({ifc.add(f'CARTESIANPOINT(({x:.17E},0.,0.))')},$,$)")
        ifc.product("WALL", "Wall", ifc.add(f"LOCALPLACEMENT($,{axes})"), ifc.body(ifc.block()))
    text = run(ifc.save(tmp_path / "walls.ifc"), "--format", "json").stdout
    assert re.findall(r'"origin": \[([^,]*),', text) == [f"{x:.12g}" for x in places]


def test_programs_get_names_as_they_are(tmp_path: Path) -> None:
    names = AWKWARD_NAMES + FORMULAS
    model = walls_named(names, tmp_path)
    assert [row["name"] for row in rows_of(model)] == names
    assert [element["name"] for element in models_of(model)[0]["elements"]] == names


def test_spreadsheets_get_no_formulas(tmp_path: Path) -> None:
    sheet = spreadsheet_of(walls_named(AWKWARD_NAMES + FORMULAS, tmp_path), tmp_path)
    assert [row["name"] for row in sheet] == AWKWARD_NAMES + [f"'{name}" for name in FORMULAS]


def test_json_says_what_it_holds(tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall(openings=(ifc.window(), ifc.window(x=10))).broken_wall()
    done = run(ifc.save(tmp_path / "walls.ifc"), "--format", "json", "-o", tmp_path / "out.json", status=1)
    assert done.stdout == (tmp_path / "out.json").read_text()
    document = json.loads(done.stdout)
    assert document["format_version"] == 1
    assert document["units"] == {"length": "m", "area": "m2", "volume": "m3"}
    (model,) = document["models"]
    assert (model["schema"], model["tolerance"]) == ("IFC4", 1e-5)
    wall, broken = model["elements"]
    assert [wall[name] for name in QUANTITIES] == [3, 2.75, 27.5, 26.5, 0, 1]
    assert [(feature["class"], feature["kind"], feature["outcome"]) for feature in wall["features"]] == [
        ("IfcOpeningElement", "void", "cut"),
        ("IfcOpeningElement", "void", "missed"),
    ]
    assert [broken[name] for name in QUANTITIES] == [None] * 6
    assert "#99999999" in broken["notes"][0]


def test_the_table_sums_and_marks_what_it_leaves_out(tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall("Plain").wall("Voided", openings=(ifc.window(), ifc.window(x=10))).broken_wall()
    table = re.sub(" +", " ", run(ifc.save(tmp_path / "walls.ifc"), status=1).stdout)
    assert " IfcWall 3 1 6.000* 5.750* 55.000* 54.000*\n" in table
    assert " IfcWall Voided 1 of 2 3.000 0.250 2.750 ok\n" in table
    assert re.search(r"Needs attention\n #\d+ IfcWall Broken failed\n .*#99999999", table)
    assert table.endswith("3 elements: 2 ok, 1 failed.\n")


def test_the_table_lists_the_largest_deductions(tmp_path: Path) -> None:
    model = many_walls(tmp_path / "walls.ifc", 40)
    table = run(model, "--rows", "3").stdout
    assert re.findall(r"Wall (\d+) +1 of 1", table) == ["39", "38", "37"]
    assert "and 37 more" in table
    assert run(model, "--rows", "0").stdout.count("1 of 1") == 40


def test_the_table_folds_elements_that_fail_alike(tmp_path: Path) -> None:
    model = Ifc().broken_wall("First").broken_wall("Second").broken_wall("Third").save(tmp_path / "walls.ifc")
    assert re.findall("IfcWall  (.*?) +failed", run(model, status=1).stdout) == ["First (+2 alike)"]
    listed = re.findall("IfcWall  (.*?) +failed", run(model, "--rows", "0", status=1).stdout)
    assert listed == ["First", "Second", "Third"]


def test_the_table_folds_by_code_and_not_by_wording(tmp_path: Path) -> None:
    ifc = Ifc().broken_wall("Dangling")
    for name in ("SOLIDMODEL", "TESSELLATEDITEM"):
        ifc.wall(name, body=ifc.body(ifc.add(f"{name}($,$,$)")))
    listed = re.findall("IfcWall  (.*?) +failed", run(ifc.save(tmp_path / "walls.ifc"), status=1).stdout)
    assert listed == ["Dangling", "SOLIDMODEL (+1 alike)"]


def test_json_gives_each_note_its_code_and_a_failed_feature_its_reason(tmp_path: Path) -> None:
    ifc = Ifc()
    model = ifc.wall(openings=(ifc.window(), "#99999999")).save(tmp_path / "wall.ifc")
    (wall,) = models_of(model, status=1)[0]["elements"]
    cut, failed = wall["features"]
    (text,) = wall["notes"]
    assert wall["coded_notes"] == [
        {"code": "unreadable", "instance": failed["id"], "text": text, "kind": "fault"}
    ]
    assert failed["reason"] == wall["coded_notes"][0]
    assert "reason" not in cut


def test_names_do_not_break_the_table(tmp_path: Path) -> None:
    table = run(walls_named([*AWKWARD_NAMES, "long" * 100], tmp_path)).stdout
    assert "\x1b" not in table
    lines = [line.replace("壁", "xx") for line in table.splitlines() if "1 of 1" in line]
    assert len(lines) == len(AWKWARD_NAMES) + 1
    assert {len(line) for line in lines} == {len(lines[0])}
    assert len(lines[0]) < 110
