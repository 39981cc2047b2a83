"""The window's own notice: what came of saving a file, and the like."""

import sys
import time
from collections.abc import Callable

from spacesim.errors import UserError

SECONDS = 4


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
        """Do something that may fail without ending the flight, and show what came of it."""
        try:
            text, stream = work(), sys.stdout
        except (UserError, OSError) as error:
            text, stream = str(error), sys.stderr
        if text:
            if text != self._text:
                print(text, file=stream)
            self._text, self._until = text, time.perf_counter() + seconds
