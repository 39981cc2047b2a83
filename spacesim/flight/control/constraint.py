"""Where a camera that goes round a target may be, when the program's `constrain` hinders it.

Such a camera faces its target, so simply taking the nearest allowed place would change its distance
and turn the view. Instead it slides at the same distance, or else stops.
"""

import math
from collections.abc import Callable

from spacesim.flight.control.distance import scaled_about
from spacesim.rotation.vectors import Vector, add, subtract

Allow = Callable[[Vector], Vector]  # from a position to the nearest that is allowed
MOST_TRIES = 60
SAME_DISTANCE = 1e-9  # the share by which two distances may differ and count as equal


def slide_round(allow: Allow, allowed: Vector, target: Vector, distance: float) -> Vector | None:
    """Return an allowed place near `allowed` at a distance from the target, if one is found.

    Going to that distance and to the nearest allowed place in turn leads to a place that is both.
    """
    for _ in range(MOST_TRIES):
        present = math.dist(allowed, target)
        if abs(present - distance) <= SAME_DISTANCE * distance:
            return allowed
        if not present:
            break
        allowed = allow(scaled_about(target, allowed, distance / present))
    return None


def is_on_a_rail(allow: Allow, start: Vector, wanted: Vector) -> bool:
    """Return whether the opposite of a hindered move is hindered too, as at a fixed eye height."""
    opposite = add(start, subtract(start, wanted))
    return allow(opposite) != opposite
