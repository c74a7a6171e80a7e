"""Runs the command, and writes small models whose quantities are plain arithmetic."""

import csv
import io
import json
import math
import os
import subprocess
from pathlib import Path
from typing import Any

import openpyxl
import pytest

ROOT = Path(__file__).parents[3]
COMMAND = os.environ.get("NETBODY_COMMAND", str(ROOT / "build/netbody"))
HOUSE = ROOT / "examples/house.ifc"
PROPERTIES = ROOT / "tests/models/properties.ifc"
# A wall of 5 x 0.2 x 3 m whose top 0.2 m lies in a slab of 5 x 4 m, and a room beside the wall.
JUNCTION = ROOT / "tests/models/junction.ifc"
VIEWER = ROOT / "tests/scenes/viewer"
QUANTITIES = [
    "GrossVolume",
    "NetVolume",
    "GrossSurfaceArea",
    "NetSurfaceArea",
    "SurfaceGenusBeforeFeatures",
    "SurfaceGenusAfterFeatures",
]

Point = tuple[float, float, float]


def run(*words: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(
        [COMMAND, *map(str, words)], stderr=subprocess.PIPE, encoding="utf-8", timeout=300, **options
    )
    assert done.returncode == status, done.stderr
    return done


def rows_of(*words: object, **options: Any) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(run(*words, "--format", "csv", **options).stdout)))


def models_of(*words: object, **options: Any) -> list[dict[str, Any]]:
    return json.loads(run(*words, "--format", "json", **options).stdout)["models"]


def lines_of(*words: object) -> list[str]:
    """Those of the table, with single spaces."""
    return [" ".join(line.split()) for line in run(*words).stdout.splitlines()]


def sheets_in(path: Path) -> dict[str, list[dict[str, Any]]]:
    tables = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    return {name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for name, rows in tables.items()}


def check_status_and_notes(path: Path, expected: dict[str, str], *words: object) -> None:
    """`expected` is a table's row with the element's `id`, its `status`, and the codes of its `notes`."""
    (model,) = models_of(path, *words)
    (element,) = (element for element in model["elements"] if element["id"] == int(expected["id"]))
    assert element["status"] == expected["status"]
    assert {note["code"] for note in element["coded_notes"]} == set(expected["notes"].split())


def check_quantities(row: dict[str, str], expected: dict[str, str]) -> None:
    """`expected` is a table's row. Its `tolerance` is relative, and counts three times for an area."""
    for column in filter(expected.get, QUANTITIES):
        bound = 0 if "Genus" in column else float(expected["tolerance"]) * (3 if "Area" in column else 1)
        assert float(row[column]) == pytest.approx(float(expected[column]), rel=bound), column


def named(rows: list[dict[str, Any]], name: str) -> dict[str, Any]:
    (row,) = (row for row in rows if row["name"] == name)
    return row


class Ifc:
    """An IFC4 model in metres, whose walls are 4 x 0.25 x 3: 3 m3 and 27.5 m2."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.context = self.add(f"GEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,{self.axes()},$)")
        metre = self.add("SIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
        self.root("PROJECT", "Project", f"$,$,$,({self.context}),{self.add(f'UNITASSIGNMENT(({metre}))')}")

    def add(self, instance: str) -> str:
        self.lines.append(f"#{len(self.lines) + 1}=IFC{instance};")
        return f"#{len(self.lines)}"

    def root(self, entity: str, name: str, rest: str) -> str:
        text = name.replace("\\", "\\\\").replace("'", "''")
        text = "".join(c if " " <= c <= "~" else f"\\X2\\{ord(c):04X}\\X0\\" for c in text)
        return self.add(f"{entity}('{len(self.lines) + 1:022}',$,'{text}',$,{rest})")

    def axes(self, at: Point = (0, 0, 0), turn: float = 0) -> str:
        point = self.add("CARTESIANPOINT(({:.6f},{:.6f},{:.6f}))".format(*at))
        x = self.add(f"DIRECTION(({math.cos(turn):.15f},{math.sin(turn):.15f},0.))")
        return self.add(f"AXIS2PLACEMENT3D({point},{self.add('DIRECTION((0.,0.,1.))')},{x})")

    def block(self, size: Point = (4, 0.25, 3), at: Point = (0, 0, 0)) -> str:
        return self.add("BLOCK({},{:.6f},{:.6f},{:.6f})".format(self.axes(at), *size))

    def body(self, *items: str, kind: str = "CSG") -> str:
        return self.add(f"SHAPEREPRESENTATION({self.context},'Body','{kind}',({','.join(items)}))")

    def product(self, entity: str, name: str, placement: str, body: str) -> str:
        shape = self.add(f"PRODUCTDEFINITIONSHAPE($,$,({body}))")
        return self.root(entity, name, f"$,{placement},{shape},$,$")

    def wall(
        self,
        name: str = "Wall",
        at: Point = (0, 0, 0),
        turn: float = 0,
        body: str = "",
        openings: tuple[str, ...] = (),
    ) -> "Ifc":
        placement = self.add(f"LOCALPLACEMENT($,{self.axes(at, turn)})")
        wall = self.product("WALL", name, placement, body or self.body(self.block()))
        for item in openings:
            own = self.add(f"LOCALPLACEMENT({placement},{self.axes()})")
            opening = self.product("OPENINGELEMENT", "Opening", own, self.body(item))
            self.root("RELVOIDSELEMENT", "", f"{wall},{opening}")
        return self

    def window(self, x: float = 1, side: float = 1) -> str:
        """A square opening through a wall, which takes side * side / 4 m3."""
        return self.block((side, 0.25, side), (x, 0, 1))

    def broken_wall(self, name: str = "Broken") -> "Ifc":
        """Its item does not exist."""
        return self.wall(name, body=self.body("#99999999"))

    def save(self, path: Path) -> Path:
        header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));"
        data = "\n".join(self.lines)
        path.write_text(
            f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
        )
        return path


def many_walls(path: Path, count: int) -> Path:
    ifc = Ifc()
    for i in range(count):
        ifc.wall(f"Wall {i}", (0, i, 0), openings=(ifc.window(side=0.5 + i / count),))
    return ifc.save(path)


def layered_wall(name: str = "Layered", second: str = "Wool") -> Ifc:
    """A wall with a window of 1 m2: 0.15 m of brick at 1,800 kg/m3, and 0.1 m with no density."""
    ifc = Ifc()
    ifc.wall(name, openings=(ifc.window(),))
    wall = next(line.split("=")[0] for line in ifc.lines if "=IFCWALL(" in line)
    brick, other = ifc.add("MATERIAL('Brick',$,$)"), ifc.add(f"MATERIAL('{second}',$,$)")
    density = ifc.add("PROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE(1800.),$)")
    ifc.add(f"MATERIALPROPERTIES('Pset_MaterialCommon',$,({density}),{brick})")
    layers = [
        ifc.add(f"MATERIALLAYER({one},{size},$,$,$,$,$)") for one, size in ((brick, 0.15), (other, 0.1))
    ]
    layer_set = ifc.add(f"MATERIALLAYERSET(({','.join(layers)}),$,$)")
    usage = ifc.add(f"MATERIALLAYERSETUSAGE({layer_set},.AXIS2.,.POSITIVE.,0.,$)")
    ifc.root("RELASSOCIATESMATERIAL", "", f"({wall}),{usage}")
    return ifc
