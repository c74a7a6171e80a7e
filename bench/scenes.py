"""Generated IFC models, with a net volume that is known in closed form."""

import cmath
import itertools
import math
from collections.abc import Callable

from bench.model import Model, Scene, reals


def _slab(cells: int, voids: Callable[[Model, list[tuple[int, int]]], list[str]], cut_area: float) -> Scene:
    """A slab 0.2 m thick, of square metres in rows. `voids` gets the corners of `cells` of them."""
    model = Model()
    columns = math.ceil(math.sqrt(cells))
    rows = math.ceil(cells / columns)
    body = model.body(model.box((0, 0, 0), (columns, rows, 0.2)))
    corners = [(i % columns, i // columns) for i in range(cells)]
    model.element("IFCSLAB", model.place(model.root, (0, 0, 0), 0.3), body, voids(model, corners))
    return model.finish(0.2 * (columns * rows - cut_area))


def slab_apart(count: int) -> Scene:
    """Square openings, flush with both faces."""
    return _slab(
        count, lambda model, at: [model.box((x + 0.2, y + 0.2, 0), (0.5, 0.5, 0.2)) for x, y in at], count / 4
    )


def slab_overlapping(count: int) -> Scene:
    """Square openings in staggered groups of four, each of which covers a quarter of the one before."""
    groups = math.ceil(count / 4)

    def voids(model: Model, corners: list[tuple[int, int]]) -> list[str]:
        starts = [(x + 0.1 + 0.15 * i, y + 0.1 + 0.15 * i, 0.0) for x, y in corners for i in range(4)]
        return [model.box(start, (0.3, 0.3, 0.2)) for start in starts[:count]]

    return _slab(groups, voids, count * 0.09 - (count - groups) * 0.0225)


def slab_round(count: int) -> Scene:
    return _slab(
        count,
        lambda model, at: [model.rod(model.frame((x + 0.5, y + 0.5, 0)), 0.25, 0.2) for x, y in at],
        count * math.pi / 16,
    )


def _alone(model: Model, solid: str, net_volume: float) -> Scene:
    model.element("IFCBUILDINGELEMENTPROXY", model.root, model.body(solid, "CSG"))
    return model.finish(net_volume)


def half_spaces(count: int) -> Scene:
    """A block that is clipped to a regular prism. All its cutters overlap, and each leaves a face."""
    model = Model()
    solid = model.box((-150, -150, 0), (300, 300, 3))
    for i in range(count):
        x, y = math.cos(math.tau * i / count), math.sin(math.tau * i / count)
        plane = model.add(f"IFCPLANE({model.frame((100 * x, 100 * y, 0), (x, y, 0), (0, 0, 1))})")
        solid = model.boolean("DIFFERENCE", solid, model.add(f"IFCHALFSPACESOLID({plane},.F.)"))
    return _alone(model, solid, 3 * count * 100**2 * math.tan(math.pi / count))


def united_row(count: int) -> Scene:
    """Staggered boxes, each of which covers an eighth of the one before."""
    model = Model()
    solid = model.box((0, 0, 0), (1, 1, 1))
    for i in range(1, count):
        solid = model.boolean("UNION", solid, model.box((0.75 * i, i % 2 / 2, 0), (1, 1, 1)))
    return _alone(model, solid, count - (count - 1) / 8)


def united_stairs(count: int) -> Scene:
    """Boxes that all share one corner, each wider and lower than the one before."""
    model = Model()
    solid = model.box((0, 0, 0), (0.01, 1, 0.01 * count))
    for i in range(1, count):
        solid = model.boolean("UNION", solid, model.box((0, 0, 0), (0.01 * (i + 1), 1, 0.01 * (count - i))))
    return _alone(model, solid, 1e-4 * count * (count + 1) / 2)


def grille(count: int) -> Scene:
    """A profile with slots side by side, so that the triangulator's sweep line meets them all at once."""
    model = Model()
    width, length = 0.02 * count + 0.01, 0.001 * count + 1

    def rectangle(x: float, y: float, right: float, top: float) -> str:
        return model.outline([(x, y), (right, y), (right, top), (x, top)])

    slots = ",".join(rectangle(0.01, 0.02 * i + 0.01, length - 0.01, 0.02 * i + 0.02) for i in range(count))
    profile = model.add(
        f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{rectangle(0, 0, length, width)},({slots}))"
    )
    area = length * width - count * 0.01 * (length - 0.02)
    return _alone(model, model.extrusion(profile, model.origin, 0.1), 0.1 * area)


def _track(model: Model, length: float) -> str:
    """Clothoids of 100 m that bend left and right by turns, over parabolic crests and sags, with cant."""
    here = model.add(f"IFCAXIS2PLACEMENT2D({model.point(0, 0)},$)")

    def segment(placement: str, start: float, size: float, parent: str) -> str:
        extent = f"IFCLENGTHMEASURE({start:.9f}),IFCLENGTHMEASURE({size:.9f})"
        return model.add(f"IFCCURVESEGMENT(.CONTINUOUS.,{placement},{extent},{parent})")

    def flat(at: complex, direction: complex) -> str:
        toward = model.add(f"IFCDIRECTION({reals((direction.real, direction.imag))})")
        return model.add(f"IFCAXIS2PLACEMENT2D({model.point(at.real, at.imag)},{toward})")

    # A clothoid from one radius of 1,000 m to the opposite one ends as it set out. This is its chord.
    chord = sum(cmath.exp(1e-5j * ((s / 10 - 49.95) ** 2 - 2500)) for s in range(1000)) / 10
    plan, heights, cants, at = [], [], [], 0j
    for i in range(math.ceil(length / 100)):
        sign = (-1) ** i
        clothoid = model.add(f"IFCCLOTHOID({here},{sign * math.sqrt(50_000):.9f})")
        plan.append(segment(flat(at, 1), -50, 100, clothoid))
        at += chord if sign > 0 else chord.conjugate()
        parabola = model.add(f"IFCPOLYNOMIALCURVE({here},(0.,1.),{reals((0, sign / 100, -sign / 1e4))},$)")
        heights.append(segment(flat(100 * i, complex(1, sign / 100)), 0, 100.0017, parabola))
        cants.append(segment(model.frame((100 * i, 0.05, 0), (0, sign * 0.06, 1)), 0, 100, clothoid))
    end = model.frame((100 * len(plan), 0.05, 0), (0, (-1) ** len(plan) * 0.06, 1))
    curve = model.add(f"IFCCOMPOSITECURVE(({','.join(plan)}),.F.)")
    curve = model.add(f"IFCGRADIENTCURVE(({','.join(heights)}),.F.,{curve},$)")
    return model.add(f"IFCSEGMENTEDREFERENCECURVE(({','.join(cants)}),.F.,{curve},{end})")


def sleepers(count: int) -> Scene:
    """One shape, placed every 0.6 m along one alignment."""
    model = Model("IFC4X3_ADD2")
    track = _track(model, 0.6 * count)
    shape = model.body(model.box((-0.125, -1.3, -0.2), (0.25, 2.6, 0.2)))
    shared = model.add(f"IFCREPRESENTATIONMAP({model.origin},{shape})")
    as_it_is = model.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{model.point(0, 0, 0)},$,$)")
    for i in range(count):
        point = model.add(f"IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({0.6 * i:.1f}),$,$,$,{track})")
        axes = model.add(f"IFCAXIS2PLACEMENTLINEAR({point},$,$)")
        body = model.body(model.add(f"IFCMAPPEDITEM({shared},{as_it_is})"), "MappedRepresentation")
        model.element("IFCTRACKELEMENT", model.add(f"IFCLINEARPLACEMENT({model.root},{axes},$)"), body)
    return model.finish(0.13 * count)


def _add_wall(model: Model, placement: str, windows: int) -> float:
    length = 2 * windows + 1
    voids = [model.box((1 + 2 * i, 0, 1), (1, 0.3, 1.2)) for i in range(windows)]
    model.element("IFCWALL", placement, model.body(model.box((0, 0, 0), (length, 0.3, 3))), voids)
    return 0.3 * (3 * length - 1.2 * windows)


def wall(count: int) -> Scene:
    """A box with a row of box openings."""
    model = Model()
    return model.finish(_add_wall(model, model.place(model.root, (0, 0, 0), 0.3), count))


def _add_beam(model: Model, placement: str, holes: int) -> float:
    width, depth, web, flange, fillet, bolt = 0.15, 0.3, 0.008, 0.012, 0.015, 0.011
    cope_length, cope_depth = 0.1, 0.04
    length = max(6, 0.3 + 0.03 * holes)
    position = model.add(f"IFCAXIS2PLACEMENT2D({model.point(0, 0)},$)")
    sizes = reals((width, depth, web, flange, fillet))[1:-1]
    section = model.add(f"IFCISHAPEPROFILEDEF(.AREA.,$,{position},{sizes},$,$)")
    body = model.body(model.extrusion(section, model.frame((0, 0, 0), (1, 0, 0), (0, 1, 0)), length))
    voids = [
        model.box((x, -width / 2, depth / 2 - cope_depth), (cope_length, width, cope_depth))
        for x in (0, length - cope_length)
    ]
    for i in range(holes):
        inset = 0.05 + 0.06 * (i // 4)
        at = (length - inset if i % 2 else inset, -0.05, 0.04 if i % 4 < 2 else -0.04)
        voids.append(model.rod(model.frame(at, (0, 1, 0)), bolt, 0.1))
    model.element("IFCBEAM", placement, body, voids)
    # One flange with its two fillets, beside the web.
    overhang = (width - web) * flange + (2 - math.pi / 2) * fillet**2
    copes = 2 * cope_length * (overhang + web * cope_depth)
    return length * (2 * overhang + web * depth) - copes - holes * math.pi * bolt**2 * web


def steel_beam(count: int) -> Scene:
    """An I-section with fillets, coped at both ends, with `count` bolt holes through its web."""
    model = Model()
    return model.finish(_add_beam(model, model.place(model.root, (0, 0, 0), 0.3), count))


def frame(count: int) -> Scene:
    """About `count` slabs, columns and beams. Columns and beams reach through the slab and into each other.

    Its volume is that of their union, to which the own volumes add up.
    """
    model = Model()
    storeys = 10
    bays = max(1, round(math.sqrt(count / storeys / 3)) - 1)
    side = 6 * bays + 0.4
    for level in range(storeys):
        storey = model.place(model.root, (0, 0, 3 * level), 0.3)
        model.element("IFCSLAB", storey, model.body(model.box((-0.2, -0.2, 2.8), (side, side, 0.2))))
        for i, j in itertools.product(range(bays + 1), repeat=2):
            column = model.body(model.box((-0.2, -0.2, 0), (0.4, 0.4, 3)))
            model.element("IFCCOLUMN", model.place(storey, (6 * i, 6 * j, 0)), column)
            for turn in [0] * (i < bays) + [1] * (j < bays):
                beam = model.body(model.box((0, -0.15, 2.4), (6, 0.3, 0.6)))
                model.element("IFCBEAM", model.place(storey, (6 * i, 6 * j, 0), turn * math.pi / 2), beam)
    columns, beams = (bays + 1) ** 2, 2 * bays * (bays + 1)
    return model.finish(storeys * (0.2 * side**2 + columns * 0.16 * 2.8 + beams * 5.6 * 0.3 * 0.4))


def building(storeys: int) -> Scene:
    """Walls with windows, slabs with shafts, coped beams, and round columns that share one shape."""
    model = Model()
    column = model.body(model.rod(model.origin, 0.2, 3))
    column_map = model.add(f"IFCREPRESENTATIONMAP({model.origin},{column})")
    as_it_is = model.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{model.point(0, 0, 0)},$,$)")
    volume = 0.0
    for level in range(storeys):
        storey = model.place(model.root, (0, 0, 3.2 * level), 0.3)
        shafts = [model.box((3 + 8 * i, 1, 0), (2, 2, 0.2)) for i in range(4)]
        slab = model.body(model.box((0, 0, 0), (40, 40, 0.2)))
        model.element("IFCSLAB", model.place(storey, (0, 0, -0.2)), slab, shafts)
        volume += 0.2 * (1600 - 16)
        for i in range(40):
            x, y = 10 * (i % 4), 4 * (i // 4)
            volume += _add_wall(model, model.place(storey, (x, y, 0)), i % 5) + math.pi * 0.04 * 3
            mapped = model.body(model.add(f"IFCMAPPEDITEM({column_map},{as_it_is})"), "MappedRepresentation")
            model.element("IFCCOLUMN", model.place(storey, (x + 1, y + 2, 0)), mapped)
            if i % 10 == 0:
                volume += _add_beam(model, model.place(storey, (x + 1.2, y + 2, 2.85)), 8)
    return model.finish(volume)
