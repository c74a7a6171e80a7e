"""The npm package under Node."""

import csv
import io
import json
import re
import shutil
import subprocess
import zipfile

import ifcopenshell
import ifcopenshell.util.element
import openpyxl
import pytest
from cases import CASES, FILES, FLAT_FILES, check_case
from harness import HOUSE, ROOT, VIEWER, Ifc, layered_wall, many_walls

MODULES = ROOT / "build/node/node_modules"


def node(folder, *words):
    done = subprocess.run(["node", *words], cwd=folder, capture_output=True, timeout=600)
    assert done.returncode == 0, (done.stdout + done.stderr).decode()
    return done.stdout


def rows_of(folder, path, **options):
    return list(csv.DictReader(io.StringIO(node(folder, "records.mjs", path, json.dumps(options)).decode())))


def written(folder, path, kind, **options):
    script = f"""
        import {{ open }} from 'netbody';
        import {{ readFileSync }} from 'node:fs';
        const model = await open(readFileSync({json.dumps(str(path))}));
        process.stdout.write(model.write('{kind}', {json.dumps(options)}));"""
    return node(folder, "--input-type=module", "--eval", script)


def test_it_is_at_most_1_3_megabytes(packed):
    assert packed.stat().st_size <= 1_300_000


@pytest.mark.parametrize("name", FILES)
def test_the_cases(installed, name):
    check_case(name, rows_of(installed, CASES / name))


@pytest.mark.parametrize("name", FLAT_FILES)
def test_the_cases_with_flat_faces_through_nef(installed, name):
    rows = rows_of(installed, CASES / name, engine="nef")
    check_case(name, rows)
    assert "clip" not in {row["engine"] for row in rows}


def test_the_calls(installed, tmp_path):
    layered_wall("Außenwand").save(tmp_path / "layered.ifc")
    many_walls(tmp_path / "many.ifc", 300)
    shutil.copytree(ROOT / "tests/models", tmp_path, dirs_exist_ok=True)
    shutil.copytree(VIEWER, tmp_path, dirs_exist_ok=True)
    Ifc().wall("First").wall("Second", (500_000, 5_000_000, 0)).broken_wall().save(tmp_path / "twins.ifc")
    missed = Ifc()
    missed.wall(openings=(missed.window(x=10),)).save(tmp_path / "missed.ifc")
    for name, method in (("deflated", zipfile.ZIP_DEFLATED), ("bzip2", zipfile.ZIP_BZIP2)):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w", method) as archive:
            archive.write(tmp_path / "many.ifc", "many.ifc")
    assert b"# fail 0" in node(installed, "--test-reporter=tap", "calls.mjs", tmp_path)


def test_the_programs_of_earlier_releases_find_all_as_it_was(installed):
    programs = list(ROOT.glob("tests/released/*/programs/uses_all.mjs"))
    assert programs
    for program in programs:
        shutil.copy(program, installed)
        assert node(installed, program.name, program.parents[1] / "stored/house.ifc") == b"all is as it was\n"


@pytest.mark.parametrize(
    ("call", "interface"),
    [
        ("open(null, { unknown: 1 })", r"(?!Solid)\w*Options"),
        ("Solid.from({ positions: [], indices: [] }, { unknown: 1 })", "SolidOptions"),
    ],
)
def test_the_types_declare_the_options_that_the_package_takes(installed, call, interface):
    script = f"import {{ open, Solid }} from 'netbody'; {call}.catch((e) => console.log(e.message))"
    taken = node(installed, "--input-type=module", "--eval", script).decode().split("the options are ")[1]
    types = (installed / "node_modules/netbody/index.d.ts").read_text()
    interfaces = "".join(re.findall(rf"interface {interface}\b.*?\n}}", types, re.DOTALL))
    assert set(re.findall(r"^  (\w+)\?:", interfaces, re.MULTILINE)) == set(taken.strip().split(", "))


@pytest.mark.parametrize(
    "project",
    [
        ["--module", "es2022", "--moduleResolution", "bundler", "--lib", "es2022,dom"],
        ["--module", "node16", "--lib", "es2022", "--typeRoots", MODULES / "@types", "--types", "node"],
    ],
    ids=["browser", "node"],
)
def test_the_types_compile_in_a_strict_project(installed, project):
    node(
        installed,
        MODULES / "typescript/bin/tsc",
        "--noEmit",
        "--strict",
        "--target",
        "es2022",
        *project,
        "user.mts",
    )


def test_khronos_validator_finds_nothing_in_the_gltf(installed, tmp_path):
    script = f"""require({json.dumps(str(MODULES / "gltf-validator"))})
        .validateBytes(new Uint8Array(require('fs').readFileSync(process.argv[1])))
        .then(({{ issues }}) => console.log(issues.numErrors, issues.numWarnings))"""
    for path in (HOUSE, *VIEWER.glob("[cst]*.ifc"), VIEWER / "map_b_mm_scale_0_001.ifc"):
        (tmp_path / "a.glb").write_bytes(
            written(installed, path, "glb", onMap=True, include="IfcElement,IfcSpace")
        )
        assert node(installed, "--eval", script, tmp_path / "a.glb") == b"0 0\n", path.name


def test_write_back_is_read_by_another_program(installed, tmp_path):
    path = layered_wall().save(tmp_path / "wall.ifc")
    model = ifcopenshell.file.from_string(written(installed, path, "ifc", takeoff=True).decode())
    sets = ifcopenshell.util.element.get_psets(model.by_type("IfcWall")[0])
    assert sets["Qto_BodyGeometryValidation"]["NetVolume"] == pytest.approx(2.75)
    assert sets["Qto_WallBaseQuantities"]["NetSideArea"] == pytest.approx(11)


def test_the_workbook_is_read_by_another_program(installed, tmp_path):
    name = '=1+1 <&> "Wand" ü'
    path = layered_wall(name).save(tmp_path / "wall.ifc")
    book = openpyxl.load_workbook(io.BytesIO(written(installed, path, "xlsx")))
    assert book.sheetnames == ["Elements", "Openings", "Materials", "Totals", "Storeys", "Settings"]
    assert [sheet.auto_filter.ref for sheet in book] == [sheet.dimensions for sheet in book]
    wall = dict(zip(*book["Elements"].values, strict=True))
    assert (wall["Name"], book["Elements"]["D2"].data_type) == (name, "s")
    assert (wall["NetSideArea (m²)"], wall["NetWeight (kg)"]) == (pytest.approx(11), None)
    assert (book["Elements"]["A1"].font.b, book["Elements"].freeze_panes) == (True, "A2")


def test_records_have_the_columns_of_the_csv(installed):
    options = {"takeoff": True, "perFeature": True, "columns": ["Pset_WallCommon.IsExternal", "ObjectType"]}
    heading = written(installed, HOUSE, "csv", **options).decode("utf-8-sig").splitlines()[0]
    assert list(rows_of(installed, HOUSE, **options)[0]) == heading.split(",")
