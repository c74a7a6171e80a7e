"""Exact booleans on closed meshes, without IFC and without a tolerance."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import arrays_of, matrix_of
from ._results import Mesh
from ._sections import Cap, cap_from, plane_of


class SolidOptions(TypedDict, total=False):
    """What each call on solids takes. Ctrl-C stops any of them too."""

    max_work: int  # Steps that the call may take, of some nanoseconds each.
    threads: int  # The default is one for each core. The result does not depend on it.
    cancelled: Callable[[], bool]  # Asked some 20 times a second. The call raises Error once it says yes.


@dataclass(frozen=True, eq=False)
class TracedMesh:
    """A solid's surface, with the origin of each triangle."""

    mesh: Mesh
    solids: NDArray[np.uint64]  # The id of the solid on whose surface the triangle lies.
    sources: NDArray[np.uint32]  # The triangle of that solid's mesh that holds its centre.


class Solid:
    """The points round which a closed mesh winds a positive number of times.

    Shells may overlap and triangles may cross. Results stay exact through `|`, `-` and `&`; only the mesh
    and the measures are rounded. Raises Error on a mesh that is open or has a number that is not finite.
    A solid cannot be pickled, but its mesh can.
    """

    def __init__(self, mesh: Mesh, id: int = 0, **options: Unpack[SolidOptions]) -> None:
        self._core = _core.solid_of(*arrays_of(mesh), matrix_of(mesh.placement), id, _settings(options))

    def __or__(self, other: "Solid") -> "Solid":
        return union([self, other]) if isinstance(other, Solid) else NotImplemented

    def __sub__(self, other: "Solid") -> "Solid":
        return difference(self, [other]) if isinstance(other, Solid) else NotImplemented

    def __and__(self, other: "Solid") -> "Solid":
        return intersection([self, other]) if isinstance(other, Solid) else NotImplemented

    def transformed(self, matrix: ArrayLike, **options: Unpack[SolidOptions]) -> "Solid":
        """Mapped by a 4 by 4 matrix that acts on column vectors. This is the one operation that rounds."""
        return _wrapped(self._core.transformed(matrix_of(matrix), _settings(options)))

    def traced(self, **options: Unpack[SolidOptions]) -> TracedMesh:
        """The surface, divided where its faces come from different solids."""
        fields = self._core.traced(_settings(options))
        return TracedMesh(Mesh(fields["vertices"], fields["triangles"]), fields["solids"], fields["sources"])

    def section(self, point: ArrayLike, normal: ArrayLike = (0, 0, 1)) -> Cap:
        """What lies just in front of the plane, on the side of its normal. Empty if the plane misses."""
        return cap_from(self._core.section(plane_of(point, normal)))

    @cached_property
    def mesh(self) -> Mesh:
        """Closed and facing outward, with each vertex rounded. A solid can be made of it again."""
        return Mesh(**self._core.mesh())

    @cached_property
    def volume(self) -> float:
        return self._core.volume()

    @cached_property
    def area(self) -> float:
        return self._core.area()

    @cached_property
    def genus(self) -> int:
        """Summed over the shells. What touches only along an edge or at a point is not joined there."""
        return self._core.genus()


def union(solids: Iterable[Solid], **options: Unpack[SolidOptions]) -> Solid:
    """What lies in any of the solids. Of none, it is empty."""
    return _wrapped(_core.union_of(_cores(solids), _settings(options)))


def difference(solid: Solid, cutters: Iterable[Solid], **options: Unpack[SolidOptions]) -> Solid:
    """What lies in the solid and in none of the cutters."""
    return _wrapped(_core.difference_of(_cores([solid])[0], _cores(cutters), _settings(options)))


def intersection(solids: Iterable[Solid], **options: Unpack[SolidOptions]) -> Solid:
    """What lies in all of the solids. There must be at least one."""
    return _wrapped(_core.intersection_of(_cores(solids), _settings(options)))


def _wrapped(core: _core.Solid) -> Solid:
    solid = Solid.__new__(Solid)
    solid._core = core
    return solid


def _cores(solids: Iterable[Solid]) -> list[_core.Solid]:
    listed = list(solids)
    for solid in listed:
        if not isinstance(solid, Solid):
            raise TypeError(f"expected a Solid, not {type(solid).__name__}")
    return [solid._core for solid in listed]


def _settings(options: SolidOptions) -> tuple[int | None, int | None, Callable[[], bool] | None]:
    if unknown := options.keys() - SolidOptions.__optional_keys__:
        raise TypeError(f"unknown option: {', '.join(sorted(unknown))}")
    return options.get("max_work"), options.get("threads"), options.get("cancelled")
