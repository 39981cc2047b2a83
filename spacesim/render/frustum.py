"""Culling: which bodies and points a camera can see at all."""

import math
from typing import NamedTuple

import numpy as np

from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import AnyArray, Vector, add, length, scale, unit

Slopes = tuple[float, float, float, float]  # left, bottom, right and top, at a depth of 1


class Occluder(NamedTuple):
    """The cone from the eye that a solid ball fills."""

    direction: Vector
    cosine: float  # of half the cone's angle
    distance: float  # along `direction`: what is in the cone and further than this is hidden

    @classmethod
    def of(cls, offset: Vector, radius: float, margin: float) -> "Occluder | None":
        """Return a ball's cone, narrowed by `margin` radians since a point has some width."""
        distance = length(offset)
        if distance <= radius or (angle := math.asin(radius / distance) - margin) <= 0:
            return None
        return cls(scale(offset, 1 / distance), math.cos(angle), distance - radius**2 / distance)


class Frustum:
    """The space between four planes through the eye. Offsets are from the eye, in world axes."""

    def __init__(self, rows: Rows, slopes: Slopes) -> None:
        (right, up, back), outward = rows, (-1, -1, 1, 1)
        # The planes' outward normals. Drift bends them.
        self.sides = [
            unit(add(scale(back, sign * slope), axis, sign))
            for axis, slope, sign in zip((right, up, right, up), slopes, outward, strict=True)
        ]

    def meets(self, offset: Vector, radius: float) -> bool:
        """Return whether a sphere is at least partly inside."""
        x, y, z = offset
        return max([a * x + b * y + c * z for a, b, c in self.sides]) <= radius

    def meets_each(self, offsets: AnyArray, radii: AnyArray) -> AnyArray:
        """Return `meets` for each of (N, 3) offsets and N radii."""
        return np.asarray(np.inner(self.sides, offsets).max(axis=0) < radii)

    def visible(self, points: AnyArray, occluder: Occluder | None) -> AnyArray:
        """Return the indices of the visible points among (3, N) offsets in float32.

        OpenGL would leave the others out too, but a software renderer takes longer over that.
        """
        inside = np.flatnonzero((np.array(self.sides, np.float32) @ points).max(axis=0) < 0)
        if not occluder:
            return inside
        points = points.take(inside, axis=1)
        along = np.array(occluder.direction, np.float32) @ points
        distances = np.sqrt(np.einsum("ij,ij->j", points, points))
        return np.asarray(
            inside[along < np.maximum(occluder.cosine * distances, occluder.distance)]
        )
