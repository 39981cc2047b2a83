"""The distance from a camera to its target: its range, and a dolly towards the pointer."""

import math

from spacesim import limits
from spacesim.control.levelling import RETURN_SECONDS
from spacesim.control.motion import ease
from spacesim.control.settings import Range
from spacesim.rotation.vectors import Vector, add, dot, length, scale, subtract, unit

LAST_SHARE = 1e-3  # of the distance. Within this of its range, a camera returns in one tick
LEAST_COSINE = 0.02  # between the way to the target and a pointer's ray that meets its plane


def least_distance(point: Vector) -> float:
    """Return the least distance from a point at which the direction to it has some digits."""
    return max(limits.LEAST_SIZE, 1e6 * math.ulp(length(point)))


def allowed_factor(factor: float, position: Vector, target: Vector, allowed: Range) -> float:
    """Return as much of a factor on the distance as does not leave the range, or go further out."""
    distance = length(subtract(position, target))
    if factor == 1 or distance == 0:
        return 1.0
    least = min(1.0, max(allowed[0], least_distance(target)) / distance)
    return max(least, min(max(1.0, allowed[1] / distance), factor))


def scaled_about(centre: Vector, point: Vector, factor: float) -> Vector:
    """Return a point with its distance from a centre multiplied."""
    return point if factor == 1 else add(centre, subtract(point, centre), factor)


def factor_into_range(position: Vector, target: Vector, allowed: Range) -> float:
    """Return the factor on the distance that brings it into its range; 1 if it is within."""
    distance = math.dist(position, target)
    wanted = max(allowed[0], min(allowed[1], distance))
    rounding = 1e-12 * distance + 8 * math.ulp(length(target))
    return wanted / distance if distance and abs(wanted - distance) > rounding else 1.0


def eased(factor: float) -> float:
    """Return one tick's part of a factor from `factor_into_range`."""
    return factor if abs(factor - 1) < LAST_SHARE else float(factor ** ease(RETURN_SECONDS))


def point_under_pointer(position: Vector, target: Vector, toward: Vector) -> Vector:
    """Return where a ray from the camera is as far ahead as the target.

    Scaling both the camera and the target about that point keeps the camera on the ray, and keeps
    its attitude. So all that is seen along the ray keeps its pixel.
    """
    ray, offset = unit(toward), subtract(target, position)
    distance = length(offset)
    cosine = dot(ray, offset) / distance if distance else 1.0
    return add(position, scale(ray, distance / cosine if cosine > LEAST_COSINE else distance))
