"""The matrix camera of P. Hofmann, "Freie Rotation im Raum", section 2.1."""

from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from spacesim.camera.base import Camera
from spacesim.rotation import Quaternion, formulas
from spacesim.rotation.formulas import Rounding, Row, Rows, matrix_product, rounded, turn_matrix
from spacesim.rotation.matrices import determinant
from spacesim.rotation.vectors import Vector, cross, dot, finite_array

COLLAPSED, OVERFLOWED = 1e-3, 1e9  # determinants: a scale of a tenth, and of a thousand


def has_diverged(rows: Rows) -> bool:
    """Return whether a matrix has overflowed or collapsed, and no longer serves as a camera."""
    return not COLLAPSED < determinant(rounded(rows, float)) < OVERFLOWED


def refuse_diverged(camera: Camera) -> None:
    """Raise ValueError if a camera's matrix has overflowed or collapsed."""
    if has_diverged(camera.rows()):
        raise ValueError("the camera's matrix has diverged, and gives no picture")


def unit_row(row: Row, real: Rounding) -> Row:
    """Return a row over its length, in the row's own precision."""
    size = real(sqrt(dot(row, row)))
    return row[0] / size, row[1] / size, row[2] / size


def orthonormalized(rows: Rows, real: Rounding) -> Rows:
    """Return orthonormal rows. The line of sight keeps its direction, and the others follow."""
    back = unit_row(rows[2], real)
    right = unit_row(cross(rows[1], back), real)
    return right, cross(back, right), back


class MatrixCamera(Camera):
    """A camera that keeps a 3x3 matrix and never corrects it, so that rounding errors grow.

    The arguments and the errors are those of `Camera`. Its `orientation` is the rotation that
    is nearest to the matrix. Reading it raises ValueError once there is no such rotation.

    >>> camera = MatrixCamera(precision="float16")
    >>> for step in range(900):
    ...     camera.turn(step % 3, 0.013)
    >>> camera.drift > 0.1
    True
    >>> camera.orthonormalize()
    >>> camera.drift < 0.01
    True
    """

    _a: Rows

    @np.errstate(all="ignore")  # overflow is how this camera is meant to end
    def _turn(self, row: int, angle: float) -> None:
        axis = self._a[row]  # 1. read the axis from a row
        step = turn_matrix(axis, -angle, self._real)  # 2. build the turn
        self._a = matrix_product(self._a, step)  # 3. multiply

    @np.errstate(all="ignore")
    def _turn_about(self, axis: Vector, angle: float) -> None:
        x, y, z = map(self._real, axis)
        self._a = matrix_product(self._a, turn_matrix((x, y, z), -angle, self._real))

    def _place(self, orientation: Quaternion) -> None:
        self._a = rounded(formulas.quaternion_matrix(orientation.wxyz), self._real)

    def rows(self) -> Rows:
        return self._a

    @np.errstate(over="ignore")
    def set_matrix(self, matrix: ArrayLike) -> None:
        """Take on `matrix`, which may be any finite 3x3 matrix, as the one from world to camera."""
        self._a = rounded(finite_array(matrix, "the matrix", (3, 3)).tolist(), self._real)

    @property
    def diverged(self) -> bool:
        """Whether the matrix has collapsed or overflowed, to a determinant outside 1e-3 to 1e9."""
        return has_diverged(self._a)

    def orthonormalize(self) -> None:
        """Make the matrix a rotation again. The line of sight stays, and so does its error.

        Raises:
            ValueError: The matrix has diverged.
        """
        if self.diverged:
            raise ValueError("the matrix has diverged; set its orientation instead")
        self._a = rounded(orthonormalized(rounded(self._a, float), float), self._real)
