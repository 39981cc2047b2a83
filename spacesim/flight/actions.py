"""The one table of actions, from which come the keys, the help page and the flight files."""

from collections.abc import Callable, Collection, Sequence
from typing import Literal, NamedTuple, TypeVar

from spacesim.rotation.vectors import Vector

T = TypeVar("T")
# The one-shot actions that a part of the simulation owns, each with the function that does it.
ActionHandlers = dict[str, Callable[[], None]]


class Action(NamedTuple):
    """Something that a key can do."""

    # "hold" lasts while its key is down, "press" happens once, and "window" happens once but is
    # no part of a flight.
    kind: Literal["hold", "press", "window"]
    group: str  # on the help page
    text: str  # opposites have the same text and share a line of that page
    # True for every action added after version 1.0. A user's older key file may have given its
    # default key to another action, and then this action goes without a key.
    is_overridable: bool = False


ACTIONS = {
    "forward": Action("hold", "Fly", "forward, back"),
    "back": Action("hold", "Fly", "forward, back"),
    "left": Action("hold", "Fly", "left, right"),
    "right": Action("hold", "Fly", "left, right"),
    "up": Action("hold", "Fly", "up, down"),
    "down": Action("hold", "Fly", "up, down"),
    "pitch_up": Action("hold", "Fly", "pitch"),
    "pitch_down": Action("hold", "Fly", "pitch"),
    "yaw_left": Action("hold", "Fly", "yaw"),
    "yaw_right": Action("hold", "Fly", "yaw"),
    "roll_left": Action("hold", "Fly", "roll"),
    "roll_right": Action("hold", "Fly", "roll"),
    "boost": Action("hold", "Fly", "boost"),
    "brake": Action("hold", "Fly", "brake"),
    "slower": Action("press", "Fly", "cruising speed"),
    "faster": Action("press", "Fly", "cruising speed"),
    "flight_assist": Action("press", "Fly", "flight assist"),
    "mode": Action("press", "Fly", "free, level, orbit", is_overridable=True),
    "reset": Action("press", "Fly", "back to the start"),
    "next_target": Action("press", "Explore", "next target"),
    "previous_target": Action("press", "Explore", "previous target", is_overridable=True),
    "face": Action("press", "Explore", "face the target", is_overridable=True),
    "go_to": Action("press", "Explore", "go to the target"),
    "dock": Action("press", "Explore", "dock, undock", is_overridable=True),
    "next_scene": Action("press", "Explore", "next scene"),
    "view": Action("press", "Explore", "view from outside", is_overridable=True),
    "zoom_out": Action("hold", "Explore", "zoom out, in", is_overridable=True),
    "zoom_in": Action("hold", "Explore", "zoom out, in", is_overridable=True),
    "lessons": Action("window", "Learn", "lessons", is_overridable=True),
    "school": Action("press", "Learn", "flight school", is_overridable=True),
    "method": Action("press", "Learn", "the method, live", is_overridable=True),
    "mistake": Action("press", "Learn", "classic mistakes", is_overridable=True),
    "toggle_camera": Action("press", "Rotation lab", "quaternion or matrix"),
    "lab": Action("press", "Rotation lab", "split view, float16"),
    "soak": Action("hold", "Rotation lab", "soak in turn steps"),
    "precision": Action("press", "Rotation lab", "next precision"),
    "orthonormalize": Action("press", "Rotation lab", "re-orthonormalise"),
    "reset_cameras": Action("press", "Rotation lab", "reset both cameras"),
    "euler": Action("press", "Rotation lab", "Euler camera"),
    "to_lock": Action("press", "Rotation lab", "to gimbal lock", is_overridable=True),
    "sky_grid": Action("press", "Rotation lab", "grid on the sky", is_overridable=True),
    "waypoint": Action("press", "Tours", "waypoint, take it back"),
    "undo_waypoint": Action("press", "Tours", "waypoint, take it back"),
    "tour": Action("press", "Tours", "play or stop the tour"),
    "interpolation": Action("press", "Tours", "SQUAD, SLERP, NLERP"),
    "save_tour": Action("window", "Tours", "save the tour"),
    "solar_system": Action("press", "Real sky", "the solar system, now", is_overridable=True),
    "earlier": Action("hold", "Real sky", "earlier, later", is_overridable=True),
    "later": Action("hold", "Real sky", "earlier, later", is_overridable=True),
    "chart": Action("press", "Real sky", "orbits and names", is_overridable=True),
    "c_w_down": Action("hold", "Fractals", "c, real part"),
    "c_w_up": Action("hold", "Fractals", "c, real part"),
    "c_x_down": Action("hold", "Fractals", "c, i part"),
    "c_x_up": Action("hold", "Fractals", "c, i part"),
    "c_y_down": Action("hold", "Fractals", "c, j part"),
    "c_y_up": Action("hold", "Fractals", "c, j part"),
    "c_z_down": Action("hold", "Fractals", "c, k part"),
    "c_z_up": Action("hold", "Fractals", "c, k part"),
    "slice_down": Action("hold", "Fractals", "slice"),
    "slice_up": Action("hold", "Fractals", "slice"),
    "help": Action("press", "Window", "this page"),
    "hud": Action("press", "Window", "hide the HUD"),
    "pause": Action("window", "Window", "pause"),
    "screenshot": Action("window", "Window", "screenshot"),
    "fullscreen": Action("window", "Window", "full screen"),
    "quit": Action("window", "Window", "free mouse, quit"),
}

# The six degrees of freedom, each as its positive and its negative action.
OPPOSITES = (
    ("right", "left"),
    ("up", "down"),
    ("forward", "back"),
    ("pitch_up", "pitch_down"),
    ("yaw_left", "yaw_right"),
    ("roll_left", "roll_right"),
)
STEERING = frozenset(name for pair in OPPOSITES for name in pair) | {"boost", "brake"}

LARGE_STEP = 30.0  # degrees that a turn key takes at once, while paused with the method shown


def direction(opposites: tuple[str, str], held: Collection[str]) -> int:
    """Return 1 if only the first of two opposite actions is held, -1 if only the second, else 0."""
    plus, minus = opposites
    return int(plus in held) - int(minus in held)


def large_step(action: str) -> Vector | None:
    """Return the pitch, yaw and roll of an action's large step, or None if it is no turn."""
    pitch, yaw, roll = (LARGE_STEP * direction(pair, [action]) for pair in OPPOSITES[3:])
    return (pitch, yaw, roll) if pitch or yaw or roll else None


def do_nothing() -> None:
    """Stand in for a callback that nobody has set."""


def next_choice(choices: Sequence[T], present: T) -> T:
    """Return the choice after the present one. After the last comes the first."""
    return choices[(choices.index(present) + 1) % len(choices)]
