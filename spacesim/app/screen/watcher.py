"""Which of a view's panes stand still."""

import math

import numpy as np

from spacesim.aliases import Size
from spacesim.rotation.vectors import length
from spacesim.world.frame import Frame, Pane

# Differences that are rounding, or the tail of an easing, and not yet motion.
TURN = 1e-6  # radians, which is a thousandth of a pixel
MOVE = 1e-9  # of the distance cruised in a second
SETTLED = 0.25  # seconds. After so long it takes ten times as much to be moving again
BESIDE_MOTION = 400  # and so many times as much, a quarter of a pixel, beside a pane that moves


def _alike(a: Pane, b: Pane, cruise: float, leeway: float) -> bool:
    if a.matrix is None or b.matrix is None or (a.ship is None) != (b.ship is None):
        return a.matrix is b.matrix and a.ship is b.ship
    turn, move = np.abs(a.matrix - b.matrix).max(), math.dist(a.position, b.position)
    if a.ship and b.ship:
        turn = max(
            turn, np.abs(a.ship.axes - b.ship.axes).max(), abs(a.ship.thrust - b.ship.thrust)
        )
        move = max(move, math.dist(a.ship.position, b.ship.position))
        move = max(move, abs(a.ship.radius - b.ship.radius), abs(a.ship.frustum - b.ship.frustum))
    return bool(turn <= leeway * TURN) and move <= leeway * MOVE * cruise


def _setting(frame: Frame, size: Size) -> object:
    """All that a picture shows, but for the panes and the time."""
    dust = frame.velocity if length(frame.velocity) > MOVE * frame.cruise else None
    return (
        *(id(frame.scene), id(frame.route), size, len(frame.panes), dust),
        *(frame.fov, frame.aspect, frame.fractals, frame.highlighted, frame.cruise, frame.sky_grid),
    )


class PaneWatcher:
    def __init__(self) -> None:
        self._setting: object = None
        self._frame: Frame | None = None  # with each pane as it was when it last moved
        self._moved_at = self._now = 0.0

    @property
    def settled(self) -> bool:
        """Whether nothing has moved for a while."""
        return self._now - self._moved_at >= SETTLED

    def watch(self, frame: Frame, size: Size, now: float) -> tuple[Frame, list[bool]]:
        """The frame, with each pane that is still as it first stood; and which of them move."""
        before, setting, self._now = self._frame, _setting(frame, size), now
        if before and setting == self._setting and frame.seconds >= before.seconds:
            pairs = list(zip(frame.panes, before.panes, strict=True))
            for leeway in (BESIDE_MOTION, 10 if self.settled else 1):
                if any(moving := [not _alike(*pair, frame.cruise, leeway) for pair in pairs]):
                    break
            panes = (new if moves else old for (new, old), moves in zip(pairs, moving, strict=True))
            frame = frame._replace(panes=tuple(panes))
        else:
            moving = [True] * len(frame.panes)
        if any(moving):
            self._moved_at = now
        self._setting, self._frame = setting, frame
        return frame, moving
