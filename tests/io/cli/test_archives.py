"""Zip archives as another library writes them."""

import zipfile
from pathlib import Path

import pytest
from harness import many_walls, rows_of, run


@pytest.mark.parametrize("wide", [False, True], ids=["zip", "zip64"])
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_an_archive_is_read(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, method: int, wide: bool) -> None:
    if wide:
        monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 10)
    model, path = many_walls(tmp_path / "many.ifc", 200), tmp_path / "many.ifczip"
    with zipfile.ZipFile(path, "w", method) as archive:
        archive.comment = b"A comment"
        archive.writestr("readme.txt", "It comes first, so that the model has an offset.")
        archive.write(model, "many.ifc")
    assert (b"PK\6\6" in path.read_bytes()) == wide
    assert float(rows_of(path)[100]["NetVolume"]) == pytest.approx(2.75)


def test_another_compression_is_refused(tmp_path: Path) -> None:
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_LZMA) as archive:
        archive.write(many_walls(tmp_path / "many.ifc", 1), "many.ifc")
    assert "neither deflate nor bzip2" in run(tmp_path / "a.zip", status=2).stderr
