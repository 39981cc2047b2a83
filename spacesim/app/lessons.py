"""Lessons from inside the window. Each has its own simulation, and the pilot's flight waits."""

from collections.abc import Callable

from spacesim.files.flights import open_flight
from spacesim.files.keys import Controls
from spacesim.flight.control.input_state import Inputs
from spacesim.flight.lessons import LESSONS, Lesson
from spacesim.flight.steps import Step

MOVES = {"pitch_up": -1, "forward": -1, "pitch_down": 1, "back": 1}  # through the list
PASSED_ON = ("view", "method", "sky_grid", "hud", "help")  # the actions that spoil no lesson


class LessonFlight:
    """A playing lesson. The loop treats it like a `PilotFlight`, but nobody steers it."""

    def __init__(self, lesson: Lesson) -> None:
        self.player = open_flight(lesson.flight).playable.player()
        self.sim = self.player.sim
        self.paused = False

    def advance(self, inputs: Inputs, ticks: int) -> None:
        self.player.run(self.sim.ticks + ticks)

    def take_controls(self) -> None:
        """Do nothing, since a lesson never gives up the controls."""

    def perform(self, step: Step) -> None:
        self.player.insert_step(step)


class Lessons:
    """The list of lessons, and the one that plays. While either is there, it gets the keys."""

    def __init__(self, controls: Controls, start_school: Callable[[], None]) -> None:
        self._start_school = start_school
        self.chosen: int | None = None  # while they are listed
        self._flight: LessonFlight | None = None
        self._latest = 0
        # A digit arrives as whatever action its key is bound to.
        self._by_digit = {
            action: n
            for n in range(len(LESSONS))
            for action, keys in controls.keys.items()
            if str(n + 1) in keys
        }

    @property
    def listed(self) -> bool:
        return self.chosen is not None

    @property
    def playing(self) -> LessonFlight | None:
        return self._flight if self._flight and not self._flight.player.finished else None

    @property
    def active(self) -> bool:
        return self.listed or self.playing is not None

    def show_list(self) -> None:
        self.chosen, self._flight = self._latest, None

    def press(self, action: str) -> None:
        """Handle an action while the list is shown or a lesson plays."""
        if lesson := self.playing:
            self._press_in_lesson(action, lesson)
        elif self.chosen is not None:
            self._press_in_list(action, self.chosen)

    def _press_in_lesson(self, action: str, lesson: LessonFlight) -> None:
        if action == "quit":
            self._flight = None
        elif action == "lessons":
            self.show_list()
        elif action == "pause":
            lesson.paused = not lesson.paused
        elif action in PASSED_ON:
            lesson.perform(Step(press=action))

    def _press_in_list(self, action: str, chosen: int) -> None:
        if action in ("quit", "lessons"):
            self.chosen = None
        elif action in self._by_digit or action == "go_to":
            self._latest = self._by_digit.get(action, chosen)
            self.chosen, lesson = None, LESSONS[self._latest]
            if lesson.flight:
                self._flight = LessonFlight(lesson)
            else:
                self._start_school()
        else:
            self.chosen = (chosen + MOVES.get(action, 0)) % len(LESSONS)
