"""Converts a path's time column to increasing seconds."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacesim import limits
from spacesim.errors import UserError
from spacesim.rotation.vectors import AnyArray, Array

log = logging.getLogger(__name__)
PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}
UNIX_TIMES = (6e8, 4.2e9)  # seconds: from 1989 to 2103
SAME_TIME = 1e-12  # seconds
FEWEST_COARSE_ROWS, COARSE_SHARE = 3, 0.05  # of the rows that repeat a time


def _unit(times: Array, named: str | None, assumed: list[str]) -> str:
    """Return the header's unit, or else the one in which the first time is a Unix time."""
    low, high = UNIX_TIMES
    by_size = next((u for u, count in PER_SECOND.items() if low < times[0] / count < high), None)
    # A header is often kept when its times are converted.
    converted_to_seconds = by_size == "s" and (times % 1).any()
    contradicted = by_size not in (None, named) and (converted_to_seconds or named == "s")
    if named and not contradicted:
        return named
    if by_size and by_size != (named or "s"):
        assumed.append(f"the times are in {by_size} (--time-unit)")
    return by_size or "s"


def _advice_on_repeats(times: Array, repeats: AnyArray) -> str:
    """Name `--rate` if so many times repeat that they are too coarse, and it is no mere slip."""
    if repeats.sum() < max(FEWEST_COARSE_ROWS, COARSE_SHARE * len(times)):
        return ""
    distinct = times[~repeats]
    rows_until_the_last = np.flatnonzero(~repeats)[-1]
    rate = rows_until_the_last / (distinct[-1] - distinct[0])
    return f". If the times are only too coarse, give --rate {rate:.4g} to keep every row"


class TimeColumn(NamedTuple):
    """A path's times as they are written, with the line of each."""

    path: Path
    times: Array | None
    lines: Sequence[int]

    def seconds(
        self, unit: str | None, named_unit: str | None, rate: float | None, assumed: list[str]
    ) -> tuple[Array, AnyArray]:
        """Return the times and their rows' indices. Of rows with one time the first is kept."""
        if rate:
            times, advice = np.arange(len(self.lines)) / rate, "give a higher --rate"
        elif self.times is None:
            raise UserError(f"{self.path}: no column has times; give the rows a second, by --rate")
        else:
            times = self.times / PER_SECOND[unit or _unit(self.times, named_unit, assumed)]
            advice = "are its times in seconds? If not, give --time-unit or --rate"

        self._refuse(
            np.abs(times) > limits.COORDINATE,
            f"a time is beyond the limit of {limits.COORDINATE:g}; {advice}",
        )
        gaps = np.diff(times, prepend=-np.inf)
        if (gaps < 0).any():
            row = (gaps < 0).argmax()
            before, after = float(times[row - 1]), float(times[row])
            self._refuse(gaps < 0, f"time runs backwards, from {before!r} to {after!r}")
        self._refuse(
            times - times[0] > limits.SECONDS, f"past the limit of {limits.SECONDS:,} s; {advice}"
        )

        repeats = gaps < SAME_TIME
        if len(times) > 1 and repeats[1:].all():
            raise UserError(
                f"{self.path}: all rows have one time; give the rows a second, by --rate"
            )
        if count := repeats.sum():
            rows = "1 row repeats" if count == 1 else f"{count} rows repeat"
            line = self.lines[int(repeats.argmax())]
            advice = _advice_on_repeats(times, repeats)
            log.warning(
                f"{self.path}, line {line}: {rows} an earlier time; the first is kept{advice}"
            )
        return times[~repeats], np.flatnonzero(~repeats)

    def _refuse(self, wrong: AnyArray, cause: str) -> None:
        if wrong.any():
            raise UserError(f"{self.path}, line {self.lines[int(wrong.argmax())]}: {cause}")
