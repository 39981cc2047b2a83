"""The berth, which holds a ship once it has entered a station's port."""

import math

from spacesim.control.input_state import Inputs
from spacesim.control.motion import TURN_RATE, Motion, ease
from spacesim.control.ticks import TICK, TICK_RATE
from spacesim.flight.pilots.face import TURN_LAG
from spacesim.flight.pilots.to_a_body import LAG
from spacesim.flight.ship.pilot import Pilot
from spacesim.flight.ship.ship import Ship
from spacesim.flight.solid.obstacles import FASTEST_SPIN
from spacesim.flight.solid.port import BERTH_HEIGHT, Approach, Port
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, add, dot, lerp, scale, subtract

HEADING_GAIN, ROLL_GAIN = 2.0, 1.2  # the share of an error that is cancelled in a second
MOST_ROLL_RATE = math.radians(24)  # beyond the station's own
ROLL_FROM = 4.0  # times the port's limits of offset and heading, within which the roll is matched
DRAWING_IN = 2 * TICK_RATE


def turn_into_line(
    motion: Motion, port: Port, approach: Approach, axes: Rows, start: float
) -> None:
    """Set the spin that points the nose into the port, and keeps the wings in its turning slot.

    `start` rises from 0 to 1, for a gentle beginning.
    """
    right, up = approach.turn
    rate = min(TURN_RATE, HEADING_GAIN * math.radians(approach.heading))
    rate /= math.hypot(right, up) or 1.0
    roll = max(-MOST_ROLL_RATE, min(MOST_ROLL_RATE, ROLL_GAIN * math.radians(approach.roll)))
    _, offset, heading, _ = port.shares_of_limits(approach)
    roll *= max(0.0, 1 - max(offset, heading) / ROLL_FROM)
    roll += min(port.station.spin, FASTEST_SPIN) * dot(axes[2], port.axis)
    wanted = scale((rate * up, -rate * right, roll), start)
    motion.spin = lerp(motion.spin, wanted, ease(TURN_LAG))


class Berth(Pilot):
    """Draws a ship into the port, turns it with the station, and pushes it out again."""

    is_automatic = False
    sets_the_pose = holds_the_ship = is_docking = True

    def __init__(self, ship: Ship, port: Port) -> None:
        super().__init__(ship)
        self.port, self._entry = port, ship.motion.position
        self._ticks = 0
        self.is_leaving = False

    @property
    def is_docked(self) -> bool:
        return self._ticks >= DRAWING_IN and not self.is_leaving

    def fly(self, inputs: Inputs, share: float) -> bool:
        ship, port = self.ship, self.port
        if self.is_leaving:
            self._push_out(ship.motion)
        else:
            self._hold(ship.motion, ship.lab.axes())
        ship.turn_by_spin()
        ship.lab.camera_set.sample()
        return self.is_leaving and port.gap(ship.motion.position, ship.now)[0] > port.clearance

    def _push_out(self, motion: Motion) -> None:
        motion.approach(scale(self.port.axis, self.port.most_speed), 2 * LAG)
        motion.position = add(motion.position, motion.velocity, TICK)
        motion.spin = lerp(motion.spin, ZERO, ease(LAG))

    def _hold(self, motion: Motion, axes: Rows) -> None:
        self._ticks = min(self._ticks + 1, DRAWING_IN)
        slowing = 1 - (1 - self._ticks / DRAWING_IN) ** 2
        position = lerp(self._entry, self.port.on_axis(BERTH_HEIGHT), slowing)
        motion.velocity = scale(subtract(position, motion.position), 1 / TICK)
        motion.position = position
        approach = self.port.approach(position, ZERO, axes, self.ship.now - TICK)
        turn_into_line(motion, self.port, approach, axes, 1.0)
