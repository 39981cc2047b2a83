"""PLY's syntax: a header that declares elements, and then their rows, in binary or as text.

A text body is first converted into binary doubles, so that one reader serves both. If all rows of
an element have the same length, its columns are strided views into the body and cost nothing. Only
rows whose lists differ in length are walked one by one.
"""

import re
import struct
from array import array
from itertools import islice
from typing import NamedTuple

import numpy as np

from spacesim.errors import UserError
from spacesim.files.disk.reading import decode
from spacesim.files.models import number_lines
from spacesim.files.models.source import ModelSource
from spacesim.rotation.vectors import AnyArray

# The codes are those of both struct and NumPy.
TYPES = {
    name: code
    for code, names in {
        "b": "char int8",
        "B": "uchar uint8 bool",
        "h": "short int16",
        "H": "ushort uint16",
        "i": "int int32",
        "I": "uint uint32",
        "q": "int64",
        "Q": "uint64",
        "e": "float16",
        "f": "float float32",
        "d": "double float64",
    }.items()
    for name in names.split()
}
BYTE_ORDERS = {"ascii": "=", "binary_little_endian": "<", "binary_big_endian": ">"}
MOST_PROPERTIES = 1000
MOST_HEADER_BYTES = 10**6
DOUBLE_BYTES = 8


class Property(NamedTuple):
    """A column of an element. A list also has the type of its length."""

    name: str
    kind: str
    length: str = ""


class Element(NamedTuple):
    """A table, such as `vertex` or `face`."""

    name: str
    rows: int
    properties: list[Property]


class Column(NamedTuple):
    """A property's values. A list's stand one after the other, and `sizes` has each row's count."""

    values: AnyArray
    sizes: AnyArray | None = None


class RepairedRows(NamedTuple):
    """A text body and its elements, changed so that they agree."""

    elements: list[Element]
    text: bytes
    warning: str


def repaired_rows(elements: list[Element], text: bytes) -> RepairedRows | None:
    """Read a text body with one row to a line, where it does not agree with its header.

    Words after the end of a row are dropped. So are an element's last properties, if none of its
    rows has them. Returns None if that does not help.
    """
    lines = (row for line in text.split(b"\n") if (row := line.split()))
    repaired, kept, warning = [], [], ""
    for element in elements:
        rows = list(islice(lines, min(element.rows, len(text))))
        lengths = [_whole_properties(element, row) for row in rows]
        if len(rows) < element.rows or len(counts := {count for count, _ in lengths}) > 1:
            return None
        if not (count := counts.pop()):
            return None
        has_more = any(len(row) > used for row, (_, used) in zip(rows, lengths, strict=True))
        if count < len(element.properties):
            if has_more or element.properties[count].name in ("x", "y", "z"):
                return None
            name = element.properties[count].name
            warning = f"its header declares `{name}` for `{element.name}`, and the rows lack it"
        elif has_more:
            warning = f"a `{element.name}` has more than the header declares, which is passed over"
        repaired.append(element._replace(properties=element.properties[:count]))
        kept += [b" ".join(row[:used]) for row, (_, used) in zip(rows, lengths, strict=True)]
    return RepairedRows(repaired, b"\n".join([*kept, b""]), warning) if warning else None


def _whole_properties(element: Element, row: list[bytes]) -> tuple[int, int]:
    """Return how many properties a row has in full, and how many words those take."""
    used = 0
    for count, prop in enumerate(element.properties):
        size = 1
        if prop.length and used < len(row):
            size += int(row[used]) if row[used].isdigit() and len(row[used]) < 10 else len(row)
        if used + size > len(row):
            return count, used
        used += size
    return len(element.properties), used


class PlyFile:
    """An open PLY file. The header is read at once, so that limits are checked before any row."""

    def __init__(self, source: ModelSource) -> None:
        self._source, data = source, source.data()
        # A text editor may have saved it in another encoding, or with other line ends.
        if not re.match(rb"ply\n", data) and b"format binary" not in data[:1000]:
            data = source.text()
        start = re.match(rb"(?i)(?:\xef\xbb\xbf)?\s*ply[ \t]*(\r\n|\r|\n)", data)
        # A binary body may begin with a line end, so the first line says which kind is meant.
        ending = rb"\r" if start and start[1] == b"\r" else rb"\r?\n"
        end = re.compile(rb"(?<=[\r\n])[ \t]*end_header[ \t]*" + ending).search(
            data, 0, MOST_HEADER_BYTES
        )
        if not (start and end):
            raise source.error("it has no header from `ply` to `end_header`")
        lines = re.split(r"\r\n|\r|\n", decode(source.path, data[: end.start()], warn=False))
        self.elements: list[Element] = []
        self.comments: list[str] = []
        self._format = ""
        for number, line in enumerate(lines, 1):
            self._declare(number, line)
        if not self._format:
            raise source.error(f"its header has no `format`, which is {', '.join(BYTE_ORDERS)}")
        self._body: memoryview = memoryview(data)[end.end() :]
        self._first_line = len(lines) + 1
        self._line_starts: AnyArray | None = None  # in text: where each line's numbers start
        self._fault: number_lines.BadLine | None = None  # the line at which the numbers ended

    def _declare(self, number: int, line: str) -> None:
        """Read a line of the header. One with no keyword is taken for a comment, and is skipped."""
        properties = self.elements[-1].properties if self.elements else None
        known = properties is not None and len(properties) < MOST_PROPERTIES
        match line.split():
            case ["comment", *_]:
                self.comments.append(line.strip().removeprefix("comment").strip())
            case ["format", name, _] if name in BYTE_ORDERS:
                self._format = name
            case ["element", name, rows] if re.fullmatch(r"[0-9]{1,15}", rows):
                self.elements.append(Element(name, int(rows), []))
            case ["property", kind, name] if known and (kind in TYPES or self.is_text):
                self.elements[-1].properties.append(Property(name, TYPES.get(kind, "d")))
            case ["property", "list", length, kind, name] if known and (
                {length, kind} <= set(TYPES) or self.is_text
            ):
                codes = TYPES.get(kind, "d"), TYPES.get(length, "d")
                self.elements[-1].properties.append(Property(name, *codes))
            case ["format" | "element" | "property", *_]:
                raise self._source.error(f"{line.strip()[:80]!r} is not understood", number)

    @property
    def is_text(self) -> bool:
        return self._format == "ascii"

    def tables(self) -> list[tuple[Element, dict[str, Column]]]:
        """Return each element with its columns."""
        elements = [element for element in self.elements if element.rows and element.properties]
        if not self.is_text:
            return self._tables(elements)
        text = (bytes(self._body) + b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        try:
            self._convert_text(text)
            return self._tables(elements)
        except UserError:
            if not (repaired := repaired_rows(elements, text)):
                raise
        self._source.warn(repaired.warning)
        self._convert_text(repaired.text)
        return self._tables(repaired.elements)

    def _tables(self, elements: list[Element]) -> list[tuple[Element, dict[str, Column]]]:
        tables, offset = [], 0
        for element in elements:
            columns, offset = self._table(element, offset)
            tables.append((element, columns))
        return tables

    def _convert_text(self, text: bytes) -> None:
        """Make the body binary, with doubles only."""
        try:
            values, counts = number_lines.numbers(text)
        except number_lines.BadLine as bad:  # which does no harm after the last row
            self._fault = bad
            values, counts = number_lines.numbers(text[: number_lines.line_starts(text)[bad.index]])
        self._body = values.data.cast("B")
        self._line_starts = DOUBLE_BYTES * number_lines.starts_of(counts)

    def _type(self, code: str) -> np.dtype[np.generic]:
        return np.dtype("d" if self.is_text else BYTE_ORDERS[self._format] + code)

    def _table(self, element: Element, offset: int) -> tuple[dict[str, Column], int]:
        """Return an element's columns, and the offset at which it ends."""
        return self._even_table(element, offset) or self._ragged_table(element, offset)

    def _even_table(self, element: Element, offset: int) -> tuple[dict[str, Column], int] | None:
        """Return the table and its end if all rows are laid out as the first is, or else None."""
        (starts,), (sizes,), first_end = self._walk(element, offset, rows=1)
        stride = first_end - offset
        end = offset + stride * element.rows
        if end > len(self._body):
            return None
        columns = {}
        for prop, start, size in zip(element.properties, starts, sizes, strict=True):
            counts = None
            if prop.length:
                at = start - self._type(prop.length).itemsize
                if (self._strided(prop.length, at, element.rows, stride, 1) != size).any():
                    return None
                counts = np.full(element.rows, size, np.int32)
            values = self._strided(prop.kind, start, element.rows, stride, size)
            columns[prop.name] = Column(values.reshape(-1), counts)
        self._check_lines(element, offset + stride * np.arange(element.rows + 1))
        return columns, end

    def _strided(self, kind: str, start: int, rows: int, stride: int, width: int) -> AnyArray:
        dtype = self._type(kind)
        return np.ndarray((rows, width), dtype, self._body, start, (stride, dtype.itemsize))

    def _ragged_table(self, element: Element, offset: int) -> tuple[dict[str, Column], int]:
        """Return the table and its end, by walking rows whose lists differ in length."""
        if not any(prop.length for prop in element.properties):
            raise self._cut_short(element)
        starts, sizes, end = self._walk(element, offset, element.rows)
        first = element.properties[0]
        rows = starts[:, 0] - (self._type(first.length).itemsize if first.length else 0)
        self._check_lines(element, np.append(rows, end))
        columns = {}
        for prop, start, size in zip(element.properties, starts.T, sizes.T, strict=True):
            width = self._type(prop.kind).itemsize
            places = np.repeat(start - width * number_lines.starts_of(size), size)
            places += width * np.arange(len(places))
            at_every_byte = self._strided(prop.kind, 0, max(0, len(self._body) - width + 1), 1, 1)
            columns[prop.name] = Column(at_every_byte[places, 0], size if prop.length else None)
        return columns, end

    def _walk(self, element: Element, offset: int, rows: int) -> tuple[AnyArray, AnyArray, int]:
        """Return where each property's values start in each row, their counts, and the end."""
        order, total, found = BYTE_ORDERS[self._format], len(self._body), array("q")
        steps = []  # for each property: how to read a list's length, and the bytes of a value
        for prop in element.properties:
            length = struct.Struct(order + self._type(prop.length).char) if prop.length else None
            steps.append((length, self._type(prop.kind).itemsize))
        for _ in range(rows):
            for length, width in steps:
                size = 1
                if length:
                    if offset + length.size > total:
                        raise self._cut_short(element)
                    (size,) = length.unpack_from(self._body, offset)
                    if not (0 <= size <= total and size % 1 == 0):
                        cause = f"a `{element.name}` has a list of length {size:g}"
                        raise self._source.error(cause, self._line_at(offset))
                    offset += length.size
                found.extend((offset, int(size)))
                offset += int(size) * width
        if offset > total:
            raise self._cut_short(element)
        starts, sizes = np.frombuffer(found, np.int64).reshape(rows, -1, 2).transpose(2, 0, 1)
        return starts, sizes, offset

    def _line_at(self, offset: int) -> int | str:
        if self._line_starts is None:
            return ""
        return self._first_line + int(np.searchsorted(self._line_starts, offset, "right")) - 1

    def _check_lines(self, element: Element, offsets: AnyArray) -> None:
        """Check that each row of a text begins a line, or one lost number would shift the rest."""
        if self._line_starts is not None:
            known = np.append(self._line_starts, len(self._body))
            if (astray := known[np.searchsorted(known, offsets)] != offsets).any():
                cause = f"this `{element.name}` has other numbers than the header declares"
                raise self._source.error(cause, self._line_at(offsets[astray.argmax() - 1]))

    def _cut_short(self, element: Element) -> Exception:
        if self._fault:
            return self._source.error(self._fault.cause, self._first_line + self._fault.index)
        cause = f"it is cut short: the header declares {element.rows:,} of `{element.name}`"
        return self._source.error(cause)
