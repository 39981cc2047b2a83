"""What is left out for speed, and that the picture does not show it."""

import math

import numpy as np
import pytest
from helpers import attitudes, fly, live_picture, picture, scipy
from scipy.ndimage import minimum_filter

from spacesim.render.frustum import Frustum, Occluder
from spacesim.world.bodies import Marker
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose


@pytest.mark.parametrize("q", attitudes(4))
def test_the_points_seen_are_those_that_project_into_the_picture_and_miss_the_ball(q):
    seen = np.random.default_rng(1).uniform(-9, 9, (4000, 3))
    centre, radius = np.array([1, 0.5, -5]), 1.5
    x, y = seen[:, :2].T / -seen[:, 2]
    inside = (seen[:, 2] < 0) & (x > -0.2) & (x < 0.9) & (y > -0.5) & (y < 0.4)
    nearest = seen * np.clip(seen @ centre / (seen**2).sum(axis=1), 0, 1)[:, None]
    clear = np.linalg.norm(nearest - centre, axis=1) > radius
    outside_the_ball = np.linalg.norm(seen - centre, axis=1) > radius

    back = scipy(q).inv()
    frustum = Frustum(scipy(q).as_matrix().tolist(), (-0.2, -0.5, 0.9, 0.4))
    points = back.apply(seen).T.astype(np.float32)
    assert frustum.visible(points, None).tolist() == np.flatnonzero(inside).tolist()
    kept = frustum.visible(points, Occluder.of(tuple(back.apply(centre)), radius, 0.0))
    assert kept[outside_the_ball[kept]].tolist() == np.flatnonzero(inside & clear).tolist()
    assert 20 < (inside & clear).sum() < inside.sum() - 20


def test_a_ball_hides_nothing_from_inside_or_if_it_is_within_the_margin():
    assert Occluder.of((0, 0, -1), 2, 0) is None
    assert Occluder.of((0, 0, -2), 1, math.radians(31)) is None
    assert Occluder.of((0, 0, -2), 1, math.radians(10)).cosine == pytest.approx(0.9396926)


@pytest.mark.parametrize("position", [(0, 0, -30), (2, 1, -3), (1.2, 0, -0.1), (0, 1.02, 0)])
def test_the_window_covers_all_of_a_ball_that_a_shot_does(position):
    player = fly(bodies=[Marker(position=position)], start=Pose(look_at=(1, 1, -2)), fov=110)
    shot, live = picture(player)[..., 0], live_picture(player.sim.frame())[..., 0]
    assert shot.max() == 255 and np.abs(shot - live).max() < 64


def test_the_milky_way_fades_out_before_the_margins_that_the_window_leaves_out():
    player = fly(scene=Scene(), start=Pose(look_at=(-0.3, 0.1, -1)))
    picture(player)  # which waits for the Milky Way's texture
    red = minimum_filter(live_picture(player.sim.frame(), (960, 540))[..., 0], 5)  # less the stars
    light = red - red.min()
    lowest = [column[column > 0][-1] for column in light.T[200:500]]  # its edge, below the core
    assert light.max() > 60 and np.mean(lowest) < 1.2
