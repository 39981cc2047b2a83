"""Easing the Euler camera into gimbal lock, which is hard to hit by hand."""

import math

from spacesim.camera import EulerCamera
from spacesim.flight.control.motion import s_curve
from spacesim.flight.ticks import TICK_RATE

LOCK = math.pi / 2
TICKS = 2 * TICK_RATE


class EaseToLock:
    """The pitches, tick by tick, that take an Euler camera to 90°."""

    def __init__(self, camera: EulerCamera) -> None:
        self.camera, self._ticks = camera, 0
        whole_turns = round((camera.angles[0] - LOCK) / math.tau)
        camera.pitch(-math.tau * whole_turns)
        self._start = camera.angles[0]

    def next_pitch(self) -> float:
        """This tick's turn. It starts from the angle as it was rounded, so the last is exact."""
        self._ticks += 1
        wanted = LOCK + (self._start - LOCK) * (1 - s_curve(self._ticks / TICKS))
        return wanted - self.camera.angles[0]

    @property
    def finished(self) -> bool:
        return self._ticks >= TICKS
