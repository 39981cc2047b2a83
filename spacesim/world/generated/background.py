"""Threads for slow work. Unlike a ThreadPoolExecutor's, they never hold up the program's end."""

import atexit
import sys
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import Any, TypeVar

T = TypeVar("T")
THREADS = 2  # NumPy lets them run side by side. Each needs some 150 MB for a planet's map
_jobs: SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = SimpleQueue()
_quitting = Event()
_finished = [0] * THREADS


def submit(job: Callable[[], T]) -> Future[T]:
    _start()
    _jobs.put((future := Future[T](), job))
    return future


def finished() -> int:
    """How many jobs have been done. When this changes, a picture may have become out of date."""
    return sum(_finished)


@cache
def _start() -> None:
    for number in range(THREADS):
        busy = Lock()
        Thread(target=_work, args=(number, busy), name="spacesim textures", daemon=True).start()
        atexit.register(_stop, busy)


def _stop(busy: Lock) -> None:
    """Wait until a thread is out of NumPy, whose libraries are about to be unloaded."""
    _quitting.set()
    busy.acquire(timeout=0.4)


def _leave_if_quitting(*_: object) -> None:
    if _quitting.is_set():
        raise SystemExit


def _work(number: int, busy: Lock) -> None:
    sys.settrace(_leave_if_quitting)  # which Python calls at each function call of this thread
    while True:
        future, job = _jobs.get()
        with busy:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(job())
                except Exception as error:
                    future.set_exception(error)
                _finished[number] += 1
