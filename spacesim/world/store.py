"""Keeps what is slow to generate in the user's cache folder. It may be deleted at any time."""

import os
import zlib
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path
from threading import get_ident

import numpy as np

from spacesim.folders import user_folder
from spacesim.world.noise import Field

MOST_BYTES = 300 * 2**20


@cache
def _version() -> str:
    """Changes whenever the code that generates anything does."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sources)):08x}"


def _path(make: Callable[..., Field], arguments: tuple[str | int, ...]) -> Path:
    name = "-".join(map(str, (make.__name__, *arguments, _version())))
    return user_folder("cache") / f"{name}.npy"


def stored(make: Callable[..., Field], *arguments: str | int) -> Field:
    """`make(*arguments)`, from the cache if it is there."""
    path = _path(make, arguments)
    with suppress(OSError, ValueError, EOFError):
        return np.asarray(np.load(path, mmap_mode="r"))
    field = make(*arguments)
    with suppress(OSError):  # a cache that cannot be written only makes the next start slower
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.{get_ident()}.npy")
        np.save(draft, field)
        draft.replace(path)
        files = sorted(path.parent.glob("*.npy"), key=os.path.getmtime, reverse=True)
        for file, total in zip(files, accumulate(map(os.path.getsize, files)), strict=True):
            if total > MOST_BYTES:
                file.unlink()
    return field


class Pending:
    """Something `stored` that a live frame need not wait for: it is made in the background."""

    _worker = ThreadPoolExecutor(1)

    def __init__(self, make: Callable[..., Field], *arguments: str | int) -> None:
        self._job = make, arguments
        self._future: Future[Field] | None = None

    def get(self, wait: bool) -> Field | None:
        make, arguments = self._job
        if self._future is None:
            wait = wait or os.path.exists(_path(make, arguments))  # noqa: PTH110 - never raises
            self._future = self._worker.submit(stored, make, *arguments)
        return self._future.result() if wait or self._future.done() else None
