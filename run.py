#!/usr/bin/env python3
"""Fly from a checkout: `python run.py [arguments]`. `python run.py test` runs the tests.

Where the packages are missing, this makes .venv beside itself and installs them there.
"""

from __future__ import annotations

import hashlib
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "spacesim-ready"  # written last, so an interrupted set-up has none
EXTRAS = ("sky", "draco")  # installed too, where they can be


def fail(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr)
    sys.exit(2)


def installed_here(dev: bool) -> bool:
    """Whether this Python has every package that is needed, no older than it must be."""
    import tomllib
    from importlib.metadata import PackageNotFoundError, version

    def numbers(text: str) -> list[int]:
        return [int(part) for part in re.findall(r"\d+", text)]

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = project["optional-dependencies"]
    extras = [lines for name, lines in groups.items() if dev and name != "toolkits"]
    wanted = " ".join(line for lines in (project["dependencies"], *extras) for line in lines)
    try:
        return all(
            numbers(least) <= numbers(version(name)) < (numbers(below) or [sys.maxsize])
            for name, least, below in re.findall(r"([\w-]+)>=([\d.]+)(?:,<([\d.]+))?", wanted)
        )
    except PackageNotFoundError:
        return False


def stamp(dev: bool) -> str:
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    return f"{ROOT} {project} run{' dev' if dev else ''}"


def venv_ready(dev: bool) -> bool:
    return PYTHON.exists() and STAMP.exists() and STAMP.read_text("utf-8").startswith(stamp(dev))


def install(what: str) -> bool:
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "-e", what]
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode == 0


def set_up(dev: bool) -> None:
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
    if not install(".[dev]" if dev else "."):
        fail("the installation failed, as pip says above. Run this again to retry.")
    for extra in () if dev else EXTRAS:
        if not install(f".[{extra}]"):
            print(f"run.py: going on without the {extra!r} extra", file=sys.stderr)
    begun.unlink()
    STAMP.write_text(stamp(dev), "utf-8")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        fail(f"spacesim needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    dev = arguments[:1] == ["test"]
    python = str(PYTHON)
    if not venv_ready(dev):
        if installed_here(dev):
            python = sys.executable
        else:
            set_up(dev)

    paths = filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join(paths)
    os.environ["PYTHONSAFEPATH"] = "1"  # no file in the current folder stands in for a module
    command = [python, "-m", "spacesim", *arguments]
    if dev:
        os.chdir(ROOT)
        options = ["-n", "2", "--dist", "loadgroup", "-m", "not slow"]  # a later -m takes its place
        command = [python, "-m", "pytest", *options, *arguments[1:]]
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
