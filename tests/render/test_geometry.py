"""Where things land in the picture, against projection by hand."""

import math

import numpy as np
import pytest
from helpers import attitudes, fly, hold, live_picture, picture, project, read_pixels, scipy, spot
from scipy.ndimage import label

from spacesim.embed import offscreen
from spacesim.resources import asset
from spacesim.world.bodies import (
    Belt,
    DisplayShip,
    Gate,
    Grid,
    Julia,
    Marker,
    Planet,
    Station,
    Sun,
    TimedOrientation,
)
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

RED, GREEN = "#ff0000", "#00ff00"


@pytest.mark.parametrize("camera", ["quaternion", "matrix", "euler"])
def test_a_marker_lands_where_projection_by_hand_puts_it(camera):
    rng = np.random.default_rng(3)
    for q in attitudes(12):
        position, fov = rng.uniform(-50, 50, 3), rng.uniform(40, 90)
        seen = np.array([*rng.uniform(-0.3, 0.3, 2), -1]) * rng.uniform(3, 30)
        marker = Marker(
            position=tuple(position + scipy(q).inv().apply(seen)), radius=-seen[2] / 60, color=RED
        )
        start = Pose(tuple(position), orientation=q.wxyz)
        image = picture(fly(bodies=[marker], start=start, camera=camera, fov=fov), (400, 240))
        assert math.dist(spot(image[..., 0])[0], project(seen, (400, 240), fov)) < 0.2


def test_a_marker_is_round_of_the_right_size_and_of_one_colour():
    image = picture(fly(bodies=[Marker(position=(0, 0, -5), color="#ff8020")]), (300, 200))
    radius = 100 / math.tan(math.pi / 6) * math.tan(math.asin(1 / 5))
    assert image[..., 0].sum() / 255 == pytest.approx(math.pi * radius**2, rel=0.003)
    assert (image[80:120, 130:170] == (255, 128, 32)).all() and not image[:60].any()


def test_the_drifted_matrix_is_drawn_exactly_as_it_is():
    matrix = np.array([[0.6, 0.2, 0.1], [0.0, 1.2, -0.1], [0.1, 0.05, 0.9]])
    player = fly(bodies=[Marker(position=(1, 1, -9), radius=0.2, color=RED)], camera="matrix")
    player.sim.lab.camera_set.matrix.set_matrix(matrix)
    centre, _ = spot(picture(player, (400, 300))[..., 0])
    assert math.dist(centre, project(matrix @ (1, 1, -9), (400, 300))) < 0.2


def test_stretch_makes_an_egg_and_scale_is_hidden_for_the_whole_world():
    bodies = (
        Planet(position=(3, 0, -9)),
        Station(position=(-3, 0, -9)),
        Belt(position=(0, -2, -9), radius=3, width=1, thickness=0.3, rock_radius=0.1),
    )
    player = fly(scene=Scene(body=bodies), camera="matrix")
    wide, true = picture(player, (640, 180)), picture(player)
    player.sim.lab.camera_set.matrix.set_matrix(np.eye(3) * 0.25)
    assert np.abs(picture(player) - true).max() <= 2
    player.sim.lab.camera_set.matrix.set_matrix(np.diag([0.5, 1, 1]))
    squeezed = wide.reshape(180, 320, 2, 3).mean(axis=2)
    # What is left over is the stars, which move but stay round.
    assert np.abs(picture(player) - squeezed).mean() < 0.3 * np.abs(true - squeezed).mean()


def test_the_lab_shows_each_camera_in_its_own_half():
    start = Pose(orientation=(1, 0, 0, 0))
    image = picture(fly("lab", hold("soak", 5), bodies=[Marker(position=(0, 0, -9))], start=start))
    left, right = (np.sqrt(np.diag(spot(half[..., 0])[1])) for half in np.hsplit(image, 2))
    assert left[1] / left[0] == pytest.approx(1, abs=0.01) and right[1] / right[0] > 1.3


def test_a_billion_units_from_the_origin_looks_the_same():
    def view(origin):
        bodies = [
            Marker(position=(origin + 1, origin, origin - 4), radius=0.5, color=RED),
            Gate(position=(origin - 1.5, origin, origin - 4)),
            Belt(
                position=(origin, origin - 1, origin - 5),
                radius=3,
                width=1,
                thickness=1,
                rock_radius=0.1,
            ),
        ]
        return picture(fly(bodies=bodies, start=Pose((origin + 0.125, origin, origin))))

    assert view(0).any() and np.abs(view(1e9) - view(0)).max() <= 1


def test_a_hull_at_a_tenth_and_a_planet_at_ten_million_share_a_frame():
    sphere_proxy, planet = (
        DisplayShip(position=(0, -0.01, -0.1), radius=0.04),
        Planet(position=(0, 0, -1e7), radius=4e6),
    )
    near, far, both = (
        picture(fly(bodies=bodies)) for bodies in ([sphere_proxy], [planet], [sphere_proxy, planet])
    )
    covered = near.any(axis=2)
    inside = np.logical_and.reduce(
        [np.roll(covered, (y, x), (0, 1)) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    )
    assert inside.sum() > 300 and far[covered].any()
    assert (both[inside] == near[inside]).all() and (both[~covered] == far[~covered]).all()
    # The same planet, near by and small, is the same picture.
    assert np.abs(far - picture(fly(bodies=[Planet(position=(0, 0, -10), radius=4)]))).max() <= 2


@pytest.mark.parametrize("distance", [0.1, 1e3, 1e7, 1e11])
def test_surfaces_a_ten_thousandth_apart_do_not_fight(distance):
    """The larger sphere is drawn last, so only depth keeps the smaller one's cap in sight."""
    large = Marker(position=(0, 0, -2 * distance), radius=distance, color=GREEN)
    small = Marker(position=(0, 0, -1.9499 * distance), radius=0.95 * distance, color=RED)
    image = picture(fly(bodies=[large, small], fov=12))
    assert (image[86:94, 156:164] == (255, 0, 0)).all() and (image[:20, :40] == (0, 255, 0)).all()


def test_the_rings_take_the_planets_shadow():
    bodies = [Planet(surface="banded", rings=(1.3, 2.3)), Sun(position=(1e4, 1e3, 0))]
    image = picture(fly(bodies=bodies, start=Pose((0, 6, 0), look_at=(0, 0, 0), up=(0, 0, -1))))
    offset = round(1.7 / 6 * 90 / math.tan(math.pi / 6))
    assert image[90, 160 - offset].sum() < 0.25 * image[90, 160 + offset].sum()


def scaled(size):
    """One of each kind of body, and some that are very near and overlap."""

    def at(*position):
        return {"position": tuple(size * part for part in position), "radius": size}

    keys = (TimedOrientation(0, (1, 0.3, 0, 0)), TimedOrientation(1, (1, 0, 1, 0)))
    return (
        Marker(**at(-1.1, 0.6, -1), color=RED),
        Marker(**at(-1.2, -0.4, -1), color=GREEN),
        Planet(**at(0, -1.05, 0), atmosphere="#6fb0ff"),
        Sun(**at(9, 8, -20)),
        Station(**at(1, 2, -6)),
        Gate(**at(4, 1, -6)),
        DisplayShip(**at(1, 0, -4), keys=keys),
        Julia(position=(5 * size, -size, -7 * size), scale=size),
        Grid(**at(2, -1, -4), spacing=size),
        Belt(**at(0, 1, -12), width=size, thickness=size, rock_radius=size, rocks=9),
    )


@pytest.mark.parametrize("size", [1e-6, 1e-4, 1e12])
def test_the_picture_is_the_same_at_every_size(size):
    true, same = (picture(fly(bodies=scaled(factor))) for factor in (1, size))
    assert (np.abs(true - same).max(axis=2) > 12).sum() <= 5


def test_the_first_sun_gives_the_light():
    suns = [Sun(position=(x, 0, -4)) for x in (-1e3, 1e3)]
    left, right = np.hsplit(picture(fly(bodies=[Planet(position=(0, 0, -4)), *suns])), 2)
    assert left.sum() > 3 * right.sum()


def test_the_window_takes_up_many_planets_over_several_frames_and_a_shot_at_once():
    planets = [Planet(position=(3 * n - 12, 0, -60), surface="desert") for n in range(9)]
    frame = fly(bodies=planets).sim.frame()
    counts = [label(live_picture(frame).any(axis=2))[1] for _ in range(3)]
    assert counts == [4, 8, 9]
    assert label(picture(fly(bodies=planets[1:])).any(axis=2))[1] == 8


def test_every_shader_is_ascii_as_glsl_120_requires():
    shaders = list(asset("shaders").iterdir())
    assert shaders and [path.name for path in shaders if not path.read_bytes().isascii()] == []


def test_a_star_that_is_larger_than_the_drivers_largest_point_stays_round(monkeypatch):
    offscreen.renderer()
    from OpenGL import GL

    from spacesim.render import gpu
    from spacesim.render.targets import RenderTarget

    monkeypatch.setattr(gpu, "largest_point", lambda: 64.0)
    target, star = RenderTarget(), np.float32([[0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0]])
    target.bind((100, 100))
    for mode in (GL.GL_PROJECTION, GL.GL_MODELVIEW):
        GL.glMatrixMode(mode)
        GL.glLoadIdentity()
    GL.glViewport(0, 0, 100, 100)
    GL.glClearColor(0, 0, 0, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glEnable(GL.GL_VERTEX_PROGRAM_POINT_SIZE)
    gpu.Program("stars", "stars").use(viewport=(0, 0, 100, 100), pixels=30.0)
    gpu.Mesh(star, GL.GL_POINTS).draw()
    rows, columns = np.nonzero(read_pixels((100, 100))[..., 0])
    assert 30 < np.hypot(rows - 49.5, columns - 49.5).max() <= 32
