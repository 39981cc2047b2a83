"""The kinds of body in a scene. docs/scenes.md explains each key."""

import math
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Annotated, Literal

from msgspec import Meta

from spacesim import limits
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Rows, quaternion_matrix, transposed
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.matrices import facing
from spacesim.rotation.splines import Interpolation
from spacesim.rotation.vectors import ZERO, Vector, add, apply, perpendicular, unit
from spacesim.world import schema
from spacesim.world.model import Geometry, TextureImage
from spacesim.world.schema import Four, HexColor, Length, Point, Seed, Text, TomlTable, not_zero

Surface = Literal["ocean", "banded", "cratered", "desert"]
Day = Annotated[float, Meta(ge=0, le=1e12)]
RingRadius = Annotated[float, Meta(ge=1.05, le=10)]
Parameter = Annotated[float, Meta(ge=-4, le=4)]


class Body(TomlTable, frozen=True, tag_field="kind", tag=str.lower):
    """One [[body]] of a scene. Its `kind` is the name of its class, in lower case."""

    name: Text = ""
    position: Point = ZERO
    label: bool = False

    @property
    def title(self) -> str:
        return self.name or str(self.__struct_config__.tag).capitalize()

    @property
    def extent(self) -> float:
        """The radius of a sphere about `anchor` that holds the body."""
        raise NotImplementedError

    @property
    def anchor(self) -> Vector:
        """The body's centre. A model may lie far from its own origin, and so from `position`."""
        return self.position

    def focus(self) -> tuple[Vector, float]:
        """Return the centre and radius of what a camera should frame."""
        return self.anchor, self.extent


class Round(Body, frozen=True):
    """A body whose size is a radius."""

    radius: Length = 1.0

    @property
    def extent(self) -> float:
        return self.radius


class Upright(Round, frozen=True):
    """A body whose own y is along `axis`."""

    axis: Point = (0.0, 1.0, 0.0)

    def __post_init__(self) -> None:
        not_zero(axis=self.axis)

    def axes(self) -> Rows:
        """Return the body's own x, y and z in world coordinates."""
        return facing(perpendicular(unit(self.axis)), self.axis)


class Spinning(Upright, frozen=True):
    """A body that turns about its axis once in `day` seconds."""

    day: Day = 600.0

    @property
    def spin(self) -> float:
        """The rate of turn, in radians a second."""
        return math.tau / self.day if self.day else 0.0

    def angle(self, seconds: float) -> float:
        """Return how far the body has turned about its axis, in radians."""
        return math.tau * (seconds % self.day) / self.day if self.day else 0.0


class Marker(Round, frozen=True):
    """An unlit sphere of one colour, for tests."""

    color: HexColor = "#ffffff"


class Sun(Round, frozen=True):
    """A glowing sphere. The first one lights the scene."""

    color: HexColor = "#ffd9a0"


class Planet(Spinning, frozen=True):
    """A sphere with a generated surface or a user's map, and perhaps air and rings."""

    surface: Surface = "ocean"
    map: str | None = None
    seed: Seed = 0
    atmosphere: HexColor | None = None
    rings: tuple[RingRadius, RingRadius] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rings and self.rings[0] >= self.rings[1]:
            raise ValueError("`rings` is the inner radius, then the larger outer one")

    @property
    def extent(self) -> float:
        return self.radius * (self.rings[1] if self.rings else 1.0)

    @property
    def least_radius(self) -> float:
        """The radius of the largest sphere inside. A real planet is flattened at its poles."""
        return self.radius

    def focus(self) -> tuple[Vector, float]:
        return self.position, max(self.radius, 0.75 * self.extent)  # rings are seldom seen flat on


class MappedPlanet(Planet, frozen=True, kw_only=True):
    """A planet whose `map` has been read."""

    image: TextureImage


class Station(Spinning, frozen=True):
    """A turning wheel."""

    day: Day = 120.0


class Gate(Round, frozen=True):
    """A frame to fly through. A scene's gates are its course."""

    facing: Point = (0.0, 0.0, -1.0)
    up: Point = (0.0, 1.0, 0.0)

    def __post_init__(self) -> None:
        not_zero(facing=self.facing, up=self.up)

    def axes(self) -> Rows:
        """Return right, up and back for a ship that flies squarely through."""
        return facing(self.facing, self.up)

    @property
    def extent(self) -> float:
        return self.radius * 1.35


GATE_HEIGHT = 0.62  # the height of a gate's opening, over its width


class Belt(Upright, frozen=True):
    """A ring of tumbling rocks."""

    radius: Length = 100.0
    width: Length = 20.0
    thickness: Length = 6.0
    rocks: Annotated[int, Meta(ge=1, le=limits.ROCKS)] = 2000
    rock_radius: Length = 1.0
    seed: Seed = 0

    @property
    def extent(self) -> float:
        return self.radius + self.width + self.thickness + 2 * self.rock_radius

    def focus(self) -> tuple[Vector, float]:
        return add(self.position, self.axes()[0], self.radius), self.width / 4


class Julia(Body, frozen=True):
    """A three-dimensional slice of a quaternion Julia set."""

    formula: Literal["classical", "lambda"] = "classical"
    c: tuple[Parameter, Parameter, Parameter, Parameter] = (0.2, 0.6, 0.2, 0.2)
    slice: Parameter = 0.0
    iterations: Annotated[int, Meta(ge=1, le=limits.ITERATIONS)] = 10
    bailout: Annotated[float, Meta(ge=2, le=1000)] = 4.0
    scale: Length = 1.0
    color: HexColor = "#e8a04c"

    @property
    def centre(self) -> float:
        """The point on the real axis about which the set is symmetric."""
        return 0.5 if self.formula == "lambda" else 0.0

    @property
    def middle(self) -> Vector:
        """The set's centre in world coordinates."""
        return add(self.position, (self.centre, 0.0, 0.0), self.scale)

    def reach(self) -> float:
        """Return the radius of a ball about `centre` that holds the set.

        With y = x - centre, both formulas give |y'| >= a |y|² - b. Undoing that once for each
        iteration, from the bailout, bounds where a surviving point can have started.
        """
        w, x, y, z = self.c
        size = math.hypot(w, x, y, z)
        a, b = (size, math.hypot(w - 2, x, y, z) / 4) if self.formula == "lambda" else (1.0, size)
        radius = limit = self.bailout + self.centre
        for _ in range(self.iterations):
            radius = min(limit, math.sqrt((radius + b) / max(a, 1e-9)))
        return radius

    @property
    def extent(self) -> float:
        return self.scale * (self.centre + self.reach())

    def focus(self) -> tuple[Vector, float]:
        return self.middle, 0.85 * self.scale * self.reach()


class TimedOrientation(TomlTable, frozen=True):
    """One of the `keys` that a display ship turns through."""

    time: schema.Seconds
    orientation: Four

    def __post_init__(self) -> None:
        not_zero(orientation=self.orientation)


class DisplayShip(Round, frozen=True, tag="ship"):
    """A ship that stands in the scene and turns on the spot. It is not the pilot's."""

    color: HexColor = "#ff8a4c"
    interpolation: Interpolation = "squad"
    keys: Annotated[tuple[TimedOrientation, ...], Meta(max_length=1000)] = ()

    def __post_init__(self) -> None:
        if any(b.time - a.time < limits.KEY_GAP for a, b in pairwise(self.keys)):
            raise ValueError("the times of `keys` must increase, by a millisecond or more")

    @property
    def extent(self) -> float:
        return self.radius * (1.7 if len(self.keys) > 1 else 1.0)


@lru_cache(maxsize=64)
def ship_keyframes(ship: DisplayShip) -> Keyframes:
    """Return how a ship turns on the spot."""
    keys = ship.keys or (TimedOrientation(0.0, (1.0, 0.0, 0.0, 0.0)),)
    times, orientations = [key.time for key in keys], [key.orientation for key in keys]
    return Keyframes(times, [ship.position] * len(keys), orientations)


class Grid(Upright, frozen=True):
    """A round floor with lines on it."""

    radius: Length = 10.0
    spacing: Length = 1.0


class Model(Body, frozen=True, kw_only=True):
    """A user's model, as a scene file names it."""

    file: str
    orientation: Four = (1.0, 0.0, 0.0, 0.0)  # from the model to the world
    scale: Length = 1.0
    unlit: bool = False

    def __post_init__(self) -> None:
        not_zero(orientation=self.orientation)


class LoadedModel(Model, frozen=True, kw_only=True, dict=True):
    """A model whose `file` has been read."""

    geometry: Geometry

    @cached_property
    def axes(self) -> Rows:
        """The model's own x, y and z in world coordinates."""
        return transposed(quaternion_matrix(Quaternion(*self.orientation).normalized().wxyz))

    def in_world(self, point: Vector) -> Vector:
        return add(self.position, apply(transposed(self.axes), point), self.scale)

    @property
    def anchor(self) -> Vector:
        return self.in_world(self.geometry.centre)

    @property
    def extent(self) -> float:
        return self.scale * self.geometry.radius

    radius = extent


AnyBody = Marker | Sun | Planet | Station | Gate | Belt | Julia | DisplayShip | Grid | Model
