"""The fixed time step."""

import math

TICK_RATE = 120
TICK = 1 / TICK_RATE
LONGEST_FRAME = 0.125  # seconds. After a stall the simulation catches up by at most this much


def first_tick_from(seconds: float) -> int:
    """Return the first tick at or after a time, allowing for the time's rounding."""
    return math.ceil(seconds * TICK_RATE - 1e-6)


class FixedTimestep:
    """Converts the time that each frame took into whole ticks, and carries the rest over."""

    def __init__(self, longest_frame: float = LONGEST_FRAME) -> None:
        self.longest_frame = longest_frame
        self.alpha = 0.0  # the part of a tick left over, by which the picture is interpolated

    def ticks(self, elapsed: float) -> int:
        due = self.alpha + min(elapsed, self.longest_frame) * TICK_RATE
        whole = math.floor(due + 1e-9)  # so that 144 frames of 1/144 s are 120 ticks, and not 119
        self.alpha = max(0.0, due - whole)
        return whole
