"""Changing a Julia set's c and slice in flight."""

from collections.abc import Collection

from msgspec.structs import replace

from spacesim.flight.plan import TICK
from spacesim.world.bodies import Julia

RATE = 0.12  # a second
_KNOBS = ("c_w", "c_x", "c_y", "c_z", "slice")
TUNING = frozenset(f"{knob}_{way}" for knob in _KNOBS for way in ("down", "up"))


def tuned(julia: Julia, held: Collection[str]) -> Julia:
    """The set after one tick of the held keys."""
    w, x, y, z, fixed = (
        max(-4.0, min(4.0, value + RATE * TICK * ((f"{k}_up" in held) - (f"{k}_down" in held))))
        for k, value in zip(_KNOBS, (*julia.c, julia.slice), strict=True)
    )
    return replace(julia, c=(w, x, y, z), slice=fixed)
