"""Judges the meshes of all kernels by the same rules."""

import re
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WELD = 1e-4
"""Metres. Coarse enough for single precision."""

AGREEMENT = 0.005
"""Volumes that differ by a smaller share are the same."""

Part = tuple[int, NDArray[np.float64], NDArray[np.int64]]
"""An element's instance number, vertices in metres, and triangles."""


@dataclass(frozen=True)
class Body:
    triangles: int
    closed: bool
    volume: float
    oriented: bool = True
    """False if it has reversed faces, or holes so large that its signed volume means nothing."""


def read_dump(path: Path) -> Iterator[Part]:
    """Reads what the workers in peers/ write."""
    data = path.read_bytes()
    at = 0
    while at < len(data):
        element, coordinates, corners = struct.unpack_from("<3I", data, at)
        vertices = np.frombuffer(data, "<f8", coordinates, at + 12)
        triangles = np.frombuffer(data, "<u4", corners, at + 12 + vertices.nbytes)
        at += 12 + vertices.nbytes + triangles.nbytes
        yield element, vertices.reshape(-1, 3), triangles.astype(np.int64).reshape(-1, 3)


def read_obj(path: Path, elements: Sequence[int]) -> Iterator[Part]:
    """Reads netbody's OBJ, whose objects are `elements`, in that order."""

    def table(tag: bytes, text: bytes) -> NDArray[np.float64]:
        words = b" ".join(re.findall(b"\n" + tag + b" (.*)", text)).split()
        return np.array([float(word) for word in words]).reshape(-1, 3)

    first = 1
    for element, text in zip(elements, path.read_bytes().split(b"\no ")[1:], strict=True):
        vertices = table(b"v", text)
        yield element, vertices, table(b"f", text).astype(np.int64) - first
        first += len(vertices)


def _mixed(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    for _ in range(2):
        values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return values


def _edges(corners: NDArray[np.float64], shift: float) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
    """A hash of each edge as it is run, and one of its reverse, on a grid shifted by part of a cell."""
    cells = np.floor(corners / WELD + shift).astype(np.int64).view(np.uint64)
    starts = _mixed(_mixed(_mixed(cells[..., 0]) + cells[..., 1]) + cells[..., 2]).reshape(-1, 3)
    ends = np.roll(starts, 1, axis=1)
    return _mixed(_mixed(starts) + ends).ravel(), _mixed(_mixed(ends) + starts).ravel()


def _is_closed(corners: NDArray[np.float64]) -> bool:
    """Whether each edge is run as often one way as the other, on either of two staggered grids."""
    edges = (_edges(corners, shift) for shift in (0.23, 0.71))
    return any(forward.sum() == backward.sum() for forward, backward in edges)


def _volume(corners: NDArray[np.float64]) -> float:
    a, b, c = np.moveaxis(corners - corners[0, 0], 1, 0)
    return abs(float((a * np.cross(b, c)).sum())) / 6


def _is_oriented(corners: NDArray[np.float64]) -> bool:
    """A mesh that is open only at T-junctions passes.

    At the rim of a reversed face an edge is run twice the same way. Where T-junctions hide that, the faces'
    normals do not cancel, so that the signed volume depends on the point from which it is taken.
    """
    if _is_closed(corners):
        return True
    forward, backward = _edges(corners, 0.23)
    edge = np.unique(np.concatenate([forward, backward]), return_inverse=True)[1]
    balance = np.bincount(edge, np.repeat([1.0, -1.0], len(forward)))
    a, b, c = np.moveaxis(corners, 1, 0)
    drift = np.abs(np.cross(b - a, c - a).sum(axis=0)) @ np.ptp(corners, axis=(0, 1)) / 6
    return bool(balance.max() < 2 and drift <= AGREEMENT * _volume(corners))


def judge(parts: Iterable[Part]) -> dict[int, Body]:
    """Closed parts count whichever way they face. An element's open parts are taken as one."""
    solids: dict[int, list[NDArray[np.float64]]] = defaultdict(list)
    sheets: dict[int, list[NDArray[np.float64]]] = defaultdict(list)
    for element, vertices, triangles in parts:
        if len(triangles):
            corners = np.nan_to_num(vertices[triangles])
            (solids if _is_closed(corners) else sheets)[element].append(corners)
    bodies = {}
    for element in solids.keys() | sheets.keys():
        rest = [np.concatenate(sheets[element])] if sheets[element] else []
        pieces = solids[element] + rest
        bodies[element] = Body(
            sum(map(len, pieces)),
            all(map(_is_closed, rest)),
            sum(map(_volume, pieces)),
            all(map(_is_oriented, rest)),
        )
    return bodies


def agree(volume: float, reference: float) -> bool:
    return abs(volume - reference) <= AGREEMENT * reference + 1e-12


def vote(ballots: Iterable[tuple[str, Mapping[int, Body]]]) -> dict[int, float]:
    """For each element, the volume that most code bases give: at least two, and more than give any other.

    A ballot is a code base's name with the bodies from one of its builds or kernels. A body that is not
    oriented has no vote: code bases that keep the same reversed face would agree on a wrong volume.
    """
    votes: dict[int, list[tuple[str, float]]] = defaultdict(list)
    for family, bodies in ballots:
        for element, body in bodies.items():
            if body.oriented:
                votes[element].append((family, body.volume))
    references = {}
    for element, cast in votes.items():
        volumes = sorted(volume for _, volume in cast)
        support = [len({family for family, other in cast if agree(other, volume)}) for volume in volumes]
        winners = [volume for volume, count in zip(volumes, support, strict=True) if count == max(support)]
        median = winners[len(winners) // 2]
        if max(support) >= 2 and all(agree(volume, median) for volume in winners):
            references[element] = median
    return references
