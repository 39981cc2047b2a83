"""One of our scenes, drawn for a script or a notebook."""

import math
from operator import index
from os import fspath

from PIL import Image

from spacesim import limits
from spacesim.aliases import FileName, Size
from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.camera.projection import check_fov
from spacesim.defaults import FOV, PICTURE_SIZE
from spacesim.embed import helper, offscreen
from spacesim.files.scenarios import locate
from spacesim.files.scenes import read_scene
from spacesim.flight.parts.course import Course
from spacesim.rotation.vectors import vector
from spacesim.world.bodies import Julia
from spacesim.world.frame import Frame, Pane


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
    world = read_scene(locate("scene", fspath(scene)))
    frame = Frame(
        scene=world,
        panes=(Pane("", position, camera.rotation_matrix()),),
        fov=math.degrees(fov),
        seconds=float(seconds),
        fractals=tuple(body for body in world.body if isinstance(body, Julia)),
        highlighted=Course(world).next_index,
    )
    (image,) = helper.run(offscreen.still, frame, (width, height))
    return image
