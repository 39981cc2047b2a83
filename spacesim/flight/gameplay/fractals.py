"""Changes a Julia set's constant c and its slice in flight."""

import math
from collections.abc import Collection

from msgspec.structs import replace

from spacesim.control.actions import direction
from spacesim.control.ticks import TICK
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.world.bodies import Julia

RATE = 0.12  # the change of a parameter in a second
_PARAMETERS = ("c_w", "c_x", "c_y", "c_z", "slice")
TUNING = frozenset(f"{parameter}_{way}" for parameter in _PARAMETERS for way in ("down", "up"))


def tuned(julia: Julia, held: Collection[str], ticks: float = 1.0) -> Julia:
    """Return the set after the keys have been held for so many ticks."""
    values = []
    for parameter, value in zip(_PARAMETERS, (*julia.c, julia.slice), strict=True):
        change = RATE * TICK * ticks * direction((f"{parameter}_up", f"{parameter}_down"), held)
        values.append(max(-4.0, min(4.0, value + change)))
    w, x, y, z, fixed = values
    return replace(julia, c=(w, x, y, z), slice=fixed)


class Fractals:
    """Tunes the Julia sets of the present scene."""

    def __init__(self, ship: Ship, targets: Targets) -> None:
        self._ship, self._targets = ship, targets

    def enter(self) -> None:
        bodies = self._ship.surroundings.bodies
        self._sets = {n: body for n, body in enumerate(bodies) if isinstance(body, Julia)}
        self._latest: tuple[int, Julia, Collection[str]] | None = None  # what the last tick tuned

    def between_ticks(self, alpha: float) -> tuple[Julia, ...]:
        """Return the scene's sets at `alpha` of the way through the latest tick."""
        sets = self._sets
        if self._latest and alpha < 1:
            index, before, held = self._latest
            sets = sets | {index: tuned(before, held, alpha)}
        return tuple(sets.values())

    def _chosen(self) -> int | None:
        if self._targets.index in self._sets:
            return self._targets.index
        here = self._ship.motion.position
        return min(self._sets, key=lambda n: math.dist(self._sets[n].position, here), default=None)

    @property
    def chosen(self) -> Julia | None:
        """The set that the keys tune: the target, or else the nearest."""
        return None if (index := self._chosen()) is None else self._sets[index]

    def tick(self, held: Collection[str]) -> None:
        self._latest = None
        if not TUNING.isdisjoint(held) and (index := self._chosen()) is not None:
            self._latest = index, self._sets[index], held
            self._sets[index] = tuned(self._sets[index], held)
            self._ship.surroundings.bodies[index] = self._sets[index]
