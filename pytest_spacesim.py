"""pytest's options for spacesim's screenshot tests.

pytest loads this in every suite on the machine. So it lies outside the spacesim package, whose
import would load NumPy, and imports nothing that pytest has not. The work is done in
spacesim/testing/in_pytest.py and collecting.py, which are imported only when they are asked for.
"""

import glob
import os
import shutil
import tempfile
import warnings
from pathlib import Path
from typing import Any, Literal

import pytest

runs: list["Run"] = []  # spacesim.testing reads the last. One run may start another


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
    run = Run(config)
    config.pluginmanager.register(run)
    runs.append(run)
    config.add_cleanup(runs.pop)  # type: ignore[arg-type]


class Run:
    """The options of one run of pytest, and its hooks."""

    def __init__(self, config: pytest.Config) -> None:
        self._config, self.started_in = config, config.invocation_params.dir
        self._item: pytest.Item | None = None
        self._news = ""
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
    def test(self) -> str:
        """The present one, as the command line would name it."""
        if not self._item:
            return ""
        file = self._item.path
        if file.is_relative_to(self.started_in):
            file = file.relative_to(self.started_in)
        classes = [node.name for node in self._item.listchain() if isinstance(node, pytest.Class)]
        return "::".join([file.as_posix(), *classes, self._item.name])

    def warn(self, text: str) -> None:
        """Into pytest's summary of warnings. Unlike `warnings.warn`, this can fail no test."""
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

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if not self.report or self._is_worker:
            return
        from spacesim.errors import UserError
        from spacesim.testing.in_pytest import finish_report

        try:
            finish_report(self, self.report)
            self._news = f"the report is {self.report}"
        except UserError as error:
            self._news, session.exitstatus = str(error), pytest.ExitCode.USAGE_ERROR

    def pytest_terminal_summary(self, terminalreporter: "pytest.TerminalReporter") -> None:
        written = {
            "all": "baselines were written, not compared. Look at them.",
            "failed": "any baseline that failed or was missing has been written. Look at them.",
        }
        for line in filter(None, [written.get(self.writes), self._news]):
            terminalreporter.write_line(f"spacesim: {line}")
