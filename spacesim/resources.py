"""Where files are: the user's own folders, and the assets that come with spacesim."""

import os
from pathlib import Path
from typing import Literal

import platformdirs


def user_folder(kind: Literal["config", "data", "cache"]) -> Path:
    """Return the system's folder for a kind of file, unless SPACESIM_<KIND>_DIR names one."""
    if named := os.environ.get(f"SPACESIM_{kind.upper()}_DIR"):
        return Path(named)
    folders = platformdirs.PlatformDirs("spacesim", appauthor=False)
    try:
        return Path(getattr(folders, f"user_{kind}_dir"))
    except RuntimeError:  # a user with no home, as in some containers
        raise OSError(f"there is no home folder; set SPACESIM_{kind.upper()}_DIR") from None


def asset(*parts: str) -> Path:
    """Return a file of assets/, which is in the package in a wheel and beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "assets"
    return (installed if installed.is_dir() else package.parent / "assets").joinpath(*parts)
