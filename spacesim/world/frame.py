"""All that the renderer needs for one picture."""

from typing import NamedTuple

from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, Array, Vector
from spacesim.world.bodies import Julia
from spacesim.world.scene import Scene


class Pane(NamedTuple):
    """One camera's part of the picture. Panes lie side by side."""

    camera: str
    matrix: Array | None  # 3x3, from world to camera, exactly as drifted; None once it has diverged


class Frame(NamedTuple):
    scene: Scene
    position: Vector  # of the cameras
    panes: tuple[Pane, ...]
    fov: float  # vertical, in degrees
    seconds: float
    fractals: tuple[Julia, ...]  # the scene's, as they are now tuned
    highlighted: int | None  # the gate that glows green, by its index among the scene's bodies
    route: Keyframes | None = None  # drawn as a line
    velocity: Vector = ZERO  # shown by the dust
    cruise: float = 1.0  # the scene's cruising speed, which sets the size of the dust and the route
