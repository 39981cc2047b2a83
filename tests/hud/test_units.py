import pytest

from spacesim.hud.units import RealUnits, date_and_rate


@pytest.mark.parametrize(
    ("km", "length", "speed"),
    [
        (0.2, "0 km", "0 km/s"),
        (384_400, "384,400 km", "1.28 c"),
        (149_597_871, "1 AU", "499 c"),
        (4.5e9, "30.1 AU", "15,010 c"),
    ],
)
def test_real_lengths_and_speeds(km, length, speed):
    assert (RealUnits().length(km), RealUnits().speed(km)) == (length, speed)


def test_the_date_has_its_rate_while_time_runs():
    assert date_and_rate(0.7, 0) == "2000-01-01 12:00:00 UTC"
    assert date_and_rate(-86_400, -9000) == "1999-12-31 12:00:00 UTC  -2.5 hours/s"


def test_a_slow_rate_is_named_too():
    assert date_and_rate(0, 1).endswith("UTC  real time")
    assert date_and_rate(0, -1).endswith("UTC  -1 seconds/s")
