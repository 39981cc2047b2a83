"""Keeps a camera level, so that it has no roll and stays within a range of pitch."""

import math

from spacesim.camera import Precision
from spacesim.control.motion import ease
from spacesim.control.settings import STEEPEST, DriverSettings
from spacesim.control.steering import Steerable
from spacesim.control.ticks import TICK
from spacesim.rotation.formulas import Rows, matrix_product, transposed
from spacesim.rotation.matrices import facing, matrix_quaternion
from spacesim.rotation.vectors import Vector, add, cross, dot, length, scale

ACCELERATION = 15.0  # radians a second, each second. Half a revolution then takes 0.9 s
# From outside its range, a camera returns with this time constant, and for the last degree evenly.
RETURN_SECONDS, LAST_DEGREE = 0.12, math.radians(1)
RETREAT = math.radians(5) * TICK
# Radians that are only rounding. Correcting those would keep a camera at rest from standing still.
ROUNDING: dict[Precision, float] = {"float64": 1e-12, "float32": 1e-6, "float16": 5e-3}
AT_THE_POLE = 1e-6  # radians from straight up or down, within which a gaze has no heading


def turn_between(axes: Rows, wanted: Rows) -> tuple[Vector, float]:
    """Return the world's axis and the angle that turn one attitude into another."""
    w, x, y, z = matrix_quaternion(matrix_product(transposed(wanted), axes))
    return (x, y, z), 2 * math.atan2(math.hypot(x, y, z), w)


def _retreat(excess: float) -> float:
    """Return the pitch in one tick, back from so far outside the range."""
    return max(RETREAT, (excess - LAST_DEGREE) * ease(RETURN_SECONDS))


class Leveller:
    """Turns a camera to the level attitude, speeding up evenly and then slowing down evenly.

    One rule serves for a change of mode, which takes up to 0.9 s, and for the rounding of a turn,
    which is gone within a tick.
    """

    def __init__(self, cameras: Steerable, settings: DriverSettings) -> None:
        self._cameras, self.settings = cameras, settings
        self.speed = 0.0  # radians a second
        self.settled = False  # the camera was level after the latest call

    @property
    def _reaches_pole(self) -> bool:
        least, most = self.settings.pitch_range
        return least < -STEEPEST or most > STEEPEST

    def _is_at_pole(self, from_vertical: float) -> bool:
        """Return whether a gaze is vertical. A camera that stays there has its rounding too."""
        rounding = 4 * ROUNDING[self._cameras.precision] if self._reaches_pole else 0.0
        return from_vertical <= max(AT_THE_POLE, rounding)

    def sideways(self, gaze: Vector, axes: Rows) -> Vector:
        """Return the level direction to the right of a gaze. At a pole it is the camera's right."""
        side = cross(gaze, self.settings.up)
        size = length(side)
        return facing(gaze, axes[1])[0] if self._is_at_pole(size) else scale(side, 1 / size)

    def elevation(self, gaze: Vector, side: Vector) -> float:
        """Return a gaze's angle above the horizon. Just over a pole, it exceeds a right angle."""
        up = self.settings.up
        ahead = length(cross(gaze, up))
        if self._reaches_pole and self._is_at_pole(ahead):
            ahead = dot(gaze, cross(up, side))
        return math.atan2(dot(gaze, up), ahead)

    def _within_range(self, pitch: float, elevation: float) -> float:
        """Return as much of a pitch as stays within the range. From outside it, turn back."""
        (least, most), rounding = self.settings.pitch_range, ROUNDING[self._cameras.precision]
        if not pitch and least - rounding < elevation < most + rounding:
            return 0.0
        lowest, highest = least - elevation, most - elevation
        return max(min(lowest, _retreat(lowest)), min(max(highest, -_retreat(-highest)), pitch))

    def turn_level(self, gaze: Vector, side: Vector, pitch: float, yaw: float) -> float:
        """Pitch about `side` and yaw about the world's up. Return the pitch that was allowed."""
        pitch = self._within_range(pitch, self.elevation(gaze, side))
        if pitch:
            self._cameras.turn_about(side, pitch)
        if yaw:
            self._cameras.turn_about(self.settings.up, yaw)
        return pitch

    def pitch_into_range(self, gaze: Vector, axes: Rows) -> float:
        """Return the pitch that would bring a gaze into the range; 0 if it is within."""
        least, most = self.settings.pitch_range
        elevation = self.elevation(gaze, self.sideways(gaze, axes))
        pitch = max(least, min(most, elevation)) - elevation
        return pitch if abs(pitch) >= ROUNDING[self._cameras.precision] else 0.0

    def straighten(self, gaze: Vector | None = None, at_once: bool = False) -> Rows:
        """Turn one tick towards level, and towards `gaze` if given. Return the new axes."""
        axes = right, top, back = self._cameras.axes()
        up, rounding = self.settings.up, ROUNDING[self._cameras.precision]
        off_target = length(add(gaze, back)) if gaze else 0.0
        if abs(dot(right, up)) + off_target < rounding and dot(top, up) > -rounding:
            self.speed, self.settled = 0.0, True
            return axes
        gaze = gaze or scale(back, -1.0)
        side = self.sideways(gaze, axes)
        axis, angle = turn_between(axes, (side, cross(side, gaze), scale(gaze, -1.0)))
        return self._turn(axis, angle, at_once)

    def face(self, gaze: Vector, at_once: bool = False) -> Rows:
        """Turn one tick towards a gaze by the shortest way, with no regard to the horizon."""
        axes = _, top, back = self._cameras.axes()
        if length(add(gaze, back)) < ROUNDING[self._cameras.precision]:
            self.speed, self.settled = 0.0, True
            return axes
        axis = cross(gaze, back)
        angle = math.atan2(length(axis), -dot(gaze, back))
        return self._turn(axis if length(axis) > 1e-14 else top, angle, at_once)

    def _turn(self, axis: Vector, angle: float, at_once: bool) -> Rows:
        """Make one tick's part of a turn, and return the new axes."""
        can_stop_from = math.sqrt(2 * ACCELERATION * angle)
        self.speed = min(self.speed + ACCELERATION * TICK, can_stop_from)
        self.settled = at_once or angle <= self.speed * TICK
        if angle:
            self._cameras.turn_about(axis, angle if self.settled else self.speed * TICK)
        if self.settled:
            self.speed = 0.0
        return self._cameras.axes()
