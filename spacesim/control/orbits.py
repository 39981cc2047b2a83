"""The two modes that go round a target and face it: `trackball`, and the level `orbit`."""

import math
from collections.abc import Sequence

from spacesim.control import distance
from spacesim.control.aim import Aim, orbit_aim
from spacesim.control.collision import Sphere
from spacesim.control.input_state import Inputs
from spacesim.control.manual import BRAKING
from spacesim.control.motion import TURN_RATE, ease
from spacesim.control.navigator import FreeFlight, LevelFlight
from spacesim.control.settings import ANY_DISTANCE, USUAL_PITCH_RANGE
from spacesim.control.ticks import TICK
from spacesim.rotation.formulas import Rows, transposed, turn_matrix
from spacesim.rotation.vectors import ZERO, Vector, add, apply, scale, subtract, unit

CLOSING_RATE = 1.0  # the share of its distance by which the camera closes in a second
CLOSING_BOOST = 3.0


class Trackball(FreeFlight):
    """Goes round the target about the camera's own axes."""

    # Here the motion's velocity only reports what has happened. Any other is left to fade.
    reported_velocity: Vector | None = None
    fading_velocity = ZERO

    def fly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        motion, controls, start = self.motion, self.controls, self.motion.position
        gaze, axes = self._to_target(), self._face_target()
        right, up, forward, boost = controls.ease_levels(inputs)
        pitch, yaw, roll = controls.turn(inputs, share)
        # To go up, the camera must look further down; to go right, further left.
        up, right = up * controls.aim, right * controls.aim
        pitch, yaw = pitch - up * TURN_RATE * TICK, yaw + right * TURN_RATE * TICK
        end = self._go_round(gaze, axes, (pitch, yaw, roll))
        if forward:
            rate = CLOSING_RATE * (1 + (CLOSING_BOOST - 1) * boost) * controls.throttle
            step = 1 + abs(forward) * rate * TICK
            end = self._at_distance(end, 1 / step if forward > 0 else step)
        if self.driver.settings.distance_range != ANY_DISTANCE:
            factor = distance.eased(self._factor_into_range(end))
            end = distance.scaled_about(self.driver.target, end, factor)

        if motion.velocity != self.reported_velocity:
            self.fading_velocity = motion.velocity
        if self.fading_velocity != ZERO:
            kept = 1 - ease(BRAKING) if self._may_coast() else 0.0
            self.fading_velocity = controls.unless_negligible(scale(self.fading_velocity, kept))
        self._move(end, solids, self.fading_velocity)
        self.report_velocity(start)

    def report_velocity(self, start: Vector) -> None:
        """Set the velocity to that of this tick's move from `start`."""
        velocity = scale(subtract(self.motion.position, start), 1 / TICK)
        self.motion.velocity = self.reported_velocity = velocity

    def _may_coast(self) -> bool:
        """Return whether the velocity that the camera came with goes on, or ends at once."""
        settings = self.driver.settings
        if settings.rules.always_coasts_into_orbit:
            return self._is_within_ranges()
        return (settings.distance_range, settings.pitch_range) == (ANY_DISTANCE, USUAL_PITCH_RANGE)

    def turn_at_once(self, degrees: Vector, solids: Sequence[Sphere]) -> None:
        pitch, yaw, roll = map(math.radians, degrees)
        end = self._go_round(self._to_target(), self.cameras.axes(), (pitch, yaw, roll))
        self._move(end, solids)

    def _go_round(self, gaze: Vector, axes: Rows, angles: Vector) -> Vector:
        """Turn the camera, and return where the same turns about the target would carry it."""
        position, target = self.motion.position, self.driver.target
        # The offset keeps its place among the camera's own axes, whichever way those turn.
        own_offset = apply(axes, subtract(position, target))
        self.cameras.steer(angles)
        offset = apply(transposed(self.cameras.axes()), own_offset)
        return add(target, offset) if any(angles) else position

    def place(self, position: Vector) -> None:
        self.motion.position = position
        if self.leveller.settled:
            self._face_target(at_once=True)

    def settle(self) -> None:
        self._face_target(at_once=True)
        self._move_into_range()

    def _move_into_range(self) -> None:
        if self.driver.settings.distance_range != ANY_DISTANCE:
            position = self.motion.position
            factor = self._factor_into_range(position)
            self.motion.position = distance.scaled_about(self.driver.target, position, factor)

    @property
    def is_settling(self) -> bool:
        return not (self._is_within_ranges() and self.leveller.settled)

    def fine_aim(self, solids: Sequence[Sphere]) -> Aim:
        driver, position = self.driver, self.motion.position
        return orbit_aim(driver.fov, position, driver.target, self._axis_of_yaw(), solids)

    def _axis_of_yaw(self) -> Vector:
        return self.cameras.axes()[1]

    def _face_target(self, at_once: bool = False) -> Rows:
        """Turn one tick towards the target, and return the new axes."""
        return self.leveller.face(self._to_target(), at_once)

    def _to_target(self) -> Vector:
        """Return the direction to the target. One at the camera itself is first moved ahead."""
        driver, position = self.driver, self.motion.position
        if position == driver.target:
            driver.target = driver.point_ahead()
        return unit(subtract(driver.target, position))

    def _factor_into_range(self, position: Vector) -> float:
        driver = self.driver
        return distance.factor_into_range(position, driver.target, driver.settings.distance_range)

    def _is_within_ranges(self) -> bool:
        return self._factor_into_range(self.motion.position) == 1


class Orbit(Trackball, LevelFlight):
    """Goes round the target as a trackball does, but keeps the horizon level."""

    def _go_round(self, gaze: Vector, axes: Rows, angles: Vector) -> Vector:
        position, target, (pitch, yaw, _) = self.motion.position, self.driver.target, angles
        side = self.leveller.sideways(gaze, axes)
        pitch = self.leveller.turn_level(gaze, side, pitch, yaw)
        if not (pitch or yaw):
            return position
        pitched = apply(turn_matrix(side, pitch), subtract(position, target))
        return add(target, apply(turn_matrix(self._axis_of_yaw(), yaw), pitched))

    def settle(self) -> None:
        self._face_target(at_once=True)
        self._pitch_into_range_at_once()
        self._move_into_range()

    def _axis_of_yaw(self) -> Vector:
        return self.driver.settings.up

    def _face_target(self, at_once: bool = False) -> Rows:
        return self.leveller.straighten(self._to_target(), at_once)

    def _pitch_into_range(self) -> float:
        return self.leveller.pitch_into_range(self._to_target(), self.cameras.axes())

    def _is_within_ranges(self) -> bool:
        return not self._pitch_into_range() and super()._is_within_ranges()
