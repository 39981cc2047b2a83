"""The frame loop's decisions, with a stand-in for the window and for the clock."""

import math
import re
import sys
import threading
from itertools import pairwise

import pytest
from helpers import fly, hold, wait_for, write
from stand_in_window import make_app

from spacesim.control.actions import ACTIONS
from spacesim.files.flights import open_flight
from spacesim.world import dates
from spacesim.world.generated import background

FLIGHT = 'scene = "empty"\n[[step]]\ncaption = "Watch"\nseconds = 60\n'


@pytest.fixture
def app(monkeypatch):
    return make_app(monkeypatch, open_flight(str(write("f.toml", FLIGHT))), record=False)


@pytest.fixture
def live(fly_live):
    return fly_live()


def test_a_key_works_during_a_replay_and_steering_ends_the_replay_and_its_caption(app):
    app.frames("toggle_camera")
    assert app.flight.sim.lab.selected == "matrix" and app.flight.sim.notices.caption == "Watch"
    app.frames("forward")
    assert app.flight.player.finished and app.flight.sim.notices.caption == ""


def test_what_the_mouse_does_during_a_pause_is_dropped(app):
    app.frames("pause")
    app.input_state.look(10, 10)
    app.frames()
    app.frames("pause")
    assert app.flight.sim.ship.orientation.wxyz == (1, 0, 0, 0) and not app.flight.player.finished


def test_a_key_that_ends_a_sleep_is_not_taken_as_held_all_through_it(live):
    ticks = live.flight.sim.ticks
    live.clock.now += 0.1
    live.frames("yaw_left", count=1)
    assert live.flight.sim.ticks == ticks + 14
    woken, plain = (
        live.flight.sim.ship.orientation,
        fly(hold("yaw_left", 2 / 120)).sim.ship.orientation,
    )
    assert woken.wxyz == pytest.approx(plain.wxyz, abs=1e-9) and woken.y


def test_no_time_passes_for_the_sleep_that_a_pause_ends_in(live):
    live.frames("pause")
    ticks = live.flight.sim.ticks
    live.clock.now += 0.1
    live.frames("pause", count=1)
    assert live.flight.sim.ticks == ticks


def test_while_paused_with_the_method_shown_a_turn_key_takes_one_large_step(live):
    live.frames("pause")
    live.frames("yaw_left")
    assert live.flight.sim.ship.orientation.wxyz == (1, 0, 0, 0)
    live.frames("method")
    for _ in range(3):
        live.frames("yaw_left")
    assert live.flight.sim.ship.orientation.wxyz == pytest.approx(
        (0.5**0.5, 0, -(0.5**0.5), 0), abs=1e-6
    )
    assert live.flight.sim.lab.camera_set.steps == 3


def test_in_the_overview_the_mouse_orbits_paused_or_not_and_turns_no_ship(live):
    live.frames("view", "view")
    eyes = set()
    for actions in ((), ("pause",), ()):
        live.input_state.look(5, 20)
        live.frames(*actions)
        eyes.add(live.flight.sim.frame().panes[0].position)
    assert len(eyes) == 3 and live.flight.sim.ship.orientation.wxyz == (1, 0, 0, 0)


def test_orbiting_does_not_end_a_replay(app):
    app.frames("view", "view")
    app.input_state.look(5, 20)
    app.frames()
    assert not app.flight.player.finished


@pytest.mark.parametrize("ending", ["by itself", "quit", "from the menu"])
def test_a_lesson_gives_the_flight_back_where_it_was(live, ending):
    live.frames("forward", "waypoint", count=30)
    before = (
        live.flight.sim.ticks,
        live.flight.sim.ship.motion.position,
        live.flight.sim.ship.motion.velocity,
    )
    live.window.keys("F4", *["DOWN"] * 4, "ENTER")
    live.frames("forward", "waypoint", "reset", "view")
    assert live.shown.flight.scene == "interpolation" and live.shown.views.view == "chase"
    if ending == "by itself":
        while live.lessons.playing:
            live.frames(count=1)
        assert live.flight.sim.seconds < 1
    elif ending == "quit":
        live.press("quit")
    else:
        live.window.keys("F10", "ENTER")
    assert (
        live.shown.ticks,
        live.flight.sim.ship.motion.position,
        live.flight.sim.ship.motion.velocity,
    ) == before
    assert len(live.flight.sim.tours.waypoints) == 1 and live.flight.sim.views.view == "cockpit"
    live.frames("yaw_left", count=10)


def test_a_digit_plays_that_lesson_and_a_paused_flight_stays_paused(live):
    live.window.keys("F3", "F4", "2")
    live.frames()
    assert live.shown.lab.mistake == "rotate-first" and live.shown.ticks > 0
    live.frames("quit")
    assert live.running.paused and live.shown is live.flight.sim


@pytest.mark.parametrize("in_a_lesson", [False, True])
def test_esc_closes_the_help_page_before_anything_else(live, monkeypatch, in_a_lesson):
    closed = []
    monkeypatch.setattr(live, "on_close", lambda: closed.append(True))
    live.window.system.mouse_captured = False
    if in_a_lesson:
        live.window.keys("F4", "1")
    live.frames("help")
    live.frames("quit")
    assert not (live.shown.notices.help or closed) and bool(live.lessons.playing) == in_a_lesson
    live.frames("quit")
    assert not live.lessons.playing and bool(closed) != in_a_lesson


def test_every_action_has_exactly_one_owner(live):
    from spacesim.app.actions import WINDOW_ACTIONS

    own = set(WINDOW_ACTIONS) - {"solar_system"}  # which the window passes on, with the date
    for kind, owned in (("window", own), ("press", live.shown.handlers)):
        assert set(owned) == {name for name, action in ACTIONS.items() if action.kind == kind}


def test_a_drag_a_pan_the_wheel_and_a_zoom_in_orbit_are_recorded(live):
    live.frames("mode", "mode")
    live.input_state.look(10, 40)
    live.input_state.pan(0.1, 0.2)
    live.input_state.dolly(0.5, eased=True)
    live.frames("zoom_in", count=40)
    ship = live.flight.sim.ship
    assert math.dist(ship.motion.position, ship.driver.target) == pytest.approx(
        ship.controls.first_cruise
    )
    assert ship.fov < 50


def test_one_key_goes_to_the_solar_system_as_it_is_now_and_is_recorded(live):
    live.frames("solar_system")
    live.frames("back", "later", count=20)
    sim = live.flight.sim
    assert sim.scene.date == pytest.approx(dates.parse(dates.now()), abs=600)
    assert "type a name or a date" in sim.notices.notice and sim.date_clock.time_rate == 1


def test_without_its_extra_that_key_says_so_and_the_flight_goes_on(live, monkeypatch):
    monkeypatch.delitem(sys.modules, "spacesim.sol", raising=False)
    monkeypatch.setitem(sys.modules, "astronomy", None)
    scene = live.flight.sim.scene
    live.frames("solar_system", "forward")
    assert ".[sky]" in live.overlay().message
    assert live.flight.sim.scene is scene and any(live.flight.sim.ship.motion.velocity)


def test_the_background_leaves_a_core_free_during_the_launch_and_no_longer(live, monkeypatch):
    scheduled, all_may_work = [], []
    monkeypatch.setattr("pyglet.clock.schedule_once", lambda call, _: scheduled.append(call))

    def run_the_loop():
        all_may_work.append(background._all_may_work.is_set())
        scheduled[0](0.5)
        all_may_work.append(background._all_may_work.is_set())

    monkeypatch.setattr(live._pacer, "run", run_the_loop)
    live.window.close = live.gamepads.watch = lambda: None
    live.run()
    assert all_may_work == [False, True]


def test_the_window_shows_how_far_the_maps_are(live):
    go_on = threading.Event()
    jobs = [background.submit(go_on.wait), background.submit(list)]
    try:
        assert re.fullmatch(r"Making maps .*: \d+ of \d+ done", live.overlay().message)
    finally:
        go_on.set()
    wait_for(lambda: not live.overlay().message, "the jobs")
    assert all(job.done() for job in jobs)


@pytest.mark.parametrize("presses", ["", "mode", "view view"], ids=["free", "level", "overview"])
@pytest.mark.parametrize("hz", [75, 144])
def test_a_steady_mouse_turns_the_drawn_view_steadily(live, presses, hz):
    live.frames(*presses.split(), count=90)
    angles = []
    for _ in range(hz // 2):
        live.input_state.look(0, 60 / hz)
        live.clock.now += 1 / hz
        live.frame()
        back = live._frame_to_draw().panes[0].matrix[2]
        angles.append(math.degrees(math.atan2(back[0], back[2])))
    rates = [(new - old) * hz for old, new in pairwise(angles)]
    assert rates == pytest.approx([60] * len(rates), rel=1e-3)


@pytest.mark.parametrize("answer", ["reset", "go_to quit"])
def test_school_is_offered_until_it_is_declined_or_left(monkeypatch, answer):
    app = make_app(monkeypatch, open_flight(None, "system", solid=True))
    app.window.system.mouse_captured = False
    app.frames("forward")
    assert "flight school" in app.overlay().offer and app.shown.ship.motion.position[2] < 0
    for action in answer.split():
        app.frames(action)
        assert bool(app.shown.trainer.exercise) == (action == "go_to")
    app.flight.close()
    later = make_app(monkeypatch, open_flight(None, "system", solid=True))
    assert app.overlay().offer == later.overlay().offer == ""
    later.flight.close()


def test_the_last_lesson_starts_school_in_the_recorded_flight(live):
    live.window.keys("F4", "8")
    live.frames("forward")
    assert live.shown is live.flight.sim and live.shown.trainer.exercise.name == "thrust"


def test_a_best_time_is_kept_for_the_next_launch_unless_a_file_flew_it(monkeypatch):
    gate = '[[body]]\nkind = "gate"\nposition = [0, 0, {}]\n'
    scene = str(write("s.toml", "speed = 10\n" + gate.format(-1) + gate.format(-4)))
    played = make_app(
        monkeypatch, open_flight(None, scene, solid=True, step=(hold("forward boost", 1),))
    )
    played.frames(count=70)
    assert played.shown.course.best
    played.flight.close()

    flown = make_app(monkeypatch, open_flight(None, scene, solid=True))
    flown.frames("forward", count=70)
    flown.flight.close()
    later = make_app(monkeypatch, open_flight(None, scene, solid=True))
    assert later.shown.course.best == flown.shown.course.seconds > played.shown.course.best
    later.flight.close()
