"""Reading a path as people have it: TUM, EuRoC, KITTI, or any table with a header."""

import re
from pathlib import Path
from typing import NamedTuple

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import read_text
from spacesim.files.paths import bearings, table, tum
from spacesim.files.paths.columns import TUM, ColumnLayout
from spacesim.files.paths.order import settle_order
from spacesim.files.paths.rows import PoseRows
from spacesim.files.paths.times import TimeColumn
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.vectors import Vector

KITTI_RATE = 10.0

# Files of poses that are no paths, by what stands near their start.
_COLMAP = "COLMAP's: its images have no times, and their poses map world to camera"
_OTHER_FORMATS = {
    r"IMAGE_ID, *QW|(Image|Camera|3D point) list with": _COLMAP,
    r"\A\s*\d+( \S+){7} \d+ \S+\.(?i:jpe?g|png)\n(\S+ \S+ -?\d+ ?)*\n": _COLMAP,
    r'\A\s*{(?s:.*)"(transform_matrix|camera_path|camera_to_world)"': "nerfstudio's JSON",
}


class PathOptions(NamedTuple):
    """What the user says of a path. Each overrules the file, and any guess."""

    axes: str | None = None
    time_unit: str | None = None
    rate: float | None = None
    columns: ColumnLayout | None = None


NO_OPTIONS = PathOptions()


class OpenedPath(NamedTuple):
    """A path's poses, and what was read or guessed about them."""

    route: Trajectory
    surroundings: tum.Surroundings  # as the file names them
    up: Vector
    axes: str  # where the file's poses have their x, y and z
    assumed: list[str]  # each with the flag that overrules it


def _is_tum_row(line: str) -> bool:
    fields = table.split(line)
    return table.count_numbers(fields) == len(fields) == len(TUM)


def refuse_other_formats(path: Path, start: str) -> None:
    """By its name, or by the start of its text. What was converted may keep its old comments."""
    if any(_is_tum_row(line) for _, line in table.lines(start)):
        return
    known = (name for mark, name in _OTHER_FORMATS.items() if re.search(mark, start))
    binary = path.name in ("images.bin", "cameras.bin", "points3D.bin")
    if name := _COLMAP if binary else next(known, None):
        raise UserError(f"{path}: this file is {name}. Convert it to lines of `{' '.join(TUM)}`")


def read_path(
    path: Path,
    text: str | None = None,
    options: PathOptions = NO_OPTIONS,
    up: Vector | None = None,
) -> OpenedPath:
    """`text` is the file's, if that has already been read. `up` overrules the file's."""
    text = read_text(path, limits.PATH_BYTES) if text is None else text
    refuse_other_formats(path, text[:20_000])
    rows = PoseRows(path, text, options.columns)
    if rows.kitti and not options.rate:
        options = options._replace(rate=KITTI_RATE)
        rows.assumed.append(f"it has KITTI's {KITTI_RATE:g} rows a second (--rate)")
    column = TimeColumn(path, rows.times, rows.numbers)
    times, kept = column.seconds(options.time_unit, rows.layout.unit, options.rate, rows.assumed)

    notes = tum.read_notes(path, rows.notes)
    up, axes = up or notes.surroundings.up, options.axes or notes.axes
    positions, xyzw = rows.positions[kept], settle_order(path, rows, up, axes)[kept]
    _, likely_up, likely_axes = bearings.guess(positions, xyzw, up, axes)
    assumed = []
    if not up:
        assumed.append(f"up is {bearings.describe(likely_up)} (--up)")
    if not axes:
        assumed.append(f"the axes are {likely_axes} (--axes)")
    route = Trajectory(times, positions, tum.to_camera(xyzw, likely_axes), notes.rest)
    if notes.fovs and not (options.rate or options.time_unit):  # or their times would not fit
        route.set_fovs(list(notes.fovs), list(notes.fovs.values()))
    return OpenedPath(route, notes.surroundings, likely_up, likely_axes, assumed + rows.assumed)
