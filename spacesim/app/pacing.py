"""Decides when the next frame is. The loop sleeps until the next redraw or input event."""

import time
from collections.abc import Callable

import pyglet

from spacesim.desktop import event_loop

MOST_FPS = 250  # where there is no vertical sync to set the pace
LONGEST_SLEEP = 0.1  # seconds; under what the simulation catches up by
AWAKE_SECONDS = 0.05  # without sleep after any input, whose effect may take some ticks to show
IDLE_SECONDS = 60  # without input, after which nobody is assumed to watch closely


class Pacer:
    """Runs the loop. It calls `frame`, which returns the seconds until it is next needed."""

    def __init__(self, frame: Callable[[], float]) -> None:
        self._frame = frame
        self._last_input_at, self._focused = time.perf_counter(), True
        self._asleep = False
        self._error: BaseException | None = None  # that a frame has raised

    @property
    def idle(self) -> bool:
        return not self._focused or time.perf_counter() - self._last_input_at > IDLE_SECONDS

    def run(self) -> None:
        """Run the loop until `pyglet.app.exit` is called, or until a frame raises an error."""
        pyglet.clock.schedule_once(self._tick, 0)
        try:
            event_loop.run()
        finally:
            pyglet.clock.unschedule(self._tick)
        if self._error:
            raise self._error

    def _tick(self, dt: float) -> None:
        self._asleep = False
        started = time.perf_counter()
        try:
            wait = min(self._frame(), LONGEST_SLEEP)
        except BaseException as error:  # where the system has called us, it would be swallowed
            self._error = error
            pyglet.app.exit()
            return
        if time.perf_counter() - self._last_input_at < AWAKE_SECONDS:
            wait = 0.0
        self._asleep = wait > 1 / MOST_FPS
        # pyglet counts this from the start of the present tick.
        pyglet.clock.schedule_once(self._tick, max(wait, 1 / MOST_FPS))
        if self._asleep:
            event_loop.sleep_for(started + wait - time.perf_counter())

    def wake(self) -> None:
        if self._asleep:
            self._asleep = False
            pyglet.clock.unschedule(self._tick)
            pyglet.clock.schedule_once(self._tick, 0)
            event_loop.sleep_for(0.0)

    def on_input(self) -> None:
        """Wake the loop, because an input event has come."""
        self._last_input_at = time.perf_counter()
        self.wake()

    def on_activate(self) -> None:
        self._focused = True
        self.on_input()

    def on_deactivate(self) -> None:
        self._focused = False
