import math
from itertools import product

import numpy as np
import pytest
from helpers import attitudes, between, quaternions, scipy, vectors
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim import Quaternion, axis_angle_from_matrix, matrix_from_axis_angle, rodrigues_rotate

EXTRINSIC = [a + b + c for a, b, c in product("xyz", repeat=3) if a != b != c]
SEQUENCES = EXTRINSIC + [sequence.upper() for sequence in EXTRINSIC]
AXES = [(1, 0, 0), (0, 1, 0), (0, 0, -1), (0.6, -0.8, 0), (2 / 7, -3 / 7, 6 / 7)]


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_euler_angles_agree_with_scipy(sequence):
    for angles in np.random.default_rng(1).uniform(-7, 7, (60, 3)):
        expected = Rotation.from_euler(sequence, angles)
        q = Quaternion.from_euler(sequence, angles)
        assert between(q, expected) < 1e-12
        assert_allclose(q.to_euler(sequence), expected.as_euler(sequence), rtol=0, atol=1e-12)


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_at_and_near_the_lock_the_angles_are_the_same_rotation(sequence):
    locks = (0, math.pi) if sequence[0] == sequence[2] else (-math.pi / 2, math.pi / 2)
    for lock, off in product(locks, (0, 1e-15, -1e-12, 1e-9, -1e-7, 1e-4)):
        q = Quaternion.from_euler(sequence, (0.9, lock + off, -2.3))
        angles = q.to_euler(sequence)
        assert between(q, Rotation.from_euler(sequence, angles)) < 1e-14
        assert off or angles[2] == 0


@pytest.mark.parametrize("sequence", ["xxy", "xyy", "xYz", "xy", "xyzx", "abc", ""])
def test_refuses_what_is_no_sequence(sequence):
    with pytest.raises(ValueError, match="no Euler sequence"):
        Quaternion.from_euler(sequence, (0, 0, 0))


@given(quaternions, vectors)
def test_matrix_and_axis_angle_agree_with_scipy(q, v):
    rotation = scipy(q)
    assert between(Quaternion.from_matrix(rotation.as_matrix()), rotation) < 1e-12
    axis, angle = axis_angle_from_matrix(rotation.as_matrix())
    assert 0 <= angle <= math.pi
    assert between(Rotation.from_rotvec(axis * angle), rotation) < 1e-12
    assert_allclose(matrix_from_axis_angle(axis, angle), rotation.as_matrix(), atol=1e-12)
    assert_allclose(rodrigues_rotate([v], axis, angle), rotation.apply([v]), atol=1e-12)


@pytest.mark.parametrize("axis", AXES)
@pytest.mark.parametrize("angle", [0, 1e-12, 1e-6, math.pi - 1e-6, math.pi - 1e-12, math.pi])
def test_matrices_at_and_near_0_and_180_degrees(axis, angle):
    rotation = Rotation.from_rotvec(np.array(axis) * angle)
    found_axis, found = axis_angle_from_matrix(rotation.as_matrix())
    assert found == pytest.approx(angle, abs=2e-15)
    assert between(Rotation.from_rotvec(found_axis * found), rotation) < 1e-14


@pytest.mark.parametrize("digits", [2, 4, 6])
def test_a_rounded_matrix_gives_the_nearest_rotation(digits):
    for q in [*attitudes(30), Quaternion(0, 2, -3, 6), Quaternion(1, 1e-4, 0, 0)]:
        rounded = scipy(q).as_matrix().round(digits)
        nearest, _ = Rotation.align_vectors(rounded.T, np.eye(3))
        assert between(Quaternion.from_matrix(rounded), nearest) < 1e-12


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.diag([1, 1, -1]), "reflection"),
        (-np.eye(3), "reflection"),
        (np.zeros((3, 3)), "singular"),
        (np.ones((3, 3)), "singular"),
        (np.eye(4), "shape"),
        (np.eye(3) * np.nan, "finite"),
    ],
)
def test_refuses_what_is_no_rotation(matrix, cause):
    with pytest.raises(ValueError, match=cause):
        Quaternion.from_matrix(matrix)
