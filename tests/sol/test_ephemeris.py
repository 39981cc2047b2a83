"""Places and axes, against JPL's DE421 through Skyfield and against the IAU's figures."""

import math
from importlib.resources import files

import astronomy
import numpy as np
import pytest
from skyfield.api import load, load_file, wgs84

from spacesim.sol import ephemeris, light
from spacesim.sol.system import solar_system
from spacesim.world import dates

ARC_MINUTE = math.radians(1 / 60)
DATES = [
    "1900-03-01",
    "1950-06-15T03:00",
    "1969-07-20T20:17",
    "2000-01-01T12:00",
    "2024-04-08T18:17",
    "2050-12-31",
]


@pytest.fixture(scope="module")
def de421():
    kernel = load_file(str(files("skyfield_data") / "data" / "de421.bsp"))
    yield kernel
    kernel.close()


def moment(date):
    return load.timescale().ut1_jd(2451545 + dates.parse(date) / 86400)


def angle(a, b):
    return math.atan2(np.linalg.norm(np.cross(a, b)), np.dot(a, b))


def bodies(date):
    return {body.name: body for body in solar_system(dates.parse(date)).body}


@pytest.mark.parametrize("date", DATES)
def test_places_are_within_an_arc_minute_of_de421(de421, date):
    ours = ephemeris.positions(dates.parse(date))
    for name in [*ephemeris.PLANETS, "Moon"]:
        parent = "Earth" if name == "Moon" else "Sun"
        theirs = de421[name if name in ("Earth", "Moon") else f"{name} barycenter"] - de421[parent]
        expected = theirs.at(moment(date)).position.km
        error = np.subtract(ours[name], ours[parent]) - expected
        assert np.linalg.norm(error) < ARC_MINUTE * np.linalg.norm(expected), name


def test_places_are_whole_kilometres_and_the_sun_is_at_the_origin():
    places = ephemeris.positions(1e8)
    assert len(places) == 15 and places["Sun"] == (0, 0, 0)
    assert all(part.is_integer() for place in places.values() for part in place)


@pytest.mark.parametrize("date", ["1950-06-15T03:00", "2000-01-01T12:00", "2024-04-08T18:17"])
def test_greenwich_is_within_a_tenth_of_a_degree(date):
    axes = bodies(date)["Earth"].axes()
    for ours, place in zip(axes, [(0, 90), (90, 0), (0, 0)], strict=True):
        theirs = wgs84.latlon(*place).at(moment(date)).position.km
        assert math.degrees(angle(ours, theirs)) < 0.02


def iau_axes(ascension, declination, spin):
    """Towards the north pole and the prime meridian."""
    from scipy.spatial.transform import Rotation

    turn = Rotation.from_euler("ZXZ", [90 + ascension, 90 - declination, spin], degrees=True)
    return turn.apply([(0, 0, 1), (1, 0, 0)])


@pytest.mark.parametrize(
    ("name", "ascension", "declination", "spin", "a_day"),
    [  # The report of the IAU's working group on rotational elements, without its periodic terms.
        ("Mercury", 281.0103, 61.4155, 329.5988, 6.1385108),
        ("Venus", 272.76, 67.16, 160.20, -1.4813688),
        ("Mars", 317.681, 52.887, 176.630, 350.89198226),
        ("Jupiter", 268.057, 64.495, 284.95, 870.536),
        ("Saturn", 40.589, 83.537, 38.90, 810.7939024),
        ("Uranus", 257.311, -15.175, 203.81, -501.1600928),
        ("Pluto", 132.993, -6.163, 302.695, 56.3625225),
    ],
)
def test_axes_are_the_iaus(name, ascension, declination, spin, a_day):
    days = moment("2003-05-06").tt - 2451545
    _, north, meridian = bodies("2003-05-06")[name].axes()
    expected = iau_axes(ascension, declination, spin + a_day * days)
    assert math.degrees(max(map(angle, (north, meridian), expected))) < 0.1


@pytest.mark.parametrize("date", DATES)
@pytest.mark.parametrize("name", ["Io", "Europa", "Ganymede", "Callisto"])
def test_jupiters_moons_face_it_and_share_its_pole(name, date):
    moon, jupiter = (bodies(date)[one] for one in (name, "Jupiter"))
    assert math.degrees(angle(moon.axes()[1], jupiter.axes()[1])) < 0.6
    assert math.degrees(angle(moon.axes()[2], np.subtract(jupiter.position, moon.position))) < 4


@pytest.mark.parametrize("date", DATES)
def test_the_moon_keeps_its_face_to_earth_but_for_its_libration(date):
    moon, earth = (bodies(date)[name] for name in ("Moon", "Earth"))
    assert math.degrees(angle(moon.axes()[2], np.subtract(earth.position, moon.position))) < 11


@pytest.mark.parametrize(
    ("name", "parent", "days", "share"),
    [
        ("Mercury", "Sun", 88, 1e-4),
        ("Mars", "Sun", 687, 1e-3),
        ("Moon", "Earth", 27, 0.06),
        ("Io", "Jupiter", 1.7, 0.01),
    ],
)
def test_a_body_stays_on_its_orbit(name, parent, days, share):
    def place(date):
        places = ephemeris.positions(date)
        return np.subtract(places[name], places[parent])

    line = place(0) + ephemeris.orbit(name, 0)
    assert np.allclose(line[0], line[-1])
    for later in map(place, np.linspace(0, days * 86400, 9)):
        nearest = line[np.argsort(np.linalg.norm(line - later, axis=1))[:2]]
        along = nearest[1] - nearest[0]
        off = np.linalg.norm(np.cross(later - nearest[0], along)) / np.linalg.norm(along)
        assert off < (share + 1e-3) * np.linalg.norm(later)


@pytest.mark.parametrize(
    ("caster", "apart"), [(1, 0.3), (0.4, 0.2), (0.4, 1.1), (3, 2.5), (3, 1), (1, 2.1)]
)
def test_the_covered_share_of_the_sun_is_that_of_its_points(caster, apart):
    x, y = np.meshgrid(*[np.linspace(-1, 1, 600)] * 2)
    hidden = (np.hypot(x - apart, y) < caster)[np.hypot(x, y) < 1].mean()
    assert light.covered(caster, apart) == pytest.approx(hidden, abs=2e-3)


@pytest.mark.parametrize(
    ("name", "date", "published"),
    [
        ("Jupiter", "2022-09-26", -2.9),
        ("Mars", "2003-08-28", -2.9),
        ("Neptune", "2020-09-11", 7.8),
        ("Ganymede", "2022-09-26", 4.4),
    ],
)
def test_brightness_at_opposition_is_as_published(name, date, published):
    scene = bodies(date)
    assert light.magnitude(scene[name], scene["Earth"].position) == pytest.approx(
        published, abs=0.2
    )


@pytest.mark.parametrize("days", [9000.0, 9000.3, 9000.49, 9000.51, -5000.4])
def test_pluto_moves_on_within_a_day(days):
    """It goes 400,000 km in one, which an arc minute would not show."""
    place = astronomy.HelioVector(astronomy.Body.Pluto, astronomy.Time(days))
    expected = np.array([place.x, place.y, place.z]) * astronomy.KM_PER_AU
    assert np.linalg.norm(ephemeris.positions(days * 86400)["Pluto"] - expected) < 15
