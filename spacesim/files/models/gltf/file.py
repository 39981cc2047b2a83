"""A glTF file's JSON and the bytes that it points to. Every fault gets its JSON path."""

import base64
import binascii
import json
import re
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar
from urllib.parse import unquote

import msgspec
import numpy as np

from spacesim.files.disk.reading import decode
from spacesim.files.models.gltf import schema
from spacesim.files.models.source import ModelSource
from spacesim.files.toml.documents import plain_message
from spacesim.rotation.vectors import AnyArray
from spacesim.types import Size

T = TypeVar("T")
# glTF names a component's type by its constant in OpenGL.
COMPONENTS = {
    5120: "i1",
    5121: "u1",
    5122: "<i2",
    5123: "<u2",
    5124: "<i4",
    5125: "<u4",
    5126: "<f4",
}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
OPTIONAL_INDICES = ("material", "sampler", "source", "index", "indices", "mesh", "skin", "scene")
GLB_HEADER, CHUNK_HEADER = 12, 8  # bytes
VERSION_1 = "this is glTF 1; export it as glTF 2"


def _without_blanks(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object without null, [] and the index -1, which some exporters write."""
    return {
        key: value
        for key, value in pairs
        if not (value is None or value == [] or (value == -1 and key in OPTIONAL_INDICES))
    }


class GltfFile:
    """An open glTF file. `root` is its JSON, and a buffer is read when it is first needed."""

    def __init__(self, source: ModelSource) -> None:
        self.source, self.error = source, source.error
        text, self._chunk = self._unpacked(source.data())
        self.root = self._parsed(text)
        self._buffer = cache(self._read_buffer)

    def _unpacked(self, data: bytes) -> tuple[bytes, memoryview]:
        """Return the JSON, and a GLB's binary chunk."""
        if data[:4] != b"glTF":
            return data, memoryview(b"")
        version, length = (int.from_bytes(data[n : n + 4], "little") for n in (4, 8))
        if version == 1:
            raise self.error(VERSION_1)
        needed = max(length, GLB_HEADER + CHUNK_HEADER)
        if len(data) < needed:
            raise self.error(f"it is cut short: it has {len(data):,} of {needed:,} bytes")
        chunks, start = [], GLB_HEADER
        for _ in range(2):
            end = start + CHUNK_HEADER + int.from_bytes(data[start : start + 4], "little")
            chunks.append(memoryview(data)[start + CHUNK_HEADER : end])
            start = end
        return bytes(chunks[0]).rstrip(b"\0"), chunks[1]

    def _parsed(self, data: bytes) -> schema.Root:
        """Parse the JSON into the types of schema.py."""
        text = decode(self.source.path, data, warn=False).lstrip("\ufeff")
        try:
            tree = json.loads(text, object_pairs_hook=_without_blanks)
        except json.JSONDecodeError as error:
            found = repr(text[error.pos :][:20]) if error.pos < len(text) else "its end"
            cause = f"the JSON goes wrong at column {error.colno}, before {found}"
            raise self.error(cause, error.lineno) from None
        except (RecursionError, ValueError):
            raise self.error("its JSON is nested too deeply, or has an endless number") from None
        if not isinstance(tree, dict) or not isinstance(tree.get("asset"), dict):
            raise self.error("this is not glTF")
        if str(tree["asset"].get("version", "2")).startswith("1"):
            raise self.error(VERSION_1)
        try:
            return msgspec.convert(tree, schema.Root, strict=False)
        except msgspec.ValidationError as error:
            cause, place = plain_message(error, table="an object")
            raise self.error(cause, place.lstrip(".")) from None

    def item(self, items: Sequence[T], number: int, place: str) -> T:
        """Return an item of a list by its index. `place` is the JSON path at which that stands."""
        if number >= len(items):
            raise self.error(f"{number} is out of range, as its list has {len(items):,}", place)
        return items[number]

    # Bytes

    def bytes_at(self, uri: str) -> bytes:
        """Return the bytes of a data URI or a file, or raise FileNotFoundError with the cause."""
        if inline := re.match(r"data:[^,]*base64,", uri):
            try:
                return base64.b64decode(uri[inline.end() :] + "==")
            except (binascii.Error, ValueError):
                raise FileNotFoundError("its base64 is damaged") from None
        try:
            return self.source.named_bytes(unquote(uri))
        except FileNotFoundError:
            return self.source.named_bytes(uri)  # not every exporter encodes a name

    def _read_buffer(self, number: int) -> memoryview:
        buffer, place = self.root.buffers[number], f"buffers[{number}]"
        try:
            data = self._chunk if buffer.uri is None else memoryview(self.bytes_at(buffer.uri))
        except FileNotFoundError as error:
            raise self.error(f"it needs {str(buffer.uri)[:100]!r}: {error}", place) from None
        if len(data) < buffer.byte_length:
            cause = f"it is cut short: it has {len(data):,} of {buffer.byte_length:,} bytes"
            raise self.error(cause, place)
        return data

    def view(self, number: int, place: str) -> memoryview:
        view = self.item(self.root.buffer_views, number, f"{place}.bufferView")
        self.item(self.root.buffers, view.buffer, f"bufferViews[{number}].buffer")
        return self._buffer(view.buffer)[view.byte_offset :][: view.byte_length]

    # Accessors

    def accessor(self, number: int, place: str) -> schema.Accessor:
        return self.item(self.root.accessors, number, place)

    def values(self, number: int, place: str, *types: str) -> AnyArray:
        """Return an accessor's rows, as they are stored. `types` are those that will do."""
        accessor = self.accessor(number, place)
        if accessor.type not in types:
            raise self.error(f"it must be {' or '.join(types)}, not {accessor.type[:20]!r}", place)
        place, shape = f"accessors[{number}]", (accessor.count, WIDTHS[accessor.type])
        if not (kind := COMPONENTS.get(accessor.component_type)):
            raise self.error(f"there is no componentType {accessor.component_type}", place)
        if accessor.buffer_view is None:
            self.source.check_size(points=accessor.count)
            rows = np.zeros(shape, kind)
        else:
            rows = self._rows(accessor.buffer_view, accessor.byte_offset, shape, kind, place)
        return (
            self._with_sparse_values(rows, accessor.sparse, f"{place}.sparse")
            if accessor.sparse
            else rows
        )

    def _rows(self, view: int, offset: int, shape: Size, kind: str, place: str) -> AnyArray:
        data, size = self.view(view, place), np.dtype(kind).itemsize
        stride = max(self.root.buffer_views[view].byte_stride, size * shape[1])
        if not shape[0]:
            return np.zeros(shape, kind)
        if (end := offset + stride * (shape[0] - 1) + size * shape[1]) > len(data):
            raise self.error(f"it needs {end:,} bytes of a view that has {len(data):,}", place)
        return np.ndarray(shape, kind, data, offset, (stride, size))

    def _with_sparse_values(self, rows: AnyArray, sparse: schema.Sparse, place: str) -> AnyArray:
        """Return the rows with a sparse accessor's replacements."""
        at, new = sparse.indices, sparse.values
        kind, shape = COMPONENTS[at.component_type], (sparse.count, rows.shape[1])
        indices = self._rows(at.buffer_view, at.byte_offset, (sparse.count, 1), kind, place)[:, 0]
        if (indices >= len(rows)).any():
            raise self.error(f"it changes row {indices.max()} of only {len(rows):,}", place)
        rows = rows.copy()
        rows[indices] = self._rows(new.buffer_view, new.byte_offset, shape, rows.dtype.str, place)
        return rows

    def numbers(self, number: int, place: str, *types: str) -> AnyArray:
        """Return an accessor's rows as floats, with normalised integers scaled."""
        values = self.values(number, place, *types)
        return as_floats(values, self.root.accessors[number].normalized)


def as_floats(values: AnyArray, normalized: bool) -> AnyArray:
    """Return values as floats. Integers that are `normalized` are fractions of the largest."""
    if values.dtype.kind == "f":
        return values
    if not normalized:
        return values.astype(np.float32)
    return np.asarray(np.maximum(values.astype(np.float32) / np.iinfo(values.dtype).max, -1))
