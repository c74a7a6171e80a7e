"""Zip archives as another library writes them."""

import struct
import zipfile
import zlib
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


def deflate64(path: Path, text: bytes, stream: bytes) -> Path:
    """An archive that says `stream` is `text` in Deflate64."""
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("many.ifc", stream)
    data = bytearray(path.read_bytes())
    header = data.rindex(b"PK\1\2")
    struct.pack_into("<H", data, header + 10, 9)
    struct.pack_into("<III", data, header + 16, zlib.crc32(text), len(stream), len(text))
    path.write_bytes(data)
    return path


def test_deflate64_reaches_back_64_kib_and_copies_as_much(tmp_path: Path) -> None:
    start, end = many_walls(tmp_path / "many.ifc", 1).read_bytes().split(b"DATA;")
    comment = b"/*" + bytes(97 + i * i % 23 for i in range(59996)) + b"*/"
    # Without matches, the blocks of Deflate are those of Deflate64.
    packer = zlib.compressobj(wbits=-15, strategy=zlib.Z_HUFFMAN_ONLY)
    stream = packer.compress(start + b"DATA;" + comment) + packer.flush(zlib.Z_SYNC_FLUSH)
    # A block of fixed codes with one match, and the head of a last, stored block. Words have their highest
    # bit first, and numbers their lowest.
    match = "11000101" + f"{60000 - 3:016b}"[::-1] + "11111" + f"{60000 - 49153:014b}"[::-1]
    bits = "0" + "10" + match + "0000000" + "1" + "00"
    stream += int(bits[::-1], 2).to_bytes((len(bits) + 7) // 8, "little")
    stream += struct.pack("<HH", len(end), len(end) ^ 0xFFFF) + end
    text = start + b"DATA;" + 2 * comment + end
    assert float(rows_of(deflate64(tmp_path / "a.zip", text, stream))[0]["NetVolume"]) == pytest.approx(
        2.9375
    )
    assert "damaged" in run(deflate64(tmp_path / "b.zip", text, stream[:-9]), status=2).stderr


def test_a_later_segment_of_a_split_archive_is_refused(tmp_path: Path) -> None:
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(many_walls(tmp_path / "many.ifc", 1), "many.ifc")
    data = bytearray((tmp_path / "a.zip").read_bytes())
    data[data.rindex(b"PK\5\6") + 4] = 1
    (tmp_path / "a.zip").write_bytes(data)
    assert "split into several files" in run(tmp_path / "a.zip", status=2).stderr
