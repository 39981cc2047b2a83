"""An eased move to a given pose, as `move_to` and `fit` ask for.

Each tick goes a share of the way that is left, and reads that way from the camera's rows. So no
angle is stored, and the move also ends well if something has pushed the camera meanwhile.
"""

import math
from typing import NamedTuple

from spacesim.control.levelling import AT_THE_POLE, ROUNDING, Leveller, turn_between
from spacesim.control.motion import s_curve
from spacesim.control.steering import Steerable
from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import Vector, add, cross, dot, length, lerp, scale


class Transition(NamedTuple):
    """Where a move ends, and how far it has come."""

    position: Vector
    target: Vector
    gaze: Vector
    top: Vector  # what the camera's own up should be nearest to, in a mode that may roll
    ticks: int
    ticks_done: int = 0

    @property
    def is_last_tick(self) -> bool:
        return self.ticks_done + 1 >= self.ticks

    @property
    def share(self) -> float:
        """The share of the remaining way that the next tick takes."""
        if self.is_last_tick:
            return 1.0
        done, due = (s_curve(tick / self.ticks) for tick in (self.ticks_done, self.ticks_done + 1))
        return (due - done) / (1 - done)

    def turn_freely(self, cameras: Steerable) -> None:
        """Make one tick's turn, about the one axis that leads to the end."""
        axes = cameras.axes()
        axis, angle = turn_between(
            axes, facing(self.gaze, self.top, cross(axes[0], self.gaze), axes[1])
        )
        if angle > ROUNDING["float64"]:
            cameras.turn_about(axis, angle * self.share)

    def turn_level(self, cameras: Steerable, leveller: Leveller) -> None:
        """Make one tick's turn as a pitch and a yaw, so that the horizon stays level."""
        up, axes = leveller.settings.up, leveller.straighten(at_once=self.is_last_tick)
        gaze = scale(axes[2], -1.0)
        side, last_side = leveller.sideways(gaze, axes), cross(self.gaze, up)
        pitch = math.atan2(dot(self.gaze, up), length(last_side)) - leveller.elevation(gaze, side)
        cameras.turn_about(side, pitch * self.share)
        if length(last_side) > AT_THE_POLE:
            yaw = math.atan2(dot(cross(side, last_side), up), dot(side, last_side))
            cameras.turn_about(up, yaw * self.share)

    def next_place(
        self, position: Vector, target: Vector, back: Vector | None
    ) -> tuple[Vector, Vector]:
        """Return the position and the target after this tick.

        The camera goes in a straight line. With its new `back` axis, it goes round the target.
        """
        if self.is_last_tick:
            return self.position, self.target
        share, next_target = self.share, lerp(target, self.target, self.share)
        if not back:
            return lerp(position, self.position, share), next_target
        # The distance changes by equal factors, as under the wheel.
        distance, last = math.dist(position, target), math.dist(self.position, self.target)
        return add(next_target, back, distance ** (1 - share) * last**share), next_target
