"""A camera's last two poses, between which a program draws."""

import math

import numpy as np

from spacesim.flight.flying.steering import matrix_between, position_between
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector, add, dot, subtract, unit


class Trail:
    """Where the latest tick found the camera, and where it left it."""

    def __init__(self, position: Vector, rows: Rows) -> None:
        self.position = self._old_position = position
        self.rows = self._old_rows = rows
        self._travel = 0.0  # in the latest update

    def extend(self, position: Vector, rows: Rows, ticks: int) -> None:
        """By one of an update's `ticks`."""
        self._travel = math.dist(position, self.position) * ticks
        self._old_position, self.position = self.position, position
        self._old_rows, self.rows = self.rows, rows

    def moved_to(self, position: Vector, rows: Rows) -> "Trail":
        """The trail after the program has put the camera somewhere.

        That is a jump, with nothing to draw in between. But a small push, such as holds an eye
        height, takes away only the motion along that push, and the rest stays smooth.
        """
        if (position, rows) == (self.position, self.rows):
            return self
        moved = Trail(position, rows)
        if rows == self.rows and math.dist(position, self.position) <= 2 * self._travel:
            push = unit(subtract(position, self.position))
            back = subtract(self._old_position, self.position)
            moved._old_position = add(position, add(back, push, -dot(back, push)))
            moved._old_rows = self._old_rows
        return moved

    def view_matrix(self, alpha: float) -> Array:
        """At `alpha` of the way through the tick."""
        view = np.eye(4)
        view[:3, :3] = matrix_between(self._old_rows, self.rows, alpha)
        view[:3, 3] = -view[:3, :3] @ position_between(self._old_position, self.position, alpha)
        return view
