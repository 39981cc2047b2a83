"""Reads XYZ: one point to a line, perhaps with its colour and with other columns.

No standard says what the columns are. A header's names count first. Without one, the first three
numbers are the position, and the colour is guessed from how many columns follow and what they hold.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from spacesim import limits
from spacesim.errors import counted
from spacesim.files.disk.reading import read_text
from spacesim.files.models.source import ModelSource, fractions
from spacesim.files.paths import table
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Part

SEPARATORS = str.maketrans(',;"', "   ")
FIRST_LINES = 100  # among which the first point must be
# Narrower than `table.NUMBER`, which allows for commas.
_NUMBER = re.compile(r"(?i)[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf|infinity)")
# By how many columns follow z: where among them r, g and b may start, the likelier place first.
COLOR_STARTS = {
    4: (0, 1),  # before an alpha, or after an intensity
    6: (0, 3),  # before or after a normal
    7: (1, 4),  # the same, after an intensity
}


def read(source: ModelSource) -> Iterator[Part]:
    text = read_text(source.path, limits.MODEL_BYTES, warn=False)
    source.check_size(points=text.count("\n"))
    head = dict(islice(table.lines(text), FIRST_LINES))
    if not (first := _first_row(head)):
        if any(re.search(r"\d", line) for line in head.values()):
            raise source.error("no line near its start has x, y and z")
        return
    if any("," in word and table.NUMBER.fullmatch(word) for word in table.split(head[first])):
        text = text.replace(",", ".")  # decimal commas
        head[first] = head[first].replace(",", ".")
    fields, numeric = _fields(head[first]), _numeric(head[first])
    if len(numeric) < 3:
        raise source.error("the first row has no x, y and z", first)
    data = text.translate(SEPARATORS).encode("ascii", "replace")
    del text
    try:
        chosen = numeric if len(numeric) < len(fields) else None
        rows = np.loadtxt(io.BytesIO(data), skiprows=first - 1, usecols=chosen, ndmin=2)
    except ValueError:
        raise source.error(*_first_fault(data, first, numeric, len(fields))) from None

    titles = [line for number, line in head.items() if number < first]
    names = _names(titles, len(fields))
    yield _points(rows, {names[field]: n for n, field in enumerate(numeric) if names})


def _points(rows: AnyArray, columns: dict[str, int]) -> Part:
    """Return the points in the rows. `columns` has the index of each name in a header."""
    xyz = _named(columns, "x y z") or [0, 1, 2]
    positions = rows[:, :3] if xyz == [0, 1, 2] else rows[:, xyz]  # a slice needs no copy
    if rgb := _named(columns, "r g b") or _named(columns, "red green blue"):
        return Part(positions, colors=fractions(rows[:, rgb]))
    extra = rows[:, max(xyz) + 1 :]
    seen = np.isfinite(positions[:, 0])  # where a scanner saw nothing, the rest means nothing
    start = _color_start(extra if seen.all() else extra[seen])
    if start is None:
        return Part(positions)
    return Part(positions, colors=fractions(extra[:, start : start + 3]))


def _color_start(extra: AnyArray) -> int | None:
    """Return which of the columns after z is red, by their values, or None if none is."""
    if not extra.size:
        return None
    starts = COLOR_STARTS.get(extra.shape[1], (0,))
    if extra.shape[1] == 4 and np.ptp(extra[:, 3]) > 0:  # an alpha would not vary
        starts = (1,)
    for start in starts:
        if _are_colors(extra[:, start : start + 3]):
            return start
    return None


def _are_colors(columns: AnyArray) -> bool:
    """Return whether three columns may be colours: never negative, and not like normals."""
    if columns.shape[1] != 3 or not (columns >= 0).all():
        return False
    sample = columns[:1000]
    has_length_one = np.abs(np.linalg.norm(sample, axis=1) - 1) < 0.01
    return bool((sample % 1 == 0).all() or not has_length_one.all())


def _fields(line: str) -> list[str]:
    return line.partition("#")[0].translate(SEPARATORS).split()


def _numeric(line: str) -> list[int]:
    """Return the indices of a line's fields that are numbers."""
    return [n for n, field in enumerate(_fields(line)) if table.NUMBER.fullmatch(field)]


def _first_row(head: dict[int, str]) -> int | None:
    """Return the number of the first line with a point, past any title, header or count."""
    rows = {number: line for number, line in head.items() if len(_numeric(line)) >= 3}
    for number, line in rows.items():
        if len(_numeric(line)) == len(_fields(line)):
            return number
    # Every row has some text too, as a title has. The last line shows what a row looks like.
    for number, line in rows.items():
        if _numeric(line) == _numeric(rows[max(rows)]):
            return number
    return None


def _names(titles: list[str], count: int) -> list[str]:
    """Return the columns' names, if a line above the rows has a name for each."""
    for line in reversed(titles):
        names = re.sub(r"[\[(].*?[])]|[#/%:]", " ", line.lower()).translate(SEPARATORS).split()
        if len(names) == count and {"x", "y", "z"} <= set(names):
            return names
    return []


def _named(columns: dict[str, int], names: str) -> list[int] | None:
    found = [columns[name] for name in names.split() if name in columns]
    return found if len(found) == 3 else None


def _first_fault(data: bytes, first: int, numeric: list[int], count: int) -> tuple[str, int | str]:
    """Return the cause and the line of the first fault. NumPy's own error counts only rows."""
    for number, line in enumerate(io.BytesIO(data), 1):
        fields = _fields(line.decode())
        if number < first or not fields:
            continue
        too_few = len(fields) <= numeric[-1]
        too_many = len(fields) > count and len(numeric) == count  # a remark may have more words
        if too_few or too_many:
            return f"it has {counted(len(fields), 'column')}, and the first row has {count}", number
        for field in (fields[n] for n in numeric):
            if not _NUMBER.fullmatch(field):
                return f"{field[:40]!r} is not a number", number
    return "a line is not all numbers", ""
