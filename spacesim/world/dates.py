"""Dates, kept as the seconds since 2000-01-01T12:00Z with 86,400 of them in every day."""

from datetime import UTC, datetime, timedelta

from spacesim import limits

EPOCH = datetime(2000, 1, 1, 12, tzinfo=UTC)
DAY = 86_400
FIRST = (datetime(limits.FIRST_YEAR, 1, 1, tzinfo=UTC) - EPOCH).total_seconds()
LAST = (datetime(limits.LAST_YEAR, 12, 31, 23, 59, 59, tzinfo=UTC) - EPOCH).total_seconds()


def parse(text: str) -> float:
    """Parse a date in ISO 8601, in UTC unless it has an offset. ValueError says what is wrong.

    >>> parse("2000-01-02"), parse("2000-01-01T14:00:30+02:00")
    (43200.0, 30.0)
    """
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError as error:
        cause = "" if "isoformat" in str(error) else f" ({error})"
        raise ValueError(
            f"{text[:80]!r} is no date{cause}; write it as 2024-04-08 or 2024-04-08T18:17:19Z"
        ) from None
    date = (moment.replace(tzinfo=moment.tzinfo or UTC) - EPOCH).total_seconds()
    if not FIRST <= date <= LAST:
        raise ValueError(
            f"{text!r} is out of range; take a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
        )
    return date


def to_iso(date: float) -> str:
    """Format a date in ISO 8601, with microseconds if it has any.

    >>> to_iso(43200.0)
    '2000-01-02T00:00:00Z'
    """
    return (EPOCH + timedelta(seconds=date)).isoformat().replace("+00:00", "Z")


def now() -> str:
    """Return the computer's date, to the second."""
    seconds = round((datetime.now(UTC) - EPOCH).total_seconds())
    return to_iso(max(FIRST, min(LAST, seconds)))
