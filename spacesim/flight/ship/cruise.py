"""The cruising speed where it depends on the place: in the solar system, and near a port."""

import math
from collections.abc import Sequence

from spacesim.control.motion import TURN_RATE, Motion
from spacesim.flight.solid.port import Port
from spacesim.world.scene import Scene


class LocalCruise:
    """Scales a motion's cruising speed to suit its place, and keeps the pilot's throttle."""

    def __init__(self, motion: Motion, ports: Sequence[Port]) -> None:
        self._motion, self._ports = motion, ports
        self.speed = self._usual = motion.cruise  # here, and away from any port
        self.port: Port | None = None  # the nearest
        self._port_chosen_at = motion.position
        self._follow_port(with_velocity=False)

    @property
    def first_cruise_in_the_open(self) -> float:
        """The speed from which `faster` and `slower` would start if no port were near."""
        slowed_by = self.speed / self._usual if self.port else 1.0
        return self._motion.first_cruise / slowed_by

    def set(self, speed: float) -> None:
        """Set the cruising speed. A port that is near may still lower it."""
        self._motion.set_cruise(speed)
        if self.port:
            self.speed = self._usual = speed
            self._follow_port(with_velocity=False)

    def follow(self, scene: Scene, with_velocity: bool = False) -> None:
        """Take the speed of the ship's present place, and perhaps scale its velocity to match."""
        if (local := scene.local_cruise(self._motion.position)) is not None:
            self._rescale(local, with_velocity)
        self._follow_port(with_velocity)

    def _follow_port(self, with_velocity: bool) -> None:
        """Slow down near a station's port, so that the keys are fine enough to dock with."""
        if not self._ports:
            return
        here = self._motion.position
        if not self.port or math.dist(here, self._port_chosen_at) > self.port.size / 2:
            self.port = min(self._ports, key=lambda port: math.dist(here, port.mouth))
            self._port_chosen_at = here
        self._motion.turn_rate = TURN_RATE * self.port.turn_share(here)
        if (local := min(self._usual, self.port.cruise(here))) != self.speed:
            self._rescale(local, with_velocity and local < self.speed)

    def _rescale(self, speed: float, with_velocity: bool) -> None:
        self._motion.rescale(speed / self.speed, with_velocity)
        self.speed = speed
