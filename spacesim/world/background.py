"""One thread for slow work. Unlike a ThreadPoolExecutor's, it never holds up the program's end."""

import atexit
import sys
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import Any, TypeVar

T = TypeVar("T")
_jobs: SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = SimpleQueue()
_quitting, _busy = Event(), Lock()


def submit(job: Callable[[], T]) -> Future[T]:
    _start()
    _jobs.put((future := Future[T](), job))
    return future


@cache
def _start() -> None:
    Thread(target=_work, name="spacesim textures", daemon=True).start()
    atexit.register(_stop)


def _stop() -> None:
    """Wait until the thread is out of NumPy, whose libraries are about to be unloaded."""
    _quitting.set()
    _busy.acquire(timeout=0.5)


def _leave_if_quitting(*_: object) -> None:
    if _quitting.is_set():
        raise SystemExit


def _work() -> None:
    sys.setprofile(_leave_if_quitting)  # which Python calls at each function call of this thread
    while True:
        future, job = _jobs.get()
        with _busy:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(job())
                except Exception as error:
                    future.set_exception(error)
