"""Turns the ship's nose to a point. `go_to` does so on its way, and `face` does nothing else."""

import math

from spacesim.control.input_state import NO_INPUT, Inputs
from spacesim.control.motion import TURN_RATE, Motion, ease, s_curve
from spacesim.control.ticks import TICK
from spacesim.flight.ship.pilot import Pilot
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, Vector, add, apply, scale, subtract, unit

STARTING_TO_TURN = 0.5  # seconds
TURN_LAG = 0.08  # the time constant of the rates of turn
TOLERANCE = 5e-4  # the share of the field of view by which `face` may miss
MOST_SECONDS = 10.0  # float16 cannot take the last small steps, nor a level camera look straight up


def direction_of(vector: Vector, otherwise: Vector) -> Vector:
    """Return a vector's direction, or `otherwise` if the vector is zero."""
    return unit(vector) if vector != ZERO else otherwise


def spin_towards(
    point: Vector, up: Vector | None, motion: Motion, axes: Rows, seconds: float
) -> float:
    """Set the spin that turns the nose to a point, and return the radians left to turn.

    With an `up`, the ship also rolls upright. `seconds` is the time since the turn began.
    """
    x, y, z = apply(axes, subtract(point, motion.position))
    off = math.atan2(math.hypot(x, y), -z)
    about = direction_of((y, -x, 0.0), (0.0, 1.0, 0.0))
    tilt = 0.0
    if up:
        across, above, _ = apply(axes, up)
        tilt = math.atan2(-across, above) * math.hypot(across, above)
    roll = max(-1, min(1, 2 * tilt))
    wanted = add(scale(about, min(TURN_RATE, 3 * off)), (0.0, 0.0, roll))
    wanted = scale(wanted, s_curve(min(1.0, seconds / STARTING_TO_TURN)))
    motion.spin = add(motion.spin, subtract(wanted, motion.spin), ease(TURN_LAG))
    return off + abs(tilt)


class Face(Pilot):
    """Turns to the body with an index. Meanwhile the ship coasts or slows, as with no key held."""

    def __init__(self, ship: Ship, index: int) -> None:
        super().__init__(ship)
        self._index, self._seconds = index, 0.0

    def fly(self, inputs: Inputs, share: float) -> bool:
        ship, axes = self.ship, self.ship.lab.axes()
        is_over = ship.driver.orbits or self._spin_towards_it(axes)  # an orbit turns itself
        if is_over:
            ship.motion.spin = ZERO
        ship.controls.move(NO_INPUT, axes, ship.surroundings.solids)
        ship.turn_by_spin()
        return is_over

    def _spin_towards_it(self, axes: Rows) -> bool:
        """Set the ship's spin for one tick. Return whether the turn is over."""
        self._seconds += TICK
        centre, _ = self.ship.surroundings.bodies[self._index].focus()
        off = spin_towards(centre, None, self.ship.motion, axes, self._seconds)
        return off < TOLERANCE * math.radians(self.ship.fov) or self._seconds > MOST_SECONDS


def start(ship: Ship, targets: Targets) -> None:
    if targets.index is None:
        targets.ask_for_one()
    else:
        ship.hand_over(Face(ship, targets.index))
