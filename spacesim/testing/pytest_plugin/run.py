"""The options and the findings of one run of pytest. This module does not import pytest."""

from collections.abc import Callable
from pathlib import Path

from spacesim.types import Writes


class Run:
    """The state that the plugin's hooks share with the tests of one process."""

    scratch: Path  # shared by all of xdist's processes. It exists only if an option needs it

    def __init__(
        self,
        started_in: Path,
        writes: Writes,
        shots: list[str | Path],
        report: Path | None,
        warn: Callable[[str], None],
    ) -> None:
        self.started_in, self.writes, self.shots, self.report = started_in, writes, shots, report
        self.warn = warn

        # A test is known by its file, and its name within that file.
        self.test: tuple[Path, str] | None = None  # the one that is running
        self.selected_tests: set[tuple[Path, str]] = set()

        self.shots_found: set[str] = set()  # in all the flights that the tests have opened
        self.folders_used: set[str] = set()  # for those flights' baselines
        self.notes: list[str] = []  # for the summary at the end
        self.errors: list[str] = []  # likewise, and they fail the run
        self.failures: list[str] = []  # that pytest has reported, other than shots that differ


runs: list[Run] = []  # the innermost is last, since a test may start another run


def current_run() -> Run | None:
    """Return the run of pytest that we are in, or None if there is none with our plugin."""
    return runs[-1] if runs else None
