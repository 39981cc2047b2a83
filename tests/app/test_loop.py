"""The frame loop's decisions, with a stand-in for the window and for the clock."""

from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from helpers import write

from spacesim.embed import offscreen
from spacesim.files.keys import read_controls
from spacesim.files.scenarios import load_scenario

FLIGHT = 'scene = "empty"\n[[step]]\ncaption = "Watch"\nseconds = 60\n'


@pytest.fixture
def app(monkeypatch):
    offscreen.renderer()
    from spacesim.app import loop

    clock = SimpleNamespace(now=100.0, sleep=lambda _: None, perf_counter=lambda: clock.now)
    monkeypatch.setattr(loop, "time", clock)
    window = MagicMock(get_framebuffer_size=lambda: (0, 0))  # so nothing is drawn
    window.system.knows_places = False
    app = loop.App(window, load_scenario(str(write("f.toml", FLIGHT))), read_controls())

    def frames(*actions):
        for action in actions:
            app.pilot.press(action)
        for _ in range(3):
            clock.now += 1 / 60
            app.frame()

    app.frames = frames
    frames()
    return app


def test_a_key_works_during_a_replay_and_steering_ends_the_replay_and_its_caption(app):
    app.frames("toggle_camera")
    assert app.sim.lab.selected == "matrix" and app.sim.notices.caption == "Watch"
    app.frames("forward")
    assert app.player.finished and app.sim.notices.caption == ""


def test_what_the_mouse_does_during_a_pause_is_dropped(app):
    app.frames("pause")
    app.pilot.look(10, 10)
    app.frames()
    app.frames("pause")
    assert app.sim.ship.orientation.wxyz == (1, 0, 0, 0) and not app.player.finished


def test_a_gpu_starts_at_full_quality(app):
    from spacesim.app.quality import AdaptiveQuality

    adaptive = AdaptiveQuality(SimpleNamespace(name="Radeon", drew_fractals=False))
    assert adaptive.choose(app.sim.frame(), 0.0)[:2] == (2, 1)
