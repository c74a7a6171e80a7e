"""Programs written against a release keep working, and what it wrote still opens whole."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from harness import HOUSE, QUANTITIES, ROOT, rows_of, run, sheets_in

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/stored"))
BUILD = Path(os.environ.get("NETBODY_BUILD_DIR", ROOT / "build"))
MODEL = ROOT / "tests/models/three_elements.ifc"


def output_of(*command, **variables):
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def compile_c(source, program, *words):
    flags = shlex.split(os.environ.get("CFLAGS", "") + " " + os.environ.get("LDFLAGS", ""))
    output_of(os.environ.get("CC", "cc"), source, "-o", program, *words, *flags)
    return program


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output_of("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def each(name):
    """Runs a test for that file of each release that has one."""
    paths = [release / name for release in RELEASES if (release / name).exists()]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.relative_to(HERE).parts[0])


def options_of(stored):
    """With which a release wrote that folder."""
    path = stored / "options.txt"
    return path.read_text().split() if path.exists() else []


def test_each_release_in_the_docs_is_here():
    listed = re.findall(
        r"^\| (\d+\.\d+) \| [0-9a-f]{7} \|", (ROOT / "docs/linking.md").read_text(), re.MULTILINE
    )
    assert [release.name for release in RELEASES] == listed
    assert listed[:2] == ["0.1", "0.2"]


def test_its_examples_find_the_package_and_run(release, prefix, tmp_path):
    output_of("cmake", "-S", release / "examples", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", tmp_path)
    assert (
        output_of(tmp_path / "cut_wall") == "window: cut\nnet volume: 2.76 m3\nnet area: 31.68 m2\ngenus: 1\n"
    )
    assert output_of(tmp_path / "takeoff", MODEL) == "IfcSlab 3.813000 m3\nIfcWall 2.760000 m3\n"


def test_its_c_example_runs_with_its_own_header(release, prefix, tmp_path):
    (library,) = prefix.rglob("libnetbody.so.0.1")
    words = (f"-I{release / 'include'}", library, f"-Wl,-rpath,{library.parent}")
    wall, slab = output_of(
        compile_c(release / "examples/viewer_feed.c", tmp_path / "feed", *words), MODEL
    ).splitlines()
    assert wall.endswith("24 edges, centre 449999.900 5400002.500 1.500")
    assert slab.endswith("IfcSlab: 12 triangles, 12 edges, centre 450000.000 5400000.000 0.150")


@pytest.mark.skipif(not (BUILD / "python").exists(), reason="the Python package is not in this build")
def test_its_python_example_runs(release, tmp_path):
    (tmp_path / "model.ifc").write_bytes(MODEL.read_bytes())
    table = output_of(
        sys.executable, release / "examples/portfolio.py", tmp_path, PYTHONPATH=str(BUILD / "python")
    )
    assert sum(float(row["NetVolume"] or 0) for row in csv.DictReader(table.splitlines())) == pytest.approx(
        2.76 + 3.813
    )


@pytest.mark.skipif(not (BUILD / "python").exists(), reason="the Python package is not in this build")
@each("programs/uses_all.py")
def test_its_python_program_finds_all_as_it_was(path):
    model = path.parents[1] / "stored/house.ifc"
    assert output_of(sys.executable, path, model, PYTHONPATH=str(BUILD / "python")) == "all is as it was\n"


@each("help.txt")
def test_its_flags_are_still_offered(path):
    def flags_in(text):
        return set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))

    assert "--max-work" in flags_in(path.read_text()) <= flags_in(run("--help").stdout)


def test_its_c_structs_enums_and_functions_are_unchanged(release, prefix, tmp_path):
    header = re.sub(r"/\*.*?\*/", "", (release / "include/netbody.h").read_text(), flags=re.DOTALL)
    numbers = re.findall(r"(NETBODY_\w+) = \d", header)
    for name, body in re.findall(r"struct (\w+) \{(.*?)\}", header, re.DOTALL):
        numbers.append(f"sizeof({name})")
        for field in re.findall(r"(\w+)(?:\[\d+\])?;", body):
            numbers += [f"offsetof({name}, {field})", f"sizeof((({name}*)0)->{field})"]
    # C refuses to declare a function again with another type.
    functions = re.findall(r"^(?!typedef)\w[\w *]*\bnetbody_\w+\([^;]*;", header, re.MULTILINE)
    assert "offsetof(netbody_record, net_volume)" in numbers
    assert any("netbody_resolve_all" in function for function in functions)
    prints = (f'printf("{number} %zu\\n", (size_t){number});' for number in numbers)
    source = tmp_path / "layout.c"
    source.write_text(
        "\n".join(
            ["#include <netbody.h>", "#include <stdio.h>", *functions, "int main(void) {", *prints, "}"]
        )
    )
    then, now = (
        output_of(compile_c(source, tmp_path / "layout", f"-I{top / 'include'}")) for top in (release, prefix)
    )
    assert now == then


def corrected(value):
    """Without the one wrong result of release 0.2: a note, on each part of a whole, that the voids of the
    other parts lie in no hole of it. It is the only note that those parts have."""
    if isinstance(value, dict):
        return {key: corrected(each) for key, each in value.items()}
    if isinstance(value, list):
        return [corrected(each) for each in value if not is_wrong(each)]
    return value


def is_wrong(note):
    text = note.get("text") if isinstance(note, dict) else note
    return isinstance(text, str) and "it lies in no hole of the body" in text


# Release 0.2 gave no sizes to doors, windows, the porch and the holes in beams, and said of few blanks why.
SIZES = re.compile(r"(base\.)?(Length|Width|Height|Depth|Perimeter|(Gross|Net)?Area|AreaByRule)\b")
ON_BLANKS = re.compile(r"[\w, ]+ (is|are) blank: [\w ]+|some of its base quantities are not defined: [\w ]+")


def without_notes_on_blanks(notes):
    if isinstance(notes, list):
        return [
            one for one in notes if not ON_BLANKS.fullmatch(one["text"] if isinstance(one, dict) else one)
        ]
    return "; ".join(without_notes_on_blanks((notes or "").split("; ")))


def assert_holds(now, then):
    """All that was written then is still written; keys may have been added, and blank sizes filled."""
    if isinstance(then, dict):
        for key in then.keys() - {"generator", "file"}:
            if key in ("notes", "coded_notes", "Notes"):
                assert_holds(without_notes_on_blanks(now[key]), without_notes_on_blanks(then[key]))
            elif then[key] not in (None, "") or not SIZES.match(key):
                assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for new, old in zip(now, then, strict=True):
            assert_holds(new, old)
    elif is_wrong(then):
        assert not now
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then)


def table_in(path):
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    return [row | {name: float(row[name]) for name in QUANTITIES if row[name]} for row in rows]


def test_its_json_and_csv_keep_their_keys_and_meaning(release, tmp_path):
    run(HOUSE, *options_of(release / "stored"), "-o", tmp_path / "house.json", "-o", tmp_path / "house.csv")
    now, then = (json.loads((top / "house.json").read_text()) for top in (tmp_path, release / "stored"))
    assert_holds(now, corrected(then))
    now, then = (table_in(top / "house.csv") for top in (tmp_path, release / "stored"))
    assert list(now[0])[: len(then[0])] == list(then[0])
    assert_holds(now, then)


def add_area(totals, element, area):
    """To the totals of an element that had none."""
    own = {("Material", None, element["Material"]), ("Type", element["Class"], element["Type"])}
    for row in totals:
        if (row["By"], row["Class"], None if row["Name"] == "(none)" else row["Name"]) in own:
            row["NetArea (m²)"] = (row["NetArea (m²)"] or 0) + area
            row["Notes"] = (row["Notes"] or "").replace("NetArea leaves out 1 blank", "").strip("; ")


@each("stored/house.xlsx")
def test_its_workbook_keeps_its_sheets_columns_and_values(path, tmp_path):
    run(HOUSE.relative_to(ROOT), *options_of(path.parent), "-o", tmp_path / "house.xlsx", cwd=ROOT)
    then = sheets_in(path)
    assert len(then["Elements"]) == len(rows_of(HOUSE))
    now = sheets_in(tmp_path / "house.xlsx")
    for new, old in zip(now["Elements"], then["Elements"], strict=True):
        if not old["NetArea (m²)"] and (area := new["NetArea (m²)"] or new["Area (m²)"]):
            add_area(then["Totals"], old, area)
    assert_holds(now, then)


def test_its_written_model_opens_checks_clean_and_has_its_sets_replaced(release, tmp_path):
    stored = release / "stored/house.ifc"
    assert rows_of(stored, "--check") == rows_of(HOUSE)
    run(stored, "-o", tmp_path / "again.ifc")
    now, then = (
        path.read_text().count("'Qto_BodyGeometryValidation'") for path in (tmp_path / "again.ifc", stored)
    )
    assert now == then == len(rows_of(HOUSE))
    assert (tmp_path / "again.ifc").read_text().count("Validation',$,'BaseQuantities'") == now
