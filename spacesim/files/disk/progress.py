"""Shows on standard error that a long load goes on."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

DELAY = 1.0  # seconds before anything is shown


@contextmanager
def showing_progress(name: str) -> Iterator[Callable[[str], None]]:
    """Yield a function that takes each stage's name. A thread shows that and the time."""
    stages, done = ["reading"], Event()

    def show() -> None:
        if done.wait(DELAY) or not sys.stderr:
            return
        from tqdm import tqdm

        interval = 0.2 if sys.stderr.isatty() else 5
        with tqdm(
            desc=f"{name}: {stages[-1]}", bar_format="{desc} [{elapsed}]", leave=False
        ) as line:
            while not done.wait(interval):
                line.set_description_str(f"{name}: {stages[-1]}")

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield stages.append
    finally:
        done.set()
        thread.join()
