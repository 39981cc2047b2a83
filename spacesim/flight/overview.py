"""The overview: from outside a sphere that holds the route, or the ship and what is near it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from spacesim.flight.solids import Sphere
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import (
    Vector,
    add,
    cross,
    dot,
    perpendicular,
    scale,
    subtract,
    vector,
)
from spacesim.world.bodies import Body, Grid

FILL = 0.9  # the share of the picture's height that the sphere takes
ELEVATION, STEEPEST = 30.0, 89.0  # degrees above the horizon
ASKEW = 40.0  # degrees round from straight behind the ship


@lru_cache(maxsize=1)
def bounds(route: Keyframes) -> tuple[Sphere, Vector]:
    """A sphere round the route, and the direction in which the route is longest."""
    between_keys, _ = route.sample(np.linspace(0, route.duration, 500))
    points = np.vstack([route.positions, between_keys])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = float(np.linalg.norm(points - centre, axis=1).max())
    longest = np.linalg.eigh(np.cov(between_keys.T))[1][:, -1]
    longest *= math.copysign(1, longest[np.abs(longest).argmax()])  # LAPACK may give either sign
    return (vector(centre, "centre"), radius), vector(longest, "direction")


def including(sphere: Sphere, point: Vector) -> Sphere:
    """The smallest sphere that holds both."""
    centre, radius = sphere
    if (distance := math.dist(centre, point)) <= radius:
        return sphere
    more = (distance - radius) / 2
    return add(centre, subtract(point, centre), more / distance), radius + more


class Overview:
    def __init__(self, up: Vector) -> None:
        self.up = up
        self.enter((), perpendicular(up))

    def enter(self, bodies: Sequence[Body], back: Vector) -> None:
        """Start from a side of the ship whose back axis this is."""
        spheres = [body.focus() for body in bodies if not isinstance(body, Grid)]
        self._centres = np.array([centre for centre, _ in spheres])
        self._radii = np.array([radius for _, radius in spheres])
        self._back, self._pitch, self._yaw = back, ELEVATION, 0.0

    def orbit(self, degrees: tuple[float, float], share: float = 1.0) -> None:
        """Turn the view by a pitch and a yaw, as the mouse does. Its centre stays."""
        if any(degrees):
            self._pitch = max(-STEEPEST, min(STEEPEST, self._pitch - share * degrees[0]))
            self._yaw += share * degrees[1]

    def surroundings(self, position: Vector) -> float:
        """How far to look round the ship: well past the nearest body, if any is further."""
        if not len(self._radii):
            return 0.0
        reaches = np.linalg.norm(self._centres - position, axis=1) + self._radii
        return float(min(1.4 * reaches.min(), reaches.max()))

    def eye(self, sphere: Sphere, fov: float, longest: Vector | None) -> Vector:
        """Where to look from. A route's `longest` direction lies across the picture at first."""
        centre, radius = sphere
        side, askew = (cross(longest, self.up), 0.0) if longest else (self._back, ASKEW)
        level = add(side, self.up, -dot(side, self.up))
        right, up, back = facing(
            scale(level, -1) if any(level) else perpendicular(self.up), self.up
        )
        pitch, yaw = math.radians(self._pitch), math.radians(self._yaw + askew)
        around = add(scale(back, math.cos(yaw)), right, math.sin(yaw))
        outward = add(scale(around, math.cos(pitch)), up, math.sin(pitch))
        half_angle = math.atan(FILL * math.tan(math.radians(fov) / 2))
        return add(centre, outward, radius / math.sin(half_angle))
