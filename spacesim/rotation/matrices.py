"""Conversions from matrices back to rotations."""

import math

import numpy as np

from spacesim.rotation.formulas import Quat, Rows, normalized, rounded
from spacesim.rotation.vectors import Array, Vector, cross, dot, length, unit


def drift(rows: Rows) -> float:
    """Return the Frobenius norm of A Aᵀ - I: zero for a rotation, infinite after an overflow."""
    a, b, c = rounded(rows, float)
    skew = dot(a, b), dot(b, c), dot(c, a)
    size = math.hypot(dot(a, a) - 1, dot(b, b) - 1, dot(c, c) - 1, *skew, *skew)
    return size if math.isfinite(size) else math.inf


def nearest_rotation(matrix: Array) -> Array:
    """Return the rotation nearest to a finite matrix. Refuse a reflection or a singular matrix."""
    left, sizes, right = np.linalg.svd(matrix / (np.abs(matrix).max() or 1.0))
    if sizes[2] <= sizes[0] * 1e-14:
        raise ValueError("the matrix is singular, so it is no rotation")
    rotation: Array = left @ right
    if np.linalg.det(rotation) < 0:
        raise ValueError("the matrix is a reflection (its determinant is negative), not a rotation")
    # The decomposition's own rounding would wipe out a turn of less than 1e-16.
    return matrix if drift(matrix.tolist()) < 1e-14 else rotation


def matrix_quaternion(rows: Rows) -> Quat:
    """Return the quaternion of a rotation matrix, with w >= 0.

    Each line of the table is the quaternion times four times one of its own components. The
    line of the largest component loses no digits at any angle (Shepperd's method).
    """
    (a, b, c), (d, e, f), (g, h, i) = rows
    table = (
        (1 + a + e + i, h - f, c - g, d - b),
        (h - f, 1 + a - e - i, b + d, c + g),
        (c - g, b + d, 1 - a + e - i, f + h),
        (d - b, c + g, f + h, 1 - a - e + i),
    )
    w, x, y, z = normalized(table[max(range(4), key=lambda n: table[n][n])])
    return (w, x, y, z) if w >= 0 else (-w, -x, -y, -z)


def facing(forward: Vector, *ups: Vector) -> Rows:
    """Return the rows right, up and back of something that looks along `forward`.

    Its top is towards the first of `ups` that is not along the line of sight; after those come
    the world's y and z.
    """
    ahead = unit(forward)
    sides = (cross(ahead, unit(up, "up")) for up in (*ups, (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)))
    side = next(side for side in sides if length(side) > 1e-9)
    # A short cross product is not quite square to its factors, so square it once more.
    up = unit(cross(side, ahead))
    return cross(ahead, up), up, (-ahead[0], -ahead[1], -ahead[2])


def determinant(rows: Rows) -> float:
    return dot(rows[0], cross(rows[1], rows[2]))
