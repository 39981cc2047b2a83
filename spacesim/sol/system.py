"""The scene `sol`: the Sun, the planets and the moons at a date."""

from functools import cached_property

import astronomy
from msgspec.structs import replace

from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector, add, cross, scale, unit, vector
from spacesim.sol import ephemeris
from spacesim.sol.facts import FACTS, RINGS, SUN_RADIUS, Facts
from spacesim.world.bodies import Planet, Sun
from spacesim.world.scene import SolarSystem
from spacesim.world.schema import Pose

ECLIPTIC_NORTH = vector(astronomy.Rotation_ECL_EQJ().rot[2], "the ecliptic's pole")
SUN = Sun(name="Sun", radius=SUN_RADIUS, color="#ffe2b8")
FIRST_DISTANCE = 2.8  # of the opening view, in Earth's radii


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
        date=date,
    )


def _first_view(earth: Vector) -> Pose:
    """Of Earth's afternoon side, from a little to the north."""
    sunward = unit(scale(earth, -1))
    side = unit(add(add(sunward, cross(ECLIPTIC_NORTH, sunward), 0.6), ECLIPTIC_NORTH, 0.4))
    eye = add(earth, side, FIRST_DISTANCE * FACTS["Earth"].radius)
    return Pose(eye, look_at=earth, up=ECLIPTIC_NORTH)


def at_date(scene: SolarSystem, date: float) -> SolarSystem:
    """The same scene, with its bodies where they are then."""
    return replace(scene, body=_bodies(date), date=date)
