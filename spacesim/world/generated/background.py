"""Threads for slow work. Unlike a ThreadPoolExecutor's, they never hold up the program's end."""

import atexit
import ctypes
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
_all_may_work = Event()
_all_may_work.set()
_finished = [0] * THREADS
_batch: list[Future[Any]] = []  # the jobs since there last was none to do


def submit(job: Callable[[], T]) -> Future[T]:
    _start()
    _jobs.put((future := Future[T](), job))
    _batch.append(future)
    future.add_done_callback(_forget_if_all_done)
    return future


def use_one_thread() -> None:
    """Leave a core free for something else. This counts from each thread's next job on."""
    _all_may_work.clear()


def use_all_threads() -> None:
    _all_may_work.set()


def _forget_if_all_done(_: object) -> None:
    if all(future.done() for future in _batch):
        _batch.clear()


def progress() -> tuple[int, int]:
    """Return how many of the present jobs are done and how many there are, or (0, 0) if none."""
    return sum(future.done() for future in _batch), len(_batch)


def finished() -> int:
    """Return how many jobs have been done. When this changes, a picture may be out of date."""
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


def _return_memory() -> None:
    """Give freed memory back to the system. glibc would keep it for the thread that freed it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _work(number: int, busy: Lock) -> None:
    """Do jobs from the queue until the program ends. This is one thread's body."""
    sys.settrace(_leave_if_quitting)  # which Python calls at each function call of this thread
    while True:
        if number > 0:
            _all_may_work.wait()
        future, job = _jobs.get()
        with busy:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(job())
                except Exception as error:
                    future.set_exception(error)
                _finished[number] += 1
        del future, job  # and with them the result
        _return_memory()
