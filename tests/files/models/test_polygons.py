"""From polygons and strips to triangles."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from spacesim.files.models import polygons


def areas(points, triangles):
    a, b, c = points[triangles.T]
    return np.cross(b - a, c - a) / 2


@pytest.mark.parametrize("seed", range(20))
def test_a_polygon_is_covered_once_by_triangles_that_face_its_way(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(4, 30)
    angles, radii = np.arange(count) * 2 * np.pi / count, rng.uniform(0.1, 1, count)
    x, y = radii * np.cos(angles), radii * np.sin(angles)
    by_shoelace = (x * np.roll(y, -1) - y * np.roll(x, -1)).sum() / 2

    turn = Rotation.from_quat(rng.normal(size=4))
    points = turn.apply(np.column_stack([x, y, 0 * x]))
    triangles = polygons.triangulated(points, np.arange(count), np.array([count]))
    facing = areas(points, triangles) @ turn.apply([0, 0, 1])
    assert facing.min() > 0 and facing.sum() == pytest.approx(by_shoelace)


def test_every_triangle_of_a_strip_faces_one_way():
    points = np.array([(n // 2, 1 - n % 2, 0) for n in range(9)], float)
    triangles = polygons.strips(np.array([0, 4]), np.array([4, 5]))
    assert areas(points, triangles).tolist() == [[0, 0, 0.5]] * 5
