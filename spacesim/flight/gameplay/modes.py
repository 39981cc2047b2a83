"""Which mode the ship flies in, and what an orbit goes round."""

import math
from collections.abc import Sequence

from spacesim.control.actions import ActionHandlers
from spacesim.control.input_state import Inputs
from spacesim.control.mode import ORBITING_MODES, Mode, next_mode
from spacesim.flight.gameplay.tours import Tours
from spacesim.flight.ship.ship import Ship
from spacesim.flight.ship.targets import Targets
from spacesim.rotation.vectors import Vector, angle_between, length, subtract
from spacesim.world.bodies import Belt, Body, Grid

HINTS: dict[Mode, str] = {
    "free": "Free flight",
    "level": "Level flight: the horizon stays level",
    "orbit": "Orbit: drag to go round. The right button pans, and the wheel comes closer.",
    "walk": "Walk: forward stays on the ground, wherever you look",
    "trackball": "Trackball: drag to go round in any direction, also over the poles",
}


def body_ahead(bodies: Sequence[Body], eye: Vector, gaze: Vector, fov: float) -> Body | None:
    """Return the nearest body on the line of sight, or else the one in view nearest to it."""
    candidates = []
    for body in bodies:
        centre, radius = body.focus()
        offset = subtract(centre, eye)
        if isinstance(body, Belt | Grid) or not any(offset):
            continue
        off_centre = angle_between(offset, gaze)
        # From inside a body, such as a building's model, only its centre says where it is.
        size = math.asin(radius / length(offset)) if radius < length(offset) else 0.0
        off = max(0.0, off_centre - size)
        if off < math.radians(fov) / 2:
            candidates.append((off, length(offset) - radius, body))
    return min(candidates, key=lambda one: one[:2])[2] if candidates else None


class Modes:
    """Sets the driver's mode and target. The lab and its experiments belong to free flight."""

    def __init__(self, ship: Ship, targets: Targets, tours: Tours) -> None:
        self._ship, self._lab, self._say = ship, ship.lab, ship.notices.say
        self._targets, self._tours = targets, tours
        self._was_on_a_tour = False

    @property
    def mode(self) -> Mode:
        return self._ship.driver.mode

    def enter(self, mode: Mode, target: Vector | None) -> None:
        """Take a mode at once, as at the start of a scene."""
        self._was_on_a_tour = False
        self.choose("free" if self._lab.in_use else mode, target)
        self._ship.driver.navigator.settle()
        self._ship.jumped()

    def choose(self, mode: Mode, target: Vector | None = None) -> None:
        """Change the mode. With no `target`, orbit the selected body or the one ahead."""
        if mode != "free" and self._lab.in_use:
            self._lab.leave()
        if mode in ORBITING_MODES and target is None:
            target = self._pivot()
        self._ship.driver.set(mode=mode, target=target)

    def _pivot(self) -> Vector:
        ship, (x, y, z) = self._ship, self._lab.axes()[2]
        eye, gaze = ship.motion.position, (-x, -y, -z)
        body = self._targets.body or body_ahead(self._targets.bodies, eye, gaze, ship.fov)
        return body.focus()[0] if body else ship.driver.point_ahead()

    def action_handlers(self) -> ActionHandlers:
        return {"mode": self._next_mode}

    def _next_mode(self) -> None:
        self.choose(next_mode(self.mode))
        self.tell()

    def tell(self) -> None:
        """Show the notice that explains the present mode."""
        self._say(HINTS[self.mode], lambda: self.mode)

    def after_press(self, action: str) -> None:
        """Adapt the mode and the target to what another part's action has done."""
        self.make_way_for_the_lab()
        if action in ("next_target", "previous_target", "go_to", "face"):
            self.orbit_the_selection()

    def make_way_for_the_lab(self) -> None:
        """Change to free flight if one of the lab's experiments is on."""
        if self.mode != "free" and self._lab.in_use:
            self.choose("free")

    def orbit_the_selection(self) -> None:
        """In orbit, go round the selected body from now on."""
        if self._ship.driver.orbits and self._targets.body:
            self.choose(self.mode)

    def before_tick(self, inputs: Inputs) -> None:
        if self.mode == "free":
            self._was_on_a_tour = False
            return
        on_a_tour = self._tours.follower is not None and not inputs.steers
        if "soak" in inputs.hold:
            self.choose("free")
        elif self._was_on_a_tour and not on_a_tour:  # which has led elsewhere
            self.choose(self.mode)
        self._was_on_a_tour = on_a_tour
