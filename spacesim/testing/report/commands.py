"""The command lines that a report offers. Whatever is in a name or a path stays text in them."""

import os
import re
import shlex
import sys
from contextlib import suppress
from pathlib import Path

from spacesim.files.flights import built_in
from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.checking import Settings
from spacesim.testing.compare import Tolerances


def for_powershell(word: str) -> str:
    """Quote a word for PowerShell, where only the five kinds of single quote are special."""
    if re.fullmatch(r"[\w/\\-][\w./\\-]*", word, re.ASCII):
        return word
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def command_line(*words: str) -> str:
    return " ".join(map(for_powershell if sys.platform == "win32" else shlex.quote, words))


def relative(path: Path) -> str:
    """Return a path relative to the current folder, if inside it, to suit any checkout."""
    with suppress(ValueError):
        path = Path(os.path.abspath(path)).relative_to(Path.cwd())  # noqa: PTH100 - keeps links
    text = path.as_posix()
    return f"./{text}" if text.startswith("-") or text in built_in("flight") else text


def to_visit(flight: FlightUnderTest, shot: str) -> str:
    return command_line("spacesim", "play", relative(flight.path), f"--shot={shot}")


def to_accept(flight: FlightUnderTest, shot: str, settings: Settings) -> str:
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
    return command_line(*words)


def to_accept_in_pytest(test: str, shot: str) -> str:
    """Return the command that accepts a picture which only the test itself can draw."""
    return command_line("pytest", test, "--spacesim-accept", f"--spacesim-shot={shot}")
