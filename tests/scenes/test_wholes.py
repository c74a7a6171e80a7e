"""A part meets only those voids of its whole that come near it."""

import pytest
from harness import Ifc, models_of, run


def facade(path, count, *more_voids):
    """Panels of 1 x 0.1 x 1 side by side, with a window of 0.25 m2 in each. All windows void the whole."""
    ifc = Ifc()
    home = ifc.add(f"LOCALPLACEMENT($,{ifc.axes((100, 200, 0), 0.7)})")
    whole = ifc.root("ELEMENTASSEMBLY", "Facade", f"$,{home},$,$,$,$")
    panels = [
        ifc.product("PLATE", "", home, ifc.body(ifc.block((1, 0.1, 1), (i, 0, 0)))) for i in range(count)
    ]
    ifc.root("RELAGGREGATES", "", f"{whole},({','.join(panels)})")
    windows = [ifc.block((0.5, 0.1, 0.5), (i + 0.25, 0, 0.25)) for i in range(count)]
    for item in windows + [make(ifc) for make in more_voids]:
        ifc.root("RELVOIDSELEMENT", "", f"{whole},{ifc.product('OPENINGELEMENT', '', home, ifc.body(item))}")
    return ifc.save(path)


def test_each_part_has_the_voids_near_it(tmp_path):
    path = facade(tmp_path / "a.ifc", 40, lambda ifc: ifc.block((0.2, 0.1, 0.1), (0.9, 0, 0.8)))
    panels = models_of(path, "--takeoff", "--only-voided")[0]["elements"]
    assert [len(panel["features"]) for panel in panels] == [2, 2] + [1] * 38
    assert [panel["NetVolume"] for panel in panels] == pytest.approx([0.074] * 2 + [0.075] * 38)
    assert [panel["notes"] for panel in panels] == [[]] * 40


def test_the_parts_of_a_small_whole_have_all_its_voids_and_no_notes_on_them(tmp_path):
    first, *_ = models_of(facade(tmp_path / "a.ifc", 3), "--takeoff")[0]["elements"]
    assert [void["outcome"] for void in first["features"]] == ["cut", "missed", "missed"]
    assert first["notes"] == []


def test_a_void_that_cannot_be_read_may_be_anywhere(tmp_path):
    panels = models_of(facade(tmp_path / "a.ifc", 20, lambda _: "#99999"), status=1)[0]["elements"]
    assert [panel["status"] for panel in panels] == ["partial"] * 20


def test_the_check_finds_a_void_that_is_near_no_part(tmp_path):
    assert "takes nothing" not in run(facade(tmp_path / "a.ifc", 20), "--check").stdout
    path = facade(tmp_path / "b.ifc", 20, lambda ifc: ifc.block((1, 1, 1), (50, 0, 0)))
    assert run(path, "--check", status=1).stdout.count("takes nothing") == 1
