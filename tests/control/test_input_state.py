"""What the devices report between two frames, and what the ticks then get."""

import math

import numpy as np
import pytest

from spacesim import FlyController, QuaternionCamera
from spacesim.control.actions import large_step
from spacesim.control.input_state import InputState


def test_every_kind_of_event_wakes_the_loop_once_and_a_still_stick_does_not():
    wakes = []
    state = InputState(on_change=lambda: wakes.append(1))
    state.press("forward", "W")
    state.release("W")
    state.look(1, 2)
    state.pan(0.1, 0)
    state.dolly(0.5)
    for _ in range(2):
        state.stick = (0, 0, 1, 0, 0, 0)
    assert len(wakes) == 6 and state.held().stick[2] == 1


@pytest.mark.parametrize("action", ["forward", "faster"])
def test_a_key_that_the_program_takes_is_undone_and_no_other(action):
    state = InputState()
    state.press("left", "A")
    state.press(action, "W")
    state.retract(action, "W")
    assert (state.held().hold, state.take_taps(), state.take_presses()) == (("left",), ["left"], [])


def test_a_notch_of_the_wheel_arrives_eased_and_whole():
    state = InputState()
    for _ in range(2):
        state.dolly(0.5, eased=True)
    factors = [state.take_inputs(2).dolly for _ in range(60)]
    assert factors[0] == pytest.approx(0.25 ** (1 - math.exp(-1 / 60 / 0.06)))
    assert math.prod(factors) == pytest.approx(0.25) and not state.will_move


def test_only_a_turn_has_a_large_step():
    assert [large_step(name) for name in ("pitch_down", "yaw_left", "roll_left", "forward")] == [
        (-30, 0, 0),
        (0, 30, 0),
        (0, 0, 30),
        None,
    ]


def test_the_ray_under_the_pointer_is_the_cameras_own():
    controller = FlyController(camera := QuaternionCamera())
    camera.yaw(0.7)
    expected = camera.ray((350, 60), controller.fov, (400, 300))
    assert controller.driver.ray(0.5, 0.3) == pytest.approx(expected)


def test_setting_an_attribute_wakes_a_window_that_draws_on_demand():
    controller, wakes = FlyController(QuaternionCamera()), []
    controller.input_state.on_change = lambda: wakes.append(1)
    settings = {"camera": QuaternionCamera(), "constrain": abs, "distance_range": (1, math.inf)}
    settings |= {"speed": 3, "glide": 1, "fov": 1, "fine_aim": True, "pitch_range": (-1, 1)}
    for count, (name, value) in enumerate(settings.items(), 1):
        setattr(controller, name, value)
        assert getattr(controller, name) == value and len(wakes) == count


@pytest.mark.parametrize(
    "call",
    [
        lambda: FlyController(QuaternionCamera(), max_dt=0),
        lambda: FlyController(QuaternionCamera(), distance_range=(1e300, math.inf)),
        lambda: FlyController(QuaternionCamera()).fit(np.empty((0, 3)), 1),
    ],
)
def test_an_argument_that_leaves_nothing_to_do_is_refused(call):
    with pytest.raises(ValueError, match=r"positive|at least one|the least of"):
        call()
