"""Projections from a camera's own coordinates to OpenGL's clip coordinates, or to pixels."""

import math
from contextlib import suppress
from operator import index

import numpy as np
from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.rotation.vectors import Array, finite_array
from spacesim.types import Size


def perspective(fov: float, aspect: float, near: float, far: float) -> Array:
    """Return gluPerspective's 4x4 matrix, for column vectors. Transpose it for OpenGL.

    Args:
        fov: The vertical field of view, in radians.
        aspect: The picture's width over its height.
        near, far: The distances of the nearest and the farthest that is drawn. `far` may be inf.

    Raises:
        ValueError: `fov` is not between 0 and π, `aspect` or `near` is not positive, or `far` is
            not beyond `near`.

    >>> perspective(math.pi / 2, 2, 1, 3).round(9)
    array([[ 0.5,  0. ,  0. ,  0. ],
           [ 0. ,  1. ,  0. ,  0. ],
           [ 0. ,  0. , -2. , -3. ],
           [ 0. ,  0. , -1. ,  0. ]])
    """
    check_fov(fov)
    check_positive(aspect, "aspect")
    if not 0 < near < far:
        raise ValueError(f"near must be above 0 and below far, and they are {near} and {far}")
    focal = 1 / math.tan(fov / 2)
    depth = 1.0 if far == math.inf else far / (far - near)
    return np.array(
        [
            [focal / aspect, 0, 0, 0],
            [0, focal, 0, 0],
            [0, 0, 1 - 2 * depth, -2 * near * depth],
            [0, 0, -1, 0],
        ]
    )


def orthographic(height: float, aspect: float, near: float, far: float) -> Array:
    """Return the 4x4 projection matrix of glOrtho about the line of sight, for column vectors.

    Args:
        height: How much of the world the picture shows from bottom to top, in its own units.
        aspect: The picture's width over its height.
        near, far: The distances of the nearest and the farthest that is drawn. Either may be
            negative, which is behind the camera.

    Raises:
        ValueError: `height` or `aspect` is not positive, or `far` is not beyond `near`.

    >>> orthographic(4, 2, 1, 3)
    array([[ 0.25,  0.  ,  0.  ,  0.  ],
           [ 0.  ,  0.5 ,  0.  ,  0.  ],
           [ 0.  ,  0.  , -1.  , -2.  ],
           [ 0.  ,  0.  ,  0.  ,  1.  ]])
    """
    check_positive(height, "height")
    check_positive(aspect, "aspect")
    if not -math.inf < near < far < math.inf:
        raise ValueError(f"near must be below far, and both finite; they are {near} and {far}")
    return np.array(
        [
            [2 / (height * aspect), 0, 0, 0],
            [0, 2 / height, 0, 0],
            [0, 0, -2 / (far - near), -(far + near) / (far - near)],
            [0, 0, 0, 1],
        ]
    )


def pixel_scale(fov: float, size: ArrayLike) -> tuple[Array, Array]:
    """Return a picture's centre, and its pixels for one unit right and up at a distance of 1."""
    check_fov(fov)
    sides = finite_array(size, "size", (2,))
    if not (sides > 0).all():
        raise ValueError(f"size must be a positive width and height, not {size!r}")
    focal = sides[1] / 2 / math.tan(fov / 2)
    return sides / 2, np.array([focal, -focal])


def nearest_eye(points: Array, fov: float, aspect: float) -> Array:
    """Return the nearest place from which all (N, 3) points are in view, in a camera's axes.

    Two opposite sides of the view are slid in until each touches a point. They meet in a line. The
    eye lies on the line of the pair that meets further back, in the middle of the other pair.
    """
    check_fov(fov)
    check_positive(aspect, "aspect")
    slopes = np.array([aspect, 1.0]) * math.tan(fov / 2)
    across, back = points[:, :2], points[:, 2:]
    one_side = (slopes * back + across).max(axis=0)
    other_side = (slopes * back - across).max(axis=0)
    meeting = ((one_side + other_side) / (2 * slopes)).max()
    # A spike that points at the camera would touch the eye, where nothing can be seen.
    clear = back.max() + 1e-3 * np.ptp(points, axis=0).max()
    return np.array([*(one_side - other_side) / 2, max(meeting, clear)])


def check_positive(value: float, name: str) -> None:
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")


def check_fov(fov: float) -> None:
    if not 0 < fov < math.pi:
        raise ValueError(f"fov is in radians, above 0 and below π; {fov} is not. Is it in degrees?")


def checked_size(size: Size) -> Size:
    """Return a picture's width and height as two ints, or raise ValueError."""
    with suppress(TypeError, ValueError):
        width, height = map(index, size)
        if 1 <= width <= limits.IMAGE_SIDE and 1 <= height <= limits.IMAGE_SIDE:
            return width, height
    raise ValueError(f"size must be two whole numbers from 1 to {limits.IMAGE_SIDE}, not {size!r}")


def shot_size(window: Size) -> Size:
    """Return a window's size, scaled down if a shot cannot be so large."""
    factor = min(1.0, limits.IMAGE_SIDE / max(window))
    return max(1, round(window[0] * factor)), max(1, round(window[1] * factor))
