"""The three axes, `project`, `ray`, `fit` and `orthographic`, against PyGLM and a real picture."""

import math
from itertools import product

import numpy as np
import pytest
from helpers import attitudes, spot, write
from numpy.testing import assert_allclose
from pyglm import glm

from spacesim import EulerCamera, MatrixCamera, QuaternionCamera, orthographic
from spacesim.embed import snapshot

FOV, SIZE = math.radians(50), (640, 360)
POINTS = np.random.default_rng(0).normal(0, 5, (40, 3))
CUBE = np.array(list(product((-1, 1), repeat=3)))


def sheared(position=(1, 2, 3)):
    camera = MatrixCamera(position)
    camera.set_matrix([[1.2, 0.2, 0], [0, 0.9, 0.1], [0.1, 0, 1.1]])
    return camera


def cameras():
    kinds = (QuaternionCamera, MatrixCamera, EulerCamera)
    return [*(kind((1, 2, 3), orientation=q) for kind in kinds for q in attitudes(4)), sheared()]


def test_the_axes_are_the_rows_as_they_have_drifted():
    camera = QuaternionCamera()
    camera.yaw(math.pi / 2)
    expected = [(0, 0, -1), (0, 1, 0), (-1, 0, 0)]
    assert_allclose([camera.right, camera.up, camera.forward], expected, atol=1e-15)
    assert [*sheared().right, *sheared().forward] == [1.2, 0.2, 0, -0.1, 0, -1.1]


def test_project_agrees_with_pyglm():
    lens = glm.dmat4(*np.array(glm.perspective(FOV, 640 / 360, 1, 9)).T.ravel())  # in float32
    for camera in cameras():
        view = glm.dmat4(*camera.view_matrix().T.ravel())
        for point, (x, y, ahead) in zip(POINTS, camera.project(POINTS, FOV, SIZE), strict=True):
            theirs = glm.project(glm.dvec3(*point), view, lens, glm.dvec4(0, 0, *SIZE))
            assert (x - 320, 180 - y) == pytest.approx((theirs.x - 320, theirs.y - 180), rel=1e-6)
            assert ahead == pytest.approx(-(view * glm.dvec4(*point, 1)).z)


def test_a_point_behind_has_a_negative_distance_and_one_beside_has_no_pixel():
    behind, beside = QuaternionCamera().project([(0, 0, 2), (1, 0, 0)], FOV, SIZE)
    assert behind.tolist() == [320, 180, -2] and not np.isfinite(beside[:2]).any()


@pytest.mark.parametrize(
    "camera", [QuaternionCamera((1, 2, 3), orientation=(9, 1, 1, 2)), sheared()]
)
def test_project_gives_a_markers_place_in_a_real_picture(camera):
    place = [6, 4, -20]
    write("s.toml", f'sky = "none"\n[[body]]\nkind = "marker"\nposition = {place}\nradius = 0.3')
    centre, _ = spot(np.asarray(snapshot(camera, "s.toml", SIZE, FOV))[..., 0])
    assert_allclose(centre, camera.project(place, FOV, SIZE)[:2], atol=0.15)


def test_ray_undoes_project():
    for camera in cameras():
        seen = camera.project(POINTS, FOV, SIZE)
        offsets = (POINTS - camera.position) * np.sign(seen[:, 2:])
        expected = offsets / np.linalg.norm(offsets, axis=1, keepdims=True)
        assert_allclose(camera.ray(seen[:, :2], FOV, SIZE), expected, atol=1e-12)
    corner = QuaternionCamera().ray((0, 0), math.pi / 2, (200, 100))
    assert_allclose(corner, np.array([-2, 1, -1]) / math.sqrt(6))


@pytest.mark.parametrize("size", [SIZE, (200, 500)])
@pytest.mark.parametrize("shift", [0, 1e9])
def test_after_fit_all_points_are_in_view_and_two_opposite_edges_are_touched(size, shift):
    for camera in cameras():
        rows = camera.rows()
        camera.fit(POINTS + shift, FOV, size[0] / size[1])
        seen = camera.project(POINTS + shift, FOV, size)
        margins = np.array([seen[:, :2].min(axis=0), size - seen[:, :2].max(axis=0)])
        assert camera.rows() == rows and seen[:, 2].min() > 0 and margins.min() > -1e-4
        assert margins.sum(axis=0).min() < 1e-4


def test_fit_by_hand_and_with_too_little_to_fit():
    camera = QuaternionCamera()
    camera.fit(CUBE, math.pi / 2, 2)
    assert_allclose(camera.position, (0, 0, 2), atol=1e-15)
    camera.fit((3, 0, -2), FOV, 1)
    assert_allclose(camera.position, (3, 0, 3))
    camera.fit([(0, 0, 0), (0, 0, 1)], FOV, 1)
    assert camera.position[2] > 1


def test_orthographic_agrees_with_pyglm():
    assert_allclose(orthographic(6, 1.5, -2, 50), glm.ortho(-4.5, 4.5, -3, 3, -2, 50), rtol=1e-6)


@pytest.mark.parametrize(
    "bad",
    [
        lambda c: c.project((0, 0), FOV, SIZE),
        lambda c: c.project((0, 0, 1), 60, SIZE),
        lambda c: c.ray((0, math.nan), FOV, SIZE),
        lambda c: c.ray((0, 0), FOV, (640, 0)),
        lambda c: c.fit(np.zeros((0, 3)), FOV, 1),
        lambda c: c.fit(CUBE, FOV, 0),
        lambda c: c.set_matrix(np.zeros((3, 3))) or c.fit(CUBE, FOV, 1),
        lambda c: orthographic(0, 1, 0, 1),
        lambda c: orthographic(1, 1, 2, 2),
    ],
)
def test_a_bad_argument_moves_nothing(bad):
    with pytest.raises(ValueError):
        bad(camera := sheared())
    assert camera.position.tolist() == [1, 2, 3]
