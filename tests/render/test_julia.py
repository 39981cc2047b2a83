import math

import numpy as np
import pytest
from helpers import fly, picture
from scipy.ndimage import binary_dilation, binary_erosion

from spacesim.embed import offscreen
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


def test_a_coarse_picture_sharpens_while_the_view_is_still():
    renderer = offscreen.renderer()
    from OpenGL import GL

    from spacesim.render.gpu import RenderTarget
    from spacesim.render.renderer import Quality

    sim, target = view(Julia()).sim, RenderTarget()

    def frame(coarseness):
        target.bind((120, 90))
        renderer.draw(sim.frame(), (120, 90), Quality(1, coarseness), target.id)
        return bytes(GL.glReadPixels(0, 0, 120, 90, GL.GL_RGB, GL.GL_UNSIGNED_BYTE))

    sharp = frame(1)
    frames = [frame(3) for _ in range(11)]
    assert frames[0] != sharp and frames[-1] == sharp
