"""Families of scenes from building practice, with twisted faces and with voids that just break through.

Manifold gives the volumes and the areas. Where the genus hangs on a fraction of a millimetre, it is counted.
"""

import math

from families import Scene, spun
from lofts import Horn, Lane, Rib, Twist
from solids import TURN, UPRIGHT, Ball, Pipe, Prism, Taper, block, circle, less, move, rectangle, turn

ALONG_X = turn("y", TURN / 4)  # Lays a prism down.


def cut(host, *voids, genus=None):
    return Scene(host, list(voids), less(host, *voids), genus=genus)


def breach(r):
    """Millimetres by which a void breaks through, or stops short if negative: five tolerances or more."""
    return r.choice([-1, 1]) * r.choice([0.05, 0.12, 0.4])


def falling(half, thickness, fall):
    """A slab's section with a crossfall."""
    return [(x, x * fall + y) for x, y in rectangle(-half, -thickness, half, 0)]


def saddle_canopy(r):
    """A shell in the form of a hyperbolic paraboloid. A level recess for a gutter runs out of its top."""
    half, length, rise = r.uniform(2000, 4000), r.uniform(5000, 9000), r.uniform(0.01, 0.08)
    shell = Twist(falling(half, 120, -rise), falling(half, 120, rise), length)
    return cut(shell, block(0, -r.uniform(20, 60), length / 2, half / 2, 900, length + 9))


def banked_ramp(r):
    """A curved ramp that banks more and more, with a level bed for a bearing milled into one side."""
    radius, half, fall = r.uniform(12000, 40000), r.uniform(1500, 3000), r.uniform(0.02, 0.05)
    ramp = Lane(falling(half, 200, 0), falling(half, 200, -fall), radius, 9000 / radius)
    return cut(ramp, block(2000, -half - 900, -r.uniform(30, 90), 7000, r.uniform(0, 900), 900))


def twisted_fin(r):
    """A fin of a facade that turns on its way up. One corner is sawn off, plumb."""
    angle, outline = r.uniform(0.05, 0.3), rectangle(-300, -40, 300, 40)
    turned = [tuple((turn("z", angle) @ (x, y, 0, 1))[:2]) for x, y in outline]
    return cut(
        Twist(outline, turned, 3500), block(r.uniform(-100, 100), r.uniform(0, 30), 900, 400, 400, 3600)
    )


def leaning_pier(r):
    """A round pier that tapers to one side, of which a plumb cut leaves a slice."""
    low, high = r.uniform(400, 700), r.uniform(250, 350)
    pier = Twist(circle(low), circle(high, low - high), 3000)
    return cut(pier, block(-900, -900, -9, 900, r.uniform(0.3, 0.8) * high, 3009))


def haunched_ring_beam(r):
    """A curved beam that gets deeper and wider toward its support, with a straight chase along its side."""
    radius, angle = r.uniform(3000, 8000), r.uniform(0.4, 0.7)
    beam = Horn(
        rectangle(radius - 250, -300, radius, 0), rectangle(radius - 250, -700, radius + 80, 0), angle
    )
    return cut(
        beam, block(radius - r.uniform(10, 60), -2000, -500, radius + 400, 2000, 9).at(turn("z", angle / 2))
    )


def glulam_arch(r):
    """A parabolic arch that leans, planed level at its crown. Only the crown is kept."""
    span, rise, outline = r.uniform(6000, 12000), r.uniform(600, 1500), rectangle(-200, -80, 200, 80)
    arch = Rib(
        outline, outline, ((0, 0, 0), (span / 2, r.uniform(0, 900), 2 * rise), (span, 0, 0)), (0, 0, 1)
    )
    return cut(arch, block(-900, -900, -900, span + 900, 1900, rise + r.uniform(-100, 100)))


def anchor_in_column(r):
    """A blind hole across a round column. Two points of its bottom's rim come near the far side."""
    radius, bore, gap = r.uniform(150, 450), r.uniform(12, 40), breach(r)
    depth = math.sqrt((radius + gap) ** 2 - bore**2)
    hole = Prism([circle(bore, start=r.random())], 900 + depth).at(move(-900, 0, 500) @ ALONG_X)
    return cut(Prism([circle(radius)], 1000), spun(r, hole), genus=2 * (gap > 0))


def trap_in_screed(r):
    """A U-shaped pipe comes down into a slab and goes up again. Its lowest point comes near the soffit."""
    radius, bend, gap = r.uniform(16, 55), r.uniform(120, 250), breach(r)
    lean = r.uniform(-0.3, 0.3)
    pipe = Pipe(radius, 0, bend, TURN / 2, 600, 600).at(turn("y", lean) @ turn("x", -TURN / 4))
    slab = block(-900, -200, 0, 900, 200, bend + 150)
    return cut(slab, pipe.at(move(z=bend + radius - gap)), genus=1 + (gap > 0))


def void_formers(r):
    """Two balls in a slab, each with a vent to the top, that touch or do not."""
    a, b, gap = r.uniform(90, 130), r.uniform(90, 130), breach(r)
    way = turn("z", r.uniform(0, TURN)) @ turn("y", r.uniform(0, 0.2))
    centres = [move(), move(*(way @ (a + b - gap, 0, 0, 1))[:3])]
    voids = [Ball(size).at(centre) for size, centre in zip((a, b), centres, strict=True)]
    voids += [Prism([circle(10)], 400).at(centre) for centre in centres]
    return cut(block(-500, -500, -250, 500, 500, 200), *voids, genus=int(gap > 0))


def duct_past_arris(r):
    """A duct runs askew through a corner of a beam, and just reaches the edge or leaves a bridge along it."""
    radius, gap = r.uniform(40, 150), breach(r)
    duct = Prism([circle(radius, start=r.random())], 3000).at(
        turn("z", TURN / 8)
        @ move(radius - gap, 0, 500)
        @ turn("x", r.uniform(-0.3, 0.3))
        @ UPRIGHT
        @ move(z=-1500)
    )
    return cut(block(0, 0, 0, 900, 900, 1000), duct, genus=int(gap < 0))


def socket_in_tapered_mast(r):
    """A square socket from below in a conical mast. Its four upper corners come near the surface."""
    low, high, depth, gap = r.uniform(300, 500), r.uniform(80, 150), r.uniform(900, 1500), breach(r)
    side = (low + (high - low) * depth / 2000 + gap) / math.sqrt(2)
    return cut(
        Taper(low, high, 2000), spun(r, block(-side, -side, -9, side, side, depth)), genus=4 * (gap > 0)
    )


PRACTICE = [
    saddle_canopy,
    banked_ramp,
    twisted_fin,
    leaning_pier,
    haunched_ring_beam,
    glulam_arch,
    anchor_in_column,
    trap_in_screed,
    void_formers,
    duct_past_arris,
    socket_in_tapered_mast,
]
