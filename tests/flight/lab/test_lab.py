import math
from copy import deepcopy

import numpy as np
import pytest
from helpers import attitudes, between, fly, hold

from spacesim.files.flights import open_flight
from spacesim.flight.lab.camera_set import CHART_POINTS
from spacesim.flight.lab.experiments import PATTERNS
from spacesim.flight.steps import Step
from spacesim.world.schema import Pose

PIXEL = 2 * math.tan(math.radians(30)) / 720
STARTS = [Pose(orientation=q.wxyz) for q in attitudes(20, seed=5)]


def stretch(rows):
    sizes = np.linalg.svd(rows, compute_uv=False)
    return sizes[0] / sizes[-1]


def test_from_a_fresh_start_the_lab_makes_an_egg():
    player = open_flight(step=(Step(press="lab"), hold("soak", 5))).playable.player()
    player.run()
    (left, _, quaternion, _), (right, _, matrix, _) = player.sim.frame().panes
    assert (left, right, player.sim.lab.camera_set.precision) == ("quaternion", "matrix", "float16")
    assert stretch(matrix[:2]) > 1.3  # in the picture's own plane, where it can be seen
    assert stretch(quaternion) < 1.01


def test_float16_stretches_from_nearly_every_attitude():
    rigs = [fly("lab", hold("soak", 4), start=start).sim.lab.camera_set for start in STARTS]
    assert sum(stretch(camera_set.matrix.rotation_matrix()) > 1.1 for camera_set in rigs) >= 19
    assert max(stretch(camera_set.quaternion.rotation_matrix()) for camera_set in rigs) < 1.01


def test_ordinary_flying_parts_the_labs_views_within_seconds():
    camera_set = fly("lab", hold("yaw_left pitch_up", 5), start=STARTS[0]).sim.lab.camera_set
    assert (
        math.degrees(between(camera_set.matrix.orientation, camera_set.quaternion.orientation)) > 3
    )


@pytest.mark.parametrize(
    ("precision", "seconds", "count"), [("float32", 10, 8), ("float64", 30, 3)]
)
@pytest.mark.slow
def test_a_soak_swings_the_matrixs_view_and_not_the_quaternions(precision, seconds, count):
    """benchmarks/drift.py tries twenty attitudes."""
    swung = 0
    for start in STARTS[:count]:
        player = fly(start=start, precision=precision)
        camera_set = player.sim.lab.camera_set
        while player.sim.seconds < seconds:
            player.perform(hold("soak", 0.25))
            if between(camera_set.matrix.orientation, start.attitude()) > math.radians(10):
                swung += 1
                break
        assert player.sim.seconds > 4, "it must unfold slowly enough to watch"
        assert between(camera_set.quaternion.orientation, start.attitude()) < PIXEL
    assert swung == count


@pytest.mark.parametrize("precision", PATTERNS)
def test_each_burst_nets_to_no_turn(precision):
    for burst in PATTERNS[precision].bursts:
        assert len({row for row, _ in burst}) == 1
        assert abs(math.remainder(sum(angle for _, angle in burst), math.tau)) < 1e-12


def test_toggling_shows_what_the_matrix_gathered_and_keeps_the_place():
    player = fly(hold("forward soak", 3))
    before = player.sim.frame()
    player.perform(Step(press="toggle_camera"))
    after = player.sim.frame()
    assert after.position == before.position
    assert (after.panes[0].matrix == player.sim.lab.camera_set.matrix.rotation_matrix()).all()
    assert player.sim.lab.camera_set.matrix.drift > 100 * player.sim.lab.camera_set.quaternion.drift
    assert "{lab}" in player.sim.notices.notice and "{soak}" in player.sim.notices.notice


def test_lab_keys():
    soaked = ["lab", hold("soak", 4)]
    mended = fly(*soaked, "orthonormalize", start=STARTS[0]).sim.lab.camera_set
    assert stretch(mended.matrix.rotation_matrix()) < 1.002 and mended.steps == 960
    fresh = fly(*soaked, "reset_cameras", start=STARTS[0]).sim.lab.camera_set
    assert stretch(fresh.matrix.rotation_matrix()) < 1.002 and fresh.steps == 0
    assert fly("lab", "precision", "precision").sim.lab.camera_set.matrix.precision == "float64"
    left = fly(*soaked, "lab").sim
    assert (left.lab.camera_set.precision, len(left.frame().panes)) == ("float32", 1)


@pytest.fixture(scope="module")
def broken_down():
    return fly("toggle_camera", hold("soak", 25), hold("forward", 1), start=STARTS[1])


@pytest.mark.parametrize("mend", ["reset_cameras", "orthonormalize", "reset"])
@pytest.mark.xdist_group("breakdown")
def test_after_a_breakdown_the_ship_flies_on_and_a_key_mends_it(broken_down, mend):
    player = deepcopy(broken_down)
    sim = player.sim
    assert 30_000 < sim.lab.camera_set.diverged_after < sim.lab.camera_set.steps
    assert [(pane.camera, pane.matrix) for pane in sim.frame().panes] == [("matrix", None)]
    assert 3 < math.hypot(*sim.ship.motion.position) < 10
    player.perform(Step(press=mend))
    assert stretch(sim.frame().panes[0].matrix) < 1.0001


def test_the_chart_is_bounded_and_spans_the_whole_run():
    camera_set = fly("lab", hold("soak", 60)).sim.lab.camera_set
    steps = [point[0] for point in camera_set.history.points]
    assert CHART_POINTS / 3 < len(steps) <= CHART_POINTS
    assert steps[0] == 0 and np.diff([*steps, camera_set.steps]).max() < camera_set.steps / 30


def test_the_euler_camera_starts_from_the_present_attitude_beside_the_quaternion():
    player = fly("lab", "precision", hold("roll_left pitch_up", 0.7), hold("", 1), "euler")
    (_, _, left, _), (name, _, right, _) = player.sim.frame().panes
    assert name == "euler" and np.abs(left - right).max() < 1e-6
    player.perform(hold("yaw_left", 1))
    left, right = (pane.matrix for pane in player.sim.frame().panes)
    assert np.abs(left - right).max() > 0.3


@pytest.mark.parametrize("precision", ["float16", "float32", "float64"])
@pytest.mark.parametrize("pitch", [0, -89, 135, 700])
def test_to_lock_eases_to_exactly_90_degrees_and_brings_the_sky_grid(precision, pitch):
    player = fly("euler", Step(turn=(pitch, 20, 10)), "to_lock", precision=precision)
    euler, pitches = player.sim.lab.camera_set.euler, []
    for _ in range(300):
        pitches.append(euler.angles[0])
        player.perform(Step(seconds=1 / 120))
    assert euler.angles[0] == getattr(np, precision)(np.pi / 2) and player.sim.frame().sky_grid
    steps = np.degrees(np.abs(np.diff(pitches)))
    assert steps.max() < 1.3 and steps[0] < 0.1 and steps[239] < 0.1


def test_to_lock_selects_the_euler_camera_and_overrules_an_autopilot_and_a_held_key():
    tour = "waypoint", hold("forward yaw_left", 3), "waypoint", "tour", hold("", 0.5)
    lab = fly(*tour, "to_lock", hold("pitch_up", 1), hold("", 3), precision="float64").sim.lab
    assert lab.shown == ("euler",) and lab.camera_set.euler.lock_distance == 0


def test_leaving_the_euler_camera_ends_the_easing():
    player = fly("to_lock", hold("", 0.5), "euler")
    before = player.sim.ship.orientation
    player.perform(hold("", 2))
    assert player.sim.ship.orientation == before
