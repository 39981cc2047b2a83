"""How the ship answers the controls. Every rate is per second."""

import math
from collections.abc import Collection, Sequence

from spacesim import limits
from spacesim.flight.actions import OPPOSITES, direction
from spacesim.flight.flying.pilot import Inputs, Stick
from spacesim.flight.flying.solids import Sphere, along_crease, cushioned, enters
from spacesim.flight.ticks import TICK
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.vectors import ZERO, Vector, add, apply, length, scale, subtract

TURN_RATE = math.radians(90)  # 0.75° a tick
RISE, FALL = 0.36, 0.2  # seconds for a control to reach full throw, and to come back
GLIDE, BRAKING = 0.35, 0.09  # time constants of the velocity
BOOST = 8.0
SPEED_STEP = 2**0.5  # of `faster` and `slower`


def ease(seconds: float) -> float:
    """The share of the way that a quantity with this time constant goes in one tick."""
    return TICK / (seconds + TICK)


def s_curve(x: float) -> float:
    """An S-curve on [-1, 1], flat at zero: this is what makes a tap a fine correction."""
    return x * abs(x) * (3 - 2 * abs(x))


def _ramp(level: float, wanted: float) -> float:
    """A control's level after one tick on its way to `wanted`."""
    most = TICK / (FALL if (wanted - level) * level < 0 else RISE)
    return wanted if abs(wanted - level) <= most else level + math.copysign(most, wanted - level)


def _settled(value: Vector, least: float) -> Vector:
    return value if length(value) > least else ZERO


class Motion:
    """The ship's position and rates. Its attitude belongs to the cameras."""

    def __init__(self, position: Vector, cruise: float) -> None:
        self.position = position
        self.velocity = ZERO
        self.spin = ZERO  # pitch, yaw and roll rates that an autopilot sets or has left behind
        self.set_cruise(cruise)
        self.assist = True
        self.wedged = False  # between two solids, in the latest tick
        self._levels = [0.0] * 7  # the six axes, and boost

    def set_cruise(self, speed: float) -> None:
        """`faster` and `slower` start from this speed."""
        self.cruise = self.first_cruise = speed

    def release(self) -> None:
        """Let go of the controls at once."""
        self._levels = [0.0] * 7

    def faster(self) -> None:
        self._throttle(SPEED_STEP)

    def slower(self) -> None:
        self._throttle(1 / SPEED_STEP)

    def _throttle(self, factor: float) -> None:
        least, most = self.first_cruise / limits.SPEED_RANGE, self.first_cruise * limits.SPEED_RANGE
        self.cruise = max(least, min(most, self.cruise * factor))

    def flight_assist(self) -> None:
        self.assist = not self.assist

    def fly(
        self, inputs: Inputs, share: float, axes: Rows, solids: Sequence[Sphere] = ()
    ) -> Vector:
        """One tick of flight by hand, with `share` of the inputs' turn.

        Moves the ship along `axes`, and gives the pitch, yaw and roll for its camera to take.
        """
        self._control(inputs.hold, inputs.stick, axes)
        pitch, yaw, roll = map(math.radians, inputs.turn)
        return add(self.advance(solids), (pitch, yaw, roll), share)

    def rates(self) -> Vector:
        """The present rates of pitch, yaw and roll."""
        pitch, yaw, roll = map(s_curve, self._levels[3:6])
        return add(self.spin, (pitch, yaw, roll), TURN_RATE)

    def _thrust(self, held: Collection[str], stick: Stick, axes: Rows) -> Vector:
        """Move the controls on by a tick, and give the velocity that they ask for."""
        wanted = [
            max(-1.0, min(1.0, direction(opposites, held) + throw))
            for opposites, throw in zip(OPPOSITES, stick, strict=True)
        ]
        self._levels = list(map(_ramp, self._levels, [*wanted, float("boost" in held)]))
        right, up, forward, *_, boost = map(s_curve, self._levels)
        push = apply(transposed(axes), (right, up, -forward))
        top = self.cruise * (1 + (BOOST - 1) * boost)
        return scale(push, top / max(1.0, length(push)))

    def _control(self, held: Collection[str], stick: Stick, axes: Rows) -> None:
        thrust = self._thrust(held, stick, axes)
        braking = "brake" in held
        if braking:
            self.approach(ZERO, BRAKING)
        elif self.assist:
            self.approach(thrust, GLIDE)
        else:
            self.velocity = add(self.velocity, thrust, TICK)
        if thrust == ZERO and (braking or self.assist):
            self.velocity = _settled(self.velocity, self.cruise * 1e-3)
        self.spin = _settled(scale(self.spin, 1 - ease(BRAKING if braking else FALL)), 1e-4)

    def approach(self, velocity: Vector, seconds: float) -> None:
        self.velocity = add(self.velocity, subtract(velocity, self.velocity), ease(seconds))

    def advance(self, solids: Sequence[Sphere]) -> Vector:
        """Move for one tick, and slide along any solid. Gives the tick's pitch, yaw and roll."""
        self.wedged = False
        if self.velocity != ZERO:
            velocity = cushioned(self.position, self.velocity, solids)
            if velocity != self.velocity and enters(self.position, velocity, solids):
                self.wedged, velocity = True, along_crease(self.position, velocity, solids)
            self.velocity, self.position = velocity, add(self.position, velocity, TICK)
        return scale(self.rates(), TICK)
