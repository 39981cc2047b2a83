"""How the ship answers the controls. Every rate is per second."""

import math
from collections.abc import Sequence
from functools import lru_cache

from spacesim import limits
from spacesim.control.actions import OPPOSITES, direction
from spacesim.control.collision import (
    Sphere,
    slide_between,
    slowed_near_surfaces,
    would_enter,
)
from spacesim.control.input_state import Inputs, Stick
from spacesim.control.ticks import TICK
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.vectors import ZERO, Vector, add, apply, length, scale, subtract

TURN_RATE = math.radians(90)  # 0.75° a tick
RISE, FALL = 0.36, 0.2  # seconds for a control to reach full throw, and to come back
GLIDE, BRAKING = 0.35, 0.09  # time constants of the velocity
BOOST = 8.0
SPEED_STEP = 2**0.5  # of `faster` and `slower`


def ease(seconds: float) -> float:
    """Return the share of the way that a quantity with this time constant goes in one tick."""
    return TICK / (seconds + TICK)


def s_curve(x: float) -> float:
    """Return an S-curve on [-1, 1], flat at zero: this is what makes a tap a fine correction."""
    return x * abs(x) * (3 - 2 * abs(x))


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


class Motion:
    """The ship's position and rates. Its attitude belongs to the cameras."""

    def __init__(self, position: Vector, cruise: float) -> None:
        self.position = position
        self.velocity = ZERO
        self.spin = ZERO  # pitch, yaw and roll rates that an autopilot sets or has left behind
        self.set_cruise(cruise)
        self.assist = True
        self.glide = GLIDE
        self.turn_rate = TURN_RATE  # of the keys and the sticks, at full throw
        self.aim = 1.0  # the share of that rate at which they pitch and yaw
        self.wedged = False  # between two solids, in the latest tick
        self.levels: tuple[float, ...] = (0.0,) * 7  # the six axes, and boost

    def set_cruise(self, speed: float) -> None:
        """Set the cruising speed from which `faster` and `slower` start."""
        self.cruise = self.first_cruise = speed

    def rescale(self, factor: float, with_velocity: bool) -> None:
        """Multiply the cruising speed, and keep the throttle."""
        self.cruise, self.first_cruise = self.cruise * factor, self.first_cruise * factor
        if with_velocity:
            self.velocity = scale(self.velocity, factor)

    @property
    def throttle(self) -> float:
        """The factor by which `faster` and `slower` have changed the speed."""
        return self.cruise / self.first_cruise

    def release(self) -> None:
        """Let go of the controls at once."""
        self.levels = (0.0,) * 7

    def cut_thrust(self) -> None:
        """End the thrust at once. The velocity stays, and so does any turn."""
        self.levels = (0.0, 0.0, 0.0, *self.levels[3:])

    def faster(self) -> None:
        self._change_speed(SPEED_STEP)

    def slower(self) -> None:
        self._change_speed(1 / SPEED_STEP)

    def _change_speed(self, factor: float) -> None:
        least, most = self.first_cruise / limits.SPEED_RANGE, self.first_cruise * limits.SPEED_RANGE
        self.cruise = max(least, min(most, self.cruise * factor))

    def flight_assist(self) -> None:
        self.assist = not self.assist

    def fly(
        self, inputs: Inputs, share: float, axes: Rows, solids: Sequence[Sphere] = ()
    ) -> Vector:
        """Fly one tick under manual control, with `share` of the inputs' turn.

        Move the ship along `axes`, and return the pitch, yaw and roll that its camera should take.
        """
        self._accelerate(inputs, axes)
        self.advance(solids)
        return self.manual_turn(inputs, share)

    def coast(self, axes: Rows, solids: Sequence[Sphere]) -> None:
        """Move for one tick with no key held. Flight assist then slows the ship."""
        self._accelerate(Inputs(), axes)
        self.advance(solids)

    def move_controls(self, inputs: Inputs) -> tuple[float, float, float, float]:
        """Advance the controls by a tick. Return the eased right, up, forward and boost."""
        wanted = _wanted_levels(inputs.hold, inputs.stick)
        if self.levels != wanted:
            fall = FALL * min(1.0, self.glide / GLIDE)  # with no glide, thrust ends at once too
            self.levels = tuple(map(ramp, self.levels, wanted, (fall,) * 3 + (FALL,) * 4))
        right, up, forward, _, _, _, boost = self.levels
        return s_curve(right), s_curve(up), s_curve(forward), s_curve(boost)

    def manual_turn(self, inputs: Inputs, share: float) -> Vector:
        """Return this tick's pitch, yaw and roll, from the controls, any spin and the mouse."""
        if self.spin != ZERO:
            fading = ease(BRAKING if "brake" in inputs.hold else FALL)
            self.spin = _settled(scale(self.spin, 1 - fading), 1e-4)
        pitch, yaw, roll = map(math.radians, inputs.turn)
        return add(scale(self.rates(), TICK), (pitch, yaw, roll), share)

    def rates(self) -> Vector:
        """Return the present rates of pitch, yaw and roll."""
        pitch, yaw, roll = map(s_curve, self.levels[3:6])
        return add(self.spin, (pitch * self.aim, yaw * self.aim, roll), self.turn_rate)

    def _accelerate(self, inputs: Inputs, axes: Rows) -> None:
        """Change the velocity by one tick of thrust or braking."""
        right, up, forward, boost = self.move_controls(inputs)
        push = apply(transposed(axes), (right, up, -forward))
        top = self.cruise * (1 + (BOOST - 1) * boost)
        thrust = scale(push, top / max(1.0, length(push)))

        braking = "brake" in inputs.hold
        if braking:
            self.approach(ZERO, min(BRAKING, self.glide))
        elif self.assist:
            self.approach(thrust, self.glide)
        else:
            self.velocity = add(self.velocity, thrust, TICK)
        if push == ZERO and (braking or self.assist):
            self.velocity = self.unless_negligible(self.velocity)

    def unless_negligible(self, velocity: Vector) -> Vector:
        """Return the velocity, or zero once it is tiny, since fading alone never reaches zero."""
        return _settled(velocity, self.cruise * 1e-3)

    def approach(self, velocity: Vector, seconds: float) -> None:
        """Move the velocity one tick towards another, with a time constant of `seconds`."""
        self.velocity = add(self.velocity, subtract(velocity, self.velocity), ease(seconds))

    def advance(self, solids: Sequence[Sphere]) -> None:
        """Move for one tick, and slide along any solid."""
        self.wedged = False
        if self.velocity != ZERO:
            velocity = slowed_near_surfaces(self.position, self.velocity, solids)
            if velocity != self.velocity and would_enter(self.position, velocity, solids):
                self.wedged, velocity = True, slide_between(self.position, velocity, solids)
            self.velocity, self.position = velocity, add(self.position, velocity, TICK)
