"""Exercises: a lesson asks for one thing at a time, and waits until the pilot has done it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from spacesim.control.actions import ActionHandlers
from spacesim.control.input_state import Inputs
from spacesim.control.ticks import TICK_RATE

if TYPE_CHECKING:
    from spacesim.flight.simulation import Simulation

FAREWELL_TICKS = 20 * TICK_RATE
# From the simulation, a tick's inputs and how much is done so far, to how much that tick adds.
Progress = Callable[["Simulation", Inputs, float], float]


class Exercise(NamedTuple):
    """One thing to do, and how much of it is enough."""

    name: str
    text: str  # with `{action}` for a key
    progress: Progress
    enough: float = 1.0
    leads_to: Literal["gate", "port"] | None = None  # where the green marker points meanwhile


class Training(NamedTuple):
    """What a lesson has in place of a flight to watch."""

    prepare: Callable[["Simulation"], bool]  # sets the scene, or says why not and returns False
    exercises: Sequence[Exercise]
    farewell: str


class Trainer:
    """Runs the `trainings`, each of which is started and left by the action of its name."""

    def __init__(self, sim: "Simulation", trainings: Mapping[str, Training]) -> None:
        self._sim, self._trainings = sim, trainings
        self.action: str | None = None  # of the training that is running
        self.ended: set[str] = set()  # the trainings that were finished, or left
        self._index, self._done = 0, 0.0
        self._farewell, self._farewell_ticks = "", 0

    @property
    def exercise(self) -> Exercise | None:
        return self._trainings[self.action].exercises[self._index] if self.action else None

    @property
    def text(self) -> str:
        """The line to show, with `{action}` for a key. It is empty if there is nothing to say."""
        if not self.action:
            return self._farewell if self._farewell_ticks and not self._sim.lab.in_use else ""
        exercises = self._trainings[self.action].exercises
        return f"{self._index + 1}/{len(exercises)}  {exercises[self._index].text}"

    def action_handlers(self) -> ActionHandlers:
        return {action: partial(self._start_or_leave, action) for action in self._trainings}

    def _start_or_leave(self, action: str) -> None:
        if action == self.action:
            self.leave()
        elif self._trainings[action].prepare(self._sim):
            self.action, self._index, self._done = action, 0, 0.0

    def leave(self) -> None:
        if self.action:
            self.ended.add(self.action)
        self.action, self._farewell_ticks = None, 0

    def tick(self, inputs: Inputs, share: float) -> None:
        """Count what the latest tick has done of the exercise, and go on when that is enough."""
        if not self.action:
            self._farewell_ticks = max(0, self._farewell_ticks - 1)
            return
        training = self._trainings[self.action]
        exercise = training.exercises[self._index]
        self._done += exercise.progress(self._sim, inputs.part(share), self._done)
        if self._done >= exercise.enough:
            self._index, self._done = self._index + 1, 0.0
        if self._index == len(training.exercises):
            self.leave()
            self._farewell, self._farewell_ticks = training.farewell, FAREWELL_TICKS
