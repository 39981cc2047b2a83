"""The menu, worked through a stand-in window. Every flight here must replay bit for bit."""

import math
import sys
from pathlib import Path

import numpy as np
import pyglet.clock
import pytest
from helpers import hold, write
from PIL import Image
from stand_in_window import make_app

from spacesim.camera import PRECISIONS
from spacesim.camera.mistakes import MISTAKES
from spacesim.control import actions
from spacesim.control.actions import ACTIONS, Action
from spacesim.control.mode import MODES
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.lessons import LESSONS
from spacesim.flight.steps import VIEWS
from spacesim.rotation.splines import INTERPOLATIONS
from spacesim.world import dates


def menu_of(app):
    return app.menu_devices.menu


def choose(app, text):
    """All in one frame, as the quickest typist would."""
    app.window.keys("F10", *text, "ENTER")
    assert not menu_of(app), f"nothing matches {text!r}"


def matches(app, text):
    app.window.keys("F10", *text)
    rows = menu_of(app).rows
    app.window.key("ESCAPE")
    return rows


def listed(app):
    """The rows that Down alone reaches."""
    app.window.key("F10")
    rows = []
    while (row := menu_of(app).row) not in rows:
        rows.append(row)
        app.window.key("DOWN")
    app.window.key("ESCAPE")
    return rows


def test_every_pressed_action_is_listed_whenever_it_has_an_effect(fly_live):
    """An action that is missing must be one that only answers with a notice, or does nothing."""
    app, seen = fly_live(solid=True), {"menu", "lessons"}  # those two open the menu
    pressed = {name for name, action in ACTIONS.items() if action.kind != "hold"}
    sim = app.flight.sim

    def state():
        tours = len(sim.tours.waypoints), sorted(Path().glob("*.tum"))
        return sim.ship.autopilot, sim.docking.berth, sim.targets.index, sim.views.chart, tours

    for keys in ("", "next_scene", "next_target", "waypoint", "waypoint", "solar_system"):
        app.frames(*keys.split())
        present = {row.action for row in listed(app)}
        seen |= present
        for name in sorted(pressed - present - {"menu", "lessons"}):
            before = state()
            app.frames(name)
            assert state() == before, name
    assert seen - {""} == pressed


def test_a_new_action_appears_with_no_more_work(fly_live, monkeypatch):
    monkeypatch.setitem(ACTIONS, "wave", Action("press", actions.LAB, "Wave", "Greet the station."))
    app = fly_live()
    assert [row.title for row in matches(app, "greet")] == ["Wave"]
    assert "Wave" in [row.title for row in listed(app)]


def test_it_has_only_what_applies(fly_live):
    app = fly_live()
    titles = {row.title for row in listed(app)}
    assert not titles & {"Go to the target", "Chart", "Save the tour", "Stop time", "Saturn"}
    assert not matches(app, "real part")


def test_each_value_of_a_choice_has_a_row_and_is_set_directly(fly_live):
    app = fly_live()
    sim = app.flight.sim
    for name, values, present in (
        ("mode", MODES, lambda: sim.modes.mode),
        ("view", VIEWS, lambda: sim.views.view),
        ("precision", PRECISIONS, lambda: sim.lab.precision),
        ("mistake", MISTAKES, lambda: sim.lab.mistake),
        ("interpolation", INTERPOLATIONS, lambda: sim.tours.interpolation),
    ):
        for value in reversed(list(values)):
            choose(app, f"{name} {value}")
            app.frames("yaw_left")
            assert present() == value
            current = [row.title for row in listed(app) if row.action == name and row.state]
            assert current == [f"{name.capitalize()}: {value}"]


def test_a_row_shows_its_key_in_force_and_a_switch_its_state(fly_live):
    app = fly_live(controls=read_controls(write("k.toml", '[keys]\nlab = "Home"')))
    for state in ("off", "on"):
        app.window.keys("F10", *"drift")
        lines = app.overlay().menu.lines
        assert (lines[0].title, lines[0].key, lines[0].state) == ("Drift lab", "Home", state)
        assert "hold Tab" in [line.key for line in lines]
        app.window.key("ENTER")


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("sat", "Saturn"),
        ("SATRUN", "Saturn"),
        ("jupitr", "Jupiter"),
        ("neptoone", None),
        ("nymed", "Ganymede"),
        ("drift", "Drift lab"),
        ("dirft", "Drift lab"),
        ("sun", "The Sun"),
        ("séléné", "Selene"),
        ("lab drift", "Drift lab"),
        ("coasts", "Flight assist"),
        ("orthonormalize", "Re-orthonormalise"),
        ("8 april 2024", "8 April 2024, 00:00 UTC"),
        ("gate 11", "Gate 11"),
        ("(*[", None),
    ],
)
def test_the_best_match_comes_first(text, title):
    from spacesim.app.menu.listing import Situation, all_rows
    from spacesim.app.menu.menu import Menu

    sim = open_flight().playable.player().sim
    menu = Menu(all_rows(Situation(sim, None, ["system"], {})), 0.0)
    menu.set_text(text)
    assert (menu.row and menu.row.title) == title


def test_its_names_of_the_solar_systems_bodies_are_the_right_ones():
    from spacesim.app.menu.listing import SOL_BODIES
    from spacesim.sol.system import solar_system

    assert tuple(body.name for body in solar_system(0.0).body) == SOL_BODIES


@pytest.mark.parametrize("scene", ["empty", "sol"])
def test_sat_and_enter_flies_to_saturn(fly_live, scene):
    app = fly_live(scene, time_rate=1)
    choose(app, "sat")
    app.flight.perform(hold("", 15))
    sim = app.flight.sim
    assert sim.targets.body.name == "Saturn"
    assert math.dist(sim.ship.motion.position, sim.targets.body.position) < 8 * 60_268


def test_a_body_with_a_shared_name_is_reached_by_its_number(fly_live):
    body = '[[body]]\nkind = "marker"\nname = "Buoy {{help}}"\nposition = [0, {}, -9]\n'
    app = fly_live(str(write("s.toml", body.format(5) + body.format(-5))))
    choose(app, "buoy 2")
    app.frames(count=60)
    assert app.flight.sim.targets.index == 1 and app.flight.sim.ship.motion.position[1] < 0


def test_each_scene_is_chosen_directly(fly_live):
    app = fly_live()
    for text, index in (("fract", 2), ("sol", 3), ("scene system", 1), ("empty", 0)):
        choose(app, text)
        assert app.flight.sim.surroundings.index == index


def test_dates_and_rates_of_time(fly_live):
    app = fly_live()
    clock = app.flight.sim.date_clock
    choose(app, "12 aug 2026 17:46")
    assert (app.flight.sim.scene.date, clock.time_rate) == (dates.parse("2026-08-12T17:46"), 1)
    for text, rate in (("hour", 3600), ("reverse", -3600), ("a day", -86_400), ("stop time", 0)):
        choose(app, text)
        app.frames()
        assert clock.time_rate == rate
    choose(app, "1999")
    assert clock.date == dates.parse("1999-01-01")
    choose(app, "now")
    assert clock.time_rate == 1 and clock.date == pytest.approx(dates.parse(dates.now()), abs=60)
    app.window.keys("F10", *"1 may 1500", "ENTER")
    assert "1700 to 2200" in menu_of(app).row.about


def test_without_the_skys_packages_it_says_what_to_install(fly_live, monkeypatch):
    app = fly_live()
    monkeypatch.delitem(sys.modules, "spacesim.sol", raising=False)
    monkeypatch.setitem(sys.modules, "astronomy", None)
    choose(app, "mars")
    assert ".[sky]" in app.overlay().message and app.flight.sim.surroundings.index == 0


@pytest.mark.parametrize("lesson", LESSONS[:-1], ids=lambda lesson: lesson.name)
def test_a_lesson_is_found_by_its_title(fly_live, lesson):
    app = fly_live()
    choose(app, lesson.title)
    assert app.shown.flight == open_flight(lesson.name).playable.flight


def test_in_a_lesson_a_view_is_the_lessons_and_a_place_ends_it(fly_live):
    app = fly_live()
    app.window.keys("F4", "4")
    choose(app, "overview")
    assert (app.shown.views.view, app.flight.sim.views.view) == ("overview", "cockpit")
    choose(app, "fractals")
    assert app.shown is app.flight.sim and app.shown.surroundings.index == 2


def test_a_digit_plays_a_lesson_only_after_the_lessons_key(fly_live):
    app = fly_live()
    app.window.keys("F10", "2")
    assert menu_of(app).text == "2" and not app.lessons.playing
    app.window.keys("F4", "2")
    assert app.lessons.playing and not menu_of(app)


def test_typing_never_flies_and_held_keys_are_let_go(fly_live):
    app = fly_live()
    app.window.key("w", up=False)
    app.frames()
    app.window.key("`", up=False)
    app.window.key("`")  # which repeats
    ticks = app.flight.sim.ticks
    app.window.keys(*"sadq lcmb", "UP", "BACKSPACE")
    app.frames()
    assert menu_of(app).text == "sadq lcm" and app.flight.sim.ticks == ticks
    app.window.key("ESCAPE", up=False)
    app.window.keys("ESCAPE")  # which repeats too
    app.window.key("w", up=False)
    app.frames(count=200)
    app.flight.outputs.flush(app.flight.sim, math.inf)
    steps = open_flight("r.toml").playable.flight.step
    assert [step.hold for step in steps] == [(), ("forward",), ()]
    assert not any(step.press for step in steps) and not app.on_close.called


def test_a_key_that_was_pressed_just_before_counts_first(fly_live):
    app = fly_live()
    app.window.keys("m", "F10", *"thal")
    assert menu_of(app).row.title == "Thalassa"


def test_an_action_that_needs_a_held_key_is_held_for_a_moment(fly_live, monkeypatch):
    app, later = fly_live(), []
    monkeypatch.setattr(pyglet.clock, "schedule_once", lambda do, seconds: later.append(do))
    choose(app, "zoom in")
    app.frames(count=30)
    assert app.flight.sim.ship.fov < 55 and app.overlay().message == "For more, hold ."
    later.pop()(0)
    assert app.input_state.held().hold == ()


def test_enter_and_backspace_do_not_answer_the_offer_of_school(fly_live):
    app = fly_live("system", solid=True)
    choose(app, "back to the start")
    app.frames()
    assert app.overlay().offer and not app.shown.trainer.exercise


def test_quit_closes_the_window_and_esc_only_the_menu(fly_live):
    app = fly_live()
    app.window.system.capture_mouse(True)
    app.window.key("F10")
    assert not app.window.system.mouse_captured
    app.window.key("ESCAPE")
    app.frames()
    assert app.window.system.mouse_captured and not app.on_close.called
    choose(app, "quit")
    assert app.on_close.called


def test_the_menu_is_in_no_screenshot(fly_live):
    app = fly_live(lays_out=True)
    plain = np.asarray(app.picture())
    app.window.keys("F10", "F12")
    assert menu_of(app) and list(Path().glob("spacesim*.png"))
    assert np.array_equal(np.asarray(app.picture()), plain)


def test_the_mouse_chooses_a_group_scrolls_highlights_and_chooses_a_row(fly_live):
    app = fly_live("system", lays_out=True)
    window = app.window

    def place_of(link):
        app.frames(count=1)
        points = ((x, y) for y in range(0, 360, 4) for x in range(0, 640, 16))
        return next((x, y) for x, y in points if app.hud.link_at(x / 640, y / 360) == link)

    window.key("F10")
    window.click(*place_of("Camera and view"))
    window.mouse("scroll", 300, 200, 0, -2.5)
    assert app.overlay().menu.first == 2
    window.mouse("motion", *place_of(6), 1, 1)
    assert menu_of(app).row.title == "View: chase"
    window.click(*place_of(7))
    assert app.shown.views.view == "overview" and not menu_of(app)
    window.key("F10")
    app.frames(count=1)
    window.click(2, 2)
    assert not (menu_of(app) or window.system.mouse_captured)
    assert app.shown.ship.controls.throttle == 1


def test_a_gamepad_opens_it_and_chooses_and_flies_nothing_meanwhile(fly_live):
    app, pad = fly_live(), object()

    def tap(*buttons):
        for button in buttons:
            app.gamepads.on_button_press(pad, button)
            app.gamepads.on_button_release(pad, button)

    tap("guide", "rightshoulder", "dpright", "dpleft", "x", "dpdown")
    for throw in (-0.7, -0.55, -0.9, 0):  # one push of the stick, which wavers
        app.gamepads.on_stick_motion(pad, "leftstick", (0, throw))
    menu = menu_of(app)
    assert menu.group == menu.groups[1] and menu.highlighted == 2
    tap(*["dpdown"] * ([row.title for row in menu.rows].index("Scene: fractals") - 2))
    tap("a", "guide", "b")
    app.frames()
    sim = app.flight.sim
    assert not menu_of(app) and sim.surroundings.index == 2 and sim.lab.selected == "quaternion"
    assert sim.ship.controls.levels == (0,) * 7


@pytest.mark.parametrize(
    ("keys", "opens"),
    [
        ('hud = "F10"', "`"),
        ('hud = "`"', "F10"),
        ('hud = ["F9", "F10", "`"]', "F4"),
        ('menu = "M"\nnext_scene = []', "m"),
    ],
)
def test_a_key_file_keeps_the_keys_that_it_took_and_the_menu_still_opens(fly_live, keys, opens):
    app = fly_live(controls=read_controls(write("k.toml", f"[keys]\n{keys}")))
    app.window.keys(opens, *"mars")
    assert menu_of(app).text == "mars"


def test_a_choice_of_a_place_takes_the_controls_from_a_replay(monkeypatch):
    app = make_app(monkeypatch, open_flight("tour"), record=False)
    choose(app, "selene")
    assert app.flight.player.finished and app.flight.sim.ship.autopilot


KEYS = [
    *["F10", "ENTER", "DOWN", "RIGHT"] * 6,
    *("F4", "`", "ESCAPE", "UP", "LEFT", "TAB", "BACKSPACE", "PAGEDOWN", "END", "F3", "F7", "F9"),
    *"wasdqenmlcgxbt/[]. 1268",
]
WORDS = ["sat", "moon", "2026-08-12", "hour", "rev", "face", "orbit", "tour", "fractals", "float"]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 7))]
)
def test_random_keys_and_clicks_replay_bit_for_bit(fly_live, seed, monkeypatch):
    rng = np.random.default_rng(seed)
    app = fly_live("system", lays_out=True, solid=True, fine_aim=True, time_rate=1)
    monkeypatch.setattr(app, "picture", lambda: Image.new("RGB", (2, 2)))
    chosen, choose_row = [], app.choose
    app.choose = lambda row: (chosen.append(row), choose_row(row))
    for _ in range(300 if seed == 0 else 1500):
        match rng.integers(10):
            case 0:
                app.window.keys("F10", *rng.choice(WORDS), "ENTER")
            case 1:
                app.window.click(*rng.integers((640, 360)))
            case _:
                app.window.key(str(rng.choice(KEYS)), up=rng.random() < 0.9)
        app.frames(count=rng.integers(3))
        assert np.isfinite(app.shown.ship.motion.position).all()
    assert len({row.title for row in chosen}) > 10


def test_a_choice_closes_the_help_page(fly_live):
    app = fly_live()
    app.window.key("h")
    choose(app, "drift")
    assert app.shown.lab.split and not app.shown.notices.help


def test_the_wheel_scrolls_to_the_last_row_and_back_to_the_first_and_no_further(fly_live):
    app = fly_live()
    app.window.keys("F10", "e")
    menu = menu_of(app)
    for notches, shown in ((-3, menu.rows[3:12]), (-500, menu.rows[-9:]), (500, menu.rows[:9])):
        app.window.mouse("scroll", 320, 180, 0, notches)
        lines = menu.view(app.overlay()).lines
        assert [line.title for line in lines] == [row.title for row in shown]
        assert menu.row is shown[0]


def test_an_f_key_of_the_flight_does_nothing_in_the_menu(fly_live):
    app = fly_live()
    app.window.keys("F10", "F2", "F3", "ESCAPE")
    assert app.flight.sim.notices.hud and not app.flight.paused


def test_where_a_keys_text_comes_first_its_letter_is_typed_once_and_its_key_still_closes(fly_live):
    app = fly_live()
    app.window.system.text_comes_first = True
    for character, text in (("m", "m"), ("`", None)):
        app.window.key("F10")
        app.menu_devices.on_text("§" if text is None else character)
        app.menu_devices.on_key(character.upper(), "menu" if text is None else None)
        assert (menu_of(app) and menu_of(app).text) == text
        app.menu_devices.close()
