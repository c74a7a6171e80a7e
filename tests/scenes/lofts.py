"""Solids whose sides are twisted or askew. Each builds its reference from the definition in the standard."""

import math
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold, Mesh64
from solids import SEGMENTS, TURN, UPRIGHT, Bend, Solid

RINGS = 96  # The reference's errors fall with the square of this, and are then below 0.01%.


def ring(outline):
    """Points that match between outlines of one form: a whole circle, or corners."""
    if isinstance(outline[0], Bend):
        return np.array([outline[0].at(i / SEGMENTS) for i in range(SEGMENTS)])
    corners = np.array(outline, float)
    shares = np.linspace(0, 1, 24, endpoint=False)[:, None]
    return np.vstack([a + shares * (b - a) for a, b in zip(corners, np.roll(corners, -1, 0), strict=True)])


@dataclass(frozen=True)
class Loft(Solid):
    """A convex outline that changes evenly into another. `place(share, x, y)` gives its points in space."""

    first: list
    last: list

    def own(self):
        first, last = ring(self.first), ring(self.last)
        rings = np.array([self.place(s, *(first + s * (last - first)).T) for s in np.linspace(0, 1, RINGS)])
        points, count = rings.reshape(-1, 3), len(first)
        a = np.arange(len(points) - count)
        b = a - a % count + (a + 1) % count
        # A centre in each cell keeps the volume under a twisted one.
        quad = [a, b, b + count, a + count]
        centres, rim, top = len(points) + 2 + a, np.arange(count), len(points) - count
        triangles = np.vstack(
            [np.c_[quad[i], quad[(i + 1) % 4], centres] for i in range(4)]
            + [
                np.c_[b[rim], rim, 0 * rim + len(points)],
                np.c_[top + rim, top + b[rim], 0 * rim + len(points) + 1],
            ]
        )
        points = np.vstack([points, rings[0].mean(0), rings[-1].mean(0), sum(points[k] for k in quad) / 4])
        if np.linalg.det(points[triangles]).sum() < 0:
            triangles = triangles[:, ::-1]
        return Manifold(Mesh64(points, np.ascontiguousarray(triangles, np.uint64)))


@dataclass(frozen=True)
class Twist(Loft):
    """A tapered extrusion along z."""

    depth: float

    def place(self, share, x, y):
        return np.c_[x, y, 0 * x + share * self.depth]

    def item(self, model, frame):
        way = model.direction((0, 0, 1)), model.length(self.depth)
        first, last = model.profile([self.first]), model.profile([self.last])
        return model.add("EXTRUDEDAREASOLIDTAPERED", first, model.axes(frame), *way, last)


@dataclass(frozen=True)
class Horn(Loft):
    """A tapered revolution: outlines in radius and height, turned anticlockwise about z from the x axis."""

    angle: float

    def place(self, share, x, y):
        return np.c_[x * math.cos(share * self.angle), x * math.sin(share * self.angle), y]

    def item(self, model, frame):
        axis = model.add("AXIS1PLACEMENT", model.point((0, 0, 0)), model.direction((0, 1, 0)))
        first, last = model.profile([self.first]), model.profile([self.last])
        return model.add(
            "REVOLVEDAREASOLIDTAPERED", first, model.axes(frame @ UPRIGHT), axis, self.angle, last
        )


@dataclass(frozen=True)
class Lane(Loft):
    """A sectioned solid that sets out along x and bends to the left. An outline's x points left."""

    radius: float
    angle: float

    def place(self, share, x, y):
        reach, angle = self.radius - x, share * self.angle
        return np.c_[reach * math.sin(angle), self.radius - reach * math.cos(angle), y]

    def item(self, model, frame):
        # It runs on, so that rounding does not leave the last section beyond its end.
        curve = model.path(
            [Bend(0, self.radius, self.radius, -TURN / 4, 1.1 * self.angle)], lambda p: (*p, 0)
        )
        places = []
        for distance in (0, self.radius * self.angle):
            along = f"IFCLENGTHMEASURE({model.length(distance):.15E})"
            point = model.add("POINTBYDISTANCEEXPRESSION", along, "$,$,$", curve)
            places.append(model.add("AXIS2PLACEMENTLINEAR", point, "$,$"))
        assert np.array_equal(frame, np.eye(4))
        profiles = [model.profile([self.first]), model.profile([self.last])]
        return model.add("SECTIONEDSOLIDHORIZONTAL", curve, profiles, places)


@dataclass(frozen=True)
class Rib(Loft):
    """`first` is swept along the parabola with three control points, with its x toward `reference`."""

    controls: tuple
    reference: tuple

    def place(self, share, x, y):
        a, b, c = np.array(self.controls, float)
        tangent = (1 - share) * (b - a) + share * (c - b)
        tangent /= np.linalg.norm(tangent)
        across = self.reference - tangent * (tangent @ self.reference)
        across /= np.linalg.norm(across)
        centre = (1 - share) ** 2 * a + 2 * share * (1 - share) * b + share**2 * c
        return centre + np.outer(x, across) + np.outer(y, np.cross(tangent, across))

    def item(self, model, frame):
        points = [model.point(point) for point in self.controls]
        curve = model.add(
            "BSPLINECURVEWITHKNOTS", "2", points, ".UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED."
        )
        start = model.profile([self.first]), model.axes(frame)
        return model.add(
            "FIXEDREFERENCESWEPTAREASOLID", *start, curve, "$,$", model.direction(self.reference)
        )
