"""TUM's format, lines of `time x y z qx qy qz qw`: its axes, our comments in it, and writing it."""

import logging
import re
from collections.abc import Iterable
from math import isfinite
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

import numpy as np

from spacesim import limits
from spacesim.defaults import FOV_DEGREES
from spacesim.errors import UserError
from spacesim.files.disk.writing import atomic_write
from spacesim.files.paths import table
from spacesim.files.paths.axis_inference import SENSOR_AXES, TUM_AXES, sensor_to_camera
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation.formulas import Quat, product
from spacesim.rotation.matrices import matrix_quaternion
from spacesim.rotation.splines import unflipped
from spacesim.rotation.vectors import Array, Vector, unit, vector
from spacesim.world import dates
from spacesim.world.scene import SKIES, Sky
from spacesim.world.schema import UPS

log = logging.getLogger(__name__)
OWN_KEYS = "scene|scene-url|sky|date|ends|up|axes|fov"
OWN_COMMENT = re.compile(rf"^\W*spacesim ({OWN_KEYS}): *(.*?)[\s,;\"]*$", re.I)


def tum_to_camera(xyzw: Array) -> Array:
    """Convert TUM's quaternions to camera orientations, as arrays of w, x, y, z.

    TUM's quaternion maps camera to world, with y down and z forward. It is the inverse of ours,
    times a half turn about x. That only moves and negates components, so it loses no digit.

    Args:
        xyzw: An array of one quaternion or of N, with the scalar last.

    >>> tum_to_camera(np.array([1, 0, 0, 0]))
    array([1, 0, 0, 0])
    """
    x, y, z, w = xyzw.T
    return np.stack([x, w, z, -y], axis=-1)


def camera_to_tum(wxyz: Array) -> Array:
    """Convert camera orientations to TUM's quaternions. This undoes `tum_to_camera`.

    Args:
        wxyz: An array of one orientation or of N, with the scalar first.

    >>> camera_to_tum(np.array([1, 2, 3, 4]))
    array([ 1, -4,  3,  2])
    """
    w, x, y, z = wxyz.T
    return np.stack([w, -z, y, x], axis=-1)


def _tum_to_sensor(axes: str) -> Quat:
    return matrix_quaternion((sensor_to_camera(axes).T @ sensor_to_camera(TUM_AXES)).tolist())


def _turned(xyzw: Array, turn: Quat) -> Array:
    x, y, z, w = xyzw.T
    w, x, y, z = product((w, x, y, z), turn)
    return np.stack([x, y, z, w], axis=-1)


def to_camera(xyzw: Array, axes: str) -> Array:
    """Convert as `tum_to_camera` does, for a sensor whose axes point in any way."""
    return tum_to_camera(
        xyzw if axes == TUM_AXES else _turned(unflipped(xyzw), _tum_to_sensor(axes))
    )


def from_camera(wxyz: Array, axes: str) -> Array:
    """Convert camera orientations to a sensor's quaternions. This undoes `to_camera`."""
    w, x, y, z = _tum_to_sensor(axes)
    return _turned(camera_to_tum(wxyz), (w, -x, -y, -z))


class SceneSettings(NamedTuple):
    """Where a path is flown. A flight has the same four keys."""

    scene: str | None = None
    up: Vector | None = None
    sky: Sky | None = None
    date: str | None = None


class OwnComments(NamedTuple):
    """What our own comments in a file say."""

    scene_settings: SceneSettings
    rest: bool
    axes: str | None
    fovs: dict[float, float]  # degrees, by their times


def read_own_comments(path: Path, lines: Iterable[tuple[int, str]]) -> OwnComments:
    found = [(note[1].lower(), note[2]) for _, line in lines if (note := OWN_COMMENT.match(line))]
    notes = {key: text for key, text in found if key != "fov"}
    fovs = _fovs(path, [text for key, text in found if key == "fov"])
    scene = notes.get("scene")
    if "scene-url" in notes:
        scene = unquote(notes["scene-url"], errors="surrogateescape")
    # What we wrote without these two is a camera, and in a scene y is up.
    up = UPS["y"] if scene else None
    axes = notes.get("axes", TUM_AXES).upper() if notes else None
    if "up" in notes:
        try:
            up = UPS.get(notes["up"].lower()) or unit(vector(notes["up"].split(), "up"))
        except ValueError:
            log.warning(f"{path}: `spacesim up:` is passed over; it needs an axis or three numbers")
    if axes and axes not in SENSOR_AXES:
        log.warning(f"{path}: `spacesim axes:` is passed over; it needs axes such as RDF or FLU")
        axes = None
    scene_settings = SceneSettings(scene, up, _sky(path, notes), _date(path, notes))
    return OwnComments(scene_settings, notes.get("ends", "").lower() == "rest", axes, fovs)


def _sky(path: Path, notes: dict[str, str]) -> Sky | None:
    sky = next((sky for sky in SKIES if sky == notes.get("sky", "").lower()), None)
    if "sky" in notes and not sky:
        log.warning(f"{path}: `spacesim sky:` is passed over; it needs one of {', '.join(SKIES)}")
    return sky


def _date(path: Path, notes: dict[str, str]) -> str | None:
    try:
        return dates.to_iso(dates.parse(notes["date"])) if "date" in notes else None
    except ValueError as error:
        raise UserError(f"{path}: `spacesim date:` {error}") from None


def _fovs(path: Path, notes: list[str]) -> dict[float, float]:
    """Return the field of view at each time, from notes such as "40.0 at 1.5"."""
    fovs = {}
    for note in notes:
        fov, *times = table.rough_values(note.lower().split(" at "))
        if len(times) != 1 or not (limits.LEAST_FOV <= fov <= limits.FOV and isfinite(times[0])):
            log.warning(f"{path}: `spacesim fov:` is passed over; it needs DEGREES at SECONDS")
            return {}
        fovs[times[0]] = fov
    return dict(sorted(fovs.items()))


def _scene_note(scene: str) -> str:
    """Return the comment that names a scene, percent-encoded if it would not read back."""
    plain = f"# spacesim scene: {scene}"
    read_back = [note[2] for _, line in table.lines(plain) if (note := OWN_COMMENT.match(line))]
    if scene.isprintable() and read_back == [scene]:
        return plain
    return f"# spacesim scene-url: {quote(scene, errors='surrogateescape')}"


def write_path(
    path: Path, trajectory: Trajectory, scene_settings: SceneSettings, axes: str = TUM_AXES
) -> None:
    """Write a trajectory with every digit, so that the file reads back equal."""
    scene, up = scene_settings.scene, scene_settings.up or UPS["y"]
    xyzw = from_camera(trajectory.orientations, axes)
    rows = np.column_stack([trajectory.times, trajectory.positions, xyzw]) + 0.0  # never -0.0
    with atomic_write(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        if scene:
            file.write(f"{_scene_note(scene)}\n")
        if up != UPS["y"] or not scene:
            name = next((name for name in UPS if UPS[name] == up), " ".join(map(repr, up)))
            file.write(f"# spacesim up: {name}\n")
        if scene_settings.sky:
            file.write(f"# spacesim sky: {scene_settings.sky}\n")
        if scene_settings.date:
            file.write(f"# spacesim date: {scene_settings.date}\n")
        if axes != TUM_AXES:
            file.write(f"# spacesim axes: {axes}\n")
        if trajectory.rest:
            file.write("# spacesim ends: rest\n")
        if any(fov != FOV_DEGREES for _, fov in trajectory.fovs()):
            file.writelines(
                f"# spacesim fov: {fov!r} at {time!r}\n" for time, fov in trajectory.fovs()
            )
        file.write("# timestamp tx ty tz qx qy qz qw\n")
        file.writelines(" ".join(map(repr, row.tolist())) + "\n" for row in rows)
