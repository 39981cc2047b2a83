"""Lessons from inside the window. Each has its own simulation, and the pilot's flight waits."""

from spacesim.app.pilot_flight import PilotFlight
from spacesim.control.input_state import Inputs
from spacesim.editions import LATEST
from spacesim.files.flights import open_flight
from spacesim.flight.lessons import Lesson
from spacesim.flight.steps import Step

PASSED_ON = ("view", "method", "sky_grid", "hud", "help")  # the actions that spoil no lesson
ALSO_IN_LESSONS = ("screenshot", "fullscreen", "pause", "menu", "lessons")  # the window's own


class LessonFlight:
    """A playing lesson. The loop treats it like a `PilotFlight`, but nobody steers it."""

    def __init__(self, name: str) -> None:
        self.player = open_flight(name).playable.player(LATEST.look)
        self.sim = self.player.sim
        self.paused = False

    def advance(self, inputs: Inputs, ticks: int) -> None:
        self.player.run(self.sim.ticks + ticks)

    def take_controls(self) -> None:
        """Do nothing, since a lesson never gives up the controls."""

    def perform(self, step: Step) -> None:
        self.player.insert_step(step)


class Lessons:
    """Starts and stops lessons. Exercises take place in the pilot's own flight."""

    def __init__(self, pilots_flight: PilotFlight) -> None:
        self._pilots_flight = pilots_flight
        self._flight: LessonFlight | None = None

    @property
    def playing(self) -> LessonFlight | None:
        return self._flight if self._flight and not self._flight.player.finished else None

    def play(self, lesson: Lesson) -> None:
        if not lesson.training:
            self._flight = LessonFlight(lesson.name)
            return
        flight = self._pilots_flight
        flight.take_controls()
        flight.paused = False
        if flight.sim.trainer.action != lesson.name:
            flight.perform(Step(press=lesson.name))

    def stop(self) -> None:
        self._flight = None
