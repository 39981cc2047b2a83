"""The examples of the papers: "Mathematische Grundlagen der Quaternionen", and Bartz."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spacesim import Quaternion, matrix_from_axis_angle, rodrigues_rotate

HALF = math.sqrt(0.5)


@pytest.mark.parametrize(
    ("v", "axis", "degrees", "expected"),
    [
        ((0, 2, 6), (0, 0, -1), 60, (math.sqrt(3), 1, 6)),
        ((1, 0, 0), (HALF, 0, HALF), 90, (0.5, HALF, 0.5)),
    ],
)
def test_a_vector_turned_three_ways(v, axis, degrees, expected):
    angle = math.radians(degrees)
    assert_allclose(Quaternion.from_axis_angle(axis, angle).rotate(v), expected)
    assert_allclose(rodrigues_rotate(v, axis, angle), expected)
    assert_allclose(matrix_from_axis_angle(axis, angle) @ v, expected)


def test_about_z_and_then_about_y():
    v, beta, gamma = 2.5, 0.4, 1.1
    q = Quaternion.from_axis_angle((0, 1, 0), beta) * Quaternion.from_axis_angle((0, 0, 1), gamma)
    sine = math.sin(gamma)
    expected = v * np.array([-math.cos(beta) * sine, math.cos(gamma), math.sin(beta) * sine])
    assert_allclose(q.rotate((0, v, 0)), expected)


@pytest.mark.parametrize(
    ("phi", "psi", "theta", "from_matrix", "from_quaternion"),
    [
        (30, 15, 0, 45, 45),
        (30, 15, 5, 45.09, 45),
        (30, 15, 15, 45.87, 45),
        (15, 165, 1, -179.998, 180),
    ],
)
def test_the_sum_of_the_outer_angles(phi, psi, theta, from_matrix, from_quaternion):
    q = Quaternion.from_euler("zyz", np.radians([phi, theta, psi]))
    m = q.to_matrix()
    assert math.degrees(math.atan2(m[1, 0], m[0, 0])) == pytest.approx(from_matrix, abs=0.006)
    assert math.degrees(2 * math.atan2(q.z, q.w)) == pytest.approx(from_quaternion)


def test_a_gyroscope_with_two_axes_in_line():
    inner_axis = Quaternion.from_euler("xyz", np.radians([45, 90, 0])).rotate((1, 0, 0))
    assert_allclose(np.cross(inner_axis, (0, 0, 1)), 0, atol=1e-15)


def test_quaternions_from_three_angles_lock_as_matrices_do():
    a, b = (Quaternion.from_euler("xyz", (0.3 + d, math.pi / 2, 0.5 + d)) for d in (0, 0.7))
    assert_allclose(a, b, atol=1e-15)


def test_only_perpendicular_pure_quaternions_anticommute():
    p, q, r = Quaternion(0, 1, 2, 0), Quaternion(0, -2, 1, 5), Quaternion(0, 1, 1, 0)
    assert p * q == -(q * p)
    assert p * r != -(r * p)
