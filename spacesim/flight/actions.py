"""The one table of actions, from which come the keys, the help page and the flight files."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeVar

from spacesim.rotation.vectors import Vector

T = TypeVar("T")
Presses = dict[str, Callable[[], None]]  # the one-shot actions that a part of the simulation owns


class Action(NamedTuple):
    # "hold" lasts while its key is down, "press" happens once, and "window" happens once but is
    # no part of a flight.
    kind: Literal["hold", "press", "window"]
    group: str
    text: str  # opposites have the same text and share a line of the help page


def _group(group: str, *rows: tuple[Literal["hold", "press", "window"], str, str]) -> "Table":
    return {name: Action(kind, group, text) for kind, names, text in rows for name in names.split()}


Table = dict[str, Action]
ACTIONS: Table = {
    **_group(
        "Fly",
        ("hold", "forward back", "forward, back"),
        ("hold", "left right", "left, right"),
        ("hold", "up down", "up, down"),
        ("hold", "pitch_up pitch_down", "pitch"),
        ("hold", "yaw_left yaw_right", "yaw"),
        ("hold", "roll_left roll_right", "roll"),
        ("hold", "boost", "boost"),
        ("hold", "brake", "brake"),
        ("press", "slower faster", "cruising speed"),
        ("press", "flight_assist", "flight assist"),
        ("press", "reset", "back to the start"),
    ),
    **_group(
        "Explore",
        ("press", "next_target", "next target"),
        ("press", "go_to", "go to the target"),
        ("press", "next_scene", "next scene"),
        ("press", "view", "view from outside"),
    ),
    **_group(
        "Learn",
        ("window", "lessons", "lessons"),
        ("press", "method", "the method, live"),
        ("press", "mistake", "classic mistakes"),
    ),
    **_group(
        "Rotation lab",
        ("press", "toggle_camera", "quaternion or matrix"),
        ("press", "lab", "split view, float16"),
        ("hold", "soak", "soak in turn steps"),
        ("press", "precision", "next precision"),
        ("press", "orthonormalize", "re-orthonormalise"),
        ("press", "reset_cameras", "reset both cameras"),
        ("press", "euler", "Euler camera"),
        ("press", "to_lock", "to gimbal lock"),
        ("press", "sky_grid", "grid on the sky"),
    ),
    **_group(
        "Tours",
        ("press", "waypoint", "drop a waypoint"),
        ("press", "undo_waypoint", "take it back"),
        ("press", "tour", "play or stop the tour"),
        ("press", "interpolation", "SQUAD, SLERP, NLERP"),
        ("window", "save_tour", "save the tour"),
    ),
    **_group(
        "Fractals",
        ("hold", "c_w_down c_w_up", "c, real part"),
        ("hold", "c_x_down c_x_up", "c, i part"),
        ("hold", "c_y_down c_y_up", "c, j part"),
        ("hold", "c_z_down c_z_up", "c, k part"),
        ("hold", "slice_down slice_up", "slice"),
    ),
    **_group(
        "Window",
        ("press", "help", "this page"),
        ("press", "hud", "hide the HUD"),
        ("window", "pause", "pause"),
        ("window", "screenshot", "screenshot"),
        ("window", "fullscreen", "full screen"),
        ("window", "quit", "free mouse, quit"),
    ),
}

# The six degrees of freedom, each as its positive and its negative action.
AXES = (
    ("right", "left"),
    ("up", "down"),
    ("forward", "back"),
    ("pitch_up", "pitch_down"),
    ("yaw_left", "yaw_right"),
    ("roll_left", "roll_right"),
)
STEERING = frozenset(name for pair in AXES for name in pair) | {"boost", "brake"}

LARGE_STEP = 30.0  # degrees that a turn key takes at once, while paused with the method shown


def large_step(action: str) -> Vector | None:
    """That turn's pitch, yaw and roll, if the action is a turn."""
    pitch, yaw, roll = (LARGE_STEP * ((action == a) - (action == b)) for a, b in AXES[3:])
    return (pitch, yaw, roll) if pitch or yaw or roll else None


def after(choices: Sequence[T], present: T) -> T:
    """For an action that steps through choices: the next, and after the last the first."""
    return choices[(choices.index(present) + 1) % len(choices)]
