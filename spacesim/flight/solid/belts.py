"""The rocks of a belt as obstacles. Only those near the ship are ever made.

The rocks are sorted along one axis of the world. A binary search then finds the slice that a line
can reach, and NumPy measures each rock of that slice against the line.
"""

import math
from functools import cache, cached_property, lru_cache

import numpy as np

from spacesim.flight.solid.obstacles import Obstacle, cosine_and_sine
from spacesim.flight.solid.shapes import Convex, Plane, Shape
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, AnyArray, Vector, add, dot, length, subtract
from spacesim.world.bodies import Belt
from spacesim.world.generated.cache import cached
from spacesim.world.generated.rocks import REACH, SHAPES, rock_shapes, scatter, stretch_of
from spacesim.world.mesh import POSITION, icosphere

ROCK_CLEARANCE = 0.25  # the most, in a rock's radii
PLANE_GRID = 97  # steps to a radius. A rock's shape comes from noise, whose last digits vary
ROCKS_KEPT = 4096
# The columns of a belt's table.
OFFSET, RADIUS, AXIS, RATE, PHASE, SHAPE = slice(0, 3), 3, slice(4, 7), 7, 8, 9


@cache
def _planes_of_shapes() -> list[list[Plane]]:
    """Return for each of the rocks' meshes the planes that touch it from 42 directions."""
    normals = icosphere(1)[0].round(6)
    heights = (cached(rock_shapes)[..., POSITION] @ normals.T).max(axis=1)
    heights = np.ceil(heights * PLANE_GRID) / PLANE_GRID
    return [
        [(*n, h) for n, h in zip(normals.tolist(), row, strict=True)] for row in heights.tolist()
    ]


class Rock(Obstacle):
    """One tumbling rock."""

    def __init__(self, belt: Belt, row: list[float], clearance: float) -> None:
        (x, y, z), radius = row[OFFSET], row[RADIUS]
        clearance = min(clearance, ROCK_CLEARANCE * radius)
        super().__init__("a rock", add(belt.position, (x, y, z)), radius, REACH, clearance)
        self._row, self.spin = row, row[RATE]

    @cached_property
    def shape(self) -> Shape:  # type: ignore[override]
        """The planes of its mesh, stretched as the shader stretches that."""
        x, y, z = self._row[AXIS]
        along_x, along_y, along_z = stretch_of((x, y, z))
        planes = []
        for a, b, c, height in _planes_of_shapes()[int(self._row[SHAPE])]:
            a, b, c = a / along_x, b / along_y, c / along_z
            size = math.hypot(a, b, c)
            planes.append((a / size, b / size, c / size, height / size))
        return Convex(planes, ZERO, REACH)

    def axes(self, seconds: float) -> Rows:
        """Return the transpose of Rodrigues' matrix, from a rounded cosine and sine."""
        x, y, z = self._row[AXIS]
        c, s = cosine_and_sine(self._row[PHASE] + self.spin * seconds)
        k = 1.0 - c
        return (
            (c + x * x * k, x * y * k + z * s, x * z * k - y * s),
            (y * x * k - z * s, c + y * y * k, y * z * k + x * s),
            (z * x * k + y * s, z * y * k - x * s, c + z * z * k),
        )


class SolidBelt:
    """Finds the rocks of one belt that are near a line."""

    def __init__(self, body: Belt, clearance: float) -> None:
        self.body, self._clearance = body, clearance
        self._normal = body.axes()[1]
        self._sorted_along = min(range(3), key=lambda axis: abs(self._normal[axis]))
        self._rock_reach = (REACH + ROCK_CLEARANCE) * body.rock_radius  # of the largest
        self._rock = lru_cache(maxsize=ROCKS_KEPT)(self._make_rock)

    @cached_property
    def _table(self) -> AnyArray:
        """One column for each rock. Its numbers are rounded, as those of shapes.py are."""
        rocks, grid = scatter(self.body), self.body.rock_radius / 1024
        lengths = np.round(np.vstack([rocks.offsets.T, rocks.radii]) / grid) * grid
        turns = np.vstack([rocks.axes.T, rocks.rates, rocks.phases]).round(8)
        table = np.vstack([lengths, turns, np.arange(self.body.rocks) % SHAPES])
        return table.take(np.argsort(table[self._sorted_along], kind="stable"), axis=1)

    def _make_rock(self, index: int) -> Rock:
        return Rock(self.body, self._table[:, index].tolist(), self._clearance)

    def _may_reach(self, start: Vector, end: Vector, margin: float) -> bool:
        """Return False if a line, given from the belt's centre, is surely clear of the ring."""
        body, margin = self.body, margin + self._rock_reach
        low, high = sorted((dot(start, self._normal), dot(end, self._normal)))
        if low > body.thickness / 2 + margin or high < -body.thickness / 2 - margin:
            return False
        margin += (body.width + body.thickness) / 2 + math.dist(start, end)
        return abs(length(start) - body.radius) < margin

    def rocks_near(self, start: Vector, end: Vector, margin: float) -> list[Rock]:
        """Return the rocks that can touch a ship within `margin` of the line from start to end."""
        start, end = subtract(start, self.body.position), subtract(end, self.body.position)
        if not self._may_reach(start, end, margin):
            return []
        low, high = sorted((start[self._sorted_along], end[self._sorted_along]))
        bounds = low - margin - self._rock_reach, high + margin + self._rock_reach
        first, last = np.searchsorted(self._table[self._sorted_along], bounds).tolist()
        rocks = self._table[:, first:last]

        line = a, b, c = subtract(end, start)
        x, y, z = (rocks[axis] - start[axis] for axis in range(3))
        share = ((x * a + y * b + z * c) / (dot(line, line) or 1.0)).clip(0, 1)
        squares = (x - share * a) ** 2 + (y - share * b) ** 2 + (z - share * c) ** 2
        is_near = squares < (margin + (REACH + ROCK_CLEARANCE) * rocks[RADIUS]) ** 2
        return [self._rock(first + index) for index in np.flatnonzero(is_near).tolist()]
