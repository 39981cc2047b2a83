"""Turns held keys and sticks into a velocity and rates of turn. Every rate is per second."""

import math
from collections.abc import Sequence
from functools import lru_cache

from spacesim import limits
from spacesim.control.actions import OPPOSITES, direction
from spacesim.control.collision import Sphere
from spacesim.control.input_state import Inputs, Stick
from spacesim.control.motion import TURN_RATE, Motion, ease, s_curve
from spacesim.control.ticks import TICK
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.vectors import ZERO, Vector, add, apply, length, scale

RISE, FALL = 0.36, 0.2  # seconds for a control to reach full throw, and to come back
GLIDE, BRAKING = 0.35, 0.09  # time constants of the velocity
BOOST = 8.0
SPEED_STEP = 2**0.5  # of `faster` and `slower`


def ramp(level: float, wanted: float, fall: float = FALL) -> float:
    """Return a control's level one tick nearer to `wanted`. It falls back in `fall` seconds."""
    seconds = fall if (wanted - level) * level < 0 else RISE
    most = TICK / seconds if seconds else math.inf
    return wanted if abs(wanted - level) <= most else level + math.copysign(most, wanted - level)


@lru_cache(maxsize=16)  # the inputs stay the same for many ticks
def _wanted_levels(held: tuple[str, ...], stick: Stick) -> tuple[float, ...]:
    """Return the levels that the inputs ask for: six axes from -1 to 1, and boost."""
    axes = (
        max(-1.0, min(1.0, direction(opposites, held) + throw))
        for opposites, throw in zip(OPPOSITES, stick, strict=True)
    )
    return *axes, float("boost" in held)


def _settled(value: Vector, least: float) -> Vector:
    """Return the vector, or zero if it is no longer than `least`."""
    return value if length(value) > least else ZERO


class ManualControls:
    """The eased controls with which a person changes a `Motion`."""

    def __init__(self, motion: Motion, cruise: float) -> None:
        self._motion = motion
        self.set_cruise(cruise)
        self.assist = True
        self.glide = GLIDE
        self.turn_rate = TURN_RATE  # of the keys and the sticks, at full throw
        self.aim = 1.0  # the share of that rate at which they pitch and yaw
        self.release()

    def release(self) -> None:
        """Let go of the controls at once."""
        self.levels: tuple[float, ...] = (0.0,) * 7  # the six axes, and boost
        self.fading_spin = ZERO  # the rates of turn that an autopilot has left behind

    def cut_thrust(self) -> None:
        """End the thrust at once. The velocity stays, and so does any turn."""
        self.levels = (0.0, 0.0, 0.0, *self.levels[3:])

    # The cruising speed

    def set_cruise(self, speed: float) -> None:
        """Set the cruising speed from which `faster` and `slower` start."""
        self.cruise = self.first_cruise = speed

    def rescale(self, factor: float) -> None:
        """Multiply the cruising speed, and keep the throttle."""
        self.cruise, self.first_cruise = self.cruise * factor, self.first_cruise * factor

    @property
    def throttle(self) -> float:
        """The factor by which `faster` and `slower` have changed the speed."""
        return self.cruise / self.first_cruise

    def faster(self) -> None:
        self._change_speed(SPEED_STEP)

    def slower(self) -> None:
        self._change_speed(1 / SPEED_STEP)

    def _change_speed(self, factor: float) -> None:
        least, most = self.first_cruise / limits.SPEED_RANGE, self.first_cruise * limits.SPEED_RANGE
        self.cruise = max(least, min(most, self.cruise * factor))

    def flight_assist(self) -> None:
        self.assist = not self.assist

    # One tick

    def move(self, inputs: Inputs, axes: Rows, solids: Sequence[Sphere]) -> None:
        """Move for one tick, with thrust along `axes` or with the brake."""
        motion = self._motion
        right, up, forward, boost = self.ease_levels(inputs)
        push = apply(transposed(axes), (right, up, -forward))
        top = self.cruise * (1 + (BOOST - 1) * boost)
        thrust = scale(push, top / max(1.0, length(push)))

        braking = "brake" in inputs.hold
        if braking:
            motion.approach(ZERO, min(BRAKING, self.glide))
        elif self.assist:
            motion.approach(thrust, self.glide)
        else:
            motion.velocity = add(motion.velocity, thrust, TICK)
        if push == ZERO and (braking or self.assist):
            motion.velocity = self.unless_negligible(motion.velocity)
        motion.advance(solids)

    def ease_levels(self, inputs: Inputs) -> tuple[float, float, float, float]:
        """Advance the controls by a tick. Return the eased right, up, forward and boost."""
        wanted = _wanted_levels(inputs.hold, inputs.stick)
        if self.levels != wanted:
            fall = FALL * min(1.0, self.glide / GLIDE)  # with no glide, thrust ends at once too
            self.levels = tuple(map(ramp, self.levels, wanted, (fall,) * 3 + (FALL,) * 4))
        right, up, forward, _, _, _, boost = self.levels
        return s_curve(right), s_curve(up), s_curve(forward), s_curve(boost)

    def turn(self, inputs: Inputs, share: float) -> Vector:
        """Set the spin, and return this tick's pitch, yaw and roll with `share` of the mouse's."""
        if self.fading_spin != ZERO:
            fading = ease(BRAKING if "brake" in inputs.hold else FALL)
            self.fading_spin = _settled(scale(self.fading_spin, 1 - fading), 1e-4)
        self._motion.spin = spin = self.rates()
        pitch, yaw, roll = map(math.radians, inputs.turn)
        return add(scale(spin, TICK), (pitch, yaw, roll), share)

    def rates(self) -> Vector:
        """Return the rates of pitch, yaw and roll that the controls now give."""
        pitch, yaw, roll = map(s_curve, self.levels[3:6])
        return add(self.fading_spin, (pitch * self.aim, yaw * self.aim, roll), self.turn_rate)

    def unless_negligible(self, velocity: Vector) -> Vector:
        """Return the velocity, or zero once it is tiny, since fading alone never reaches zero."""
        return _settled(velocity, self.cruise * 1e-3)
