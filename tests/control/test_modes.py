"""`level` and `orbit`, through the controller. The geometry is checked with NumPy and SciPy."""

import math

import numpy as np
import pytest
from helpers import attitudes, between, fly
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.control.actions import STEERING
from spacesim.flight.steps import Step
from spacesim.world.schema import Pose

Z = (0, 0, 1)
TURNS = ("pitch_up", "pitch_down", "yaw_left", "yaw_right", "left", "right", "up", "down")


def run(controller, seconds, fps=60):
    for _ in range(round(seconds * fps)):
        controller.update(1 / fps)


def any_controller(seed, mode):
    rng = np.random.default_rng(seed)
    position, target, up = rng.normal(size=(3, 3)) * [[10], [10], [10.0 ** rng.integers(-9, 9)]]
    camera = QuaternionCamera(position, orientation=attitudes(1, seed)[0])
    return FlyController(camera, mode=mode, up=up, target=target), rng


def random_ticks(controller, rng, actions, count=500):
    """Yields after each. The mouse often asks for more than there is before the pole."""
    for _ in range(count):
        if rng.random() < 0.05:
            controller.release_all()
            for action in rng.choice(sorted(actions), 3):
                controller.press(str(action))
        if rng.random() < 0.3:
            controller.look(*rng.normal(size=2) * rng.choice([0.01, 0.5, 20]))
        controller.update(1 / 120)
        yield controller.camera


def elevation(camera, up):
    return math.degrees(math.asin(camera.forward @ up))


def off_centre(controller):
    way = controller.target - controller.camera.position
    return np.linalg.norm(way / np.linalg.norm(way) - controller.camera.forward)


@pytest.mark.parametrize("seed", range(8))
def test_level_never_rolls_and_never_crosses_the_pole(seed):
    controller, rng = any_controller(seed, "level")
    steepest = 0
    for camera in random_ticks(controller, rng, STEERING):
        assert abs(camera.right @ controller.up) < 1e-9 and camera.up @ controller.up > 0
        steepest = max(steepest, abs(elevation(camera, controller.up)))
    assert steepest == pytest.approx(89, abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_orbit_keeps_the_target_in_the_middle_and_turning_keeps_the_distance(seed):
    controller, rng = any_controller(seed, "orbit")
    distance = math.dist(controller.camera.position, controller.target)
    for camera in random_ticks(controller, rng, TURNS):
        assert off_centre(controller) < 1e-9 and abs(camera.right @ controller.up) < 1e-9
        assert math.dist(camera.position, controller.target) == pytest.approx(distance, rel=1e-12)
    for camera in random_ticks(controller, rng, STEERING, 200):
        controller.pan(*rng.normal(size=2) / 10)
        controller.dolly(rng.uniform(0.8, 1.25))
        assert off_centre(controller) < 1e-9 and camera.up @ controller.up > 0


@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera, EulerCamera])
def test_a_square_of_the_mouse_leaves_no_roll_in_level(kind):
    rolls = {}
    for mode in ("free", "level"):
        controller = FlyController(camera := kind(), mode=mode)
        for pitch, yaw in ((30, 0), (0, 30), (-30, 0), (0, -30)):
            controller.look(math.radians(pitch), math.radians(yaw))
            controller.update(1 / 60)
        rolls[mode] = math.degrees(between(camera.orientation, (1, 0, 0, 0)))
    assert rolls["level"] < 1e-9 and (kind is EulerCamera or rolls["free"] > 14)


def test_level_yaws_about_up_and_moves_along_the_gaze_the_horizon_and_up():
    camera = QuaternionCamera()
    camera.look_at((0, 1, 1), up=Z)
    controller = FlyController(camera, mode="level", up=Z, glide=0)
    controller.look(0, 0.7)
    controller.update(1 / 60)
    turn = Rotation.from_rotvec((0, 0, 0.7))
    for action, way in {"forward": (0, 0.5**0.5, 0.5**0.5), "right": (1, 0, 0), "up": Z}.items():
        controller.press(action)
        run(controller, 1)
        assert_allclose(controller.velocity, 10 * turn.apply(way), atol=1e-12)
        controller.release(action)


def orbiting(**settings):
    return FlyController(QuaternionCamera((0, 0, 10)), mode="orbit", **settings)


def test_an_orbits_turn_pan_and_dolly_worked_by_hand():
    controller = orbiting(fov=math.pi / 2)  # so the view is 20 high at the target
    controller.look(0, math.pi / 2)  # to look left, it goes right
    run(controller, 0.1)
    assert_allclose(controller.camera.position, (10, 0, 0), atol=1e-12)
    controller.pan(0.25, 0.5)
    run(controller, 0.1)
    assert_allclose(controller.target, (0, 10, -5), atol=1e-12)
    controller.dolly(0.3)
    run(controller, 0.1)
    assert_allclose(controller.camera.position, (3, 10, -5), atol=1e-12)


@pytest.mark.parametrize(("action", "axis", "sign"), [("right", 0, 1), ("down", 1, -1)])
def test_in_orbit_a_key_moves_the_camera_its_own_way(action, axis, sign):
    controller = orbiting()
    controller.press(action)
    run(controller, 0.5)
    assert sign * controller.camera.position[axis] > 3


def test_an_orbit_closes_in_proportion_and_never_reaches_the_target():
    controller = orbiting()
    controller.press("forward")
    distances = []
    for _ in range(3):
        run(controller, 1)
        distances.append(controller.camera.position[2])
    assert distances[2] / distances[1] == pytest.approx(distances[1] / distances[0])
    for _ in range(5):
        controller.dolly(1e-12)
        run(controller, 0.1)
    assert 0 < controller.camera.position[2] < 1e-5 and off_centre(controller) < 1e-9


@pytest.mark.parametrize("mode", ["level", "orbit"])
@pytest.mark.parametrize(
    "orientation", [*attitudes(4), (0, 0, 0, 1), (0, 0, 1, 0), (1, 1, 0, 0)], ids=str
)
def test_a_change_of_mode_eases_over_in_under_a_second(mode, orientation):
    """The last three are upside down, facing away, and looking straight down."""
    controller = FlyController(camera := QuaternionCamera((0, 0, 10), orientation=orientation))
    poses = [camera.orientation]
    controller.mode = mode
    for _ in range(119):
        controller.update(1 / 120)
        poses.append(camera.orientation)
    rates = np.degrees([0, *map(between, poses, poses[1:])]) * 120
    assert rates.max() < 400 and np.diff(rates).max() < 8 and rates[-1] < 1e-9
    assert abs(camera.right[1]) < 1e-9 < camera.up[1] and camera.position.tolist() == [0, 0, 10]
    assert mode == "level" or off_centre(controller) < 1e-9


@pytest.mark.parametrize("mode", ["level", "orbit"])
@pytest.mark.parametrize("precision", ["float16", "float32", "float64"])
def test_a_camera_at_rest_stands_still(mode, precision):
    camera = QuaternionCamera((1, 2, 3), precision, attitudes(1)[0])
    controller = FlyController(camera, mode=mode, up=(1, 2, 2))
    controller.press("yaw_left")
    run(controller, 0.5)
    controller.release_all()
    run(controller, 1)
    before = camera.view_matrix()
    run(controller, 0.3)
    assert (camera.view_matrix() == before).all()


KEYS = [  # what is held, and for how many thirtieths of a second
    ("forward yaw_left zoom_in", 20),
    ("pitch_up roll_right boost back", 45),
    ("left down", 11),
    ("zoom_out", 9),
    ("yaw_right up", 10),
]


@pytest.mark.parametrize("fps", [30, 240])
@pytest.mark.parametrize("mode", ["free", "level", "orbit"])
@pytest.mark.parametrize("name", ["quaternion", "matrix"])
def test_the_controller_ends_where_the_app_does_bit_for_bit(name, mode, fps):
    start, target = Pose((1, 2, 3), orientation=attitudes(1)[0].wxyz), (4.0, -1.0, 0.5)
    steps = [Step(hold=tuple(held.split()), seconds=n / 30) for held, n in KEYS]
    sim = fly(*steps, camera=name, mode=mode, target=target, start=start).sim

    kind = {"quaternion": QuaternionCamera, "matrix": MatrixCamera}[name]
    camera = kind(start.position, "float32", start.attitude())
    controller = FlyController(camera, mode=mode, target=target)
    for held, thirtieths in KEYS:
        controller.release_all()
        for action in held.split():
            controller.press(action)
        run(controller, thirtieths / 30, fps)
    assert tuple(camera.position) == sim.ship.motion.position != start.position
    assert camera.rows() == sim.lab.camera.rows()
    assert controller.fov == math.radians(sim.ship.fov) < math.radians(50)


def test_zooming_magnifies_evenly_and_stops_at_the_limits():
    controller, slopes = FlyController(QuaternionCamera()), []
    controller.press("zoom_in")
    for _ in range(3):
        run(controller, 0.5)
        slopes.append(math.tan(controller.fov / 2))
    assert slopes[0] / slopes[1] == pytest.approx(slopes[1] / slopes[2])
    assert slopes[0] / slopes[1] == pytest.approx(math.exp(0.5), rel=0.01)
    run(controller, 5, 30)
    assert controller.fov == math.radians(1)
    controller.release_all()
    controller.press("zoom_out")
    run(controller, 9, 30)
    assert controller.fov == math.radians(170)


def test_the_velocity_does_not_jump_as_an_orbit_begins():
    controller = FlyController(QuaternionCamera((0, 0, 100)))
    controller.press("forward")
    controller.press("right")
    run(controller, 1)
    before, controller.mode = controller.velocity, "orbit"
    controller.update(1 / 120)
    assert_allclose(controller.velocity, before, rtol=0.1, atol=1e-9)
