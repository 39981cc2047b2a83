"""Reads a date as people type one, such as "12 Aug 2026 17:46", "8/12/26" or "2026-08-12".

A text may have several readings, and each gets a row. Times are in UTC unless they have an offset.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from spacesim import limits
from spacesim.app.menu.row import GoToSol, Row
from spacesim.control.actions import TIME
from spacesim.world import dates

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_TIME_OF_DAY = re.compile(
    r"""
    (?: \b | (?<=\d)t ) (?P<hour>\d\d?) (?= :\d\d | (?: \.\d\d )? \s* [ap] \.? \s? m \b )
    (?: [:.] (?P<minute>\d\d) )? (?: :(?P<second>\d\d) )?
    (?: (?: \. | ,(?!\d{4}\b) ) (?P<fraction>\d+) )?  # after a comma, four digits are a year
    \s* (?: (?P<half>[ap]) \.? \s? m \b \.? )?
    \s* (?: z | utc | gmt )? \s*
    (?: (?P<sign>[+-]) (?P<offset_hour>\d\d?) (?: :?(?P<offset_minute>\d\d) )? \b )?
    """,
    re.VERBOSE,
)
_FILLERS = re.compile(
    r"(?<=\d)(st|nd|rd|th)\b|\b(at|of|on|the|utc|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b"
)
MOST_OFFSET_HOURS = 14  # no time zone is further from UTC
Day = tuple[int, int, int]  # year, month and day


def _since_midnight(time: re.Match[str]) -> timedelta:
    """Return a time of day in UTC. ValueError says that no clock shows it."""
    hour, minute, second, offset_hour, offset_minute = (
        int(time[part] or 0)
        for part in ("hour", "minute", "second", "offset_hour", "offset_minute")
    )
    if hour > (12 if time["half"] else 23) or max(minute, second) > 59:
        raise ValueError(time[0])
    if offset_hour > MOST_OFFSET_HOURS or offset_minute > 59:
        raise ValueError(time[0])
    if time["half"]:
        hour = hour % 12 + (12 if time["half"] == "p" else 0)
    offset = timedelta(hours=offset_hour, minutes=offset_minute)
    local = timedelta(hours=hour, minutes=minute, seconds=second)
    last_unit = timedelta(seconds=1 if time["second"] else 60)
    local += last_unit * float(f"0.{time['fraction'] or 0}")
    return local + offset if time["sign"] == "-" else local - offset


def _years(digits: str) -> list[int]:
    """Return the years that some digits may mean. Two may be of this century or the last."""
    return [2000 + int(digits), 1900 + int(digits)] if len(digits) <= 2 else [int(digits)]


def _days_of_month(month: int, numbers: list[str], this_year: int) -> list[Day]:
    """Return the readings of the numbers that stand beside a month's name."""
    match sorted(numbers, key=lambda digits: len(digits) > 2):  # which puts a whole year last
        case [year] if len(year) > 2:
            return [(int(year), month, 1)]
        case [day]:
            return [(this_year, month, int(day))]
        case [day, year]:
            return [(one, month, int(day)) for one in _years(year)]
    return []


def _days_in_figures(numbers: list[str], this_year: int) -> list[Day]:
    """Return the readings of a date in figures. The day may come before the month or after it."""
    match numbers:
        case [year] if len(year) == 4:
            return [(int(year), 1, 1)]
        case [digits] if len(digits) == 8:
            return [(int(digits[:4]), int(digits[4:6]), int(digits[6:]))]
        case [year, month] | [month, year] if len(year) > 2 >= len(month):
            return [(int(year), int(month), 1)]
        case [year, month, day] if len(year) > 2:
            return [(int(year), int(month), int(day))]
        case [first, second, *rest] if len(rest) <= 1 and len(first) <= 2 >= len(second):
            orders = (int(second), int(first)), (int(first), int(second))
            years = _years(rest[0]) if rest else [this_year]
            return [(year, month, day) for year in years for month, day in orders]
    return []


def _days(text: str, today: datetime) -> list[Day]:
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d]+", text)
    if any(len(digits) > 8 for digits in numbers):
        return []
    if not words:
        return _days_in_figures(numbers, today.year)
    months = [n for n, name in enumerate(MONTHS, 1) if name.startswith(words[0])]
    if len(words) == 1 and len(words[0]) >= 3 and months:
        return _days_of_month(months[0], numbers, today.year)
    return []


def _moments(days: list[Day], time: re.Match[str] | None) -> Iterator[datetime]:
    """Yield the readings that the calendar has."""
    for day in dict.fromkeys(days):
        with suppress(ValueError, OverflowError):
            yield datetime(*day, tzinfo=UTC) + (_since_midnight(time) if time else timedelta())


def _row(moment: datetime, is_only_reading: bool) -> Row:
    clock = f"{moment:%H:%M:%S.%f}".rstrip("0").removesuffix(".").removesuffix(":00")
    title = f"{moment.day} {MONTHS[moment.month - 1].capitalize()} {moment.year}, {clock} UTC"
    about = "Go to this date in the solar system."
    if not is_only_reading:
        about += " Your text can be read in several ways."
    date = dates.to_iso((moment - dates.EPOCH).total_seconds())
    return Row(TIME, title, about, GoToSol(date=date))


def date_rows(text: str, present: float) -> list[Row]:
    """Return a row for each reading of a text as a date. What it leaves out is as at `present`."""
    today = dates.EPOCH + timedelta(seconds=present)
    time = _TIME_OF_DAY.search(text := text.casefold())
    rest = _FILLERS.sub(" ", _TIME_OF_DAY.sub(" ", text, count=1))
    days = (
        [(today.year, today.month, today.day)] if time and not rest.strip() else _days(rest, today)
    )
    if not days:
        return []
    moments, years = list(_moments(days, time)), range(limits.FIRST_YEAR, limits.LAST_YEAR + 1)
    if in_range := [moment for moment in moments if moment.year in years]:
        return [_row(moment, len(in_range) == 1) for moment in in_range]
    if moments or days[0][0] not in years:
        about = f"The solar system has dates from {years[0]} to {years[-1]}."
        return [Row(TIME, "That date is out of range", about, None)]
    return [Row(TIME, "There is no such date", "Write it as 12 August 2026 17:46.", None)]
