"""Tells whether the files that some work has read have changed since."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

FileVersions = dict[Path, object]
_collected: ContextVar[FileVersions] = ContextVar("collected")


def _version_of(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@contextmanager
def tracking_files() -> Iterator[FileVersions]:
    """Yield a table that gets the version of every file that is read within the block."""
    token = _collected.set({})
    try:
        yield _collected.get()
    finally:
        _collected.reset(token)


def track_file(path: Path) -> None:
    """Note a file's version. Call this just before reading it, or on finding it missing."""
    _collected.get({})[path.absolute()] = _version_of(path)


def unchanged(versions: FileVersions) -> bool:
    return all(_version_of(path) == version for path, version in versions.items())
