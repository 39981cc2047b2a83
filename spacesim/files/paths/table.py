"""Rows of numbers in text, as programs and spreadsheets write them."""

import csv
import math
import re
from collections.abc import Iterator

NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|[-+]?(nan|inf|infinity)", re.I)
SPREADSHEET_ERROR = re.compile(r"^[^#]*(#N/A|#[A-Z]+(?:/0)?[!?])")
MISSING = re.compile(r"n/?a|null|none|nil|missing|-+|\?|\.|\(empty\)", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, with its number, without copying the whole text."""
    for number, match in enumerate(re.finditer(r"^.*$", text, re.M), 1):
        line = match[0].strip()
        if line.strip(',;" \t'):
            yield number, line.replace("\u2212", "-")


def _spaced_with_decimal_commas(line: str) -> bool:
    fields = line.replace('"', "").split()
    return len(fields) > 2 and not any(f[0] == "," or f[-1] == "," for f in fields)


def split(line: str) -> list[str]:
    """Return a line's fields, between semicolons, commas, tabs or spaces. A comment is dropped."""
    line = line.partition("#")[0]
    if ";" in line:
        fields = line.replace('"', "").split(";")
    elif "," in line and not _spaced_with_decimal_commas(line):
        # Commas inside quotes are decimal commas.
        fields = next(csv.reader([line], skipinitialspace=True))
    else:
        return line.replace('"', "").split()
    fields = [field.strip() or "(empty)" for field in _trimmed(fields)]
    # With fewer than a path's eight, spaces separate too. With more, they are part of some text.
    return fields if len(fields) >= 8 else " ".join(fields).split()


def _trimmed(fields: list[str]) -> list[str]:
    """Return the fields without the empty ones that a spreadsheet leaves at either side."""
    filled = [n for n, field in enumerate(fields) if field.strip()]
    return fields[filled[0] : filled[-1] + 1] if filled else []


def blank_columns(line: str) -> int:
    """Return how many empty columns `split` drops at the start of a line."""
    start = line.removesuffix(line.lstrip(',;" \t'))
    return start.count(",") + start.count(";")


def count_numbers(fields: list[str]) -> int:
    return sum(bool(NUMBER.fullmatch(field)) for field in fields)


def is_surely_row(fields: list[str]) -> bool:
    """Return whether fields are mostly numbers, or are all numbers and missing values."""
    words = " ".join(fields).split()
    numbers, missing = count_numbers(words), sum(bool(MISSING.fullmatch(word)) for word in words)
    return 2 * numbers > len(words) or (numbers > 0 and numbers + missing == len(words) >= 7)


def rough_values(fields: list[str]) -> list[float]:
    """Return a row's values for a first look, with NaN for a field that is no number."""
    values = []
    for field in fields:
        try:
            values.append(_number(field))
        except ValueError:
            values.append(math.nan)
    return values


class NumberReader:
    """Reads numbers, and sees to it that one file means one thing by a comma."""

    def __init__(self) -> None:
        self._point = self._comma = False
        self.doubtful: tuple[int, str] | None = None  # a field such as 1,234, if none settles it

    def read(self, fields: list[str], line: int) -> list[float]:
        """Return the fields' values; ValueError says why not."""
        row = " ".join(fields)
        self._point = self._point or "." in row
        if "," in row:
            with_comma = [field for field in fields if "," in field]
            if not all(map(_GROUPED.fullmatch, with_comma)):
                self._comma, self.doubtful = True, None
            elif not self._comma:
                self.doubtful = self.doubtful or (line, with_comma[0])
        if self._point and (self._comma or self.doubtful):
            raise ValueError(
                "the numbers have both points and commas; remove thousands separators, "
                "and use one decimal mark"
            )
        return [_number(field) for field in fields]


def _number(field: str) -> float:
    try:
        return float(field.replace(",", ".").replace("_", "?"))  # float() would take 1_000
    except ValueError:
        raise ValueError(f"{field[:40]!r} is not a number") from None
