"""Key files: which keys and buttons do what, and how the mouse and the gamepad feel."""

import logging
import string
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, field
from msgspec.structs import replace

from spacesim.control.actions import ACTIONS, STEERING
from spacesim.errors import UserError
from spacesim.files.disk.reading import find
from spacesim.files.toml.documents import Document
from spacesim.resources import asset, user_folder
from spacesim.world.schema import TomlTable

log = logging.getLogger(__name__)

# A key is named for what a US keyboard has in its place.
KEY_NAMES = (
    *string.ascii_uppercase,
    *string.digits,
    *"-=[];'`\\,./",
    *(f"F{n}" for n in range(1, 13)),
    *(f"Num{n}" for n in range(10)),
    *("Up", "Down", "Left", "Right", "Shift", "Ctrl", "Space", "Tab", "Enter", "Backspace"),
    *("Esc", "Insert", "Delete", "Home", "End", "PageUp", "PageDown", "Pause"),
)
BUTTON_NAMES = (
    *("a", "b", "x", "y", "back", "start", "guide", "leftshoulder", "rightshoulder"),
    *("leftstick", "rightstick", "dpup", "dpdown", "dpleft", "dpright"),
)
ARROWS = ("Up", "Down", "Left", "Right")
# What people also call some keys, for the message.
OTHER_NAMES = {
    "return": "Enter",
    "escape": "Esc",
    "spacebar": "Space",
    "pgup": "PageUp",
    "pgdn": "PageDown",
    "minus": "-",
    **dict.fromkeys(["equals", "plus", "+"], "="),
    **dict.fromkeys(["control", "lctrl", "rctrl", "strg"], "Ctrl"),
    **dict.fromkeys(["lshift", "rshift"], "Shift"),
    **{f"arrow{way.lower()}": way for way in ARROWS},
    **{f"{way.lower()}arrow": way for way in ARROWS},
}
# The actions of version 1.0. A key file may be older than any other action, and may have given its
# default key away. That action then goes without a key, and this is no conflict.
FIRST_ACTIONS = {
    *STEERING,
    *("go_to", "next_target", "next_scene", "reset", "toggle_camera", "flight_assist", "slower"),
    *("faster", "lab", "soak", "precision", "orthonormalize", "reset_cameras", "euler", "pause"),
    *("waypoint", "undo_waypoint", "tour", "interpolation", "save_tour", "slice_down", "slice_up"),
    *("help", "hud", "screenshot", "fullscreen", "quit"),
    *(f"c_{part}_{way}" for part in "wxyz" for way in ("down", "up")),
}
Bindings = dict[str, tuple[str, ...]]  # for each action, its keys or its buttons
ActionName = Annotated[str, Meta(title="action", extra={"choices": tuple(ACTIONS)})]
KeyName = Annotated[str, Meta(title="key", extra={"choices": KEY_NAMES, "aliases": OTHER_NAMES})]
ButtonName = Annotated[str, Meta(title="button", extra={"choices": BUTTON_NAMES})]
KeyboardLayout = Literal["auto", "qwerty", "azerty", "qwertz"]


class MouseSettings(TomlTable, frozen=True):
    """A key file's [mouse]."""

    sensitivity: Annotated[float, Meta(gt=0, le=10)] = 0.1  # degrees a count
    invert_pitch: bool = False


class GamepadSettings(TomlTable, frozen=True):
    """A key file's [gamepad]."""

    dead_zone: Annotated[float, Meta(ge=0, le=0.9)] = 0.15
    invert_pitch: bool = False
    enabled: bool | None = None  # whether to look for gamepads; by default the system decides


class Controls(TomlTable, frozen=True):
    """A key file, or the defaults, or the two merged."""

    format: int = 1
    layout: KeyboardLayout = "auto"
    keys: dict[ActionName, tuple[KeyName, ...]] = field(default_factory=dict)
    buttons: dict[ActionName, tuple[ButtonName, ...]] = field(default_factory=dict)
    mouse: MouseSettings = MouseSettings()
    gamepad: GamepadSettings = GamepadSettings()


def user_key_file() -> Path:
    return user_folder("config") / "keys.toml"


def read_controls(path: Path | None = None) -> Controls:
    """Return the default controls, with whatever a key file changes."""
    defaults = Document(asset("keys.toml")).parse(Controls)
    if path is None:
        return defaults
    document = Document(path)
    own = document.parse(Controls)
    keys = _merged(defaults.keys, own.keys)
    buttons = _merged(defaults.buttons, own.buttons)
    _refuse_conflicts(document, "keys", keys)
    _refuse_conflicts(document, "buttons", buttons)
    return replace(own, keys=keys, buttons=buttons)


def _merged(defaults: Bindings, own: Bindings) -> Bindings:
    """Return the defaults with a key file's bindings in their place."""
    used = {name for names in own.values() for name in names}
    kept = {action: names for action, names in defaults.items() if action not in own}
    for action, names in kept.items():
        if action not in FIRST_ACTIONS:
            kept[action] = tuple(name for name in names if name not in used)
    return kept | own


def _refuse_conflicts(document: Document, table: str, bindings: Bindings) -> None:
    action_of: dict[str, str] = {}
    for action, names in bindings.items():
        for name in names:
            other = action_of.setdefault(name, action)
            if other != action:
                cause = f"{name!r} is also bound to {other}; rebind that, or set {other} = []"
                raise document.error((table, action), cause)


def controls_in_force(path: Path | None) -> Controls:
    """Return the controls of the named file, or else of the user's own file if there is one."""
    if path == Path():
        raise UserError("the key file's name is empty")
    if path:
        return read_controls(find(path))
    try:
        own = user_key_file()
        return read_controls(own if own.exists() else None)
    except OSError as error:
        log.warning(f"cannot look for your key file, so the default keys hold ({error})")
        return read_controls()
