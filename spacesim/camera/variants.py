"""Variants of Hofmann's two cameras, for a fair comparison. Each changes a single step."""

import numpy as np

from spacesim.camera.matrix import MatrixCamera, orthonormalized, unit_row
from spacesim.camera.quaternion import QuaternionCamera
from spacesim.rotation import formulas
from spacesim.rotation.formulas import Rows, matrix_product, product, turn_matrix, turn_quaternion


class UnitAxisMatrixCamera(MatrixCamera):
    """A matrix camera that normalises the axis, so that its error does not enter the next turn."""

    @np.errstate(all="ignore")
    def _turn(self, row: int, angle: float) -> None:
        axis = unit_row(self._a[row], self._real)
        self._a = matrix_product(self._a, turn_matrix(axis, -angle, self._real))


class OrthonormalMatrixCamera(MatrixCamera):
    """A matrix camera that re-orthonormalises after every step."""

    def _turn(self, row: int, angle: float) -> None:
        super()._turn(row, angle)
        self._a = orthonormalized(self._a, self._real)


class RawQuaternionCamera(QuaternionCamera):
    """A quaternion camera that never normalises."""

    @np.errstate(all="ignore")
    def _turn(self, row: int, angle: float) -> None:
        axis = formulas.quaternion_matrix(self._q)[row]
        self._q = product(self._q, turn_quaternion(axis, -angle, self._real))

    @np.errstate(all="ignore")
    def rows(self) -> Rows:
        return super().rows()
