import math
import pickle

import numpy as np
import pytest
from helpers import attitudes, between, fly, hold
from numpy.testing import assert_allclose

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.flight.steps import Step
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
    "zero up": lambda c: setattr(c, "up", (0, 0, 0)),
    "unknown mode": lambda c: setattr(c, "mode", "swim"),
    "nan target": lambda c: setattr(c, "target", (0, math.nan, 0)),
    "short velocity": lambda c: setattr(c, "velocity", (1, 2)),
    "negative glide": lambda c: setattr(c, "glide", -1),
    "fov in degrees": lambda c: setattr(c, "fov", 60),
    "no function": lambda c: setattr(c, "constrain", 1.7),
    "infinite pan": lambda c: c.pan(0, math.inf),
    "dolly onto the target": lambda c: c.dolly(0),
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


def test_a_camera_cannot_orbit_its_own_position():
    camera = QuaternionCamera(orientation=(1, 2, 3, 4))
    rows = camera.rows()
    with pytest.raises(ValueError, match="at its target"):
        FlyController(camera, mode="orbit")
    controller = FlyController(camera)
    with pytest.raises(ValueError, match="at its target"):
        controller.mode = "orbit"
    controller.target, controller.mode = (1, 0, 0), "orbit"
    with pytest.raises(ValueError, match="at its target"):
        controller.target = camera.position
    assert controller.target.tolist() == [1, 0, 0] and camera.rows() == rows


@pytest.mark.parametrize("mode", ["free", "level", "orbit"])
def test_a_constraint_that_gives_nan_undoes_the_whole_update(mode):
    tried, untouched = (FlyController(QuaternionCamera((0, 1, 9)), mode=mode) for _ in range(2))
    for controller in (tried, untouched):
        controller.press("forward")
        controller.press("zoom_in")
        controller.update(0.11)
        controller.look(0.1, 0.2)
        controller.pan(0.1, 0.2)
    answers = iter([(1, 2, 3), (1, 2, 4), (1, math.nan, 5)])
    tried.constrain = lambda position: next(answers)
    with pytest.raises(ValueError, match="`constrain` gives must be finite"):
        tried.update(0.105)
    tried.constrain = None
    for seconds in (0, 0.1):
        for controller in (tried, untouched):
            controller.update(seconds)
        assert (tried.view_matrix() == untouched.view_matrix()).all() and tried.fov == untouched.fov


def at_eye_height(position):
    return position[0], 1.7, position[2]


@pytest.mark.parametrize("constrain", [None, at_eye_height])
@pytest.mark.parametrize("fps", [50, 144, 500])
def test_an_eye_height_gives_even_steps_by_hand_and_by_constrain(constrain, fps):
    (camera := QuaternionCamera()).pitch(-0.5)
    controller, places = FlyController(camera, glide=0, constrain=constrain), []
    controller.press("forward")
    for _ in range(fps):
        controller.update(1 / fps)
        if constrain is None:
            camera.position[1] = 1.7
        places.append(np.linalg.inv(controller.view_matrix())[:3, 3])
    steps = np.diff(places[fps // 2 :], axis=0)
    assert_allclose(steps, [(0, 0, -10 * math.cos(0.5) / fps)] * len(steps), atol=1e-9)


def test_glide_is_the_velocitys_time_constant_and_zero_stops_at_once():
    controller = FlyController(QuaternionCamera(), glide=2)
    controller.velocity = (5, 0, 0)
    run(controller, 2)
    assert controller.velocity[0] == pytest.approx(5 / math.e, rel=0.005)
    controller.glide = 0
    controller.press("up")
    run(controller, 1)
    controller.release("up")
    before = controller.camera.position.copy()
    run(controller, 1)
    assert (controller.camera.position == before).all() and before[1] > 5


def test_a_controller_that_is_not_enabled_lets_go_and_takes_no_input():
    controller = FlyController(camera := QuaternionCamera((0, 0, 9)))
    controller.press("forward")
    controller.enabled = False
    controller.press("yaw_left")
    controller.press("faster")
    controller.look(1, 1)
    controller.pan(1, 1)
    controller.dolly(2)
    run(controller, 0.1)
    controller.enabled = True
    run(controller, 0.1)
    assert (camera.view_matrix() == QuaternionCamera((0, 0, 9)).view_matrix()).all()
    assert controller.speed == 10


@pytest.mark.parametrize("name", ["camera", "speed", "max_dt", "glide", "fov", "target", "up"])
@pytest.mark.parametrize("value", [None, "fast", QuaternionCamera, {}])
def test_an_argument_of_the_wrong_type_is_named(name, value):
    if (name, value) == ("target", None):  # which says that there is none
        value = [None] * 3
    with pytest.raises(ValueError, match=f"^{name} must"):
        FlyController(**{"camera": QuaternionCamera(), name: value})


@pytest.mark.parametrize("name", ["target", "velocity"])
def test_an_item_of_a_vector_can_be_set_and_a_copy_of_it_stays_a_copy(name):
    controller = FlyController(QuaternionCamera())
    getattr(controller, name)[0] = 5
    getattr(controller, name)[1:] += 1
    kept = getattr(controller, name)
    kept.copy()[0] = (kept + 1)[0] = pickle.loads(pickle.dumps(kept))[0] = 99
    kept *= 2
    with pytest.raises(ValueError):
        getattr(controller, name)[2] = math.nan
    assert repr(getattr(controller, name)) == "array([5., 1., 1.])"


def test_a_pickle_names_only_public_classes_and_keeps_the_programs_own_attributes():
    controller = FlyController(QuaternionCamera((0, 0, 9)), mode="orbit")
    controller.name = "mine"
    controller.look(0.1, 0.2)
    controller.update(0.02)
    data = pickle.dumps(controller)
    assert b"flight.control." not in data and b"flight.ticks" not in data
    twin = pickle.loads(data)
    assert twin.name == "mine" and (twin.view_matrix() == controller.view_matrix()).all()
