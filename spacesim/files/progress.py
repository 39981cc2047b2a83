"""The pilot's best times, and whether flight school is still to be offered.

They are kept in progress.json in the user's data folder. Whatever is sound in a damaged file is
read, and the file is kept under another name. A file of a newer format is left as it is.
"""

import json
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk import writing
from spacesim.files.disk.reading import decode
from spacesim.files.disk.writing import atomic_write, make_folder, unique_path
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


def _table_of(progress: Progress) -> dict[str, Any]:
    return {"format": FORMAT, **progress._asdict()}


def read_progress() -> Progress:
    """Return whatever of the file is sound."""
    table = _table()
    return _progress_in({} if _is_newer(table) else table)


def write_progress(progress: Progress) -> str:
    """Merge progress into the file, to which another window may have written meanwhile.

    Return a message for the pilot if the file was damaged.
    """
    if _is_newer(table := _table()):
        raise UserError(f"{_file()}: a newer spacesim wrote this file, so your time is not kept")
    message = _keep_if_damaged(table)
    times, school_is_over = _progress_in(table)
    for key, seconds in progress.best_times.items():
        times[key] = min(seconds, times.get(key, seconds))
    merged = Progress(times, school_is_over or progress.school_is_over)
    make_folder(_file().parent)
    with atomic_write(_file()) as draft:
        draft.write_text(json.dumps(_table_of(merged), indent=2), "utf-8")
    return message


def _keep_if_damaged(table: dict[str, Any]) -> str:
    """Copy the file if it holds anything that writing it anew would lose, and say where to."""
    file, understood = _file(), _table_of(_progress_in(table))
    is_whole = table and all(understood.get(key) == value for key, value in table.items())
    if is_whole or not (file.is_file() and file.stat().st_size):
        return ""
    with (
        unique_path(file.parent, "progress-damaged", ".json") as copy,
        writing.reporting_write_errors(file),
    ):
        shutil.copyfile(file, copy)
    return f"The file of your best times was damaged. It is kept as {copy}"
