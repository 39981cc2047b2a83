"""From the lines of a path to its numbers, in whatever order it has them."""

import logging
import re
from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal

import numpy as np

from spacesim import limits
from spacesim.errors import UserError, counted
from spacesim.files.paths import columns, table, tum
from spacesim.files.paths.columns import EXAMPLE, POSE, SCALAR_FIRST, TUM, ColumnLayout
from spacesim.files.paths.header import (
    NORM_ERROR,
    TUM_LAYOUT,
    Header,
    find_header,
    layout_of,
    read_header,
)
from spacesim.rotation.matrices import determinant, drift, matrix_quaternion
from spacesim.rotation.vectors import Array, Vector

log = logging.getLogger(__name__)
NumberedLine = tuple[int, str]
KITTI_COLUMNS, EUROC_COLUMNS, VINS_COLUMNS = 12, 17, (8, 11)
Order = Literal["given", "TUM", "EuRoC", "VINS-Mono"]  # of a quaternion's parts: whose it is
FIRST_ROWS = 100  # that a header is held against


class PoseRows:
    """A file's rows as time, x, y, z, qx, qy, qz and qw, with the number of each one's line."""

    def __init__(self, path: Path, text: str, given: ColumnLayout | None) -> None:
        self._path, self._decimals = path, table.Decimals()
        self.assumed: list[str] = []  # each with the flag that overrules it
        self.times: Array | None
        self.notes: list[NumberedLine] = []  # our own comments
        self._above: deque[NumberedLine] = deque(maxlen=200)  # titles, headers and other comments
        self.kitti = False  # the rows are 3x4 matrices
        self.order: Order = "given"

        lines = self._checked(table.lines(text))
        first = self._pass_titles(lines, given)
        first_rows = [first, *islice(lines, FIRST_ROWS)]
        self._count = len(table.split(first[1]))
        self._named = bool(given)  # the order is that of a header or of --columns
        self.layout = given or self._by_header(first_rows)
        self._read(chain(first_rows, lines))

    def _fault(self, number: int, cause: object) -> UserError:
        return UserError(f"{self._path}, line {number}: {cause}")

    def _refuse_first(self, wrong: Any, cause: str) -> None:
        if wrong.any():
            raise self._fault(self.numbers[wrong.argmax()], cause)

    def _checked(self, lines: Iterable[NumberedLine]) -> Iterator[NumberedLine]:
        for number, line in lines:
            if len(line) > limits.LINE:
                raise self._fault(number, f"longer than the limit of {limits.LINE:,}")
            if "#" in line and (spoilt := table.SPREADSHEET_ERROR.search(line)):  # no comment
                raise self._fault(number, f"{spoilt[1]} is a spreadsheet's error")
            yield number, line

    def _pass_titles(
        self, lines: Iterator[NumberedLine], given: ColumnLayout | None
    ) -> NumberedLine:
        """Read on to the first row, and give it."""
        for number, line in lines:
            if self._is_row(line, given):
                return number, line
            if tum.OWN_COMMENT.match(line):
                self.notes.append((number, line))
            else:
                self._above.append((number, line))
        raise UserError(f"{self._path}: no poses; a path has lines of `{' '.join(TUM)}`")

    def _is_row(self, line: str, given: ColumnLayout | None) -> bool:
        """A line with many words is a row only if it has its numbers where they would be read."""
        fields = table.split(line)
        if table.is_surely_row(fields):
            return True
        if table.count_numbers(fields) < len(POSE):
            return False
        header = self._header_over(line)
        layout = given or (header and layout_of(header.names)) or TUM_LAYOUT
        read = [fields[n] for n in layout.places.values() if n < len(fields)]
        return table.count_numbers(read) >= len(POSE)

    def _header_over(self, row: str) -> Header | None:
        return find_header(self._above, len(table.split(row)), table.blank_columns(row))

    def _by_header(self, first_rows: list[NumberedLine]) -> ColumnLayout:
        first = first_rows[0]
        header = self._header_over(first[1])
        if not header or self._is_kitti(first):
            return self._by_count(first)
        values = [table.rough_values(table.split(line)) for _, line in first_rows]
        try:
            layout, self._named, doubt = read_header(header, values)
        except ValueError as error:
            raise self._fault(header.line, error) from None
        if not self._named:
            layout = self._by_count(first)._replace(unit=layout.unit)
        if doubt and (self._named or self._count >= len(TUM)):  # with fewer, an error follows
            order = " ".join(sorted(layout.places, key=layout.places.__getitem__))
            log.warning(
                f"{self._path}, line {header.line}: {doubt}, so they are read as {order}. "
                f"If that is wrong, give their order, as in {EXAMPLE}"
            )
        if not self._named:
            return layout
        if "t" in layout.places and len(header.names) > len(POSE):
            name = header.names[layout.places["t"]]
            if columns.roles_of([name]) != ["t"] and not layout.unit:
                self.assumed.append(f"{name!r} counts seconds (--rate)")
        return layout

    def _is_kitti(self, first: NumberedLine) -> bool:
        try:
            row = table.Decimals().read(table.split(first[1]), first[0])
        except ValueError:
            return False
        return len(row) == KITTI_COLUMNS and drift(_kitti_rotation(row)) < 0.01

    def _by_count(self, first: NumberedLine) -> ColumnLayout:
        if self._is_kitti(first):
            self.kitti = True
            return ColumnLayout({})
        in_nanoseconds = re.match(r"\d{19},", first[1])
        if in_nanoseconds and self._count == EUROC_COLUMNS:
            self.order = "EuRoC"
        elif in_nanoseconds and self._count in VINS_COLUMNS and re.search(r"\d,$", first[1]):
            self.order = "VINS-Mono"
        else:
            self.order = "TUM"
        return TUM_LAYOUT if self.order == "TUM" else columns.in_order(SCALAR_FIRST)

    def _read(self, lines: Iterable[NumberedLine]) -> None:
        places = self.layout.places
        picked = [places[role] for role in ("t", *POSE, "ns") if role in places]
        needed = KITTI_COLUMNS if self.kitti else max(picked) + 1
        values, numbers = array("d"), array("l")
        for number, line in lines:
            if not (fields := table.split(line)):
                continue
            try:
                # Its last columns may be empty, if separators show that the others are not.
                short = self._named and len(fields) < self._count and line[-1] in ",;"
                if len(fields) < needed or (len(fields) != self._count and not short):
                    raise ValueError(self._count_fault(len(fields), needed))
                if self.kitti:
                    row = self._decimals.read(fields, number)
                    values.extend((*row[3::4], *_kitti_quaternion(row)))
                else:
                    values.extend(self._decimals.read([fields[n] for n in picked], number))
            except ValueError as error:
                raise self._fault(number, error) from None
            numbers.append(number)
        if self._decimals.doubtful:
            number, field = self._decimals.doubtful
            raise self._fault(number, f"is the comma in {field} a decimal mark? Use a point")

        self.numbers, data = numbers, np.frombuffer(values).reshape(len(numbers), -1)
        self._refuse_first(~np.isfinite(data).all(axis=1), "NaN and infinity are no part of a pose")
        self.times = None
        if "t" in places:
            self.times, data = data[:, 0], data[:, 1:]
            if "ns" in places:
                self.times = self.times + data[:, -1] / 1e9
        self.positions, self.xyzw = data[:, :3], data[:, 3:7]
        self._check_poses(unnamed_extras=not (self._named or self.kitti) and self._count > needed)

    def _count_fault(self, count: int, needed: int) -> str:
        found = counted(count, "column")
        if self._count >= needed:
            return f"{found}, where the first row has {self._count}"
        if self._named:
            return f"{found}, where --columns names {needed}"
        fault = f"{found}, where a path has 8 ({' '.join(TUM)})"
        if count == len(POSE):
            fault += '. With no times, give --rate HZ --columns "x y z qx qy qz qw"'
        return fault

    def _check_poses(self, unnamed_extras: bool) -> None:
        far = np.abs(self.positions).max(axis=1) > limits.COORDINATE
        self._refuse_first(far, f"a coordinate is beyond the limit of {limits.COORDINATE:g}")
        norms = np.hypot.reduce(self.xyzw / 2, axis=1)  # halved, so that nothing overflows
        odd = np.abs(norms - 0.5) > NORM_ERROR / 2
        if unnamed_extras:
            self._refuse_first(
                odd,
                f"{self._count} columns, of which the 5th to the 8th are no unit quaternion. Give "
                'their order, as in --columns "_ t x y z qx qy qz qw". If commas are both '
                "separator and decimal mark, use semicolons or tabs",
            )
        self._refuse_first(~self.xyzw.any(axis=1), "the quaternion is zero, which is no rotation")
        if odd.any():
            log.warning(
                f"{self._path}, line {self.numbers[odd.argmax()]}: the quaternion's norm is "
                f"{2 * float(norms[odd.argmax()]):.3g}, so the columns may be in another order. "
                f"If so, give it, as in {EXAMPLE}"
            )


def _kitti_rotation(row: list[float]) -> tuple[Vector, Vector, Vector]:
    return (row[0], row[1], row[2]), (row[4], row[5], row[6]), (row[8], row[9], row[10])


def _kitti_quaternion(row: list[float]) -> tuple[float, ...]:
    rotation = _kitti_rotation(row)
    if not (drift(rotation) < 0.01 and determinant(rotation) > 0):
        raise ValueError("this row of KITTI's format holds no rotation")
    w, x, y, z = matrix_quaternion(rotation)
    return x, y, z, w
