"""Changes the field of view while a zoom key is held."""

import math
from collections.abc import Collection

from spacesim import limits
from spacesim.control.actions import direction
from spacesim.control.manual import ramp
from spacesim.control.motion import s_curve
from spacesim.control.ticks import TICK

ZOOM = ("zoom_in", "zoom_out")
RATE = 1.0  # the share by which the picture grows in a second


def in_degrees(fov: float) -> float:
    """Convert radians to degrees, and round so that 60.0 does not become 59.99999999999999."""
    return round(math.degrees(fov), 12)


class Zoom:
    """The vertical field of view, in degrees. The keys change it as evenly as a lens does."""

    def __init__(self, fov: float) -> None:
        self.set(fov)
        self.level = 0.0  # of the control, which is eased as the others are

    def set(self, fov: float) -> None:
        self.fov = self.fov_before = fov

    def stop(self) -> None:
        """End any zoom at once."""
        self.set(self.fov)
        self.level = 0.0

    def tick(self, held: Collection[str]) -> None:
        self.fov_before = self.fov
        wanted = direction(ZOOM, held)
        if not (wanted or self.level):
            return
        self.level = ramp(self.level, wanted)
        step = 1 + abs(s_curve(self.level)) * RATE * TICK
        slope = math.tan(math.radians(self.fov) / 2)
        slope = slope / step if self.level > 0 else slope * step
        # Rounded, so that the last digit of a system's tangent cannot change a replay.
        fov = round(math.degrees(2 * math.atan(slope)), 9)
        self.fov = max(float(limits.LEAST_FOV), min(float(limits.FOV), fov))
