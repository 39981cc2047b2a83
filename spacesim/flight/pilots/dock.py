"""The autopilot that docks, and the berth that holds a ship once it has entered the port."""

import math
from collections.abc import Sequence

from spacesim.control.collision import Sphere
from spacesim.control.motion import TURN_RATE, Motion, ease, s_curve
from spacesim.control.ticks import TICK, TICK_RATE
from spacesim.flight.pilots.face import STARTING_TO_TURN, TURN_LAG
from spacesim.flight.pilots.go_to import LAG, SPEEDING_UP, GoTo
from spacesim.flight.solid.obstacles import FASTEST_SPIN, Obstacle
from spacesim.flight.solid.port import APPROACH_HEIGHT, BERTH_HEIGHT, Approach, Port
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, Vector, add, dot, lerp, scale, subtract
from spacesim.world.bodies import Body
from spacesim.world.scene import Scene

# An error is cancelled at these rates, each a share of it in a second.
HEADING_GAIN, ROLL_GAIN, SLIDING_GAIN, CLOSING_GAIN = 2.0, 1.2, 1.2, 0.35
MOST_ROLL_RATE = math.radians(24)  # beyond the station's own
ROLL_FROM = 4.0  # times the port's limits of offset and heading, within which the roll is matched
WAITING_HEIGHT = 1.15  # radii. The ship comes no nearer until it is lined up
# These are shares of the port's limits. float16 cannot take the last small turns, so after some
# seconds on the approach the autopilot makes do with less.
LINED_UP, GOOD_ENOUGH, SECONDS_TO_LINE_UP = 0.3, 0.85, 8.0
ENTRY_SPEED = 0.6
DRAWING_IN = 2 * TICK_RATE


def _turn_into_line(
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


class Dock(GoTo):
    """Flies to a point in front of the port, lines up, matches the roll and goes in."""

    def __init__(
        self,
        port: Port,
        scene: Scene,
        start: Vector,
        solids: Sequence[Sphere],
        hulls: Sequence[Obstacle],
        now: float,
    ) -> None:
        self.port, self._started_at = port, now
        self._on_approach_since: float | None = None
        self._is_lined_up = False
        super().__init__(port.station.body, scene, start, 0.0, solids, False, hulls)

    def _choose_end(self, body: Body, scene: Scene, start: Vector, fov: float) -> None:
        self._end = self.port.on_axis(APPROACH_HEIGHT)
        self._top_speed = max(math.dist(self._end, start) / 3, self.port.size)

    @property
    def may_touch(self) -> tuple[Obstacle, ...]:
        return (self.port,) if self._is_lined_up else ()

    def control(self, motion: Motion, axes: Rows) -> bool:
        """Set the ship's rates for one tick. It never arrives: the port ends this autopilot."""
        port = self.port
        height, offset = port.height_and_offset(motion.position)
        if not (port.is_in_cone(motion.position) and height < 1.3 * APPROACH_HEIGHT):
            self._is_lined_up, self._on_approach_since = False, None
            super().control(motion, axes)
            return False

        if self._on_approach_since is None:  # from here on, progress is towards the port itself
            self._on_approach_since, self._nearest_yet = self._seconds, (self._seconds, math.inf)
        now = self._started_at + self._seconds
        self._seconds += TICK
        approach = port.approach(motion.position, motion.velocity, axes, now)
        _turn_into_line(motion, port, approach, axes, self._eased_in(STARTING_TO_TURN))
        has_waited = self._seconds > self._on_approach_since + SECONDS_TO_LINE_UP
        _, *errors = port.shares_of_limits(approach)
        self._is_lined_up = max(errors) < (GOOD_ENOUGH if has_waited else LINED_UP)
        if self._is_lined_up:
            closing = ENTRY_SPEED * port.most_speed + CLOSING_GAIN * max(0.0, approach.distance)
        else:
            closing = CLOSING_GAIN * (height - WAITING_HEIGHT) * port.size
        wanted = add(scale(offset, -SLIDING_GAIN), port.axis, -closing)
        motion.approach(scale(wanted, self._eased_in(SPEEDING_UP)), LAG)
        self._note_progress(max(approach.distance, 0.0) + approach.offset)
        return False

    def _eased_in(self, seconds: float) -> float:
        return s_curve(min(1.0, self._seconds / seconds))


class Berth:
    """Draws a ship into the port, turns it with the station, and pushes it out again."""

    def __init__(self, port: Port, entry: Vector) -> None:
        self.port, self._entry = port, entry
        self._ticks = 0
        self.is_leaving = False

    @property
    def is_docked(self) -> bool:
        return self._ticks >= DRAWING_IN and not self.is_leaving

    def control(self, motion: Motion, axes: Rows, now: float) -> bool:
        """Move the ship by one tick, and set its spin. Return whether it has left the port."""
        port = self.port
        if self.is_leaving:
            motion.approach(scale(port.axis, port.most_speed), 2 * LAG)
            motion.position = add(motion.position, motion.velocity, TICK)
            motion.spin = lerp(motion.spin, ZERO, ease(LAG))
            return port.gap(motion.position, now)[0] > port.clearance

        self._ticks = min(self._ticks + 1, DRAWING_IN)
        slowing = 1 - (1 - self._ticks / DRAWING_IN) ** 2
        position = lerp(self._entry, port.on_axis(BERTH_HEIGHT), slowing)
        motion.velocity = scale(subtract(position, motion.position), 1 / TICK)
        motion.position = position
        _turn_into_line(motion, port, port.approach(position, ZERO, axes, now - TICK), axes, 1.0)
        return False
