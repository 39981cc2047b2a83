"""The autopilot that follows a tour or a path."""

import math

import numpy as np

from spacesim.control.input_state import Inputs
from spacesim.control.ticks import TICK, TICK_RATE, first_tick_from
from spacesim.flight.ship.pilot import Pilot
from spacesim.flight.ship.ship import Ship
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.splines import Interpolation, conjugate, half_turn
from spacesim.rotation.vectors import ZERO, Array, Vector, add, lerp, subtract


class TrajectoryFollower(Pilot):
    """Carries the ship along a trajectory from its start, with the rates that it would have there.

    If the date changes, each key goes along with its nearest body.
    """

    turns_by_spin = False
    sets_the_pose = True

    def __init__(self, ship: Ship, trajectory: Trajectory, interpolation: Interpolation) -> None:
        super().__init__(ship)
        self.trajectory, self.interpolation = trajectory, interpolation
        self._first_scene = ship.surroundings.scene
        self.ticks = 0
        self._last_tick = first_tick_from(trajectory.duration)
        self._batch: tuple[int, Interpolation] | None = None

    def take_over(self) -> None:
        ship = self.ship
        self.on_jump()
        self._place()
        ship.lab.easing = None
        ship.driver.jumped()
        ship.cruise.follow()
        ship.on_placed()

    def on_jump(self) -> None:
        self._matrix_error = self.ship.lab.camera_set.matrix_error()  # which the matrix keeps

    def fly(self, inputs: Inputs, share: float) -> bool:
        self.ticks += 1
        self._place()
        return self.ticks >= self._last_tick

    def skip(self, ticks: int, leave: int) -> int:
        skipped = max(0, min(ticks, self._last_tick - self.ticks) - 2 - leave)
        self.ticks += skipped
        return skipped

    def _sample(self) -> tuple[Array, Array, Array]:
        """Return the positions at this tick and the next, the orientation and the spin."""
        method = self.interpolation
        second, tick = divmod(self.ticks, TICK_RATE)
        if self._batch != (second, method):  # a second's worth costs little more than one sample
            self._batch = second, method
            times = second + np.arange(TICK_RATE + 1) / TICK_RATE
            self._positions, self._orientations = self.trajectory.sample(times, method)
            to_world = conjugate(self._orientations)
            self._spins = half_turn(to_world[:-1], to_world[1:]) * (2 / TICK)
        return self._positions[tick : tick + 2], self._orientations[tick], self._spins[tick]

    def _place(self) -> None:
        """Put the ship where the trajectory is at this tick."""
        ship, motion = self.ship, self.ship.motion
        if (fov := self.trajectory.fov_at(self.ticks / TICK_RATE)) is not None:
            ship.driver.zoom.fov = fov
        (here, there), orientation, spin = self._sample()
        motion.position = tuple(here.tolist())
        if ship.surroundings.scene is not self._first_scene:
            motion.position = add(motion.position, self._shift_at(motion.position))
        motion.velocity = tuple(((there - here) / TICK).tolist())
        motion.spin = ZERO if self.ticks >= self._last_tick else tuple(spin.tolist())
        ship.lab.camera_set.set_attitude(Quaternion(*orientation), self._matrix_error)

    def _shift_at(self, position: Vector) -> Vector:
        """Return how far the bodies have carried a place, blended from the keys on either side."""
        times = self.trajectory.times
        later = int(np.searchsorted(times, times[0] + self.ticks / TICK_RATE, side="right"))
        before, after = (
            tuple(self.trajectory.positions[min(key, len(times) - 1)].tolist())
            for key in (later - 1, later)
        )
        behind, ahead = math.dist(before, position), math.dist(position, after)
        share = behind / (behind + ahead) if behind else 0.0
        return lerp(self._shift_of_key(before), self._shift_of_key(after), share)

    def _shift_of_key(self, key: Vector) -> Vector:
        nearest = self._first_scene.nearest_surface(key)
        assert nearest  # as every scene with a date has one
        now = self.ship.surroundings.scene.body[nearest.body]
        then = self._first_scene.body[nearest.body]
        return subtract(now.position, then.position)
