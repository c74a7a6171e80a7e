"""Small files that are easy to get wrong, with values by arithmetic or by Manifold on the ideal solids."""

import csv
import math
import re
from pathlib import Path

import pytest
from harness import QUANTITIES, check_quantities, check_status_and_notes, models_of, named, rows_of, run

FOLDER = Path(__file__).parent / "faults"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))


@pytest.mark.parametrize("engine", ["auto", "nef"])
@pytest.mark.parametrize("expected", ROWS, ids=lambda row: row["file"])
def test_quantities(expected, engine):
    (row,) = (
        row for row in rows_of(FOLDER / expected["file"], "--engine", engine) if row["id"] == expected["id"]
    )
    check_status_and_notes(FOLDER / expected["file"], expected, "--engine", engine)
    check_quantities(row, expected)


def test_a_small_bite_is_measured_within_its_bound():
    (model,) = models_of(FOLDER / "small_bite_from_column_removed_volume_off.ifc", "--per-feature")
    assert model["elements"][0]["features"][0]["volume"] == pytest.approx(2.24275e-4, rel=0.003)


def test_a_void_is_weighed_against_the_whole():
    def net_volumes(least):
        rows = rows_of(FOLDER / "min_void_across_layers.ifc", "--min-void", least)
        return [float(named(rows, name)["NetVolume"]) for name in ("brick", "plaster", "projection")]

    # The window takes 0.54 m3 of the brick and 0.03375 of the plaster.
    # The niche takes 0.01 of its wall and 1 of a projection.
    assert net_volumes(0.05) == pytest.approx([2.34, 0.14625, 14.59])
    assert net_volumes(0.55) == pytest.approx([2.34, 0.14625, 14.59])
    assert net_volumes(0.6) == pytest.approx([2.88, 0.18, 14.59])
    assert net_volumes(1.02) == pytest.approx([2.88, 0.18, 15.6])


def test_a_surface_of_revolution_follows_the_segments(tmp_path):
    path = FOLDER / "surface_of_revolution.ifc"
    (row,) = rows_of(path)
    assert row["status"] == "ok"
    assert float(row["GrossVolume"]) == pytest.approx(math.pi**2, rel=0.001)
    assert float(row["GrossSurfaceArea"]) == pytest.approx(4 * math.pi**2, rel=0.003)
    # At 8 the facets would stray too far, so the tube's step is halved once and the ring's twice.
    run(path, "--circle-segments", 8, "-o", tmp_path / "ring.obj")
    assert (tmp_path / "ring.obj").read_text().count("\nf ") == 2 * 16 * 32


def test_overlapping_shells_are_noted_with_and_without_a_void():
    plain, voided = rows_of(FOLDER / "overlapping_shells.ifc")
    assert "overlap" in plain["notes"]
    assert voided["notes"] == plain["notes"]


@pytest.mark.parametrize("segments", [33, 40, 64])
def test_more_segments_keep_the_bounds(segments):
    (row,) = rows_of(
        FOLDER / "slab_sawn_from_round_bar_volume_beyond_promise.ifc", "--circle-segments", segments
    )
    assert float(row["NetVolume"]) == pytest.approx(0.001070457485, rel=0.001)


@pytest.mark.parametrize("name", sorted({row["file"] for row in ROWS}))
def test_further_questions_leave_the_six_quantities_as_they_are(name):
    def quantities(*words):
        return [[row[column] for column in QUANTITIES] for row in rows_of(FOLDER / name, *words)]

    assert quantities("--takeoff") == quantities("--per-feature") == quantities()


def test_the_statistics_count_each_amendment():
    def count(name, kind):
        return int(re.search(rf"{kind} +(\d+)", run(FOLDER / name, "--stats").stderr)[1])

    assert count("slab_sawn_from_round_bar_volume_beyond_promise.ifc", "finer facets") > 0
    assert count("slab_sawn_from_round_bar_volume_beyond_promise.ifc", "moved faces") == 0
    assert count("flush_window_in_revolved_wall_leaves_slats.ifc", "shared facets") > 0
    assert count("corner_within_coarse_precision_of_face_keeps_bridge.ifc", "moved faces") > 0


def test_an_explicit_default_is_not_refined():
    path = FOLDER / "slab_sawn_from_round_bar_volume_beyond_promise.ifc"
    (row,) = rows_of(path, "--circle-segments", 32)
    assert float(row["NetVolume"]) != pytest.approx(0.001070457485, rel=0.001)
