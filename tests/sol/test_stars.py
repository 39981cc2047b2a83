import numpy as np
import pytest

from spacesim.sol import galaxy, stars
from spacesim.world.generated.cache import cached


def direction(hours, degrees):
    ascension, declination = np.radians([15 * hours, degrees])
    return np.array([np.cos(ascension), np.sin(ascension), np.tan(declination)]) * np.cos(
        declination
    )


def test_the_catalogue_has_as_many_stars_as_are_published():
    assert (cached(stars.catalogue)[:, 3] < 6.5).sum() == 7982


def test_the_named_stars_are_the_brightest():
    table = cached(stars.catalogue)
    brightest = set(table[np.argsort(table[:, 3])[:22], 0])
    assert len(stars.NAMES) == 20 and set(stars.NAMES) < brightest


@pytest.mark.parametrize(
    ("name", "hours", "degrees"),
    [
        ("Vega", 18.616, 38.78),
        ("Antares", 16.490, -26.43),
        ("Acrux", 12.443, -63.10),
        ("Hadar", 14.064, -60.37),
        ("Deneb", 20.691, 45.28),
    ],
)
def test_a_name_is_on_its_star(name, hours, degrees):
    assert stars.named()[name] == pytest.approx(direction(hours, degrees), abs=3e-4)


def test_the_galaxy_has_its_pole_in_coma_and_its_core_in_sagittarius():
    _, pole, back = galaxy.PLANE
    assert pole == pytest.approx(direction(12.857, 27.13), abs=1e-3)
    assert back == pytest.approx(-direction(17.760, -28.94), abs=1e-3)
