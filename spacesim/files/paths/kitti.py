"""KITTI's format and its relatives: each row is a pose as a matrix, written row by row."""

from collections.abc import Sequence

from spacesim.rotation.matrices import determinant, drift, matrix_quaternion
from spacesim.rotation.vectors import Vector

RATE = 10.0  # frames a second
# For each number of columns, the one at which the 3x4 or 4x4 matrix starts. A frame number or a
# time may stand before it.
MATRIX_STARTS = {12: 0, 13: 1, 16: 0, 17: 1}
MOST_DRIFT = 0.01  # of a rotation that was written with few digits


def _rotation(row: Sequence[float]) -> tuple[Vector, Vector, Vector]:
    m = row[MATRIX_STARTS[len(row)] :]
    return (m[0], m[1], m[2]), (m[4], m[5], m[6]), (m[8], m[9], m[10])


def has_matrix(row: Sequence[float]) -> bool:
    if len(row) not in MATRIX_STARTS or (len(row) >= 16 and list(row[-4:]) != [0, 0, 0, 1]):
        return False
    return drift(_rotation(row)) < MOST_DRIFT


def pose(row: Sequence[float]) -> tuple[float, ...]:
    """Return any time, then x, y, z, qx, qy, qz and qw. ValueError says that there are none."""
    if not (has_matrix(row) and determinant(_rotation(row)) > 0):
        raise ValueError("this row of KITTI's format holds no rotation")
    start = MATRIX_STARTS[len(row)]
    w, x, y, z = matrix_quaternion(_rotation(row))
    return *row[:start], *row[start + 3 : start + 12 : 4], x, y, z, w
