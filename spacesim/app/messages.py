"""The window's messages to the pilot, such as what came of saving a file."""

import sys
import time
from collections.abc import Callable, Mapping

from spacesim.errors import UserError
from spacesim.world.generated import background
from spacesim.world.scene import Scene

SECONDS = 4
# What a newcomer is told: for each action, what its key does.
FIRST_STEPS = {
    "lessons": "lists the lessons",
    "view": "shows your ship",
    "solar_system": "goes to the real solar system",
}
FIRST_STEPS_IN_SOL = {
    "next_target": "picks a target",
    "go_to": "flies there",
    "later": "runs time",
    "chart": "shows orbits and names",
}


def welcome(scene: Scene, keys: Mapping[str, tuple[str, ...]]) -> str:
    """Return a notice for the start. It leaves out what has no key."""
    steps = FIRST_STEPS if scene.date is None else FIRST_STEPS_IN_SOL
    told = [f"{{{action}}} {text}." for action, text in steps.items() if keys[action]]
    return " ".join(["New here?", *told]) if told else ""


def map_progress_message() -> str:
    done, wanted = background.progress()
    return f"Making maps for the first time: {done} of {wanted} done" if wanted else ""


class Messages:
    """The latest message, for as long as it is shown. Each is printed too."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._text, self._until = "", 0.0

    @property
    def current(self) -> str:
        return self._text if time.perf_counter() <= self._until else ""

    def attempt(self, work: Callable[[], str | None], seconds: float = SECONDS) -> None:
        """Do work that may fail without ending the flight, and show its message or its error."""
        try:
            text, stream = work(), sys.stdout
        except (UserError, OSError) as error:
            text, stream = str(error), sys.stderr
        if text:
            if text != self._text:
                print(text, file=stream)
            self._text, self._until = text, time.perf_counter() + seconds
