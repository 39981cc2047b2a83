"""The five modes of flight, by name. docs/controls.md describes each."""

from typing import Literal, get_args

from spacesim.control.actions import next_choice

Mode = Literal["free", "level", "orbit", "walk", "trackball"]
MODES: tuple[Mode, ...] = get_args(Mode)
ORBITING_MODES = ("orbit", "trackball")  # which go round a target, and face it


def next_mode(mode: Mode) -> Mode:
    """Return the mode to which the action `mode` goes. It steps through the first three only."""
    return next_choice(MODES[:3], mode) if mode in MODES[:3] else "free"
