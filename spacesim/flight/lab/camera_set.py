"""The cameras that one ship carries, all taking the same turn steps."""

import math
from collections.abc import Callable

from spacesim.camera import Camera, EulerCamera, MatrixCamera, Precision, QuaternionCamera
from spacesim.camera.mistakes import MISTAKEN_CAMERAS, Mistake, has_broken_down
from spacesim.control.steering import steer, unit_axes
from spacesim.flight.steps import CameraName
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Rows, matrix_product, rounded, transposed
from spacesim.rotation.vectors import Vector

CHART_POINTS = 200


class DriftHistory:
    """The points of the drift chart, in bounded memory: steps, quaternion drift, matrix drift."""

    def __init__(self) -> None:
        self.points: list[tuple[int, float, float]] = []
        self._stride = 2

    def due(self, steps: int) -> bool:
        return not self.points or steps >= self.points[-1][0] + self._stride

    def add(self, point: tuple[int, float, float]) -> None:
        self.points.append(point)
        if len(self.points) > CHART_POINTS:
            del self.points[1::2]
            self._stride = max(self._stride, 2 * point[0] // CHART_POINTS)


class CameraSet:
    """Hofmann's two cameras, a float64 `reference`, and at times an Euler or a mistaken camera."""

    def __init__(self, orientation: Quaternion, precision: Precision) -> None:
        self.reference = QuaternionCamera(orientation=orientation)
        self.quaternion = QuaternionCamera(precision=precision, orientation=orientation)
        self.matrix = MatrixCamera(precision=precision, orientation=orientation)
        self.euler: EulerCamera | None = None
        self.mistaken: QuaternionCamera | None = None  # None again once it has broken down
        self.precision = precision
        self.steps = 0
        self.diverged_after: int | None = None
        self.history = DriftHistory()
        self.sample()

    def fit_mistaken_camera(self, mistake: Mistake) -> None:
        """Add the camera that makes a mistake, in the quaternion camera's attitude."""
        kind, orientation = MISTAKEN_CAMERAS.get(mistake), self.quaternion.orientation
        self.mistaken = kind(precision=self.precision, orientation=orientation) if kind else None

    def camera(self, name: CameraName | Mistake) -> Camera | None:
        """Return a camera by name, or None if it has diverged or is not there."""
        if name == "quaternion":
            return self.quaternion
        if name == "matrix":
            return self.matrix if self.diverged_after is None else None
        return self.euler if name == "euler" else self.mistaken

    def turn(self, row: int, angle: float) -> None:
        self._step(lambda camera: camera.turn(row, angle))

    def turn_about(self, axis: Vector, angle: float) -> None:
        self._step(lambda camera: camera.turn_about(axis, angle))

    def _step(self, turn: Callable[[Camera], None]) -> None:
        """Apply one turn to every camera that still works, except the Euler camera."""
        self.steps += 1
        turn(self.reference)
        turn(self.quaternion)
        if self.diverged_after is None:
            turn(self.matrix)
            if self.matrix.diverged:
                self.diverged_after = self.steps
        if self.mistaken:
            turn(self.mistaken)
            if has_broken_down(self.mistaken):
                self.mistaken = None

    def steer(self, angles: Vector) -> None:
        """Apply a pilot's pitch, yaw and roll to every camera, the Euler camera included."""
        for row, angle in enumerate(angles):
            if angle:
                self.turn(row, angle)
        if self.euler:
            steer(self.euler, angles)

    def sample(self, now: bool = False) -> None:
        """Add both drifts to the chart, if a point is due."""
        if now or self.history.due(self.steps):
            matrix = self.matrix.drift if self.diverged_after is None else math.inf
            self.history.add((self.steps, self.quaternion.drift, matrix))

    def axes(self, name: CameraName) -> Rows:
        """Return the axes to move along. The quaternion stands in for a diverged matrix."""
        return unit_axes(self.camera(name) or self.quaternion)

    def matrix_error(self) -> Rows:
        """Return how the matrix differs from the quaternion's attitude, in the camera's frame."""
        matrix = (self.camera("matrix") or self.quaternion).rows()
        return matrix_product(rounded(matrix, float), transposed(self.axes("quaternion")))

    def set_attitude(self, orientation: Quaternion, matrix_error: Rows) -> None:
        """Put the cameras in an attitude without a turn step. The matrix keeps its error."""
        self.reference.orientation = self.quaternion.orientation = orientation
        for camera in filter(None, (self.euler, self.mistaken)):
            camera.orientation = orientation
        if self.diverged_after is None:
            self.matrix.set_matrix(matrix_product(matrix_error, self.reference.rows()))
            if self.matrix.diverged:
                self.diverged_after = self.steps
