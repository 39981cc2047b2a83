"""What the HUD shows beyond the simulation's own state."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

ARROWS = {"Up": "↑", "Down": "↓", "Left": "←", "Right": "→"}
VISIBLE_ROWS = 9  # of the menu


class MenuLine(NamedTuple):
    """The texts of one row of the menu."""

    title: str
    about: str
    group: str
    key: str
    state: str


class MenuView(NamedTuple):
    """What the open menu shows."""

    text: str  # that has been typed
    groups: Sequence[str]
    group: str | None  # the one that is listed; None while a text is typed
    lines: Sequence[MenuLine]  # those in view
    first: int  # the index of the first line, among all the rows
    highlighted: int
    total: int


class Overlay(NamedTuple):
    """What the window tells the HUD. A shot has only the keys."""

    keys: Mapping[str, tuple[str, ...]]  # for each action, its keys as the keyboard prints them
    layout: str = "QWERTY"
    fps: float | None = None  # none in a picture that must not depend on the clock
    message: str = ""  # the window's own notice
    offer: str = ""  # a quiet line that offers flight school
    resting: bool = False  # the view stands still, so there is no frame rate to give
    density: float = 1.0  # the screen's pixels to one of the window system's

    menu: MenuView | None = None  # while it is open
    in_lesson: bool = False
    paused: bool = False

    @property
    def is_live(self) -> bool:
        """Whether this is the window's picture, which may depend on the clock."""
        return self.fps is not None

    def key(self, action: str) -> str:
        return next(iter(self.keys.get(action, ())), "(no key)")

    def with_arrows(self) -> "Overlay":
        """Return the overlay with each arrow key named by its symbol."""
        keys = {
            action: tuple(ARROWS.get(name, name) for name in names)
            for action, names in self.keys.items()
        }
        return self._replace(keys=keys)

    def with_key_names(self, text: str) -> str:
        """Put the key in the place of each `{action}`."""
        if "{" not in text:
            return text
        return re.sub(r"{(\w+)}", lambda m: self.key(m[1]) if m[1] in self.keys else m[0], text)
