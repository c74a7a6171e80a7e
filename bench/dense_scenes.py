"""Cuts by curved and finely meshed solids. Each scene gives its host, and then its cutters."""

import math
from collections.abc import Callable
from random import Random

import numpy as np
from manifold3d import CrossSection, Manifold
from numpy.typing import NDArray

from bench.model import Model

DenseScene = Callable[[Model], list[str]]


def _meshed(model: Model, solid: Manifold) -> str:
    mesh = solid.to_mesh64()
    return model.mesh(mesh.vert_properties[:, :3].tolist(), mesh.tri_verts.tolist())


def _terrain(width: float, height: float, cells: int) -> Manifold:
    def ripple(points: NDArray[np.float64]) -> NDArray[np.float64]:
        x, y = points[:, 0], points[:, 1]
        points[:, 2] *= 1 + 0.15 * np.sin(0.5 * x + 0.7 * y) * np.cos(0.4 * y - 0.8 * x)
        return points

    return Manifold.cube((width, width, height)).refine_to_length(width / cells).warp_batch(ripple)


def niche(model: Model) -> list[str]:
    return [model.box((0, 0, 0), (4, 2, 3)), model.ball((2, 0.1, 1.5), 1)]


def dome(model: Model) -> list[str]:
    return [model.ball((0, 0, 0), 2.5), model.ball((0, 0, 0), 2.3), model.box((-4, -4, -4), (8, 8, 4.1))]


def socket(model: Model) -> list[str]:
    return [model.ball((0, 0, 0), 0.1), model.ball((0.07, 0.01, 0.02), 0.06)]


def groove(model: Model) -> list[str]:
    return [model.box((-0.2, -0.1, -0.2), (0.4, 0.1, 0.4)), model.ring((0, -0.002, 0), 0.125, 0.008)]


def excavation(model: Model) -> list[str]:
    pit = _terrain(22, 9, 60).rotate((180, 0, 12)).translate((12, 27, 12))
    return [_meshed(model, _terrain(40, 6, 70)), _meshed(model, pit)]


def thread(model: Model) -> list[str]:
    screw = CrossSection.circle(0.05, 32).translate((0.006, 0)).extrude(0.3, 300, 3300)
    return [model.box((-0.1, -0.1, 0.05), (0.2, 0.2, 0.2)), _meshed(model, screw)]


def bubbles(model: Model) -> list[str]:
    draw = Random(1).uniform
    balls = [Manifold.sphere(draw(0.06, 0.12), 24) for _ in range(100)]
    placed = [ball.translate((draw(0, 1), draw(0, 1), draw(0, 1))) for ball in balls]
    return [model.box((0, 0, 0), (1, 1, 1)), *(_meshed(model, ball) for ball in placed)]


def perforated(model: Model) -> list[str]:
    frames = [model.frame((0.1 * (i % 40 + 1), 0.1 * (i // 40 + 1), -0.01)) for i in range(1000)]
    return [model.box((0, 0, 0), (4.1, 2.6, 0.02)), *(model.rod(frame, 0.03, 0.04) for frame in frames)]


def oculi(model: Model) -> list[str]:
    shell = Manifold.sphere(5, 160) - Manifold.sphere(4.8, 160)
    turns = [0.05 + math.tau * i / 24 for i in range(24)]
    frames = [model.frame((3 * math.cos(turn), 3 * math.sin(turn), 0)) for turn in turns]
    return [_meshed(model, shell), *(model.rod(frame, 0.3, 6) for frame in frames)]


SCENES: dict[str, DenseScene] = {
    "A block less a sphere": niche,
    "A dome: a sphere less a sphere and a block": dome,
    "A ball with a socket": socket,
    "A ring groove": groove,
    "Terrain less an excavation": excavation,
    "A threaded hole": thread,
    "A block less 100 overlapping balls": bubbles,
    "A plate with 1,000 round holes": perforated,
    "A meshed shell with 24 round holes": oculi,
}
