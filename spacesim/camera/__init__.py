"""Three cameras with one interface, and the measures of what rounding does to them.

Read quaternion.py first: its `_turn` is Hofmann's method. matrix.py and euler.py are the other two
cameras, and base.py is what they share. mistakes.py and variants.py each change one step of a
camera, and measures.py and experiment.py show what comes of that. projection.py goes from a camera
to the picture.
"""

from spacesim.camera.base import PRECISIONS, Camera, Precision
from spacesim.camera.euler import EulerCamera
from spacesim.camera.matrix import MatrixCamera
from spacesim.camera.projection import orthographic, perspective
from spacesim.camera.quaternion import QuaternionCamera

__all__ = [
    "PRECISIONS",
    "Camera",
    "EulerCamera",
    "MatrixCamera",
    "Precision",
    "QuaternionCamera",
    "orthographic",
    "perspective",
]
