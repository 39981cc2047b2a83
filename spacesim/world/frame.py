"""All that the renderer needs for one picture."""

from typing import NamedTuple

from spacesim.editions import FIRST, Look
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, Array, Vector, add, subtract
from spacesim.world.bodies import Julia
from spacesim.world.scene import Scene


class OwnShip(NamedTuple):
    """The pilot's ship, where it is seen from outside."""

    position: Vector
    axes: Array  # the matrix of its camera, exactly as drifted: the rows are right, up and back
    radius: float
    thrust: float = 0.0  # the length of its flames, in radii
    frustum: float = 0.0  # the length of its pyramid of view's edges; 0 draws none


class Pane(NamedTuple):
    """One camera's part of the picture. Panes lie side by side."""

    camera: str
    position: Vector  # of the eye
    matrix: Array | None  # 3x3, from world to camera, exactly as drifted; None once it has diverged
    ship: OwnShip | None = None

    def moved(self, offset: Vector) -> "Pane":
        """Return the pane with its eye and its ship both moved by `offset`."""
        ship = self.ship._replace(position=add(self.ship.position, offset)) if self.ship else None
        return self._replace(position=add(self.position, offset), ship=ship)


class Frame(NamedTuple):
    """One immutable value, from which a picture can be drawn with nothing else known."""

    scene: Scene
    panes: tuple[Pane, ...]
    fov: float  # vertical, in degrees
    seconds: float
    fractals: tuple[Julia, ...]  # the scene's, as they are now tuned
    highlighted: int | None  # the gate that glows green, by its index among the scene's bodies
    trajectory: Keyframes | None = None  # drawn as a line
    velocity: Vector = ZERO  # shown by the dust
    cruise: float = 1.0  # the scene's cruising speed, which sets the size of dust and waypoints
    sky_grid: bool = False
    aspect: float = 0.0  # a narrower picture gets a wider view, so that it shows as much across
    chart: bool = False  # the solar system's orbits are drawn
    look: Look = FIRST.look
    followed: int | None = None  # while the date runs, the body that the ship goes along with

    @property
    def position(self) -> Vector:
        """The ship's position."""
        return (self.panes[0].ship or self.panes[0]).position

    def with_scene(self, scene: Scene) -> "Frame":
        """Return the frame in its scene at another date, with the panes moved as the ship is."""
        if scene is self.scene or self.followed is None:
            return self
        new, old = scene.body[self.followed], self.scene.body[self.followed]
        offset = subtract(new.position, old.position)
        return self._replace(scene=scene, panes=tuple(pane.moved(offset) for pane in self.panes))
