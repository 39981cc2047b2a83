"""Docking: judges a ship that touches a port, and says what its pilot should do next."""

import math

from spacesim.control.actions import direction
from spacesim.control.input_state import Inputs
from spacesim.flight.gameplay.impacts import Impacts
from spacesim.flight.pilots.berth import Berth
from spacesim.flight.ship.ship import Ship
from spacesim.flight.solid.collider import Contact
from spacesim.flight.solid.port import MOST_DEGREES, RANGE, Approach, Port
from spacesim.flight.views.views import Views
from spacesim.rotation.vectors import dot, scale

RANGE_SLOPE = 1.2  # of the sides of the cone in which the instrument works
END_ON = 0.7  # the least cosine between a contact's normal and the axis, for an entry
REJECTION_SPEED = 1.5  # of the port's speed limit
ADVISED = 0.6  # the share of a limit from which the pilot is told to correct an error
BRAKING_SECONDS = 1.2  # before the port, from which too high a speed is the first concern

TURNS = (
    "Turn right with {yaw_right}",
    "Turn left with {yaw_left}",
    "Pitch up with {pitch_up}",
    "Pitch down with {pitch_down}",
)
SLIDES = (
    "Slide right with {right}",
    "Slide left with {left}",
    "Slide up with {up}",
    "Slide down with {down}",
)
ROLL_LEFT, ROLL_RIGHT = "Roll left with {roll_left}", "Roll right with {roll_right}"


def missed_limits(port: Port, approach: Approach) -> list[str]:
    """Return a phrase for each limit that an entry would miss."""
    phrases = (
        f"too fast, at {approach.closing_speed:.3g} (limit {port.most_speed:.3g})",
        f"off the axis by {approach.offset:.3g} (limit {port.most_offset:.3g})",
        f"heading off by {approach.heading:.1f}° (limit {MOST_DEGREES:g}°)",
        f"roll off by {abs(approach.roll):.1f}° (limit {MOST_DEGREES:g}°)",
    )
    shares = port.shares_of_limits(approach)
    return [phrase for phrase, share in zip(phrases, shares, strict=True) if share > 1]


def advice(port: Port, approach: Approach) -> str:
    """Return the one thing that the pilot should do next, with `{action}` for its key."""
    speed, offset, heading, roll = port.shares_of_limits(approach)
    if speed > 1 and approach.distance < BRAKING_SECONDS * approach.closing_speed:
        return "Too fast: brake with {brake}"
    # From further out a larger offset will do, since the keys are coarser there.
    offset /= 1 + 2 * max(0.0, approach.distance) / port.size
    for threshold in (1.0, ADVISED):  # an error beyond its limit comes first
        if heading > threshold:
            return _by_larger_part(approach.turn, TURNS)
        if offset > threshold:
            return _by_larger_part(approach.slide, SLIDES)
        if roll > threshold:
            return ROLL_LEFT if approach.roll > 0 else ROLL_RIGHT
    return "Lined up: go in with {forward}"


def _by_larger_part(error: tuple[float, float], texts: tuple[str, ...]) -> str:
    """Return the text for right, left, up or down, whichever cancels most of an error."""
    right, up = error
    to_right, to_left, upward, downward = texts
    if abs(right) > abs(up):
        return to_right if right > 0 else to_left
    return upward if up > 0 else downward


class Docking:
    """Lets a well aligned ship into a port, sends any other back, and undocks it again."""

    def __init__(self, ship: Ship, views: Views, impacts: Impacts) -> None:
        self._ship, self._lab, self._views, self._impacts = ship, ship.lab, views, impacts
        self._left_cockpit = False  # the view was changed on docking, and goes back afterwards

    def enter(self) -> None:
        self.entry: Approach | None = None  # how the ship entered the port that it is in
        self.seconds = 0.0  # that the approach took
        self._in_range_since: float | None = None
        self._was_docked = False
        self._return_to_cockpit()

    @property
    def berth(self) -> Berth | None:
        """The ship's pilot, while the ship is in a port."""
        return pilot if isinstance(pilot := self._ship.pilot, Berth) else None

    @property
    def port(self) -> Port | None:
        """The port that the ship is in, or is approaching."""
        if berth := self.berth:
            return berth.port
        port, here = self._ship.cruise.port, self._ship.motion.position
        is_near = port and math.dist(here, port.mouth) < RANGE * port.size
        return port if port and is_near and port.is_in_cone(here, RANGE_SLOPE) else None

    def approach(self, port: Port) -> Approach:
        ship = self._ship
        return port.approach(ship.motion.position, ship.motion.velocity, self._lab.axes(), ship.now)

    def tick(self, inputs: Inputs) -> None:
        """Deal with the contact of the ship's latest tick, or with the berth that it lies in."""
        ship, contact = self._ship, self._ship.contact
        if not ship.surroundings.collider:
            return
        if berth := self.berth:
            self._tick_in_berth(berth, inputs)
            return
        if self.entry:
            self.enter()
        if not self.port:
            self._in_range_since = None
        elif self._in_range_since is None:
            self._in_range_since = ship.now

        if not contact:
            return
        port = contact.obstacle
        is_steered = not ship.driver.orbits
        if isinstance(port, Port) and is_steered and dot(contact.normal, port.axis) > END_ON:
            self._judge_entry(port, contact)
        elif contact.is_hit:
            self._impacts.report(contact, ship.now)

    def _judge_entry(self, port: Port, contact: Contact) -> None:
        ship, motion = self._ship, self._ship.motion
        entry = port.approach(motion.position, contact.velocity, self._lab.axes(), ship.now)
        ship.hand_over(ship.person)
        if missed := missed_limits(port, entry):
            motion.velocity = scale(port.axis, REJECTION_SPEED * port.most_speed)
            ship.controls.cut_thrust()
            self._impacts.report(contact, ship.now, f"Not docked: {', and '.join(missed)}")
            return
        ship.driver.set(mode="free")
        ship.hand_over(Berth(ship, port))
        self.entry = entry._replace(distance=0.0)
        self.seconds = 0.0 if self._in_range_since is None else ship.now - self._in_range_since

    def _tick_in_berth(self, berth: Berth, inputs: Inputs) -> None:
        backs_out = direction(("forward", "back"), inputs.hold) + inputs.stick[2] < -0.5
        cannot_turn = self._ship.driver.mode != "free" or self._lab.piloted == "euler"
        if backs_out or cannot_turn or self._ship.autopilot:
            berth.is_leaving = True
        if berth.is_docked and not self._was_docked:
            self._was_docked = True
            if self._views.view == "cockpit":  # from where only the port's floor can be seen
                self._views.choose("chase")
                self._left_cockpit = True

    def _return_to_cockpit(self) -> None:
        if self._left_cockpit and self._views.view == "chase":
            self._views.choose("cockpit")
        self._left_cockpit = False
