"""The pilot's best times, and whether flight school is still to be offered.

They are kept in progress.json in the user's data folder. A missing or damaged file costs nothing
but its contents. A file of a newer format is left as it is.
"""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import decode
from spacesim.files.disk.writing import atomic_write, make_folder
from spacesim.resources import user_folder

FORMAT = 1


class Progress(NamedTuple):
    """What one launch remembers for the next."""

    best_times: dict[str, float]  # seconds, by the key of their course
    school_is_over: bool  # it was finished, left or declined


def _file() -> Path:
    return user_folder("data") / "progress.json"


def _table() -> dict[str, Any]:
    with suppress(OSError, ValueError, RecursionError, UserError), _file().open("rb") as file:
        text = decode(_file(), file.read(limits.SCENE_BYTES), warn=False)
        if isinstance(table := json.loads(text.lstrip("\ufeff")), dict):
            return table
    return {}


def _is_newer(table: dict[str, Any]) -> bool:
    return type(table.get("format")) is int and table["format"] > FORMAT


def _progress_in(table: dict[str, Any]) -> Progress:
    times = table.get("best_times")
    sound = {
        key: float(seconds)
        for key, seconds in (times.items() if isinstance(times, dict) else ())
        if type(seconds) in (int, float) and 0 < seconds <= limits.SECONDS
    }
    return Progress(sound, table.get("school_is_over") is True)


def read_progress() -> Progress:
    """Return whatever of the file is sound."""
    table = _table()
    return _progress_in({} if _is_newer(table) else table)


def write_progress(progress: Progress) -> None:
    """Merge progress into the file, to which another window may have written meanwhile."""
    if _is_newer(table := _table()):
        raise UserError(f"{_file()}: a newer spacesim wrote this file, so your time is not kept")
    times, school_is_over = _progress_in(table)
    for key, seconds in progress.best_times.items():
        times[key] = min(seconds, times.get(key, seconds))
    merged = Progress(times, school_is_over or progress.school_is_over)
    make_folder(_file().parent)
    with atomic_write(_file()) as draft:
        draft.write_text(json.dumps({"format": FORMAT, **merged._asdict()}, indent=2), "utf-8")
