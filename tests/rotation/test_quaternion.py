import math
import pickle

import numpy as np
import pytest
from helpers import between, quaternions, scipy, vectors
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from spacesim import Quaternion

ONE, QI, QJ, QK = (Quaternion(*row) for row in np.eye(4))
ZERO = Quaternion(0, 0, 0, 0)


def as_complex_matrix(q):
    """Pauli's picture of a quaternion, whose algebra NumPy and SciPy already know."""
    return np.array([[q.w + 1j * q.x, q.y + 1j * q.z], [-q.y + 1j * q.z, q.w - 1j * q.x]])


def test_hamiltons_rules():
    assert QI * QI == QJ * QJ == QK * QK == QI * QJ * QK == -ONE
    assert (QI * QJ, QJ * QI) == (QK, -QK)


def test_arithmetic_worked_by_hand():
    q, p = Quaternion(1, 2, 3, 4), Quaternion(5, 6, 7, 8)
    assert tuple(q * p) == (-60, 12, 30, 24)
    assert tuple(q + p) == (6, 8, 10, 12)
    assert tuple(q - p) == (-4, -4, -4, -4)
    assert q * 2 == 2 * q == np.float64(2) * q == q / 0.5 == Quaternion(2, 4, 6, 8)
    assert (q.dot(p), abs(q)) == (70, math.sqrt(30))
    assert_allclose(q.inverse(), np.array([1, -2, -3, -4]) / 30)
    assert_allclose(q * p / p, q)


def test_it_is_a_value():
    q = Quaternion(1, 2, 3, 4)
    assert {q: "found"}[pickle.loads(pickle.dumps(q))] == "found"
    with pytest.raises(AttributeError):
        q.w = 0
    with pytest.raises(TypeError):
        q * (1, 2, 3)


@given(quaternions, quaternions, vectors)
def test_products_matrices_and_rotated_vectors_agree_with_scipy(q, p, v):
    assert between(q * p, scipy(q) * scipy(p)) < 1e-12
    assert_allclose(q.to_matrix(), scipy(q).as_matrix(), rtol=0, atol=1e-12)
    assert_allclose(q.rotate(v), scipy(q).apply(v), rtol=0, atol=1e-12)
    assert_allclose(q.rotate([v, v]), scipy(q).apply([v, v]), rtol=0, atol=1e-12)
    assert q.angle_to(p) == pytest.approx(between(q, p), abs=1e-12)


@given(quaternions, quaternions)
def test_left_and_right_matrices_multiply(q, p):
    product = as_complex_matrix(q) @ as_complex_matrix(p)
    for result in (q * p, q.left_matrix() @ np.array(p), p.right_matrix() @ np.array(q)):
        assert_allclose(as_complex_matrix(Quaternion(*result)), product, atol=1e-12)


def as_real_matrix(q):
    """The same algebra in real numbers, since Wine has no complex exponential for SciPy."""
    matrix = as_complex_matrix(q)
    return np.block([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])


@given(quaternions, st.floats(-2, 2))
def test_exp_log_and_power_are_those_of_the_matrix(q, t):
    assert_allclose(as_real_matrix(q.exp()), expm(as_real_matrix(q)), atol=1e-11 * abs(q.exp()))
    logarithm = as_real_matrix(q.log())
    assert_allclose(expm(logarithm), as_real_matrix(q), atol=1e-12)
    assert_allclose(as_real_matrix(q**t), expm(t * logarithm), atol=1e-12 * abs(q) ** t)


def test_polar_form():
    norm, axis, angle = Quaternion(1, 0, math.sqrt(3), 0).to_polar()
    assert_allclose([norm, *axis, angle], [2, 0, 1, 0, math.pi / 3])
    assert_allclose(Quaternion.from_polar(2, (0, 5, 0), math.pi / 3), [1, 0, math.sqrt(3), 0])
    assert_allclose((-ONE) ** 0.5, QI, atol=1e-15)
    assert (ZERO**2, ZERO**0) == (ZERO, ONE)


@given(quaternions)
def test_scalar_last_order_is_scipys(q):
    assert_allclose(q.normalized().to_xyzw(), scipy(q).as_quat(), atol=1e-15)
    assert_allclose(Quaternion.from_xyzw(scipy(q).as_quat()), q.normalized(), atol=1e-15)


@pytest.mark.parametrize("size", [5e-324, 1e-300, 1e-170, 1e170, 1e300, 1.7e308])
def test_any_norm_is_the_same_rotation(size):
    q = Quaternion(size, size, size, size)
    assert_allclose(q.normalized(), [0.5] * 4)
    assert_allclose(q.rotate((1, 0, 0)), (0, 1, 0), atol=1e-15)
    assert q.to_axis_angle()[1] == pytest.approx(math.tau / 3)
    assert_allclose(Quaternion.from_axis_angle((size, size, size), math.tau / 3), [0.5] * 4)
    assert q.log().w == pytest.approx(math.log(2) + math.log(size))
    if size > 1e-305:
        assert_allclose(q.inverse(), np.array([1, -1, -1, -1]) / 4 / size)


@pytest.mark.parametrize("angle", [1e-8, 1e-17, 1e-200])
def test_tiny_angles_keep_their_digits(angle):
    q = Quaternion.from_axis_angle((0, 3, 4), angle)
    for same in (q, -q, Quaternion.from_matrix(q.to_matrix()), q.log().exp(), (q**0.5) ** 2):
        axis, found = same.to_axis_angle()
        assert_allclose([*axis, found / angle], [0, 0.6, 0.8, 1], atol=1e-14)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Quaternion(math.nan, 0, 0, 0),
        lambda: Quaternion.from_axis_angle((0, 0, 0), 1),
        lambda: Quaternion.from_axis_angle((1, 0, 0), math.inf),
        lambda: Quaternion.from_axis_angle((1, 0), 1),
        lambda: Quaternion.from_euler("xyz", (0, math.nan, 0)),
        lambda: ONE.rotate((1, math.inf, 0)),
        lambda: ONE**math.nan,
        lambda: ZERO**-1,
        lambda: ZERO.rotate((1, 0, 0)),
        lambda: ZERO.to_euler("xyz"),
        *(ZERO.normalized, ZERO.inverse, ZERO.log, ZERO.to_matrix, ZERO.to_axis_angle),
    ],
)
def test_refuses(call):
    with pytest.raises(ValueError, match=r"finite|zero|shape"):
        call()
