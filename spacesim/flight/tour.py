"""Waypoints, and a ship that rides a trajectory."""

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from spacesim.flight.motion import Motion
from spacesim.flight.plan import TICK, TICK_RATE, first_tick_from
from spacesim.flight.rig import Rig
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.splines import Interpolation, conjugate, half_turn
from spacesim.rotation.vectors import ZERO, Array, Vector, length, subtract

TOUR_TURN_RATE = math.radians(35)


class Waypoint(NamedTuple):
    position: Vector
    orientation: Quaternion


def tour_through(waypoints: list[Waypoint], cruise: float) -> Trajectory:
    """A move through the waypoints, each leg timed by its length and its turn."""

    def seconds(a: Waypoint, b: Waypoint) -> float:
        # The root hurries long legs along, so that a tour of the planets is no longer than a song.
        travel = 1.5 * math.sqrt(length(subtract(b.position, a.position)) / cruise)
        turn = a.orientation.angle_to(b.orientation) / TOUR_TURN_RATE
        return round(min(60.0, max(1.0, travel, turn)), 1)

    times = accumulate((seconds(a, b) for a, b in pairwise(waypoints)), initial=0.0)
    positions = [waypoint.position for waypoint in waypoints]
    orientations = [waypoint.orientation.wxyz for waypoint in waypoints]
    return Trajectory([round(time, 1) for time in times], positions, orientations, rest=True)


class PathFollower:
    """Carries the ship along a trajectory, with the rates that it would have there."""

    def __init__(self, route: Trajectory, rig: Rig) -> None:
        self.route = route
        self.ticks = 0
        self.last_tick = first_tick_from(route.duration)
        self.matrix_error = rig.matrix_error()
        self._batch: tuple[int, Interpolation] | None = None

    def _sample(self, method: Interpolation) -> tuple[Array, Array, Array]:
        """This tick's and the next's position, the orientation, and the spin."""
        second, tick = divmod(self.ticks, TICK_RATE)
        if self._batch != (second, method):  # a second's worth costs little more than one sample
            self._batch = second, method
            times = second + np.arange(TICK_RATE + 1) / TICK_RATE
            self._positions, self._orientations = self.route.sample(times, method)
            to_world = conjugate(self._orientations)
            self._spins = half_turn(to_world[:-1], to_world[1:]) * (2 / TICK)
        return self._positions[tick : tick + 2], self._orientations[tick], self._spins[tick]

    def place(self, motion: Motion, rig: Rig, method: Interpolation) -> None:
        (here, there), orientation, spin = self._sample(method)
        motion.position = tuple(here.tolist())
        motion.velocity = tuple(((there - here) / TICK).tolist())
        motion.spin = ZERO if self.finished else tuple(spin.tolist())
        rig.carry(Quaternion(*orientation), self.matrix_error)

    @property
    def finished(self) -> bool:
        return self.ticks >= self.last_tick
