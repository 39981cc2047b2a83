"""Reads a path's lines into poses, in whatever order it has its columns."""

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
from spacesim.files.paths import advice, airsim, columns, kitti, table, tum
from spacesim.files.paths.columns import POSE, SCALAR_FIRST, TUM, ColumnLayout
from spacesim.files.paths.header import (
    NORM_ERROR,
    TUM_LAYOUT,
    Header,
    find_header,
    layout_of,
    read_header,
)
from spacesim.rotation.vectors import Array

log = logging.getLogger(__name__)
NumberedLine = tuple[int, str]
EUROC_COLUMNS, VINS_COLUMNS = 17, (8, 11)
Order = Literal["given", "TUM", "EuRoC", "VINS-Mono"]  # of a quaternion's parts: whose it is
FIRST_ROWS = 100  # that a header is compared with


class PoseRows:
    """A file's rows as time, x, y, z, qx, qy, qz and qw, with the number of each one's line."""

    def __init__(self, path: Path, text: str, given: ColumnLayout | None) -> None:
        self._path, self._number_reader = path, table.NumberReader()
        self.assumed: list[str] = []  # each with the flag that overrules it
        self.times: Array | None
        self.notes: list[NumberedLine] = []  # our own comments
        self._above: deque[NumberedLine] = deque(maxlen=200)  # titles, headers and other comments
        self.kitti = False  # the rows are matrices
        self.order: Order = "given"

        lines = self._checked(table.lines(text))
        first = self._pass_titles(lines, given)
        first_rows = [first, *islice(lines, FIRST_ROWS)]
        split_rows = (table.split(line) for _, line in first_rows)
        self._first_values = [table.rough_values(fields) for fields in split_rows if fields]
        self._count = len(table.split(first[1]))
        self.airsim = airsim.header_among(line for _, line in self._above)
        self._named = bool(given)  # the order is that of a header or of --columns
        self.layout = self._with_headers_unit(given, first) if given else self._by_header(first)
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
        """Read on to the first row, and return it."""
        for number, line in lines:
            if self._is_row(line, given):
                return number, line
            if tum.OWN_COMMENT.match(line):
                self.notes.append((number, line))
            else:
                self._above.append((number, line))
        raise UserError(f"{self._path}: no poses; a path has lines of `{' '.join(TUM)}`")

    def _is_row(self, line: str, given: ColumnLayout | None) -> bool:
        """Return whether a line is a row. With many words, its pose's columns must be numbers."""
        fields = table.split(line)
        if table.is_surely_row(fields):
            return True
        needed = min(len(POSE), len(given.places)) if given else len(POSE)
        if table.count_numbers(fields) < needed:
            return False
        header = self._header_over(line)
        layout = given or (header and layout_of(header.names)) or TUM_LAYOUT
        read = [fields[n] for n in layout.places.values() if n < len(fields)]
        return table.count_numbers(read) >= needed

    def _header_over(self, row: str) -> Header | None:
        return find_header(self._above, len(table.split(row)), table.blank_columns(row))

    def _with_headers_unit(self, given: ColumnLayout, first: NumberedLine) -> ColumnLayout:
        """Return the layout of `--columns`, with the unit that a header gives its time."""
        header, column = self._header_over(first[1]), given.places.get("t")
        if not (header and header.separated) or column is None or column >= len(header.names):
            return given
        return given._replace(unit=columns.time_unit(header.names[column]))

    def _by_header(self, first: NumberedLine) -> ColumnLayout:
        """Return the layout that a header gives, or else the one for this count of columns."""
        if self.airsim and (known := airsim.layout(self.airsim, self._first_values)):
            self._named = True
            return known
        header = self._header_over(first[1])
        if not header or self._is_kitti():
            return self._by_count(first)
        try:
            layout, self._named, doubt = read_header(header, self._first_values)
        except ValueError as error:
            raise self._fault(header.line, error) from None
        if not self._named:
            layout = self._by_count(first)._replace(unit=layout.unit)
        if doubt and (self._named or self._count >= len(TUM)):  # with fewer, an error follows
            order = " ".join(sorted(layout.places, key=layout.places.__getitem__))
            log.warning(
                f"{self._path}, line {header.line}: {doubt}, so they are read as {order}. "
                f"If qw is at the quaternion's other end, give "
                f"{advice.as_flags(advice.with_scalar_moved(layout.places))}"
            )
        if not self._named:
            return layout
        if "t" in layout.places and len(header.names) > len(POSE):
            name = header.names[layout.places["t"]]
            if columns.roles_of([name]) != ["t"] and not layout.unit:
                self.assumed.append(f"{name!r} counts seconds (--rate)")
        return layout

    def _is_kitti(self) -> bool:
        """Return whether the rows are matrices. With 12 columns, the first row decides."""
        rows = self._first_values[:1] if self._count == 12 else self._first_values
        return all(kitti.has_matrix(row) for row in rows if len(row) == self._count)

    def _by_count(self, first: NumberedLine) -> ColumnLayout:
        """Return the layout of the known format whose rows look like the first one."""
        if self._is_kitti():
            self.kitti = True
            return ColumnLayout({"t": 0} if kitti.MATRIX_STARTS[self._count] else {})
        in_nanoseconds = re.match(r"\d{19},", first[1])
        if in_nanoseconds and self._count == EUROC_COLUMNS:
            self.order = "EuRoC"
        elif in_nanoseconds and self._count in VINS_COLUMNS and re.search(r"\d,$", first[1]):
            self.order = "VINS-Mono"
        else:
            self.order = "TUM"
        return TUM_LAYOUT if self.order == "TUM" else columns.in_order(SCALAR_FIRST)

    def _read(self, lines: Iterable[NumberedLine]) -> None:
        """Read all rows into `times`, `positions` and `xyzw`."""
        places = self.layout.places
        picked = [places[role] for role in ("t", *POSE, "ns") if role in places]
        needed = self._count if self.kitti else max(picked) + 1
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
                    values.extend(kitti.pose(self._number_reader.read(fields, number)))
                else:
                    values.extend(self._number_reader.read([fields[n] for n in picked], number))
            except ValueError as error:
                raise self._fault(number, error) from None
            numbers.append(number)
        if self._number_reader.doubtful:
            number, field = self._number_reader.doubtful
            raise self._fault(number, f"is the comma in {field} a decimal mark? Use a point")

        self.numbers, data = numbers, np.frombuffer(values).reshape(len(numbers), -1)
        self._refuse_first(~np.isfinite(data).all(axis=1), "NaN and infinity are no part of a pose")
        self.times = None
        if "t" in places:
            self.times, data = data[:, 0], data[:, 1:]
            if "ns" in places:
                self.times = self.times + data[:, -1] / 1e9
        self.positions, self.xyzw = data[:, :3], np.zeros((len(data), 4))
        if self.kitti or "qw" in places:
            self.xyzw = data[:, 3:7]
        self._check_poses(unnamed_extras=not (self._named or self.kitti) and self._count > needed)

    def _count_fault(self, count: int, needed: int) -> str:
        found = counted(count, "column")
        if self._count >= needed:
            return f"{found}, where the first row has {self._count}"
        if self._named:
            return f"{found}, where --columns names {needed}"
        return f"{found}, where a path has 8 ({' '.join(TUM)}){self._advice()}"

    def _advice(self) -> str:
        """Return the end of a message, with the `--columns` that would fit the rows."""
        sentence = advice.columns_advice(self._first_values)
        return f". {sentence}" if sentence else ""

    def _check_poses(self, unnamed_extras: bool) -> None:
        """Refuse positions that are too far, and quaternions that are zero or in other columns."""
        far = np.abs(self.positions).max(axis=1) > limits.COORDINATE
        self._refuse_first(far, f"a coordinate is beyond the limit of {limits.COORDINATE:g}")
        if not self.xyzw.any():  # the path has positions only
            return
        norms = np.hypot.reduce(self.xyzw / 2, axis=1)  # halved, so that nothing overflows
        odd = np.abs(norms - 0.5) > NORM_ERROR / 2
        if unnamed_extras and odd.any():
            self._refuse_first(
                odd,
                f"{self._count} columns, of which the 5th to the 8th are no unit quaternion. If "
                "commas are both separator and decimal mark, use semicolons or tabs"
                + self._advice(),
            )
        self._refuse_first(~self.xyzw.any(axis=1), "the quaternion is zero, which is no rotation")
        if odd.any():
            log.warning(
                f"{self._path}, line {self.numbers[odd.argmax()]}: the quaternion's norm is "
                f"{2 * float(norms[odd.argmax()]):.3g}, so the columns may be in another order"
                + self._advice()
            )
