"""Where a one-shot action goes. Those that need the window, the clock or the disk are here."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from spacesim.app.lessons import ALSO_IN_LESSONS, PASSED_ON
from spacesim.app.messages import welcome
from spacesim.desktop.signals import handling_exit_signals
from spacesim.flight.steps import Step
from spacesim.world import dates

if TYPE_CHECKING:
    from spacesim.app.loop import App


def press(app: "App", action: str) -> str | None:
    """Do what a key means at present, and return any message. Esc ends one thing at a time."""
    sim = app.running.sim
    if action == "quit" and sim.notices.help:
        return perform(app, "help")
    if app.lessons.playing:
        if action == "quit":
            app.lessons.stop()
        return perform(app, action) if action in (*PASSED_ON, *ALSO_IN_LESSONS) else None
    if action == "quit" and sim.trainer.action and not app.window.system.mouse_captured:
        return perform(app, sim.trainer.action)  # which leaves it
    return perform(app, app.progress.answer(action))


def perform(app: "App", action: str) -> str | None:
    """Give a one-shot action to the window or to the flight, and return any message."""
    if action in WINDOW_ACTIONS:
        return WINDOW_ACTIONS[action](app)
    app.running.perform(Step(press=action))
    return None


def _screenshot(app: "App") -> str:
    # At full quality this may wait for many textures, and a signal must not wait with it.
    try:
        with handling_exit_signals(sys.exit):
            image = app.picture()
    except SystemExit:
        app.on_close()
        return ""
    size = app.window.nominal_size()
    return app.flight.outputs.screenshot(image, size, of_the_flight=not app.lessons.playing)


def _save_tour(app: "App") -> str:
    sim = app.flight.sim
    if not sim.tours.waypoints:
        return app.overlay().with_key_names("There is no tour to save: {waypoint} drops a waypoint")
    return f"Saved {app.flight.outputs.save_tour(sim, sim.surroundings.index)}"


def enter_solar_system(app: "App", date: str | None = None) -> None:
    """Go to the solar system at a date, or else at the present one, which the step stores."""
    import spacesim.sol  # noqa: F401 - if its packages are missing, the flight goes on as it was

    app.flight.take_controls()
    sim = app.flight.sim
    rate = sim.flight.time_rate or 1.0
    app.flight.perform(Step(date=date or dates.now(), time_rate=rate, press="solar_system"))
    sim.notices.say(welcome(sim.scene, app.overlay().keys))


def _pause(app: "App") -> None:
    app.running.paused = not app.running.paused
    app.messages.clear()


def _toggle_fullscreen(app: "App") -> None:
    app.window.system.capture_mouse(False)
    app.window.toggle_fullscreen()
    app.keyboard.release_all()  # on X11 this makes a new window, which misses the releases


def _quit(app: "App") -> None:
    if app.window.system.mouse_captured:
        app.window.system.capture_mouse(False)
    else:
        app.on_close()


# Each may return a message for the pilot.
WINDOW_ACTIONS: dict[str, Callable[["App"], str | None]] = {
    "screenshot": _screenshot,
    "save_tour": _save_tour,
    "menu": lambda app: app.open_menu(at_lessons=False),
    "lessons": lambda app: app.open_menu(at_lessons=True),
    "solar_system": enter_solar_system,
    "pause": _pause,
    "fullscreen": _toggle_fullscreen,
    "quit": _quit,
}
