"""Keeps the ship out of solids: the spheres of suns and planets."""

import math
from collections.abc import Sequence

from spacesim.control.ticks import TICK
from spacesim.rotation import vectors
from spacesim.rotation.vectors import ZERO, Vector, add, cross, dot, length, scale, subtract, unit

# The ship slows down so that it would always need this long to reach a surface.
LEAST_SECONDS_TO_SURFACE = 0.5
SURFACE = 1.03  # a solid's radius, over that of its planet or sun
Sphere = tuple[Vector, float]


def slowed_near_surfaces(position: Vector, velocity: Vector, solids: Sequence[Sphere]) -> Vector:
    """Return the velocity with its approach to each solid limited, so that the ship slides."""
    for centre, radius in solids:
        inward = subtract(centre, position)
        distance = length(inward)
        if distance > 0:
            excess = (
                dot(velocity, inward) / distance
                - max(distance - radius, 0) / LEAST_SECONDS_TO_SURFACE
            )
            if excess > 0:
                velocity = add(velocity, inward, -excess / distance)
    return velocity


def would_enter(position: Vector, velocity: Vector, solids: Sequence[Sphere]) -> bool:
    """Return whether a tick's move goes into a solid, or deeper into one, by more than rounding."""
    move = scale(velocity, TICK)
    for centre, radius in solids:
        distance = length(subtract(centre, position))
        nearest = vectors.distance_to_segment(centre, position, move)
        if nearest < min(radius, distance) * (1 - 1e-12) - 4 * math.ulp(length(centre)):
            return True
    return False


def slide_between(position: Vector, velocity: Vector, solids: Sequence[Sphere]) -> Vector:
    """Return the part of the velocity that runs along the crease between two touching solids."""
    nearest = sorted(solids, key=lambda solid: math.dist(position, solid[0]) - solid[1])[:2]
    crease = cross(subtract(nearest[0][0], position), subtract(nearest[-1][0], position))
    if crease == ZERO:
        return ZERO
    sliding = scale(unit(crease), dot(velocity, unit(crease)))
    return ZERO if would_enter(position, sliding, solids) else sliding


def pushed_out(point: Vector, solids: Sequence[Sphere]) -> Vector:
    """Return the point, lifted to the surface of any solid that it is in."""
    for centre, radius in solids:
        if 0 < math.dist(point, centre) < radius:
            point = add(centre, unit(subtract(point, centre)), radius)
    return point


def end_of_move(start: Vector, end: Vector, solids: Sequence[Sphere]) -> Vector:
    """Return where a move ends. If that would be inside a solid, it ends on the surface."""

    def is_in(point: Vector, solid: Sphere) -> bool:
        return math.dist(point, solid[0]) < solid[1] * (1 - 1e-9)

    if not any(is_in(end, solid) for solid in solids):
        return end
    solids = [solid for solid in solids if not is_in(start, solid)]  # one may leave those
    lifted = pushed_out(end, solids)
    return start if any(is_in(lifted, solid) for solid in solids) else lifted


def cluster_at(position: Vector, solids: Sequence[Sphere], margin: float) -> Sphere:
    """Return a sphere round the nearest solid and all that touch it, each scaled by `margin`."""
    cluster = [min(solids, key=lambda solid: math.dist(position, solid[0]) - solid[1])]
    for centre, radius in cluster:  # the list grows during the loop
        near = [s for s in solids if math.dist(centre, s[0]) < margin * (radius + s[1])]
        cluster += [solid for solid in near if solid not in cluster]
    x, y, z = (sum(centre[n] for centre, _ in cluster) / len(cluster) for n in range(3))
    return (x, y, z), max(math.dist((x, y, z), centre) + radius for centre, radius in cluster)
