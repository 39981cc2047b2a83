"""Typing and scrolling on a Mac, through pyglet's own text view and view."""

import math
from types import SimpleNamespace
from unittest.mock import MagicMock

import pyglet.clock
import pytest
import stand_in_window
from cocoa import UNDER_ESC_IN_EUROPE, Devices, install_view
from helpers import write

from spacesim import FlyController, QuaternionCamera
from spacesim.desktop.macos import MacOS
from spacesim.desktop.system import System
from spacesim.embed import attach
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls

pytestmark = pytest.mark.usefixtures("view")


@pytest.fixture
def view(monkeypatch):
    monkeypatch.setattr(stand_in_window, "System", MacOS)
    monkeypatch.setattr("spacesim.input.toolkits.pyglet.this_system", lambda: MacOS)
    return install_view(monkeypatch)


@pytest.fixture
def mac(view, fly_live, monkeypatch):
    """Makes the app, with a Mac's devices as `app.mac`."""

    def make(*arguments, **settings):
        app = fly_live(*arguments, **settings)
        app.mac = Devices(view, app.window)
        monkeypatch.setattr(pyglet.clock.get_default(), "time", app.clock.perf_counter)
        return app

    return make


@pytest.mark.parametrize("opening", [("F10", ""), ("BACKQUOTE", "`"), (UNDER_ESC_IN_EUROPE, "§")])
def test_the_menu_gets_every_letter_and_its_own_key_closes_it_again(mac, opening):
    app = mac()
    app.mac.key(*opening, up=False)  # a quick typist has not yet let it go
    app.mac.type("12 aug 2026")
    app.mac.key(*opening, down=False)
    menu = app.menu_devices.menu
    assert (menu.text, menu.row.title) == ("12 aug 2026", "12 August 2026, 00:00 UTC")
    app.mac.key("BACKSPACE", repeats=10)
    app.mac.key(*opening)
    assert app.menu_devices.menu is None


def test_a_letter_after_tab_and_a_held_letter_are_typed_too(mac):
    app = mac()
    for name in ("F10", "TAB"):
        app.mac.key(name)
    app.mac.type("m")
    app.mac.key("o", "o", repeats=1)
    assert app.menu_devices.menu.text == "moo"


def test_return_chooses_the_row_that_is_highlighted(mac):
    app = mac()
    app.mac.key("F10")
    for name in ("DOWN", "DOWN", "RETURN"):
        app.mac.key(name)
    assert app.lessons.playing.sim.flight.step == open_flight("drift").playable.flight.step


def test_a_digit_plays_its_lesson(mac):
    app = mac()
    app.mac.key("F4")
    app.mac.type("3")
    assert app.lessons.playing.sim.flight.step == open_flight("drift").playable.flight.step


def test_the_hints_name_a_key_that_needs_no_fn(mac):
    assert mac().overlay().with_key_names("{menu} {help} {dock}") == "` H F9"


@pytest.fixture
def host(view):
    """A program whose text field takes the letter a, with a controller attached."""
    window = stand_in_window.Window()
    window.system.stop_listening()
    window.close = lambda: None
    window.push_handlers(on_text=lambda text: text == "a")
    controller = FlyController(QuaternionCamera())
    with attach(window, controller):
        yield Devices(view, window), controller


def test_a_key_whose_text_the_host_takes_does_not_fly_and_stops_no_other(host):
    devices, controller = host
    devices.key("w", "w", up=False)
    devices.key("a", "a", up=False, repeats=2)
    devices.key("r", "r", up=False)
    controller.update(0.1)
    x, y, z = controller.camera.position
    assert x == 0 and y > 0 and z < 0


def swipe(app, delta, events, **how):
    """Scroll for half a second, and return by how many notches the speed has changed."""
    before = app.flight.sim.ship.controls.cruise
    for _ in range(events):
        app.mac.scroll(delta, **how)
    app.frames(count=30)
    return 2 * math.log2(app.flight.sim.ship.controls.cruise / before)


def test_a_swipe_of_300_points_is_five_notches_in_the_systems_direction(mac):
    app = mac()
    assert swipe(app, 1.001, 30) == pytest.approx(5)
    assert swipe(app, -1.002, 30) == pytest.approx(-5)


def test_a_hard_swipe_is_capped_for_each_second(mac):
    app = mac()
    assert [swipe(app, 20, 30) for _ in range(2)] == pytest.approx([8, 0])
    app.frames()
    assert swipe(app, 20, 30) == pytest.approx(8)


def test_each_slow_notch_of_a_real_wheel_counts(mac):
    assert swipe(mac(), -0.1, 3, is_trackpad=False) == pytest.approx(-3)


def test_a_swipe_brings_an_orbit_closer_and_scrolls_the_menu_as_a_page(mac):
    app = mac(mode="orbit", target=(0, 0, -100))
    swipe(app, 1, 12)
    app.frames(count=60)
    ship = app.flight.sim.ship
    assert math.dist(ship.motion.position, ship.driver.target) == pytest.approx(100 * 0.85**2)
    app.mac.key("F10")
    app.mac.type("e")
    app.mac.scroll(-12.5)
    assert app.menu_devices.menu.highlighted == 2


@pytest.mark.parametrize(
    ("system", "setting", "looks"),
    [(MacOS, "", 0), (MacOS, "enabled = true", 2), (System, "", 2), (System, "enabled = false", 0)],
)
def test_on_a_mac_gamepads_are_looked_for_only_when_the_user_asks(
    mac, monkeypatch, system, setting, looks
):
    manager = MagicMock()
    monkeypatch.setattr(stand_in_window, "System", system)
    monkeypatch.setattr("spacesim.input.toolkits.pyglet.this_system", lambda: system)
    monkeypatch.setattr(pyglet, "input", SimpleNamespace(ControllerManager=manager))
    monkeypatch.setattr(pyglet, "app", MagicMock())
    keys = write("k.toml", f"[gamepad]\n{setting}")
    mac(controls=read_controls(keys)).gamepads.watch()

    monkeypatch.setattr(pyglet.clock.get_default(), "schedule_once", lambda start, _: start(0))
    (window := stand_in_window.Window()).close = lambda: None
    attach(window, FlyController(QuaternionCamera()), keys=keys).close()
    assert manager.call_count == looks
