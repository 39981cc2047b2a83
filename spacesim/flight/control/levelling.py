"""Keeps a camera level: it has no roll, and never goes over the pole."""

import math

from spacesim.camera import Precision
from spacesim.flight.control.steering import Steerable
from spacesim.flight.ticks import TICK
from spacesim.rotation.formulas import Rows, matrix_product, transposed
from spacesim.rotation.matrices import facing, matrix_quaternion
from spacesim.rotation.vectors import Vector, add, cross, dot, length, scale

STEEPEST = math.radians(89)
ACCELERATION = 15.0  # radians a second, each second. Half a revolution then takes 0.9 s
RETREAT = math.radians(5) * TICK  # the pitch in a tick, back from beyond STEEPEST
# Radians that are only rounding. Correcting those would keep a camera at rest from standing still.
ROUNDING: dict[Precision, float] = {"float64": 1e-12, "float32": 1e-6, "float16": 5e-3}


def sideways(gaze: Vector, up: Vector, axes: Rows) -> Vector:
    """Return the level direction to the right of a gaze. At a pole, use the camera's own right."""
    side = cross(gaze, up)
    size = length(side)
    return scale(side, 1 / size) if size > 1e-6 else facing(gaze, axes[1])[0]


def within_limit(pitch: float, gaze: Vector, up: Vector, precision: Precision) -> float:
    """Return as much of a pitch as keeps the gaze within STEEPEST. From beyond, turn back."""
    elevation = math.atan2(dot(gaze, up), length(cross(gaze, up)))
    if not pitch and abs(elevation) < STEEPEST + ROUNDING[precision]:
        return 0.0
    lowest, highest = -STEEPEST - elevation, STEEPEST - elevation
    return max(min(lowest, RETREAT), min(max(highest, -RETREAT), pitch))


class Leveller:
    """Turns a camera to the level attitude, speeding up evenly and then slowing down evenly.

    One rule serves for a change of mode, which takes up to 0.9 s, and for the rounding of a turn,
    which is gone within a tick.
    """

    def __init__(self, cameras: Steerable) -> None:
        self._cameras = cameras
        self.speed = 0.0  # radians a second
        self.settled = False  # the camera was level after the latest call

    def straighten(self, up: Vector, gaze: Vector | None = None, at_once: bool = False) -> Rows:
        """Turn one tick towards level, and towards `gaze` if given. Return the new axes."""
        axes = right, top, back = self._cameras.axes()
        rounding = ROUNDING[self._cameras.precision]
        off_target = length(add(gaze, back)) if gaze else 0.0
        if abs(dot(right, up)) + off_target < rounding and dot(top, up) > -rounding:
            self.speed, self.settled = 0.0, True
            return axes

        gaze = gaze or scale(back, -1.0)
        side = sideways(gaze, up, axes)
        wanted = side, cross(side, gaze), scale(gaze, -1.0)
        w, x, y, z = matrix_quaternion(matrix_product(transposed(wanted), axes))
        angle = 2 * math.atan2(math.hypot(x, y, z), w)

        can_stop_from = math.sqrt(2 * ACCELERATION * angle)
        self.speed = min(self.speed + ACCELERATION * TICK, can_stop_from)
        self.settled = at_once or angle <= self.speed * TICK
        if angle:
            self._cameras.turn_about((x, y, z), angle if self.settled else self.speed * TICK)
        if self.settled:
            self.speed = 0.0
        return self._cameras.axes()
