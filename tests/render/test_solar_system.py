"""Pictures of the real sky, against published places and geometry worked by hand."""

import math

import numpy as np
import pytest
from helpers import live_picture, picture, project, spot
from msgspec.structs import replace
from skyfield.api import load, wgs84

from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.sol import light, stars
from spacesim.sol.system import solar_system
from spacesim.world import dates
from spacesim.world.scene import AU, Scene
from spacesim.world.schema import Pose

SIZE = (200, 200)
pytestmark = pytest.mark.xdist_group("sol")  # so that each map is made once


def unit(vector):
    return np.array(vector) / np.linalg.norm(vector)


def system(date, sky="none"):
    scene = replace(solar_system(dates.parse(date)), sky=sky)
    return scene, {body.name: body for body in scene.body}


def looking(scene, eye, at, fov, *presses, up=(0, 0, 1)):
    start = Pose(tuple(map(float, eye)), look_at=tuple(map(float, at)), up=tuple(map(float, up)))
    steps = tuple(Step(press=action) for action in presses)
    player = PlayableFlight(Flight(start=start, fov=fov, step=steps), [scene]).player()
    player.run()
    return player


def pixel_of(player, point, size=SIZE):
    ship = player.sim.ship
    seen = np.array(player.sim.lab.axes()) @ np.subtract(point, ship.motion.position)
    return project(seen, size, ship.fov)


def at(image, pixel):
    return image[int(pixel[1]), int(pixel[0])]


def from_the_sun(scene, body, radii, fov, **more):
    eye = np.subtract(body.position, unit(body.position) * radii * body.radius)
    return looking(scene, eye, body.position, fov, **more)


@pytest.fixture
def shadows(monkeypatch):
    """The share of each pixel's brightness that is left, beside the picture with no shadow."""

    def shadows(player):
        shaded = picture(player, SIZE).sum(axis=2)
        with monkeypatch.context() as patch:
            patch.setattr(light, "casters", lambda *_: [])
            plain = picture(player, SIZE).sum(axis=2)
        return (shaded + 1) / (plain + 1)

    return shadows


def test_the_moons_umbra_is_in_mexico_on_8_april_2024(shadows):
    scene, bodies = system("2024-04-08T18:17:19")
    earth, moment = bodies["Earth"], load.timescale().utc(2024, 4, 8, 18, 17, 19)
    place = earth.position + wgs84.latlon(25.29, -104.14).at(moment).position.km
    eye = place + unit(place - earth.position) * 100_000
    left = shadows(looking(scene, eye, place, fov=5))  # 44 km to a pixel
    centre, _ = spot(left < 0.2)
    assert math.dist(centre, (100, 100)) * 44 < 70
    assert left[100, 100] < 0.2
    # The penumbra reaches about 3,400 km from there, and grows lighter on the way.
    assert 0.3 < left[100, 115] < left[100, 140] < left[100, 165] < 0.99
    assert left[100, 195] == 1


def test_the_moon_is_wholly_in_earths_umbra_on_7_september_2025(shadows):
    scene, bodies = system("2025-09-07T18:11:41")
    player = from_the_sun(scene, bodies["Moon"], 20, fov=13)
    disc = np.hypot(*(np.indices(SIZE) - 99.5)) < 42  # of 44 pixels
    assert shadows(player)[disc].max() < 0.35
    red, green, blue = picture(player, SIZE)[disc].mean(axis=0)
    assert red > 1.5 * green > 1.5 * blue > 10

    scene, bodies = system("2025-09-07T17:00")  # half in
    left = shadows(from_the_sun(scene, bodies["Moon"], 20, fov=13))[disc]
    assert 0.3 < (left < 0.35).mean() < 0.7


def test_three_moons_shade_jupiter_on_24_january_2015(shadows):
    scene, bodies = system("2015-01-24T06:05")
    jupiter = bodies["Jupiter"]
    player = from_the_sun(scene, jupiter, 4, fov=32)  # from within the moons' orbits
    left = shadows(player)
    rows, columns = np.indices(SIZE)
    explained = np.zeros(SIZE, bool)
    for name in ("Io", "Europa", "Callisto"):
        # Follow the ray from the Sun through the moon's centre, until it is inside Jupiter.
        ray = bodies[name].position + np.outer(np.arange(0, 2e6, 50), unit(bodies[name].position))
        local = (ray - jupiter.position) @ np.transpose(jupiter.axes()) / (71492, 66854, 71492)
        x, y = pixel_of(player, ray[np.linalg.norm(local, axis=1) < 1][0])
        assert at(left, (x, y)) < 0.6, name
        explained |= np.hypot(columns - x, rows - y) < 8
    assert left[~explained].min() > 0.97


def test_a_moon_is_dark_in_jupiters_shadow():
    def brightness(date):
        scene, bodies = system(date)
        io = bodies["Io"]
        eye = np.add(
            io.position,
            1e4 * unit(np.subtract(bodies["Jupiter"].position, io.position)) + (0, 0, 1),
        )
        return picture(looking(scene, eye, io.position, 60), SIZE)[95:105, 95:105].mean()

    # Io's shadow is at Jupiter's middle near 05:10, and its orbit takes 42.5 hours.
    assert brightness("2015-01-25T02:25") < 0.2 * brightness("2015-01-24T23:25")


def sky_towards(ascension, declination, fov, size=SIZE):
    way = np.array([math.cos(ascension), math.sin(ascension), math.tan(declination)])
    return picture(looking(Scene(sky="real"), (0, 0, 0), way, fov), size)


def test_sirius_is_in_its_place():
    centre, _ = spot(sky_towards(1.76782, -0.29170, fov=2).sum(axis=2) > 600)
    assert centre == pytest.approx((100, 100), abs=0.5)


def test_orion_is_not_its_mirror_image():
    """With north up, red Betelgeuse is at the upper left, and blue Rigel at the lower right."""
    image = sky_towards(math.radians(84), 0, fov=24)
    pixels = 100 / math.tan(math.radians(12)) * math.pi / 180  # to a degree

    def light_at(east, north):
        x, y = round(100 - east * pixels), round(100 - north * pixels)
        return image[y - 4 : y + 4, x - 4 : x + 4].sum(axis=(0, 1))

    betelgeuse, rigel = light_at(4.8, 7.45), light_at(-5.4, -8.3)
    assert betelgeuse[0] > 1.15 * betelgeuse[2] and rigel[2] > 1.1 * rigel[0]
    assert min(betelgeuse.sum(), rigel.sum()) > 2 * max(
        light_at(-4.8, 7.45).sum(), light_at(5.4, -8.3).sum()
    )


def test_the_milky_way_is_in_sagittarius_and_cygnus_and_not_at_its_pole():
    def glow(hours, degrees):
        return np.median(sky_towards(math.radians(15 * hours), math.radians(degrees), fov=4))

    assert glow(18.05, -30) > glow(19.8, 35) > 3 * glow(12.86, 27.1)
    assert glow(10.7, -60) > 2 * glow(12.85, -63.3)  # Carina, and the Coalsack


def test_saturn_is_flattened_and_its_rings_have_the_cassini_division():
    scene, bodies = system("2017-06-15")
    saturn = bodies["Saturn"]
    x, pole, _ = map(np.array, saturn.axes())
    sunward = unit(np.cross(pole, np.cross(pole, saturn.position)))
    player = looking(scene, saturn.position + 1.7e7 * pole, saturn.position, 1, up=x)
    image = picture(player, (400, 400)).sum(axis=2)

    def ring(km):
        return at(image, pixel_of(player, saturn.position + km * sunward, (400, 400)))

    assert ring(70_000) == ring(139_000) == 0
    assert ring(110_000) > ring(128_000) > 1.5 * ring(84_000) > 2 * ring(120_000)

    outline = picture(
        looking(scene, saturn.position + 1e7 * sunward, saturn.position, 1, up=pole), SIZE
    )
    km = 2e7 * math.tan(math.radians(0.5)) / 200
    assert (outline[:, 100].sum(axis=1) > 3).sum() * km == pytest.approx(2 * 54_364, rel=0.02)


@pytest.mark.parametrize("km", [1e7, 2.5e7, 6e8])
def test_a_planet_of_about_a_pixel_or_less_does_not_flicker(km):
    scene, bodies = system("2000-01-01")
    jupiter = bodies["Jupiter"]
    eye = jupiter.position - unit(jupiter.position) * km
    totals = []
    for shift in np.linspace(0, 1, 7):  # across a pixel
        player = looking(scene, eye, np.add(jupiter.position, (0, 0, shift * km / 170)), 60)
        totals.append(live_picture(player.sim.frame(), SIZE)[94:107, 94:107].sum())
    assert 0 < max(totals) < 1.1 * min(totals)


def test_from_earth_venus_outshines_saturn_and_saturn_uranus():
    scene, bodies = system("2020-04-01")

    def light_of(name):
        target = bodies[name].position
        eye = bodies["Earth"].position + 1e6 * unit(np.subtract(target, bodies["Earth"].position))
        return picture(looking(scene, eye, target, 10), SIZE)[92:108, 92:108].sum()

    assert light_of("Venus") > 1.5 * light_of("Saturn") > 10 * light_of("Uranus") > 0


def test_the_sun_is_still_a_sun_from_neptune():
    scene, _ = system("2000-01-01")
    image = picture(looking(scene, (30 * AU, 0, 0), (0, 0, 0), 60), (320, 180)).min(axis=2)
    assert (image == 255).sum() >= 12 and (image > 8).sum() > 1000


def test_the_chart_draws_an_orbit_through_its_planet():
    scene, _ = system("2000-01-01")
    views = [
        looking(scene, np.multiply(scene.up, 5 * AU), (0, 0, 0), 40, *keys)
        for keys in ([], ["chart"])
    ]
    lines = (picture(views[1], SIZE) - picture(views[0], SIZE))[..., 2] > 25
    for date in ("2000-03-01", "2000-06-01", "2000-10-01"):
        x, y = pixel_of(views[0], system(date)[1]["Mars"].position).astype(int)
        assert lines[y - 1 : y + 2, x - 1 : x + 2].any()
    assert lines.mean() < 0.1


def test_at_its_equinox_saturns_rings_dim_neither_half_of_it():
    scene, bodies = system("2025-03-23T18:00")
    saturn = bodies["Saturn"]
    ringed = picture(from_the_sun(scene, saturn, 10, 14, up=saturn.axes()[1]), SIZE).sum(axis=2)
    globes = (replace(b, rings=None) if b is saturn else b for b in scene.body)
    bare_scene = replace(scene, body=tuple(globes), sky="studio")  # a new sky makes a new drawing
    bare = picture(from_the_sun(bare_scene, saturn, 10, 14, up=saturn.axes()[1]), SIZE).sum(axis=2)
    left = ringed[40:160, 100] / bare[40:160, 100]
    assert (left < 0.98).sum() <= 3, "the shadow is a thin line"


def test_callisto_passes_over_jupiters_flattened_pole_in_sunlight():
    _, bodies = system("2028-05-05T05:15")
    callisto, jupiter = bodies["Callisto"], bodies["Jupiter"]
    beside = np.linalg.norm(np.cross(jupiter.position, unit(callisto.position)))
    assert 66_854 + 1_650 < beside < 71_492, "between the polar penumbra and the equator's radius"
    assert light.sunlight(callisto.position, [jupiter]) == 1


def test_the_limb_is_at_the_polar_radius_over_a_pole_and_at_the_full_one_beside_it():
    jupiter = system("2028-05-05T05:15")[1]["Jupiter"]
    behind, pole = np.multiply(jupiter.position, 1.002), np.array(jupiter.axes()[1])
    over, beside = behind + 7e4 * pole, behind + 7e4 * unit(np.cross(pole, behind))
    radii = [light.limb_radius(jupiter, tuple(point)) for point in (over, beside)]
    assert radii == pytest.approx([66_854, 71_492], abs=20)  # the Sun is 3° off the equator


@pytest.mark.parametrize(("radius", "least", "most"), [(84_000, 100, 255), (108_000, -4, 4)])
def test_sirius_shows_through_the_c_ring_and_not_through_the_b_ring(radius, least, most):
    scene, bodies = system("2032-06-15", sky="real")
    saturn, sirius = bodies["Saturn"], np.array(stars.named()["Sirius"])
    place = saturn.position + radius * unit(np.cross(saturn.axes()[1], sirius))
    image = picture(looking(scene, place - 3e5 * sirius, place, 8, up=saturn.axes()[1]), SIZE)
    assert least <= image[100, 100, 0] - image[106, 100, 0] <= most
