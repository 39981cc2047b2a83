"""Reads OBJ: meshes, each with one material, or points if there are no faces.

An OBJ lists positions (`v`), texture coordinates (`vt`) and normals (`vn`), each numbered on its
own. Each corner of a face (`f`) names one of each. OpenGL has one index for all three, so every
distinct combination becomes a vertex.

The file is not read line by line. `Statements` finds all lines with one keyword at once, and NumPy
converts them together. A line's number then tells which `usemtl` it comes after.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from spacesim.files.models import mtl, number_lines, polygons
from spacesim.files.models.source import ModelSource, fractions
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import UNCOLORED, Part

NONE = -1  # for the uv or the normal of a corner that has none
KEYWORDS = (b"mtllib", b"usemtl", b"v", b"vt", b"vn", b"f", b"l")
# For bytes.translate: each corner gets a line, on which its numbers are words.
ONE_CORNER_A_LINE = bytes.maketrans(bytes(range(33)) + b"/", b"\n" * 33 + b" ")


_NUMBER = re.compile(
    rb"(?i)[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|nan(\(\w*\))?|inf(inity)?|1[.,]#\w+)"
)


class Rows(NamedTuple):
    """The numbers of all the lines with one keyword. A faulty line has zeros."""

    values: AnyArray
    counts: AnyArray  # for each line
    faults: dict[int, str]  # the cause, by the index of the line among these


class Statements:
    """The lines of the file, by their keywords. Lines are counted from 0."""

    def __init__(self, source: ModelSource) -> None:
        self._source, text = source, _tidy(source.text())
        starts = number_lines.line_starts(text)
        if (np.frombuffer(text, np.uint8)[starts[:-1]] == ord(" ")).any():
            text[:] = re.sub(rb"(?m)^ +", b"", text)
            starts = number_lines.line_starts(text)
        self._codes, self._starts = np.frombuffer(text, np.uint8), starts
        self._lines = {keyword: self._take(keyword) for keyword in KEYWORDS}

    def _take(self, keyword: bytes) -> AnyArray:
        """Return the numbers of a keyword's lines, and overwrite the keyword there with spaces."""
        found = np.flatnonzero(self._codes[self._starts[:-1]] == keyword[0])
        for n, code in enumerate(keyword[1:], 1):
            found = found[self._codes[self._starts[found] + n] == code]
        found = found[self._codes[self._starts[found] + len(keyword)] <= ord(" ")]
        for n in range(len(keyword)):
            self._codes[self._starts[found] + n] = ord(" ")
        return np.asarray(found)

    def lines(self, keyword: bytes) -> AnyArray:
        return self._lines[keyword]

    def text(self, keyword: bytes) -> bytes:
        """Return all of a keyword's lines, without the keyword."""
        if not len(lines := self.lines(keyword)):
            return b""
        breaks = np.flatnonzero(np.diff(lines) > 1)
        firsts, lasts = lines[np.append(0, breaks + 1)], lines[np.append(breaks, -1)]
        runs = zip(self._starts[firsts].tolist(), self._starts[lasts + 1].tolist(), strict=True)
        view = self._codes.data
        return b"".join(view[start:end] for start, end in runs)

    def names(self, keyword: bytes) -> list[str]:
        return [name.strip() for name in self.text(keyword).decode().split("\n")[:-1]]

    def numbers(self, keyword: bytes, least: int) -> Rows:
        """Return the numbers of a keyword's lines. A line with fewer than `least` has a fault."""
        text = self.text(keyword)
        faults: dict[int, str] = {}
        with suppress(number_lines.BadLine):
            values, counts = number_lines.numbers(text)
            if (counts >= least).all():
                return Rows(values, counts, faults)
        lines = text.split(b"\n")
        for index, line in enumerate(lines[:-1]):
            given = line.split()
            good = list(takewhile(_NUMBER.fullmatch, given))
            bad = b"".join(given[len(good) : len(good) + 1])[:40].decode(errors="replace")
            if len(good) < least:
                too_few = f"`{keyword.decode()}` has too few numbers"
                faults[index] = f"{bad!r} is not a number" if bad else too_few
            elif bad:
                self._source.warn(
                    f"words after the numbers of `{keyword.decode()}` are passed over"
                )
            lines[index] = b"0 0 0" if index in faults else b" ".join(good)
        try:
            return Rows(*number_lines.numbers(b"\n".join(lines)), faults)
        except number_lines.BadLine as bad_line:
            raise self.error(keyword, bad_line.index, bad_line.cause) from None

    def note_ignored(self, keyword: bytes, faults: dict[int, str]) -> None:
        """Warn of the first of some faulty lines."""
        for index, cause in islice(faults.items(), 1):
            self._source.warn(f"line {self.lines(keyword)[index] + 1} is passed over: {cause}")

    def error(self, keyword: bytes, index: int, cause: str) -> Exception:
        return self._source.error(cause, int(self.lines(keyword)[index]) + 1)


def _tidy(given: bytes) -> bytearray:
    """Remove comments, tabs and continued lines. Each line keeps its number."""
    text = bytearray().join([given.replace(b"\t", b" "), b"\n\n"])
    if b"\\" in text:
        text[:] = re.sub(rb"\\\n(?:.*\\\n)*.*", _on_one_line, text)
    end = text.index(b"\n", text.rfind(b"#") + 1)  # of the last comment, which is mostly the first
    text[:end] = re.sub(rb"#(?<!\S#).*", _without_comment, bytes(text[:end]))
    return text


def _without_comment(comment: re.Match[bytes]) -> bytes:
    """Keep what follows a `#` only in a line that gives a name. names.py deals with those."""
    text, start = comment.string, comment.start()
    line = text[text.rfind(b"\n", 0, start) + 1 : start]
    return comment[0] if line.lstrip().startswith((b"usemtl ", b"mtllib ")) else b""


def _on_one_line(continued: re.Match[bytes]) -> bytes:
    return continued[0].replace(b"\\\n", b" ") + b"\n" * continued[0].count(b"\n")


class Faces(NamedTuple):
    """The vertex, UV and normal index of each corner, and each face's count of corners."""

    vertices: AnyArray
    uv: AnyArray
    normals: AnyArray
    sizes: AnyArray


def read(source: ModelSource) -> Iterator[Part]:
    file = Statements(source)
    source.check_size(points=len(file.lines(b"v")))
    faces = _faces(source, file)
    if len(file.lines(b"l")):
        source.note_ignored("lines")
    values, counts, faults = file.numbers(b"v", 3)
    if faults:
        used = set(faces.vertices.tolist()) if len(faces.sizes) else faults.keys()
        if fatal := faults.keys() & used:
            raise file.error(b"v", min(fatal), faults[min(fatal)])
    file.note_ignored(b"v", faults)
    positions = number_lines.columns(values, counts, 0, 3)
    colored = counts >= 6  # r, g and b follow x, y and z. In one file, some objects may have none
    colors = fractions(number_lines.columns(values, counts, 3, 3)) if colored.any() else None
    if colors is not None:
        colors[~colored] = UNCOLORED.color[:3]
    if not len(faces.sizes):
        yield Part(positions, colors=colors)
        return
    finite = np.asarray(np.isfinite(positions).all(axis=1))
    if (lost := faces.vertices[~finite[faces.vertices]]).size:
        raise file.error(b"v", lost[0], "a face uses this vertex, which is NaN or infinite")
    uv = _attribute(file, b"vt", 1, 2, faces.uv, faces.sizes)
    normals = _attribute(file, b"vn", 3, 3, faces.normals, faces.sizes)

    library = mtl.MaterialLibrary(source, file.names(b"mtllib"))
    for material, corners in _groups(file, library, faces, positions, colored):
        columns = faces.vertices, faces.uv, faces.normals
        given = [column[corners] for column in columns if column[corners[0]] != NONE]
        rows, kinds = polygons.distinct(*given)
        v, vt, vn = (column[corners[rows]] for column in columns)
        part = Part(
            positions=positions[v],
            faces=kinds.reshape(-1, 3),
            normals=None if vn[0] == NONE else normals[vn],
            uv=None if vt[0] == NONE else uv[vt],
            colors=colors[v] if colors is not None and colored[v].any() else None,
        )
        yield library.apply_material(part, material)


def _attribute(
    file: Statements, keyword: bytes, least: int, width: int, indices: AnyArray, sizes: AnyArray
) -> AnyArray:
    """Return the uv or the normals. A face that uses a faulty one gets NONE among `indices`."""
    values, counts, faults = file.numbers(keyword, least)
    if faults:
        file.note_ignored(keyword, faults)
        face_of = np.repeat(np.arange(len(sizes)), sizes)
        indices[np.isin(face_of, face_of[np.isin(indices, list(faults))])] = NONE
    return number_lines.columns(values, counts, 0, width)


def _faces(source: ModelSource, file: Statements) -> Faces:
    """Read the faces. A corner is written as v, v/vt, v//vn or v/vt/vn."""
    text = file.text(b"f").replace(b"//", b"/0/")
    sizes = number_lines.words_per_line(text)
    source.check_size(triangles=polygons.triangle_count(sizes))
    corners = text.translate(ONE_CORNER_A_LINE)
    try:
        if (lone := corners.find(b"\n ")) >= 0:
            raise number_lines.BadLine(corners.count(b"\n", 0, lone + 1), "a corner has no vertex")
        values, fields = number_lines.numbers(corners, whole=True)
    except number_lines.BadLine as bad:
        face = text.count(b"\n", 0, number_lines.line_starts(corners)[bad.index])
        raise file.error(b"f", face, bad.cause) from None
    del text, corners
    fields = fields[fields > 0]

    face_of, lists = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes), []
    for n, keyword in enumerate((b"v", b"vt", b"vn")):
        if n and not (fields > n).any():
            lists.append(np.full(len(fields), NONE, np.int32))
            continue
        numbers, given = number_lines.columns(values, fields, n, 1)[:, 0], file.lines(keyword)
        indices = numbers - 1
        if (numbers < 0).any():  # these count back from their own line
            before = np.searchsorted(given, file.lines(b"f"))[face_of]
            indices = np.where(numbers < 0, before + numbers, indices)
        wrong = (indices < 0) | (indices >= len(given))
        if keyword == b"v" and wrong.any():
            corner = wrong.argmax()
            cause = f"there is no vertex {numbers[corner]}; they count from 1 to {len(given):,}"
            raise file.error(b"f", face_of[corner], cause)
        if len(given) and (named := wrong & (numbers != 0)).any():
            line = file.lines(b"f")[face_of[named.argmax()]] + 1
            source.warn(f"from line {line}, faces name a `{keyword.decode()}` that is not there")
        lacking = np.bincount(face_of[wrong], minlength=len(sizes)) > 0  # then the whole face does
        lists.append(np.where(lacking[face_of], NONE, indices).astype(np.int32))
    return Faces(lists[0], lists[1], lists[2], sizes)


def _groups(
    file: Statements,
    library: mtl.MaterialLibrary,
    faces: Faces,
    positions: AnyArray,
    colored: AnyArray,
) -> Iterator[tuple[mtl.MaterialKey, AnyArray]]:
    """Yield the corners of the triangles that share a material, and lack the same attributes."""
    libraries_before = np.searchsorted(file.lines(b"mtllib"), file.lines(b"usemtl")).tolist()
    used = [library.find("", 0), *map(library.find, file.names(b"usemtl"), libraries_before)]
    numbers = {name: n for n, name in enumerate(dict.fromkeys(used))}
    latest = np.searchsorted(file.lines(b"usemtl"), file.lines(b"f"))
    of_faces = np.array([numbers[name] for name in used], np.int32)[latest]

    triangles = polygons.triangulated(positions, faces.vertices, faces.sizes)
    first = triangles[:, 0]
    materials = np.repeat(of_faces, faces.sizes)[first]
    kinds = materials  # and then one more binary digit for each attribute
    for lacking in (faces.uv == NONE, faces.normals == NONE, ~colored[faces.vertices]):
        kinds = 2 * kinds + lacking[first]
    order, names = np.argsort(kinds, kind="stable"), list(numbers)
    # The last comes first. So where two materials lie in one plane, the earlier one shows.
    for group in reversed(np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1)):
        if len(group):
            yield names[materials[group[0]]], triangles[group].ravel()
