"""The plugin's options and hooks. This module is pytest's entry point, named "pytest_spacesim"."""

from __future__ import annotations  # older versions of pytest lack some of the types

import glob
import os
import shutil
import tempfile
import warnings
from collections.abc import Generator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from spacesim.testing.pytest_plugin.run import Run, runs
from spacesim.types import Writes

OLDEST_PYTEST = (7, 2)
# How pytest words the failure of `assert_flight` or `assert_image`, and that of a collected shot.
SHOTS_DIFFER = ("AssertionError: FAILED ", "Failed: FAILED ")
BAD_ENDS = {2: "pytest was interrupted", 5: "pytest found no test"}  # by the exit status


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("spacesim", "spacesim's screenshot tests").addoption
    add("--spacesim-update", action="store_true", help="rewrite all baselines, and do not compare")
    add(
        "--spacesim-accept",
        action="store_true",
        help="write the baselines that fail or are missing",
    )
    add(
        "--spacesim-shot",
        action="append",
        metavar="NAME",
        help="take only the shots of this name, or the one whose baseline is this file",
    )
    add("--spacesim-report", metavar="FILE.html", help="write one page to review the run")
    parser.addini("spacesim_flights", "globs of flights; each shot is a test", type="args")


@pytest.hookimpl(hookwrapper=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None, Any, None]:
    """Make the report red now, since a bad conftest.py or a bad option ends pytest this early."""
    outcome = yield
    option = early_config.known_args_namespace
    if getattr(option, "spacesim_report", None) and not (option.help or option.version):
        from spacesim.errors import UserError
        from spacesim.testing.report.page import UNFINISHED, start_report

        error = str(outcome.excinfo[1]) if outcome.excinfo else UNFINISHED
        with suppress(UserError):  # `pytest_sessionstart` raises it
            start_report(early_config.invocation_params.dir / option.spacesim_report, error)


def pytest_configure(config: pytest.Config) -> None:
    if getattr(pytest, "version_tuple", (0,))[:2] < OLDEST_PYTEST:
        _refuse_our_options(config)
        return
    hooks = RunHooks(config)
    config.pluginmanager.register(hooks)
    runs.append(hooks.run)
    config.add_cleanup(runs.pop)  # type: ignore[arg-type]


def _refuse_our_options(config: pytest.Config) -> None:
    """Raise a usage error if any of our options is used. Otherwise an old pytest runs as usual."""
    flags = ("update", "accept", "shot", "report")
    used = [f"--spacesim-{flag}" for flag in flags if config.getoption(f"spacesim_{flag}")]
    if config.getini("spacesim_flights"):
        used.append("spacesim_flights")
    if used:
        needed = ".".join(map(str, OLDEST_PYTEST))
        raise pytest.UsageError(
            f"{used[0]} needs pytest {needed} or later, and this is {pytest.__version__}"
        )


def _name_of(item: pytest.Item) -> tuple[Path, str]:
    """Return a test's file, and its name within that file."""
    classes = [node.name for node in item.listchain() if isinstance(node, pytest.Class)]
    return item.path, "::".join([*classes, item.name])


class RunHooks:
    """Follows one run of pytest, and keeps its `Run` up to date."""

    def __init__(self, config: pytest.Config) -> None:
        option, started_in = config.option, config.invocation_params.dir
        if option.spacesim_update and option.spacesim_accept:
            raise pytest.UsageError("give --spacesim-update or --spacesim-accept, not both")
        writes: Writes = "none"
        if option.spacesim_update or option.spacesim_accept:
            writes = "all" if option.spacesim_update else "failed"
        report = started_in / option.spacesim_report if option.spacesim_report else None
        shots: list[str | Path] = [
            started_in / shot if "/" in shot or "\\" in shot else shot  # no name has a slash
            for shot in option.spacesim_shot or []
        ]
        self.run = Run(started_in, writes, shots, report, self._warn)

        self._config = config
        self._item: pytest.Item | None = None  # the test that is running
        self._warnings: set[str] = set()
        self._is_worker = hasattr(config, "workerinput")  # of xdist
        self._flights = set().union(*map(self._matches, config.getini("spacesim_flights")))
        if config.getini("spacesim_flights") and not self._flights:
            self.run.errors.append("spacesim_flights matches no file, so no flight was checked")
        self._has_scratch = bool(writes != "none" or report or self._flights)
        if self._has_scratch:
            self.run.scratch = self._scratch_folder()

    def _matches(self, pattern: str) -> set[Path]:
        root = self._config.rootpath
        names = glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207 - may be absolute
        if not names:
            warning = pytest.PytestConfigWarning(f"spacesim_flights: no file matches {pattern}")
            self._config.issue_config_time_warning(warning, stacklevel=2)
        return {Path(os.path.normpath(root / name)) for name in names}

    def _scratch_folder(self) -> Path:
        if self._is_worker:
            return Path(self._config.workerinput["spacesim"])  # type: ignore[attr-defined]
        folder = tempfile.mkdtemp(prefix="spacesim-")
        self._config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
        return Path(folder)

    def _selects_all_tests(self) -> bool:
        filters = ("keyword", "markexpr", "deselect", "lf", "spacesim_shot")
        if any(self._config.getoption(name, None) for name in filters):
            return False
        return all(
            (self.run.started_in / name).is_dir() for name in self._config.option.file_or_dir
        )

    def _warn(self, text: str) -> None:
        """Add to pytest's summary of warnings. Unlike `warnings.warn`, this can fail no test."""
        if text in self._warnings:
            return
        self._warnings.add(text)
        item = self._item
        message = warnings.WarningMessage(
            UserWarning(text), UserWarning, str(item.path) if item else "", 0
        )
        details = {"when": "runtest", "nodeid": item.nodeid if item else "", "location": None}
        self._config.hook.pytest_warning_recorded.call_historic(
            kwargs={"warning_message": message, **details}
        )

    def _note_failure(self, report: pytest.CollectReport | pytest.TestReport) -> None:
        """Keep any failure for the page. A test may have failed before it could take its shot."""
        if not (report.failed and self.run.report):
            return
        crash = getattr(report.longrepr, "reprcrash", None)
        cause = crash.message if crash else report.longreprtext
        if not cause.startswith(SHOTS_DIFFER):  # the page has those with their pictures
            self.run.failures.append(f"{report.nodeid}: {cause}")

    # pytest's hooks, in the order of a run

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self) -> None:
        if self.run.report and not self._is_worker:
            from spacesim.errors import UserError
            from spacesim.testing.report.page import start_report

            try:
                start_report(self.run.report)
            except UserError as error:
                raise pytest.UsageError(str(error)) from None
        if self._config.args_source == pytest.Config.ArgsSource.TESTPATHS:
            folders = [self.run.started_in / name for name in self._config.args]
            outside = [p for p in self._flights if not any(map(p.is_relative_to, folders))]
            self._config.args = [*self._config.args, *map(str, sorted(outside))]

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        if self._has_scratch:
            node.workerinput["spacesim"] = str(self.run.scratch)

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> pytest.File | None:
        if file_path not in self._flights:
            return None
        from spacesim.testing.pytest_plugin.collecting import FlightFile

        return FlightFile.from_parent(parent, path=file_path)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self._note_failure(report)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        if self.run.writes != "none":
            self.run.selected_tests = set(map(_name_of, session.items))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        self._item, self.run.test = item, _name_of(item)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._note_failure(report)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        shots, folders = getattr(node, "workeroutput", {}).get("spacesim", ((), ()))
        self.run.shots_found.update(shots)
        self.run.folders_used.update(folders)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        run = self.run
        if self._is_worker:
            found = list(run.shots_found), list(run.folders_used)
            self._config.workeroutput["spacesim"] = found  # type: ignore[attr-defined]
            return
        if not (self._has_scratch or run.shots or run.folders_used or run.errors):
            return
        from spacesim.testing.pytest_plugin.finishing import finish_run

        stopped_early = session.shouldfail or session.shouldstop or self._config.option.collectonly
        status = int(session.exitstatus)
        all_passed = not status and self._selects_all_tests()
        bad_end = BAD_ENDS.get(status, f"pytest ended with status {status}") if status else ""
        finish_run(run, not stopped_early, all_passed, bad_end)
        if run.errors and session.exitstatus != pytest.ExitCode.TESTS_FAILED:
            session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for line in self.run.notes:
            terminalreporter.write_line(f"spacesim: {line}")
        for line in self.run.errors:
            terminalreporter.write_line(f"spacesim: error: {line}", red=True)
