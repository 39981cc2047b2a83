import math

import numpy as np
import pytest
from helpers import fly, live_picture, picture
from scipy.ndimage import binary_dilation, binary_erosion, map_coordinates

from spacesim.world.bodies import Julia, Marker
from spacesim.world.schema import Pose

SIDE, FOV, EYE = 72, 40, 5.0


def times(q, p):
    """The quaternion product on pairs of complex numbers, after Cayley and Dickson."""
    (a, b), (c, d) = q, p
    return a * c - b * np.conj(d), a * d + b * np.conj(c)


def outline(julia):
    """Which pixels' rays meet a point that stays under the bailout, by plain iteration."""
    slopes = ((np.arange(SIDE) + 0.5) / SIDE * 2 - 1) * math.tan(math.radians(FOV / 2))
    depth = np.linspace(EYE - 2, EYE + 2, 400)
    across, down, depth = np.meshgrid(slopes, slopes, depth)
    x = across * depth + 1j * -down * depth, EYE - depth + 1j * julia.slice
    c = complex(*julia.c[:2]), complex(*julia.c[2:])
    alive = np.arange(depth.size)
    x = x[0].ravel(), x[1].ravel()
    for _ in range(julia.iterations):
        if julia.formula == "classical":
            square = times(x, x)
            x = square[0] - c[0], square[1] - c[1]
        else:
            x = times(times(c, x), (1 - x[0], -x[1]))
        under = abs(x[0]) ** 2 + abs(x[1]) ** 2 < julia.bailout**2
        alive, x = alive[under], (x[0][under], x[1][under])
    return np.bincount(alive // depth.shape[2], minlength=SIDE**2).reshape(SIDE, SIDE) > 0


def view(*bodies):
    return fly(bodies=bodies, start=Pose((0, 0, EYE)), fov=FOV)


@pytest.mark.parametrize(
    "julia",
    [
        Julia(c=(0.2, 0.6, 0.2, 0.2)),
        Julia(c=(0.7, 0.3, -0.2, 0.1), slice=0.3, iterations=7),
        Julia(c=(0.2, 0.8, 0, 0), iterations=3, bailout=2),
        Julia(formula="lambda", c=(0.6, 0.6, 0.6, 0.4), iterations=8),
        Julia(formula="lambda", c=(1.6, 0.9, 0.2, -0.3), slice=-0.15, iterations=6, bailout=10),
    ],
)
def test_the_outline_is_that_of_plain_iteration(julia):
    drawn, expected = picture(view(julia), (SIDE, SIDE)).any(axis=2), outline(julia)
    square = np.ones((3, 3))
    assert binary_erosion(expected, square).sum() > 100
    assert not (expected & ~drawn).any()
    assert (drawn & ~binary_dilation(expected, square)).sum() <= 0.01 * drawn.sum()


def test_classical_with_c_zero_is_the_unit_ball():
    ball = picture(view(Marker(radius=1.5)), (200, 200)).any(axis=2)
    drawn = picture(view(Julia(c=(0, 0, 0, 0), scale=1.5)), (200, 200)).any(axis=2)
    assert (ball != drawn).sum() < 0.01 * ball.sum()


@pytest.mark.parametrize(("z", "shows"), [(0.82, True), (0.78, False)])
def test_it_is_right_in_depth_against_a_marker(z, shows):
    marker = Marker(position=(0, 0, z), radius=0.2, color="#00ff00")
    centre = picture(view(Julia(c=(0, 0, 0, 0)), marker), (200, 200))[100, 100]
    assert (tuple(centre) == (0, 255, 0)) == shows


def test_many_iterations_give_the_ball_too():
    ball = picture(view(Marker(radius=1.5)), (100, 100)).any(axis=2)
    drawn = picture(view(Julia(c=(0, 0, 0, 0), scale=1.5, iterations=40)), (100, 100)).any(axis=2)
    assert (ball != drawn).sum() < 0.02 * ball.sum()


def test_a_coarse_outline_is_round_and_not_in_steps():
    behind = Marker(position=(0, 0, -50), radius=40, color="#00ff00")
    frame = view(Julia(c=(0, 0, 0, 0), scale=1.5, color="#ff0000"), behind).sim.frame()
    _, green, blue = live_picture(frame, (360, 360), coarseness=6).transpose(2, 0, 1) * 1.0
    # Along each of many spokes, where half of the green behind it shows.
    angle, radius = np.meshgrid(np.linspace(0, math.tau, 300), np.arange(140, 175, 0.25))
    spokes = map_coordinates(green - blue, 179.5 + radius * [np.sin(angle), np.cos(angle)], order=1)
    edge = 140 + 0.25 * (spokes < 128).sum(axis=0)
    expected = 180 * math.tan(math.asin(1.5 / EYE)) / math.tan(math.radians(FOV / 2))
    assert abs(edge.mean() - expected) < 6 and edge.std() < 0.5  # whole rays would give 1.4


@pytest.mark.parametrize("formula", ["classical", "lambda"])
def test_the_cones_of_the_window_step_over_nothing_that_a_shot_shows(formula):
    player = view(Julia(formula=formula, c=(0.6, 0.6, 0.6, 0.4), iterations=8))
    shot, live = picture(player, (160, 160)), live_picture(player.sim.frame(), (160, 160))
    solid = binary_erosion(shot.any(axis=2))
    assert solid.sum() > 300 and live.any(axis=2)[solid].all()
    assert np.abs(shot - live)[solid].mean() < 15
