"""The app in a window that does not exist, with a clock that the test moves."""

import pickle
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from pyglet.event import EventDispatcher

from spacesim.desktop.places import PLACES
from spacesim.desktop.system import Key, System
from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls

SIZE = (640, 360)
MOTIONS = {
    **{name: f"MOTION_{name}" for name in ("UP", "DOWN", "LEFT", "RIGHT", "BACKSPACE")},
    **{"PAGEUP": "MOTION_PREVIOUS_PAGE", "PAGEDOWN": "MOTION_NEXT_PAGE"},
    **{"HOME": "MOTION_BEGINNING_OF_LINE", "END": "MOTION_END_OF_LINE"},
}


class Window(EventDispatcher):
    """It sends a key's text whether the key was taken or not, as Windows does."""

    fullscreen, scale = False, 1.0

    def __init__(self):
        self.system = System(self)
        self.set_exclusive_mouse, self.switch_to, self.flip = MagicMock(), MagicMock(), MagicMock()
        self.place_of = lambda x, y: (x / SIZE[0], 1 - y / SIZE[1])
        self.get_framebuffer_size = self.nominal_size = lambda: SIZE
        self.get_pixel_ratio, self.refresh_rate = lambda: 1.0, lambda: 60.0

    def toggle_fullscreen(self):
        self.fullscreen = not self.fullscreen

    def key(self, name, down=True, up=True):
        """A character, or pyglet's name of another key."""
        from pyglet.window import key as symbols

        symbol = ord(name.lower()[0]) if len(name) == 1 else getattr(symbols, name)
        key = Key(name, name.lower() if len(name) == 1 and name.lower() in PLACES else "", symbol)
        if down:
            taken = self.system._listener(key, True, 0)
            if len(name) == 1:
                self.dispatch_event("on_text", name)
            elif name in MOTIONS and not taken:
                self.dispatch_event("on_text_motion", getattr(symbols, MOTIONS[name]))
        if up:
            self.system._listener(key, False, 0)

    def keys(self, *names):
        for name in names:
            self.key(name)

    def mouse(self, event, x, y, *more):
        """From the top left corner."""
        self.dispatch_event(f"on_mouse_{event}", x, SIZE[1] - y, *more)

    def click(self, x, y):
        self.mouse("press", x, y, 1, 0)
        self.mouse("release", x, y, 1, 0)


for event in ("press", "release", "motion", "drag", "scroll"):
    Window.register_event_type(f"on_mouse_{event}")
for event in ("text", "text_motion", "key_press", "key_release"):
    Window.register_event_type(f"on_{event}")


def make_app(monkeypatch, opened, record=True, controls=None, lays_out=False):
    """`app.frames(*actions)` holds or presses some actions for some frames. Nothing is drawn."""
    offscreen.renderer()
    from spacesim.app import loop, picking

    clock = SimpleNamespace(now=100.0, perf_counter=lambda: clock.now)
    for module in (loop, picking):
        monkeypatch.setattr(module, "time", clock)
    file = Path("r.toml") if record else None
    app = loop.App(Window(), opened, controls or read_controls(), file)
    app.screen.show, app.on_close = lambda *_: 1.0, MagicMock()
    if not lays_out:
        app.hud.lay_out = lambda *_: False

    def frames(*actions, count=3):
        for action in actions:
            app.input_state.press(action)
        for _ in range(count):
            clock.now += 1 / 60
            app.frame()
        app.input_state.release(None)

    app.frames, app.clock = frames, clock
    frames()
    return app


def assert_recording_replays(app):
    app.flight.close()
    replay = open_flight("r.toml").playable.player()
    replay.run()
    for ours, theirs in zip(_state(app.flight.sim), _state(replay.sim), strict=True):
        assert ours == theirs


def _state(sim):
    return sim.ticks, sim.targets.index, sim.date_clock.date, pickle.dumps(sim.frame().panes)


@pytest.fixture
def fly_live(monkeypatch):
    """Makes an app that records. At the end, the recording must replay as the flight went."""
    made = []

    def make(scene="empty", controls=None, lays_out=False, **settings):
        opened = open_flight(None, scene, **settings)
        made.append(make_app(monkeypatch, opened, True, controls, lays_out))
        return made[0]

    yield make
    assert_recording_replays(*made)
