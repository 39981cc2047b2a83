"""The three modes of flight. The app and `FlyController` both fly through this class.

`free` turns about the camera's own axes. `level` and `orbit` pitch about the level sideways axis,
and yaw about the world's up. All are Hofmann's turn, and no mode stores an angle: each tick reads
what it needs from the camera's rows.
"""

import math
from collections.abc import Sequence
from typing import Literal

from spacesim import limits
from spacesim.flight.control.aim import Aim, orbit_aim, zoomed_aim
from spacesim.flight.control.collision import Sphere, end_of_move
from spacesim.flight.control.input_state import Inputs
from spacesim.flight.control.levelling import Leveller, sideways, within_limit
from spacesim.flight.control.motion import BRAKING, TURN_RATE, Motion, ease
from spacesim.flight.control.steering import Steerable
from spacesim.flight.control.zoom import Zoom
from spacesim.flight.ticks import TICK
from spacesim.rotation.formulas import Rows, turn_matrix
from spacesim.rotation.vectors import ZERO, Vector, add, apply, length, scale, subtract, unit

Mode = Literal["free", "level", "orbit"]
MODES: tuple[Mode, ...] = ("free", "level", "orbit")
CLOSING_RATE = 1.0  # in orbit, the share of its distance by which the camera closes in a second
CLOSING_BOOST = 3.0


class Navigator:
    """Turns a pilot's inputs into the turns of a camera and the moves of a `Motion`."""

    def __init__(
        self, cameras: Steerable, motion: Motion, fov: float, up: Vector, target: Vector
    ) -> None:
        self.cameras, self.motion, self.zoom = cameras, motion, Zoom(fov)
        self.leveller = Leveller(cameras)
        self.mode: Mode = "free"
        self.fine_aim = False
        self.up, self.target = unit(up), target
        # In orbit the motion's velocity only reports what happened. Any other is left to fade.
        self.reported_velocity: Vector | None = None
        self.fading_velocity = ZERO

    def set(
        self, mode: Mode | None = None, up: Vector | None = None, target: Vector | None = None
    ) -> None:
        """Change the mode, the up or the target. The camera then eases to the new attitude."""
        if mode and mode != self.mode:
            if mode == "orbit":  # where the same throw would mean another speed
                self.motion.cut_thrust()
            self.mode, self.reported_velocity = mode, None
        self.up = unit(up) if up else self.up
        self.target = target or self.target
        self.leveller.settled = False

    @property
    def fov(self) -> float:
        """The vertical field of view, in degrees. Setting it is a jump."""
        return self.zoom.fov

    @fov.setter
    def fov(self, fov: float) -> None:
        self.zoom.set(fov)

    def aim(self, solids: Sequence[Sphere] = ()) -> Aim:
        """Return how fine the controls are now. A mouse scales its own turns by this."""
        if not self.fine_aim:
            return Aim()
        if self.mode == "orbit":
            return orbit_aim(self.fov, self.motion.position, self.target, self.up, solids)
        return zoomed_aim(self.fov)

    def settle(self) -> None:
        """Turn at once to the attitude that the mode asks for, as at the start of a flight."""
        if self.mode != "free":
            self._straighten(at_once=True)

    def place(self, position: Vector, turned: bool = False) -> None:
        """Continue from where the camera has been put, and perhaps `turned`."""
        self.motion.position = position
        if turned:
            self.leveller.settled = False
        elif self.mode == "orbit" and self.leveller.settled:
            self._straighten(at_once=True)

    def tick(self, inputs: Inputs, share: float, solids: Sequence[Sphere] = ()) -> None:
        """Fly one tick under manual control, with `share` of the inputs' turn, pan and dolly."""
        self.motion.aim = self.aim(solids).share if self.fine_aim else 1.0
        if self.mode == "free":
            self.cameras.steer(self.motion.fly(inputs, share, self.cameras.axes(), solids))
        elif self.mode == "level":
            axes = self._straighten()
            gaze = scale(axes[2], -1.0)
            side = sideways(gaze, self.up, axes)
            pitch, yaw, _ = self.motion.fly(inputs, share, (side, self.up, axes[2]), solids)
            self._turn_level(gaze, side, pitch, yaw)
        else:
            self._orbit(inputs, share, solids)
        if inputs.pans_or_dollies:
            self._pan_and_dolly(inputs, share, solids)

    def steer(self, angles: Vector) -> None:
        """Take an autopilot's pitch, yaw and roll. Outside free flight the camera stays level."""
        if self.mode == "free":
            self.cameras.steer(angles)
            return
        axes = self.leveller.straighten(self.up)
        gaze = scale(axes[2], -1.0)
        self._turn_level(gaze, sideways(gaze, self.up, axes), angles[0], angles[1])

    def at_once(self, inputs: Inputs, solids: Sequence[Sphere] = ()) -> None:
        """Apply all of the inputs' turn, pan and dolly, with no time passing."""
        pitch, yaw, roll = map(math.radians, inputs.turn)
        if self.mode == "orbit":
            self._move_to(
                self._go_round(self._to_target(), self.cameras.axes(), pitch, yaw), solids
            )
        else:
            self.steer((pitch, yaw, roll))
        if inputs.pans_or_dollies:
            self._pan_and_dolly(inputs, 1.0, solids)

    # Level

    def _straighten(self, at_once: bool = False) -> Rows:
        """Turn towards the attitude that the mode asks for, and return the new axes."""
        gaze = self._to_target() if self.mode == "orbit" else None
        return self.leveller.straighten(self.up, gaze, at_once)

    def _turn_level(self, gaze: Vector, side: Vector, pitch: float, yaw: float) -> float:
        """Pitch about `side` and yaw about the world's up. Return the pitch that was allowed."""
        pitch = within_limit(pitch, gaze, self.up, self.cameras.precision)
        if pitch:
            self.cameras.turn_about(side, pitch)
        if yaw:
            self.cameras.turn_about(self.up, yaw)
        return pitch

    # Orbit

    def _to_target(self) -> Vector:
        """Return the direction to the target. One at the camera itself is first moved ahead."""
        position = self.motion.position
        if position == self.target:
            self.target = self.point_ahead()
        return unit(subtract(self.target, position))

    def point_ahead(self) -> Vector:
        """Return a default target: the point two seconds of cruising along the line of sight."""
        position = self.motion.position
        distance = max(2 * self.motion.first_cruise, _least_distance(position))
        return add(position, self.cameras.axes()[2], -distance)

    def _orbit(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        """Fly one tick round the target."""
        motion, start = self.motion, self.motion.position
        gaze = self._to_target()
        axes = self.leveller.straighten(self.up, gaze)
        right, up, forward, boost = motion.move_controls(inputs)
        pitch, yaw, _ = motion.manual_turn(inputs, share)
        # To go up, the camera must look further down; to go right, further left.
        up, right = up * motion.aim, right * motion.aim
        pitch, yaw = pitch - up * TURN_RATE * TICK, yaw + right * TURN_RATE * TICK
        end = self._go_round(gaze, axes, pitch, yaw)
        if forward:
            rate = CLOSING_RATE * (1 + (CLOSING_BOOST - 1) * boost) * motion.throttle
            step = 1 + abs(forward) * rate * TICK
            end = self._at_distance(end, 1 / step if forward > 0 else step)

        if motion.velocity != self.reported_velocity:
            self.fading_velocity = motion.velocity
        if self.fading_velocity != ZERO:
            self.fading_velocity = motion.unless_negligible(
                scale(self.fading_velocity, 1 - ease(BRAKING))
            )
        self._move_to(end, solids, self.fading_velocity)
        motion.velocity = self.reported_velocity = scale(subtract(motion.position, start), 1 / TICK)

    def _go_round(self, gaze: Vector, axes: Rows, pitch: float, yaw: float) -> Vector:
        """Turn the camera, and return where the same turns about the target would carry it."""
        side = sideways(gaze, self.up, axes)
        pitch = self._turn_level(gaze, side, pitch, yaw)
        if not (pitch or yaw):
            return self.motion.position
        offset = subtract(self.motion.position, self.target)
        offset = apply(turn_matrix(self.up, yaw), apply(turn_matrix(side, pitch), offset))
        return add(self.target, offset)

    def _at_distance(self, position: Vector, factor: float) -> Vector:
        """Return the position with its distance to the target multiplied, but never to zero."""
        offset = subtract(position, self.target)
        distance = length(offset)
        if factor == 1 or distance == 0:
            return position
        least = min(1.0, _least_distance(self.target) / distance)
        most = max(1.0, limits.SIZE / distance)
        return add(self.target, offset, max(least, min(most, factor)))

    def _pan_and_dolly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        right, up, _ = self.cameras.axes()
        distance = math.dist(self.motion.position, self.target)
        height = 2 * distance * math.tan(math.radians(self.fov) / 2)  # of the view, there
        shift = add(
            scale(right, inputs.pan[0] * share * height), up, inputs.pan[1] * share * height
        )
        self.target = add(self.target, shift)
        end = self._at_distance(add(self.motion.position, shift), inputs.dolly**share)
        self._move_to(end, solids)

    def _move_to(self, end: Vector, solids: Sequence[Sphere], velocity: Vector = ZERO) -> None:
        """Move to `end`, for which the camera is turned, unless a velocity or solid hinders."""
        position = end_of_move(self.motion.position, add(end, velocity, TICK), solids)
        if position == end:
            self.motion.position = end
        else:
            self.place(position)


def _least_distance(point: Vector) -> float:
    """Return the least distance from a point at which the direction to it has some digits."""
    return max(limits.LEAST_SIZE, 1e6 * math.ulp(length(point)))
