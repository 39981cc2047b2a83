"""What flying needs of a camera: axes to move along, and turns."""

import math
from typing import Protocol

from spacesim.camera import Camera, EulerCamera, Precision
from spacesim.camera.matrix import orthonormalized
from spacesim.rotation.formulas import Rows, rounded
from spacesim.rotation.vectors import Vector


def unit_axes(camera: Camera) -> Rows:
    """Return a camera's right, up and back, each of length 1 however far it has drifted."""
    return orthonormalized(rounded(camera.rows(), float), float)


def steer(camera: Camera, angles: Vector) -> None:
    """Turn a camera by a pitch, then a yaw, then a roll."""
    for row, angle in enumerate(angles):
        if angle and isinstance(camera, EulerCamera):
            # Whole turns change nothing, and would soon overflow an angle in float16.
            camera.turn(row, math.remainder(angle, math.tau))
            if abs(camera.angles[row]) > 2 * math.tau:
                camera.turn(row, -math.copysign(math.tau, camera.angles[row]))
        elif angle:
            camera.turn(row, angle)


class Steerable(Protocol):
    """What a `CameraDriver` turns: one camera, or all of a ship's."""

    @property
    def precision(self) -> Precision: ...

    def axes(self) -> Rows:
        """Return right, up and back, each of length 1."""

    def steer(self, angles: Vector) -> None:
        """Pitch, yaw and roll about the camera's own axes."""

    def turn_about(self, axis: Vector, angle: float) -> None:
        """Turn about an axis of the world."""

    def in_view(self) -> dict[str, Camera | None]:
        """Return the cameras that are drawn, by name. One that has diverged is None."""


class SingleCamera:
    """Makes one camera `Steerable`."""

    NAME = "camera"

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

    def in_view(self) -> dict[str, Camera | None]:
        return {self.NAME: self.camera}
