"""Rotations given as an axis and an angle."""

import math

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation.formulas import turn_matrix
from spacesim.rotation.quaternion import Quaternion, in_radians
from spacesim.rotation.vectors import Array, finite_array, unit, vector


def rodrigues_rotate(v: ArrayLike, axis: ArrayLike, angle: float, degrees: bool = False) -> Array:
    """Return vectors turned about an axis, by Rodrigues' formula and with no quaternion.

    Args:
        v: One vector, or an (N, 3) array.
        axis: Three numbers, of any length but zero.
        angle: In radians, or with `degrees` in degrees.

    Raises:
        ValueError: The axis is zero, or a number is not finite.

    >>> rodrigues_rotate((1, 0, 0), (0, 0, 1), 90, degrees=True).round(9)
    array([0., 1., 0.])
    """
    angle = in_radians(angle, degrees)
    points = finite_array(v, "v", (3,), (-1, 3))
    n = np.array(unit(vector(axis, "axis"), "axis"))
    c, s = math.cos(angle), math.sin(angle)
    turned: Array = (
        points * c + np.cross(n, points) * s + np.multiply.outer(points @ n, n) * (1 - c)
    )
    return turned


def matrix_from_axis_angle(axis: ArrayLike, angle: float, degrees: bool = False) -> Array:
    """Return Rodrigues' 3x3 matrix of a turn, for column vectors.

    Args:
        axis: Three numbers, of any length but zero.
        angle: In radians, or with `degrees` in degrees.

    Raises:
        ValueError: The axis is zero, or a number is not finite.

    >>> matrix_from_axis_angle((0, 0, 1), 90, degrees=True).round(9) + 0
    array([[ 0., -1.,  0.],
           [ 1.,  0.,  0.],
           [ 0.,  0.,  1.]])
    """
    return np.array(turn_matrix(unit(vector(axis, "axis"), "axis"), in_radians(angle, degrees)))


def axis_angle_from_matrix(matrix: ArrayLike, degrees: bool = False) -> tuple[Array, float]:
    """Return the unit axis and the angle of a rotation matrix. This holds at 0° and 180° too.

    Args:
        matrix: A 3x3 matrix that acts on column vectors.
        degrees: Whether the angle is from 0 to 180, and not from 0 to π.

    Raises:
        ValueError: The matrix is a reflection, or is singular.

    >>> axis_angle_from_matrix([[-1, 0, 0], [0, 1, 0], [0, 0, -1]], degrees=True)
    (array([0., 1., 0.]), 180.0)
    """
    return Quaternion.from_matrix(matrix).to_axis_angle(degrees)
