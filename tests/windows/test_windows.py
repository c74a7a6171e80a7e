"""netbody.exe and netbody.dll under Wine. `./dev test windows` builds them and runs these."""

import csv
import io
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from cases import CASES, FILES, check_case
from harness import ROOT, layered_wall, many_walls

BUILD = ROOT / "build-windows"
ENVIRONMENT = os.environ | {
    "WINEPREFIX": str(BUILD / "wine"),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml=",  # Wine would offer to download these.
    "LC_ALL": "C.UTF-8",
}
NAME = "Gebäude 建物 🏠"


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """Runs a program from a folder that holds only what is delivered, and the test's own."""
    folder = tmp_path_factory.mktemp("delivered")
    for name in ("netbody.exe", "netbody.dll", "netbody.h"):
        shutil.copy(BUILD / name, folder)
    source = Path(__file__).with_name("through_dll.c")
    compiler = ["x86_64-w64-mingw32-gcc-posix", "-std=c99", "-Wall", "-Wextra", "-Werror", "-I."]
    subprocess.run([*compiler, source, "netbody.dll", "-o", "through_dll.exe"], cwd=folder, check=True)
    Path(ENVIRONMENT["WINEPREFIX"]).mkdir(exist_ok=True)
    # Kept up, since each program would otherwise wait for a server of its own to start and to end.
    quiet = {"env": ENVIRONMENT, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run(["wineserver", "--persistent"], **quiet)
    subprocess.run(["wineboot"], check=True, **quiet)

    def run(program, *words, status=0, **options):
        command = ["wine", folder / program, *words]
        done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, timeout=300, **options)
        assert done.returncode == status, done.stderr
        return done

    yield run
    subprocess.run(["wineserver", "--kill"], **quiet)


def rows_in(done):
    return list(csv.DictReader(io.StringIO(done.stdout.decode())))


@pytest.mark.parametrize("name", ["netbody.exe", "netbody.dll"])
def test_it_needs_only_what_windows_has(name):
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", BUILD / name], text=True)
    needed = set(re.findall(r"DLL Name: (\S+)", headers.replace("KERNEL32", "kernel32")))
    assert {"kernel32.dll"} <= needed <= {"kernel32.dll", "msvcrt.dll", "ADVAPI32.dll"}


@pytest.mark.parametrize("name", FILES)
def test_the_cases_through_the_command_and_the_library(wine, name):
    check_case(name, rows_in(wine("netbody.exe", name, "--format", "csv", cwd=CASES)))
    check_case(name, rows_in(wine("through_dll.exe", input=name.encode(), cwd=CASES)))


def test_nef(wine):
    rows = rows_in(wine("netbody.exe", "crossing.ifc", "--format", "csv", "--engine", "nef", cwd=CASES))
    check_case("crossing.ifc", rows)
    assert {row["engine"] for row in rows} == {"nef"}


def test_paths_that_no_code_page_can_spell(wine, tmp_path):
    (tmp_path / NAME).mkdir()
    layered_wall("Außenwand").save(tmp_path / NAME / f"{NAME}.ifc")
    (tmp_path / f"{NAME}.txt").write_text("Wool;40")
    (tmp_path / f"{NAME}.csv").write_text("To be replaced")
    model = f"{NAME}\\{NAME}.ifc"
    outputs = [word for kind in ("csv", "xlsx", "html", "glb") for word in ("-o", f"{NAME}.{kind}")]
    assert (
        NAME
        in wine("netbody.exe", model, "--densities", f"{NAME}.txt", *outputs, cwd=tmp_path).stdout.decode()
    )
    (row,) = csv.DictReader((tmp_path / f"{NAME}.csv").read_text("utf-8-sig").splitlines())
    assert (row["name"], float(row["base.NetWeight"])) == ("Außenwand", pytest.approx(11 * (270 + 4)))
    assert openpyxl.load_workbook(tmp_path / f"{NAME}.xlsx")["Elements"]["D2"].value == "Außenwand"
    glb = (tmp_path / f"{NAME}.glb").read_bytes()
    assert int.from_bytes(glb[8:12], "little") == len(glb)
    assert {path.stem for path in tmp_path.iterdir()} == {NAME}
    assert rows_in(wine("through_dll.exe", input=model.encode(), cwd=tmp_path))[0]["NetVolume"] == "2.75"
    assert f"{NAME}.zip" in wine("netbody.exe", f"{NAME}.zip", status=2, cwd=tmp_path).stderr.decode()


def test_threads_wildcards_and_a_zip_on_standard_input_give_the_same_rows(wine, tmp_path):
    model = many_walls(tmp_path / "many.ifc", 3000)
    with zipfile.ZipFile(tmp_path / "many.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(model, "many.ifc")
    alone = wine("netbody.exe", "many.ifc", "--format", "csv", "--threads", "1", cwd=tmp_path)
    volumes = [3 - (0.5 + i / 3000) ** 2 / 4 for i in range(3000)]
    assert [float(row["NetVolume"]) for row in rows_in(alone)] == pytest.approx(volumes)
    assert wine("netbody.exe", "*.ifc", "--format", "csv", cwd=tmp_path).stdout == alone.stdout
    zipped = (tmp_path / "many.zip").read_bytes()
    assert wine("netbody.exe", "-", "--format", "csv", input=zipped).stdout == alone.stdout


@pytest.fixture
def share(tmp_path):
    """Makes the test's folder a network share."""
    link = Path(ENVIRONMENT["WINEPREFIX"]) / "dosdevices/unc/office/projects"
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(tmp_path)
    yield
    link.unlink()


@pytest.mark.parametrize(
    "spelling", [r"\\office\projects", "//office/projects", r"\\?\UNC\office\projects", r"\\?\Z:{}", "Z:{}"]
)
def test_shares_and_long_paths_are_written_to(wine, share, tmp_path, spelling):
    folder = spelling.format(str(tmp_path).replace("/", "\\"))
    model = layered_wall().save(tmp_path / "wall.ifc")
    (tmp_path / "job").mkdir()
    (tmp_path / "job/old.csv").write_text("To be replaced")
    outputs = ["-o", f"{folder}\\new.csv", "-o", f"{folder}\\job\\old.csv", "-o", f"{folder}\\job\\net.glb"]
    wine("netbody.exe", f"{folder}\\wall.ifc", *outputs)
    for name in "new.csv", "job/old.csv":
        (row,) = csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines())
        assert row["NetVolume"] == "2.75"
    assert {path.name for path in tmp_path.rglob("*")} == {"wall.ifc", "new.csv", "job", "old.csv", "net.glb"}

    def refusal(*words):
        return wine("netbody.exe", "wall.ifc", *words, status=2, cwd=tmp_path).stderr.decode()

    given = model.read_bytes()
    assert "overwrite" in refusal("-o", f"{folder}\\WALL.ifc")
    assert "twice" in refusal("-o", f"{folder}\\a.csv", "-o", f"{folder}\\A.csv")
    assert "cannot write" in refusal("-o", f"{folder}\\absent\\a.csv")
    (tmp_path / "folder.csv").mkdir()
    assert "directory" in refusal("-o", f"{folder}\\folder.csv")
    assert model.read_bytes() == given
