"""Paths: TUM trajectories, lines of `time x y z qx qy qz qw`."""

import logging
import math
import re
from array import array
from pathlib import Path
from urllib.parse import quote, unquote

import numpy as np

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files import table
from spacesim.files.disk import read_text
from spacesim.files.outputs import replacing
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.vectors import Array

log = logging.getLogger(__name__)
COLUMNS = ("time", "x", "y", "z", "qx", "qy", "qz", "qw")
SAME_TIME = 1e-12  # seconds
_OTHER_FORMATS = {
    12: "that is KITTI's format, a 3x4 matrix with no time",
    17: "that is EuRoC's format, with nanoseconds and the scalar first",
}
_NOTE = re.compile(r"^\W*spacesim (scene|scene-url|ends): *(.*?)[\s,;\"]*$", re.I)


def tum_to_camera(xyzw: Array) -> Array:
    """TUM's quaternions as camera orientations.

    TUM's maps camera to world, with y down and z forward: ours inverted, times a half turn about
    x. Multiplied out, that only moves and negates components, so it loses no digit.
    """
    x, y, z, w = xyzw.T
    return np.stack([x, w, z, -y], axis=-1)


def camera_to_tum(wxyz: Array) -> Array:
    """The inverse of `tum_to_camera`."""
    w, x, y, z = wxyz.T
    return np.stack([w, -z, y, x], axis=-1)


def _column_order(fields: list[str]) -> list[int] | None:
    """Where each of our columns is, if the fields are a header that names all eight."""
    names = [re.sub(r"[\[(].*|[^a-z]", "", field.casefold()) for field in fields]
    names = [re.sub(r"^(t|p|pos|position)(?=[xyz]$)", "", name) for name in names if name]
    names = [re.sub(r"^(quat|quaternion|orientation)(?=[wxyz]$)", "q", name) for name in names]
    names = ["time" if re.fullmatch(r"t|ts|time.*|stamp|seconds", name) else name for name in names]
    return [names.index(name) for name in COLUMNS] if sorted(names) == sorted(COLUMNS) else None


def _check_row(row: list[float], first: float, latest: float) -> None:
    if not all(map(math.isfinite, row)):
        raise ValueError("NaN and infinity are no part of a pose")
    if max(map(abs, row[:4])) > limits.COORDINATE:
        cause = f"beyond the limit of {limits.COORDINATE:g}; times must be in seconds"
        raise ValueError(f"a time or a coordinate is {cause}")
    if not any(row[4:]):
        raise ValueError("the quaternion is zero, which is no rotation")
    if row[0] < latest:
        raise ValueError(f"time runs backwards, from {latest!r} to {row[0]!r}")
    if row[0] - first > limits.SECONDS:
        raise ValueError(f"past the limit of {limits.SECONDS:,} s; are its times in seconds?")


def _count_fault(fields: list[str], line: str) -> ValueError:
    cause = (
        f"{len(fields)} column{'s' * (len(fields) != 1)}, where a path has 8 ({' '.join(COLUMNS)})"
    )
    if 8 < len(fields) <= 16 and "," in line and "." not in line and ";" not in line:
        cause += "; are commas both separator and decimal mark? Use semicolons or tabs"
    elif len(fields) in _OTHER_FORMATS:
        cause += f"; {_OTHER_FORMATS[len(fields)]}. Convert it to TUM first"
    return ValueError(cause)


def read_path(path: Path, text: str | None = None) -> tuple[Trajectory, str | None]:
    """A path, and the scene that it names, if any. Of rows with one time the first is kept."""
    if text is None:
        text = read_text(path, limits.PATH_BYTES)
    values, decimals = array("d"), table.Decimals()
    order: list[int] | None = None
    notes: dict[str, str] = {}
    latest, repeats, first_repeat = -math.inf, 0, 0
    for number, line in table.lines(text):
        if len(line) > limits.LINE:
            raise UserError(f"{path}, line {number}: longer than the limit of {limits.LINE:,}")
        if spoilt := table.SPREADSHEET_ERROR.search(line):  # which would pass for a comment
            raise UserError(f"{path}, line {number}: {spoilt[1]} is a spreadsheet's error")
        fields = table.split(line)
        if (
            not values
            and 2 * sum(map(bool, map(table.NUMBER.fullmatch, fields))) <= len(fields) < 99
        ):
            order = _column_order(table.split(line.lstrip('"#'))) or order  # a title or header
            if note := _NOTE.match(line):
                notes[note[1].lower()] = note[2]
            continue
        if not fields:
            continue
        try:
            if len(fields) != len(COLUMNS):
                raise _count_fault(fields, line)
            row = decimals.read([fields[n] for n in order] if order else fields, number)
            _check_row(row, values[0] if values else row[0], latest)
        except ValueError as error:
            raise UserError(f"{path}, line {number}: {error}") from None
        if row[0] - latest < SAME_TIME:
            repeats, first_repeat = repeats + 1, first_repeat or number
        else:
            values.extend(row)
            latest = row[0]

    if decimals.doubtful:
        number, field = decimals.doubtful
        raise UserError(
            f"{path}, line {number}: is the comma in {field} a decimal mark? Use a point"
        )
    if not values:
        raise UserError(f"{path}: no poses; a path has lines of `{' '.join(COLUMNS)}`")
    if repeats:
        rows = "1 row repeats" if repeats == 1 else f"{repeats} rows repeat"
        log.warning(f"{path}, line {first_repeat}: {rows} an earlier time; the first is kept")
    data = np.frombuffer(values).reshape(-1, 8)
    rest = notes.get("ends", "").lower() == "rest"
    scene = notes.get("scene")
    if "scene-url" in notes:
        scene = unquote(notes["scene-url"], errors="surrogateescape")
    return Trajectory(data[:, 0], data[:, 1:4], tum_to_camera(data[:, 4:]), rest), scene


def _scene_note(scene: str) -> str:
    """The comment that names a scene. What would not read back from one line is percent-encoded."""
    plain = f"# spacesim scene: {scene}"
    read_back = [note[2] for _, line in table.lines(plain) if (note := _NOTE.match(line))]
    if scene.isprintable() and read_back == [scene]:
        return plain
    return f"# spacesim scene-url: {quote(scene, errors='surrogateescape')}"


def write_path(path: Path, route: Trajectory, scene: str | None = None) -> None:
    """Write every digit, so that the file reads back equal."""
    rows = np.column_stack([route.times, route.positions, camera_to_tum(route.orientations)]) + 0.0
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        if scene:
            file.write(f"{_scene_note(scene)}\n")
        if route.rest:
            file.write("# spacesim ends: rest\n")
        file.write("# timestamp tx ty tz qx qy qz qw\n")
        file.writelines(" ".join(map(repr, row.tolist())) + "\n" for row in rows)
