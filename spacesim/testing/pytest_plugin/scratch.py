"""The folder through which the processes of one run of pytest share their results."""

import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from spacesim.files.disk.locks import lock

T = TypeVar("T")


def file_for(scratch: Path, subject: Path, suffix: str) -> Path:
    """Return a name in the scratch folder that stands for a file or a folder elsewhere."""
    digest = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(subject)))).hexdigest()
    return scratch / f"{digest}{suffix}"


def store(path: Path, value: object) -> None:
    """Write a value so that no other process sees half of it."""
    draft = path.with_suffix(".draft")
    draft.write_bytes(pickle.dumps(value))
    draft.replace(path)


def load(path: Path) -> Any:
    return pickle.loads(path.read_bytes())


def once(path: Path, work: Callable[[], T]) -> T:
    """Return the result of `work`. The first process to ask does the work, and the others wait."""
    with path.with_suffix(".lock").open("ab") as file:
        while not lock(file):
            pass  # `lock` itself has waited
        if not path.exists():
            store(path, work())
    result: T = load(path)
    return result
