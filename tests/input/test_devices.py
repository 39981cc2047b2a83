"""What lies between the devices and the steps, with no window."""

from types import SimpleNamespace

import pyglet.app
import pytest
from helpers import fly, hold, write

from spacesim.control.input_state import InputState
from spacesim.files.flight_text import flight_text
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Flight, Step
from spacesim.input.gamepad import Gamepads
from spacesim.input.keyboard import PRESETS, key_labels


@pytest.fixture
def pad():
    """pyglet's own Controller, on a device with no hardware behind it."""
    from pyglet.input.base import Controller, Device

    class Unplugged(Device):
        def get_controls(self):
            return []

    controller = Controller(Unplugged(None, "pad"), {"name": "pad", "guid": "0"})
    input_state = InputState()
    gamepads = Gamepads(input_state, read_controls())
    gamepads.on_connect(controller)

    def send(event, *arguments):
        controller.dispatch_event(f"on_{event}", controller, *arguments)

    return SimpleNamespace(
        send=send, input_state=input_state, gamepads=gamepads, controller=controller
    )


@pytest.mark.parametrize(
    ("event", "same_as"),
    [
        (("stick_motion", "leftstick", (0, 1)), "forward"),
        (("stick_motion", "leftstick", (-1, 0)), "left"),
        (("stick_motion", "rightstick", (1, 0)), "yaw_right"),
        (("stick_motion", "rightstick", (0, 1)), "pitch_up"),
        (("trigger_motion", "lefttrigger", 1.0), "roll_left"),
        (("trigger_motion", "righttrigger", 1.0), "roll_right"),
        (("button_press", "rightshoulder"), "up"),
        (("button_press", "leftshoulder"), "down"),
        (("dpad_motion", (0, -1)), "soak"),
        (("stick_motion", "leftstick", (0.1, 0.1)), ""),
    ],
)
def test_a_gamepad_flies_all_six_axes_as_the_keys_do(pad, event, same_as):
    pad.send(*event)
    by_pad, by_key = (
        fly(Step.of(pad.input_state.take_inputs(), 60)).sim,
        fly(hold(same_as, 0.5)).sim,
    )
    assert (by_pad.ship.motion.position, by_pad.ship.orientation) == (
        by_key.ship.motion.position,
        by_key.ship.orientation,
    )


def test_half_a_throw_is_recorded_and_replays_exactly(pad):
    pad.send("stick_motion", "rightstick", (0, 0.575))
    pad.send("stick_motion", "leftstick", (0.37, -0.61))
    step = Step.of(pad.input_state.take_inputs(), 77)
    assert step.stick[3] == 0.5  # half way from the dead zone's edge
    assert open_flight(
        str(write("r.toml", flight_text(Flight(step=(step,)))))
    ).playable.flight.step == (step,)


def test_a_gamepad_that_goes_lets_go_and_may_come_back(pad):
    pad.send("stick_motion", "leftstick", (0, 1))
    pad.send("button_press", "a")
    assert Step.of(pad.input_state.take_inputs(), 1).hold == ("boost",)
    pad.gamepads.on_disconnect(pad.controller)
    assert Step.of(pad.input_state.take_inputs(), 120) == Step(seconds=1)
    pad.gamepads.on_connect(pad.controller)
    pad.send("button_press", "x")
    assert pad.input_state.take_presses() == ["toggle_camera"]


def test_no_fault_of_a_gamepad_or_its_driver_ends_the_flight(pad, monkeypatch, caplog):
    pad.send("stick_motion", "leftstick", (0, 1))
    loop = SimpleNamespace(step=pyglet.input.base.Device.get_controls)  # which only raises
    monkeypatch.setattr(pyglet.app, "platform_event_loop", loop)
    monkeypatch.setattr(pyglet.input, "ControllerManager", lambda: None)  # an AttributeError
    pad.gamepads.watch()
    pad.gamepads.on_connect(None)
    loop.step(0)
    assert Step.of(pad.input_state.take_inputs(), 120) == Step(seconds=1)
    assert len(caplog.messages) == 1 and "a gamepad failed" in caplog.text

    loop.step = lambda timeout: 1 / timeout  # any other error is still an error
    pad.gamepads.watch()
    with pytest.raises(ZeroDivisionError):
        loop.step(0)


def test_a_tap_between_two_frames_counts_and_two_keys_can_hold_one_action():
    input_state = InputState()
    for action, key in (("forward", 1), ("boost", 2), ("boost", 3)):
        input_state.press(action, key)
    input_state.release(1)
    input_state.release(2)
    assert [Step.of(input_state.take_inputs(), 1).hold for _ in range(2)] == [
        ("boost", "forward"),
        ("boost",),
    ]


def test_keys_are_called_what_is_printed_on_them():
    printed = key_labels(PRESETS["azerty"])
    assert [printed.get(place, place) for place in "WAQM1"] == ["Z", "Q", "A", ",", "1"]
