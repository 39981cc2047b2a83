"""The formulas of Hofmann's paper, on plain tuples.

Written out as products and sums in a fixed order, the same lines serve Python floats,
``np.float32`` and ``np.float16``, and round alike on every processor, which a product through
BLAS would not. ``real`` is the scalar type that sines and roots are rounded to. Nothing here
checks or corrects its arguments.
"""

from collections.abc import Callable
from math import cos, sin, sqrt
from typing import Any

Real = Any  # a float of any precision, or an array of them
Rounding = Callable[[float], Real]
Row = tuple[Real, Real, Real]
Rows = tuple[Row, Row, Row]
Quat = tuple[Real, Real, Real, Real]
WORLD_AXES: Rows = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def product(q: Quat, p: Quat) -> Quat:
    """Return Hamilton's product q p."""
    a, b, c, d = q
    w, x, y, z = p
    return (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )


def normalized(q: Quat, real: Rounding = float) -> Quat:
    """Return q divided by its length."""
    w, x, y, z = q
    length = real(sqrt(w * w + x * x + y * y + z * z))
    return w / length, x / length, y / length, z / length


def turn_quaternion(axis: Row, angle: float, real: Rounding = float) -> Quat:
    """Return the quaternion of a turn about a unit axis."""
    x, y, z = axis
    s = real(sin(angle / 2))
    return real(cos(angle / 2)), x * s, y * s, z * s


def quaternion_matrix(q: Quat) -> Rows:
    """Return the rotation matrix of a unit quaternion."""
    w, x, y, z = q
    return (
        (1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y - w * z), 2.0 * (x * z + w * y)),
        (2.0 * (x * y + w * z), 1.0 - 2.0 * (z * z + x * x), 2.0 * (y * z - w * x)),
        (2.0 * (x * z - w * y), 2.0 * (y * z + w * x), 1.0 - 2.0 * (x * x + y * y)),
    )


def turn_matrix(axis: Row, angle: float, real: Rounding = float) -> Rows:
    """Return Rodrigues' matrix of a turn about a unit axis."""
    x, y, z = axis
    c, s = real(cos(angle)), real(sin(angle))
    k = 1.0 - c
    return (
        (c + x * x * k, x * y * k - z * s, x * z * k + y * s),
        (y * x * k + z * s, c + y * y * k, y * z * k - x * s),
        (z * x * k - y * s, z * y * k + x * s, c + z * z * k),
    )


def matrix_product(left: Rows, right: Rows) -> Rows:
    """Return the product of two 3x3 matrices."""
    (a, b, c), (d, e, f), (g, h, i) = left
    (r, s, t), (u, v, w), (x, y, z) = right
    return (
        (a * r + b * u + c * x, a * s + b * v + c * y, a * t + b * w + c * z),
        (d * r + e * u + f * x, d * s + e * v + f * y, d * t + e * w + f * z),
        (g * r + h * u + i * x, g * s + h * v + i * y, g * t + h * w + i * z),
    )


def transposed(rows: Rows) -> Rows:
    """Return the transpose, which for a rotation is its inverse."""
    (a, b, c), (d, e, f), (g, h, i) = rows
    return (a, d, g), (b, e, h), (c, f, i)


def rounded(rows: Rows, real: Rounding) -> Rows:
    """Return the matrix in another precision."""
    (a, b, c), (d, e, f), (g, h, i) = rows
    return (real(a), real(b), real(c)), (real(d), real(e), real(f)), (real(g), real(h), real(i))
