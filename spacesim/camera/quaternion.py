"""The quaternion camera of P. Hofmann, "Freie Rotation im Raum", section 2.2."""

from typing import NamedTuple

from spacesim.camera.base import Camera
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import (
    Quat,
    Rows,
    normalized,
    product,
    quaternion_matrix,
    turn_quaternion,
)
from spacesim.rotation.vectors import Vector


class Turn(NamedTuple):
    """The numbers that one turn went through, for a student to check by hand."""

    row: int | None  # none for a turn about an axis that was given
    angle: float
    before: Quat
    matrix: Rows
    step: Quat
    product: Quat
    given_axis: Vector | None = None


class QuaternionCamera(Camera):
    """A camera that keeps a unit quaternion, and normalises it after each turn. Use this one.

    The arguments and the errors are those of `Camera`.

    >>> camera = QuaternionCamera()
    >>> camera.yaw(math.pi / 2)
    >>> camera.move(forward=3)
    >>> camera.position.round(12) + 0
    array([-3.,  0.,  0.])
    """

    _q: Quat
    latest_turn: Turn | None = None  # none since the orientation was last set

    def _turn(self, row: int, angle: float) -> None:
        # q maps world to camera, so turning the camera by +angle turns the world by -angle.
        matrix = quaternion_matrix(self._q)  # 1. derive the matrix
        axis = matrix[row]  # 2. read the axis from a row
        step = turn_quaternion(axis, -angle, self._real)  # 3. build the turn
        q = product(self._q, step)  # 4. multiply
        self.latest_turn = Turn(row, angle, self._q, matrix, step, q)
        self._q = normalized(q, self._real)  # 5. normalise

    def _turn_about(self, axis: Vector, angle: float) -> None:
        """Turn as `_turn` does, but with the axis given in place of step 2."""
        x, y, z = map(self._real, axis)
        step = turn_quaternion((x, y, z), -angle, self._real)
        q = product(self._q, step)
        self.latest_turn = Turn(None, angle, self._q, quaternion_matrix(self._q), step, q, axis)
        self._q = normalized(q, self._real)

    def _place(self, orientation: Quaternion) -> None:
        self._q, self.latest_turn = tuple(map(self._real, orientation)), None

    def _orientation(self) -> Quaternion:
        return Quaternion(*self._q)

    def rows(self) -> Rows:
        return quaternion_matrix(self._q)
