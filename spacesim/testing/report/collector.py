"""Gathers a report while `spacesim check` runs."""

import logging
from pathlib import Path

from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.origins import is_users
from spacesim.testing.baselines.results import ShotResult
from spacesim.testing.checking import Settings
from spacesim.testing.report.commands import Command, to_accept, to_visit
from spacesim.testing.report.entries import Entry, entry_of

log = logging.getLogger(__name__)


class Collector:
    """Logs each warning of a check, and keeps each shot's entry if it is `reporting`."""

    def __init__(self, settings: Settings, reporting: bool = False) -> None:
        self.settings, self._reporting = settings, reporting
        self.entries: list[Entry] = []
        self.warnings: list[str] = []
        self.written: list[Path] = []  # the baselines

    def on_shot(
        self, flight: FlightUnderTest, shot: str, result: ShotResult, written: bool
    ) -> None:
        if written:
            self.written.append(result.baseline)
        if self._reporting:
            commands = self._commands(flight, shot, result)
            self.entries.append(
                entry_of(flight, shot, result, written, commands, self.settings.tolerances.mean)
            )

    def take_back_writes(self) -> None:
        """Note that an error has ended the check, so that no baseline was written after all."""
        self.entries = [entry.unwritten() for entry in self.entries]
        self.written = []

    def _commands(
        self, flight: FlightUnderTest, shot: str, result: ShotResult
    ) -> dict[str, Command]:
        """Return the commands that will help with a failure, by what they do."""
        commands = {}
        users_baseline = is_users(result.baseline, flight)
        if self.settings.draw or not users_baseline:
            commands["accept"] = self.command_to_accept(flight, shot)
        if not (flight.is_in_empty_scene and (self.settings.draw or users_baseline)):
            commands["visit"] = to_visit(flight, shot)
        return commands

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> Command:
        return to_accept(flight, shot, self.settings)

    def warn(self, text: str) -> None:
        log.warning(text)
        self.warnings.append(text)
