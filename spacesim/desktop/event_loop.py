"""Runs pyglet's event loop for our own window. On macOS both of pyglet's loops need help.

The usual one handles one event and then draws, so input would fall behind. On an M1, pyglet lets
Cocoa run the loop, and calls us from a timer that never rests.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module

import pyglet

TIMER_SECONDS = 0.001  # the interval of Cocoa's timer while the view moves
MOST_EVENTS = 500  # before one frame, so that a flood of them cannot stop the picture


def _is_run_by_cocoa() -> bool:
    return type(pyglet.app.event_loop).__name__ == "CocoaAlternateEventLoop"


def run() -> None:
    """Run the loop until `pyglet.app.exit` is called. It draws only what is scheduled."""
    if _is_run_by_cocoa():
        pyglet.app.run(TIMER_SECONDS)  # which also calls our window's empty `draw`
        return
    loop = pyglet.app.platform_event_loop
    if hasattr(loop, "NSApp"):
        loop.step = partial(_handle_all_events, loop.step)
    pyglet.app.run(None)


def _handle_all_events(step: Callable[[float | None], bool], timeout: float | None = None) -> bool:
    """Wait for one event, and then handle all the others that are waiting."""
    has_timed_out = step(timeout)
    if not has_timed_out:
        for _ in range(MOST_EVENTS):
            if step(0.0):
                break
    return has_timed_out


def sleep_for(seconds: float) -> None:
    """Put off Cocoa's timer until the next frame is due. Every other loop sleeps by itself."""
    if _is_run_by_cocoa() and (timer := pyglet.app.platform_event_loop._timer):
        dates = import_module("pyglet.libs.darwin").cocoapy.ObjCClass("NSDate")
        timer.setFireDate_(dates.dateWithTimeIntervalSinceNow_(seconds))
