"""From the time that a frame took to whole ticks."""

from spacesim.flight.plan import TICK_RATE

LONGEST_FRAME = 0.125  # seconds; the rest of a stall is dropped, so there is no leap after it


class FixedTimestep:
    def __init__(self) -> None:
        self.alpha = 0.0  # the part of a tick left over, by which the picture is interpolated

    def ticks(self, elapsed: float) -> int:
        whole, self.alpha = divmod(self.alpha + min(elapsed, LONGEST_FRAME) * TICK_RATE, 1.0)
        return int(whole)
