"""One of our scenes, drawn for a script or a notebook."""

import math
import secrets
from operator import index
from os import fspath
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from spacesim import limits
from spacesim.aliases import FileName, Size
from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.camera.projection import check_fov
from spacesim.defaults import FOV, PICTURE_SIZE
from spacesim.embed import helper, offscreen
from spacesim.files.disk.stamps import Stamps, collecting_stamps, unchanged
from spacesim.files.scenarios import locate
from spacesim.files.scenes import read_scene
from spacesim.rotation.vectors import vector
from spacesim.world.frame import Pane
from spacesim.world.scene import Scene

SCENES_KEPT = 3


class KnownScene(NamedTuple):
    """One that has been read. The process that draws knows it by its key."""

    key: str
    scene: Scene
    stamps: Stamps


_known: dict[Path, KnownScene] = {}  # the one that was used last comes last


def snapshot(
    camera: Camera,
    scene: FileName = "system",
    size: Size = PICTURE_SIZE,
    fov: float = FOV,
    seconds: float = 0.0,
) -> Image.Image:
    """A scene as a camera sees it, as an RGB image with no HUD. It needs no window.

    Args:
        camera: Any `Camera`. Its matrix is drawn exactly as it has drifted.
        scene: The name of a built-in scene, a scene file, or a model.
        size: The width and the height, in pixels.
        fov: The vertical field of view, in radians.
        seconds: The scene's time, by which its planets and stations have turned.

    Raises:
        ValueError: An argument is out of range, or the camera has diverged.
        UserError: The scene cannot be read, or the machine has no OpenGL.
    """
    check_fov(fov)
    width, height = map(index, size)
    if not (1 <= width <= limits.IMAGE_SIDE and 1 <= height <= limits.IMAGE_SIDE):
        raise ValueError(f"each side must be from 1 to {limits.IMAGE_SIDE}, and size is {size}")
    if not 0 <= seconds <= limits.SECONDS:
        raise ValueError(f"seconds must be from 0 to {limits.SECONDS}, not {seconds}")
    if has_diverged(camera.rows()):
        raise ValueError("the camera's matrix has diverged, and gives no picture")
    position = vector(camera.position, "the camera's position")
    known = _read_once(locate("scene", fspath(scene)))
    view = Pane("", position, camera.rotation_matrix()), math.degrees(fov), float(seconds)
    images = list(helper.run(offscreen.still, known.key, None, *view, (width, height)))
    (image,) = images or helper.run(offscreen.still, known.key, known.scene, *view, (width, height))
    return image


def _read_once(path: Path) -> KnownScene:
    """And again when its file has changed, or any that it names."""
    known = _known.pop(path.absolute(), None)
    if not (known and unchanged(known.stamps)):
        with collecting_stamps() as stamps:
            known = KnownScene(secrets.token_hex(), read_scene(path), stamps)
    _known[path.absolute()] = known
    for old in list(_known)[:-SCENES_KEPT]:
        _known.pop(old, None)
    return known
