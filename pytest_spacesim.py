"""pytest's options for spacesim's screenshot tests.

pytest loads this in every suite on the machine. So it lies outside the spacesim package, whose
import would load NumPy, and imports nothing that pytest has not. The work is done in
spacesim/testing/in_pytest.py and collecting.py, which are imported only when they are asked for.
"""

from __future__ import annotations  # older versions of pytest lack some of the types

import glob
import os
import shutil
import tempfile
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import pytest

OLDEST_PYTEST = (7, 2)
runs: list[Run] = []  # spacesim.testing reads the last. One run may start another


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("spacesim", "spacesim's screenshot tests").addoption
    add("--spacesim-update", action="store_true", help="rewrite all baselines, and do not compare")
    add(
        "--spacesim-accept",
        action="store_true",
        help="write the baselines that fail or are missing",
    )
    add("--spacesim-shot", action="append", metavar="NAME", help="take only the shots of this name")
    add("--spacesim-report", metavar="FILE.html", help="write one page to review the run")
    parser.addini("spacesim_flights", "globs of flights; each shot is a test", type="args")


def pytest_configure(config: pytest.Config) -> None:
    if getattr(pytest, "version_tuple", (0,))[:2] < OLDEST_PYTEST:
        _refuse_our_options(config)
        return
    run = Run(config)
    config.pluginmanager.register(run)
    runs.append(run)
    config.add_cleanup(runs.pop)  # type: ignore[arg-type]


def _refuse_our_options(config: pytest.Config) -> None:
    """Under an old pytest a suite runs as if we were not there, unless it asks for us."""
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
    return Path(os.path.realpath(item.path)), "::".join([*classes, item.name])


class Run:
    """The options of one run of pytest, and its hooks."""

    def __init__(self, config: pytest.Config) -> None:
        self._config, self.started_in = config, config.invocation_params.dir
        self._item: pytest.Item | None = None
        self._warnings: set[str] = set()
        self.notes: list[str] = []  # for the summary at the end
        self.errors: list[str] = []  # likewise, and they fail the run
        self.shots_found: set[str] = set()  # in all the flights that the tests have opened
        self.folders_used: set[str] = set()  # of those flights' baselines
        self.is_whole = False  # no test was left out, and none failed
        update, accept = config.option.spacesim_update, config.option.spacesim_accept
        if update and accept:
            raise pytest.UsageError("give --spacesim-update or --spacesim-accept, not both")
        self.writes: Literal["none", "failed", "all"] = (
            "all" if update else "failed" if accept else "none"
        )
        self.shots: list[str] = config.option.spacesim_shot or []
        report = config.option.spacesim_report
        self.report: Path | None = self.started_in / report if report else None
        self._flights = set().union(*map(self._matches, config.getini("spacesim_flights")))
        if config.getini("spacesim_flights") and not self._flights:
            self.errors.append("spacesim_flights matches no file, so no flight was checked")
        self._is_worker = hasattr(config, "workerinput")  # of xdist
        self._wanted = bool(update or accept or report or self._flights)
        if self._wanted:
            self.scratch = self._scratch_folder()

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

    @property
    def test(self) -> tuple[Path, str] | None:
        """The file and the name of the test that is running."""
        return _name_of(self._item) if self._item else None

    @cached_property
    def selected_tests(self) -> set[tuple[Path, str]]:
        """The file and the name of each test of this run."""
        return set(map(_name_of, self._item.session.items)) if self._item else set()

    def _selects_all_tests(self) -> bool:
        filters = ("keyword", "markexpr", "deselect", "lf", "spacesim_shot")
        if any(self._config.getoption(name, None) for name in filters):
            return False
        return all((self.started_in / name).is_dir() for name in self._config.option.file_or_dir)

    def warn(self, text: str) -> None:
        """Into pytest's summary of warnings. Unlike `warnings.warn`, this can fail no test."""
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

    # pytest's hooks, in the order of a run

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self) -> None:
        if self.report and not self._is_worker:
            from spacesim.errors import UserError
            from spacesim.testing.report.page import check_report

            try:
                check_report(self.report)
            except UserError as error:
                raise pytest.UsageError(str(error)) from None
        if self._config.args_source == pytest.Config.ArgsSource.TESTPATHS:
            folders = [self.started_in / name for name in self._config.args]
            outside = [p for p in self._flights if not any(map(p.is_relative_to, folders))]
            self._config.args = [*self._config.args, *map(str, sorted(outside))]

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        if self._wanted:
            node.workerinput["spacesim"] = str(self.scratch)

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> pytest.File | None:
        if file_path not in self._flights:
            return None
        from spacesim.testing.collecting import FlightFile

        return FlightFile.from_parent(parent, path=file_path)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        self._item = item

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        shots, folders = getattr(node, "workeroutput", {}).get("spacesim", ((), ()))
        self.shots_found.update(shots)
        self.folders_used.update(folders)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._is_worker:
            found = list(self.shots_found), list(self.folders_used)
            self._config.workeroutput["spacesim"] = found  # type: ignore[attr-defined]
            return
        if not (self._wanted or self.shots or self.folders_used or self.errors):
            return
        from spacesim.errors import UserError
        from spacesim.testing.in_pytest import finish_run

        self.is_whole = session.exitstatus == pytest.ExitCode.OK and self._selects_all_tests()
        if session.shouldfail or session.shouldstop or self._config.option.collectonly:
            self.shots = []  # a test that was not reached may have had them
        try:
            finish_run(self)
        except UserError as error:
            self.errors.append(str(error))
        if self.errors and session.exitstatus != pytest.ExitCode.TESTS_FAILED:
            session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        written = {
            "all": "baselines were written, not compared. Look at them.",
            "failed": "any baseline that failed or was missing has been written. Look at them.",
        }
        if self.writes != "none":
            nothing = "no test took a shot, so no baseline was written."
            self.notes.insert(0, written[self.writes] if self.folders_used else nothing)
        for line in self.notes:
            terminalreporter.write_line(f"spacesim: {line}")
        for line in self.errors:
            terminalreporter.write_line(f"spacesim: error: {line}", red=True)
