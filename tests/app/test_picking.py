"""Clicks on bodies, at pixels that are worked out by hand."""

import math

import pytest
from helpers import project, write
from stand_in_window import SIZE

from spacesim.flight.steps import Step

BODIES = {
    "Big": ("planet", (0, 0, -40), 12),
    "Before": ("marker", (2, 2, -20), 0.05),
    "Behind": ("marker", (-8, 0, -80), 1),
    "Far": ("marker", (600, 0, -1000), 0.2),
    "Its moon": ("marker", (601, 0, -1000), 0.02),
    "Named": ("marker", (-20, -5, -30), 1),
}
SKY = (320, 20)


def pixel(name):
    return project(BODIES[name][1], SIZE)


@pytest.fixture
def start(fly_live):
    text = 'speed = 10\n[[body]]\nkind = "belt"\nposition = [0, 0, -40]\nradius = 30\nrocks = 1\n'
    for name, (kind, position, radius) in BODIES.items():
        text += f'[[body]]\nkind = "{kind}"\nname = "{name}"\nposition = {list(position)}\n'
        text += f"radius = {radius}\nlabel = {str(name == 'Named').lower()}\n"
    return lambda **settings: fly_live(str(write("s.toml", text)), lays_out=True, **settings)


def state(app):
    body = app.flight.sim.targets.body
    return body and body.name, app.window.system.mouse_captured


def slow_click(app, x, y):
    app.frames(count=30)
    app.window.click(x, y)


@pytest.mark.parametrize(
    ("at", "shift", "name"),
    [
        ("Big", (90, 0), "Big"),  # its radius is 98 pixels
        ("Before", (3, 3), "Before"),
        ("Behind", (0, 0), "Big"),
        ("Its moon", (1, 0), "Far"),
        ("Named", (20, -20), "Named"),  # on its label
    ],
)
def test_a_click_selects_what_is_seen_there_and_leaves_the_mouse_free(start, at, shift, name):
    app = start()
    app.window.click(*(pixel(at) + shift))
    assert state(app) == (name, False) and not app.flight.sim.ship.autopilot


def test_a_click_on_the_sky_or_on_the_target_captures_the_mouse(start):
    app = start()
    app.window.click(*pixel("Big"))
    for place in (SKY, pixel("Big")):
        slow_click(app, *place)
        assert state(app) == ("Big", True) and not app.flight.sim.ship.autopilot
        app.press("quit")


def test_a_planet_that_fills_the_view_is_selected_and_the_mouse_captured_too(start):
    app = start(fov=20)
    app.window.click(100, 300)
    assert state(app) == ("Big", True)


@pytest.mark.parametrize("settings", [{}, {"fov": 20}, {"mode": "orbit"}], ids=str)
def test_a_double_click_goes_there(start, settings):
    app = start(**settings)
    for _ in range(2):
        app.window.click(300, 200)
        app.frames(count=10)
    assert state(app)[0] == "Big" and app.flight.sim.ship.autopilot


def test_with_the_mouse_captured_the_crosshair_picks(start):
    app = start()
    app.window.click(*SKY)
    app.flight.perform(Step(turn=(0, -math.degrees(math.atan(0.6)), 0)))
    slow_click(app, *SKY)
    assert state(app) == ("Far", True)
    app.flight.perform(Step(turn=(40, 0, 0)))
    slow_click(app, *pixel("Big"))
    assert state(app) == (None, True)


def test_in_orbit_a_drag_selects_nothing_and_a_click_moves_the_orbit(start):
    app = start(mode="orbit")
    x, y = pixel("Named")
    app.window.mouse("press", x, y, 1, 0)
    for step in (10, -10):
        app.window.mouse("drag", x + max(step, 0), y, step, 0, 1, 0)
    app.window.mouse("release", x, y, 1, 0)
    assert state(app) == (None, False)
    slow_click(app, x, y)
    assert app.flight.sim.ship.driver.target == BODIES["Named"][1]


def test_each_pane_of_a_split_view_picks_through_its_own_camera(start):
    app = start()
    app.frames("lab")
    x, y = project(BODIES["Before"][1], (320, 360))
    app.window.click(320 + x, y)
    assert state(app)[0] == "Before"


def test_a_name_on_the_chart_selects_its_planet(fly_live):
    app = fly_live("sol", lays_out=True, sky="none")
    app.flight.perform(Step(position=(0.0, 0.0, 9e9), orientation=(1, 0, 0, 0), press="chart"))
    app.frames()
    (saturn,) = (body for body in app.shown.scene.body if body.name == "Saturn")
    x, y = project((*saturn.position[:2], saturn.position[2] - 9e9), SIZE)
    app.window.click(x + 15, y - 11)
    assert app.shown.targets.body is saturn
