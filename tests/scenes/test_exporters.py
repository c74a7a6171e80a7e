"""What exporters write, in small files with values by arithmetic."""

import csv
import re
from pathlib import Path

import pytest
from harness import QUANTITIES, Ifc, check_quantities, check_status_and_notes, models_of, rows_of, run

FOLDER = Path(__file__).parent / "exporters"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("expected", ROWS, ids=lambda row: f"{row['file']}#{row['id']}")
def test_quantities(expected):
    (row,) = (row for row in rows_of(FOLDER / expected["file"]) if row["id"] == expected["id"])
    check_status_and_notes(FOLDER / expected["file"], expected)
    check_quantities(row, expected)


@pytest.mark.parametrize("name", ["file_name_unclosed", "id_twice", "no_last_line", "ifc4_release_candidate"])
def test_harmless_damage_has_a_note(name):
    (model,) = models_of(FOLDER / f"{name}.ifc")
    assert len(model["notes"]) == 1


def test_a_mesh_with_features_has_no_gross_values():
    (row,) = rows_of(FOLDER / "mesh_only_gross_is_net.ifc", "--check")
    assert [name for name in QUANTITIES if not row[name]] == QUANTITIES[::2]


def test_a_body_that_comes_cut_passes_the_check():
    assert run(FOLDER / "check_base_gross_volume_reference_opening.ifc", "--check").stderr == ""


def test_a_whole_without_a_body_counts_its_projection():
    rows = rows_of(FOLDER / "projection_on_whole_without_body.ifc")
    assert sum(float(row["NetVolume"]) for row in rows) == pytest.approx(3.3)


def test_a_virtual_element_has_a_row_and_counts_in_no_total():
    path = FOLDER / "virtual_element_is_measured.ifc"
    assert [row["class"] for row in rows_of(path)] == ["IfcWall", "IfcVirtualElement"]
    assert re.search(r"Total +1 +0 +2\.400 +2\.400", run(path).stdout)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_rows_on_standard_output_leave_a_line_on_what_needs_attention(form, tmp_path):
    path = Ifc().wall().broken_wall().broken_wall().save(tmp_path / "a.ifc")
    assert run(path, "--format", form, status=1).stderr == "netbody: 2 elements need attention\n"
    assert run(path, "--format", form, "--quiet", status=1).stderr == ""
    assert run(path, status=1).stderr == ""
