"""One row of the menu, and the kinds of thing that choosing it can do."""

from typing import NamedTuple

from spacesim.flight.lessons import Lesson
from spacesim.flight.steps import Step


class GoToBody(NamedTuple):
    """Select a body of the present scene, and fly there."""

    body: int  # its index


class GoToScene(NamedTuple):
    """Enter one of the scenes that `next_scene` visits."""

    scene: int  # its index


class GoToSol(NamedTuple):
    """Enter the solar system unless the ship is there, and perhaps fly to one of its bodies."""

    date: str | None = None  # in ISO 8601; None stands for now, at a second a second
    body: str | None = None


class LeaveLesson(NamedTuple):
    """Return from a lesson to the pilot's own flight."""


# A text is the name of an action.
Command = str | Step | Lesson | GoToBody | GoToScene | GoToSol | LeaveLesson
ON, OFF, CHOSEN = "on", "off", "current"


class Row(NamedTuple):
    """Something that the pilot can choose."""

    group: str
    title: str
    about: str
    command: Command | None  # None if the row only informs
    action: str = ""  # whose key the row shows
    state: str = ""  # ON or OFF for a switch, and CHOSEN for the present one of several values
    is_listed: bool = True  # in its group. Any other row is found only by typing
