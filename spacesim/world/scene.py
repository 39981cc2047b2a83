"""A scene: a sky, a starting pose and bodies."""

from functools import cached_property
from typing import Annotated, ClassVar, Literal, NamedTuple, get_args

from msgspec import Meta

from spacesim import limits
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import ZERO, Vector, apply, cross, length, subtract, unit
from spacesim.world.bodies import AnyBody, Belt, Planet, Sun
from spacesim.world.schema import UPS, Length, Point, Pose, Seed, TomlTable, not_zero

AU = 149_597_870.7  # kilometres, which are the solar system's unit
Sky = Literal["stars", "none", "studio", "real"]
SKIES: tuple[Sky, ...] = get_args(Sky)
DEFAULT_LIGHT = unit((-0.5, 0.6, 0.62))  # east, up and south


class Altitude(NamedTuple):
    """A height above a body's surface."""

    height: float
    body: int  # its index in the scene


class Scene(TomlTable, frozen=True, dict=True):
    """A scene file. docs/scenes.md explains each key."""

    # Whether lengths are kilometres, and the distances are those between planets.
    is_true_scale: ClassVar[bool] = False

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
        """Return the cruising speed: `speed`, or what reaches the median body in six seconds."""
        if self.speed is not None:
            return self.speed
        distances = sorted(max(length(subtract(b.anchor, start)), b.extent) for b in self.body)
        return distances[(len(distances) - 1) // 2] / 6 if distances else 10.0

    def cruise_between(self, a: Vector, b: Vector) -> float:
        """Return the cruising speed for a tour's leg from `a` to `b`."""
        return self.cruise(self.start.position)

    def local_cruise(self, position: Vector) -> float | None:
        """Return the cruising speed at a place, or None if it is the same everywhere."""
        return None

    def nearest_surface(self, point: Vector) -> Altitude | None:
        """Return the body that a ship at `point` goes along with, or None if no body travels."""
        return None

    @property
    def date(self) -> float | None:
        """The date in seconds, as dates.py counts them, or None if the scene has no date."""
        return None

    def at_date(self, date: float) -> "Scene":
        """Return the scene with its bodies where they are at another date."""
        return self

    @property
    def has_chart(self) -> bool:
        """Whether there are real stars or planets for the action `chart` to name."""
        return self.sky == "real" or self.is_true_scale

    @cached_property
    def compass(self) -> Rows:
        """The scene's east, up and south. East is along x, as far as `up` allows."""
        up = unit(self.up)
        north = cross(up, UPS["x"] if abs(up[0]) < 0.9 else UPS["y"])
        return facing(north, up)

    @cached_property
    def _sun(self) -> Sun | None:
        return next((body for body in self.body if isinstance(body, Sun)), None)

    def light(self, at: Vector) -> Vector:
        """Return the direction towards the light: the first sun, if there is one."""
        towards = subtract(self._sun.position, at) if self._sun else ZERO
        return unit(towards) if towards != ZERO else apply(transposed(self.compass), DEFAULT_LIGHT)
