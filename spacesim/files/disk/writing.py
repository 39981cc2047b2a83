"""Checks whether a file may be written, and writes it so that nothing is lost."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path

from spacesim.errors import UserError, reason
from spacesim.files.disk.locks import in_use

# The files that the running command has read, each by its identity.
_inputs: ContextVar[dict[object, Path]] = ContextVar("inputs")


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike resolve(), this bears a loop of links


def file_identity(path: Path) -> object:
    """Return a value that is equal for two paths to one file, through any links or spelling."""
    with suppress(OSError):
        status = path.stat()
        if status.st_ino:  # some network drives have no such numbers
            return status.st_dev, status.st_ino
    return os.path.normcase(_real(path))


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Within the block, no file that is read can be written."""
    token = _inputs.set(_inputs.get({}))
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    _inputs.get({})[file_identity(path)] = path


def refuse_if_protected(path: Path) -> None:
    """Raise UserError if a file is an input, read-only or in use. Every write asks here first."""
    if not path.exists():
        return
    if source := _inputs.get({}).get(file_identity(path)):
        same = "" if source == path else f" {source}"
        raise UserError(f"{path}: that is the input{same}; name another output")
    if not (path.is_file() and os.access(path, os.W_OK)):
        raise UserError(f"{path}: cannot write it: it is a folder, a device or read-only")
    if in_use(path):
        raise in_use_error(path)


def in_use_error(path: Path) -> UserError:
    return UserError(f"{path}: another program is recording into it; name another file")


@contextmanager
def reporting_write_errors(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message that names `path`."""
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise UserError(f"{path}: cannot write it: {reason(error)}") from None


def make_folder(folder: Path) -> None:
    with reporting_write_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)


def draft_name(suffix: str) -> str:
    """Return a new name for a hidden file that exists only while we write."""
    return f".spacesim-{secrets.token_hex(6)}{suffix}"


def drafts_in(folder: Path, suffix: str) -> list[Path]:
    """Return the files in a folder that have such a name."""
    return list(folder.glob(f".spacesim-{'[0-9a-f]' * 12}{suffix}"))


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    """Yield a new empty file beside `path`, and delete it afterwards."""
    with reporting_write_errors(path):
        refuse_if_protected(path)
        draft = _real(path).with_name(draft_name(path.suffix))
        try:
            draft.touch(exist_ok=False)
            yield draft
        finally:
            with suppress(OSError):
                draft.unlink()


def check_writable(*paths: Path) -> None:
    """Fail now, and not after the work, unless each of a command's outputs can be written."""
    for n, path in enumerate(paths):
        with _draft(path):
            if not path.exists():  # only trying tells whether this system allows the name
                _real(path).touch(exist_ok=False)
                _real(path).unlink()
            if file_identity(path) in map(file_identity, paths[:n]):
                raise UserError(f"{path}: two outputs cannot go into one file")


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a file to fill, which takes the place of `path` only if the block ends well."""
    with _draft(path) as draft:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(_real(path))


@contextmanager
def unique_path(folder: Path, stem: str, suffix: str) -> Iterator[Path]:
    """Claim a name with the date that no file has yet, and give it up if the block fails."""
    stamp = time.strftime("%Y%m%d-%H%M%S")
    for n in count(1):
        number = f"-{n}" if n > 1 else ""
        path = folder / f"{stem}-{stamp}{number}{suffix}"
        with reporting_write_errors(path), suppress(FileExistsError):
            path.touch(exist_ok=False)
            break
    try:
        yield path
    except BaseException:
        path.unlink(missing_ok=True)
        raise
