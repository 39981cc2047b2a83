"""The classic mistakes. Each camera is the quaternion camera with one line wrong."""

import math
from typing import Literal

import numpy as np

from spacesim.camera.base import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.camera.quaternion import QuaternionCamera
from spacesim.camera.variants import RawQuaternionCamera
from spacesim.rotation.formulas import WORLD_AXES, normalized, product, turn_quaternion
from spacesim.rotation.vectors import Array, Vector

Mistake = Literal["none", "rotate-first", "world-axes", "no-normalise"]
MISTAKES: tuple[Mistake, ...] = ("none", "rotate-first", "world-axes", "no-normalise")


class RotateFirstCamera(QuaternionCamera):
    """Rotates the world before it translates it, and so swings round the origin."""

    def view_matrix(self) -> Array:
        rotation, translation = np.eye(4), np.eye(4)
        rotation[:3, :3], translation[:3, 3] = self.rotation_matrix(), -self.position
        return translation @ rotation  # the correct order is rotation @ translation


class WorldAxesCamera(QuaternionCamera):
    """Turns about the world's axes, which are its own only until its first turn."""

    def _turn(self, row: int, angle: float) -> None:
        axis = WORLD_AXES[row]  # the correct axis is the row of its own matrix
        step = turn_quaternion(axis, -angle, self._real)
        self._q = normalized(product(self._q, step), self._real)


MISTAKEN_CAMERAS: dict[Mistake, type[QuaternionCamera]] = {
    "rotate-first": RotateFirstCamera,
    "world-axes": WorldAxesCamera,
    "no-normalise": RawQuaternionCamera,
}


def eye_of(camera: Camera, position: Vector) -> Vector:
    """Return where a camera at `position` looks from. Only rotating first puts that elsewhere."""
    if not isinstance(camera, RotateFirstCamera):
        return position
    x, y, z = np.linalg.solve(camera.rotation_matrix(), position).tolist()
    return x, y, z


def has_broken_down(camera: QuaternionCamera) -> bool:
    """Return whether a camera's quaternion has overflowed or collapsed for lack of normalising."""
    return has_diverged(camera.rows()) or not 0.1 < math.hypot(*camera.orientation) < 10
