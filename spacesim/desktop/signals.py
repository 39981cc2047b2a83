"""The ways in which a system asks a program to end."""

import _thread
import ctypes
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

# Ctrl-C; kill; a terminal that is closed; and on Windows Ctrl-Break.
NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
ENDING = [getattr(signal, name) for name in NAMES if hasattr(signal, name)]


@contextmanager
def handling_ends(handler: Callable[[int], object]) -> Iterator[None]:
    """Within the block, call `handler` with the number of any signal that asks us to end."""
    with ExitStack() as undo:
        with suppress(ValueError):  # only the main thread takes signals
            for number in ENDING:
                before = signal.getsignal(number)
                under_nohup = number.name == "SIGHUP" and before == signal.SIG_IGN
                if before is not None and not under_nohup:  # None is a handler outside Python
                    signal.signal(number, lambda number, _: handler(number))
                    undo.callback(signal.signal, number, before)
        if sys.platform == "win32":
            kernel = ctypes.WinDLL("kernel32")
            kernel.SetConsoleCtrlHandler(_on_console_event, True)
            undo.callback(kernel.SetConsoleCtrlHandler, _on_console_event, False)
        yield


if sys.platform == "win32":
    CTRL_CLOSE_EVENT = 2

    @ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)
    def _on_console_event(event: int) -> bool:
        """When its console is closed, Windows ends a process as soon as this returns."""
        if event < CTRL_CLOSE_EVENT:
            return False  # Ctrl-C and Ctrl-Break, which become signals
        _thread.interrupt_main(signal.SIGBREAK)
        time.sleep(4.5)  # of the five seconds that Windows allows. The main thread exits sooner
        return True
