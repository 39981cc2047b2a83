"""Reads STL, which has triangles alone, in binary or as text.

A binary file is a header with a count, and then 50 bytes for each triangle. A text file begins with
"solid", but so do some binary ones. So a file whose size fits its count is taken for binary.
"""

import io
import itertools
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from spacesim.files.models import number_lines
from spacesim.files.models.source import ModelSource
from spacesim.world.model import Part

HEADER_BYTES = 84  # 80 of text, and the count of facets
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_VERTEX = re.compile(rb"vertex[ \t]++([-+.\dni].*+)")
_ODD_LOOP = rb"outer +loop(?!(\s+vertex[ \t]+[-+.\dni][^\r\n]*){3}\s+endloop)"
# A binary file may begin with "solid" too.
_TEXT = re.compile(rb"(?i)\W*solid[^\r\n]*\s+(facet|endsolid)")


def read(source: ModelSource) -> Iterator[Part]:
    data = source.data()
    count = int.from_bytes(data[HEADER_BYTES - 4 : HEADER_BYTES], "little")
    if len(data) != HEADER_BYTES + FACET.itemsize * count and _TEXT.match(
        data[:1000].replace(b"\0", b"")
    ):
        yield _from_text(source, data)
    else:
        yield _from_binary(source, data, count)


def _from_binary(source: ModelSource, data: bytes, count: int) -> Part:
    room, spare = divmod(len(data) - HEADER_BYTES, FACET.itemsize)
    if room < count:
        size = HEADER_BYTES + FACET.itemsize * count
        raise source.error(f"it is cut short, or no STL: it has {len(data):,} of {size:,} bytes")
    corners = np.frombuffer(data, FACET, room, HEADER_BYTES)["corners"]
    if not (spare and count):  # a program that writes as it goes may never come back to the count
        more = np.flatnonzero(corners[count:].any(axis=(1, 2)))
        if more.size and np.isfinite(corners[count:]).all():
            source.warn(f"its header counts {count:,} facets, and it has {count + more[-1] + 1:,}")
            count += more[-1] + 1
    source.check_size(triangles=count)
    return Part(corners[:count].reshape(-1, 3), np.arange(3 * count, dtype=np.int32).reshape(-1, 3))


def _from_text(source: ModelSource, data: bytes) -> Part:
    if b"\0" in data[:1000]:
        data = source.text()
    if b"endsolid" not in data[-1000:].lower():
        raise source.error("it is cut short: there is no `endsolid`")
    if not re.search(rb"\svertex[ \t]", data[:2000]):
        data = data.lower()
    if b"#" in data:
        data = re.sub(rb"[ \t]#[^\r\n]*", b"", data)
    source.check_size(triangles=(facets := data.count(b"endfacet")))

    # Each vertex is written out for about six facets, and is turned into numbers only once.
    numbers: dict[bytes, int] = defaultdict(itertools.count().__next__)
    corners, file = array("I"), io.BytesIO(data)
    while piece := file.read(number_lines.PIECE) + file.readline():
        corners.extend(map(numbers.__getitem__, _VERTEX.findall(piece.replace(b"\r", b"\n"))))
    try:
        values, counts = number_lines.numbers(b"\n".join([*numbers, b""]))
        if (counts != 3).any():
            raise number_lines.BadLine((counts != 3).argmax(), "a vertex must have three numbers")
    except number_lines.BadLine as bad:
        vertex = re.escape(list(numbers)[bad.index])
        raise source.error(bad.cause, _line_of(rb"vertex[ \t]+%b[\r\n]" % vertex, data)) from None
    line = _line_of(_ODD_LOOP, data) if len(corners) != 3 * facets else ""
    if line or len(corners) % 3:
        raise source.error("a facet must have three vertices", line)
    return Part(values.reshape(-1, 3), np.array(corners).reshape(-1, 3))


def _line_of(pattern: bytes, data: bytes) -> int | str:
    found = re.search(pattern, data)
    return len(data[: found.start() + 1].splitlines()) if found else ""
