"""The painted maps have what people know, where they know it."""

import numpy as np
import pytest

from spacesim.sol.facts import FACTS
from spacesim.sol.textures import cloudy, earth
from spacesim.sol.textures.maps import PAINTERS
from spacesim.world.arrays import normalized
from spacesim.world.generated.noise import cube

SIDE = 33
POINTS = normalized(cube(SIDE))


def color(face, north, east):
    latitude, longitude = np.radians([north, east])
    place = np.array([np.sin(longitude), np.tan(latitude), np.cos(longitude)]) * np.cos(latitude)
    return face[POINTS @ place > np.cos(np.radians(3))][:, :3].mean(axis=0)


@pytest.mark.parametrize("name", FACTS)
def test_every_body_has_a_face(name):
    face = PAINTERS[name](SIDE)
    assert face.shape == (6, SIDE, SIDE, 4) and np.isfinite(face).all()
    assert 0.1 < face[..., :3].mean() < 0.95 and face[..., :3].std() > 0.02


@pytest.mark.parametrize(
    ("name", "dark", "bright"),
    [
        ("Moon", (17, 59), (17, 120)),  # Crisium, and the far side
        ("Moon", (20, -55), (-43, -11)),  # Procellarum, and Tycho
        ("Mars", (9, 69), (20, 20)),  # Syrtis Major, and Arabia
        ("Mars", (20, 20), (88, 0)),  # the polar cap
        ("Jupiter", (13, 100), (4, 100)),  # a belt, and a zone
        ("Pluto", (-8, 100), (20, 178)),  # the dark belt, and the heart
        ("Earth", (0, -150), (24, 12)),  # the Pacific, and the Sahara
        ("Earth", (-25, -135), (-25, 135)),  # the sea, and Australia
    ],
)
def test_features_are_in_their_places(name, dark, bright):
    face = PAINTERS[name](SIDE)
    assert color(face, *bright).sum() > 1.2 * color(face, *dark).sum()


def test_jupiters_spot_is_red_and_venus_is_blank():
    red, _, blue = color(cloudy.jupiter(SIDE), -22.5, 0)
    assert red > 2 * blue
    assert cloudy.venus(SIDE)[..., 0].std() < 0.02


def test_earths_clouds_do_not_depend_on_the_last_digit(monkeypatch):
    """Processors round differently, and all must match one baseline."""
    usual = earth.earth(65)
    monkeypatch.setattr(earth, "cube", lambda side: np.nextafter(cube(side), 2))
    assert np.abs(earth.earth(65) - usual).max() < 0.5 / 255


def test_only_water_is_blue_on_earth():
    """The shader puts the sea's glint wherever blue is half as much again as red."""
    face = earth.earth(SIDE)
    for forest in ((-5, -63), (0, 22), (60, 100)):  # the Amazon, the Congo and the taiga
        red, green, blue = color(face, *forest)
        assert blue < red < green
    for sea in ((0, -140), (30, -45), (88, 0)):
        red, green, blue = color(face, *sea)
        assert blue > 2 * red and blue > 0.19
