"""Where a camera that goes round a target may be, when the program's `constrain` hinders it.

Such a camera faces its target, so the nearest allowed place would change its distance and turn the
view. That is right only for some moves:

    a pitch  keeps its distance, so the camera comes to rest on a floor
    a yaw    keeps its height, and so comes closer while it slides along a wall
    a dolly  slides too, but it stops when it backs straight into a wall
"""

import math
from collections.abc import Callable

from spacesim.control.distance import scaled_about
from spacesim.rotation.vectors import Vector, add, cross, dot, length, subtract, unit

Allow = Callable[[Vector], Vector]  # from a position to the nearest that is allowed
MOST_TRIES = 60
SAME_DISTANCE = 1e-9  # the share by which two distances may differ and count as equal
HALF_A_RIGHT_ANGLE = math.sqrt(0.5)  # as a cosine


def _slide_round(allow: Allow, allowed: Vector, target: Vector, distance: float) -> Vector | None:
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


def end_of_turn(
    allow: Allow, start: Vector, wanted: Vector, target: Vector, up: Vector
) -> Vector | None:
    """Return where a hindered pitch and yaw end, or None if the camera cannot move at all."""
    distance = math.dist(wanted, target)

    def meets_a_wall(place: Vector) -> bool:
        return length(cross(subtract(allow(place), place), up)) > SAME_DISTANCE * distance

    if meets_a_wall(_without_pitch(start, wanted, target, up)):
        return allow(wanted)
    slid = _slide_round(allow, allow(wanted), target, distance)
    return allow(wanted) if not slid and meets_a_wall(wanted) else slid


def _without_pitch(start: Vector, wanted: Vector, target: Vector, up: Vector) -> Vector:
    """Return where a turn from `start` to `wanted` would end if it only yawed."""
    before, after = subtract(start, target), subtract(wanted, target)
    outwards = add(after, up, -dot(after, up))
    if not any(outwards):
        return start
    on_the_axis = add(target, up, dot(before, up))
    return add(on_the_axis, unit(outwards), length(cross(before, up)))


def is_on_a_rail(allow: Allow, start: Vector, wanted: Vector) -> bool:
    """Return whether the opposite of a hindered move is hindered too, as at a fixed eye height."""
    opposite = add(start, subtract(start, wanted))
    return allow(opposite) != opposite


def backs_into_a_wall(allowed: Vector, wanted: Vector, target: Vector, up: Vector) -> bool:
    """Return whether a move away from the target meets anything but a floor nearly head-on."""
    normal = unit(subtract(allowed, wanted))
    is_floor = dot(normal, up) > HALF_A_RIGHT_ANGLE
    return not is_floor and dot(normal, unit(subtract(target, wanted))) > HALF_A_RIGHT_ANGLE
