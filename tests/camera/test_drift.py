import math

import numpy as np
import pytest
from helpers import attitudes
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim import MatrixCamera, QuaternionCamera
from spacesim.camera import experiment
from spacesim.camera.measures import measure

ANGLE = math.radians(0.75)


@pytest.mark.parametrize(
    ("precision", "expected"), [("float16", 500), ("float32", 34_000), ("float64", 153_000)]
)
def test_the_matrix_drifts_as_an_independent_model_did(precision, expected):
    camera, steps = MatrixCamera(precision=precision), 0
    while camera.drift < 0.1 and steps < 2 * expected:
        camera.turn(steps % 3, ANGLE)
        steps += 1
    assert steps == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize(("precision", "bound"), [("float32", 5e-6), ("float64", 1e-14)])
def test_the_quaternion_does_not_drift(precision, bound):
    camera = QuaternionCamera(precision=precision)
    for step in range(30_000):
        camera.turn(step % 3, ANGLE)
        assert camera.drift < bound


def test_errors_of_a_matrix_made_by_hand():
    camera = MatrixCamera()
    camera.set_matrix(np.diag([2, 1, 4]) @ Rotation.from_rotvec((0, 0.3, 0)).as_matrix())
    assert_allclose(measure(camera, QuaternionCamera()), (math.hypot(3, 15), 2, 4, 0.3))


def test_orthonormalising_keeps_the_line_of_sight():
    camera = MatrixCamera()
    camera.set_matrix([[2, 0.1, 0.3], [0, 0.5, 0.2], [0, 0, 3]])
    camera.orthonormalize()
    assert_allclose(camera.rotation_matrix(), np.eye(3), atol=1e-15)


def test_an_overflowed_matrix_says_so_without_a_warning():
    camera = MatrixCamera(precision="float16", orientation=attitudes(1)[0])
    camera.set_matrix(camera.rotation_matrix() * 2)
    for step in range(50):
        camera.turn(step % 3, 1.0)
    assert camera.diverged and camera.drift == math.inf
    assert measure(camera, QuaternionCamera()) is None
    for misuse in (camera.orthonormalize, lambda: camera.move(forward=1)):
        with pytest.raises(ValueError, match=r"diverged|finite"):
            misuse()


def test_each_rival_does_what_its_one_change_should():
    readings = {
        (r.steps, r.camera): r.errors for g in experiment.run(20_000, "float32", ANGLE) for r in g
    }

    def growth(name):
        return readings[20_000, name].drift / readings[2000, name].drift

    assert growth("matrix") > 50
    assert growth("matrix, axis normalised") == pytest.approx(10, rel=0.3)
    assert readings[20_000, "matrix, re-orthonormalised"].drift < 1e-6
    assert readings[20_000, "quaternion, never normalised"].drift > 1e-5
