"""One class for each mode of flight. orbits.py has the two modes that go round a target.

`free` turns about the camera's own axes. `level` and `walk` pitch about the level sideways axis,
and yaw about the world's up. All are Hofmann's turn, and no mode stores an angle: each tick reads
what it needs from the camera's rows.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from spacesim.control import distance
from spacesim.control.aim import Aim, zoomed_aim
from spacesim.control.collision import Sphere, end_of_move
from spacesim.control.input_state import Inputs
from spacesim.control.settings import USUAL_PITCH_RANGE
from spacesim.control.ticks import TICK
from spacesim.rotation.formulas import Rows, turn_matrix
from spacesim.rotation.vectors import ZERO, Vector, add, apply, cross, scale, subtract

if TYPE_CHECKING:
    from spacesim.control.driver import CameraDriver


class FreeFlight:
    """Turns inputs into the turns and the moves of a driver. Every other mode extends this one."""

    is_level = False  # whether the mode keeps the horizon level

    def __init__(self, driver: "CameraDriver") -> None:
        self.driver, self.cameras, self.leveller = driver, driver.cameras, driver.leveller
        self.motion, self.controls = driver.motion, driver.controls

    def fly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        """Fly one tick by the keys and the sticks, and with `share` of the inputs' turn."""
        self.controls.move(inputs, self.cameras.axes(), solids)
        self.cameras.steer(self.controls.turn(inputs, share))

    def steer(self, angles: Vector) -> None:
        """Take a pitch, a yaw and a roll on the spot."""
        self.cameras.steer(angles)

    def turn_at_once(self, degrees: Vector, solids: Sequence[Sphere]) -> None:
        """Take a mouse's pitch, yaw and roll, with no time passing."""
        pitch, yaw, roll = map(math.radians, degrees)
        self.steer((pitch, yaw, roll))

    def place(self, position: Vector) -> None:
        """Continue from where the camera has been put."""
        self.motion.position = position

    def settle(self) -> None:
        """Take at once the pose that the mode and the ranges ask for, as at a flight's start."""

    @property
    def is_settling(self) -> bool:
        """Whether the camera is still on its way to that pose."""
        return False

    def allowed_gaze(self, gaze: Vector) -> Vector:
        """Return the nearest direction to look in that the mode allows."""
        return gaze

    def fine_aim(self, solids: Sequence[Sphere]) -> Aim:
        return zoomed_aim(self.driver.fov)

    def pan_and_dolly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        """Move by `share` of the inputs' pan and dolly."""
        driver, (right, up, _) = self.driver, self.cameras.axes()
        ahead = math.dist(self.motion.position, driver.target)
        height = 2 * ahead * math.tan(math.radians(driver.fov) / 2)  # of the view, at the target
        across, upward = (part * share * height for part in inputs.pan)
        shift = add(scale(right, across), up, upward)
        driver.target = add(driver.target, shift)
        end, factor = add(self.motion.position, shift), inputs.dolly**share
        if inputs.toward:
            self._move(end, solids)
            self._dolly_toward(inputs.toward, factor, solids)
        else:
            self._move(self._at_distance(end, factor), solids)

    def _at_distance(self, position: Vector, factor: float) -> Vector:
        """Return the position with its distance to the target multiplied, within its range."""
        target, allowed = self.driver.target, self.driver.settings.distance_range
        if factor == 1 or position == target:
            return position
        factor = distance.allowed_factor(factor, position, target, allowed)
        return add(target, subtract(position, target), factor)

    def _dolly_toward(self, toward: Vector, factor: float, solids: Sequence[Sphere]) -> None:
        """Move the camera along a ray, and the target with it. Stop short of any solid."""
        driver, position, target = self.driver, self.motion.position, self.driver.target
        centre = distance.point_under_pointer(position, target, toward)
        factor = distance.allowed_factor(factor, position, target, driver.settings.distance_range)
        end = distance.scaled_about(centre, position, factor)
        if end_of_move(position, end, solids) == end:
            self.motion.position, driver.target = end, distance.scaled_about(centre, target, factor)

    def _move(self, end: Vector, solids: Sequence[Sphere], velocity: Vector = ZERO) -> None:
        """Move to `end`, for which the camera is turned, unless a velocity or solid hinders."""
        position = end_of_move(self.motion.position, add(end, velocity, TICK), solids)
        if position == end:
            self.motion.position = end
        else:
            self.place(position)


class LevelFlight(FreeFlight):
    """Keeps the horizon level, and flies where the camera looks."""

    is_level = True

    def fly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        axes = self.leveller.straighten()
        gaze = scale(axes[2], -1.0)
        side = self.leveller.sideways(gaze, axes)
        self.controls.move(inputs, self._axes_of_thrust(side, axes[2]), solids)
        pitch, yaw, _ = self.controls.turn(inputs, share)
        self.leveller.turn_level(gaze, side, pitch, yaw)

    def _axes_of_thrust(self, side: Vector, back: Vector) -> Rows:
        return side, self.driver.settings.up, back

    def steer(self, angles: Vector) -> None:
        axes, (pitch, yaw, _) = self.leveller.straighten(), angles
        gaze = scale(axes[2], -1.0)
        self.leveller.turn_level(gaze, self.leveller.sideways(gaze, axes), pitch, yaw)

    def settle(self) -> None:
        self.leveller.straighten(at_once=True)
        self._pitch_into_range_at_once()

    def _pitch_into_range_at_once(self) -> None:
        settings = self.driver.settings
        if settings.pitch_range != USUAL_PITCH_RANGE or settings.rules.starts_within_pitch_range:
            self.turn_at_once((math.degrees(self._pitch_into_range()), 0.0, 0.0), ())

    def _pitch_into_range(self) -> float:
        """Return the pitch that would bring the gaze into its range; 0 if it is within."""
        axes = self.cameras.axes()
        return self.leveller.pitch_into_range(scale(axes[2], -1.0), axes)

    @property
    def is_settling(self) -> bool:
        return self._pitch_into_range() != 0 or not self.leveller.settled

    def allowed_gaze(self, gaze: Vector) -> Vector:
        axes = self.cameras.axes()
        if not (pitch := self.leveller.pitch_into_range(gaze, axes)):
            return gaze
        return apply(turn_matrix(self.leveller.sideways(gaze, axes), pitch), gaze)


class Walk(LevelFlight):
    """Keeps forward on the ground, wherever the camera looks."""

    def _axes_of_thrust(self, side: Vector, back: Vector) -> Rows:
        up = self.driver.settings.up
        return side, up, cross(side, up)
