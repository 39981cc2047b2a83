"""A check within a run of pytest, whose processes share one scratch folder."""

import hashlib
import os
import pickle
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import chdir
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from spacesim.errors import UserError
from spacesim.files.disk.locks import lock
from spacesim.testing.checking import Settings, check
from spacesim.testing.compare import examine
from spacesim.testing.flights import FlightUnderTest
from spacesim.testing.report.collector import Collector
from spacesim.testing.report.commands import to_accept_in_pytest
from spacesim.testing.report.entries import Entry
from spacesim.testing.report.page import write_report
from spacesim.testing.shots import Outcome
from spacesim.testing.verdict import Verdict

if TYPE_CHECKING:
    from pytest_spacesim import Run

T = TypeVar("T")


def check_in_pytest(
    run: "Run", flights: Sequence[FlightUnderTest], settings: Settings, by_flag: bool
) -> list[Outcome]:
    """`by_flag` says that pytest's options have decided what is written."""
    if run.shots and not any(s in one.scenario.flight.shots for one in flights for s in run.shots):
        import pytest

        pytest.skip("its flight has no shot that --spacesim-shot names")
    collector = _InPytest(run, settings, guarding=by_flag and settings.writes != "none")
    try:
        outcomes = check(flights, settings, collector)
    except BaseException:
        for claim in collector.claims:
            claim.unlink()
        raise
    if run.report:
        name = f"{time.time_ns():020}-{secrets.token_hex(4)}.entries"
        _store(run.scratch / name, (collector.entries, collector.warnings))
    return outcomes


class _InPytest(Collector):
    """When it is `guarding`, it keeps two tests from wanting different pictures in one baseline."""

    def __init__(self, run: "Run", settings: Settings, guarding: bool) -> None:
        super().__init__(settings, reporting=run.report is not None)
        self._run, self._guarding = run, guarding
        self.claims: list[Path] = []

    def see(self, flight: FlightUnderTest, shot: str, verdict: Verdict, written: bool) -> None:
        if self._guarding:
            self._claim(flight, shot, verdict)
        if self._run.report:
            flight = flight._replace(path=flight.path.absolute(), folder=flight.folder.absolute())
            verdict = verdict._replace(baseline=verdict.baseline.absolute())
            with chdir(self._run.started_in):  # where the report's commands will be typed
                super().see(flight, shot, verdict, written)

    def _claim(self, flight: FlightUnderTest, shot: str, verdict: Verdict) -> None:
        """Each leaves its own claim before it reads the others, so two cannot miss each other."""
        folder = self._run.scratch / _digest(verdict.baseline)
        folder.mkdir(exist_ok=True)
        self.claims.append(own := folder / f"{secrets.token_hex(8)}.claim")
        _store(own, (self._run.test, verdict.image))
        ignore = flight.scenario.flight.shots[shot].ignore
        for claim in set(folder.glob("*.claim")) - {own}:
            try:
                test, image = pickle.loads(claim.read_bytes())
            except FileNotFoundError:  # withdrawn meanwhile
                continue
            if not examine(
                verdict.image, image, self.settings.tolerances, ignore
            ).difference.matches:
                raise UserError(
                    f"{verdict.baseline}: {test} draws this shot differently, so this test writes "
                    'nothing. Give each its own baselines, as with variant="dark"'
                )

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> str:
        if self.settings.draw:
            return to_accept_in_pytest(self._run.test, shot)
        return super().command_to_accept(flight, shot)

    def warn(self, text: str) -> None:
        super().warn(text)
        self._run.warn(text)


def once(run: "Run", flight: Path, work: Callable[[], T]) -> T:
    """What `work` gives. Only the first process to ask does it, and the others wait for that."""
    path = run.scratch / f"{_digest(flight)}.outcomes"
    with path.with_suffix(".lock").open("ab") as turn:
        while not lock(turn):
            pass  # `lock` itself has waited
        if not path.exists():
            _store(path, work())
    result: T = pickle.loads(path.read_bytes())
    return result


def finish_report(run: "Run", path: Path) -> None:
    entries: list[Entry] = []
    warnings: list[str] = []
    for part in sorted(run.scratch.glob("*.entries")):
        more_entries, more_warnings = pickle.loads(part.read_bytes())
        entries += more_entries
        warnings += more_warnings
    write_report(path, entries, warnings)


def _digest(path: Path) -> str:
    return hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()


def _store(path: Path, value: object) -> None:
    """So that no other process sees half of it."""
    draft = path.with_suffix(".draft")
    draft.write_bytes(pickle.dumps(value))
    draft.replace(path)
