"""Three-vectors as tuples: quicker than small arrays, and the same bits on every processor."""

import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
AnyArray = NDArray[Any]  # of bytes, indices or float32
Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)


def finite_array(value: Any, name: str, *shapes: tuple[int, ...]) -> Array:
    """Return a float64 copy of `value`, which must be finite and have a given shape (-1: any)."""
    try:
        array = np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numbers, not {reprlib.repr(value)}") from None
    if array.shape not in shapes and not any(
        len(shape) == array.ndim
        and all(n in (-1, m) for n, m in zip(shape, array.shape, strict=True))
        for shape in shapes
    ):
        wanted = " or ".join(str(shape).replace("-1", "N") for shape in shapes)
        raise ValueError(f"{name} must have shape {wanted}, not {array.shape}")
    # For a few numbers, Python's own test is quicker than NumPy's.
    if not (all(map(math.isfinite, array.flat)) if array.size <= 16 else np.isfinite(array).all()):
        raise ValueError(f"{name} must be finite")
    return array


def vector(value: Any, name: str) -> Vector:
    """Return `value` as three finite floats, or raise ValueError."""
    x, y, z = finite_array(value, name, (3,)).tolist()
    return x, y, z


def add(a: Vector, b: Vector, times: float = 1.0) -> Vector:
    """Return a + times b."""
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def scale(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


def lerp(a: Vector, b: Vector, t: float) -> Vector:
    """Interpolate linearly from a to b. At t = 1 the result is exactly b."""
    return add(b, subtract(a, b), 1 - t)


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def length(a: Vector) -> float:
    return math.hypot(*a)


def distance_to_segment(point: Vector, start: Vector, line: Vector) -> float:
    """Return the distance from a point to the nearest point between `start` and `start + line`."""
    offset = subtract(point, start)
    share = max(0.0, min(1.0, dot(offset, line) / (dot(line, line) or 1.0)))
    return length(add(offset, line, -share))


def angle_between(a: Vector, b: Vector) -> float:
    return math.atan2(length(cross(a, b)), dot(a, b))


def apply(rows: tuple[Vector, Vector, Vector], a: Vector) -> Vector:
    """Return a matrix times a column vector."""
    return dot(rows[0], a), dot(rows[1], a), dot(rows[2], a)


def unit(a: Vector, name: str = "the vector") -> Vector:
    """Return the direction of a vector of any size but zero."""
    largest = max(abs(a[0]), abs(a[1]), abs(a[2]))
    if largest == 0:
        raise ValueError(f"{name} must not be zero")
    x, y, z = a[0] / largest, a[1] / largest, a[2] / largest
    size = math.hypot(x, y, z)
    return x / size, y / size, z / size


def perpendicular(a: Vector) -> Vector:
    """Return some unit vector at right angles to `a`."""
    return unit(cross(a, (1.0, 0.0, 0.0) if abs(a[0]) < abs(a[1]) else (0.0, 1.0, 0.0)))
