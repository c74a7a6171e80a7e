"""The sections of solids and elements by a plane."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Mesh


@dataclass(frozen=True, eq=False)
class Cap:
    """What a plane cuts of a solid. A section shows what lies just in front of the plane."""

    # Each of shape (n, 3). Seen from in front, outer loops run counter-clockwise and holes clockwise.
    loops: list[NDArray[np.float64]]
    mesh: Mesh  # Fills the loops, and faces along the normal.
    area: float
    item: int | None = None  # This and the next are given for an element.
    colour: NDArray[np.float32] | None = None
    material: str | None = None  # This and the next are given for a layer.
    air_gap: bool = False


@dataclass(frozen=True, eq=False)
class ElementSection:
    """What a plane cuts of an element, in the world's coordinates."""

    id: int
    caps: tuple[Cap, ...]  # One for each item that the plane cuts.
    layers: tuple[Cap, ...]  # The same area again, divided among its layers, if it has several.
    lines: tuple[NDArray[np.float64], ...]  # Where the plane cuts a surface that encloses nothing.


def plane_of(point: ArrayLike, normal: ArrayLike) -> list[float]:
    vectors = [np.asarray(vector, dtype=np.float64) for vector in (point, normal)]
    if any(vector.shape != (3,) for vector in vectors):
        raise ValueError("a plane needs a point and a normal of three numbers each")
    return [float(number) for vector in vectors for number in vector]


def cap_from(fields: dict[str, Any]) -> Cap:
    mesh = Mesh(fields.pop("vertices"), fields.pop("triangles"))
    return Cap(mesh=mesh, **fields)


def section_from(fields: dict[str, Any]) -> ElementSection:
    caps, layers = (tuple(map(cap_from, fields[key])) for key in ("caps", "layers"))
    return ElementSection(fields["id"], caps, layers, tuple(fields["lines"]))
