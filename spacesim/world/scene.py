"""A scene: a sky, a starting pose and bodies."""

from functools import cached_property
from typing import Annotated, Literal, get_args

from msgspec import Meta

from spacesim import limits
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import ZERO, Vector, apply, cross, length, subtract, unit
from spacesim.world.bodies import AnyBody, Belt, Planet, Sun
from spacesim.world.schema import UPS, Length, Point, Pose, Record, Seed, not_zero

AU = 149_597_870.7  # kilometres, which are the solar system's unit
HEIGHTS_A_SECOND, LEAST_HEIGHT, MOST_HEIGHT = 0.8, 30.0, 200 * AU  # of the speed there
Sky = Literal["stars", "none", "studio", "real"]
SKIES: tuple[Sky, ...] = get_args(Sky)
DEFAULT_LIGHT = unit((-0.5, 0.6, 0.62))  # east, up and south


class Scene(Record, frozen=True, dict=True):
    """A scene file. docs/scenes.md explains each key."""

    format: int = 1
    sky: Sky = "stars"
    seed: Seed = 0
    speed: Length | None = None
    dust: bool | None = None
    up: Point = UPS["y"]
    start: Pose = Pose()
    body: Annotated[tuple[AnyBody, ...], Meta(max_length=limits.BODIES)] = ()

    def __post_init__(self) -> None:
        not_zero(up=self.up)
        rocks = sum(body.rocks for body in self.body if isinstance(body, Belt))
        if rocks > limits.ROCKS:
            raise ValueError(f"the belts have {rocks:,} rocks; the limit is {limits.ROCKS:,}")
        planets = sum(isinstance(body, Planet) for body in self.body)
        if planets > limits.PLANETS:
            raise ValueError(f"there are {planets} planets; the limit is {limits.PLANETS}")

    def cruise(self, start: Vector) -> float:
        """Units a second: `speed`, or what reaches the middle body from `start` in six seconds."""
        if self.speed is not None:
            return self.speed
        ways = sorted(max(length(subtract(b.anchor, start)), b.extent) for b in self.body)
        return ways[(len(ways) - 1) // 2] / 6 if ways else 10.0

    @cached_property
    def compass(self) -> Rows:
        """East, up and south. East is along x, as far as `up` allows."""
        up = unit(self.up)
        north = cross(up, UPS["x"] if abs(up[0]) < 0.9 else UPS["y"])
        return facing(north, up)

    @cached_property
    def _sun(self) -> Sun | None:
        return next((body for body in self.body if isinstance(body, Sun)), None)

    def light(self, at: Vector) -> Vector:
        """The direction towards the light: the first sun, if there is one."""
        towards = subtract(self._sun.position, at) if self._sun else ZERO
        return unit(towards) if towards != ZERO else apply(transposed(self.compass), DEFAULT_LIGHT)


class SolarSystem(Scene, frozen=True, kw_only=True):
    """The scene `sol` at one date, which is as in dates.py. sol/system.py makes it."""

    date: float

    def nearest(self, point: Vector) -> tuple[float, int]:
        """The height of a point above the nearest surface, and that body's index."""
        return min((length(subtract(point, b.position)) - b.radius, n) for n, b in self._spheres)

    @cached_property
    def _spheres(self) -> list[tuple[int, Planet | Sun]]:
        return [(n, body) for n, body in enumerate(self.body) if isinstance(body, Planet | Sun)]

    def cruise(self, start: Vector) -> float:
        """It follows the height, so that every distance takes some seconds."""
        height, _ = self.nearest(start)
        return HEIGHTS_A_SECOND * max(LEAST_HEIGHT, min(MOST_HEIGHT, height))
