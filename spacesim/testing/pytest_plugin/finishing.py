"""The end of a run of pytest: undo conflicts, name what went unused, and write the report."""

import os
from pathlib import Path

from spacesim.errors import UserError, counted, unknown
from spacesim.testing.baselines.origins import unused_pictures, unused_variants
from spacesim.testing.pytest_plugin import scratch
from spacesim.testing.pytest_plugin.checking import Findings
from spacesim.testing.pytest_plugin.claims import restore_disputed_baselines
from spacesim.testing.pytest_plugin.run import Run
from spacesim.testing.report.page import write_report


def finish_run(run: Run, reached_the_end: bool, whole_suite_passed: bool, bad_end: str) -> None:
    """Add to the run's notes and errors, which its summary then prints.

    `bad_end` says how pytest has ended, and is empty if it has ended well.
    """
    if reached_the_end:
        faults = filter(None, (_why_not_found(run, shot) for shot in run.shots))
        run.errors += [f"--spacesim-shot: {fault}" for fault in faults]
    unused = _unused(run) if whole_suite_passed else []
    run.notes += unused
    if not (run.report or run.writes != "none"):
        return
    try:
        findings = _all_findings(run, restored=restore_disputed_baselines(run))
        if run.writes != "none":
            run.notes.append(_count_written(run, len(findings.written)))
        if run.report:
            errors = [*run.errors, *run.failures]
            has_failed_shots = any(entry.status == "failed" for entry in findings.entries)
            if bad_end and not (errors or has_failed_shots):
                errors.append(bad_end)
            warnings = [*unused, *findings.warnings]
            write_report(run.report, findings.entries, warnings, errors, running="pytest")
            run.notes.append(f"the report is {run.report}")
    except UserError as error:
        run.errors.append(str(error))


def _why_not_found(run: Run, shot: str | Path) -> str:
    """Return a message if no test has had a shot that `--spacesim-shot` names."""
    if isinstance(shot, str):
        return "" if shot in run.shots_found else unknown("shot", shot, sorted(run.shots_found))
    is_found = os.path.realpath(shot.parent) in run.folders_used
    is_found &= shot.stem.casefold() in map(str.casefold, run.shots_found)
    return "" if is_found else f"no test in this run has the baseline {shot}"


def _unused(run: Run) -> list[str]:
    used = set(map(Path, run.folders_used))
    unused = {"variant": unused_variants(used), "baseline": unused_pictures(used, run.shots_found)}
    return [
        f"{path}: no test used this {kind}; delete it if it is old"
        for kind, paths in unused.items()
        for path in paths
    ]


def _all_findings(run: Run, restored: list[Path]) -> Findings:
    """Join the findings of all checks. A baseline that was restored does not count as written."""
    parts: list[Findings] = list(map(scratch.load, sorted(run.scratch.glob("*.findings"))))
    written = {baseline for part in parts for baseline in part.written} - set(restored)
    entries = [
        entry.unwritten() if run.started_in / entry.baseline in restored else entry
        for part in parts
        for entry in part.entries
    ]
    return Findings(entries, [text for part in parts for text in part.warnings], sorted(written))


def _count_written(run: Run, count: int) -> str:
    if count:
        how = ", without comparing" if run.writes == "all" else ""
        return f"wrote {counted(count, 'baseline')}{how}. Look at each before you keep it."
    if not run.folders_used:
        return "no test took a shot, so no baseline was written."
    return "no baseline was written."
