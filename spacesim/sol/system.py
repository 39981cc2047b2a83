"""The scene `sol`: the Sun, the planets and the moons at a date."""

import math
from functools import cached_property
from typing import ClassVar

import astronomy
from msgspec.structs import replace

from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector, add, cross, length, scale, subtract, unit, vector
from spacesim.sol import ephemeris
from spacesim.sol.facts import FACTS, RINGS, SUN_RADIUS, Facts
from spacesim.world.bodies import Planet, Sun
from spacesim.world.scene import AU, Altitude, Scene
from spacesim.world.schema import Pose

ECLIPTIC_NORTH = vector(astronomy.Rotation_ECL_EQJ().rot[2], "the ecliptic's pole")
SUN = Sun(name="Sun", radius=SUN_RADIUS, color="#ffe2b8")
FIRST_DISTANCE = 2.8  # of the opening view, in Earth's radii
HEIGHTS_A_SECOND = 0.8  # the cruising speed, over the height above the nearest surface
LEAST_HEIGHT, MOST_HEIGHT = 30.0, 200 * AU  # beyond these the speed stays as it is


class Globe(Planet, frozen=True, kw_only=True, dict=True):
    """A real planet or moon, as it stands at a date."""

    date: float

    @property
    def facts(self) -> Facts:
        return FACTS[self.name]

    @property
    def least_radius(self) -> float:
        return self.radius * (1 - self.facts.flattening)

    @cached_property
    def _axes(self) -> Rows:
        return ephemeris.axes(self.name, self.date)

    def axes(self) -> Rows:
        return self._axes


class SolarSystem(Scene, frozen=True, kw_only=True):
    """The scene `sol` at one date."""

    is_true_scale: ClassVar[bool] = True

    shown_date: float

    @property
    def date(self) -> float:
        return self.shown_date

    def at_date(self, date: float) -> "SolarSystem":
        return replace(self, body=_bodies(date), shown_date=date)

    @cached_property
    def _spheres(self) -> list[tuple[int, Planet | Sun]]:
        return [(n, body) for n, body in enumerate(self.body) if isinstance(body, Planet | Sun)]

    def nearest_surface(self, point: Vector) -> Altitude:
        heights = ((length(subtract(point, b.position)) - b.radius, n) for n, b in self._spheres)
        return Altitude(*min(heights))

    def cruise(self, start: Vector) -> float:
        """Return a speed in proportion to the height, so that every distance takes some seconds."""
        height = self.nearest_surface(start).height
        return HEIGHTS_A_SECOND * max(LEAST_HEIGHT, min(MOST_HEIGHT, height))

    def local_cruise(self, position: Vector) -> float:
        return self.cruise(position)

    def cruise_between(self, a: Vector, b: Vector) -> float:
        """Return a geometric mean, since the speed changes along the way."""
        ends = math.sqrt(self.cruise(a) * self.cruise(b))
        return math.sqrt(ends * self.cruise(scale(add(a, b), 0.5)))


def _bodies(date: float) -> tuple[Sun | Globe, ...]:
    positions = ephemeris.positions(date)
    globes = (
        Globe(
            name=name,
            position=positions[name],
            radius=facts.radius,
            rings=(RINGS[0] / facts.radius, RINGS[1] / facts.radius) if name == "Saturn" else None,
            day=0.0,  # it turns with the date, and not with the seconds of the flight
            date=date,
        )
        for name, facts in FACTS.items()
    )
    return SUN, *globes


def solar_system(date: float) -> SolarSystem:
    bodies = _bodies(date)
    earth = next(body for body in bodies if body.name == "Earth")
    return SolarSystem(
        sky="real",
        dust=False,
        up=ECLIPTIC_NORTH,
        start=_first_view(earth.position),
        body=bodies,
        shown_date=date,
    )


def _first_view(earth: Vector) -> Pose:
    """Return a view of Earth's afternoon side, from a little to the north."""
    sunward = unit(scale(earth, -1))
    side = unit(add(add(sunward, cross(ECLIPTIC_NORTH, sunward), 0.6), ECLIPTIC_NORTH, 0.4))
    eye = add(earth, side, FIRST_DISTANCE * FACTS["Earth"].radius)
    return Pose(eye, look_at=earth, up=ECLIPTIC_NORTH)
