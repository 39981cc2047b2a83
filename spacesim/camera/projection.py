"""From a camera's own coordinates to OpenGL's clip coordinates."""

import math

import numpy as np

from spacesim.rotation.vectors import Array


def perspective(fov: float, aspect: float, near: float, far: float) -> Array:
    """The 4x4 projection matrix of gluPerspective, for column vectors. Transpose it for OpenGL.

    Args:
        fov: The vertical field of view, in radians.
        aspect: The picture's width over its height.
        near, far: The distances of the nearest and the farthest that is drawn. `far` may be inf.

    >>> perspective(math.pi / 2, 2, 1, 3).round(9)
    array([[ 0.5,  0. ,  0. ,  0. ],
           [ 0. ,  1. ,  0. ,  0. ],
           [ 0. ,  0. , -2. , -3. ],
           [ 0. ,  0. , -1. ,  0. ]])
    """
    check_fov(fov)
    if not 0 < aspect < math.inf:
        raise ValueError(f"aspect must be positive and finite, not {aspect}")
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


def check_fov(fov: float) -> None:
    if not 0 < fov < math.pi:
        raise ValueError(f"fov is in radians, above 0 and below π; {fov} is not. Is it in degrees?")
