"""Sunlight: where a body hides it, and how much of it a body sends to the eye."""

import math
from collections.abc import Iterable

from spacesim.rotation.vectors import (
    Vector,
    add,
    angle_between,
    cross,
    dot,
    length,
    scale,
    subtract,
)
from spacesim.sol.facts import SUN_RADIUS
from spacesim.sol.system import Globe
from spacesim.world.scene import AU

SUN_MAGNITUDE = -26.74  # from 1 AU


def angular_radius(radius: float, distance: float) -> float:
    return math.asin(radius / max(distance, radius))


def covered(caster: float, apart: float) -> float:
    """Return the share of a unit disc that another disc hides, whose centre is `apart` away.

    globe.frag has the same formula.
    """
    if apart >= 1 + caster:
        return 0.0
    if apart <= abs(1 - caster):
        return min(1.0, caster**2)
    chord = (apart**2 + 1 - caster**2) / (2 * apart)  # the common one, from the first centre

    def segment(height: float) -> float:
        """Return the area of a unit disc beyond a line."""
        height = max(-1.0, min(1.0, height))
        return math.acos(height) - height * math.sqrt(1 - height**2)

    return (segment(chord) + caster**2 * segment((apart - chord) / caster)) / math.pi


def limb_radius(globe: Globe, point: Vector) -> float:
    """Return a flattened globe's radius on the side where the sunlight to `point` passes it.

    Stretched along its axis, the globe is a sphere. The stretch moves the ray away from the centre
    by some factor, and the limb on that side is nearer to the centre by the same factor.
    """
    pole, stretch = globe.axes()[1], 1 / (1 - globe.facts.flattening) - 1

    def miss_distance(offset: Vector, ray: Vector) -> float:
        return length(cross(offset, ray)) / length(ray)

    def stretched(vector: Vector) -> Vector:
        return add(vector, pole, stretch * dot(vector, pole))

    offset = subtract(globe.position, point)
    miss_when_stretched = miss_distance(stretched(offset), stretched(point))
    if not miss_when_stretched:
        return globe.radius
    return globe.radius * miss_distance(offset, point) / miss_when_stretched


def sunlight(point: Vector, globes: Iterable[Globe]) -> float:
    """Return the share of the Sun's disc that is seen from a point, past those globes."""
    to_sun, share = scale(point, -1), 1.0
    sun = angular_radius(SUN_RADIUS, length(to_sun))
    for globe in globes:
        offset = subtract(globe.position, point)
        if 0 < dot(offset, to_sun) < dot(to_sun, to_sun) and length(offset) < length(to_sun):
            apart = angle_between(offset, to_sun)
            if apart < sun + angular_radius(globe.radius, length(offset)):
                caster = angular_radius(limb_radius(globe, point), length(offset))
                share *= 1 - covered(caster / sun, apart / sun)
    return share


def casters(globe: Globe, others: Iterable[Globe]) -> list[Globe]:
    """Return the globes, among a planet and its moons, whose penumbra touches a globe."""
    found, distance = [], length(globe.position)
    for other in others:
        if other.name != globe.name and _family(other) == _family(globe):
            offset = subtract(globe.position, other.position)
            behind = dot(offset, globe.position) / distance
            beside = length(cross(offset, globe.position)) / distance
            penumbra = other.radius + behind * (SUN_RADIUS + other.radius) / length(other.position)
            if behind > 0 and beside < penumbra + 1.05 * globe.radius:
                found.append(other)
    return found


def _family(globe: Globe) -> str:
    """Return the name of the planet that a globe is, or that it goes round."""
    return globe.name if globe.facts.parent == "Sun" else globe.facts.parent


def magnitude(globe: Globe, eye: Vector) -> float:
    """Return how bright a globe looks in full sunlight, as a matt ball (Lambert's law)."""
    to_eye = subtract(eye, globe.position)
    phase = angle_between(to_eye, scale(globe.position, -1))
    lit = (math.sin(phase) + (math.pi - phase) * math.cos(phase)) / math.pi
    sunshine = (AU / length(globe.position)) ** 2
    size = globe.radius * globe.least_radius / max(dot(to_eye, to_eye), globe.radius**2)
    return SUN_MAGNITUDE - 2.5 * math.log10(max(sunshine * globe.facts.albedo * size * lit, 1e-30))
