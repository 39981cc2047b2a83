"""The window's messages to the pilot, such as what came of saving a file."""

import sys
import time
from collections.abc import Callable, Mapping

from spacesim.errors import UserError
from spacesim.world.generated import background
from spacesim.world.scene import Scene

SECONDS = 4
WELCOME = "New here? {menu} opens the menu: lessons, scenes, the lab and the real sky."
WELCOME_TO_SOL = "Double-click a body to go there, or press {menu} and type a name or a date."


def welcome(scene: Scene, keys: Mapping[str, tuple[str, ...]]) -> str:
    """Return a notice for the start, or nothing if the menu has no key."""
    if not keys["menu"]:
        return ""
    return WELCOME if scene.date is None else WELCOME_TO_SOL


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
