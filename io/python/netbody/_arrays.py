"""The kernel by itself, for callers who have meshes and no file."""

from collections.abc import Iterable
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._options import GeometryOptions, checked
from ._results import Body, Mesh, body_from


def resolve(
    host: Mesh,
    voids: Iterable[Mesh] = (),
    projections: Iterable[Mesh] = (),
    **options: Unpack[GeometryOptions],
) -> Body:
    """The host, joined with its projections, less its voids.

    The host's placement maps it into the world. As in IFC, a feature's placement maps it into the host's
    own frame, which keeps map coordinates out of the cut. Features are numbered from 1, voids first.

    Raises ValueError on arrays that are no mesh. A mesh that is no solid shows in the result's status.
    """
    operands = [_operand(mesh, False) for mesh in (host, *voids)] + [
        _operand(mesh, True) for mesh in projections
    ]
    return body_from(_core.cut(operands, checked(options, GeometryOptions)))


def _operand(mesh: Mesh, adds: bool) -> "_core._Operand":
    normals = np.ascontiguousarray(
        np.empty((0, 3)) if mesh.normals is None else mesh.normals, dtype=np.float64
    )
    if normals.shape[1:] != (3,):
        raise ValueError("normals must be of shape (n, 3)")
    surfaces = np.ascontiguousarray([] if mesh.surfaces is None else mesh.surfaces, dtype=np.uint32)
    arrays = arrays_of(mesh)
    # A caller may have replaced the triangles of a result's mesh, and not its labels.
    labels = surfaces if len(surfaces) == len(arrays[1]) else surfaces[:0]
    return *arrays, matrix_of(mesh.placement), adds, normals, labels.reshape(-1, 1)


def arrays_of(mesh: Mesh) -> tuple[NDArray[np.float64], NDArray[np.uint32]]:
    """The vertices and the triangles as the kernel takes them."""
    vertices = np.ascontiguousarray(mesh.vertices, dtype=np.float64)
    if vertices.shape[1:] != (3,):
        raise ValueError("vertices must be finite numbers, of shape (n, 3)")

    triangles = np.asarray(mesh.triangles)
    if triangles.shape[1:] != (3,) or triangles.dtype.kind not in "iu":
        raise ValueError("triangles must be integers, of shape (m, 3)")
    if triangles.size and (
        triangles.max() >= len(vertices) or (triangles.dtype.kind == "i" and triangles.min() < 0)
    ):
        raise ValueError(f"triangles must hold indices of the {len(vertices)} vertices")
    return vertices, np.ascontiguousarray(triangles, dtype=np.uint32)


def matrix_of(placement: ArrayLike) -> NDArray[np.float64]:
    matrix = np.ascontiguousarray(placement, dtype=np.float64)
    if matrix.shape != (4, 4):
        raise ValueError("a placement must be a finite 4 by 4 matrix whose last row is 0, 0, 0, 1")
    return matrix
