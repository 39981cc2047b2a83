"""Does what a row of the menu stands for. All that changes the flight is an ordinary step."""

from typing import TYPE_CHECKING

import pyglet

from spacesim.app import actions
from spacesim.app.lessons import ALSO_IN_LESSONS, PASSED_ON
from spacesim.app.menu.row import GoToBody, GoToScene, GoToSol, Row
from spacesim.control.actions import ACTIONS
from spacesim.flight.lessons import Lesson
from spacesim.flight.ship.targets import reference_to
from spacesim.flight.steps import Step
from spacesim.world import dates

if TYPE_CHECKING:
    from spacesim.app.loop import App

HOLD_SECONDS = 1.0  # for which an action that needs a held key is held


def run(app: "App", row: Row) -> str | None:
    """Do a row's command, and return any message. Most commands first end a playing lesson."""
    if row.action not in (*PASSED_ON, *ALSO_IN_LESSONS):
        app.lessons.stop()
    if app.running.sim.notices.help and row.action != "help":
        actions.perform(app, "help")  # whose page would hide what is chosen
    match row.command:
        case "quit":  # whose key would first free the mouse
            app.on_close()
        case str(action) if ACTIONS[action].kind == "hold":
            return _hold(app, action)
        case str(action):
            return actions.perform(app, action)
        case Step() as step:
            app.running.perform(step)
            if step.mode:
                app.running.sim.modes.tell()
        case Lesson() as lesson:
            app.lessons.play(lesson)
        case GoToBody(index):
            app.flight.take_controls()
            app.flight.perform(
                Step(select=reference_to(app.flight.sim.surroundings.bodies, index), press="go_to")
            )
        case GoToScene(index):
            app.flight.take_controls()
            while app.flight.sim.surroundings.index != index:
                app.flight.perform(Step(press="next_scene"))
        case GoToSol(date, body):
            _go_to_sol(app, date, body)
    return None


def _hold(app: "App", action: str) -> str | None:
    """Hold an action for a moment, and return a message that names its key."""
    source = "menu", action
    app.input_state.press(action, source)
    pyglet.clock.schedule_once(lambda _: app.input_state.release(source), HOLD_SECONDS)
    overlay = app.overlay()
    return f"For more, hold {overlay.key(action)}" if overlay.keys.get(action) else None


def _go_to_sol(app: "App", date: str | None, body: str | None) -> None:
    if app.flight.sim.scene.date is None:
        actions.enter_solar_system(app, date)
    else:
        app.flight.take_controls()
        app.flight.perform(Step(date=date) if date else Step(date=dates.now(), time_rate=1.0))
    if body:
        app.flight.perform(Step(select=body, press="go_to"))
