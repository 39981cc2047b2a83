"""What the cameras share: everything but how an attitude is stored and turned."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from spacesim.camera.projection import nearest_eye, pixel_scale
from spacesim.rotation import IDENTITY, Quaternion, matrices
from spacesim.rotation.formulas import Rounding, Rows
from spacesim.rotation.quaternion import QuaternionLike, as_quaternion, finite
from spacesim.rotation.vectors import ZERO, Array, Vector, finite_array, subtract, unit, vector

Precision = Literal["float16", "float32", "float64"]
PRECISIONS: dict[Precision, Rounding] = {
    "float16": np.float16,
    "float32": np.float32,
    "float64": float,
}
RIGHT, UP, BACK = 0, 1, 2  # the rows of a camera's matrix


class Camera(ABC):
    """A position and an orientation. This is the abstract base class of the three cameras.

    A camera looks along its own -z. Its x is right, and its y is up. Angles are in radians. A call
    that raises an error leaves the camera as it was.

    Args:
        position: Three numbers, in world coordinates. They are always kept in float64.
        precision: "float64", "float32" or "float16". The orientation is kept in this precision,
            and so is all the arithmetic on it.
        orientation: The rotation from world to camera, a `Quaternion` or four numbers w, x, y, z.

    Raises:
        ValueError: A number is not finite, the orientation is zero, or the precision is unknown.

    >>> for kind in (QuaternionCamera, MatrixCamera, EulerCamera):
    ...     camera: Camera = kind(position=(0, 0, 10))
    ...     camera.move(forward=4)
    ...     print(camera.position)
    [0. 0. 6.]
    [0. 0. 6.]
    [0. 0. 6.]
    """

    def __init__(
        self,
        position: ArrayLike = ZERO,
        precision: Precision = "float64",
        orientation: QuaternionLike = IDENTITY,
    ) -> None:
        if precision not in PRECISIONS:
            raise ValueError(f"precision must be one of {', '.join(PRECISIONS)}, not {precision!r}")
        self._precision = precision
        self._real = PRECISIONS[precision]
        self.position = position
        self.orientation = orientation

    def __repr__(self) -> str:
        try:
            attitude = f"orientation={self.orientation.wxyz}"
        except ValueError:
            attitude = "diverged"
        position = tuple(self._position.tolist())
        return f"{type(self).__name__}({position=}, precision={self.precision!r}, {attitude})"

    def __copy__(self) -> Self:
        """Return a camera in the same pose, which moves and turns by itself."""
        twin = object.__new__(type(self))
        twin.copy_from(self)
        return twin

    def copy_from(self, other: Self) -> None:
        """Take on the pose, the precision and the drift of `other`, a camera of the same class."""
        vars(self).update(vars(other), _position=other._position.copy())

    @abstractmethod
    def _turn(self, row: int, angle: float) -> None:
        """Turn about the camera's own axis `row`."""

    @abstractmethod
    def _place(self, orientation: Quaternion) -> None:
        """Take on a unit orientation."""

    @abstractmethod
    def rows(self) -> Rows:
        """Return the right, up and back axes in world coordinates, in the camera's precision."""

    def _turn_about(self, axis: Vector, angle: float) -> None:
        """Turn about a unit axis of the world. This way serves any camera."""
        self._place((self.orientation * Quaternion.from_axis_angle(axis, -angle)).normalized())

    def _orientation(self) -> Quaternion:
        return Quaternion.from_matrix(self.rotation_matrix())

    @property
    def precision(self) -> Precision:
        """The orientation's floating-point type, which is "float64", "float32" or "float16"."""
        return self._precision

    @property
    def position(self) -> Array:
        """Where the camera is, in world coordinates.

        This is the camera's own array, so `camera.position[1] = 5` moves the camera. Copy it to
        keep a position.
        """
        self._position_given_out = self._position.tolist()
        return self._position

    @position.setter
    def position(self, value: ArrayLike) -> None:
        try:
            self._position = finite_array(value, "position", (3,))
        except ValueError:
            # `camera.position += step` has changed our array before it comes here.
            if value is getattr(self, "_position", ()):
                self._position[:] = self._position_given_out
            raise

    @property
    def orientation(self) -> Quaternion:
        """The rotation from world to camera. Setting it discards any drift."""
        return self._orientation()

    @orientation.setter
    def orientation(self, value: QuaternionLike) -> None:
        self._place(as_quaternion(value).normalized())

    def turn(self, row: int, angle: float) -> None:
        """Turn in place about one of the camera's own axes. `pitch`, `yaw` and `roll` call this.

        Args:
            row: The axis, as a row of the camera's matrix: 0 is right, 1 is up and 2 is back.
            angle: In radians, anticlockwise when the axis points at you.
        """
        finite(angle, "angle")
        if row not in (RIGHT, UP, BACK):
            raise ValueError(f"row must be 0, 1 or 2, not {row!r}")
        self._turn(row, angle)

    def turn_about(self, axis: Iterable[float], angle: float) -> None:
        """Turn in place about any axis of the world.

        Args:
            axis: Three numbers in world coordinates, of any length but zero.
            angle: In radians, anticlockwise when the axis points at you.

        >>> camera = QuaternionCamera()
        >>> camera.turn_about((0, 1, 0), math.pi / 2)
        >>> camera.forward.round(9) + 0
        array([-1.,  0.,  0.])
        """
        x, y, z = axis
        axis = finite(x, "the axis"), finite(y, "the axis"), finite(z, "the axis")
        self._turn_about(unit(axis, "the axis"), finite(angle, "angle"))

    def pitch(self, angle: float) -> None:
        """Lift the nose by `angle`, in radians."""
        self.turn(RIGHT, angle)

    def yaw(self, angle: float) -> None:
        """Turn the nose left by `angle`, in radians."""
        self.turn(UP, angle)

    def roll(self, angle: float) -> None:
        """Lift the right wing by `angle`, in radians."""
        self.turn(BACK, angle)

    def move(self, right: float = 0.0, up: float = 0.0, forward: float = 0.0) -> None:
        """Move by so many units to the camera's own `right`, `up` and `forward`."""
        x, y, z = vector((right, up, forward), "the move")
        rows = self.rotation_matrix()
        with np.errstate(all="ignore"):  # the setter refuses what overflows
            self.position = self._position + (x * rows[RIGHT] + y * rows[UP] - z * rows[BACK])

    def look_at(self, target: ArrayLike, up: ArrayLike = (0, 1, 0)) -> None:
        """Turn to face a point.

        Args:
            target: The point, in world coordinates.
            up: The direction that the camera's top should be nearest to. If the camera looks
                along that direction, its right axis stays as it is.

        Raises:
            ValueError: The target is the camera's own position.

        >>> camera = QuaternionCamera(position=(5, 0, 0))
        >>> camera.look_at((0, 0, 0))
        >>> camera.forward.round(9) + 0
        array([-1.,  0.,  0.])
        """
        sight = vector(subtract(vector(target, "target"), tuple(self._position.tolist())), "target")
        if sight == ZERO:
            raise ValueError("cannot look at the camera's own position")
        right = self.rotation_matrix()[RIGHT]
        with np.errstate(all="ignore"):
            kept = np.cross(right, sight / np.abs(sight).max())
        ups = [vector(up, "up")]
        if np.isfinite(kept).all() and kept.any():
            ups.append(vector(kept, "up"))
        self._place(Quaternion(*matrices.matrix_quaternion(matrices.facing(sight, *ups))))

    def rotation_matrix(self) -> Array:
        """Return the 3x3 matrix from world to camera as float64, with any drift that it has."""
        return np.array(self.rows(), dtype=np.float64)

    @property
    def right(self) -> Array:
        """The camera's own right in world coordinates. It is row 0, with any drift."""
        return np.array(self.rows()[RIGHT], dtype=np.float64)

    @property
    def up(self) -> Array:
        """The camera's own up in world coordinates. It is row 1, with any drift."""
        return np.array(self.rows()[UP], dtype=np.float64)

    @property
    def forward(self) -> Array:
        """The camera's line of sight in world coordinates. It is minus row 2, with any drift."""
        return 0.0 - np.array(self.rows()[BACK], dtype=np.float64)

    def view_matrix(self) -> Array:
        """Return the 4x4 matrix from world to camera, which is rotation @ translation(-position).

        It acts on column vectors. Transpose it for OpenGL, which reads a matrix column by column.

        >>> QuaternionCamera(position=(0, 0, 10)).view_matrix() @ (0, 0, 0, 1)
        array([  0.,   0., -10.,   1.])
        """
        view = np.eye(4)
        view[:3, :3] = self.rotation_matrix()
        with np.errstate(all="ignore"):
            view[:3, 3] = view[:3, :3] @ -self._position
        return view

    def project(self, points: ArrayLike, fov: float, size: ArrayLike) -> Array:
        """Return where points of the world are in the picture: x, y and the distance ahead.

        Pixels count from the top left corner. A point with a negative distance is behind the
        camera, and one with none has no finite pixel.

        Args:
            points: One point, or an (N, 3) array.
            fov: The vertical field of view, in radians.
            size: The picture's width and height, in pixels.

        >>> QuaternionCamera(position=(0, 0, 10)).project((0, 5, 0), np.pi / 2, (640, 360))
        array([320.,  90.,  10.])
        """
        centre, scale = pixel_scale(fov, size)
        offsets = finite_array(points, "points", (3,), (-1, 3)) - self._position
        with np.errstate(all="ignore"):
            seen = offsets @ self.rotation_matrix().T
            ahead = -seen[..., 2:]
            return np.concatenate([centre + scale * seen[..., :2] / ahead, ahead], axis=-1)

    def ray(self, pixel: ArrayLike, fov: float, size: ArrayLike) -> Array:
        """Return the unit direction in the world in which a pixel is seen. This undoes `project`.

        Args:
            pixel: Its x and y from the top left corner, or an (N, 2) array of them.
            fov: The vertical field of view, in radians.
            size: The picture's width and height, in pixels.

        Raises:
            ValueError: The camera's matrix has diverged.

        >>> QuaternionCamera().ray((320, 180), math.radians(60), (640, 360)) + 0
        array([ 0.,  0., -1.])
        """
        centre, scale = pixel_scale(fov, size)
        slopes = (finite_array(pixel, "pixel", (2,), (-1, 2)) - centre) / scale
        own = np.concatenate([slopes, np.full_like(slopes[..., :1], -1)], axis=-1)
        directions = own @ self._to_world().T
        return np.asarray(directions / np.linalg.norm(directions, axis=-1, keepdims=True))

    def fit(self, points: ArrayLike, fov: float, aspect: float) -> None:
        """Keep the orientation, and move to the nearest place from which all points are in view.

        A single point comes into the middle, at the distance that it has. If a `FlyController`
        flies the camera, use `FlyController.fit`, which also moves the target of an orbit.

        Args:
            points: An (N, 3) array, such as the corners of a box.
            fov: The vertical field of view, in radians. A smaller one than yours leaves a margin.
            aspect: The picture's width over its height.

        Raises:
            ValueError: There is no point, or the camera's matrix has diverged.

        >>> camera = QuaternionCamera()
        >>> camera.fit([(0, -2, 0), (0, 2, 0)], math.radians(90), 16 / 9)
        >>> camera.position.round(9)
        array([0., 0., 2.])
        """
        given = finite_array(points, "points", (3,), (-1, 3)).reshape(-1, 3)
        if not len(given):
            raise ValueError("there must be at least one point to fit")
        to_world, first = self._to_world(), given[0]
        own = (given - first) @ self.rotation_matrix().T  # from the first, to lose no digits
        eye = nearest_eye(own, fov, aspect)
        if not own.any():
            eye[2] = np.linalg.norm(first - self._position) or 1.0
        self.position = first + to_world @ eye

    def _to_world(self) -> Array:
        """Return the matrix's inverse. Once it has drifted, that is not its transpose."""
        matrix = self.rotation_matrix()
        if not np.isfinite(matrix).all() or np.linalg.matrix_rank(matrix) < 3:
            raise ValueError("the camera's matrix has diverged, and gives no picture")
        return np.asarray(np.linalg.inv(matrix), dtype=np.float64)

    @property
    def drift(self) -> float:
        """How far the matrix A is from a rotation, as the Frobenius norm of A Aᵀ - I in float64."""
        return matrices.drift(self.rows())
