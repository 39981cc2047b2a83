"""The ways in which a system asks a program to end."""

import _thread
import ctypes
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

# Ctrl-C; kill; a terminal that is closed; and on Windows Ctrl-Break.
NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
ENDING = [getattr(signal, name) for name in NAMES if hasattr(signal, name)]


@contextmanager
def handling_exit_signals(
    handler: Callable[[int], object], numbers: Iterable[signal.Signals] = ENDING
) -> Iterator[None]:
    """Within the block, call `handler` with the number of any signal that asks us to end."""

    def on_signal(number: int, frame: object) -> None:
        handler(number)

    def restore(number: int, before: Any) -> None:
        if signal.getsignal(number) is on_signal:  # or the program has set its own meanwhile
            signal.signal(number, before)

    with ExitStack() as undo:
        with suppress(ValueError):  # only the main thread takes signals
            for number in numbers:
                before = signal.getsignal(number)
                under_nohup = number.name == "SIGHUP" and before == signal.SIG_IGN
                if before is not None and not under_nohup:  # None is a handler outside Python
                    signal.signal(number, on_signal)
                    undo.callback(restore, number, before)
        if sys.platform == "win32":
            kernel = ctypes.WinDLL("kernel32")
            kernel.SetConsoleCtrlHandler(_on_console_event, True)
            undo.callback(kernel.SetConsoleCtrlHandler, _on_console_event, False)
        yield


@contextmanager
def postponing_exit_signals() -> Iterator[None]:
    """A signal that asks us to end takes effect only after the block."""
    received: list[int] = []
    try:
        with handling_exit_signals(received.append):
            yield
    finally:
        for number in received:
            signal.raise_signal(number)


_saves: list[Callable[[], None]] = []  # of all the blocks of `saving_on_fatal_signal` that are open
_handlers = ExitStack()


@contextmanager
def saving_on_fatal_signal(save: Callable[[], None]) -> Iterator[None]:
    """Within the block, call `save` before a fatal signal ends the user's program.

    A signal that the program handles or ignores is left to it.
    """
    if not _saves:
        fatal = [number for number in ENDING if signal.getsignal(number) == signal.SIG_DFL]
        _handlers.enter_context(handling_exit_signals(partial(_save_and_exit, os.getpid()), fatal))
    _saves.append(save)
    try:
        yield
    finally:
        _saves.remove(save)
        if not _saves:
            with suppress(ValueError):  # in another thread
                _handlers.close()


def _save_and_exit(owner: int, number: int) -> None:
    try:
        if os.getpid() == owner:  # a forked child has this handler too, but not the work
            for save in list(_saves):
                save()
    finally:
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)


if sys.platform == "win32":
    CTRL_CLOSE_EVENT = 2

    @ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)
    def _on_console_event(event: int) -> bool:
        """Give the program time to save, when its console closes. Returning ends it."""
        if event < CTRL_CLOSE_EVENT:
            return False  # Ctrl-C and Ctrl-Break, which become signals
        _thread.interrupt_main(signal.SIGBREAK)
        time.sleep(4.5)  # of the five seconds that Windows allows. The main thread exits sooner
        return True
