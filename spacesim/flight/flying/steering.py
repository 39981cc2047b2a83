"""What flying asks of a camera: axes to move along, turns, and a view between two ticks."""

import math
from typing import Protocol

import numpy as np

from spacesim.camera import Camera, EulerCamera, Precision
from spacesim.camera.matrix import orthonormalized
from spacesim.rotation.formulas import Rows, rounded
from spacesim.rotation.vectors import Array, Vector, add, subtract


def unit_axes(camera: Camera) -> Rows:
    """Right, up and back, each of length 1, however far the camera has drifted."""
    return orthonormalized(rounded(camera.rows(), float), float)


def steer(camera: Camera, angles: Vector) -> None:
    """Pitch, then yaw, then roll."""
    for row, angle in enumerate(angles):
        if angle and isinstance(camera, EulerCamera):
            # Whole turns change nothing, and would soon overflow an angle in float16.
            camera.turn(row, math.remainder(angle, math.tau))
            if abs(camera.angles[row]) > 2 * math.tau:
                camera.turn(row, -math.copysign(math.tau, camera.angles[row]))
        elif angle:
            camera.turn(row, angle)


class Grip(Protocol):
    """What a `Navigator` turns: one camera, or all of a ship's."""

    @property
    def precision(self) -> Precision: ...

    def axes(self) -> Rows:
        """Right, up and back, each of length 1."""

    def steer(self, angles: Vector) -> None:
        """Pitch, yaw and roll about those."""

    def turn_about(self, axis: Vector, angle: float) -> None:
        """Turn about an axis of the world."""


class CameraGrip:
    """The `Grip` on one camera."""

    def __init__(self, camera: Camera) -> None:
        self.camera = camera

    @property
    def precision(self) -> Precision:
        return self.camera.precision

    def axes(self) -> Rows:
        return unit_axes(self.camera)

    def steer(self, angles: Vector) -> None:
        steer(self.camera, angles)

    def turn_about(self, axis: Vector, angle: float) -> None:
        self.camera.turn_about(axis, angle)


def position_between(old: Vector, new: Vector, alpha: float) -> Vector:
    return add(new, subtract(old, new), 1 - alpha)


def matrix_between(old: Rows | None, new: Rows, alpha: float) -> Array:
    """A camera's matrix at `alpha` of the way from one tick to the next."""
    matrix = np.array(new, dtype=np.float64)
    if alpha < 1 and old:
        back = np.array(old, dtype=np.float64) - matrix
        # Blending across a wide turn would squash the picture, and only drift may do that.
        if np.abs(back).max() < 0.1 * np.abs(matrix).max():
            matrix += back * (1 - alpha)
    return matrix
