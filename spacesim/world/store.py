"""Keeps what is slow to generate in the user's cache folder. It may be deleted at any time."""

import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from spacesim.world.noise import Field

MOST_FILES = 64


@cache
def _version() -> str:
    """Changes whenever the code that generates anything does."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sources)):08x}"


def stored(make: Callable[..., Field], *arguments: str | int) -> Field:
    """`make(*arguments)`, from the cache if it is there."""
    folder = user_cache_path("spacesim", appauthor=False)
    path = folder / f"{'-'.join(map(str, (make.__name__, *arguments, _version())))}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.asarray(np.load(path, mmap_mode="r"))
    field = make(*arguments)
    with suppress(OSError):  # a cache that cannot be written only makes the next start slower
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}.npy")
        np.save(draft, field)
        draft.replace(path)
        for old in sorted(folder.glob("*.npy"), key=os.path.getmtime)[:-MOST_FILES]:
            old.unlink()
    return field
