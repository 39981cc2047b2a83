"""Rotations: Hamilton quaternions written (w, x, y, z), active, right-handed, in radians.

Read formulas.py first: it has the paper's formulas, on plain tuples. quaternion.py is the public
class over them. euler.py, axis_angle.py and matrices.py convert, and interpolation.py goes between
two rotations. splines.py and keyframes.py go through many.
"""

from spacesim.rotation.axis_angle import (
    axis_angle_from_matrix,
    matrix_from_axis_angle,
    rodrigues_rotate,
)
from spacesim.rotation.interpolation import nlerp, slerp, squad
from spacesim.rotation.quaternion import IDENTITY, Quaternion

__all__ = [
    "IDENTITY",
    "Quaternion",
    "axis_angle_from_matrix",
    "matrix_from_axis_angle",
    "nlerp",
    "rodrigues_rotate",
    "slerp",
    "squad",
]
