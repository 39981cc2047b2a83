"""STL: triangles alone, in binary or as text."""

import io
import itertools
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from spacesim.files.disk.reading import decode
from spacesim.files.models.source import Source
from spacesim.world.model import Part

HEAD, FACET = 84, 50  # bytes
PIECE = 2**20  # bytes of text at a time, which bounds the memory
_VERTEX = re.compile(rb"vertex[ \t]+([-+.\dni].*)")
# A binary file may begin with "solid" too.
_TEXT = re.compile(rb"(?i)\W*solid[^\r\n]*\s+(facet|endsolid)")


def read(source: Source) -> Iterator[Part]:
    data = source.data()
    count = int.from_bytes(data[HEAD - 4 : HEAD], "little")
    size = HEAD + FACET * count
    if len(data) != size and _TEXT.match(data[:1000].replace(b"\0", b"")):
        yield from _from_text(source, data)
        return
    if len(data) < size:
        raise ValueError(f"it is cut short, or no STL: it has {len(data):,} of {size:,} bytes")
    source.check_size(triangles=count)
    from trimesh.exchange.stl import load_stl_binary

    if count:
        mesh = load_stl_binary(io.BytesIO(data[:size]))
        yield Part(mesh["vertices"], mesh["faces"])


def _from_text(source: Source, data: bytes) -> Iterator[Part]:
    """trimesh takes several times as long over this, and many times the file's size in memory."""
    if b"\0" in data[:1000]:
        data = decode(source.path, data, warn=False).encode()
    if b"endsolid" not in data[-1000:].lower():
        raise ValueError("it is cut short: there is no `endsolid`")
    if not re.search(rb"\svertex[ \t]", data[:2000]):
        data = data.lower()
    source.check_size(triangles=data.count(b"endfacet"))

    # Each vertex is written out for about six facets, and is turned into numbers only once.
    numbers: dict[bytes, int] = defaultdict(itertools.count().__next__)
    corners, file = array("I"), io.BytesIO(data)
    while piece := file.read(PIECE) + file.readline():
        corners.extend(map(numbers.__getitem__, _VERTEX.findall(piece.replace(b"\r", b"\n"))))
    if corners:
        positions = np.loadtxt(list(numbers), ndmin=2)
        if len(corners) % 3 or positions.shape[1] != 3:
            raise ValueError("a facet does not have three vertices of three numbers")
        yield Part(positions, np.array(corners).reshape(-1, 3))
