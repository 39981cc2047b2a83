"""The autopilot that follows a tour or a path."""

import math

import numpy as np

from spacesim.control.navigator import Navigator
from spacesim.control.ticks import TICK, TICK_RATE, first_tick_from
from spacesim.flight.lab.camera_set import CameraSet
from spacesim.flight.trajectory import Trajectory
from spacesim.rotation import Quaternion
from spacesim.rotation.splines import Interpolation, conjugate, half_turn
from spacesim.rotation.vectors import ZERO, Array, Vector, add, lerp, subtract
from spacesim.world.scene import Scene


class TrajectoryFollower:
    """Carries the ship along a trajectory, with the rates that it would have there.

    `scene` is replaced when the date changes. Each key then goes along with its nearest body.
    """

    def __init__(
        self,
        trajectory: Trajectory,
        camera_set: CameraSet,
        interpolation: Interpolation,
        scene: Scene,
    ) -> None:
        self.trajectory, self.interpolation = trajectory, interpolation
        self.scene = self._first_scene = scene
        self.ticks = 0
        self.last_tick = first_tick_from(trajectory.duration)
        self.matrix_error = camera_set.matrix_error()
        self._batch: tuple[int, Interpolation] | None = None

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

    def place(self, driver: Navigator, camera_set: CameraSet) -> None:
        """Put the ship where the trajectory is at this tick."""
        motion = driver.motion
        if (fov := self.trajectory.fov_at(self.ticks / TICK_RATE)) is not None:
            driver.zoom.fov = fov
        (here, there), orientation, spin = self._sample()
        motion.position = tuple(here.tolist())
        if self.scene is not self._first_scene:
            motion.position = add(motion.position, self._shift_at(motion.position))
        motion.velocity = tuple(((there - here) / TICK).tolist())
        motion.spin = ZERO if self.finished else tuple(spin.tolist())
        camera_set.set_attitude(Quaternion(*orientation), self.matrix_error)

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
        now, then = self.scene.body[nearest.body], self._first_scene.body[nearest.body]
        return subtract(now.position, then.position)

    @property
    def finished(self) -> bool:
        return self.ticks >= self.last_tick
