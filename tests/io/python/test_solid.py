"""netbody.Solid, against arithmetic and against Manifold, which shares no code with it."""

import _thread

import numpy as np
import pytest
from manifold3d import Manifold, OpType

import netbody
from netbody import Mesh, Solid


def mesh_of(shape):
    mesh = shape.to_mesh64()
    return Mesh(np.array(mesh.vert_properties), np.array(mesh.tri_verts))


def cube(side, at=(0, 0, 0), **options):
    return Solid(mesh_of(Manifold.cube((side,) * 3).translate(at)), **options)


def balls(segments=64):
    return [Solid(mesh_of(Manifold.sphere(1, segments).rotate((turn, 0, 0)))) for turn in (0, 1)]


def test_the_operators():
    a, b = cube(2), cube(2, (1, 1, 1))
    assert [(c.volume, c.area, c.genus) for c in (a | b, a - b, a & b)] == [
        (15, 42, 0),
        (7, 24, 0),
        (1, 6, 0),
    ]
    assert netbody.union([]).mesh.vertices.shape == (0, 3)
    assert Solid((a - a).mesh).volume == 0
    assert Solid((a - b).mesh).volume == 7


@pytest.mark.parametrize("seed", range(5))
def test_many_at_once_agree_with_manifold(seed):
    draw = np.random.default_rng(seed).uniform
    ring = Manifold.cylinder(1, 1, 0.7, 20, True) - Manifold.cylinder(2, 0.2, 0.2, 12, True)
    shapes = [ring.rotate(draw(0, 90, 3)).translate(draw(0, 0.4, 3)) for _ in range(4)]
    first, *rest = solids = [Solid(mesh_of(shape)) for shape in shapes]
    for ours, operation in (
        (netbody.union(solids), OpType.Add),
        (netbody.difference(first, iter(rest)), OpType.Subtract),
        (netbody.intersection(solids), OpType.Intersect),
    ):
        theirs = Manifold.batch_boolean(shapes, operation)
        assert (ours.volume, ours.area) == pytest.approx((theirs.volume(), theirs.surface_area()), rel=1e-9)
        euler = len(ours.mesh.vertices) - len(ours.mesh.triangles) // 2
        assert euler == theirs.num_vert() - theirs.num_tri() // 2


def test_a_placement_and_a_transform_apply():
    step = np.eye(4)
    step[:3, 3] = 1
    mesh = cube(2).mesh
    assert (cube(2) & Solid(Mesh(mesh.vertices, mesh.triangles, step))).volume == 1
    assert (cube(2) & cube(2).transformed(step)).volume == 1
    with pytest.raises(ValueError, match="last row"):
        cube(2).transformed(step.T)


def test_each_triangle_has_its_origin():
    traced = (cube(2, id=4) - cube(2, (1, 1, 1), id=2**40)).traced()
    a, b, c = traced.mesh.vertices[traced.mesh.triangles.T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    assert (areas[traced.solids == 4].sum(), areas[traced.solids == 2**40].sum()) == (21, 3)
    assert traced.sources.max() < 12


def test_what_cannot_be_done_raises():
    mesh = cube(1).mesh
    with pytest.raises(netbody.Error, match="not closed"):
        Solid(Mesh(mesh.vertices, mesh.triangles[1:]))
    with pytest.raises(netbody.Error, match="not finite"):
        Solid(Mesh(mesh.vertices + np.inf, mesh.triangles))
    with pytest.raises(netbody.Error, match="limit"):
        netbody.union(balls(), max_work=1000)
    with pytest.raises(netbody.Error, match="cancelled"):
        netbody.union(balls(), cancelled=lambda: True)
    with pytest.raises(ZeroDivisionError):
        netbody.union(balls(), cancelled=lambda: 1 / 0)
    with pytest.raises(TypeError, match="not Mesh"):
        netbody.union([cube(1), mesh])
    with pytest.raises(TypeError, match="tolerance"):
        cube(1, tolerance=1e-5)


def test_ctrl_c_ends_a_call():
    with pytest.raises(KeyboardInterrupt):
        netbody.union(balls(), cancelled=_thread.interrupt_main)


def test_the_threads_change_nothing():
    one, two = (netbody.union(balls(128), threads=count).mesh for count in (1, 2))
    assert np.array_equal(one.vertices, two.vertices)
    assert np.array_equal(one.triangles, two.triangles)
