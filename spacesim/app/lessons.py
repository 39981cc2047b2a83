"""Lessons from inside the window. Each has its own simulation, and the pilot's flight waits."""

from spacesim.files.keys import Controls
from spacesim.files.scenarios import load_scenario
from spacesim.flight.lessons import LESSONS
from spacesim.flight.player import Player

MOVES = {"pitch_up": -1, "forward": -1, "pitch_down": 1, "back": 1}  # through the list
PASSED_ON = ("view", "method", "sky_grid", "hud", "help")  # the actions that spoil no lesson


class Lessons:
    def __init__(self, controls: Controls) -> None:
        self.chosen: int | None = None  # while they are listed
        self.player: Player | None = None  # while one plays
        self.paused = False
        self._latest = 0
        # A digit arrives as whatever action its key is bound to.
        self._by_digit = {
            action: n
            for n in range(len(LESSONS))
            for action, keys in controls.keys.items()
            if str(n + 1) in keys
        }

    @property
    def active(self) -> bool:
        return self.chosen is not None or self.player is not None

    def show_list(self) -> None:
        self.chosen, self.player = self._latest, None

    def press(self, action: str) -> None:
        """Any key that has gone down while this is active."""
        if action == "quit" or (action == "lessons" and not self.player):
            self.chosen = self.player = None
        elif action == "lessons":
            self.show_list()
        elif self.chosen is not None:
            self._choose(action, self.chosen)
        elif action == "pause":
            self.paused = not self.paused
        elif self.player and action in PASSED_ON:
            self.player.sim.press(action)

    def _choose(self, action: str, chosen: int) -> None:
        if action in self._by_digit or action == "go_to":
            self._latest = self._by_digit.get(action, chosen)
            self.player = load_scenario(LESSONS[self._latest].flight).scenario.player()
            self.chosen, self.paused = None, False
        else:
            self.chosen = (chosen + MOVES.get(action, 0)) % len(LESSONS)

    def advance(self, ticks: int) -> None:
        if self.player:
            self.player.run(self.player.sim.ticks + ticks)
            if self.player.finished:
                self.player = None
