"""The cruising speed: the actions that change it, and where it depends on the place."""

import math
from typing import TYPE_CHECKING

from spacesim.control.actions import ActionHandlers
from spacesim.control.driver import CameraDriver
from spacesim.control.motion import TURN_RATE
from spacesim.flight.solid.port import Port
from spacesim.flight.surroundings import Surroundings
from spacesim.rotation.vectors import scale

if TYPE_CHECKING:
    from spacesim.flight.ship.ship import Ship


class LocalCruise:
    """Scales the cruising speed in the solar system and near a port, and keeps the throttle."""

    def __init__(self, driver: CameraDriver, surroundings: Surroundings) -> None:
        self._motion, self._controls = driver.motion, driver.controls
        self._surroundings = surroundings
        self.speed = self._usual = driver.controls.cruise  # here, and away from any port
        self.port: Port | None = None  # the nearest
        self._port_chosen_at = driver.motion.position
        self._follow_port(with_velocity=False)

    @property
    def first_cruise_in_the_open(self) -> float:
        """The speed from which `faster` and `slower` would start if no port were near."""
        slowed_by = self.speed / self._usual if self.port else 1.0
        return self._controls.first_cruise / slowed_by

    def set(self, speed: float) -> None:
        """Set the cruising speed. A port that is near may still lower it."""
        self._controls.set_cruise(speed)
        if self.port:
            self.speed = self._usual = speed
            self._follow_port(with_velocity=False)

    def follow(self, with_velocity: bool = False) -> None:
        """Take the speed of the ship's present place, and perhaps scale its velocity to match."""
        if (local := self._surroundings.scene.local_cruise(self._motion.position)) is not None:
            self._rescale(local, with_velocity)
        self._follow_port(with_velocity)

    def _follow_port(self, with_velocity: bool) -> None:
        """Slow down near a station's port, so that the keys are fine enough to dock with."""
        if not (ports := self._surroundings.ports):
            return
        here = self._motion.position
        if not self.port or math.dist(here, self._port_chosen_at) > self.port.size / 2:
            self.port = min(ports, key=lambda port: math.dist(here, port.mouth))
            self._port_chosen_at = here
        self._controls.turn_rate = TURN_RATE * self.port.turn_share(here)
        if (local := min(self._usual, self.port.cruise(here))) != self.speed:
            self._rescale(local, with_velocity and local < self.speed)

    def _rescale(self, speed: float, with_velocity: bool) -> None:
        factor, self.speed = speed / self.speed, speed
        self._controls.rescale(factor)
        if with_velocity:
            self._motion.velocity = scale(self._motion.velocity, factor)


class Throttle:
    """The actions `faster`, `slower` and `flight_assist`, each with its notice."""

    def __init__(self, ship: "Ship") -> None:
        self._ship, self._say = ship, ship.notices.say

    def action_handlers(self) -> ActionHandlers:
        return {"faster": self._faster, "slower": self._slower, "flight_assist": self._assist}

    def _faster(self) -> None:
        self._ship.controls.faster()
        self._tell_speed()

    def _slower(self) -> None:
        self._ship.controls.slower()
        self._tell_speed()

    def _tell_speed(self) -> None:
        ship = self._ship
        if ship.surroundings.scene.is_true_scale:
            self._say(f"Cruising at {ship.controls.throttle:.3g} times the usual speed")
        else:
            self._say(f"Cruising speed {ship.controls.cruise:.4g}", lambda: ship.controls.cruise)

    def _assist(self) -> None:
        ship = self._ship
        ship.controls.flight_assist()
        is_on = ship.controls.assist
        text = "Flight assist on" if is_on else "Flight assist off: {brake} stops you"
        self._say(text, lambda: ship.controls.assist)
