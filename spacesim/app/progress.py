"""Keeps the pilot's best times between launches, and offers flight school to a newcomer."""

from spacesim.files.progress import Progress, read_progress, write_progress
from spacesim.flight.simulation import Simulation

OFFER = "New here? {go_to} starts flight school. {reset} declines."


class PilotProgress:
    """Joins a simulation to the file of progress. A flight that a file plays sets no best time."""

    def __init__(self, sim: Simulation) -> None:
        self._sim, self._is_live = sim, not sim.flight.step
        self._saved = read_progress() if self._is_live else Progress({}, True)
        self._declined = False
        self._has_loaded_times = False

    @property
    def _school_is_over(self) -> bool:
        has_ended = "school" in self._sim.trainer.ended
        return self._saved.school_is_over or self._declined or has_ended

    @property
    def offer(self) -> str:
        """The line that offers flight school, while the pilot has nothing else to do."""
        sim = self._sim
        is_busy = (
            sim.trainer.exercise or sim.targets.body or sim.course.running or sim.docking.berth
        )
        is_plain_flight = sim.notices.hud and sim.modes.mode == "free" and not sim.lab.in_use
        is_due = sim.course.port and is_plain_flight and not (is_busy or self._school_is_over)
        return OFFER if is_due else ""

    def answer(self, action: str) -> str:
        """Return the action that a key stands for while the offer is shown, and note a refusal."""
        if not self.offer:
            return action
        self._declined = action == "reset"
        return "school" if action == "go_to" else action

    def synchronize(self) -> str:
        """Write the file if there is news, and return any message. No failure is tried again."""
        sim, is_solid = self._sim, self._sim.surroundings.is_solid
        if is_solid and not self._has_loaded_times:  # flight school may have made it solid
            self._has_loaded_times = True
            sim.race.best_times.clear()
            sim.race.best_times.update(self._saved.best_times)
        times = self._saved.best_times | (sim.race.best_times if is_solid else {})
        progress = Progress(times, self._school_is_over)
        if self._is_live and progress != self._saved:
            self._saved = progress
            return write_progress(progress)
        return ""
