"""Euler angles in all twelve sequences: lower case is extrinsic, upper case intrinsic."""

import math
from collections.abc import Sequence
from itertools import pairwise

from spacesim.rotation.formulas import WORLD_AXES, Quat, product, turn_quaternion
from spacesim.rotation.vectors import Vector

LOCKED = 1e-15  # below this, how the outer angles share their sum is rounding noise


def check_sequence(sequence: str, count: int) -> None:
    """Raise ValueError unless `sequence` names the axes of `count` turns."""
    known = set(sequence) <= set("xyz") or set(sequence) <= set("XYZ")
    repeats = any(a == b for a, b in pairwise(sequence))
    if not (1 <= len(sequence) == count <= 3) or repeats or not known:
        raise ValueError(
            f"{sequence!r} is no Euler sequence for {count} angles: for each of up to three, give "
            "one of xyz (extrinsic) or of XYZ (intrinsic), with no axis twice in a row"
        )


def _extrinsic_axes(sequence: str) -> list[int]:
    """Return a sequence's fixed axes. Turns about moving axes are the same turns in reverse."""
    axes = ["xyz".index(letter) for letter in sequence.lower()]
    return axes[::-1] if sequence.isupper() else axes


def euler_quaternion(sequence: str, angles: Sequence[float]) -> Quat:
    """Return the quaternion of a sequence of turns by `angles`."""
    axes = _extrinsic_axes(sequence)
    q: Quat = (1.0, 0.0, 0.0, 0.0)
    for axis, angle in zip(axes, angles[::-1] if sequence.isupper() else angles, strict=True):
        q = product(turn_quaternion(WORLD_AXES[axis], angle), q)
    return q


def quaternion_euler(sequence: str, q: Quat) -> Vector:
    """Return the three turns of a unit quaternion. At the lock the third is zero.

    Half the sum and half the difference of the outer angles are each one atan2 of the
    components (Bernardes and Viollet's method). Near the lock one of the two is ill-defined, but
    it then weighs next to nothing, so the angles describe the same rotation to the last digits.
    """
    i, j, last = _extrinsic_axes(sequence)
    k = 3 - i - j
    handedness = 1 if (j - i) % 3 == 1 else -1
    a, b, c, d = q[0], q[i + 1], q[j + 1], q[k + 1] * handedness
    if last != i:  # a quarter turn about the middle axis makes xyz into xyx
        a, b, c, d = a - c, b + d, c + a, d - b

    middle = 2 * math.atan2(math.hypot(c, d), math.hypot(a, b))
    half_sum, half_difference = math.atan2(b, a), math.atan2(d, c)
    which = 1 if sequence.isupper() else -1
    if math.hypot(c, d) < LOCKED:
        half_difference = which * half_sum
    elif math.hypot(a, b) < LOCKED:
        half_sum = which * half_difference

    first, third = half_sum - half_difference, half_sum + half_difference
    if last != i:
        middle, third = middle - math.pi / 2, third * handedness
    first, third = math.remainder(first, math.tau) + 0.0, math.remainder(third, math.tau) + 0.0
    return (third, middle, first) if sequence.isupper() else (first, middle, third)
