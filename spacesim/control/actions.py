"""The one table of actions, from which come the keys, the menu, the help and the flight files."""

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
    group: str  # in the menu and on the help page
    title: str  # of its row in the menu
    about: str = ""  # that row's second line
    # Its line on the help page, if that is not the title. Opposites share one.
    help_text: str = ""
    starts_a_pilot: bool = False  # which is in the file of the action's name, in flight/pilots


FLY, LEARN, GO_TO, SCENES, CAMERA = "Fly", "Learn", "Go to", "Scenes", "Camera and view"
LAB, TIME, TOURS, FRACTALS, WINDOW = "Lab", "Time", "Tours", "Fractals", "Window"

ACTIONS = {
    "forward": Action("hold", FLY, "Forward", help_text="forward, back"),
    "back": Action("hold", FLY, "Back", help_text="forward, back"),
    "left": Action("hold", FLY, "Slide left", help_text="left, right"),
    "right": Action("hold", FLY, "Slide right", help_text="left, right"),
    "up": Action("hold", FLY, "Slide up", help_text="up, down"),
    "down": Action("hold", FLY, "Slide down", help_text="up, down"),
    "pitch_up": Action("hold", FLY, "Pitch up", help_text="pitch"),
    "pitch_down": Action("hold", FLY, "Pitch down", help_text="pitch"),
    "yaw_left": Action("hold", FLY, "Yaw left", help_text="yaw"),
    "yaw_right": Action("hold", FLY, "Yaw right", help_text="yaw"),
    "roll_left": Action("hold", FLY, "Roll left", help_text="roll"),
    "roll_right": Action("hold", FLY, "Roll right", help_text="roll"),
    "boost": Action("hold", FLY, "Boost", "Fly eight times as fast."),
    "brake": Action("hold", FLY, "Brake", "Stop the ship."),
    "lessons": Action("window", LEARN, "Lessons", "List the lessons, and flight school."),
    "school": Action("press", LEARN, "Flight school", "Start or leave the exercises in flying."),
    "method": Action(
        "press", LEARN, "The method's panel", "Show the numbers of the camera's latest turn."
    ),
    "go_to": Action(
        "press", GO_TO, "Go to the target", "The autopilot flies there.", starts_a_pilot=True
    ),
    "face": Action(
        "press",
        GO_TO,
        "Face the target",
        "Turn to look at it, without going there.",
        starts_a_pilot=True,
    ),
    "dock": Action(
        "press",
        GO_TO,
        "Dock or undock",
        "The autopilot flies into the station's port.",
        starts_a_pilot=True,
    ),
    "next_target": Action("press", GO_TO, "Next target", "Select the next body."),
    "previous_target": Action(
        "press", GO_TO, "Previous target", "Select the body before this one."
    ),
    "next_scene": Action("press", SCENES, "Next scene"),
    "solar_system": Action(
        "press", SCENES, "The solar system, now", "The real sky and planets: the scene sol."
    ),
    "reset": Action("press", SCENES, "Back to the start", "Reset the ship and its cameras."),
    "mode": Action("press", CAMERA, "Mode", help_text="free, level, orbit"),
    "view": Action("press", CAMERA, "View", help_text="view from outside"),
    "toggle_camera": Action(
        "press",
        CAMERA,
        "Matrix camera",
        "Fly it in place of the quaternion camera.",
        help_text="quaternion or matrix",
    ),
    "zoom_out": Action(
        "hold", CAMERA, "Zoom out", "Widen the field of view.", help_text="zoom out, in"
    ),
    "zoom_in": Action(
        "hold", CAMERA, "Zoom in", "Narrow the field of view.", help_text="zoom out, in"
    ),
    "chart": Action(
        "press",
        CAMERA,
        "Chart",
        "Show the orbits, and names on the sky.",
        help_text="orbits and names",
    ),
    "sky_grid": Action(
        "press", CAMERA, "Grid on the sky", "Show the poles and the circles round them."
    ),
    "flight_assist": Action(
        "press", CAMERA, "Flight assist", "Without it the ship coasts until you brake."
    ),
    "slower": Action(
        "press", CAMERA, "Slower", "Lower the cruising speed.", help_text="cruising speed"
    ),
    "faster": Action(
        "press", CAMERA, "Faster", "Raise the cruising speed.", help_text="cruising speed"
    ),
    "lab": Action("press", LAB, "Drift lab", "A quaternion beside a matrix, in float16."),
    "soak": Action(
        "hold", LAB, "Soak", "Take many turn steps, to cause drift.", help_text="soak in turn steps"
    ),
    "precision": Action("press", LAB, "Precision", help_text="next precision"),
    "orthonormalize": Action("press", LAB, "Re-orthonormalise", "Give the matrix its shape back."),
    "reset_cameras": Action("press", LAB, "Reset both cameras", "Take all drift out of them."),
    "euler": Action(
        "press", LAB, "Euler camera", "Three angles, which can lock.", help_text="Euler camera"
    ),
    "to_lock": Action("press", LAB, "To gimbal lock", "Pitch the Euler camera up to 90°."),
    "mistake": Action("press", LAB, "Mistake", help_text="classic mistakes"),
    "earlier": Action(
        "hold",
        TIME,
        "Wind time back",
        "Go to earlier dates, ever faster.",
        help_text="earlier, later",
    ),
    "later": Action(
        "hold", TIME, "Wind time on", "Go to later dates, ever faster.", help_text="earlier, later"
    ),
    "pause": Action("window", TIME, "Pause", "Hold the ship and the whole scene still."),
    "waypoint": Action(
        "press", TOURS, "Drop a waypoint", "Add this view to the tour.", help_text="waypoint, undo"
    ),
    "undo_waypoint": Action(
        "press", TOURS, "Undo a waypoint", "Take the last one back.", help_text="waypoint, undo"
    ),
    "tour": Action("press", TOURS, "Play the tour", "Fly through the waypoints, or stop."),
    "interpolation": Action("press", TOURS, "Interpolation", help_text="SQUAD, SLERP, NLERP"),
    "save_tour": Action(
        "window", TOURS, "Save the tour", "Write it as a path in the current folder."
    ),
    "c_w_down": Action("hold", FRACTALS, "Lower c's real part", help_text="c, real part"),
    "c_w_up": Action("hold", FRACTALS, "Raise c's real part", help_text="c, real part"),
    "c_x_down": Action("hold", FRACTALS, "Lower c's i part", help_text="c, i part"),
    "c_x_up": Action("hold", FRACTALS, "Raise c's i part", help_text="c, i part"),
    "c_y_down": Action("hold", FRACTALS, "Lower c's j part", help_text="c, j part"),
    "c_y_up": Action("hold", FRACTALS, "Raise c's j part", help_text="c, j part"),
    "c_z_down": Action("hold", FRACTALS, "Lower c's k part", help_text="c, k part"),
    "c_z_up": Action("hold", FRACTALS, "Raise c's k part", help_text="c, k part"),
    "slice_down": Action("hold", FRACTALS, "Lower the slice", help_text="slice"),
    "slice_up": Action("hold", FRACTALS, "Raise the slice", help_text="slice"),
    "menu": Action("window", WINDOW, "Menu"),
    "help": Action("press", WINDOW, "Help", "Show all the keys on one page."),
    "hud": Action(
        "press", WINDOW, "Instruments", "Show or hide the HUD.", help_text="hide the HUD"
    ),
    "screenshot": Action("window", WINDOW, "Screenshot", "Save the picture in the current folder."),
    "fullscreen": Action(
        "window", WINDOW, "Full screen", "Fill the screen, or return to a window."
    ),
    "quit": Action("window", WINDOW, "Quit", "Close spacesim.", help_text="free mouse, quit"),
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
