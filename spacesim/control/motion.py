"""The state of a flying body. Every rate is per second."""

import math
from collections.abc import Sequence

from spacesim.control.collision import Sphere, slide_between, slowed_near_surfaces, would_enter
from spacesim.control.ticks import TICK
from spacesim.rotation.vectors import ZERO, Vector, add, subtract

TURN_RATE = math.radians(90)  # the usual most, which is 0.75° a tick


def ease(seconds: float) -> float:
    """Return the share of the way that a quantity with this time constant goes in one tick."""
    return TICK / (seconds + TICK)


def s_curve(x: float) -> float:
    """Return an S-curve on [-1, 1], flat at zero: this is what makes a tap a fine correction."""
    return x * abs(x) * (3 - 2 * abs(x))


class Motion:
    """A position, a velocity and rates of turn. Whoever flies sets them, and the cameras follow."""

    def __init__(self, position: Vector) -> None:
        self.position = position
        self.velocity = ZERO
        self.spin = ZERO  # the rates of pitch, yaw and roll. A mouse's turn is no part of it
        self.wedged = False  # between two solids, in the latest tick

    def approach(self, velocity: Vector, seconds: float) -> None:
        """Move the velocity one tick towards another, with a time constant of `seconds`."""
        self.velocity = add(self.velocity, subtract(velocity, self.velocity), ease(seconds))

    def advance(self, solids: Sequence[Sphere]) -> None:
        """Move for one tick, and slide along any solid."""
        self.wedged = False
        if self.velocity != ZERO:
            velocity = slowed_near_surfaces(self.position, self.velocity, solids)
            if velocity != self.velocity and would_enter(self.position, velocity, solids):
                self.wedged, velocity = True, slide_between(self.position, velocity, solids)
            self.velocity, self.position = velocity, add(self.position, velocity, TICK)
