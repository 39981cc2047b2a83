"""What a pilot sees of a camera's error: the singular values of its matrix split it in three."""

import math
from typing import NamedTuple

import numpy as np

from spacesim.camera.base import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.rotation import matrices


class Errors(NamedTuple):
    """How far a camera's matrix is from the true rotation, in four ways."""

    drift: float  # the Frobenius norm of A Aᵀ - I
    scale: float  # geometric mean of the singular values; perspective hides it
    stretch: float  # the largest over the smallest: the squashed picture
    heading: float  # radians between the nearest rotation and the true one


def measure(camera: Camera, reference: Camera) -> Errors | None:
    """Return a camera's errors against a reference with the same turns, or None if it diverged."""
    if has_diverged(camera.rows()):
        return None
    left, sizes, right = np.linalg.svd(camera.rotation_matrix())
    w, x, y, z = matrices.matrix_quaternion((left @ right @ reference.rotation_matrix().T).tolist())
    return Errors(
        drift=camera.drift,
        scale=float(sizes.prod() ** (1 / 3)),
        stretch=float(sizes[0] / sizes[2]),
        heading=2 * math.atan2(math.hypot(x, y, z), w),
    )
