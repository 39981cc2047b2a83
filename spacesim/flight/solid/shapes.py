"""Collision shapes, each of which answers one question: how far is a point from its surface?

The answer is a signed distance, negative inside, with the surface's outward normal. It may be too
small but is never too large, so a point can always move that far without entering the shape.

The shapes are made from the meshes that are drawn. Their numbers are rounded first, so that the
last bits of NumPy's arithmetic, which differ between processors, cannot change a replay.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Protocol

import numpy as np

from spacesim.rotation.vectors import AnyArray, Vector, dot, scale, subtract, unit
from spacesim.world.mesh import NORMAL, POSITION

Distance = tuple[float, Vector]  # a signed distance, and the outward normal
# An outward unit normal, and the distance from the origin.
Plane = tuple[float, float, float, float]

GRID = 9973  # steps to a unit. It is prime, so that no round number lies between two steps
# Towards the faces, edges and corners of a cube.
BEVELS = [unit((x, y, z)) for x, y, z in product((-1, 0, 1), repeat=3) if x or y or z]


class Shape(Protocol):
    """A solid in its own coordinates, which lies within `radius` of `centre`."""

    centre: Vector
    radius: float

    def distance(self, point: Vector) -> Distance: ...


def _rounded(rows: AnyArray) -> list[Vector]:
    """Return the distinct rows of an (N, 3) array, on the grid."""
    on_grid = np.round(rows.astype(float) * GRID) / GRID
    return sorted({(x, y, z) for x, y, z in on_grid.tolist()})


class Convex:
    """The points that lie behind all of some planes, and within a sphere."""

    def __init__(self, planes: Iterable[Plane], centre: Vector, radius: float) -> None:
        self._planes, self.centre, self.radius = list(planes), centre, radius

    @classmethod
    def around(cls, mesh: AnyArray) -> "Convex":
        """Return the shape that encloses a mesh, by pushing planes against it from all sides.

        The mesh's own normals give its faces. The bevels blunt a sharp edge, from which the
        distance to the faces' planes alone would grow far too slowly.
        """
        points = _rounded(mesh[:, POSITION])
        normals = [unit(normal) for normal in _rounded(mesh[:, NORMAL]) if any(normal)]
        planes = [(*n, max(dot(n, point) for point in points)) for n in (*normals, *BEVELS)]
        x, y, z = ((min(parts) + max(parts)) / 2 for parts in zip(*points, strict=True))
        return cls(planes, (x, y, z), max(math.dist(point, (x, y, z)) for point in points))

    def distance(self, point: Vector) -> Distance:
        x, y, z = point
        heights = [a * x + b * y + c * z - d for a, b, c, d in self._planes]
        greatest, from_centre = max(heights), math.dist(point, self.centre)
        if from_centre and from_centre - self.radius > greatest:
            return from_centre - self.radius, scale(subtract(point, self.centre), 1 / from_centre)
        return greatest, self._planes[heights.index(greatest)][:3]


class Lathe:
    """An outline of (radius, y) points turned about y. It is closed, or ends on that axis."""

    def __init__(self, outline: Sequence[tuple[float, float]]) -> None:
        self._edges = [
            (r, y, next_r - r, next_y - y) for (r, y), (next_r, next_y) in pairwise(outline)
        ]
        heights = [y for _, y in outline]
        self.centre = (0.0, (min(heights) + max(heights)) / 2, 0.0)
        self.radius = max(math.hypot(r, y - self.centre[1]) for r, y in outline)

    def distance(self, point: Vector) -> Distance:
        """Return the distance to the nearest edge, in the plane through the axis and the point."""
        x, y, z = point
        r = math.hypot(x, z)
        least, is_inside = (math.inf, 0.0, 0.0), False
        for start_r, start_y, along_r, along_y in self._edges:
            from_r, from_y = r - start_r, y - start_y
            share = (from_r * along_r + from_y * along_y) / (along_r * along_r + along_y * along_y)
            share = 0.0 if share < 0 else 1.0 if share > 1 else share
            out_r, out_y = from_r - share * along_r, from_y - share * along_y
            least = min(least, (out_r * out_r + out_y * out_y, out_r, out_y))
            # From inside, a ray away from the axis crosses the outline an odd number of times.
            if (from_y < 0) != (from_y < along_y) and from_r < along_r * from_y / along_y:
                is_inside = not is_inside
        squared, out_r, out_y = least
        distance = -math.sqrt(squared) if is_inside else math.sqrt(squared)
        if not distance:
            return 0.0, (0.0, 1.0, 0.0)
        east, south = (x / r, z / r) if r else (1.0, 0.0)
        return distance, scale((out_r * east, out_y, out_r * south), 1 / distance)


class Union:
    """The points that are in any of some shapes."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._shapes = shapes
        self.centre = (0.0, 0.0, 0.0)
        self.radius = max(math.hypot(*shape.centre) + shape.radius for shape in shapes)

    def distance(self, point: Vector) -> Distance:
        """Ask the shapes in the order of their bounding spheres, until no other can be nearer."""
        bounds = [math.dist(point, shape.centre) - shape.radius for shape in self._shapes]
        nearest: Distance = math.inf, (0.0, 1.0, 0.0)
        for index in sorted(range(len(bounds)), key=bounds.__getitem__):
            if bounds[index] >= nearest[0]:
                break
            nearest = min(nearest, self._shapes[index].distance(point))
        return nearest
