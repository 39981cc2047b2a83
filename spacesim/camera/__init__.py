"""Three cameras with one interface, and the measures of what rounding does to them."""

from spacesim.camera.base import PRECISIONS, Camera, Precision
from spacesim.camera.euler import EulerCamera
from spacesim.camera.matrix import MatrixCamera
from spacesim.camera.projection import perspective
from spacesim.camera.quaternion import QuaternionCamera

__all__ = [
    "PRECISIONS",
    "Camera",
    "EulerCamera",
    "MatrixCamera",
    "Precision",
    "QuaternionCamera",
    "perspective",
]
