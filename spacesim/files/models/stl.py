"""STL: triangles alone, in binary or as text."""

import io
import re
from collections.abc import Iterator

import numpy as np
from trimesh.exchange.stl import load_stl_binary

from spacesim.files.disk import decode
from spacesim.files.models.source import Source
from spacesim.world.model import Part
from spacesim.world.noise import AnyArray

HEAD, FACET = 84, 50  # bytes
PIECE = 2**24  # bytes of text at a time, which bounds the memory
# A binary file may begin with "solid" too.
_TEXT = re.compile(rb"(?i)\W*solid[^\r\n]*\s+(facet|endsolid)")


def read(source: Source) -> Iterator[Part]:
    data = source.data()
    count = int.from_bytes(data[HEAD - 4 : HEAD], "little")
    size = HEAD + FACET * count
    if len(data) != size and _TEXT.match(data[:1000].replace(b"\0", b"")):
        corners = _from_text(source, data)
    elif len(data) < size:
        raise ValueError(f"it is cut short, or no STL: it has {len(data):,} of {size:,} bytes")
    else:
        source.check_size(triangles=count)
        corners = load_stl_binary(io.BytesIO(data[:size])).get("vertices", np.empty((0, 3)))
    yield Part(corners, np.arange(len(corners), dtype=np.uint32).reshape(-1, 3))


def _from_text(source: Source, data: bytes) -> AnyArray:
    """trimesh takes several times as long over this, and many times the file's size in memory."""
    if b"\0" in data[:1000]:
        data = decode(source.path, data, warn=False).encode()
    if b"endsolid" not in data[-1000:].lower():
        raise ValueError("it is cut short: there is no `endsolid`")
    source.check_size(triangles=data.count(b"endfacet"))
    tables, file = [np.empty((0, 3))], io.BytesIO(data)
    while piece := file.read(PIECE) + file.readline():
        if lines := re.findall(rb"vertex[ \t]+([-+.\dni].*)", piece.lower().replace(b"\r", b"\n")):
            tables.append(np.loadtxt(lines, ndmin=2))
    if sum(map(len, tables)) % 3 or any(table.shape[1] != 3 for table in tables):
        raise ValueError("a facet does not have three vertices of three numbers")
    return np.vstack(tables)
