"""Writes the IFC text of generated models."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Scene:
    text: str
    net_volume: float
    """Cubic metres, summed over the elements."""


def reals(values: Iterable[float]) -> str:
    return "(" + ",".join(f"{value:.9f}" for value in values) + ")"


class Model:
    """Writes an IFC file in metres. Each method returns the reference to what it added."""

    def __init__(self, schema: str = "IFC4") -> None:
        self._schema = schema
        self._lines: list[str] = []
        self.up = self.add("IFCDIRECTION((0.,0.,1.))")
        self.origin = self.frame((0, 0, 0))
        self._context = self.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{self.origin},$)")
        metre = self.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
        radian = self.add("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)")
        units = self.add(f"IFCUNITASSIGNMENT(({metre},{radian}))")
        project = self.rooted("IFCPROJECT", f"$,$,$,({self._context}),{units}")
        self.root = self.place(None, (0, 0, 0))
        self._storey = self.rooted("IFCBUILDINGSTOREY", f"$,{self.root},$,$,.ELEMENT.,0.")
        self.rooted("IFCRELAGGREGATES", f"{project},({self._storey})")
        self._elements: list[str] = []

    def add(self, entity: str) -> str:
        reference = f"#{len(self._lines) + 1}"
        self._lines.append(f"{reference}={entity};\n")
        return reference

    def rooted(self, entity: str, attributes: str) -> str:
        return self.add(f"{entity}('{len(self._lines) + 1:022d}',$,$,$,{attributes})")

    def point(self, *coordinates: float) -> str:
        return self.add(f"IFCCARTESIANPOINT({reals(coordinates)})")

    def frame(self, at: Point, z: Point = (0, 0, 1), x: Point = (1, 0, 0)) -> str:
        axes = "$,$"
        if (z, x) != ((0, 0, 1), (1, 0, 0)):
            axes = ",".join(self.add(f"IFCDIRECTION({reals(axis)})") for axis in (z, x))
        return self.add(f"IFCAXIS2PLACEMENT3D({self.point(*at)},{axes})")

    def place(self, parent: str | None, at: Point, turn: float = 0) -> str:
        frame = self.frame(at, x=(math.cos(turn), math.sin(turn), 0))
        return self.add(f"IFCLOCALPLACEMENT({parent or '$'},{frame})")

    def profile(self, entity: str, *sizes: float) -> str:
        position = self.add(f"IFCAXIS2PLACEMENT2D({self.point(0, 0)},$)")
        return self.add(f"{entity}(.AREA.,$,{position},{reals(sizes)[1:-1]})")

    def extrusion(self, profile: str, frame: str, depth: float) -> str:
        return self.add(f"IFCEXTRUDEDAREASOLID({profile},{frame},{self.up},{depth:.6f})")

    def box(self, low: Point, size: Point) -> str:
        frame = self.frame((low[0] + size[0] / 2, low[1] + size[1] / 2, low[2]))
        return self.extrusion(self.profile("IFCRECTANGLEPROFILEDEF", *size[:2]), frame, size[2])

    def rod(self, frame: str, radius: float, depth: float) -> str:
        return self.extrusion(self.profile("IFCCIRCLEPROFILEDEF", radius), frame, depth)

    def ball(self, centre: Point, radius: float) -> str:
        return self.add(f"IFCSPHERE({self.frame(centre)},{radius:.6f})")

    def ring(self, centre: Point, radius: float, tube_radius: float) -> str:
        """A torus about the y axis."""
        position = self.add(f"IFCAXIS2PLACEMENT2D({self.point(radius, 0)},$)")
        profile = self.add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,{position},{tube_radius:.6f})")
        axis = self.add(f"IFCAXIS1PLACEMENT({self.point(0, 0, 0)},{self.add('IFCDIRECTION((0.,1.,0.))')})")
        return self.add(f"IFCREVOLVEDAREASOLID({profile},{self.frame(centre)},{axis},{math.tau!r})")

    def mesh(self, points: Iterable[Iterable[float]], triangles: Iterable[Iterable[int]]) -> str:
        """The corners of `triangles` count from 0."""
        listed = self.add(f"IFCCARTESIANPOINTLIST3D(({','.join(map(reals, points))}))")
        faces = ",".join(f"({','.join(str(corner + 1) for corner in corners)})" for corners in triangles)
        return self.add(f"IFCTRIANGULATEDFACESET({listed},$,.T.,({faces}),$)")

    def outline(self, corners: Iterable[tuple[float, float]]) -> str:
        points = [self.point(*corner) for corner in corners]
        return self.add(f"IFCPOLYLINE(({','.join(points)},{points[0]}))")

    def boolean(self, operator: str, first: str, second: str) -> str:
        return self.add(f"IFCBOOLEANRESULT(.{operator}.,{first},{second})")

    def body(self, item: str, kind: str = "SweptSolid") -> str:
        return self.add(f"IFCSHAPEREPRESENTATION({self._context},'Body','{kind}',({item}))")

    def _product(self, entity: str, placement: str, body: str) -> str:
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        return self.rooted(entity, f"$,{placement},{shape},$,$")

    def element(self, entity: str, placement: str, body: str, voids: Iterable[str] = ()) -> None:
        """`voids` are solids in the element's frame."""
        host = self._product(entity, placement, body)
        self._elements.append(host)
        for solid in voids:
            own = self.add(f"IFCLOCALPLACEMENT({placement},{self.origin})")
            opening = self._product("IFCOPENINGELEMENT", own, self.body(solid))
            self.rooted("IFCRELVOIDSELEMENT", f"{host},{opening}")

    def finish(self, net_volume: float) -> Scene:
        return Scene(self.text(), net_volume)

    def text(self) -> str:
        """Call once."""
        self.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"({','.join(self._elements)}),{self._storey}")
        header = (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
            "FILE_NAME('','',(''),(''),'netbody bench','','');\n"
            f"FILE_SCHEMA(('{self._schema}'));\nENDSEC;\nDATA;\n"
        )
        return header + "".join(self._lines) + "ENDSEC;\nEND-ISO-10303-21;\n"
