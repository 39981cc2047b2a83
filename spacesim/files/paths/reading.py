"""Reads a path as people have it: TUM, EuRoC, KITTI, or any table with a header."""

import logging
import re
from pathlib import Path
from typing import NamedTuple

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import read_text
from spacesim.files.paths import airsim, axis_inference, kitti, table, tum
from spacesim.files.paths.columns import TUM, ColumnLayout
from spacesim.files.paths.heading import facing_forward
from spacesim.files.paths.quaternion_order import sensor_to_world
from spacesim.files.paths.rows import PoseRows
from spacesim.files.paths.times import TimeColumn
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.vectors import AnyArray, Array, Vector

log = logging.getLogger(__name__)
MOST_FRAMES = 1e8  # a larger whole number before a matrix is a time, and no frame number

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
    inverse: bool | None = None


NO_OPTIONS = PathOptions()


class OpenedPath(NamedTuple):
    """A path's poses, and what was read or guessed about them."""

    trajectory: Trajectory
    scene_settings: tum.SceneSettings  # as the file names them
    up: Vector
    axes: str  # where the file's poses have their x, y and z
    assumed: list[str]  # each with the flag that overrules it
    other_readings: list[str]  # sentences, each with the flags of another possible reading


def _is_tum_row(line: str) -> bool:
    fields = table.split(line)
    return table.count_numbers(fields) == len(fields) == len(TUM)


def refuse_other_formats(path: Path, start: str) -> None:
    """Raise UserError for a file of poses that is no path, known by its name or its start.

    A file with rows of TUM is let through, since what was converted may keep its old comments.
    """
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
    """Read a path. `text` is the file's, if already read, and `up` overrides the file's."""
    text = read_text(path, limits.PATH_BYTES) if text is None else text
    refuse_other_formats(path, text[:20_000])
    rows = PoseRows(path, text, options.columns)
    times, kept = _seconds(path, rows, options)
    positions, notes = rows.positions[kept], tum.read_own_comments(path, rows.notes)
    up, axes = up or notes.scene_settings.up, options.axes or notes.axes
    others, assumed = [], []
    if rows.airsim and not (up and axes) and up in (None, airsim.UP):
        up, axes = airsim.UP, axes or airsim.AXES
        assumed.append(f"up is -z (--up), the axes are {axes} (--axes), as the header is AirSim's")

    if rows.xyzw.any():
        xyzw = sensor_to_world(path, rows, up, axes, bool(options.inverse))[kept]
        _, likely_up, likely_axes = axis_inference.guess(positions, xyzw, up, axes)
        orientations = tum.to_camera(xyzw, likely_axes)
        others = axis_inference.other_readings(positions, xyzw, up, axes)
    else:
        log.warning(f"{path}: it gives no rotations, so the camera faces the way that it goes")
        likely_up = up or axis_inference.up_of_positions(positions)
        likely_axes = axes = axes or axis_inference.TUM_AXES
        orientations = facing_forward(positions, likely_up)
    if not up:
        assumed.append(f"up is {axis_inference.describe(likely_up)} (--up)")
    if not axes:
        assumed.append(f"the axes are {likely_axes} (--axes)")

    trajectory = Trajectory(times, positions, orientations, notes.rest)
    if notes.fovs and not (options.rate or options.time_unit):  # or their times would not fit
        trajectory.set_fovs(list(notes.fovs), list(notes.fovs.values()))
    assumed += rows.assumed
    return OpenedPath(trajectory, notes.scene_settings, likely_up, likely_axes, assumed, others)


def _seconds(path: Path, rows: PoseRows, options: PathOptions) -> tuple[Array, AnyArray]:
    """Return the path's times in seconds, and the indices of the rows that are kept."""
    times, rate = rows.times, options.rate
    if rows.kitti and not rate:
        if times is None:
            rate = kitti.RATE
            rows.assumed.append(f"it has KITTI's {rate:g} rows a second (--rate)")
        elif not (options.time_unit or (times % 1).any() or times.max() > MOST_FRAMES):
            times = times / kitti.RATE
            rows.assumed.append(
                f"the first column counts frames, at KITTI's {kitti.RATE:g} a second (--rate)"
            )
    column = TimeColumn(path, times, rows.numbers)
    return column.seconds(options.time_unit, rows.layout.unit, rate, rows.assumed)
