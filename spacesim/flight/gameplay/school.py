"""Flight school: a lesson that asks for one thing at a time, and waits until it is done."""

import math
from typing import NamedTuple

from spacesim.control.input_state import Inputs
from spacesim.control.ticks import TICK, TICK_RATE
from spacesim.flight.gameplay.course import Course
from spacesim.flight.lab.lab import Lab
from spacesim.flight.ship.ship import Ship
from spacesim.rotation.vectors import apply, length


class Exercise(NamedTuple):
    """One thing to do, and how much of it is enough."""

    name: str
    enough: float  # seconds at the cruising speed for a move, radians for a turn, and else 1
    text: str


EXERCISES = (
    Exercise("thrust", 0.6, "Hold {forward} to fly forward."),
    Exercise("yaw", math.radians(45), "Hold {yaw_left} or {yaw_right} to turn."),
    Exercise(
        "pitch", math.radians(35), "Hold {pitch_up} or {pitch_down} to lift or drop the nose."
    ),
    Exercise("brake", 1, "Get moving with {forward} or {back}, and then stop with {brake}."),
    Exercise("slide", 0.5, "Hold {left} or {right} to slide sideways."),
    Exercise("lift", 0.5, "Hold {up} or {down} to slide up or down."),
    Exercise("roll", math.radians(90), "Hold {roll_left} or {roll_right} to roll."),
    Exercise("gate", 1, "Turn to the green marker, and fly through its gate."),
    Exercise("course", 1, "Follow the marker through every gate. A short tap turns finely."),
    Exercise("dock", 1, "Follow the marker to the port, and do what the instrument says."),
)
FAREWELL = (
    "You have finished flight school. Next, see why the camera is a quaternion: "
    "back out with {back}, press {lab} for the drift lab, and hold {soak}."
)
FAREWELL_TICKS = 20 * TICK_RATE
BRAKES_FROM, HAS_STOPPED = 0.1, 0.03  # shares of the cruising speed


class School:
    """Which exercise the pilot is on, and how much of it is done."""

    def __init__(self, ship: Ship, lab: Lab) -> None:
        self._ship, self._lab = ship, lab
        self._index: int | None = None
        self._done = 0.0
        self._farewell_ticks = 0
        self.has_ended = False  # it was finished, or left

    @property
    def exercise(self) -> Exercise | None:
        return None if self._index is None else EXERCISES[self._index]

    @property
    def text(self) -> str:
        """The line to show, with `{action}` for a key. It is empty out of school."""
        if self._index is None:
            return FAREWELL if self._farewell_ticks and not self._lab.in_use else ""
        return f"{self._index + 1}/{len(EXERCISES)}  {EXERCISES[self._index].text}"

    def start(self) -> None:
        self._index, self._done = 0, 0.0

    def leave(self) -> None:
        self.has_ended |= self._index is not None
        self._index, self._farewell_ticks = None, 0

    def tick(self, inputs: Inputs, share: float, course: Course) -> None:
        """Count what the latest tick has done of the exercise, and go on when that is enough."""
        if self._index is None:
            self._farewell_ticks = max(0, self._farewell_ticks - 1)
            return
        exercise = EXERCISES[self._index]
        self._done += self._progress(exercise.name, inputs, share, course)
        if self._done < exercise.enough:
            return
        self._index, self._done = self._index + 1, 0.0
        if self._index == len(EXERCISES):
            self.leave()
            self._farewell_ticks = FAREWELL_TICKS

    def _progress(self, name: str, inputs: Inputs, share: float, course: Course) -> float:
        """Return how much the latest tick adds to an exercise, by whatever device."""
        motion, berth = self._ship.motion, self._ship.berth
        if name == "brake":
            return self._braking(inputs, length(motion.velocity) / motion.cruise)
        if name in ("pitch", "yaw", "roll"):
            axis = ("pitch", "yaw", "roll").index(name)
            return abs(motion.rates()[axis] * TICK + math.radians(inputs.turn[axis]) * share)
        if name in ("slide", "lift", "thrust"):
            axis = ("slide", "lift", "thrust").index(name)
            speed = apply(self._lab.axes(), motion.velocity)[axis] / motion.cruise
            return abs(speed) * TICK if motion.levels[axis] else 0.0
        if name == "gate":
            return course.passed > 0
        if name == "course":
            return course.passed == len(course.gates)
        return berth is not None and berth.is_docked

    def _braking(self, inputs: Inputs, speed: float) -> float:
        """Return half for braking while the ship moves, and the other half once it has stopped."""
        if not self._done:
            return 0.5 if "brake" in inputs.hold and speed > BRAKES_FROM else 0.0
        return 0.5 if speed < HAS_STOPPED else 0.0
