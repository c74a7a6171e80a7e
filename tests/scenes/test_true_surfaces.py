"""Files whose facets differ from their true surfaces where it matters: twists, near misses and tangents.

The values are by arithmetic, or by Manifold on the ideal solids.
"""

import csv
from pathlib import Path

import pytest
from harness import check_quantities, models_of, rows_of

FOLDER = Path(__file__).parent / "true_surfaces"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("expected", ROWS, ids=lambda row: row["file"])
def test_quantities(expected):
    # In this one a flat recess just reaches a shallow dish, under a tolerance of 0.5 mm. What it leaves is
    # thinner than that, and moving the whole recess would change the volume, so area and genus are withheld.
    in_doubt = expected["file"] == "dish_coarse_precision_volume.ifc"
    (row,) = rows_of(FOLDER / expected["file"], status=int(in_doubt))
    assert row["status"] == ("partial" if in_doubt else "ok")
    check_quantities(row, expected)


@pytest.mark.parametrize(
    ("name", "volume"), [("twisted_course_milled_patch_volume", 0.8), ("twisted_taper_pit_volume", 1.6625)]
)
def test_what_a_void_takes_from_a_twisted_face(name, volume):
    (model,) = models_of(FOLDER / f"{name}.ifc", "--per-feature")
    assert model["elements"][0]["features"][0]["volume"] == pytest.approx(volume, rel=0.003)
