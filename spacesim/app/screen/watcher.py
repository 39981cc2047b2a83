"""Tells which of a view's panes have moved since the last frame."""

import math

import numpy as np

from spacesim.rotation.vectors import ZERO, length
from spacesim.types import Size
from spacesim.world.frame import Frame, Pane

# Differences that are rounding, or the tail of an easing, and not yet motion.
TURN = 1e-6  # radians, which is a thousandth of a pixel
MOVE = 1e-9  # of the distance cruised in a second
SETTLED = 0.25  # seconds without motion
# Factors on those thresholds: once the view has settled, and beside a pane that plainly moves.
SETTLED_LEEWAY, BESIDE_MOTION_LEEWAY = 10, 400


def _has_moved(new: Pane, old: Pane, cruise: float, leeway: float) -> bool:
    """Return whether a pane differs from its old self by more than `leeway` thresholds."""
    if new.matrix is None or old.matrix is None or (new.ship is None) != (old.ship is None):
        return new.matrix is not old.matrix or new.ship is not old.ship
    turns = [np.abs(new.matrix - old.matrix).max()]
    moves = [math.dist(new.position, old.position)]
    if new.ship and old.ship:
        turns.append(np.abs(new.ship.axes - old.ship.axes).max())
        turns.append(abs(new.ship.thrust - old.ship.thrust))
        moves.append(math.dist(new.ship.position, old.ship.position))
        moves.append(abs(new.ship.radius - old.ship.radius))
        moves.append(abs(new.ship.frustum - old.ship.frustum))
    return not (max(turns) <= leeway * TURN and max(moves) <= leeway * MOVE * cruise)


def _context(frame: Frame, size: Size) -> object:
    """Return all that a picture shows, but for the panes and the time."""
    dust = frame.velocity if length(frame.velocity) > MOVE * frame.cruise else None
    rest = frame._replace(panes=(), seconds=0.0, velocity=ZERO, followed=None)._asdict()
    # A scene and a trajectory may be large, so they are compared by identity.
    rest |= {"scene": id(frame.scene), "trajectory": id(frame.trajectory)}
    return rest, dust, size, len(frame.panes)


class PaneWatcher:
    """Compares each frame with the one before. If the context has changed, every pane moves."""

    def __init__(self) -> None:
        self._context: object = None
        self._frame: Frame | None = None  # with each pane as it was when it last moved
        self._moved_at = self._now = 0.0
        self.paused = False  # the scene's time is that of the frame before

    @property
    def settled(self) -> bool:
        """Whether nothing has moved for a while."""
        return self._now - self._moved_at >= SETTLED

    def watch(self, frame: Frame, size: Size, now: float) -> tuple[Frame, list[bool]]:
        """Return the frame, with each still pane as it stopped, and which panes move."""
        before, context, self._now = self._frame, _context(frame, size), now
        self.paused = before is not None and frame.seconds == before.seconds
        if before and context == self._context and frame.seconds >= before.seconds:
            moving = self._moving_panes(frame, before)
            choices = zip(frame.panes, before.panes, moving, strict=True)
            frame = frame._replace(
                panes=tuple(new if moves else old for new, old, moves in choices)
            )
        else:
            moving = [True] * len(frame.panes)
        if any(moving):
            self._moved_at = now
        self._context, self._frame = context, frame
        return frame, moving

    def accept(self, frame: Frame, size: Size) -> None:
        """Take a frame as the one that stands, though it differs from the one before."""
        self._context, self._frame = _context(frame, size), frame

    def _moving_panes(self, frame: Frame, before: Frame) -> list[bool]:
        def moved(leeway: float) -> list[bool]:
            pairs = zip(frame.panes, before.panes, strict=True)
            return [_has_moved(new, old, frame.cruise, leeway) for new, old in pairs]

        plainly = moved(BESIDE_MOTION_LEEWAY)
        return plainly if any(plainly) else moved(SETTLED_LEEWAY if self.settled else 1)
