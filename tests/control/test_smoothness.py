"""A steady input is drawn at a steady speed, at any frame rate."""

import math
import random

import numpy as np
import pytest
from helpers import fly, hold
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.bodies import Julia

RATES = [(60, 0.03), (75, 0), (144, 0), (165, 0.1), (240, 0)]  # frames a second, and their jitter


def frame_times(hz, jitter):
    generator = random.Random(1)
    return [(1 + generator.uniform(-jitter, jitter)) / hz for _ in range(hz // 3)]


def views(controller, times, move):
    found = [controller.view_matrix()]
    for dt in times:
        move(dt)
        controller.update(dt)
        found.append(controller.view_matrix())
    return np.array(found)


def turns(matrices):
    rotations = Rotation.from_matrix(np.array(matrices)[:, :3, :3])
    return (rotations[1:] * rotations[:-1].inv()).magnitude()


def eyes(matrices):
    return np.linalg.inv(matrices)[:, :3, 3]


@pytest.mark.parametrize("rate", RATES, ids=str)
@pytest.mark.parametrize("mode", ["free", "level", "orbit"])
@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera, EulerCamera])
def test_each_frame_turns_by_what_the_mouse_did_in_that_frame(rate, mode, kind):
    controller, times = FlyController(kind((0, 0, 9)), mode=mode), frame_times(*rate)
    drawn = views(controller, times, lambda dt: controller.look(0, 3 * dt))
    assert_allclose(turns(drawn) / times, 3, rtol=1e-6)
    if mode == "orbit":
        assert_allclose(drawn[:, :3, 3], [(0, 0, -9)] * len(drawn), atol=1e-6)


@pytest.mark.parametrize("rate", RATES, ids=str)
@pytest.mark.parametrize("constrain", [None, lambda position: position], ids=["free", "limited"])
def test_so_do_a_pan_and_a_dolly(rate, constrain):
    camera, times = QuaternionCamera((0, 0, 9)), frame_times(*rate)
    controller = FlyController(camera, mode="orbit", fov=math.pi / 2, constrain=constrain)
    places = eyes(views(controller, times, lambda dt: controller.pan(dt, 0)))
    assert_allclose(np.diff(places[:, 0]) / times, 18, rtol=1e-6)  # the view is 18 units high
    places = eyes(views(controller, times, lambda dt: controller.dolly(math.exp(-dt))))
    assert_allclose(np.diff(np.log(places[:, 2])) / times, -1, rtol=1e-6)


@pytest.mark.parametrize("rate", RATES, ids=str)
def test_a_key_and_the_mouse_add_up(rate):
    controller, times = FlyController(QuaternionCamera()), frame_times(*rate)
    controller.press("yaw_left")
    views(controller, [0.1] * 5, lambda dt: None)
    drawn = views(controller, times, lambda dt: controller.look(0, dt))
    assert_allclose(turns(drawn) / times, 1 + math.pi / 2, rtol=0.002)


def test_a_flick_is_drawn_whole_at_once_and_never_beyond_the_pitch_limit():
    controller = FlyController(QuaternionCamera(), mode="level")
    pitches = iter([0.5, 0, 0, 2, 2, 2, 0, 0])
    drawn = views(controller, [1 / 300] * 8, lambda dt: controller.look(next(pitches), 0))
    expected = [0] + [0.5] * 3 + [math.radians(89)] * 5
    assert_allclose(np.arcsin(-drawn[:, 2, 1]), expected, atol=1e-9)


def test_a_drag_against_a_floor_is_not_drawn_below_it():
    floor = lambda position: np.maximum(position, (-99, 0, -99))  # noqa: E731
    controller = FlyController(QuaternionCamera((0, 0, 9)), mode="orbit", constrain=floor)
    drawn = views(controller, frame_times(144, 0), lambda dt: controller.look(dt, 0))
    assert eyes(drawn)[2:, 1].min() > -1e-9


def test_drawing_changes_no_pose():
    drawing, blind = (FlyController(QuaternionCamera((1, 2, 9)), mode="orbit") for _ in range(2))
    for dt in frame_times(165, 0.1):
        for controller in (drawing, blind):
            controller.look(dt, dt)
            controller.pan(dt, 0)
            controller.update(dt)
        drawing.view_matrix()
    assert repr(drawing) == repr(blind) and (drawing.target == blind.target).all()


def test_view_fov_zooms_evenly():
    controller, slopes = FlyController(QuaternionCamera()), []
    assert controller.view_fov == controller.fov
    controller.press("zoom_in")
    for _ in range(100):
        controller.update(1 / 144)
        slopes.append(math.tan(controller.view_fov / 2))
    assert_allclose(np.diff(np.log(slopes[60:])) * 144, -1, rtol=0.01)


def test_a_fractals_parameter_and_the_overview_move_between_ticks():
    step = Step(hold=("c_w_up",), orbit=(0, 12), seconds=0.1)
    sim = fly(step, bodies=[Julia(c=(0, 0, 0, 0))], view="overview").sim
    start, middle, end = (sim.frame(alpha) for alpha in (0, 0.25, 1))
    assert_allclose([f.fractals[0].c[0] for f in (start, middle, end)], [0.011, 0.01125, 0.012])
    matrices = [frame.panes[0].matrix for frame in (start, middle, end)]
    assert_allclose(np.degrees(turns(matrices)), [0.25, 0.75])


def test_the_date_runs_between_ticks_and_the_ship_keeps_to_its_planet():
    player = open_flight(scene="sol").playable.player()
    player.perform(Step(date="2000-01-02T12:00Z", seconds=0.1))  # two hours in a tick
    frames = [player.sim.frame(alpha) for alpha in (0, 0.25, 1)]
    assert [frame.scene.date / 3600 for frame in frames] == [22, 22.5, 24]
    from_earth = [np.subtract(frame.position, frame.scene.body[3].position) for frame in frames]
    assert_allclose(from_earth[:2], [from_earth[2]] * 2, atol=1e-3)
    assert player.sim.frame(0.25).scene is frames[1].scene, "or a paused view would never rest"
    player.perform(hold("", 1 / 120))
    assert player.sim.frame(0.25).scene is player.sim.scene
