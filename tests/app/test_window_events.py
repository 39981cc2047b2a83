"""What the window's own keys and events do, in a stand-in window."""

from pathlib import Path
from unittest.mock import MagicMock

import pytest
from helpers import hold
from stand_in_window import make_app

from spacesim.embed import offscreen
from spacesim.errors import UserError
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Step
from spacesim.hud.overlay import Overlay


def test_full_screen_frees_the_mouse_and_lets_go_of_the_keys(fly_live):
    app = fly_live()
    app.window.system.capture_mouse(True)
    app.window.key("w", up=False)
    app.window.key("F11")
    app.frames()
    assert app.window.fullscreen and not app.window.system.mouse_captured
    assert app.input_state.held().hold == ()


def test_a_hidden_window_stands_still_and_is_drawn_anew_when_it_is_shown(fly_live):
    app = fly_live()
    app.screen.show, ticks = MagicMock(return_value=1.0), app.shown.ticks
    app.on_hide()
    app.frames()
    assert app.shown.ticks == ticks and not app.screen.show.called
    app.on_show()
    app.frames(count=2)
    assert [call.args[2] for call in app.screen.show.call_args_list] == [True, False]
    assert app.shown.ticks == ticks + 2


def test_the_key_saves_the_tour_and_says_where(fly_live):
    app = fly_live()
    app.frames("save_tour")
    assert app.messages.current == "There is no tour to save: B drops a waypoint"
    app.frames("waypoint", "save_tour")
    assert app.messages.current == f"Saved {next(Path().glob('*.tum'))}"


def test_a_tour_whose_waypoints_are_all_undone_is_not_saved(fly_live):
    app = fly_live()
    app.flight.perform(Step(press="waypoint"))
    app.flight.perform(Step(press="undo_waypoint"))
    app.flight.close()
    assert not list(Path().glob("*.tum"))


def test_a_failure_at_the_end_is_told_and_the_tour_is_still_saved(monkeypatch):
    app = make_app(monkeypatch, open_flight(None, "empty"))
    app.frames("waypoint")
    monkeypatch.setattr(
        "spacesim.files.recording.Recorder.close", MagicMock(side_effect=OSError("x"))
    )
    with pytest.raises(UserError, match="x"):
        app.flight.close()
    assert len(list(Path().glob("*.tum"))) == 1


@pytest.mark.parametrize(
    ("settings", "words"),
    [({}, "New here?"), ({"mode": "orbit"}, "Orbit: drag"), ({"step": (Step(seconds=9),)}, "")],
)
def test_the_first_notice_suits_the_mode_and_a_replay_has_none(monkeypatch, settings, words):
    app = make_app(monkeypatch, open_flight(None, "empty", **settings), record=False)
    app._after_launch(0)
    assert app.shown.notices.notice[:9] == words[:9]


def test_a_replay_that_is_opened_at_its_end_stands_there_with_no_caption(monkeypatch):
    steps = Step(caption="Read me"), hold("forward", 1)
    app = make_app(monkeypatch, open_flight(None, "empty", step=steps), record=False)
    app.flight.hand_over_at_end()
    end = app.shown.ship.motion.position
    app.frames()
    assert app.shown.ship.motion.position == end and end[2] < 0 and not app.shown.notices.caption


def test_the_window_draws_an_old_flight_in_the_latest_look(fly_live):
    app = fly_live(edition=1)
    assert app.shown.frame().look.backdrops and not app.shown.flight.rules.keeps_fine_aim


@pytest.mark.parametrize(
    ("scene", "words"), [("empty", "edges not supersampled"), ("fractals", "at 1/4 size")]
)
def test_bench_draws_every_frame_of_a_still_view_and_says_how(scene, words):
    renderer, overlay = offscreen.renderer(), Overlay(read_controls().keys)
    from spacesim.app.bench import time_frames

    player = open_flight(None, scene).playable.player()
    timings = time_frames(renderer, player, range(4), (640, 360), overlay, None, "low")
    assert len(timings.frames) == len(timings.issued) == 4
    assert all(
        0 < issued <= whole < 100
        for issued, whole in zip(timings.issued, timings.frames, strict=True)
    )
    assert [count for text, count in timings.qualities.items() if words in text] == [4]
