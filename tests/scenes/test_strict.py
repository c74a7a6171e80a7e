"""The kinds of note, and what --strict makes of each."""

import math
from pathlib import Path

import pytest
from harness import QUANTITIES, Ifc, layered_wall, models_of

EXPORTERS = Path(__file__).parent / "exporters"


def element_of(path, *words, **options):
    return models_of(path, *words, **options)[0]["elements"][0]


def kinds_of(element):
    return {note["code"]: note["kind"] for note in element["coded_notes"]}


def test_a_range_is_read_as_exporters_mean_it_unless_strict(tmp_path):
    ifc = Ifc()
    points = [ifc.add(f"CARTESIANPOINT(({x}.,{y}.,0.))") for x, y in ((0, 0), (2, 0), (2, 3))]
    bar = ifc.add(f"SWEPTDISKSOLID({ifc.add('POLYLINE((' + ','.join(points) + '))')},0.01,$,0.,1.)")
    path = ifc.wall(body=ifc.body(bar)).save(tmp_path / "bar.ifc")
    usual, strict = element_of(path), element_of(path, "--strict")
    assert (usual["status"], kinds_of(usual)) == ("repaired", {"whole_directrix": "reading"})
    assert (strict["status"], kinds_of(strict)) == ("repaired", {"standard_reading": "remark"})
    assert usual["NetVolume"] == pytest.approx(5 * math.pi * 1e-4)
    assert strict["NetVolume"] == pytest.approx(2 * math.pi * 1e-4)


def test_an_angle_keeps_its_stated_unit_if_strict(tmp_path):
    ifc = Ifc()
    centre = ifc.add(f"AXIS2PLACEMENT2D({ifc.add('CARTESIANPOINT((0.,0.))')},$)")
    circle = ifc.add(f"CIRCLE({centre},1.)")
    arc = ifc.add(f"TRIMMEDCURVE({circle},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(90.)),.T.,.PARAMETER.)")
    path = ifc.wall(body=ifc.body(ifc.add(f"SWEPTDISKSOLID({arc},0.01,$,$,$)"))).save(tmp_path / "arc.ifc")
    section = math.pi * 1e-4
    assert kinds_of(element_of(path)) == {"angles_as_degrees": "reading"}
    assert element_of(path)["NetVolume"] == pytest.approx(section * math.pi / 2, rel=1e-3)
    assert element_of(path, "--strict")["NetVolume"] == pytest.approx(section * (90 % math.tau), rel=1e-3)


def test_a_repair_is_made_either_way():
    path = EXPORTERS / "negative_extrusion_depth.ifc"
    assert kinds_of(element_of(path)) == {"negative_depth": "repair"}
    assert element_of(path, "--strict") == element_of(path)


def test_approximate_quantities_are_blank_if_strict():
    path = EXPORTERS / "curved_face_with_polyline_edges.ifc"
    assert kinds_of(element_of(path)) == {"chord_edges": "approximate"}
    strict = element_of(path, "--strict", status=1)
    assert (strict["status"], [strict[column] for column in QUANTITIES]) == ("partial", [None] * 6)


def test_a_fallback_is_not_taken_if_strict(tmp_path):
    ifc = Ifc()
    fallback = ifc.add(f"SHAPEREPRESENTATION({ifc.context},'Body-FallBack','CSG',({ifc.block()}))")
    path = ifc.wall(body=f"{ifc.body('#99999')},{fallback}").save(tmp_path / "wall.ifc")
    assert (kinds_of(element_of(path)), element_of(path)["NetVolume"]) == (
        {"used_fallback": "approximate"},
        3,
    )
    assert element_of(path, "--strict", status=1)["status"] == "failed"


def test_shares_of_materials_are_blank_if_strict(tmp_path):
    path = layered_wall().save(tmp_path / "wall.ifc")
    path.write_text(path.read_text().replace(".POSITIVE.,0.,", ".POSITIVE.,0.5,"))
    usual, strict = element_of(path, "--takeoff"), element_of(path, "--takeoff", "--strict")
    assert kinds_of(usual) == {"layers_moved": "reading"}
    assert [one["NetVolume"] for one in usual["materials"]] == pytest.approx([1.65, 1.1])
    assert kinds_of(strict) == {"material_shares": "approximate"}
    assert [one["NetVolume"] for one in strict["materials"]] == [None, None]
    assert (strict["status"], strict["NetVolume"]) == ("ok", pytest.approx(2.75))


def test_what_cannot_be_done_is_a_fault(tmp_path):
    path = Ifc().broken_wall().save(tmp_path / "broken.ifc")
    assert kinds_of(element_of(path, status=1)) == {"unreadable": "fault"}
