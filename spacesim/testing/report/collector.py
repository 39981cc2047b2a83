"""Gathers a report while `spacesim check` runs."""

import logging

from spacesim.testing.checking import Settings
from spacesim.testing.flights import FlightUnderTest
from spacesim.testing.report.commands import to_accept
from spacesim.testing.report.entries import Entry, entry_of
from spacesim.testing.verdict import Verdict

log = logging.getLogger(__name__)


class Collector:
    """An `Observer` that logs each warning, and keeps each shot's entry if it is `reporting`."""

    def __init__(self, settings: Settings, reporting: bool = False) -> None:
        self.settings, self._reporting = settings, reporting
        self.entries: list[Entry] = []
        self.warnings: list[str] = []
        self.written = 0

    def see(self, flight: FlightUnderTest, shot: str, verdict: Verdict, written: bool) -> None:
        self.written += written
        if self._reporting:
            command = self.command_to_accept(flight, shot)
            self.entries.append(entry_of(flight, shot, verdict, written, command))

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> str:
        return to_accept(flight, shot, self.settings)

    def warn(self, text: str) -> None:
        log.warning(text)
        self.warnings.append(text)
