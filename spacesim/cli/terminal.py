"""Standard output and standard error that cannot fail.

A terminal may be closed, a pipe's reader may leave, and a disk may fill. None of that changes the
work or the exit status.
"""

import errno
import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO, cast

from spacesim.errors import reason

READER_LEFT = (errno.EPIPE, errno.EINVAL)  # as in `| head`, which is no fault. Windows says EINVAL


class SafeStream(io.TextIOBase):
    """A stream that passes text on at once, and drops it after the first failure."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    def isatty(self) -> bool:
        return bool(self._stream and not self._stream.closed and self._stream.isatty())

    def fileno(self) -> int:
        return self._stream.fileno() if self._stream else super().fileno()

    def write(self, text: str) -> int:
        # A name that the terminal cannot show is spelt out in escapes.
        shown = str.encode(text, self.encoding, "backslashreplace").decode(self.encoding)
        if (stream := self._stream) and not stream.closed:
            try:
                stream.write(shown)
                stream.flush()
            except OSError as error:
                self._give_up(stream, error)
        return len(text)

    def _give_up(self, stream: TextIO, error: OSError) -> None:
        self._stream = None
        # Python writes what is left in the buffer as it exits, and would then change the status.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno not in READER_LEFT:
            print(f"spacesim: cannot write to standard output: {reason(error)}", file=sys.stderr)


@contextmanager
def safe_terminal() -> Iterator[None]:
    """Within the block, printing never raises, and our warnings go to standard error."""
    output, errors = (cast(TextIO, SafeStream(stream)) for stream in (sys.stdout, sys.stderr))
    log, handler = logging.getLogger("spacesim"), logging.StreamHandler(errors)
    handler.setFormatter(logging.Formatter("spacesim: %(message)s"))
    log.addHandler(handler)
    try:
        with redirect_stdout(output), redirect_stderr(errors):
            yield
    finally:
        log.removeHandler(handler)
