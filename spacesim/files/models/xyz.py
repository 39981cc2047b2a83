"""XYZ: a point to a line, perhaps with its colour and with other columns."""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from spacesim import limits
from spacesim.errors import counted
from spacesim.files.disk.reading import read_text
from spacesim.files.models.source import Source, fractions
from spacesim.files.paths import table
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Part

SEPARATORS = str.maketrans(',;"', "   ")
_NUMBER = re.compile(r"(?i)[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf|infinity)")


def _colors(extra: AnyArray) -> AnyArray | None:
    """Three columns that are not negative and no unit normals, after any intensity."""
    firsts = {3: (0,), 4: (0, 1), 6: (0, 3), 7: (1, 4)}.get(extra.shape[1], (0,))
    if extra.shape[1] == 4 and np.ptp(extra[:, 3]) > 0:  # so it is no alpha
        firsts = (1,)
    for first in firsts:
        three = extra[:, first : first + 3]
        if three.shape[1] == 3 and three.min() >= 0:
            unit = np.abs(np.linalg.norm(three[:1000], axis=1) - 1) < 0.01
            if not unit.all() or (three[:1000] % 1 == 0).all():
                return fractions(three)
    return None


def read(source: Source) -> Iterator[Part]:
    text = read_text(source.path, limits.MODEL_BYTES, warn=False)
    source.check_size(points=text.count("\n"))
    head = dict(islice(table.lines(text), 100))
    if not (first := _first_row(head)):
        if any(re.search(r"\d", line) for line in head.values()):
            raise source.error("no line near its start has x, y and z")
        return
    if any("," in word and table.NUMBER.fullmatch(word) for word in table.split(head[first])):
        text = text.replace(",", ".")  # decimal commas
        head[first] = head[first].replace(",", ".")
    fields = _fields(head[first])
    numeric = [n for n, field in enumerate(fields) if table.NUMBER.fullmatch(field)]
    if len(numeric) < 3:
        raise source.error("the first row has no x, y and z", first)
    data = text.translate(SEPARATORS).encode("ascii", "replace")
    del text
    try:
        chosen = numeric if len(numeric) < len(fields) else None
        rows = np.loadtxt(io.BytesIO(data), skiprows=first - 1, usecols=chosen, ndmin=2)
    except ValueError:
        raise source.error(*_first_fault(data, first, numeric, len(fields))) from None

    names = _names([line for number, line in head.items() if number < first], len(fields))
    columns = {names[field]: n for n, field in enumerate(numeric) if field < len(names)}
    x, y, z = _named(columns, "x y z") or (0, 1, 2)
    rgb = _named(columns, "r g b") or _named(columns, "red green blue")
    colors = fractions(rows[:, rgb]) if rgb else _colors(rows[:, max(x, y, z) + 1 :])
    yield Part(rows[:, :3] if (x, y, z) == (0, 1, 2) else rows[:, [x, y, z]], colors=colors)


def _fields(line: str) -> list[str]:
    return line.partition("#")[0].translate(SEPARATORS).split()


def _first_row(head: dict[int, str]) -> int | None:
    """Its line, past any title, header or count. The last line shows what a row looks like."""

    def shape(line: str) -> list[bool]:
        """Which fields are numbers, as far as the last that is."""
        flags = [bool(table.NUMBER.fullmatch(field)) for field in _fields(line)]
        return flags[: len(flags) - flags[::-1].index(True)] if any(flags) else []

    rows = {number: shape(line) for number, line in head.items() if sum(shape(line)) >= 3}
    plain = (n for n in rows if len(_fields(head[n])) == sum(rows[n]))
    return next(plain, None) or next((n for n in rows if rows[n] == rows[max(rows)]), None)


def _names(titles: list[str], count: int) -> list[str]:
    """Those of the columns, if one of the lines above the rows has a name for each."""
    for line in reversed(titles):
        names = re.sub(r"[\[(].*?[])]|[#/%:]", " ", line.lower()).translate(SEPARATORS).split()
        if len(names) == count and {"x", "y", "z"} <= set(names):
            return names
    return []


def _named(columns: dict[str, int], names: str) -> list[int] | None:
    found = [columns[name] for name in names.split() if name in columns]
    return found if len(found) == 3 else None


def _first_fault(data: bytes, first: int, numeric: list[int], count: int) -> tuple[str, int | str]:
    """NumPy counts rows, and a user needs the line."""
    for number, line in enumerate(io.BytesIO(data), 1):
        fields = _fields(line.decode())
        if number < first or not fields:
            continue
        if len(fields) <= numeric[-1] or len(fields) > count == len(numeric):
            return f"it has {counted(len(fields), 'column')}, and the first row has {count}", number
        for field in (fields[n] for n in numeric):
            if not _NUMBER.fullmatch(field):
                return f"{field[:40]!r} is not a number", number
    return "a line is not all numbers", ""
