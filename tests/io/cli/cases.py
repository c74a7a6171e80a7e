"""Holds a build for another platform against the exact cases, whose values come from arithmetic."""

import csv

import pytest
from harness import QUANTITIES, ROOT

CASES = ROOT / "tests/cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))
FILES = sorted({row["file"] for row in EXPECTED})
FLAT_FILES = [name for name in FILES if "CIRCLE" not in (CASES / name).read_text()]
REPAIRED = {"form_inward.ifc"}  # Its shells face inward.
# What each row of these files must say. No other file's rows have a note.
NOTES = {
    "form_inward.ifc": "turned a shell that faced inward",
    "layer_items.ifc": "its items overlap",
    "reference.ifc": "it has only a 'Reference' shape",
}


def status_of(name, expected):
    return "empty" if float(expected["NetVolume"]) == 0 else "repaired" if name in REPAIRED else "ok"


def check_case(name, rows):
    """`rows` have the CSV's columns, as text or as values."""
    by_id = {str(row["id"]): row for row in rows}
    wanted = [row for row in EXPECTED if row["file"] == name]
    assert wanted
    for expected in wanted:
        row = by_id[expected["id"]]
        assert row["status"] == status_of(name, expected), row
        assert NOTES[name] in row["notes"] if name in NOTES else not row["notes"], row
        for column in filter(expected.get, QUANTITIES):
            share = float(expected["tolerance"]) * (0 if "Genus" in column else 3 if "Area" in column else 1)
            assert float(row[column]) == pytest.approx(float(expected[column]), rel=share, abs=1e-9), (
                column,
                row,
            )
