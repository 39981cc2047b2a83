"""The end of a run of pytest: undo conflicts, name what went unused, and write the report."""

from pathlib import Path

from spacesim.errors import UserError, unknown
from spacesim.files.disk.writing import atomic_write
from spacesim.testing.baselines.origins import unused_pictures, unused_variants
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.run import Run
from spacesim.testing.report.entries import Entry
from spacesim.testing.report.page import write_report

WRITTEN = {
    "all": "baselines were written, not compared. Look at them.",
    "failed": "any baseline that failed or was missing has been written. Look at them.",
}
NOTHING_WRITTEN = "no test took a shot, so no baseline was written."


def finish_run(run: Run, reached_the_end: bool, whole_suite_passed: bool, bad_end: str) -> None:
    """Add to the run's notes and errors, which its summary then prints.

    `bad_end` says how pytest has ended, and is empty if it has ended well.
    """
    if reached_the_end:
        known = sorted(run.shots_found)
        missing = (shot for shot in run.shots if shot not in known)
        run.errors += [f"--spacesim-shot: {unknown('shot', shot, known)}" for shot in missing]
    used = set(map(Path, run.folders_used)) if whole_suite_passed else set()
    unused = {"variant": unused_variants(used), "baseline": unused_pictures(used, run.shots_found)}
    warnings = [
        f"{path}: no test used this {kind}; delete it if it is old"
        for kind, paths in unused.items()
        for path in paths
    ]
    run.notes += warnings
    try:
        if run.writes != "none":
            run.notes.append(WRITTEN[run.writes] if run.folders_used else NOTHING_WRITTEN)
            _restore_disputed_baselines(run.scratch)
        if run.report:
            _write_report(run, run.report, warnings, bad_end)
    except UserError as error:
        run.errors.append(str(error))


def _restore_disputed_baselines(folder: Path) -> None:
    for original in folder.glob("*.original"):
        baseline, data = scratch.load(original)
        if scratch.file_for(folder, baseline.parent, ".conflict").exists():
            with atomic_write(baseline) as draft:
                draft.write_bytes(data)


def _write_report(run: Run, path: Path, warnings: list[str], bad_end: str) -> None:
    entries: list[Entry] = []
    errors = [*run.errors, *run.failures]
    for part in sorted(run.scratch.glob("*.entries")):
        more_entries, more_warnings = scratch.load(part)
        entries += more_entries
        warnings += more_warnings
    if bad_end and not errors and all(entry.status != "failed" for entry in entries):
        errors.append(bad_end)
    write_report(path, entries, warnings, errors, running="pytest")
    run.notes.append(f"the report is {path}")
