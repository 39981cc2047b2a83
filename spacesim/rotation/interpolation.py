"""Interpolation between two rotations. For a curve through many, see `splines`."""

from spacesim.rotation.quaternion import Quaternion, QuaternionLike, as_quaternion, finite


def _same_side(a: QuaternionLike, b: QuaternionLike) -> tuple[Quaternion, Quaternion]:
    """Return a, and whichever of b and -b is nearer to it. That gives the short way round."""
    a, b = as_quaternion(a).normalized(), as_quaternion(b).normalized()
    return a, b if a.dot(b) >= 0 else -b


def _arc(a: Quaternion, b: Quaternion, t: float) -> Quaternion:
    # Unlike the form with sines, this divides by nothing when a and b are equal.
    return (a * (a.conjugate() * b) ** finite(t, "t")).normalized()


def nlerp(a: QuaternionLike, b: QuaternionLike, t: float) -> Quaternion:
    """Interpolate between two rotations along a straight line, and normalise the result.

    This passes through the same rotations as `slerp`. It is cheaper, but its angular speed is not
    steady: it is highest in the middle.

    Args:
        a, b: The two rotations, each a `Quaternion` or four numbers w, x, y, z.
        t: How far to go: 0 gives a, and 1 gives b.

    Raises:
        ValueError: A quaternion is zero, or a number is not finite.

    >>> start, end = Quaternion(1, 0, 0, 0), Quaternion.from_axis_angle((0, 0, 1), 2.0)
    >>> round(start.angle_to(nlerp(start, end, 0.25)), 3)
    0.467
    """
    a, b = _same_side(a, b)
    return (a * (1 - finite(t, "t")) + b * t).normalized()


def slerp(a: QuaternionLike, b: QuaternionLike, t: float) -> Quaternion:
    """Interpolate from a to b the short way round, at a steady angular speed.

    Args:
        a, b: The two rotations, each a `Quaternion` or four numbers w, x, y, z.
        t: How far to go: 0 gives a, and 1 gives b.

    Raises:
        ValueError: A quaternion is zero, or a number is not finite.

    >>> start, end = Quaternion(1, 0, 0, 0), Quaternion.from_axis_angle((0, 0, 1), 2.0)
    >>> round(start.angle_to(slerp(start, end, 0.25)), 12)
    0.5
    """
    return _arc(*_same_side(a, b), t)


def squad(
    a: QuaternionLike,
    a_control: QuaternionLike,
    b_control: QuaternionLike,
    b: QuaternionLike,
    t: float,
) -> Quaternion:
    """Interpolate from a to b on Shoemake's curve, the rotations' cubic Bézier curve.

    Args:
        a, b: The two ends, each a `Quaternion` or four numbers w, x, y, z.
        a_control, b_control: The rotations that draw the curve aside near each end.
        t: How far to go: 0 gives a, and 1 gives b.

    Raises:
        ValueError: A quaternion is zero, or a number is not finite.

    `Trajectory` finds the control rotations for you. If they equal the ends, this is `slerp`:

    >>> start, end = Quaternion(1, 0, 0, 0), Quaternion.from_axis_angle((0, 0, 1), 2.0)
    >>> round(start.angle_to(squad(start, start, end, end, 0.25)), 12)
    0.5
    """
    a, b = _same_side(a, b)
    # Signs are settled once, at the ends. Choosing the short way again at each t could jump.
    inner = _arc(_same_side(a, a_control)[1], _same_side(b, b_control)[1], t)
    return _arc(_arc(a, b, t), inner, 2 * t * (1 - t))
