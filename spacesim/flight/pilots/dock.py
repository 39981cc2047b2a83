"""The autopilot that docks."""

import math

from spacesim.control.motion import Motion, s_curve
from spacesim.control.ticks import TICK
from spacesim.flight.pilots.berth import Berth, turn_into_line
from spacesim.flight.pilots.face import STARTING_TO_TURN
from spacesim.flight.pilots.to_a_body import LAG, SPEEDING_UP, GoTo
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.flight.solid.obstacles import Obstacle
from spacesim.flight.solid.port import APPROACH_HEIGHT, Port
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector, add, scale
from spacesim.world.bodies import Body, Station
from spacesim.world.scene import Scene

SLIDING_GAIN, CLOSING_GAIN = 1.2, 0.35  # the share of an error that is cancelled in a second
WAITING_HEIGHT = 1.15  # radii. The ship comes no nearer until it is lined up
# These are shares of the port's limits. float16 cannot take the last small turns, so after some
# seconds on the approach the autopilot makes do with less.
LINED_UP, GOOD_ENOUGH, SECONDS_TO_LINE_UP = 0.3, 0.85, 8.0
ENTRY_SPEED = 0.6


class Dock(GoTo):
    """Flies to a point in front of the port, lines up, matches the roll and goes in."""

    is_docking = True

    def __init__(self, ship: Ship, port: Port) -> None:
        self.port, self._started_at = port, ship.now
        self._on_approach_since: float | None = None
        self._is_lined_up = False
        super().__init__(ship, port.station.body)

    def _choose_end(self, body: Body, scene: Scene, start: Vector, fov: float) -> None:
        self._end = self.port.on_axis(APPROACH_HEIGHT)
        self._top_speed = max(math.dist(self._end, start) / 3, self.port.size)

    @property
    def _may_touch(self) -> tuple[Obstacle, ...]:
        return (self.port,) if self._is_lined_up else ()

    def _set_rates(self, motion: Motion, axes: Rows) -> bool:
        """Set the ship's rates for one tick. It never arrives: the port ends this autopilot."""
        port = self.port
        height, offset = port.height_and_offset(motion.position)
        if not (port.is_in_cone(motion.position) and height < 1.3 * APPROACH_HEIGHT):
            self._is_lined_up, self._on_approach_since = False, None
            super()._set_rates(motion, axes)
            return False

        if self._on_approach_since is None:  # from here on, progress is towards the port itself
            self._on_approach_since, self._nearest_yet = self._seconds, (self._seconds, math.inf)
        now = self._started_at + self._seconds
        self._seconds += TICK
        approach = port.approach(motion.position, motion.velocity, axes, now)
        turn_into_line(motion, port, approach, axes, self._eased_in(STARTING_TO_TURN))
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


def start(ship: Ship, targets: Targets) -> None:
    """Dock at the station that is the target, or else at the nearest. If docked, undock."""
    ports, here = ship.surroundings.ports, ship.motion.position
    if isinstance(ship.pilot, Berth):
        ship.pilot.is_leaving = True
    elif not any(isinstance(body, Station) for body in ship.surroundings.bodies):
        ship.notices.say("There is no station here to dock at")
    elif not ports:
        ship.notices.say("A port works only in a solid world: start with --solid")
    else:
        targeted = [port for port in ports if port.station.body is targets.body]
        nearest = min(targeted or ports, key=lambda port: math.dist(here, port.mouth))
        ship.driver.set(mode="free")
        ship.hand_over(Dock(ship, nearest))
        ship.notices.say("")
