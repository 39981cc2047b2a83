"""Rotations given as an axis and an angle."""

import math

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation.formulas import turn_matrix
from spacesim.rotation.quaternion import Quaternion, finite
from spacesim.rotation.vectors import Array, finite_array, unit, vector


def rodrigues_rotate(v: ArrayLike, axis: ArrayLike, angle: float) -> Array:
    """Turn one vector, or an (N, 3) array, about an axis by Rodrigues' formula."""
    points = finite_array(v, "v", (3,), (-1, 3))
    n = np.array(unit(vector(axis, "axis"), "axis"))
    c, s = math.cos(finite(angle, "angle")), math.sin(angle)
    turned: Array = (
        points * c + np.cross(n, points) * s + np.multiply.outer(points @ n, n) * (1 - c)
    )
    return turned


def matrix_from_axis_angle(axis: ArrayLike, angle: float) -> Array:
    """Rodrigues' 3x3 matrix. Fails for a zero axis."""
    return np.array(turn_matrix(unit(vector(axis, "axis"), "axis"), finite(angle, "angle")))


def axis_angle_from_matrix(matrix: ArrayLike) -> tuple[Array, float]:
    """(unit axis, angle in [0, π]) of any rotation matrix, those of 0° and 180° included."""
    return Quaternion.from_matrix(matrix).to_axis_angle()
