"""The one-shot actions that need the window, the clock or the disk."""

import sys
from collections.abc import Callable
from typing import Protocol

from PIL import Image

from spacesim.app.lessons import Lessons
from spacesim.app.messages import Messages, welcome
from spacesim.app.pilot_flight import PilotFlight
from spacesim.desktop.signals import handling_exit_signals
from spacesim.desktop.window import Window
from spacesim.flight.steps import Step
from spacesim.hud.overlay import Overlay
from spacesim.input.keyboard import Keyboard
from spacesim.world import dates

ALSO_IN_LESSONS = ("screenshot", "fullscreen")


class Loop(Protocol):
    """What these actions need of the `App`."""

    window: Window
    keyboard: Keyboard
    flight: PilotFlight
    lessons: Lessons
    messages: Messages

    def overlay(self) -> Overlay: ...

    def picture(self) -> Image.Image: ...

    def on_close(self) -> bool: ...


def _screenshot(app: Loop) -> str:
    # At full quality this may wait for many textures, and a signal must not wait with it.
    try:
        with handling_exit_signals(sys.exit):
            image = app.picture()
    except SystemExit:
        app.on_close()
        return ""
    size = app.window.nominal_size()
    return app.flight.outputs.screenshot(image, size, of_the_flight=not app.lessons.active)


def _save_tour(app: Loop) -> str:
    sim = app.flight.sim
    if not sim.tours.waypoints:
        return app.overlay().with_key_names("There is no tour to save: {waypoint} drops a waypoint")
    return f"Saved {app.flight.outputs.save_tour(sim, sim.scene_index)}"


def _list_lessons(app: Loop) -> None:
    app.window.system.capture_mouse(False)
    app.lessons.show_list()
    app.messages.clear()


def _to_solar_system(app: Loop) -> None:
    """Go to the solar system at the present date, which the step stores for a replay."""
    import spacesim.sol  # noqa: F401 - if its packages are missing, the flight goes on as it was

    app.flight.take_controls()
    sim = app.flight.sim
    rate = sim.flight.time_rate or 1.0
    app.flight.perform(Step(date=dates.now(), time_rate=rate, press="solar_system"))
    sim.notices.say(welcome(sim.scene, app.overlay().keys))


def _pause(app: Loop) -> None:
    app.flight.paused = not app.flight.paused
    app.messages.clear()


def _toggle_fullscreen(app: Loop) -> None:
    app.window.system.capture_mouse(False)
    app.window.toggle_fullscreen()
    app.keyboard.release_all()  # on X11 this makes a new window, which misses the releases


def _quit(app: Loop) -> None:
    if app.window.system.mouse_captured:
        app.window.system.capture_mouse(False)
    else:
        app.on_close()


# Each may return a message for the pilot.
WINDOW_ACTIONS: dict[str, Callable[[Loop], str | None]] = {
    "screenshot": _screenshot,
    "save_tour": _save_tour,
    "lessons": _list_lessons,
    "solar_system": _to_solar_system,
    "pause": _pause,
    "fullscreen": _toggle_fullscreen,
    "quit": _quit,
}
