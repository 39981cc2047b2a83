"""A check inside a test of pytest.

Under `--spacesim-update` and `--spacesim-accept`, two tests may want different pictures in one
baseline. So each test leaves a claim in the scratch folder, with its picture, and compares that
picture with the claims of the others.
"""

import os
import secrets
import time
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path

from spacesim.errors import UserError
from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.origins import PytestName, writing_test
from spacesim.testing.baselines.results import ShotResult
from spacesim.testing.checking import Settings, check
from spacesim.testing.compare import compare_in_detail
from spacesim.testing.image_input import Picture
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.run import Run, current_run
from spacesim.testing.report.collector import Collector
from spacesim.testing.report.commands import Command, to_accept_in_pytest
from spacesim.testing.shots import Outcome
from spacesim.types import Rectangle


def check_in_pytest(
    run: Run, flights: Sequence[FlightUnderTest], settings: Settings, by_flag: bool
) -> list[Outcome]:
    """Check flights in a test. `by_flag` says that pytest's options decide what is written."""
    for flight in flights:
        run.shots_found.update(flight.playable.flight.shots)
        run.folders_used.add(os.path.realpath(flight.folder))
    if run.shots and not any(s in one.playable.flight.shots for one in flights for s in run.shots):
        if flights[0].is_picture:  # the test may have that picture further on
            return []
        import pytest

        pytest.skip("its flight has no shot that --spacesim-shot names")
    if run.test:
        file, name = run.test
        settings = settings._replace(test=PytestName(file.resolve(), name))
    collector = _PytestCollector(run, settings, guarding=by_flag and settings.writes != "none")
    try:
        return check(flights, settings, collector)
    except BaseException:
        for claim in collector.claims:
            claim.unlink()
        collector.take_back_writes()
        raise
    finally:
        if run.report:
            part = run.scratch / f"{time.time_ns():020}-{secrets.token_hex(4)}.entries"
            scratch.store(part, (collector.entries, collector.warnings))


class _PytestCollector(Collector):
    """A collector that, when `guarding`, keeps two tests from writing one baseline differently."""

    def __init__(self, run: Run, settings: Settings, guarding: bool) -> None:
        super().__init__(settings, reporting=run.report is not None)
        self._run, self._guarding = run, guarding
        self._test = settings.test.relative_to(run.started_in) if settings.test else ""
        self.claims: list[Path] = []

    def on_shot(
        self, flight: FlightUnderTest, shot: str, result: ShotResult, written: bool
    ) -> None:
        if self._guarding:
            ignore = flight.playable.flight.shots[shot].ignore
            self._claim(result, ignore)
            if written:
                self._protect_other_tests_baseline(result, ignore)
        if self._run.report:
            flight = flight._replace(path=flight.path.absolute(), folder=flight.folder.absolute())
            result = result._replace(baseline=result.baseline.absolute())
            with chdir(self._run.started_in):  # where the report's commands will be typed
                super().on_shot(flight, shot, result, written)

    def _differs(self, result: ShotResult, other: Picture, ignore: Sequence[Rectangle]) -> bool:
        difference, _, _ = compare_in_detail(result.image, other, self.settings.tolerances, ignore)
        return not difference.matches

    def _claim(self, result: ShotResult, ignore: Sequence[Rectangle]) -> None:
        """Leave a claim, and then read the others. In that order no two tests miss each other."""
        folder = scratch.file_for(self._run.scratch, result.baseline, ".claims")
        folder.mkdir(exist_ok=True)
        self.claims.append(own := folder / f"{secrets.token_hex(8)}.claim")
        scratch.store(own, (self._test, result.image))
        for claim in set(folder.glob("*.claim")) - {own}:
            try:
                test, image = scratch.load(claim)
            except FileNotFoundError:  # withdrawn meanwhile
                continue
            if self._differs(result, image, ignore):
                scratch.file_for(self._run.scratch, result.baseline.parent, ".conflict").touch()
                raise UserError(
                    f"{result.baseline}: {test} draws this shot differently, so this test writes "
                    'nothing. Give each its own baselines, as with variant="dark"'
                )

    def _protect_other_tests_baseline(
        self, result: ShotResult, ignore: Sequence[Rectangle]
    ) -> None:
        """Refuse to change what another test wrote, unless that test is in this run too.

        If it is, its own claim will show whether the two agree. `finish_run` puts the old
        baseline back if they do not.
        """
        baseline, writer = result.baseline, writing_test(result.baseline)
        if not writer or writer == self.settings.test or not writer.exists():
            return
        selected = (file for file, name in self._run.selected_tests if name == writer.name)
        if any(file.resolve() == writer.file for file in selected):
            original = scratch.file_for(self._run.scratch, baseline, ".original")
            if not original.exists():
                scratch.store(original, (baseline.absolute(), baseline.read_bytes()))
        elif self._differs(result, baseline, ignore):
            raise UserError(
                f"{baseline}: {writer.relative_to(self._run.started_in)} wrote this baseline and "
                "is not in this run, so this test writes nothing. If the two draw the shot "
                'differently, give each its own baselines, as with variant="dark". Otherwise run '
                "both together, or first delete the baseline"
            )

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> Command:
        if self.settings.draw:
            return to_accept_in_pytest(self._test, shot)
        return super().command_to_accept(flight, shot)

    def warn(self, text: str) -> None:
        super().warn(text)
        self._run.warn(text)


def failure_message(failures: Sequence[Outcome]) -> str:
    lines = [str(outcome) for outcome in failures]
    if (run := current_run()) and not run.report:
        lines.append("To review this on a page, add --spacesim-report report.html")
    return "\n".join(lines)
