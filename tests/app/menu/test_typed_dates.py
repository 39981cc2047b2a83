import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacesim.app.menu.typed_dates import date_rows
from spacesim.world import dates

PRESENT = dates.parse("2031-03-04T05:06")


def readings(text):
    return [row.command.date.removesuffix(":00Z") for row in date_rows(text, PRESENT)]


@pytest.mark.parametrize(
    "text",
    [
        "2026-08-12 17:46",
        "2026-08-12T17:46:00Z",
        "2026-08-12T19:46+02:00",
        "2026/8/12 17:46 UTC",
        "20260812 17:46",
        "12 aug 2026 17:46",
        "12-Aug-2026 12:46 utc-5",
        "Wednesday, 12th of August 2026 at 5:46pm",
        "August 12, 2026 5:46 PM",
        "17:46 12 Aug 2026",
        "2026 Aug 12 17:46",
        "13 aug 2026 3:16am +0930",
        "2026-08-12T17:46:00.000Z",
        "2026-08-12 19:46:00,000+02:00",
        "Aug 12, 2026 5:46 p.m.",
        "5.46 P.M. 12 August 2026",
        "Aug 12 2026 10:46 a. m. -07",
        "Aug 12 17:46:00,2026",
    ],
)
def test_the_eclipse_as_people_write_it(text):
    assert readings(text) == ["2026-08-12T17:46"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("12.8.2026", ["2026-08-12T00:00", "2026-12-08T00:00"]),
        ("8/13/2026 12am", ["2026-08-13T00:00"]),
        ("8/8/2026 12pm", ["2026-08-08T12:00"]),
        ("20/7/69", ["2069-07-20T00:00", "1969-07-20T00:00"]),
        ("sept 1850", ["1850-09-01T00:00"]),
        ("2026-08", ["2026-08-01T00:00"]),
        ("1999", ["1999-01-01T00:00"]),
        ("4 july", ["2031-07-04T00:00"]),
        ("23:30", ["2031-03-04T23:30"]),
        ("31 dec 2200 23:59", ["2200-12-31T23:59"]),
    ],
)
def test_each_reading_gets_a_row_and_what_is_left_out_is_filled_in(text, meant):
    assert readings(text) == meant


@pytest.mark.parametrize(
    ("text", "date", "clock"),
    [
        ("12 Aug 17:46:30.25", "2031-08-12T17:46:30.250000Z", "17:46:30.25"),
        ("12 Aug 17:46:30,5", "2031-08-12T17:46:30.500000Z", "17:46:30.5"),
        ("12 Aug 17:46.5", "2031-08-12T17:46:30Z", "17:46:30"),
        ("12 Aug 17:40:00.0", "2031-08-12T17:40:00Z", "17:40"),
    ],
)
def test_a_fraction_belongs_to_the_time_and_is_no_year(text, date, clock):
    (row,) = date_rows(text, PRESENT)
    assert (row.command.date, row.title) == (date, f"12 August 2031, {clock} UTC")


def test_an_ambiguous_date_is_spelt_out():
    titles = [row.title for row in date_rows("8/12/2026", PRESENT)]
    assert titles == ["8 December 2026, 00:00 UTC", "12 August 2026, 00:00 UTC"]


@pytest.mark.parametrize("text", ["1 jan 1600", "2201", "31 dec 2200 23:00 -02", "1 may 99999"])
def test_a_date_out_of_range_says_the_range(text):
    (row,) = date_rows(text, PRESENT)
    assert row.command is None and "1700 to 2200" in row.about


@pytest.mark.parametrize(
    "text",
    [
        "30 feb 2026",
        "2026-13-01",
        "2026-08-12 25:00",
        "13pm",
        "2026-08-12 17:46 +99",
        "17:46 -02:75",
    ],
)
def test_a_date_that_no_calendar_has_says_so(text):
    (row,) = date_rows(text, PRESENT)
    assert row.command is None and "no such date" in row.title


@pytest.mark.parametrize("text", ["sat", "mar", "may", "3", "gate 3", "float16", "mars 2026", "-"])
def test_other_texts_are_no_dates(text):
    assert date_rows(text, PRESENT) == []


@given(
    st.lists(
        st.sampled_from([*"0129:/.-+ tz²٣", "2026", "am", "p.m.", "aug", "12", ":30"]), max_size=12
    )
)
def test_whatever_is_typed_every_reading_is_a_date_that_a_step_takes(parts):
    for row in date_rows("".join(parts), PRESENT):
        assert row.command is None or dates.FIRST <= dates.parse(row.command.date) <= dates.LAST
