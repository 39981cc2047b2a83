"""The quaternion, as a small immutable value."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation import euler, formulas, matrices, vectors
from spacesim.rotation.vectors import Array, add, cross, dot, finite_array, length, unit, vector


def finite(value: float, name: str) -> float:
    """Return `value` as a float. Raise ValueError if it is NaN, infinite or several numbers."""
    try:
        is_finite = math.isfinite(value)
    except TypeError:
        if np.ndim(value) == 0:
            raise
        raise ValueError(f"{name} must be one number, and has shape {np.shape(value)}") from None
    if not is_finite:
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def in_radians(angle: float, degrees: bool) -> float:
    """Return a finite angle that was given in radians, or with `degrees` in degrees."""
    return math.radians(finite(angle, "angle")) if degrees else finite(angle, "angle")


def as_quaternion(q: QuaternionLike) -> Quaternion:
    """Return a `Quaternion` as it is, or one from any four numbers w, x, y, z."""
    if isinstance(q, Quaternion):
        return q
    return Quaternion(*finite_array(tuple(q), "a quaternion", (4,)))


@dataclass(frozen=True, slots=True)
class Quaternion:
    """The quaternion w + x i + y j + z k. It is immutable and hashable, and unpacks as w, x, y, z.

    The operators are `q * p` (Hamilton's product), `q / p`, `q + p`, `q - p`, `-q`, `2 * q`,
    `q ** t` and `abs(q)`. As a rotation, `q * p` turns by p first and by q second, and `q ** t`
    turns by t times the angle. If w is negative, the power goes the long way round, and `(-q) ** t`
    goes the short way. A method that treats a quaternion as a rotation normalises it first.

    Args:
        w: The scalar part.
        x, y, z: The vector part.

    Raises:
        ValueError: A component is NaN or infinite.

    >>> i, j = Quaternion(0, 1, 0, 0), Quaternion(0, 0, 1, 0)
    >>> i * j
    Quaternion(w=0.0, x=0.0, y=0.0, z=1.0)
    """

    w: float
    x: float
    y: float
    z: float

    __array_ufunc__ = None  # so that a NumPy number times a quaternion is a quaternion

    def __post_init__(self) -> None:
        for name in "wxyz":
            object.__setattr__(self, name, finite(getattr(self, name), name))

    @classmethod
    def identity(cls) -> Quaternion:
        """Return 1, the rotation that turns nothing."""
        return cls(1, 0, 0, 0)

    @property
    def wxyz(self) -> tuple[float, float, float, float]:
        """The components, scalar first."""
        return self.w, self.x, self.y, self.z

    def __iter__(self) -> Iterator[float]:
        return iter(self.wxyz)

    def __len__(self) -> int:
        return 4

    def __getitem__(self, index: int) -> float:
        return self.wxyz[index]

    # Algebra

    def __add__(self, p: Quaternion) -> Quaternion:
        if not isinstance(p, Quaternion):
            return NotImplemented
        return Quaternion(self.w + p.w, self.x + p.x, self.y + p.y, self.z + p.z)

    def __sub__(self, p: Quaternion) -> Quaternion:
        return self + -p if isinstance(p, Quaternion) else NotImplemented

    def __neg__(self) -> Quaternion:
        return Quaternion(-self.w, -self.x, -self.y, -self.z)

    def __mul__(self, p: Quaternion | float) -> Quaternion:
        """Return Hamilton's product (as rotations: p first, then this one), or a multiple."""
        if isinstance(p, Quaternion):
            return Quaternion(*formulas.product(self.wxyz, p.wxyz))
        return self.__rmul__(p)

    def __rmul__(self, factor: Any) -> Quaternion:
        if not isinstance(factor, Real):
            return NotImplemented
        return Quaternion(*(part * float(factor) for part in self))

    def __truediv__(self, p: Quaternion | float) -> Quaternion:
        """Return this quaternion times the inverse of p."""
        if isinstance(p, Quaternion):
            return self * p.inverse()
        return Quaternion(*(part / finite(p, "the divisor") for part in self))

    def __abs__(self) -> float:
        return math.hypot(*self.wxyz)

    def dot(self, p: QuaternionLike) -> float:
        """Return the scalar product of this and the quaternion `p`, as vectors of four numbers.

        >>> Quaternion(1, 2, 3, 4).dot((1, 0, 0, 1))
        5.0
        """
        p = as_quaternion(p)
        return self.w * p.w + self.x * p.x + self.y * p.y + self.z * p.z

    def conjugate(self) -> Quaternion:
        """Return w - x i - y j - z k, which is the opposite rotation.

        >>> Quaternion(1, 2, 3, 4).conjugate().wxyz
        (1.0, -2.0, -3.0, -4.0)
        """
        return Quaternion(self.w, -self.x, -self.y, -self.z)

    def inverse(self) -> Quaternion:
        """Return the quaternion p for which q p = 1.

        Raises:
            ValueError: The quaternion is zero.

        >>> Quaternion(1, 1, 1, 1).inverse().wxyz
        (0.25, -0.25, -0.25, -0.25)
        """
        largest = max(map(abs, self))
        return self.normalized().conjugate() / abs(self / largest) / largest

    def normalized(self) -> Quaternion:
        """Return the quaternion of length 1 that has the same direction.

        Raises:
            ValueError: The quaternion is zero.

        >>> Quaternion(3, 0, 4, 0).normalized().wxyz
        (0.6, 0.0, 0.8, 0.0)
        """
        norm = abs(self)
        if norm == 0:
            raise ValueError("the zero quaternion has no direction, inverse or logarithm")
        if not 1e-300 < norm < 1e300:  # the norm itself has lost digits or overflowed
            return (self / max(map(abs, self))).normalized()
        return Quaternion(self.w / norm, self.x / norm, self.y / norm, self.z / norm)

    # Polar form: q = norm (cos angle + axis sin angle)

    @classmethod
    def from_polar(cls, norm: float, axis: ArrayLike, angle: float) -> Quaternion:
        """Return norm (cos angle + axis sin angle). As a rotation it turns by twice `angle`.

        Args:
            norm: The quaternion's length.
            axis: Three numbers, of any length but zero.
            angle: In radians.

        Raises:
            ValueError: The axis is zero.
        """
        return cls.from_axis_angle(axis, 2 * finite(angle, "angle")) * finite(norm, "norm")

    def to_polar(self) -> tuple[float, Array, float]:
        """Return the norm, the unit axis, and the angle from 0 to π. A real number's axis is x.

        Raises:
            ValueError: The quaternion is zero.

        >>> Quaternion(0, 0, 2, 0).to_polar()
        (2.0, array([0., 1., 0.]), 1.5707963267948966)
        """
        w, x, y, z = self.normalized()
        sine = math.hypot(x, y, z)
        axis = unit((x, y, z)) if sine else (1.0, 0.0, 0.0)
        return abs(self), np.array(axis), math.atan2(sine, w)

    def exp(self) -> Quaternion:
        """Return e to the power of this quaternion."""
        angle = math.hypot(self.x, self.y, self.z)
        axis = (self.x, self.y, self.z) if angle else (1.0, 0.0, 0.0)
        return Quaternion.from_polar(math.exp(self.w), axis, angle)

    def log(self) -> Quaternion:
        """Return the principal logarithm, which `exp` undoes.

        Raises:
            ValueError: The quaternion is zero.

        >>> np.round(Quaternion(1, 2, 3, 4).log().exp(), 9)
        array([1., 2., 3., 4.])
        """
        _, axis, angle = self.to_polar()
        largest = max(map(abs, self))  # taken out, as the norm itself may overflow
        return Quaternion(math.log(largest) + math.log(abs(self / largest)), *(axis * angle))

    def __pow__(self, t: float) -> Quaternion:
        """Return the principal power: of a rotation, t times the angle about the same axis.

        If w is negative, that angle is more than 180°, and so the power goes the long way round.
        For the short way, take the power of `-q`, or use `slerp(Quaternion.identity(), q, t)`.

        >>> q = -Quaternion.from_axis_angle((0, 1, 0), 20, degrees=True)
        >>> [round((one**0.5).to_axis_angle(degrees=True)[1]) for one in (q, -q)]
        [170, 10]
        """
        if finite(t, "the exponent") >= 0 and abs(self) == 0:
            return self if t else IDENTITY
        norm, axis, angle = self.to_polar()
        return Quaternion.from_polar(norm ** float(t), axis, angle * float(t))

    # As a rotation

    @classmethod
    def from_axis_angle(cls, axis: ArrayLike, angle: float, degrees: bool = False) -> Quaternion:
        """Return a turn about an axis, anticlockwise when the axis points at you.

        Args:
            axis: Three numbers, of any length but zero.
            angle: In radians, or with `degrees` in degrees.

        Raises:
            ValueError: The axis is zero.

        >>> Quaternion.from_axis_angle((0, 0, 1), 90, degrees=True).rotate((1, 0, 0)).round(9)
        array([0., 1., 0.])
        """
        direction = unit(vector(axis, "axis"), "axis")
        return cls(*formulas.turn_quaternion(direction, in_radians(angle, degrees)))

    def to_axis_angle(self, degrees: bool = False) -> tuple[Array, float]:
        """Return the unit axis and the angle of this rotation. With no turn the axis is x.

        The angle is from 0 to π, or with `degrees` from 0 to 180.

        >>> Quaternion(0, 0, 1, 0).to_axis_angle(degrees=True)
        (array([0., 1., 0.]), 180.0)
        """
        _, axis, half = (self if self.w >= 0 else -self).to_polar()
        return axis, math.degrees(2 * half) if degrees else 2 * half

    @classmethod
    def from_rotvec(cls, v: ArrayLike, degrees: bool = False) -> Quaternion:
        """Return the rotation that a rotation vector describes.

        Args:
            v: Three numbers. Their direction is the axis, and their length is the angle.
            degrees: Whether that length is in degrees, and not in radians.
        """
        angle = length(vector(v, "v"))
        return cls.from_axis_angle(v, angle, degrees) if angle else cls.identity()

    def to_rotvec(self, degrees: bool = False) -> Array:
        """Return the axis times the angle, which is in radians, or with `degrees` in degrees."""
        axis, angle = self.to_axis_angle(degrees)
        return axis * angle

    @classmethod
    def from_two_vectors(cls, a: ArrayLike, b: ArrayLike) -> Quaternion:
        """Return the shortest turn that takes the direction of `a` to the direction of `b`.

        Both are three numbers, of any length but zero. If they are opposite, this is a half turn
        about some axis at right angles to them.

        Raises:
            ValueError: A vector is zero.

        >>> Quaternion.from_two_vectors((2, 0, 0), (0, 5, 0)).to_rotvec(degrees=True).round(9) + 0
        array([ 0.,  0., 90.])
        """
        start, end = unit(vector(a, "a"), "a"), unit(vector(b, "b"), "b")
        # Taking start off end, or adding it, leaves the cross product as it is. But it keeps the
        # digits that would be lost when the two are nearly parallel or nearly opposite.
        axis = cross(start, add(end, start, -math.copysign(1, dot(start, end))))
        sine, cosine = length(axis), dot(start, end)
        if sine < 1e-15 and cosine < 0:
            axis, sine = vectors.perpendicular(start), 0.0
        return cls.from_axis_angle(axis, math.atan2(sine, cosine)) if any(axis) else cls.identity()

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Quaternion:
        """Return the rotation that is nearest to a matrix.

        Args:
            matrix: A 3x3 matrix that acts on column vectors. It may be rounded, or have drifted.

        Raises:
            ValueError: The matrix is a reflection, or is singular.

        >>> Quaternion.from_matrix(np.diag([-1, -1, 1])).to_rotvec(degrees=True).round(9) + 0
        array([  0.,   0., 180.])
        """
        rotation = matrices.nearest_rotation(finite_array(matrix, "the matrix", (3, 3)))
        return cls(*matrices.matrix_quaternion(rotation.tolist()))

    def to_matrix(self) -> Array:
        """Return the 3x3 matrix that turns column vectors as `rotate` does."""
        return np.array(formulas.quaternion_matrix(self.normalized().wxyz))

    @classmethod
    def from_euler(cls, sequence: str, angles: ArrayLike, degrees: bool = False) -> Quaternion:
        """Convert Euler angles to a quaternion: one, two or three turns, one after the other.

        Args:
            sequence: The axes of the turns, as in SciPy. Lower case, such as "zyx", means the
                world's fixed axes. Upper case, such as "ZYX", means axes that turn along.
            angles: One for each axis, in radians, or with `degrees` in degrees.

        Raises:
            ValueError: The sequence is not valid, or there is not one angle for each axis.

        >>> Quaternion.from_euler("z", 180, degrees=True).rotate((1, 0, 0)).round(9)
        array([-1.,  0.,  0.])
        """
        given = finite_array(np.atleast_1d(angles), "angles", (-1,)).tolist()
        euler.check_sequence(sequence, len(given))
        radians = [in_radians(angle, degrees) for angle in given]
        return cls(*euler.euler_quaternion(sequence, radians))

    def to_euler(self, sequence: str, degrees: bool = False) -> Array:
        """Convert this quaternion to three Euler angles. At gimbal lock the third is zero.

        Args:
            sequence: Three axes, as for `from_euler`.
            degrees: Whether to return degrees, and not radians.

        >>> Quaternion(1, 0, 0, 1).to_euler("ZYX", degrees=True).round(9) + 0
        array([90.,  0.,  0.])
        """
        euler.check_sequence(sequence, 3)
        angles = np.array(euler.quaternion_euler(sequence, self.normalized().wxyz))
        return np.degrees(angles) if degrees else angles

    @classmethod
    def from_xyzw(cls, xyzw: ArrayLike) -> Quaternion:
        """Return the quaternion of the four numbers `xyzw`, in the order of SciPy, ROS and glTF.

        >>> Quaternion.from_xyzw((1, 2, 3, 4))
        Quaternion(w=4.0, x=1.0, y=2.0, z=3.0)
        """
        x, y, z, w = finite_array(xyzw, "xyzw", (4,))
        return cls(w, x, y, z)

    def to_xyzw(self) -> Array:
        """Return the components in the scalar-last order of SciPy, ROS and glTF."""
        return np.array([self.x, self.y, self.z, self.w])

    def rotate(self, v: ArrayLike) -> Array:
        """Return `v` turned by this rotation, which is q v q⁻¹. `v` is a vector or an (N, 3) array.

        >>> Quaternion.from_axis_angle((0, 0, -1), math.pi / 3).rotate((0, 2, 6)).round(6)
        array([1.732051, 1.      , 6.      ])
        """
        return finite_array(v, "v", (3,), (-1, 3)) @ self.to_matrix().T

    def angle_to(self, p: QuaternionLike) -> float:
        """Return the angle of the shortest turn from this rotation to `p`, in radians.

        >>> round(math.degrees(Quaternion(1, 0, 0, 0).angle_to((1, 0, 0, 1))), 9)
        90.0
        """
        return (self.normalized().conjugate() * as_quaternion(p).normalized()).to_axis_angle()[1]

    # The product as a matrix

    def __rmatmul__(self, matrix: ArrayLike) -> Array:
        """Return a matrix times the column w, x, y, z."""
        product: Array = np.asarray(matrix, dtype=np.float64) @ np.array(self.wxyz)
        return product

    def left_matrix(self) -> Array:
        """Return the 4x4 matrix L with L @ p = q p."""
        w, x, y, z = self
        return np.array([[w, -x, -y, -z], [x, w, -z, y], [y, z, w, -x], [z, -y, x, w]])

    def right_matrix(self) -> Array:
        """Return the 4x4 matrix R with R @ p = p q."""
        w, x, y, z = self
        return np.array([[w, -x, -y, -z], [x, w, z, -y], [y, -z, w, x], [z, y, -x, w]])


IDENTITY = Quaternion(1, 0, 0, 0)
QuaternionLike: TypeAlias = Quaternion | Iterable[float]
