"""pytest's `--spacesim-update`.

pytest loads this in every suite on the machine. So it lies outside the spacesim package, whose
import would load NumPy, and imports nothing that pytest has not.
"""

import pytest

updating = False  # spacesim.testing reads this


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("spacesim").addoption(
        "--spacesim-update",
        action="store_true",
        help="rewrite the baselines of spacesim's screenshot tests, and do not compare with them",
    )


def pytest_configure(config: pytest.Config) -> None:
    global updating
    updating = config.getoption("--spacesim-update")


def pytest_unconfigure() -> None:
    global updating
    updating = False


def pytest_terminal_summary(terminalreporter: "pytest.TerminalReporter") -> None:
    if updating:
        terminalreporter.write_line("spacesim: baselines were written, not compared. Look at them.")
