"""A free-flight camera and the rotation maths under it. Loads neither pyglet nor OpenGL.

Start with camera/quaternion.py, which is the whole idea. docs/architecture.md has the layers, and
each folder's __init__.py says what is in it.
"""

from spacesim.camera import (
    Camera,
    EulerCamera,
    MatrixCamera,
    QuaternionCamera,
    orthographic,
    perspective,
)
from spacesim.flight.controller import FlyController
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import (
    Quaternion,
    axis_angle_from_matrix,
    matrix_from_axis_angle,
    nlerp,
    rodrigues_rotate,
    slerp,
    squad,
)

__version__ = "1.2.0"
__all__ = [
    "Camera",
    "EulerCamera",
    "FlyController",
    "MatrixCamera",
    "Quaternion",
    "QuaternionCamera",
    "Trajectory",
    "axis_angle_from_matrix",
    "matrix_from_axis_angle",
    "nlerp",
    "orthographic",
    "perspective",
    "rodrigues_rotate",
    "slerp",
    "squad",
]
