"""Keeps what is slow to generate in the user's cache folder. It may be deleted at any time."""

import io
import math
import os
import zlib
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache, partial
from itertools import accumulate
from pathlib import Path
from threading import get_ident

import numpy as np

from spacesim import limits
from spacesim.resources import user_folder
from spacesim.rotation.vectors import AnyArray
from spacesim.world.generated import background

ArrayFactory = Callable[..., AnyArray]
ANY_VERSION = "[0-9a-f]" * 8  # for glob


@cache
def _version(folder: str) -> str:
    """Return a checksum that changes with the code of world/, or of the maker's own folder."""
    package = Path(__file__).parents[2]
    sources = sorted(
        {path for name in ("world", folder) for path in (package / name).rglob("*.py")}
    )
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sources)):08x}"


def _path(make: ArrayFactory, arguments: tuple[str | int, ...]) -> Path:
    version = _version("sol" if make.__module__.startswith("spacesim.sol.") else "world")
    name = "-".join(map(str, (make.__name__, *arguments, version)))
    return user_folder("cache") / f"{name}.npy"


def _checksum(path: Path, data: bytes | memoryview) -> bytes:
    """Return what a file ends with. It covers the name too, so that no file passes for another."""
    return zlib.crc32(data, zlib.crc32(path.name.encode())).to_bytes(4)


def _load(make: ArrayFactory, *arguments: str | int) -> AnyArray | None:
    """Return an array from the cache, or None if it is missing or damaged."""
    with suppress(OSError):
        path = _path(make, arguments)
        data = path.read_bytes()
        if len(data) > 4 and data[-4:] == _checksum(path, memoryview(data)[:-4]):
            # np.load would copy the megabytes once more, and a launch waits for that.
            np.lib.format.read_magic(file := io.BytesIO(data))
            shape, by_columns, kind = np.lib.format.read_array_header_1_0(file)
            field = np.frombuffer(data, kind, math.prod(shape), file.tell())
            return field.reshape(shape, order="F" if by_columns else "C")
    return None


def _make(make: ArrayFactory, *arguments: str | int) -> AnyArray:
    field = make(*arguments)
    with suppress(OSError):  # a cache that cannot be written only makes the next start slower
        _save(_path(make, arguments), field)
    return field


def _save(path: Path, field: AnyArray) -> None:
    """Write an array into the cache, and delete the oldest files beyond the cache's limit."""
    np.save(file := io.BytesIO(), field)
    file.write(_checksum(path, file.getbuffer()))
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}.{get_ident()}.npy")
    try:
        draft.write_bytes(file.getbuffer())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    # The folder may be one that the user named, so only files with our kind of name are counted.
    ours = path.parent.glob(f"*-{ANY_VERSION}.*npy")
    newest_first = sorted(ours, key=os.path.getmtime, reverse=True)
    totals = accumulate(map(os.path.getsize, newest_first))
    for old, total in zip(newest_first, totals, strict=True):
        if total > limits.CACHE_BYTES:
            old.unlink()


def cached(make: ArrayFactory, *arguments: str | int) -> AnyArray:
    """Return `make(*arguments)`, from the cache if it is there and whole."""
    field = _load(make, *arguments)
    return _make(make, *arguments) if field is None else field


class LazyArray:
    """A cached array that a live frame need not wait for, since it is made in the background."""

    def __init__(self, make: ArrayFactory, *arguments: str | int) -> None:
        self._load, self._make = partial(_load, make, *arguments), partial(_make, make, *arguments)
        self._field: AnyArray | None = None
        self._future: Future[AnyArray] | None = None

    def get(self, block: bool) -> AnyArray | None:
        """Return the result. With `block` there always is one; without, None until it is ready."""
        if self._field is None and self._future is None:
            self._field = self._load()
            if self._field is None and not block:
                self._future = background.submit(self._make)
        if self._field is None and block and (self._future is None or self._future.cancel()):
            self._field = self._make()  # here and now, ahead of whatever is queued
        if self._field is None and self._future:
            while block and not self._future.done():
                wait([self._future], 0.05)  # on Windows no signal can interrupt a longer wait
            if self._future.done():
                self._field = self._future.result()
        return self._field

    def forget(self) -> None:
        """Free the array, and cancel any work on it that has not begun."""
        self._field = None
        if self._future and (self._future.cancel() or self._future.done()):
            self._future = None
