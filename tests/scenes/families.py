"""Families of scenes in which curved or slanted faces are flush, coaxial or tangent.

Manifold needs no coincidence to be exact. So each scene gives it the net body in another form, mostly the
host less cutters that reach well past it.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from manifold3d import Manifold
from solids import (
    TURN,
    Ball,
    Bend,
    Lathe,
    Mapped,
    Pipe,
    Prism,
    Solid,
    Taper,
    Triangles,
    Turned,
    block,
    circle,
    less,
    move,
    rectangle,
    sector,
    turn,
)


@dataclass(frozen=True)
class Scene:
    host: Solid
    voids: list
    net: Manifold
    projections: list = field(default_factory=list)
    genus: int | None = None  # Of the net body, if it hangs on a gap that only a fine precision keeps.


def spun(r, solid):
    return solid.at(turn("z", r.uniform(0, TURN)))


def tumbled(r, solid):
    return spun(r, spun(r, solid).at(turn("x", r.uniform(0, 3))))


def frustum(r, low, high, depth):
    """A cylinder or a cone about z, in one of the ways in which IFC can give it."""
    side = [(0, 0), (low, 0), *[(high, depth)] * bool(high), (0, depth)]
    ways = [
        Lathe([side]),
        Turned(side),
        Taper(low, high, depth),
        Mapped(Lathe([[(x / 4, y / 4) for x, y in side]]), (4, -4, 4)),
    ]
    if low == high:
        ways[2:3] = Prism([circle(low)], depth), Pipe(low, 0, 0, 0, after=depth).at(turn("x", TURN / 4))
    return spun(r, r.choice(ways))


def collar_on_post(r):
    """A ring is cut from a cone or a cylinder, flush with its side."""
    low, depth = r.randrange(100, 700, 4), 1000
    high = r.choice([low, low / 2, 0])
    outer = [low + (high - low) * z / depth for z in (200, 400)]

    def ring(more):
        return Lathe([[(40, 200), (outer[0] + more, 200), (outer[1] + more, 400), (40, 400)]], angle)

    angle = r.choice([TURN, r.uniform(0.5, 4)])
    host = frustum(r, low, high, depth)
    return Scene(host, [spun(r, ring(0))], less(host, ring(30)))


def funnel(r):
    """A cone or a cylinder of sheet metal."""
    low, wall = r.randrange(200, 1000, 4), r.choice([0.8, 1.2, 2])
    high = r.choice([low, low / 2])
    net = Lathe([[(low - wall, 0), (low, 0), (high, 800), (high - wall, 800)]])
    return Scene(frustum(r, low, high, 800), [frustum(r, low - wall, high - wall, 800)], net.manifold())


def shortened_cone(r):
    """The cutter is a length of the host itself."""
    low = r.randrange(100, 700, 4)
    high = r.choice([low, low / 2, 0])
    middle = (low + 3 * high) / 4
    cutter = frustum(r, middle, high, 200).at(move(z=600))
    return Scene(frustum(r, low, high, 800), [cutter], Taper(low, middle, 600).manifold())


def gap_in_ring(r):
    """Part of a torus is cut from a torus."""
    bend, tube, angle = r.randrange(300, 900), r.randrange(20, 120), r.uniform(0.4, 2.5)
    host = Lathe([circle(tube, bend, start=r.choice([0, r.random()]))])
    cutter = r.choice([Lathe([circle(tube, bend, start=r.random())], angle), Pipe(tube, 0, bend, angle)])
    return Scene(host, [spun(r, cutter)], Lathe([circle(tube, bend)], TURN - angle).manifold())


def bored_elbow(r):
    """A bent rod less a thinner one along the same line."""
    radius, wall = r.randrange(30, 300), r.choice([0.8, 2, 6])
    line = (
        radius * r.randrange(2, 6),
        r.choice([TURN / 4, r.uniform(0.4, 2)]),
        r.choice([0, 400]),
        r.choice([0, 700]),
    )
    return Scene(
        Pipe(radius, 0, *line), [Pipe(radius - wall, 0, *line)], Pipe(radius, radius - wall, *line).manifold()
    )


def trimmed_elbow(r):
    """A length is cut from the far leg of a pipe, by a cutter of the pipe's own radius."""
    radius, angle = r.randrange(30, 200), r.uniform(0.4, 2)
    bend, inner = 3 * radius, r.choice([0, radius - 5])
    leg = turn("z", angle) @ move(bend, 400) @ turn("x", -TURN / 4)
    cutter = frustum(r, radius, radius, r.choice([300, 500])).at(leg)
    return Scene(
        Pipe(radius, inner, bend, angle, 300, 700),
        [cutter],
        Pipe(radius, inner, bend, angle, 300, 400).manifold(),
    )


def hollow_ball(r):
    """Concentric spheres, each with an axis of its own."""
    radius, wall = r.randrange(100, 400), r.choice([1, 3, 20])
    net = Lathe([[Bend(0, 0, radius, 0, TURN / 4), Bend(0, 0, radius - wall, TURN / 4, -TURN / 4)]])
    half = [(0, 0), Bend(0, 0, radius, 0, TURN / 4)]
    return Scene(
        spun(r, r.choice([Lathe([half]), Turned(half)])), [tumbled(r, Ball(radius - wall))], net.manifold()
    )


def capped_ball(r):
    """A cap is cut from a ball, by a cutter with the ball's own surface."""
    radius, latitude = r.randrange(100, 500), r.uniform(0.3, 1.1)
    height = radius * math.sin(latitude)
    cap = [(0, height), Bend(0, 0, radius, latitude, TURN / 4 - latitude)]
    cutter = tumbled(r, r.choice([Lathe([cap]), Turned(cap)]))
    return Scene(Ball(radius), [cutter], less(Ball(radius), block(-999, -999, height, 999, 999, 999)))


def oval_wall(r):
    """A curved wall and its flush window, under one uneven scale."""
    inner, depth, scale = (
        r.randrange(1000, 4000),
        r.randrange(100, 300),
        (r.choice([1, -1.5]), r.uniform(0.6, 2), 1.25),
    )

    def band(more, start, sweep, low, high):
        a, b = inner - more, inner + depth + more
        upright = Prism([sector(a, b, start, sweep)], high - low).at(move(z=low))
        return Mapped(
            r.choice([upright, Lathe([rectangle(a, low, b, high)], sweep).at(turn("z", start))]), scale
        )

    host, start = band(0, 0, 2, 0, 2400), r.uniform(0.2, 1.2)
    return Scene(host, [band(0, start, 0.5, 800, 2000)], less(host, band(40, start, 0.5, 800, 2000)))


def touching_holes(r):
    """A hole touches an edge of a plate or the rim of a disc, and two holes touch each other."""
    a, b, way = r.randrange(15, 60), r.randrange(15, 60), turn("z", r.uniform(0, TURN))
    host = r.choice([block(-300, -300, 0, 300, 300, 40).at(way), frustum(r, 300, 300, 40)])
    between = turn("z", r.uniform(0, TURN)) @ move(a + b)
    holes = [(a, way @ move(300 - a)), (a, move()), (b, between)]
    voids = [frustum(r, radius, radius, 40).at(frame) for radius, frame in holes]
    wider = [Prism([circle(radius + 0.02)], 60).at(frame @ move(z=-10)) for radius, frame in holes]
    return Scene(host, voids, less(host, *wider))


def touching_ring(r):
    """A buried ring touches the top of a slab, and so opens into a groove."""
    tube, slab = r.randrange(10, 60), block(-400, -400, 0, 400, 400, 200)
    ring = spun(r, Lathe([circle(tube, 250, 200 - tube, start=r.random())]))
    return Scene(slab, [ring], less(slab, Lathe([circle(tube + 0.005, 250, 200 - tube)])))


def slice_of_round(r):
    """Little is left of a cone, a ball or a torus."""
    radius = r.randrange(100, 500)
    host = r.choice(
        [frustum(r, radius, radius / 2, 600), Ball(radius), Lathe([circle(radius / 4, radius * 3 / 4)])]
    )
    cutter = spun(r, block(-999, -999, -999, radius * r.uniform(0.6, 0.9), 999, 999))
    return Scene(host, [cutter], less(host, cutter))


def sleeve(r):
    """A projection lies flush round a post."""
    radius, angle = r.randrange(100, 500), r.choice([TURN, r.uniform(1, 4)])
    host, ring = frustum(r, radius, radius, 900), Lathe([rectangle(radius, 300, radius + 50, 500)], angle)
    sunk = Lathe([rectangle(radius - 20, 300, radius + 50, 500)], angle)
    return Scene(host, [], host.manifold() + sunk.manifold(), [spun(r, ring)])


def roof_tip(r):
    """The tip of a pyramid, or a pit in a terrain, is cut with the host's own slanted faces."""
    if r.random() < 0.5:
        shape = Manifold.cylinder(1500, 2000, 0, r.randrange(4, 12))
    else:
        phase = r.uniform(0, TURN)

        def rolling(points):
            x, y, z = points.T
            return np.column_stack([x, y, z * (3 + 0.4 * np.sin(x / 700 + phase) * np.cos(y / 900))])

        shape = (
            Manifold.cube((4000, 4000, 500))
            .translate((-2000, -2000, 0))
            .refine_to_length(500)
            .warp_batch(rolling)
        )
    slant = tumbled(r, block(0, 0, 0, 1, 1, 1)).frame
    box = spun(r, block(-700, -600, 900, 800, 500, 3000)).manifold()
    host, cutter = (Triangles(mesh.transform(slant[:3])) for mesh in (shape, shape ^ box))
    return Scene(host, [cutter], shape - box)


def corbel(r):
    """A projection stands on a face whose triangles rounding has bent against each other."""
    slant, width = tumbled(r, block(0, 0, 0, 1, 1, 1)).frame, r.randrange(300, 600)
    post, bracket = (
        block(0, 0, 0, width, width, 3000),
        block(width, 0, r.randrange(500, 2000), width + 300, width, 2400),
    )
    host, projection = (Triangles(solid.manifold().transform(slant[:3])) for solid in (post, bracket))
    return Scene(host, [], post.manifold() + bracket.manifold(), [projection])


FAMILIES = [
    collar_on_post,
    funnel,
    shortened_cone,
    gap_in_ring,
    bored_elbow,
    trimmed_elbow,
    hollow_ball,
    capped_ball,
    oval_wall,
    touching_holes,
    touching_ring,
    slice_of_round,
    sleeve,
    roof_tip,
    corbel,
]
