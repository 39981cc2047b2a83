"""Makes the menu's rows from the table of actions, and from what is being flown.

An action gets one row, with no work here. The tables below only refine that. They hide an action
where it does not apply, show a switch's state, or list the values that an action steps through.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from spacesim.app.lessons import PASSED_ON
from spacesim.app.menu.row import CHOSEN, OFF, ON, GoToBody, GoToScene, GoToSol, LeaveLesson, Row
from spacesim.control.actions import ACTIONS, FRACTALS, GO_TO, LEARN, SCENES, TIME
from spacesim.flight.lessons import LESSONS, TRAININGS
from spacesim.flight.simulation import Simulation
from spacesim.flight.steps import Step
from spacesim.hud.units import units_of
from spacesim.world import dates

APPLIES: dict[str, Callable[[Simulation], object]] = {
    "go_to": lambda sim: sim.targets.body,
    "face": lambda sim: sim.targets.body and not sim.docking.berth,
    "next_target": lambda sim: sim.surroundings.bodies,
    "previous_target": lambda sim: sim.surroundings.bodies,
    "dock": lambda sim: sim.surroundings.ports,
    "chart": lambda sim: sim.scene.has_chart,
    "earlier": lambda sim: sim.scene.date is not None,
    "later": lambda sim: sim.scene.date is not None,
    "undo_waypoint": lambda sim: sim.tours.waypoints,
    "save_tour": lambda sim: sim.tours.waypoints,
    "tour": lambda sim: (
        sim.tours.follower or (sim.tours.trajectory and sim.tours.trajectory.duration)
    ),
    "menu": lambda sim: False,  # it is open
}
SWITCHES: dict[str, Callable[[Simulation], object]] = {
    **dict.fromkeys(TRAININGS, lambda sim: sim.trainer.action),
    "method": lambda sim: sim.notices.method,
    "toggle_camera": lambda sim: sim.lab.selected == "matrix",
    "chart": lambda sim: sim.views.chart,
    "sky_grid": lambda sim: sim.views.sky_grid,
    "flight_assist": lambda sim: sim.ship.controls.assist,
    "lab": lambda sim: sim.lab.split,
    "euler": lambda sim: "euler" in sim.lab.shown,
    "tour": lambda sim: sim.tours.follower,
    "help": lambda sim: sim.notices.help,
    "hud": lambda sim: sim.notices.hud,
}


class Choice(NamedTuple):
    """The values that an action steps through. A step's key of the same name sets one directly."""

    present: Callable[[Simulation], str]
    values: Mapping[Any, str]  # each with its description


CHOICES = {
    "mode": Choice(
        lambda sim: sim.modes.mode,
        {
            "free": "Turn and move about the ship's own axes.",
            "level": "Keep the horizon level.",
            "orbit": "Drag to go round the target.",
            "walk": "Stay level, and keep forward on the ground.",
            "trackball": "Drag round the target in any direction, also over the poles.",
        },
    ),
    "view": Choice(
        lambda sim: sim.views.view,
        {
            "cockpit": "See what the camera sees.",
            "chase": "See your ship from behind.",
            "overview": "See the ship and its tour from afar.",
        },
    ),
    "precision": Choice(
        lambda sim: sim.lab.precision,
        {
            "float16": "Three digits. A matrix soon loses its shape.",
            "float32": "Seven digits, as most programs use.",
            "float64": "Sixteen digits.",
        },
    ),
    "mistake": Choice(
        lambda sim: sim.lab.mistake,
        {
            "none": "Show only the right camera.",
            "rotate-first": "Show a camera that rotates before it translates.",
            "world-axes": "Show a camera that turns about the world's axes.",
            "no-normalise": "Show a quaternion that is never normalised.",
        },
    ),
    "interpolation": Choice(
        lambda sim: sim.tours.interpolation,
        {
            "squad": "A tour turns smoothly through its waypoints.",
            "slerp": "A tour turns at an even speed between two waypoints.",
            "nlerp": "A tour turns fastest halfway between two waypoints.",
        },
    ),
}
TIME_RATES = {
    "Real time": 1,
    "A minute a second": 60,
    "An hour a second": 3600,
    "A day a second": dates.DAY,
}
# spacesim.sol has these names too, but it is slow to import, and its packages may be missing.
SOL_BODIES = (
    *("Sun", "Mercury", "Venus", "Earth", "Moon", "Mars", "Jupiter", "Io", "Europa", "Ganymede"),
    *("Callisto", "Saturn", "Uranus", "Neptune", "Pluto"),
)
IN_SOL = "In the solar system"
BODIES_OF_A_SCENE = 5  # that its row names


class Situation(NamedTuple):
    """What the rows depend on."""

    flight: Simulation  # the pilot's own
    lesson: Simulation | None
    scene_names: Sequence[str]  # of those that `next_scene` visits
    switches: Mapping[str, bool]  # the window's own, by their actions


def all_rows(situation: Situation) -> list[Row]:
    """Return every row that applies now. Within a group they are in the order to show."""
    rows = [*_lessons(situation), *_bodies(situation.flight), *_time(situation.flight)]
    for name in ACTIONS:
        rows += _rows_of_action(name, situation)
    return [*rows, *_bodies_elsewhere(situation.flight)]


def _rows_of_action(name: str, situation: Situation) -> Iterator[Row]:
    action, sim = ACTIONS[name], situation.flight
    if situation.lesson and name in PASSED_ON:
        sim = situation.lesson
    if name in APPLIES and not APPLIES[name](sim):
        return
    if action.group == FRACTALS and not sim.fractals.chosen:
        return
    if name == "next_scene":
        yield from _scenes(situation)
    elif choice := CHOICES.get(name):
        for value, about in choice.values.items():
            state = CHOSEN if value == choice.present(sim) else ""
            step = Step(**{name: value})
            yield Row(action.group, f"{action.title}: {value}", about, step, name, state)
    elif name not in TRAININGS or name == sim.trainer.action:  # else it is among the lessons
        state = _switch_state(name, sim, situation)
        is_listed = action.kind != "hold" and name != "lessons"
        yield Row(action.group, action.title, action.about, name, name, state, is_listed)


def _switch_state(name: str, sim: Simulation, situation: Situation) -> str:
    """Return ON or OFF for an action that switches something, and "" for any other action."""
    if name in SWITCHES:
        return ON if SWITCHES[name](sim) else OFF
    if name in situation.switches:
        return ON if situation.switches[name] else OFF
    return ""


def _lessons(situation: Situation) -> Iterator[Row]:
    if situation.lesson:
        yield Row(LEARN, "Back to your flight", "End this lesson.", LeaveLesson(), "quit")
    for lesson in LESSONS:
        if not lesson.training:
            yield Row(LEARN, lesson.title, lesson.about, lesson)
        elif situation.flight.trainer.action != lesson.name:
            yield Row(LEARN, lesson.title, lesson.about, lesson, lesson.name)


def _bodies(sim: Simulation) -> Iterator[Row]:
    """Yield a row for each body. One whose name is not its own gets its number too."""
    units, here, stops = units_of(sim), sim.ship.motion.position, set(sim.targets.stops)
    titles = Counter(body.title for body in sim.surroundings.bodies)
    for index, body in enumerate(sim.surroundings.bodies):
        title = body.title if titles[body.title] == 1 else f"{body.title} {index + 1}"
        about = f"{units.length(math.dist(body.anchor, here))} away"
        state = CHOSEN if index == sim.targets.index else ""
        yield Row(GO_TO, title, about, GoToBody(index), state=state, is_listed=index in stops)
    if sim.targets.body:
        yield Row(GO_TO, "No target", "Deselect the body.", Step(select=""))


def _bodies_elsewhere(sim: Simulation) -> Iterator[Row]:
    if sim.scene.date is None:
        for name in SOL_BODIES:
            yield Row(GO_TO, name, IN_SOL, GoToSol(body=name), is_listed=False)


def _scenes(situation: Situation) -> Iterator[Row]:
    sim = situation.flight
    for index, name in enumerate(situation.scene_names):
        titles = list(dict.fromkeys(body.title for body in sim.surroundings.scenes[index].body))
        more = ["and more"] if len(titles) > BODIES_OF_A_SCENE else []
        about = ", ".join(titles[:BODIES_OF_A_SCENE] + more)
        state = CHOSEN if index == sim.surroundings.index else ""
        yield Row(SCENES, f"Scene: {name}", about, GoToScene(index), "next_scene", state)


def _time(sim: Simulation) -> Iterator[Row]:
    if sim.scene.date is None:
        return
    rate = sim.date_clock.time_rate
    yield Row(TIME, "Now", "Return to the present. For another date, type it.", GoToSol())
    stopped = "" if rate else CHOSEN
    yield Row(TIME, "Stop time", "Hold the date still.", Step(time_rate=0.0), state=stopped)
    for title, speed in TIME_RATES.items():
        about = (
            "Run time at a second a second." if speed == 1 else f"Run time {speed:,} times as fast."
        )
        step = Step(time_rate=float(-speed if rate < 0 else speed))
        yield Row(TIME, title, about, step, state=CHOSEN if abs(rate) == speed else "")
    step, state = Step(time_rate=-(rate or 1.0)), ON if rate < 0 else OFF
    yield Row(TIME, "Reverse time", "Run the date backwards.", step, state=state)
