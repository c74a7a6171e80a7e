"""The benchmarks' inputs and verdicts. No peer is installed and no time is asserted."""

import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from subprocess import PIPE, Popen, run
from xml.etree import ElementTree

import numpy as np
import pytest

from bench import booleans, dense, dense_scenes, meshes, report, scenes, side_by_side
from bench.command import Netbody, wait_until_idle
from bench.model import Scene
from bench.results import Results, goals
from bench.side_by_side import Entry, Quality
from bench.tiling import tile

NETBODY = Netbody(Path(os.environ["NETBODY_COMMAND"]), limit=300, repetitions=1)
BUILD = Path(os.environ["NETBODY_BUILD_DIR"])
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]], dtype=float) + 1000
FACES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])


@pytest.mark.parametrize(
    "generate",
    [
        scenes.slab_apart,
        scenes.slab_overlapping,
        scenes.slab_round,
        scenes.half_spaces,
        scenes.united_row,
        scenes.united_stairs,
        scenes.grille,
        scenes.wall,
        scenes.steel_beam,
        scenes.building,
    ],
)
@pytest.mark.parametrize("count", [6, 150])
def test_scenes_have_their_stated_volume(
    generate: Callable[[int], Scene], count: int, tmp_path: Path
) -> None:
    scene = generate(count if generate != scenes.building else count // 6)
    (tmp_path / "scene.ifc").write_text(scene.text)
    rows = NETBODY.inspect(tmp_path / "scene.ifc", 1)[0]
    assert {row["status"] for row in rows} == {"ok"}
    assert sum(float(row["NetVolume"]) for row in rows) == pytest.approx(scene.net_volume, rel=1e-6)


def test_tiles_are_distinct_copies(tmp_path: Path) -> None:
    text = scenes.wall(2).text.replace("',$,$,$,", "',$,'100% #1''s',$,")
    (tmp_path / "one.ifc").write_text(text)
    tile(tmp_path / "one.ifc", 5, tmp_path / "five.ifc")
    rows = NETBODY.inspect(tmp_path / "five.ifc", 1, "-o", str(tmp_path / "five.obj"))[0]
    assert [float(row["NetVolume"]) for row in rows] == pytest.approx([0.3 * (15 - 2.4)] * 5)
    assert len({row["global_id"] for row in rows}) == 5
    assert {row["name"] for row in rows} == {"100% #1's"}
    assert len({tuple(part[1].min(axis=0)) for part in meshes.read_obj(tmp_path / "five.obj", range(5))}) == 5
    assert (tmp_path / "five.ifc").read_text().count("IFCPROJECT") == 1


def test_judge_tells_closed_from_open() -> None:
    unwelded = CORNERS[FACES].reshape(-1, 3) + np.linspace(0, 1e-7, 12)[:, None]
    bodies = meshes.judge(
        [
            (1, CORNERS, FACES),
            (1, CORNERS, FACES[:, ::-1]),
            (2, CORNERS, FACES[:3]),
            (3, CORNERS, FACES[:2]),
            (3, CORNERS, FACES[2:]),
            (4, unwelded, np.arange(12).reshape(-1, 3)),
            (5, CORNERS, np.vstack([FACES[:3], FACES[3, ::-1]])),
        ]
    )
    assert [bodies[i].closed for i in range(1, 6)] == [True, False, True, True, False]
    assert [bodies[i].volume for i in (1, 3, 4)] == pytest.approx([2, 1, 1], rel=1e-5)


def test_a_reference_needs_a_plurality_of_code_bases() -> None:
    def reference(*votes: tuple[str, float]) -> float | None:
        return meshes.vote((name, {1: meshes.Body(4, True, volume)}) for name, volume in votes).get(1)

    assert reference(("netbody", 5), ("a", 7), ("b", 7)) == 7
    assert reference(("netbody", 5), ("a", 7), ("a", 7)) is None
    assert reference(("netbody", 5), ("a", 5), ("b", 7), ("c", 7)) is None


def test_a_mesh_with_reversed_faces_has_no_vote() -> None:
    split = np.vstack([CORNERS, (CORNERS[1] + CORNERS[2]) / 2])
    t_junction = np.vstack([[[0, 2, 4], [0, 4, 1]], FACES[1:]])
    reversed_face = np.vstack([FACES[:2], FACES[2, ::-1], FACES[3]])
    bodies = meshes.judge([(1, split, t_junction), (2, CORNERS, reversed_face), (3, CORNERS, FACES[1:3])])
    assert [bodies[i].oriented for i in (1, 2, 3)] == [True, False, False]
    assert meshes.vote([("a", bodies), ("b", bodies)]) == {1: pytest.approx(1)}


def test_dense_cuts_have_the_volume_that_manifold_gives(tmp_path: Path) -> None:
    runs = list(dense.run_dense(NETBODY, None, dense_scenes.SCENES, 60, tmp_path))
    assert [run.failures for run in runs] == [{}] * 9
    assert "A ring groove" in report.markdown(Results(dense=runs))


@pytest.mark.skipif(not (BUILD / "python").is_dir(), reason="this build has no Python package")
def test_mesh_booleans_have_the_volume_that_manifold_gives() -> None:
    runs = list(booleans.run_booleans(BUILD, booleans.CASES, 1))
    assert [(set(run.seconds), run.failures) for run in runs] == [(set(booleans.KERNELS), {})] * len(
        booleans.CASES
    )
    assert "Two lumpy balls" in report.markdown(Results(booleans=runs))


def test_a_dense_cut_with_a_wrong_volume_gets_no_time() -> None:
    run = dense.DenseRun("scene", 12)
    dense.take_turns(run, {dense.NETBODY: lambda: (0.1, 1.01), dense.MANIFOLD: lambda: (1, 1)}, 2)
    assert (run.seconds, run.failures) == ({dense.MANIFOLD: 1}, {dense.NETBODY: "volume 1.01, not 1"})
    assert [goal.met for goal in goals(Results(dense=[run]))] == [False, False]


def test_cutters_share_a_layer_only_if_their_boxes_lie_apart() -> None:
    cutters = [(i, CORNERS + np.array([x, 0, 0]), FACES) for i, x in enumerate([0, 0.5, 3, 1])]
    assert [[part[0] for part in layer] for layer in dense.layers(cutters)] == [[0, 2], [1], [3]]


def test_goals_pass_over_peers_that_skip_openings() -> None:
    uncut = Quality(
        elements=4, meshed=4, closed=4, with_reference=4, right=0, voided=4, uncut=4, triangles=48
    )
    results = Results()
    for model, web_ifc in (("a<b.ifc", 1), ("c.ifc", 16)):
        results.entries += [
            Entry(model, "netbody", 1, [9, 1, 0.5]),
            Entry(model, "web-ifc", 1, [web_ifc]),
            Entry(model, "ifcfast", 1, [0.1], quality=uncut),
            Entry(model, "ifclite-geom", 1, [2]),
            Entry(model, "ifcopenshell:opencascade", 1, failure="over 20 s", at_least=20),
        ]
    found = goals(results)
    assert [goal.value for goal in found] == pytest.approx([4, 1, 2, 2, 20, 20])
    assert [goal.met for goal in found[1:]] == [False, False, True, True, True]
    assert [goal.lower_bound for goal in found] == [False] * 4 + [True] * 2
    assert "skips openings on 2" in report.markdown(results)
    assert "over 20 s" in "".join(ElementTree.fromstring(report.chart(results.entries)).itertext())


def test_netbody_is_judged_by_its_meshes(tmp_path: Path) -> None:
    (tmp_path / "wall.ifc").write_text(scenes.wall(3).text)
    (entry,) = side_by_side.compare(NETBODY, [], tmp_path / "wall.ifc", [1], 60, tmp_path)
    assert entry.quality
    assert (entry.quality.closed, entry.quality.voided, entry.quality.uncut) == (1, 1, 0)


def test_a_turn_waits_for_a_worker_that_goes_on_after_its_answer(tmp_path: Path) -> None:
    worker = """
import os, sys, time
done = os.open(sys.argv[1], os.O_CREAT | os.O_WRONLY)
print("answer", flush=True)
while time.process_time() < 0.3: pass
os.write(done, b"done")
sys.stdin.read()
"""
    with Popen([sys.executable, "-c", worker, tmp_path / "done"], stdin=PIPE, stdout=PIPE) as process:
        assert process.stdout.readline() == b"answer\n"
        wait_until_idle(process, 60)
        assert (tmp_path / "done").read_text() == "done"


def test_command_writes_its_results(tmp_path: Path) -> None:
    words = [sys.executable, "-m", "bench", "--build", str(NETBODY.path.parent), "--output", str(tmp_path)]
    run([*words, "--sections", "scenes,engines", "--openings", "1", "--repetitions", "1"], check=True)
    results = json.loads((tmp_path / "results.json").read_text())
    assert [abs(scene["volume_error"]) < 1e-6 for scene in results["scenes"]] == [True] * 4
    assert results["engines"]["voided"] == 10 * (1 + 32 + 4) + 1
    assert run([*words, "--peers", "nobody"], capture_output=True).returncode == 2
