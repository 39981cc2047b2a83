"""Each mistake's picture, against the wrong computation done here with SciPy or by hand."""

import math

import numpy as np
import pytest
from helpers import attitudes, fly, hold, picture, project, scipy, spot
from scipy.spatial.transform import Rotation

from spacesim.camera.mistakes import MISTAKES
from spacesim.flight.steps import Step
from spacesim.world.bodies import Marker
from spacesim.world.schema import Pose

PANE = (400, 300)


def halves(point, *steps, **settings):
    """Where a marker lands in the left half and in the right, each from its own corner."""
    marker = Marker(position=tuple(point), radius=0.12, color="#ff0000")
    red = picture(fly(*steps, bodies=[marker], **settings), (800, 300))[..., 0]
    return spot(red[:, :400])[0], spot(red[:, 400:])[0]


def test_rotating_first_draws_the_rotated_point_less_the_position():
    point, position = np.array([0.5, 0.4, -3.0]), np.array([1.0, -0.5, 7.0])
    turn = Rotation.from_euler("XY", (8, 15), degrees=True).inv()  # pitch, then its own yaw
    left, right = halves(
        point, Step(turn=(8, 15, 0)), start=Pose(tuple(position)), mistake="rotate-first"
    )
    assert math.dist(left, project(turn.apply(point - position), PANE)) < 0.2
    assert math.dist(right, project(turn.apply(point) - position, PANE)) < 0.2
    assert math.dist(left, right) > 30


def test_about_the_worlds_axes_a_pitch_after_a_quarter_yaw_is_a_roll():
    steps = Step(turn=(0, 90, 0)), Step(turn=(20, 0, 0))
    left, right = halves((-10, 2, 0), *steps, mistake="world-axes")
    s, c = math.sin(math.radians(20)), math.cos(math.radians(20))
    assert math.dist(left, project((0, 2 * c - 10 * s, -10 * c - 2 * s), PANE)) < 0.2
    assert math.dist(right, project((2 * s, 2 * c, -10), PANE)) < 0.2


def hofmanns_matrix(q):
    a, b, c, d = q
    return [
        [1 - 2 * (c * c + d * d), 2 * (b * c - a * d), 2 * (b * d + a * c)],
        [2 * (b * c + a * d), 1 - 2 * (d * d + b * b), 2 * (c * d - a * b)],
        [2 * (b * d - a * c), 2 * (c * d + a * b), 1 - 2 * (b * b + c * c)],
    ]


def test_never_normalising_draws_the_matrix_of_a_quaternion_that_rounding_has_changed():
    start = Pose(orientation=(0.03, 0.02, 1, 0.01))
    q = list(map(np.float32, start.attitude()))
    for tick in range(660):  # the soak: 6° there and back, about each row in turn
        for angle in (-math.radians(6), math.radians(6)):
            w = np.float32(math.cos(angle / 2))
            x, y, z = (
                part * np.float32(math.sin(angle / 2)) for part in hofmanns_matrix(q)[tick % 3]
            )
            a, b, c, d = q
            q = (a * w - b * x - c * y - d * z, a * x + b * w + c * z - d * y,
                 a * y - b * z + c * w + d * x, a * z + b * y - c * x + d * w)  # fmt: skip
    assert abs(math.hypot(*q) - 1) > 0.03
    point = np.array([1.0, 3.0, 10.0])
    left, right = halves(point, hold("soak", 5.5), start=start, mistake="no-normalise")
    assert math.dist(left, project(scipy(start.attitude()).apply(point), PANE)) < 0.3
    assert math.dist(right, project(np.array(hofmanns_matrix(q), float) @ point, PANE)) < 0.3
    assert math.dist(left, right) > 10


@pytest.mark.parametrize("precision", ["float16", "float32", "float64"])
def test_a_soak_soon_shows_the_missing_normalisation(precision):
    for q in attitudes(3):
        start = Pose(orientation=q.wxyz)
        player = fly(start=start, mistake="no-normalise", precision=precision)
        while (camera := player.sim.lab.camera_set.mistaken) and camera.drift < 0.2:
            player.perform(hold("soak", 0.25))
            assert player.sim.seconds < 12


def test_the_key_steps_through_the_mistakes_and_none_changes_the_right_camera():
    flying = hold("forward pitch_up yaw_left", 1)
    plain = fly(flying, flying).sim.ship
    for n, name in enumerate([*MISTAKES, "none"]):
        sim = fly(flying, *["mistake"] * n, flying).sim
        assert sim.lab.shown[1:] == ((name,) if name != "none" else ())
        assert (sim.ship.motion.position, sim.ship.orientation) == (
            plain.motion.position,
            plain.orientation,
        )


@pytest.mark.parametrize("action", ["lab", "euler", "toggle_camera", "to_lock"])
def test_choosing_another_camera_ends_the_mistake(action):
    assert fly(action, mistake="world-axes").sim.lab.mistake == "none"


def test_a_quaternion_that_has_broken_down_leaves_its_half_empty_until_a_reset():
    wide = [Step(turn=(170, 160, 150))] * 60
    player = fly(*wide, mistake="no-normalise", precision="float16")
    assert player.sim.frame().panes[1].matrix is None
    player.perform(Step(press="reset_cameras"))
    assert player.sim.frame().panes[1].matrix is not None
