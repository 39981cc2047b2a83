"""The real app, which also writes how far it has got into the file `progress`, after each frame.

A test of the window waits for that, and so is as quick or as slow as the machine.
"""

import sys
from pathlib import Path
from typing import NamedTuple

FILE = Path("progress")


class Progress(NamedTuple):
    frames: int = 0
    ticks: int = 0  # of the flight or the lesson that is running
    stands_still: int = 0  # 1 while it is paused or hidden, or the menu is open


def read_progress():
    try:
        return Progress(*map(int, FILE.read_text().split()))
    except OSError:
        return Progress()


def command(code=""):
    """What starts the app, after some code of the test's own."""
    start = f"import sys; sys.path.append({str(Path(__file__).parent)!r}); import watched_app"
    return [sys.executable, "-c", f"{start}\n{code}\nwatched_app.main()"]


def main():
    from spacesim import cli
    from spacesim.app import pacing

    class WatchedPacer(pacing.Pacer):
        def __init__(self, frame):
            super().__init__(self._frame_and_report)
            self._app, self._progress = frame.__self__, Progress()
            self._file = FILE.open("wb", buffering=0)

        def _frame_and_report(self):
            app, (frames, ticks, _) = self._app, self._progress
            sim, ticks_before = app.shown, app.shown.ticks
            wait = app.frame()
            stands_still = app._last_frame_at is None
            self._progress = Progress(frames + 1, ticks + sim.ticks - ticks_before, stands_still)
            self._file.seek(0)
            self._file.write(b"%9d %9d %d" % self._progress)
            return wait

    pacing.Pacer = WatchedPacer
    cli.main()
