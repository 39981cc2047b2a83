"""The one place that keeps a flight's scenes, their bodies and their solids."""

from collections.abc import Sequence

from msgspec.structs import replace

from spacesim.control.collision import SURFACE, Sphere
from spacesim.flight.solid.collider import Collider
from spacesim.flight.solid.port import Port
from spacesim.flight.steps import Flight
from spacesim.world.bodies import Planet, Sun
from spacesim.world.scene import Scene

SHIP_RADIUS = 0.08  # in seconds at the scene's cruising speed


class Surroundings:
    """The scenes that a flight may visit, and the one that the ship is in.

    The flight's own scene comes first, and then those that `next_scene` visits. The solar system
    may be added after them.
    """

    def __init__(self, flight: Flight, scenes: Sequence[Scene]) -> None:
        first = replace(scenes[0], speed=flight.speed) if flight.speed else scenes[0]
        self.at_start = [first, *scenes[1:]]
        self.scenes = list(self.at_start)  # each at the date at which the ship last saw it
        self._toured = len(scenes)
        self.is_solid = flight.solid  # a change takes effect in the next scene that is entered

    def enter(self, index: int) -> None:
        self.index = index
        self._take(scene := self.at_start[index])
        self.ship_radius = SHIP_RADIUS * scene.cruise(scene.start.position)
        has_obstacles = self.is_solid and not scene.is_true_scale
        self.collider = Collider(scene, self.ship_radius) if has_obstacles else None
        self.ports: Sequence[Port] = self.collider.ports if self.collider else ()

    def set_date(self, date: float) -> None:
        """Move the solar system's bodies to where they are at a date."""
        self._take(self.scene.at_date(date))

    def _take(self, scene: Scene) -> None:
        self.scene = self.scenes[self.index] = scene
        self.bodies = list(scene.body)  # with the fractals as they are now tuned
        self.solids: list[Sphere] = [
            (body.position, body.radius * SURFACE)
            for body in scene.body
            if isinstance(body, Planet | Sun)
        ]

    @property
    def is_own_scene(self) -> bool:
        """Whether the ship is in the scene for which the flight gives its start and its ranges."""
        return self.index == 0

    @property
    def next_index(self) -> int:
        """The scene to which `next_scene` goes."""
        return self.index + 1 if self.index + 1 < self._toured else 0

    def add_solar_system(self, date: float) -> int:
        """Add the solar system at a date, in place of any earlier one, and return its index."""
        from spacesim.sol.system import solar_system

        self.at_start[self._toured :] = self.scenes[self._toured :] = [solar_system(date)]
        return self._toured
