"""Command lines that we offer to the user. Whatever is in a name or a path stays text in them."""

import json
import os
import re
import shlex
import shutil
import sys
from pathlib import Path

# run.py sets this to the words that started it, as a list in JSON.
STARTED_AS = "SPACESIM_STARTED_AS"


def for_powershell(word: str) -> str:
    """Quote a word for PowerShell, where only the five kinds of single quote are special."""
    if re.fullmatch(r"[\w/\\-][\w./\\-]*", word, re.ASCII):
        return word
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


def command_line(*words: str) -> str:
    """Join words into a line for a POSIX shell, or on Windows for PowerShell."""
    if sys.platform != "win32":
        return shlex.join(words)
    line = " ".join(map(for_powershell, words))
    return f"& {line}" if line.startswith("'") else line  # or PowerShell would only print it


def offered_command(program: str, *arguments: str, running: str = "spacesim") -> str:
    """Return a command line that begins as the user's own command began.

    Both `program` and the program that is `running` are "spacesim" or "pytest".
    """
    first, *rest = _words_that_start(program, running)
    return command_line(_shortest_name(first), *rest, *arguments)


def _words_that_start(program: str, running: str) -> list[str]:
    main_module = getattr(sys.modules["__main__"].__spec__, "name", "")
    if main_module == f"{running}.__main__":
        if running == "spacesim" and STARTED_AS in os.environ:
            return list(json.loads(os.environ[STARTED_AS]))
        return [sys.orig_argv[0], "-m", program]
    script = Path(sys.argv[0] if sys.argv else "")
    if script.stem == running:
        return [str(script.with_stem(program))]  # pip installs both into one folder
    return [program]


def _shortest_name(executable: str) -> str:
    """Return an executable's bare name if the shell finds it by that, and else its path."""
    path = Path(executable).absolute()
    name = path.name.removesuffix(".exe")
    found = shutil.which(name)
    return name if found and Path(found).absolute().parent == path.parent else executable
