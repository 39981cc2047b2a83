"""A file that stays open and locked. It may be renamed meanwhile, and nobody else writes it."""

import os
import sys
from contextlib import suppress
from io import FileIO
from itertools import chain
from pathlib import Path

from spacesim.files.disk.locks import lock
from spacesim.files.disk.writing import in_use_error, refuse_if_protected


class LockedFile:
    """Opens or creates the file at `path`, as its one owner."""

    def __init__(self, path: Path) -> None:
        refuse_if_protected(path)
        path.touch()
        self.path, self._file = path, FileIO(path, "r+")
        if not lock(self._file):
            self._file.close()
            raise in_use_error(path)

    def read(self, start: int = 0) -> bytes:
        self._file.seek(start)
        return self._file.read()

    def replace_end(self, start: int, data: bytes) -> None:
        """Put `data` in place of all from `start` on. A failure leaves the file as it was."""
        file, before = self._file, self.read(start)
        try:
            file.seek(start)
            rest = data.ljust(len(before), b"\n")  # no old digit may show, even for a moment
            while rest:
                rest = rest[file.write(rest) :]
            file.truncate(start + len(data))
        except OSError:
            file.seek(start)
            file.write(before)
            file.truncate()
            raise

    @property
    def is_deleted(self) -> bool:
        """Whether the file has no name any more. An editor that saves over it does that too."""
        return os.fstat(self._file.fileno()).st_nlink == 0

    def is_named(self, path: Path) -> bool:
        with suppress(OSError):
            return os.path.samestat(os.fstat(self._file.fileno()), path.stat())
        return False

    def present_name(self) -> Path:
        """Return the file's name, which may have changed. Only Linux tells it directly."""
        names = [self.path]
        if sys.platform == "linux":
            names.append(Path(os.path.realpath(f"/proc/self/fd/{self._file.fileno()}")))
        with suppress(OSError):
            return next(filter(self.is_named, chain(names, self.path.parent.glob("*"))), self.path)
        return self.path

    def close(self) -> None:
        with suppress(OSError, ValueError):
            os.fsync(self._file.fileno())
        self._file.close()
