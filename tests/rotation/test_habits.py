"""What SciPy's users expect."""

import math

import numpy as np
import pytest
from helpers import attitudes, between, quaternions, scipy, vectors
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import spacesim
from spacesim import Quaternion, Trajectory, nlerp, slerp, squad


def test_the_identity():
    assert Quaternion.identity().wxyz == tuple(Rotation.identity().as_quat(scalar_first=True))


@given(vectors, quaternions)
@pytest.mark.parametrize("degrees", [False, True])
def test_rotation_vectors(degrees, v, q):
    assert between(Quaternion.from_rotvec(v, degrees), Rotation.from_rotvec(v, degrees)) < 1e-12
    ours, theirs = q.to_rotvec(degrees=degrees), scipy(q).as_rotvec(degrees=degrees)
    assert_allclose(abs(ours), abs(theirs), atol=1e-10)  # a half turn may have either sign
    assert between(Rotation.from_rotvec(ours, degrees), q) < 1e-12


def test_degrees():
    expected = Rotation.from_euler("ZYX", (10, 20, 30), degrees=True)
    q = Quaternion.from_euler("ZYX", (10, 20, 30), degrees=True)
    assert between(q, expected) < 1e-15
    assert_allclose(q.to_euler("xyz", degrees=True), (30, 20, 10))
    axis, angle = q.to_axis_angle(degrees=True)
    assert_allclose(axis * angle, expected.as_rotvec(degrees=True))
    assert between(Quaternion.from_axis_angle(axis, angle, degrees=True), expected) < 1e-15
    matrix = spacesim.matrix_from_axis_angle(axis, angle, degrees=True)
    assert_allclose(matrix, expected.as_matrix())
    assert spacesim.axis_angle_from_matrix(matrix, degrees=True)[1] == pytest.approx(angle)
    assert_allclose(spacesim.rodrigues_rotate((1, 0, 0), axis, angle, degrees=True), matrix[:, 0])


@pytest.mark.parametrize(
    "angle", [0, 1e-17, 1e-9, 1, *(math.pi - np.array([1e-6, 1e-12, 1e-15, 0]))]
)
def test_the_shortest_turn_between_two_vectors_also_when_they_are_opposite(angle):
    for q in attitudes(40):
        a, b = scipy(q).apply([(1, 0, 0), (math.cos(angle), math.sin(angle), 0)])
        turn = scipy(Quaternion.from_two_vectors(a * 1e-200, b * 1e200))
        assert_allclose(turn.apply(a), b, atol=3e-15)
        assert turn.magnitude() == pytest.approx(angle, abs=3e-15)
    assert_allclose(Quaternion.from_two_vectors((0, 3, 0), (0, -1, 0)).rotate((0, 1, 0))[1], -1)
    with pytest.raises(ValueError, match="b must not be zero"):
        Quaternion.from_two_vectors((1, 0, 0), (0, 0, 0))


@pytest.mark.parametrize("kind", [tuple, list, np.array])
def test_any_four_numbers_will_do_for_a_quaternion(kind):
    a, b, c, d = attitudes(4)
    assert slerp(kind(a), kind(b), 0.3) == slerp(a, b, 0.3)
    assert nlerp(kind(a), kind(b), 0.3) == nlerp(a, b, 0.3)
    assert squad(*map(kind, (a, b, c, d)), 0.3) == squad(a, b, c, d, 0.3)
    assert (a.dot(kind(b)), a.angle_to(kind(b))) == (a.dot(b), a.angle_to(b))
    with pytest.raises(ValueError, match=r"shape \(4,\)"):
        slerp(kind((1, 0, 0)), b, 0.3)


def test_rows_of_a_trajectory_can_be_interpolated():
    keys = attitudes(2)
    _, rows = Trajectory([0, 1], np.zeros((2, 3)), keys).sample([0, 1])
    assert between(slerp(*rows, 0.5), scipy(keys).mean()) < 1e-12


def test_the_product_matrices_take_a_quaternion():
    i, j = Quaternion(0, 1, 0, 0), Quaternion(0, 0, 1, 0)
    assert (i.left_matrix() @ j).tolist() == [0, 0, 0, 1]
    assert (i.right_matrix() @ j).tolist() == [0, 0, 0, -1]


@pytest.mark.parametrize(
    ("sequence", "angles"), [("z", 0.3), ("X", [0.3]), ("zy", (0.3, 2)), ("ZY", (0.3, 2))]
)
def test_one_or_two_euler_angles_are_taken_as_scipy_takes_them(sequence, angles):
    theirs = Rotation.from_euler(sequence, angles)
    assert np.max(between(Quaternion.from_euler(sequence, angles), theirs)) < 1e-15


@pytest.mark.parametrize("many", [np.linspace(0, 1, 3), [0.1, 0.2]], ids=["array", "list"])
@pytest.mark.parametrize(
    "call",
    [
        lambda q, t: spacesim.slerp(q, q, t),
        lambda q, t: spacesim.nlerp(q, q, t),
        lambda q, t: spacesim.squad(q, q, q, q, t),
        lambda q, t: q**t,
        lambda q, t: Quaternion.from_axis_angle((0, 0, 1), t),
        lambda q, t: Quaternion.from_polar(1, (0, 0, 1), t),
        lambda q, t: spacesim.rodrigues_rotate((1, 0, 0), (0, 0, 1), t),
        lambda q, t: spacesim.QuaternionCamera().yaw(t),
        lambda q, t: spacesim.Trajectory([0], [(0, 0, 0)], [q]).pose(t),
    ],
)
def test_many_numbers_where_one_belongs_are_refused_in_plain_words(call, many):
    with pytest.raises(ValueError, match=r"must be one number, and has shape \([23],\)"):
        call(Quaternion.identity(), many)
