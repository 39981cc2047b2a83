"""Marks a file as in use for as long as one handle to it is open, even if the program is killed."""

import errno
import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        # Nobody can read a locked byte on Windows, so this one lies far past any file's end.
        place = os.lseek(descriptor, 0, os.SEEK_CUR)
        os.lseek(descriptor, 2**30, os.SEEK_SET)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except OSError as error:  # EINVAL is a drive with no locks. Wine sets no number at all
            raise error if error.errno == errno.EINVAL else BlockingIOError() from None
        finally:
            os.lseek(descriptor, place, os.SEEK_SET)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def lock(file: IO[bytes], tries: int = 10) -> bool:
    """Lock a file, and return False if another handle has it. Wait out a mere `in_use` probe."""
    for attempt in range(tries):
        if attempt:
            time.sleep(0.01)
        try:
            _lock(file.fileno())
        except BlockingIOError:
            continue
        except OSError:  # a file system with no locks
            pass
        return True
    return False


def in_use(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return not lock(file, tries=2)
    return False
