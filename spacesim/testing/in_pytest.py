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

from spacesim.aliases import Rectangle
from spacesim.errors import UserError, unknown
from spacesim.files.disk.locks import lock
from spacesim.files.disk.writing import replacing
from spacesim.testing.checking import Settings, check
from spacesim.testing.compare import examine
from spacesim.testing.flights import FlightUnderTest
from spacesim.testing.origins import PytestName, unused_variants, writing_test
from spacesim.testing.pixels import Picture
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
    for flight in flights:
        run.shots_found.update(flight.scenario.flight.shots)
        run.folders_used.add(os.path.realpath(flight.folder))
    if run.shots and not any(s in one.scenario.flight.shots for one in flights for s in run.shots):
        import pytest

        pytest.skip("its flight has no shot that --spacesim-shot names")
    settings = settings._replace(test=PytestName(*run.test) if run.test else None)
    collector = _InPytest(run, settings, guarding=by_flag and settings.writes != "none")
    try:
        return check(flights, settings, collector)
    except BaseException as error:
        for claim in collector.claims:
            claim.unlink()
        if isinstance(error, Exception):
            with chdir(run.started_in):
                collector.fail(error)
        raise
    finally:
        if run.report:
            name = f"{time.time_ns():020}-{secrets.token_hex(4)}.entries"
            _store(run.scratch / name, (collector.entries, collector.warnings, collector.errors))


class _InPytest(Collector):
    """When it is `guarding`, it keeps two tests from wanting different pictures in one baseline."""

    def __init__(self, run: "Run", settings: Settings, guarding: bool) -> None:
        super().__init__(settings, reporting=run.report is not None)
        self._run, self._guarding = run, guarding
        self._test = settings.test.relative_to(run.started_in) if settings.test else ""
        self.claims: list[Path] = []

    def see(self, flight: FlightUnderTest, shot: str, verdict: Verdict, written: bool) -> None:
        if self._guarding:
            ignore = flight.scenario.flight.shots[shot].ignore
            folder = self._run.scratch / _digest(verdict.baseline)
            folder.mkdir(exist_ok=True)
            self._claim(folder, verdict, ignore)
            if written:
                self._protect_other_tests_baseline(folder, verdict, ignore)
        if self._run.report:
            flight = flight._replace(path=flight.path.absolute(), folder=flight.folder.absolute())
            verdict = verdict._replace(baseline=verdict.baseline.absolute())
            with chdir(self._run.started_in):  # where the report's commands will be typed
                super().see(flight, shot, verdict, written)

    def _differs(self, verdict: Verdict, other: Picture, ignore: Sequence[Rectangle]) -> bool:
        comparison = examine(verdict.image, other, self.settings.tolerances, ignore)
        return not comparison.difference.matches

    def _claim(self, folder: Path, verdict: Verdict, ignore: Sequence[Rectangle]) -> None:
        """Each leaves its own claim before it reads the others, so two cannot miss each other."""
        self.claims.append(own := folder / f"{secrets.token_hex(8)}.claim")
        _store(own, (self._test, verdict.image))
        for claim in set(folder.glob("*.claim")) - {own}:
            try:
                test, image = pickle.loads(claim.read_bytes())
            except FileNotFoundError:  # withdrawn meanwhile
                continue
            if self._differs(verdict, image, ignore):
                _conflict_marker(self._run.scratch, verdict.baseline).touch()
                raise UserError(
                    f"{verdict.baseline}: {test} draws this shot differently, so this test writes "
                    'nothing. Give each its own baselines, as with variant="dark"'
                )

    def _protect_other_tests_baseline(
        self, folder: Path, verdict: Verdict, ignore: Sequence[Rectangle]
    ) -> None:
        """Refuse to change what another test wrote, unless that test is in this run too.

        If it is, its own claim will show whether the two agree. `finish_run` puts the old
        baseline back if they do not.
        """
        baseline, writer = verdict.baseline, writing_test(verdict.baseline)
        if not writer or writer == self.settings.test or not writer.exists():
            return
        if writer in self._run.selected_tests:
            if not (folder / "original").exists():
                _store(folder / "original", (baseline.absolute(), baseline.read_bytes()))
        elif self._differs(verdict, baseline, ignore):
            raise UserError(
                f"{baseline}: {writer.relative_to(self._run.started_in)} wrote this baseline and "
                "is not in this run, so this test writes nothing. If the two draw the shot "
                'differently, give each its own baselines, as with variant="dark". Otherwise run '
                "both together, or first delete the baseline"
            )

    def command_to_accept(self, flight: FlightUnderTest, shot: str) -> str:
        if self.settings.draw:
            return to_accept_in_pytest(self._test, shot)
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


def finish_run(run: "Run") -> None:
    """Do what needs the whole run: undo conflicts, name what went unused, and write the report."""
    if run.writes != "none":
        _restore_disputed_baselines(run.scratch)
    for shot in run.shots:
        if shot not in run.shots_found:
            run.errors.append(f"--spacesim-shot: {unknown('shot', shot, sorted(run.shots_found))}")
    if run.is_whole:
        for folder in unused_variants(set(map(Path, run.folders_used))):
            run.notes.append(f"{folder}: no test used this variant; delete it if it is old")
    if run.report:
        _write_report(run, run.report)


def _conflict_marker(scratch: Path, baseline: Path) -> Path:
    """Return the file that says that two tests disagree about a shot in a baseline's folder."""
    return scratch / f"{_digest(baseline.parent)}.conflict"


def _restore_disputed_baselines(scratch: Path) -> None:
    for original in scratch.glob("*/original"):
        baseline, data = pickle.loads(original.read_bytes())
        if _conflict_marker(scratch, baseline).exists():
            with replacing(baseline) as draft:
                draft.write_bytes(data)


def _write_report(run: "Run", path: Path) -> None:
    entries: list[Entry] = []
    warnings, errors = list(run.notes), list(run.errors)
    for part in sorted(run.scratch.glob("*.entries")):
        more_entries, more_warnings, more_errors = pickle.loads(part.read_bytes())
        entries += more_entries
        warnings += more_warnings
        errors += more_errors
    write_report(path, entries, warnings, errors)
    run.notes.append(f"the report is {path}")


def _digest(path: Path) -> str:
    return hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()


def _store(path: Path, value: object) -> None:
    """So that no other process sees half of it."""
    draft = path.with_suffix(".draft")
    draft.write_bytes(pickle.dumps(value))
    draft.replace(path)
