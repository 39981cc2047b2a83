"""The user's own folders. Nothing else asks the system where they are."""

import os
from pathlib import Path
from typing import Literal

import platformdirs


def user_folder(kind: Literal["config", "data", "cache"]) -> Path:
    """The system's place for that kind of file, unless SPACESIM_<KIND>_DIR names another."""
    if named := os.environ.get(f"SPACESIM_{kind.upper()}_DIR"):
        return Path(named)
    folders = platformdirs.PlatformDirs("spacesim", appauthor=False)
    try:
        return Path(getattr(folders, f"user_{kind}_dir"))
    except RuntimeError:  # a user with no home, as in some containers
        raise OSError(f"there is no home folder; set SPACESIM_{kind.upper()}_DIR") from None


def asset(*parts: str) -> Path:
    """A file under assets/, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "assets"
    return (installed if installed.is_dir() else package.parent / "assets").joinpath(*parts)
