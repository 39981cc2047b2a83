"""What moves in the picture while the camera stands still: where it is, and how fast it goes."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spacesim.render.camera import Box
from spacesim.rotation.vectors import Array, Vector, add, cross, length, perpendicular, scale

_ANGLES = np.linspace(0, math.tau, 24, endpoint=False)
_AROUND = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / math.cos(math.pi / len(_ANGLES))


class MotionBounds(NamedTuple):
    """Where and how fast one body moves, as one eye sees it."""

    outline: Array  # (N, 3) offsets from the eye; all that moves is seen between them
    rate: float  # radians a second at the eye, of its fastest part
    until: float = math.inf  # the scene's time at which it stops


class MovingBody(NamedTuple):
    """A body that moves in a picture."""

    boxes: tuple[Box, ...]  # one for each pane that shows it
    speed: float  # pixels a second
    until: float

    @property
    def pixels(self) -> int:
        """The number of pixels in all the body's boxes."""
        return sum(width * height for _, _, width, height in self.boxes)


def around_rings(offset: Vector, axis: Vector, rings: Iterable[tuple[float, float]]) -> Array:
    """Return an outline of circles about a unit axis, each given by its radius and its height."""
    across = perpendicular(axis)
    circle = _AROUND @ np.array([across, cross(axis, across)])
    return np.vstack([radius * circle + add(offset, axis, height) for radius, height in rings])


def around_ball(offset: Vector, radius: float) -> Array:
    """Return the outline of a sphere's horizon. From inside, that is all round the eye."""
    distance = length(offset)
    if distance <= radius:
        return np.zeros((1, 3))
    ring = radius * math.sqrt(1 - (radius / distance) ** 2), -(radius**2) / distance
    return around_rings(offset, scale(offset, 1 / distance), [ring])


def seen_rate(offset: Vector, radius: float, spin: float) -> float:
    """Return the greatest angular speed at the eye of any part of a body with this `spin`."""
    return spin * radius / max(length(offset) - radius, 0.02 * radius)
