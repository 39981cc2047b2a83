"""XYZ: a point to a line, perhaps with its colour.

trimesh's reader takes normals for colours and fails on a header, so NumPy's reads this one.
"""

import io
from collections.abc import Iterator

import numpy as np

from spacesim import limits
from spacesim.files.disk.reading import read_text
from spacesim.files.models.source import Source, fractions
from spacesim.files.paths import table
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Part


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
    for number, line in table.lines(text):  # past any title, header or count
        fields = table.split(line)
        if len(fields) >= 3 and all(map(table.NUMBER.fullmatch, fields)):
            break
        if number > 100:
            raise ValueError("no line begins with x, y and z")
    else:
        return
    if any("," in field for field in fields):  # decimal commas
        text = text.replace(",", ".")
    data = text.translate(str.maketrans(',;"', "   ")).encode("ascii", "replace")
    del text
    try:
        rows = np.loadtxt(io.BytesIO(data), skiprows=number - 1, ndmin=2)
    except ValueError:
        raise ValueError(_first_fault(data, number, len(fields))) from None
    yield Part(rows[:, :3], colors=_colors(rows[:, 3:]))


def _first_fault(data: bytes, first: int, count: int) -> str:
    """NumPy counts rows, and a user needs the line."""
    for number, line in enumerate(io.BytesIO(data), 1):
        fields = line.decode().partition("#")[0].split()
        if (
            number >= first
            and fields
            and not (len(fields) == count and all(map(table.NUMBER.fullmatch, fields)))
        ):
            return f"line {number} is not {count} numbers, as the first is"
    return "a line is not all numbers"
