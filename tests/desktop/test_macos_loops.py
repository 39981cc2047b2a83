"""Our frames under pyglet's own two Cocoa loops. Cocoa is a stand-in, with a clock of its own."""

import ctypes
import sys
from contextlib import nullcontext
from importlib.util import module_from_spec, spec_from_file_location
from types import SimpleNamespace
from unittest.mock import MagicMock

import pyglet.app
import pyglet.window
import pytest
from cocoa import PYGLET

from spacesim.app import pacing
from spacesim.errors import UserError


class Cocoa:
    """An application with a queue of events, each due at some time, and perhaps a timer."""

    def __init__(self):
        self.now, self.events, self.lags, self.timer_calls = 0.0, [], [], 0
        self.on_event, self.is_running = lambda: None, False

    def dateWithTimeIntervalSinceNow_(self, seconds):
        return self.now + seconds

    def distantFuture(self):
        return 1e9

    def nextEventMatchingMask_untilDate_inMode_dequeue_(self, mask, until, *_):
        until = until or self.now
        if self.events and self.events[0] <= until:
            self.now = max(self.now, due := self.events.pop(0))
            return SimpleNamespace(type=lambda: 1, due=due)
        self.now = until + 1e-6
        return None

    def sendEvent_(self, event):
        self.lags.append(self.now - event.due)
        self.on_event()

    def scheduledTimerWithTimeInterval_target_selector_userInfo_repeats_(self, interval, *_):
        self.interval = self.fires_at = max(interval, 1e-4)
        return self

    def setFireDate_(self, date):
        self.fires_at = date

    def run(self):
        self.is_running = True
        while self.is_running:
            assert self.now < 60, "the window is frozen"
            if event := self.nextEventMatchingMask_untilDate_inMode_dequeue_(0, self.fires_at):
                self.sendEvent_(event)
                continue
            self.fires_at, self.timer_calls = self.now + self.interval, self.timer_calls + 1
            ctypes.CFUNCTYPE(None)(pyglet.app.platform_event_loop.nsapp_step)()

    def stop_(self, _):
        self.is_running = False

    def postEvent_atStart_(self, *_):
        self.events.insert(0, self.now)

    isRunning = invalidate = updateWindows = MagicMock()


@pytest.fixture(params=["usual", "M1"])
def cocoa(request, monkeypatch):
    cocoa, darwin = Cocoa(), MagicMock(AutoReleasePool=nullcontext)
    classes = {"NSDate": cocoa, "NSTimer": cocoa}
    classes["NSApplication"] = SimpleNamespace(sharedApplication=lambda: cocoa)
    darwin.cocoapy.ObjCClass = lambda name: classes.get(name, MagicMock())
    monkeypatch.setitem(sys.modules, "pyglet.libs.darwin", darwin)
    spec = spec_from_file_location("pyglets_cocoa", PYGLET / "app" / "cocoa.py")
    spec.loader.exec_module(source := module_from_spec(spec))

    clock = pyglet.clock.Clock(lambda: cocoa.now)
    for name in ("schedule_once", "unschedule"):
        monkeypatch.setattr(pyglet.clock, name, getattr(clock, name))
    monkeypatch.setattr(pacing, "time", SimpleNamespace(perf_counter=lambda: cocoa.now))
    loop = source.CocoaAlternateEventLoop() if request.param == "M1" else source.EventLoop()
    loop.clock, platform = clock, source.CocoaPlatformEventLoop()
    platform.appdelegate = None
    monkeypatch.setattr(pyglet.app, "event_loop", loop)
    monkeypatch.setattr(pyglet.app, "platform_event_loop", platform)
    monkeypatch.setattr(pyglet.app, "windows", [])
    monkeypatch.setattr(pyglet.window, "Window", MagicMock(), raising=False)
    return cocoa


def run(cocoa, seconds, frame):
    """Return the time of each frame."""
    times = []

    def timed_frame():
        times.append(cocoa.now)
        if cocoa.now > seconds:
            pyglet.app.exit()
        return frame()

    pacer = pacing.Pacer(timed_frame)
    cocoa.on_event = pacer.on_input
    pacer.run()
    return times


def test_it_sleeps_at_rest_and_wakes_at_once_for_an_event(cocoa):
    cocoa.events = [5.03]
    frames = run(cocoa, 10, lambda: 1e9)
    assert 100 < len(frames) < 130 and cocoa.timer_calls < 350
    assert min(time for time in frames if time >= 5.03) < 5.032


@pytest.mark.parametrize(("screen_rate", "event_rate"), [(60, 90), (60, 1000), (120, 120)])
def test_all_waiting_events_are_handled_before_a_frame(cocoa, screen_rate, event_rate):
    def frame_that_waits_for_the_screen():
        cocoa.now = (int(cocoa.now * screen_rate + 1e-9) + 1) / screen_rate
        return 0.0

    cocoa.events = [n / event_rate for n in range(3 * event_rate)]
    frames = run(cocoa, 3.1, frame_that_waits_for_the_screen)
    assert len(cocoa.lags) >= 3 * event_rate and max(cocoa.lags) < 1.1 / screen_rate
    assert len(frames) > 3 * screen_rate


def test_an_error_in_a_frame_ends_the_program_with_its_message(cocoa):
    def frame():
        if cocoa.now > 1:
            raise UserError("OpenGL error 0x502")
        return 0.0

    with pytest.raises(UserError, match="0x502"):
        run(cocoa, 10, frame)
