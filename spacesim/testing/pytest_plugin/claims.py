"""Keeps two tests from writing different pictures into one baseline.

Under `--spacesim-update` and `--spacesim-accept`, each test first leaves a claim on a baseline in
the scratch folder. The claim has the test's picture. A test writes nothing if another test's claim
has a different picture. If that other test has already written, the end of the run undoes it.
"""

import secrets
from collections.abc import Sequence
from pathlib import Path

from spacesim.errors import UserError
from spacesim.files.disk.writing import atomic_write
from spacesim.testing.baselines.origins import PytestName, writing_test
from spacesim.testing.baselines.results import ShotResult
from spacesim.testing.compare import Tolerances, compare_in_detail
from spacesim.testing.image_input import Picture
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.run import Run
from spacesim.types import Rectangle


class Claims:
    """The claims that one test makes in one check."""

    def __init__(self, run: Run, test: PytestName | None, tolerances: Tolerances) -> None:
        self._run, self._test, self._tolerances = run, test, tolerances
        self._files: list[Path] = []

    def claim(self, result: ShotResult, ignore: Sequence[Rectangle]) -> None:
        """Claim a baseline for a picture. Raise UserError if another test has another picture."""
        folder = scratch.file_for(self._run.scratch, result.baseline, ".claims")
        folder.mkdir(exist_ok=True)
        own = folder / f"{secrets.token_hex(8)}.claim"
        # Each test stores its claim before it reads the others, so no two tests miss each other.
        scratch.store(own, (self._name_of(self._test), result.image))
        self._files.append(own)
        for file in set(folder.glob("*.claim")) - {own}:
            try:
                other_test, other_image = scratch.load(file)
            except FileNotFoundError:  # it has just been withdrawn
                continue
            if self._differs(result, other_image, ignore):
                _conflict_marker(self._run, result.baseline).touch()
                raise UserError(
                    f"{result.baseline}: {other_test} draws this shot differently, so this test "
                    'writes nothing. Give each its own baselines, as with variant="dark"'
                )

    def withdraw(self) -> None:
        """Take back all these claims, because the check has ended without writing."""
        for file in self._files:
            file.unlink()

    def before_writing(self, result: ShotResult, ignore: Sequence[Rectangle]) -> None:
        """Raise UserError if a test that is not in this run has written a different baseline.

        If that test is in this run, its own claim will show whether the two agree. The old
        baseline is kept until then.
        """
        baseline = result.baseline
        writer = other_writer(baseline, self._test)
        if not writer:
            return
        if self._is_in_this_run(writer):
            original = scratch.file_for(self._run.scratch, baseline, ".original")
            if not original.exists():
                scratch.store(original, (baseline.absolute(), baseline.read_bytes()))
        elif self._differs(result, baseline, ignore):
            raise UserError(
                f"{baseline}: {self._name_of(writer)} wrote this baseline and is not in this run, "
                "so this test writes nothing. If the two draw the shot differently, give each its "
                'own baselines, as with variant="dark". Otherwise run both together, or first '
                "delete the baseline"
            )

    def _is_in_this_run(self, test: PytestName) -> bool:
        files = (file for file, name in self._run.selected_tests if name == test.name)
        return any(file.resolve() == test.file for file in files)

    def _name_of(self, test: PytestName | None) -> str:
        return test.relative_to(self._run.started_in) if test else ""

    def _differs(self, result: ShotResult, other: Picture, ignore: Sequence[Rectangle]) -> bool:
        difference, _, _ = compare_in_detail(result.image, other, self._tolerances, ignore)
        return not difference.matches


def other_writer(baseline: Path, test: PytestName | None) -> PytestName | None:
    """Return the test that wrote a baseline, if it is not `test` and still exists."""
    writer = writing_test(baseline)
    return writer if writer and writer != test and writer.exists() else None


def _conflict_marker(run: Run, baseline: Path) -> Path:
    """Return the file which says that two tests disagree about a baseline in this one's folder."""
    return scratch.file_for(run.scratch, baseline.parent, ".conflict")


def restore_disputed_baselines(run: Run) -> list[Path]:
    """Put back each baseline that was replaced before its own test objected, and return those."""
    restored = []
    for original in run.scratch.glob("*.original"):
        baseline, data = scratch.load(original)
        if _conflict_marker(run, baseline).exists():
            with atomic_write(baseline) as draft:
                draft.write_bytes(data)
            restored.append(baseline)
    return restored
