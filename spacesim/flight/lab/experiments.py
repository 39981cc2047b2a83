"""The lab's two experiments: the drift stress test, and the way into gimbal lock.

The stress test, which the action `soak` runs, takes many real turn steps that add up to no turn. So
whatever moves on the screen is rounding error.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from spacesim.camera import EulerCamera, Precision
from spacesim.camera.variants import RawQuaternionCamera
from spacesim.control.motion import s_curve
from spacesim.control.ticks import TICK_RATE
from spacesim.flight.lab.camera_set import CameraSet
from spacesim.rotation.formulas import rounded
from spacesim.rotation.matrices import determinant

Burst = tuple[tuple[int, float], ...]  # (row, angle) for each step


class Pattern(NamedTuple):
    """The turns of the stress test in one precision, and how quickly they come."""

    name: str
    bursts: tuple[Burst, ...]  # each nets to no turn and is taken within one tick
    period: int  # ticks from burst to burst
    period_while_invisible: int  # the same while there is nothing to see yet


def _oscillation(degrees: float, rows: Iterable[int] = (1,)) -> tuple[Burst, ...]:
    return tuple(((row, math.radians(degrees)), (row, -math.radians(degrees))) for row in rows)


def _revolutions(steps: int) -> tuple[Burst, ...]:
    return tuple(((row, math.tau / steps),) * steps for row in range(3))


# float16 stretches soonest under an oscillation. In the others the error is a scale, which an
# oscillation cancels and a revolution turns into a heading error. docs/drift.md has the figures.
PATTERNS: dict[Precision, Pattern] = {
    "float16": Pattern("yaw +1.3°, -1.3°", _oscillation(1.3), 1, 1),
    "float32": Pattern("360° about x, y, z by 0.75°", _revolutions(480), 15, 15),
    "float64": Pattern("360° about x, y, z by 0.75°", _revolutions(480), 15, 6),
}
# A quaternion that is never normalised needs wider oscillations, and about every axis.
RAW_PATTERNS: dict[Precision, Pattern] = {
    "float16": Pattern("±3° about x, y, z", _oscillation(3, range(3)), 3, 3),
    "float32": Pattern("±6° about x, y, z", _oscillation(6, range(3)), 1, 1),
    "float64": Pattern("±20° about x, y, z", _oscillation(20, range(3)), 2, 2),
}
INVISIBLE = 1e-4  # an error in the determinant that moves the view by less than a pixel a burst


class DriftStressTest:
    """Turns a set of cameras by one burst of its pattern after another."""

    def __init__(self) -> None:
        self._bursts = 0
        self._wait = 0

    def tick(self, camera_set: CameraSet) -> None:
        self._wait -= 1
        if self._wait > 0:
            return
        raw = isinstance(camera_set.mistaken, RawQuaternionCamera)
        pattern = (RAW_PATTERNS if raw else PATTERNS)[camera_set.precision]
        for row, angle in pattern.bursts[self._bursts % len(pattern.bursts)]:
            camera_set.turn(row, angle)
        self._bursts += 1
        is_invisible = abs(determinant(rounded(camera_set.matrix.rows(), float)) - 1) < INVISIBLE
        self._wait = pattern.period_while_invisible if is_invisible else pattern.period


LOCK = math.pi / 2
TICKS = 2 * TICK_RATE


class EaseToLock:
    """Gives the pitches, tick by tick, that take an Euler camera to 90°."""

    def __init__(self, camera: EulerCamera) -> None:
        self.camera, self._ticks = camera, 0
        whole_turns = round((camera.angles[0] - LOCK) / math.tau)
        camera.pitch(-math.tau * whole_turns)
        self._start = camera.angles[0]

    def next_pitch(self) -> float:
        """Return this tick's pitch. It starts from the rounded angle, so the last one is exact."""
        self._ticks += 1
        wanted = LOCK + (self._start - LOCK) * (1 - s_curve(self._ticks / TICKS))
        return wanted - self.camera.angles[0]

    @property
    def finished(self) -> bool:
        return self._ticks >= TICKS
