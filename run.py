#!/usr/bin/env python3
"""Fly from a checkout: `python run.py [arguments]`.

`python run.py test` runs the tests, and `python run.py docs` builds the manual as a site.
Where the packages are missing, this makes .venv beside itself and installs them there.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "spacesim-ready"  # written last, so an interrupted set-up has none
EXTRAS = ("sky", "draco")  # installed too, where they can be
NEEDS = {"docs": "docs", "test": "dev"}  # the extra that each of this file's own commands needs
# What the stamp says after each extra was installed. Each of these includes the ones before it.
INSTALLED = {"": "run", "docs": "run docs", "dev": "run docs dev"}
SITE = ROOT / "build" / "docs"


def fail(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr)
    sys.exit(2)


def installed_here(extra: str) -> bool:
    """Whether this Python has every package that is needed, no older than it must be."""
    import tomllib
    from importlib.metadata import PackageNotFoundError, version

    def numbers(text: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", text)]

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = project["optional-dependencies"]
    names = set(groups) - {"toolkits"} if extra == "dev" else {extra}
    extras = [lines for name, lines in groups.items() if name in names]
    wanted = " ".join(line for lines in (project["dependencies"], *extras) for line in lines)
    try:
        return all(
            numbers(least) <= numbers(version(name)) < (numbers(below) or [sys.maxsize])
            for name, least, below in re.findall(r"([\w-]+)>=([\d.]+)(?:,<([\d.]+))?", wanted)
        )
    except PackageNotFoundError:
        return False


def stamp(extra: str) -> str:
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    return f"{ROOT} {project} {INSTALLED[extra]}"


def venv_ready(extra: str) -> bool:
    return PYTHON.exists() and STAMP.exists() and STAMP.read_text("utf-8").startswith(stamp(extra))


def install(what: str) -> bool:
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "-e", what]
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode == 0


def set_up(extra: str) -> None:
    print(f"Packages are missing. Installing them in {VENV} (once)...", file=sys.stderr, flush=True)
    # pip takes a half-unpacked package for whole, so an unfinished set-up starts again.
    begun = VENV / "spacesim-installing"
    broken = begun.exists() or not PYTHON.exists()
    if not broken:
        broken = subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode != 0
    if broken and subprocess.run([sys.executable, "-m", "venv", "--clear", VENV]).returncode:
        fail(f"cannot make {VENV}. On Debian and Ubuntu: sudo apt install python3-venv")
    STAMP.unlink(missing_ok=True)
    begun.touch()
    if not install(f".[{extra}]" if extra else "."):
        fail("the installation failed, as pip says above. Run this again to retry.")
    for optional in () if extra == "dev" else EXTRAS:
        if not install(f".[{optional}]"):
            print(f"run.py: going on without the {optional!r} extra", file=sys.stderr)
    begun.unlink()
    STAMP.write_text(stamp(extra), "utf-8")


def build_site(python: str, arguments: list[str]) -> None:
    """Build the site from nothing, so that no page is stale. A warning counts as an error."""
    shutil.rmtree(SITE, ignore_errors=True)
    options = ["--quiet", "--fail-on-warning", "--conf-dir", str(ROOT / "docs"), *arguments]
    if subprocess.run([python, "-m", "sphinx", *options, str(ROOT), str(SITE)]).returncode:
        fail("the site has the faults that Sphinx lists above")
    print(f"The manual is at {(SITE / 'index.html').as_uri()}")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        fail(f"spacesim needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    extra = NEEDS.get(arguments[0], "") if arguments else ""
    python = str(PYTHON)
    if not venv_ready(extra):
        if installed_here(extra):
            python = sys.executable
        else:
            set_up(extra)

    paths = filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    os.environ["PYTHONSAFEPATH"] = "1"  # no file in the current folder stands in for a module
    if extra == "docs":
        build_site(python, arguments[1:])
        return
    if extra == "dev":
        os.chdir(ROOT)
        options = ["-n", "2", "--dist", "loadgroup", "-m", "not slow"]  # a later -m takes its place
        command = [python, "-m", "pytest", *options, *arguments[1:]]
    else:
        # The commands that spacesim offers, such as those in a report, begin with these words.
        os.environ["SPACESIM_STARTED_AS"] = json.dumps([sys.orig_argv[0], sys.argv[0]])
        command = [python, "-m", "spacesim", *arguments]
    if os.name == "nt":  # where exec would return to the prompt at once
        # Ctrl-C and Ctrl-Break reach both processes. Wait for the other one to save its work.
        for name in ("SIGINT", "SIGBREAK"):
            signal.signal(getattr(signal, name), lambda *_: None)
        sys.exit(subprocess.run(command).returncode)
    os.execv(python, command)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
