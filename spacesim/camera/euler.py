"""The camera of three angles, which shows gimbal lock."""

import math

import numpy as np

from spacesim.camera.base import Camera
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Real, Rows, quaternion_matrix, rounded
from spacesim.rotation.vectors import Vector


class EulerCamera(Camera):
    """A camera that keeps three angles, as three nested rings would: yaw, then pitch, then roll.

    A turn only adds to its angle, so yaw is about the world's y axis and not the camera's own.
    At 90° of pitch that is also the axis of roll, and one degree of freedom is gone. This is called
    gimbal lock. The arguments and the errors are those of `Camera`.

    >>> camera = EulerCamera()
    >>> camera.pitch(math.pi / 2)
    >>> camera.lock_distance
    0.0
    """

    _angles: list[Real]  # pitch, yaw, roll

    def _turn(self, row: int, angle: float) -> None:
        with np.errstate(all="ignore"):
            total = self._angles[row] + self._real(angle)
        if not math.isfinite(total):
            raise ValueError(f"an angle of {angle} overflows {self.precision}")
        self._angles = self._angles.copy()  # a copy of the camera shares the old list
        self._angles[row] = total

    def _place(self, orientation: Quaternion) -> None:
        yaw, pitch, roll = orientation.conjugate().to_euler("YXZ")
        self._angles = [self._real(pitch), self._real(yaw), self._real(roll)]

    def _orientation(self) -> Quaternion:
        pitch, yaw, roll = self.angles
        return Quaternion.from_euler("YXZ", (yaw, pitch, roll)).conjugate()

    def rows(self) -> Rows:
        return rounded(quaternion_matrix(self._orientation().wxyz), self._real)

    @property
    def angles(self) -> Vector:
        """The pitch, the yaw and the roll, in radians."""
        pitch, yaw, roll = map(float, self._angles)
        return pitch, yaw, roll

    @property
    def lock_distance(self) -> float:
        """The angle between the axes of yaw and roll. It is π/2 when level, and 0 at the lock."""
        return abs(math.remainder(self.angles[0] - math.pi / 2, math.pi))
