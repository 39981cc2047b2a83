import math

import numpy as np
import pytest
from helpers import attitudes, between, fly, hold
from numpy.testing import assert_allclose

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.flight.plan import Step
from spacesim.world.schema import Pose

CAMERAS = {"quaternion": QuaternionCamera, "matrix": MatrixCamera, "euler": EulerCamera}
# What is held, for how many thirtieths of a second, after which press.
KEYS = [
    ("forward yaw_left", 40, None),
    ("forward boost pitch_up roll_right", 25, "faster"),
    ("left down", 11, "flight_assist"),
    ("", 20, "slower"),
    ("brake", 7, None),
    ("yaw_right back up", 290, "flight_assist"),
]


def run(controller, seconds, fps=60):
    for _ in range(round(seconds * fps)):
        controller.update(1 / fps)


@pytest.mark.parametrize("fps", [30, 240, 150])
@pytest.mark.parametrize("precision", ["float32", "float64"])
@pytest.mark.parametrize("name", CAMERAS)
def test_it_ends_where_the_app_does_bit_for_bit(name, precision, fps):
    start = Pose((1, 2, 3), orientation=attitudes(1)[0].wxyz)
    steps = [Step(press=press, hold=tuple(held.split()), seconds=n / 30) for held, n, press in KEYS]
    sim = fly(*steps, camera=name, precision=precision, start=start).sim

    camera = CAMERAS[name](start.position, precision, start.attitude())
    controller = FlyController(camera, speed=10)
    for held, thirtieths, press in KEYS:
        controller.release_all()
        for action in filter(None, [press, *held.split()]):
            controller.press(action)
        run(controller, thirtieths / 30, fps)
    assert tuple(camera.position) == sim.ship.motion.position
    assert camera.rows() == sim.lab.camera.rows()
    assert tuple(controller.velocity) == sim.ship.motion.velocity != (0, 0, 0)


def test_it_reaches_its_speed_and_ninety_degrees_a_second():
    controller = FlyController(camera := QuaternionCamera(), speed=4)
    controller.press("forward")
    controller.press("roll_left")
    run(controller, 8)
    before = camera.position.copy(), camera.orientation
    run(controller, 1)
    assert_allclose(camera.position - before[0], (0, 0, -4), atol=1e-6)
    assert between(camera.orientation, before[1]) == pytest.approx(math.pi / 2)


def test_look_turns_by_exactly_its_angles_and_a_tap_between_two_frames_counts():
    controller, expected = FlyController(camera := QuaternionCamera()), QuaternionCamera()
    for pitch, yaw in ((0, 0.123456789012), (-0.3, 0)):
        controller.look(pitch, yaw)
        controller.update(1 / 30)
        expected.pitch(pitch)
        expected.yaw(yaw)
    assert between(camera.orientation, expected.orientation) < 1e-14
    controller.press("up")
    controller.release("up")
    run(controller, 5)
    assert camera.position.any() and not controller.velocity.any()


def test_the_view_moves_evenly_between_ticks():
    controller = FlyController(QuaternionCamera())
    controller.press("right")
    run(controller, 10)
    places = []
    for _ in range(40):
        controller.update(1 / 1000)
        places.append(np.linalg.inv(controller.view_matrix())[0, 3])
    assert_allclose(np.diff(places), 0.01, rtol=1e-6)


def test_the_program_may_move_the_camera_itself():
    controller = FlyController(camera := QuaternionCamera())
    controller.press("forward")
    run(controller, 1)
    camera.position[0] = 100
    camera.yaw(1)
    assert (controller.view_matrix() == camera.view_matrix()).all()
    controller.update(1 / 240)
    assert_allclose(controller.view_matrix(), camera.view_matrix())
    run(controller, 0.1)
    assert 99 < camera.position[0] < 100


def test_a_stall_is_cut_short_unless_max_dt_allows_it():
    for max_dt, seconds in (({}, 0.125), ({"max_dt": math.inf}, 2)):
        controller = FlyController(QuaternionCamera(precision="float32"), **max_dt)
        controller.press("forward")
        controller.update(2)
        assert (
            tuple(controller.camera.position)
            == fly(hold("forward", seconds)).sim.ship.motion.position
        )


def test_a_matrix_that_has_diverged_stays_where_it_is():
    (camera := MatrixCamera(position=(1, 2, 3))).set_matrix(np.zeros((3, 3)))
    controller = FlyController(camera)
    controller.press("forward")
    run(controller, 1)
    assert camera.position.tolist() == [1, 2, 3]


BAD = {
    "negative dt": lambda c: c.update(-1e-9),
    "nan dt": lambda c: c.update(math.nan),
    "infinite dt": lambda c: c.update(math.inf),
    "unknown press": lambda c: c.press("froward"),
    "the app's own action": lambda c: c.press("soak"),
    "unknown release": lambda c: c.release(None),
    "nan look": lambda c: c.look(0.5, math.nan),
    "no speed": lambda c: setattr(c, "speed", 0),
}


@pytest.mark.parametrize("bad", BAD)
def test_a_bad_argument_changes_nothing(bad):
    tried, untouched = (FlyController(QuaternionCamera()) for _ in range(2))
    for controller in (tried, untouched):
        controller.press("forward")
        controller.update(0.01)
        controller.press("faster")
    with pytest.raises(ValueError):
        BAD[bad](tried)
    assert tried.speed == 10
    for controller in (tried, untouched):
        run(controller, 0.5)
    assert (tried.view_matrix() == untouched.view_matrix()).all()
