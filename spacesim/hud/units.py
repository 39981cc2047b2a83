"""Lengths, speeds and dates as the HUD writes them."""

import math

from spacesim.flight.simulation import Simulation
from spacesim.rotation.vectors import Vector
from spacesim.world import dates
from spacesim.world.scene import AU

LIGHT_SPEED = 299_792.458  # km/s
PERIODS = {"years": 365.25 * dates.DAY, "days": dates.DAY, "hours": 3600, "minutes": 60}


class SceneUnits:
    """Formats a scene file's own units, which have no name."""

    def __init__(self, cruise: float) -> None:
        self._decimals = max(0, min(6, 2 - math.floor(math.log10(cruise))))

    def length(self, value: float) -> str:
        return f"{value + 0.0:z.{self._decimals}f}" if abs(value) < 1e7 else f"{value:.3e}"

    speed = length

    def position(self, point: Vector) -> str:
        return " ".join(map(self.length, point))


def _three_digits(value: float) -> str:
    """Format a number with three digits, or with more if it has more before the point."""
    return f"{value:.3g}" if value < 100 else f"{value:,.0f}"


class RealUnits:
    """Formats kilometres, or for large values astronomical units and the speed of light."""

    def length(self, km: float) -> str:
        return f"{km:z,.0f} km" if km < 1e7 else f"{_three_digits(km / AU)} AU"

    def speed(self, km: float) -> str:
        return f"{km:,.0f} km/s" if km < LIGHT_SPEED else f"{_three_digits(km / LIGHT_SPEED)} c"

    def position(self, point: Vector) -> str:
        return " ".join(f"{part / AU:z.4f}" for part in point) + " AU"


def units_of(sim: Simulation) -> SceneUnits | RealUnits:
    if sim.scene.is_true_scale:
        return RealUnits()
    return SceneUnits(sim.ship.controls.first_cruise)


def date_and_rate(date: float, rate: float) -> str:
    """Format a date and its `rate`, which is the date's seconds in one of the pilot's."""
    text = dates.to_iso(math.floor(date)).replace("T", " ").replace("Z", " UTC")
    for name, seconds in PERIODS.items():
        if abs(rate) >= seconds:
            return f"{text}  {rate / seconds:+.1f} {name}/s"
    if rate == 1:
        return f"{text}  real time"
    return f"{text}  {rate:+.3g} seconds/s" if rate else text
