"""The overview. It frames an upright cylinder, which looks the same from every side."""

import math
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spacesim.rotation.formulas import Rows
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import (
    Array,
    Vector,
    add,
    cross,
    dot,
    length,
    scale,
    subtract,
    vector,
)
from spacesim.world.bodies import Grid
from spacesim.world.scene import Scene

ASPECT = 16 / 9  # of the picture that it is framed for. A narrower one gets a wider view
FILL = 0.88  # the most of the picture's width and height that the cylinder takes
ELEVATION, STEEPEST = 33.0, 89.0  # degrees above the horizon
ASKEW = 40.0  # degrees round from straight behind the ship
_HALF_RIM = np.linspace(0, math.pi, 25)


class Cylinder(NamedTuple):
    """What the overview frames. Its axis is the world's up."""

    centre: Vector
    radius: float
    height: float  # to each side of the centre

    def including(self, point: Vector, up: Vector) -> "Cylinder":
        offset = subtract(point, self.centre)
        radius, height = length(cross(offset, up)), abs(dot(offset, up))
        return Cylinder(self.centre, max(self.radius, radius), max(self.height, height))


@lru_cache(maxsize=1)
def _bounds(trajectory: Keyframes, compass: Rows) -> tuple[Cylinder, float]:
    """Return the cylinder round a trajectory, and the yaw that shows its longest side."""
    between_keys, _ = trajectory.sample(np.linspace(0, trajectory.duration, 500))
    axes: Array = np.array(compass)
    points = np.vstack([trajectory.positions, between_keys]) @ axes.T
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    east, up, south = (points - centre).T
    (east_east, east_north), (_, north_north) = np.cov(east, -south)
    longest = math.atan2(2 * east_north, east_east - north_north) / 2
    middle = vector(centre @ axes, "the trajectory's centre")
    return Cylinder(middle, float(np.hypot(east, south).max()), float(np.abs(up).max())), longest


class Overview:
    """The view from afar, which orbits the trajectory or the ship."""

    def enter(self, scene: Scene, back: Vector) -> None:
        """Start in a scene, to one side of a ship whose back axis is `back`."""
        self._compass = east, _, south = scene.compass
        self._scene: Scene | None = None
        self.look_at(scene)
        self._side = math.atan2(dot(back, east), dot(back, south)) + math.radians(ASKEW)
        self._pitch, self._yaw = ELEVATION, 0.0
        self._latest_turn = (0.0, 0.0)  # the pitch and the yaw of the latest tick

    def look_at(self, scene: Scene) -> None:
        """Take note of where the bodies are, which in the solar system changes with the date."""
        if scene is not self._scene:
            spheres = [body.focus() for body in scene.body if not isinstance(body, Grid)]
            self._centres = np.array([centre for centre, _ in spheres])
            self._radii = np.array([radius for _, radius in spheres])
            self._scene = scene

    def orbit(self, degrees: tuple[float, float], share: float = 1.0) -> None:
        """Turn the view by a pitch and a yaw, as the mouse does. Its centre stays."""
        if any(degrees):
            self._pitch = max(-STEEPEST, min(STEEPEST, self._pitch - share * degrees[0]))
            self._yaw += share * degrees[1]

    def tick(self, degrees: tuple[float, float], share: float) -> None:
        """Turn the view by one tick's share of a step's `orbit`."""
        pitch, yaw = self._pitch, self._yaw
        self.orbit(degrees, share)
        self._latest_turn = pitch - self._pitch, self._yaw - yaw

    def between_ticks(self, alpha: float, pending: tuple[float, float]) -> "Overview":
        """Return a copy at `alpha` of the way through the tick, turned by the `pending` mouse."""
        overview = copy(self)
        overview.orbit(self._latest_turn, alpha - 1)
        overview.orbit(pending)
        return overview

    def _surroundings(self, position: Vector) -> Cylinder:
        """Return a cylinder round the ship that reaches the far side of the nearest body."""
        if not len(self._radii):
            return Cylinder(position, 0.0, 0.0)
        reaches = np.linalg.norm(self._centres - position, axis=1) + self._radii
        return Cylinder(position, float(reaches.min()), 0.6 * float(reaches.min()))

    def view(
        self, trajectory: Keyframes | None, ships: list[Vector], least: float, fov: float
    ) -> tuple[Vector, Rows, float]:
        """Return the eye, the view's matrix, and the size of what is framed, at least `least`.

        There is one pane for each of the ships' positions.
        """
        east, up, south = self._compass
        framed, side = _bounds(trajectory, self._compass) if trajectory else (None, 0.0)
        if not framed or not (framed.radius or framed.height):
            framed, side = self._surroundings(ships[0]), self._side
        for position in ships:
            framed = framed.including(position, up)
        radius, height = max(framed.radius, least), max(framed.height, 0.6 * least)

        pitch, yaw = math.radians(self._pitch), side + math.radians(self._yaw)
        around = add(scale(south, math.cos(yaw)), east, math.sin(yaw))
        outward = add(scale(around, math.cos(pitch)), up, math.sin(pitch))

        # The cylinder's two rims as the view has them, and how far back each point needs the eye.
        across, along = radius * np.sin(_HALF_RIM), radius * np.cos(_HALF_RIM)
        above = np.array([[height], [-height]])
        high = above * math.cos(pitch) - along * math.sin(pitch)
        near = above * math.sin(pitch) + along * math.cos(pitch)
        slope = FILL * math.tan(math.radians(fov) / 2)
        distance = (near + np.maximum(np.abs(high), across * len(ships) / ASPECT) / slope).max()
        return (
            add(framed.centre, outward, float(distance)),
            facing(scale(outward, -1), up),
            max(radius, height),
        )
