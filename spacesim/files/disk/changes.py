"""Telling whether the files that some work has read have changed since."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

Stamps = dict[Path, object]
_collected: ContextVar[Stamps] = ContextVar("collected")


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@contextmanager
def collecting_stamps() -> Iterator[Stamps]:
    """Gives a table that takes in every file that is read within the block."""
    token = _collected.set({})
    try:
        yield _collected.get()
    finally:
        _collected.reset(token)


def note_stamp(path: Path) -> None:
    """Call this just before reading the file, or on finding that it is missing."""
    _collected.get({})[path.absolute()] = _stamp(path)


def unchanged(stamps: Stamps) -> bool:
    return all(_stamp(path) == stamp for path, stamp in stamps.items())
