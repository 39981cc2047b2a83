"""Draws one of our scenes for a script or a notebook."""

import math
import secrets
from os import fspath
from pathlib import Path
from typing import NamedTuple

from numpy.typing import ArrayLike
from PIL import Image

from spacesim import editions, limits
from spacesim.camera import Camera
from spacesim.camera.matrix import refuse_diverged
from spacesim.camera.projection import check_fov, checked_size
from spacesim.control.controller_checks import checked_camera
from spacesim.defaults import FOV, PICTURE_SIZE
from spacesim.embed import offscreen, render_process
from spacesim.errors import unknown
from spacesim.files.disk.changes import FileVersions, tracking_files, unchanged
from spacesim.files.flights import locate
from spacesim.files.scenes import SOL, read_scene
from spacesim.rotation.vectors import Vector, unit, vector
from spacesim.types import FileName, Size
from spacesim.world.frame import Pane
from spacesim.world.scene import SKIES, Scene, Sky
from spacesim.world.schema import UPS, Up

SCENES_KEPT = 3


class KnownScene(NamedTuple):
    """A scene that has been read. The render process knows it by its key."""

    key: str
    scene: Scene
    versions: FileVersions


_known: dict[object, KnownScene] = {}  # the one that was used last comes last


def snapshot(
    camera: Camera,
    scene: FileName = "system",
    size: Size = PICTURE_SIZE,
    fov: float = FOV,
    seconds: float = 0.0,
    *,
    sky: Sky | None = None,
    up: Up | ArrayLike | None = None,
    date: str | None = None,
    edition: int = 1,
) -> Image.Image:
    """Return a scene as a camera sees it, as an RGB image with no HUD. It needs no window.

    Args:
        camera: Any `Camera`. Its matrix is drawn exactly as it has drifted.
        scene: The name of a built-in scene, a scene file, or a model.
        size: The width and the height, in pixels.
        fov: The vertical field of view, in radians. The default is 60°.
        seconds: The scene's time, by which its planets and stations have turned.
        sky: A sky to use in place of the scene's own: "stars", "none", "studio" or "real".
        up: Which way is up in a model, as "z" or as three numbers. The light comes from above.
        date: The date of the scene "sol", in ISO 8601. By default it is 2000-01-01T12:00Z.
        edition: The look to draw in. 1 never changes, and 2 is the latest.

    Raises:
        ValueError: An argument is out of range, or the camera has diverged.
        UserError: The scene cannot be read, or the machine has no OpenGL.

    >>> snapshot(QuaternionCamera(), scene="empty", size=(320, 180)).size
    (320, 180)
    """
    check_fov(fov)
    look = editions.edition(edition).look
    width, height = checked_size(size)
    if not 0 <= seconds <= limits.SECONDS:
        raise ValueError(f"seconds must be from 0 to {limits.SECONDS}, not {seconds}")
    refuse_diverged(checked_camera(camera))
    position = vector(camera.position, "the camera's position")
    known = _read_once(locate("scene", fspath(scene)), *_checked(up, sky), date)
    view = Pane("", position, camera.rotation_matrix()), math.degrees(fov), float(seconds), look
    images = list(
        render_process.run(offscreen.snapshot_image, known.key, None, *view, (width, height))
    )
    (image,) = images or render_process.run(
        offscreen.snapshot_image, known.key, known.scene, *view, (width, height)
    )
    return image


def _checked(up: Up | ArrayLike | None, sky: Sky | None) -> tuple[Vector | None, Sky | None]:
    if sky is not None and sky not in SKIES:
        raise ValueError(unknown("sky", str(sky), SKIES))
    if isinstance(up, str):
        if up not in UPS:
            raise ValueError(unknown("up", up, UPS))
        return UPS[up], sky
    return None if up is None else unit(vector(up, "up"), "up"), sky


def _read_once(path: Path, up: Vector | None, sky: Sky | None, date: str | None) -> KnownScene:
    """Return a scene, and read it again only when its file or any that it names has changed."""
    if date is not None and path != SOL:
        raise ValueError('`date` is for the scene "sol"')
    wanted = path.absolute(), up, sky, date
    known = _known.pop(wanted, None)
    if not (known and unchanged(known.versions)):
        with tracking_files() as versions:
            known = KnownScene(secrets.token_hex(), read_scene(path, up, sky, date), versions)
    _known[wanted] = known
    for old in list(_known)[:-SCENES_KEPT]:
        _known.pop(old, None)
    return known
