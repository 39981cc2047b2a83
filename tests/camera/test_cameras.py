import math
import subprocess
import sys

import numpy as np
import pytest
from helpers import attitudes, between, environment, scipy
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from spacesim import EulerCamera, MatrixCamera, Quaternion, QuaternionCamera

H = math.sqrt(0.5)
HOFMANNS = [QuaternionCamera, MatrixCamera]
ALL = [*HOFMANNS, EulerCamera]
TOLERANCE = {"float64": 1e-15, "float32": 5e-7, "float16": 4e-3}


@pytest.mark.parametrize("kind", HOFMANNS)
@pytest.mark.parametrize("precision", TOLERANCE)
@pytest.mark.parametrize(
    ("turns", "orientation", "right", "up", "forward"),
    [
        ("yaw", (H, 0, -H, 0), (0, 0, -1), (0, 1, 0), (-1, 0, 0)),
        ("pitch", (H, -H, 0, 0), (1, 0, 0), (0, 0, 1), (0, 1, 0)),
        ("roll", (H, 0, 0, -H), (0, 1, 0), (-1, 0, 0), (0, 0, -1)),
        ("yaw pitch", (0.5, -0.5, -0.5, 0.5), (0, 0, -1), (1, 0, 0), (0, 1, 0)),
        ("pitch yaw", (0.5, -0.5, -0.5, -0.5), (0, 1, 0), (0, 0, 1), (-1, 0, 0)),
    ],
)
def test_quarter_turns(kind, precision, turns, orientation, right, up, forward):
    camera, near = kind(precision=precision), TOLERANCE[precision]
    for turn in turns.split():
        getattr(camera, turn)(math.pi / 2)
    assert_allclose(camera.orientation, orientation, atol=near)
    assert_allclose(camera.rotation_matrix(), [right, up, np.negative(forward)], atol=near)
    camera.move(right=1, up=2, forward=3)
    assert_allclose(camera.position, np.dot((1, 2, 3), (right, up, forward)), atol=6 * near)


def test_ten_thousand_turns_stay_with_scipy():
    rng, camera, to_world = np.random.default_rng(0), QuaternionCamera(), Rotation.identity()
    for axis, angle in zip(rng.integers(3, size=10_000), rng.uniform(-3, 3, 10_000), strict=True):
        (camera.pitch, camera.yaw, camera.roll)[axis](angle)
        to_world = to_world * Rotation.from_rotvec(np.eye(3)[axis] * angle)
    assert between(camera.orientation, to_world.inv()) < 1e-12
    assert abs(camera.orientation) == pytest.approx(1, abs=3e-16)


@pytest.mark.parametrize("kind", ALL)
@pytest.mark.parametrize("precision", ["float32", "float16"])
def test_the_attitude_stays_in_its_precision_and_the_position_in_float64(kind, precision):
    camera = kind((1e9 + 0.125, 0, 0), precision, attitudes(1)[0])
    camera.yaw(np.float64(0.3))
    camera.move()
    assert {type(part).__name__ for row in camera.rows() for part in row} == {precision}
    assert camera.position[0] == 1e9 + 0.125


@pytest.mark.parametrize("kind", ALL)
def test_the_view_matrix_translates_and_then_rotates(kind):
    q = attitudes(1)[0]
    view = kind((1, 2, 3), orientation=q).view_matrix()
    assert_allclose(view @ (5, -1, 2, 1), [*scipy(q).apply((4, -3, -1)), 1])


@pytest.mark.parametrize("kind", ALL)
def test_look_at_faces_the_target_upright(kind):
    for target in np.random.default_rng(2).normal(size=(20, 3)):
        camera = kind(position=(1, 2, 3))
        camera.look_at(target, up=(0, 0, 2))
        sight = target - (1, 2, 3)
        right, up, back = camera.rotation_matrix()
        assert_allclose(-back, sight / np.linalg.norm(sight), atol=1e-14)
        assert abs(right[2]) < 1e-14 and up[2] > 0


@pytest.mark.parametrize("kind", ALL)
@pytest.mark.parametrize("off", [0, 1e-300, 1e-15, 1e-10, 1e-8, 1e-5])
@pytest.mark.parametrize("up", [(0, 1, 0), (0, -1, 0), (1, 0, 0), (0.3, 0.5, -0.7)])
def test_look_at_along_or_nearly_along_up(kind, off, up):
    camera, target = kind(), np.add(up, (0, off, off))
    camera.look_at(target, up)
    assert_allclose(-camera.rotation_matrix()[2], target / np.linalg.norm(target), atol=1e-14)
    assert camera.drift < 1e-14


def test_looking_straight_up_keeps_the_wings_where_they_are():
    camera = QuaternionCamera()
    camera.yaw(math.pi / 2)
    camera.look_at((0, 1, 0))
    assert_allclose(camera.rotation_matrix()[0], (0, 0, -1), atol=1e-15)


@pytest.mark.parametrize("kind", ALL)
@pytest.mark.parametrize(
    "misuse",
    [
        lambda camera: camera.yaw(math.nan),
        lambda camera: camera.pitch(math.inf),
        lambda camera: camera.move(1, math.nan),
        lambda camera: camera.look_at((1, 2, 3)),
        lambda camera: camera.look_at((0, 0, math.inf)),
        lambda camera: camera.look_at((0, 0, 0), up=(0, 0, 0)),
        lambda camera: setattr(camera, "orientation", Quaternion(0, 0, 0, 0)),
        lambda camera: setattr(camera, "position", (1, 2)),
        lambda camera: type(camera)(precision="float8"),
    ],
)
def test_a_bad_argument_leaves_the_camera_as_it_was(kind, misuse):
    camera = kind((1, 2, 3), orientation=attitudes(1)[0])
    before = camera.view_matrix()
    with pytest.raises(ValueError, match=r"must|cannot|zero"):
        misuse(camera)
    assert_array_equal(camera.view_matrix(), before)


def freedom(kind, pitch):
    """The singular values of the three small turns that pitch, yaw and roll make."""
    turns = []
    for row in range(3):
        camera = kind()
        camera.pitch(pitch)
        before = scipy(camera.orientation)
        camera.turn(row, 1e-6)
        turns.append((before.inv() * scipy(camera.orientation)).as_rotvec() / 1e-6)
    return np.linalg.svd(turns, compute_uv=False)


def test_the_euler_camera_loses_a_degree_of_freedom_and_the_quaternion_keeps_it():
    assert_allclose(freedom(EulerCamera, 0), [1, 1, 1], atol=1e-6)
    assert_allclose(freedom(EulerCamera, math.pi / 2), [math.sqrt(2), 1, 0], atol=1e-6)
    assert_allclose(freedom(QuaternionCamera, math.pi / 2), [1, 1, 1], atol=1e-6)


def test_euler_angles_are_unclamped_and_nested_yaw_pitch_roll():
    camera = EulerCamera()
    camera.roll(0.3)
    camera.pitch(2.0)
    camera.yaw(7.0)
    assert camera.angles == (2.0, 7.0, 0.3)
    assert camera.lock_distance == pytest.approx(2.0 - math.pi / 2)
    assert between(camera.orientation, Rotation.from_euler("YXZ", (7, 2, 0.3)).inv()) < 1e-14


def test_the_library_loads_no_window_and_no_opengl():
    code = "import spacesim, sys; print(*{'pyglet', 'OpenGL', 'scipy', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], env=environment()).strip() == b""


def test_the_position_is_the_cameras_own_array_and_a_refused_step_leaves_it():
    camera = QuaternionCamera(position=(1, 2, 3))
    camera.position[1] = 5
    with pytest.raises(ValueError, match="finite"):
        camera.position += (math.nan, 1, 0)
    assert camera.position.tolist() == [1, 5, 3]


@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera, EulerCamera])
def test_a_turn_about_an_axis_of_the_world_turns_the_cameras_axes_as_scipy_does(kind):
    camera = kind(orientation=(1, 2, 3, 4))
    expected = Rotation.from_rotvec(np.array([2, -3, 6]) / 7 * 0.8).apply(camera.rotation_matrix())
    camera.turn_about((2, -3, 6), 0.8)
    for bad in (((0, 0, 0), 1), ((1, np.nan, 0), 1), ((1, 0), 1), ((1, 0, 0), np.inf)):
        with pytest.raises(ValueError):
            camera.turn_about(*bad)
    assert_allclose(camera.rotation_matrix(), expected, atol=1e-14)
