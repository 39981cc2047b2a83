"""The commands that a report offers, each as its words."""

import os
from contextlib import suppress
from pathlib import Path

from spacesim.files.flights import built_in
from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.origins import PytestName
from spacesim.testing.checking import Settings
from spacesim.testing.compare import Tolerances

Command = tuple[str, ...]  # "spacesim" or "pytest", and then the arguments


def relative(path: Path) -> str:
    """Return a path relative to the current folder, if inside it, to suit any checkout."""
    with suppress(ValueError):
        path = Path(os.path.abspath(path)).relative_to(Path.cwd())  # noqa: PTH100 - keeps links
    text = path.as_posix()
    return f"./{text}" if text.startswith("-") or text in built_in("flight") else text


def to_visit(flight: FlightUnderTest, shot: str) -> Command:
    return "spacesim", "play", relative(flight.path), f"--shot={shot}"


def to_accept(flight: FlightUnderTest, shot: str, settings: Settings) -> Command:
    """Return the command that accepts one shot, under the settings of this check."""
    words = ["spacesim", "check", relative(flight.path), f"--shot={shot}", "--accept"]
    if settings.baselines:
        words.append(f"--baselines={relative(flight.folder.parent)}")
    if settings.variant:
        words.append(f"--variant={settings.variant}")
    flags = "--tolerance", "--mean-tolerance", "--threshold"
    for flag, value, default in zip(flags, settings.tolerances, Tolerances(), strict=True):
        if value != default:
            words.append(f"{flag}={value}")
    return tuple(words)


def to_accept_in_pytest(
    baseline: Path, test: PytestName | None, other_writer: PytestName | None
) -> Command:
    """Return the command that accepts one picture, which only its test can draw.

    If another test has written the baseline, it runs too, since the two must agree.
    """
    tests = [test] if test else []
    if other_writer:
        # Its function is named with no parameters, since those may have changed meanwhile.
        tests = [one for one in tests if one.function != other_writer.function]
        tests.append(other_writer.function)
    names = (one.relative_to(Path.cwd()) for one in tests)
    return "pytest", *names, "--spacesim-accept", f"--spacesim-shot={relative(baseline)}"
