"""The command among its surroundings: files, pipes, terminals, signals, locales and scarce resources."""

import os
import pty
import resource
import shutil
import signal
import subprocess
import time
import zipfile
from pathlib import Path

import pytest
from harness import COMMAND, HOUSE, Ifc, many_walls, models_of, rows_of, run

EXTENSIONS = ["csv", "xlsx", "json", "glb", "obj", "html", "ifc"]


def outputs(folder: Path, extensions: list[str] = EXTENSIONS) -> list[str]:
    folder.mkdir(exist_ok=True)
    return [f"-o{folder}/out.{extension}" for extension in extensions]


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_failed_element_gives_status_1_and_the_rest_go_on(tmp_path: Path) -> None:
    model = Ifc().broken_wall().wall().save(tmp_path / "walls.ifc")
    assert [(row["status"], row["NetVolume"]) for row in rows_of(model, status=1)] == [
        ("failed", ""),
        ("ok", "3"),
    ]


def test_an_unreadable_model_leaves_earlier_output_alone(tmp_path: Path) -> None:
    (tmp_path / "out.csv").write_text("earlier")
    done = run("absent.ifc", "--format", "json", *outputs(tmp_path), status=2)
    assert done.stderr.count("absent.ifc") == done.stderr.count("\n") == 1
    assert (done.stdout, contents(tmp_path)) == ("", {"out.csv": b"earlier"})


def test_an_unreadable_model_does_not_stop_the_rest(tmp_path: Path) -> None:
    for name in "a.ifc", "c.ifc":
        Ifc().wall().save(tmp_path / name)
    (tmp_path / "b.ifc").write_text("not a model")
    words = ["a.ifc", "b.ifc", "c.ifc"]
    assert [row["file"] for row in rows_of(*words, status=2, cwd=tmp_path)] == ["a.ifc", "c.ifc"]
    models = models_of(*words, "-o", "out.glb", status=2, cwd=tmp_path)
    assert [("error" in model, len(model["elements"])) for model in models] == [
        (False, 1),
        (True, 0),
        (False, 1),
    ]
    assert (tmp_path / "out.glb").exists()


def test_standard_input_may_be_a_pipe_or_a_file() -> None:
    with HOUSE.open() as file:
        assert rows_of("-", stdin=file) == rows_of("-", input=HOUSE.read_text()) == rows_of(HOUSE)
    assert "standard input" in run("-", input="", status=2).stderr


def test_each_compression_is_read_or_named(tmp_path: Path) -> None:
    def packed(method: int) -> Path:
        archive = tmp_path / f"{method}.ifczip"
        with (
            zipfile.ZipFile(archive, "w", method) as file,
            file.open("a.ifc", "w", force_zip64=True) as entry,
        ):
            entry.write(HOUSE.read_bytes() + b" " * 200_000)
        return archive

    for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2):
        archive = packed(method)
        assert rows_of(archive) == rows_of(HOUSE)
        damaged = bytearray(archive.read_bytes())
        damaged[2000] ^= 1
        archive.write_bytes(damaged)
        assert "damaged" in run(archive, status=2).stderr
    assert "compression" in run(packed(zipfile.ZIP_LZMA), status=2).stderr


def test_limits_refuse_a_file(tmp_path: Path) -> None:
    archive = tmp_path / "house.ifczip"
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.write(HOUSE, "house.ifc")
    assert rows_of(archive) == rows_of(HOUSE)
    assert "limit" in run(archive, "--max-unpacked-bytes", "1000", status=2).stderr
    assert "limit" in run(HOUSE, "--max-list-depth", "1", status=1).stdout


@pytest.mark.parametrize(
    ("name", "shown"), [("Häuser 家", "Häuser 家"), (os.fsdecode(b"H\xe4user"), "H\ufffduser")]
)
def test_paths_need_not_be_ascii(tmp_path: Path, name: str, shown: str) -> None:
    shutil.copy(HOUSE, tmp_path / f"{name}.ifc")
    (model,) = models_of(f"{name}.ifc", "-o", f"{name}.CSV", cwd=tmp_path, env=os.environ | {"LC_ALL": "C"})
    assert model["file"] == f"{shown}.ifc"
    assert "South wall" in (tmp_path / f"{name}.CSV").read_text()


def test_a_decimal_comma_locale_changes_nothing(tmp_path: Path) -> None:
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    german = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    words = [HOUSE, "--tolerance", "0.0001"]
    assert (
        run(*words, *outputs(tmp_path / "a"), env=german).stdout
        == run(*words, *outputs(tmp_path / "b")).stdout
    )
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_output_does_not_depend_on_threads(tmp_path: Path) -> None:
    for model in HOUSE, many_walls(tmp_path / "walls.ifc", 300):
        results = []
        for threads in 1, 2, 8:
            folder = tmp_path / str(threads)
            results.append((run(model, "--threads", threads, *outputs(folder)).stdout, contents(folder)))
        assert len(results[0][1]) == len(EXTENSIONS)
        assert results[0] == results[1] == results[2]


def test_output_does_not_depend_on_avx2() -> None:
    without = os.environ | {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2"}
    assert rows_of(HOUSE, env=without) == rows_of(HOUSE)


def test_an_input_is_never_overwritten(tmp_path: Path) -> None:
    model = Path(shutil.copy(HOUSE, tmp_path))
    (tmp_path / "soft.csv").symlink_to(model)
    (tmp_path / "hard.json").hardlink_to(model)
    for name in "./house.ifc", "soft.csv", "hard.json":
        assert "overwrite" in run(model, "-o", name, status=2, cwd=tmp_path).stderr
    with model.open() as file:
        assert "overwrite" in run("-", "-o", model, status=2, stdin=file).stderr
    assert model.read_bytes() == HOUSE.read_bytes()


def test_replacing_a_file_keeps_its_links_and_permissions(tmp_path: Path) -> None:
    private, link = tmp_path / "private.csv", tmp_path / "link.csv"
    private.touch(0o600)
    link.symlink_to(private)
    run(HOUSE, "-o", link)
    assert link.is_symlink()
    assert "South wall" in private.read_text()
    assert private.stat().st_mode & 0o777 == 0o600


def test_only_regular_files_are_replaced(tmp_path: Path) -> None:
    (tmp_path / "folder.csv").mkdir()
    os.mkfifo(tmp_path / "pipe.csv")
    for name in "folder.csv", "pipe.csv":
        assert f"cannot write {name}" in run(HOUSE, "-o", name, status=2, cwd=tmp_path).stderr
    assert (tmp_path / "pipe.csv").is_fifo()


def limit_on_file_size(size: int):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_running_out_of_disk_leaves_no_half_file(tmp_path: Path, extension: str) -> None:
    # Large enough that each format is written in several blocks.
    model = many_walls(tmp_path / "walls.ifc", 1200)
    path = tmp_path / f"out/out.{extension}"
    run(model, *outputs(path.parent, [extension]))
    size = path.stat().st_size
    path.write_text("earlier")
    for limit in 0, 999, size // 2, size - 1:
        done = run(model, "-o", path, status=2, preexec_fn=limit_on_file_size(limit))
        assert done.stderr == f"netbody: cannot write {path}: File too large\n"
        assert contents(path.parent) == {path.name: b"earlier"}


def test_no_output_is_replaced_unless_all_can_be_written(tmp_path: Path) -> None:
    words = outputs(tmp_path, ["csv", "ifc"])
    (tmp_path / "out.csv").write_text("earlier")
    limit = limit_on_file_size(HOUSE.stat().st_size)
    assert "out.ifc" in run(HOUSE, *words, status=2, preexec_fn=limit).stderr
    assert contents(tmp_path) == {"out.csv": b"earlier"}
    run(HOUSE, words[0], preexec_fn=limit)


def test_a_full_standard_output_is_an_error() -> None:
    with open("/dev/full", "w") as full:
        assert "cannot write standard output" in run(HOUSE, stdout=full, status=2).stderr


def test_running_out_of_memory_leaves_no_half_file(tmp_path: Path) -> None:
    if b"san_init" in Path(COMMAND).read_bytes():
        pytest.skip("a sanitizer needs more address space than the limit allows")
    limit = 256 << 20
    with open("/dev/zero") as endless:
        done = run(
            *(HOUSE, "-", "--threads", "1", *outputs(tmp_path, EXTENSIONS[:-1])),
            status=2,
            stdin=endless,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)),
        )
    assert (done.stderr, contents(tmp_path)) == ("netbody: out of memory\n", {})


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_an_interruption_leaves_no_half_file(tmp_path: Path, interruption: signal.Signals) -> None:
    # The first model's table shows that the files are under way; the second model never arrives.
    with subprocess.Popen(
        [COMMAND, HOUSE, "-", *outputs(tmp_path, EXTENSIONS[:-1])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"house.ifc" in process.stdout.readline()
        process.send_signal(interruption)
        assert process.wait() == -interruption
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("terminal", "words", "drawn"), [(True, [], True), (True, ["-q"], False), (False, [], False)]
)
def test_a_long_run_shows_progress_on_a_terminal(
    tmp_path: Path, terminal: bool, words: list[str], drawn: bool
) -> None:
    model = many_walls(tmp_path / "walls.ifc", 600)
    screen, stderr = pty.openpty() if terminal else os.pipe()
    with subprocess.Popen(
        [COMMAND, model, "--format", "json", *words], stdout=subprocess.PIPE, stderr=stderr
    ) as process:
        process.stdout.read(1)
        time.sleep(0.6)  # The full pipe holds the command up, which makes the run a long one.
        process.stdout.read()
    os.write(stderr, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(stderr)
    if drawn:
        assert b"walls.ifc [###" in shown
        assert shown.endswith(b"\r\x1b[Kend")
    else:
        assert shown == b"end"
