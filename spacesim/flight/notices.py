"""The notices to the pilot, and the switches of the HUD and its pages."""

from collections.abc import Callable

from spacesim import limits
from spacesim.control.actions import ActionHandlers, do_nothing
from spacesim.control.ticks import TICK_RATE

NOTICE_SECONDS = 5


def as_plain_text(name: str) -> str:
    """Return a user's name for a body, changed so that no notice takes it for an `{action}`."""
    return name[: limits.LABEL_CHARACTERS].replace("{", "(").replace("}", ")")


class Notices:
    """The caption, the latest notice and the HUD's switches.

    In a text, `{action}` stands for the action's key.
    """

    def __init__(self) -> None:
        self.caption = ""  # a flight's own, which stays until the next
        self.hud, self.help, self.method = True, False, False
        self.say("")

    def action_handlers(self) -> ActionHandlers:
        return {"help": self._toggle_help, "hud": self._toggle_hud, "method": self._toggle_method}

    def _toggle_help(self) -> None:
        self.help = not self.help

    def _toggle_hud(self) -> None:
        self.hud = not self.hud

    def _toggle_method(self) -> None:
        self.method = not self.method

    def say(self, text: str, about: Callable[[], object] = do_nothing) -> None:
        """Show a notice for a while, or until the value that `about` returns has changed."""
        self.notice, self._ticks_left = text, NOTICE_SECONDS * TICK_RATE
        self._about, self._subject = about, about()

    def update(self, ticks: int) -> None:
        """Remove the notice if it is out of date. Call this after every action and every tick."""
        self._ticks_left -= ticks
        if self.notice and (self._ticks_left <= 0 or self._about() != self._subject):
            self.notice = ""
