import pytest

from spacesim.world import dates


@pytest.mark.parametrize(
    ("text", "julian_day"),
    [
        ("2000-01-01T12:00Z", 2451545.0),
        ("1969-07-20 20:17:40", 2440423.345602),
        ("2024-04-08t13:17:19-05:00", 2460409.262025),
        ("20240408", 2460408.5),
        ("1700-01-01", 2341972.5),
    ],
)
def test_a_date_is_its_julian_day_and_reads_back(text, julian_day):
    date = dates.parse(text)
    assert 2451545 + date / 86400 == pytest.approx(julian_day, abs=1e-6)
    assert dates.parse(dates.to_iso(date)) == date


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8.4.2024", "write it as 2024-04-08"),
        ("", "is no date"),
        ("2023-02-29", "day"),
        ("1699-12-31T23:59", "from 1700 to 2200"),
        ("2201-01-01", "from 1700 to 2200"),
        ("0001-01-01T00:00+23:00", "from 1700 to 2200"),
    ],
)
def test_a_bad_date_says_why(text, words):
    with pytest.raises(ValueError, match=words):
        dates.parse(text)
