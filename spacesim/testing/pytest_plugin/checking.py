"""A check inside a test of pytest. It follows the run's options, and leaves its findings there."""

import os
import secrets
import time
from collections.abc import Sequence
from contextlib import chdir, nullcontext
from pathlib import Path
from typing import NamedTuple

from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.origins import PytestName
from spacesim.testing.baselines.results import ShotResult
from spacesim.testing.checking import Settings, check
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.claims import Claims, other_writer
from spacesim.testing.pytest_plugin.run import Run, current_run
from spacesim.testing.report.collector import Collector
from spacesim.testing.report.commands import Command, to_accept_in_pytest
from spacesim.testing.report.entries import Entry
from spacesim.testing.shots import Outcome


class Findings(NamedTuple):
    """What one check leaves in the scratch folder, for the end of the run."""

    entries: list[Entry]
    warnings: list[str]
    written: list[Path]  # the baselines


def check_in_pytest(
    run: Run, flights: Sequence[FlightUnderTest], settings: Settings, by_flag: bool
) -> list[Outcome]:
    """Check flights in a test. `by_flag` says that pytest's options decide what is written."""
    for flight in flights:
        run.shots_found.update(flight.playable.flight.shots)
        run.folders_used.add(os.path.realpath(flight.folder))
    if not any(flight.chosen_shots(run.shots) for flight in flights):
        _skip_unless_more_may_follow(run, flights[0])
        return []

    test = PytestName(run.test[0].resolve(), run.test[1]) if run.test else None
    settings = settings._replace(test=test)
    claims = Claims(run, test, settings.tolerances) if by_flag and run.writes != "none" else None
    collector = _PytestCollector(run, settings, claims)
    try:
        return check(flights, settings, collector)
    except BaseException:
        collector.take_back_writes()
        if claims:
            claims.withdraw()
        raise
    finally:
        if run.report or run.writes != "none":
            findings = Findings(collector.entries, collector.warnings, collector.written)
            name = f"{time.time_ns():020}-{secrets.token_hex(4)}.findings"  # which sorts by time
            scratch.store(run.scratch / name, findings)


def _skip_unless_more_may_follow(run: Run, flight: FlightUnderTest) -> None:
    """Skip a test that has none of the chosen shots, unless a later call in it may have one."""
    names_a_baseline = any(isinstance(shot, Path) for shot in run.shots)
    if not (flight.is_picture or names_a_baseline):
        import pytest

        pytest.skip("its flight has no shot that --spacesim-shot names")


class _PytestCollector(Collector):
    """A collector that passes its warnings on to pytest, and that may claim each baseline."""

    def __init__(self, run: Run, settings: Settings, claims: Claims | None) -> None:
        super().__init__(settings, reporting=run.report is not None)
        self._run, self._claims = run, claims

    def on_shot(
        self, flight: FlightUnderTest, shot: str, result: ShotResult, written: bool
    ) -> None:
        if self._claims:
            ignore = flight.playable.flight.shots[shot].ignore
            self._claims.claim(result, ignore)
            if written:
                self._claims.before_writing(result, ignore)
        # The test may be in another folder than the one in which the report's commands are typed.
        flight = flight._replace(path=flight.path.absolute(), folder=flight.folder.absolute())
        result = result._replace(baseline=result.baseline.absolute())
        with chdir(self._run.started_in) if self._run.report else nullcontext():
            super().on_shot(flight, shot, result, written)

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> Command:
        if not self.settings.draw:
            return super().command_to_accept(flight, shot)
        baseline, test = flight.baseline(shot), self.settings.test
        return to_accept_in_pytest(baseline, test, other_writer(baseline, test))

    def warn(self, text: str) -> None:
        super().warn(text)
        self._run.warn(text)


def failure_message(failures: Sequence[Outcome]) -> str:
    lines = [str(outcome) for outcome in failures]
    if (run := current_run()) and not run.report:
        lines.append("To review this on a page, add --spacesim-report report.html")
    return "\n".join(lines)
