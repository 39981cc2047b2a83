"""Every instrument, drawn alone on grey and compared closely with its baseline.

To accept a change: `pytest tests/hud --spacesim-accept`, then open every new picture.
"""

import pytest
from helpers import fly, hold, steps_of

from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import MoveTo, Step
from spacesim.hud.overlay import MenuLine, MenuView, Overlay
from spacesim.testing import assert_image
from spacesim.world.bodies import Marker

SMALL, LARGE = (800, 450), (1280, 720)
OVERLAY = Overlay(read_controls().keys, fps=60, paused=True)
STATION = (-78, 12, -235)
TURNED = Step(turn=(20, 35, 10))
BEFORE_THE_PORT = Step(move_to=MoveTo((-74, 62, -186), STATION, seconds=0))
TOUR = "waypoint", hold("forward yaw_left", 1), "waypoint", hold("pitch_up", 1), "waypoint", "tour"
COASTING = "flight_assist", Step(velocity=(30, 5, 4), seconds=0.2)
BUMP = Step(position=(-78, 12, -160), velocity=(0, 0, -90), seconds=0.9)
# For each picture: its size, its scene and its steps.
STATES = {
    "target": (SMALL, "system", [Step(select=2, fov=50), hold("forward up", 1)]),
    "target-behind": (SMALL, "system", [Step(select=2, turn=(10, 150, 30)), *COASTING]),
    "chase": (SMALL, "system", ["view", "sky_grid", Step(turn=(70, 0, 0)), hold("back", 1)]),
    "orbit": (SMALL, "fractals", [Step(select=1, mode="orbit"), hold("left c_w_up", 1)]),
    "tour": (SMALL, "empty", [*TOUR, Step(seconds=2)]),
    "lab": (LARGE, "empty", ["lab", TURNED, hold("soak", 4)]),
    "lab-small": (SMALL, "empty", ["lab", TURNED, hold("soak", 2), "orthonormalize"]),
    "euler": (LARGE, "empty", ["euler", "method", TURNED, hold("pitch_up", 0.6)]),
    "crowded": (SMALL, "empty", ["lab", "euler", "method", TURNED]),
    "method": (SMALL, "empty", ["method", "view", TURNED, hold("yaw_left", 0.5)]),
    "rotate-first": (SMALL, "empty", ["mistake", TURNED, Step(caption="A caption. " * 12)]),
    "no-normalise": (LARGE, "empty", [Step(mistake="no-normalise"), hold("soak", 1)]),
    "docking": (LARGE, "system", [BEFORE_THE_PORT, Step(turn=(4, -7, 20)), hold("forward", 0.5)]),
    "docked": (SMALL, "system", [BEFORE_THE_PORT, "dock", Step(seconds=16)]),
    "school": (SMALL, "system", ["school", "flight_assist", BUMP]),
    "chart": (
        LARGE,
        "sol",
        [
            "chart",
            Step(position=(0, -3e8, 1e8), select="Sun", mode="orbit"),
            Step(time_rate=3600, seconds=1),
        ],
    ),
    "labels": (SMALL, "interpolation", [Step(fov=19, seconds=3)]),
    "soaked": (SMALL, "empty", [Step(mode="level"), Step(precision="float16"), hold("soak", 1)]),
    "walk": (SMALL, "system", [Step(mode="walk", select=1, press="face", seconds=0.5)]),
    "behind-a-gate": (SMALL, "system", [Step(position=(0, 0, -400), turn=(0, 170, 0))]),
    "pole": (SMALL, "empty", ["to_lock", Step(seconds=2.5)]),
    "long-tour": (LARGE, "empty", [*["waypoint", TURNED] * 60, "tour", Step(seconds=14)]),
    "help-small": (SMALL, "empty", ["help"]),
    "help": (LARGE, "empty", ["help"]),
}


def hud_alone(sim, size, overlay=OVERLAY):
    grey = fly(bodies=[Marker(position=(0, 0, -1001), radius=1000, color="#707070")])
    offscreen.hud().lay_out(sim, sim.frame(), size, overlay)
    return offscreen.renderer().image(grey.sim.frame(), size, offscreen.hud().draw)


@pytest.mark.parametrize("name", STATES)
def test_the_instruments_look_as_they_did(name):
    size, scene, steps = STATES[name]
    player = open_flight(None, scene, edition=2, solid=True, step=steps_of(steps)).playable.player()
    player.run()
    assert_image(hud_alone(player.sim, size), name, tolerance=2e-5)


@pytest.mark.parametrize(
    ("name", "size", "text", "rows"),
    [("menu", SMALL, "", 9), ("menu-typed", LARGE, "row", 3), ("menu-empty", SMALL, "nothing", 0)],
)
def test_the_menu_looks_as_it_did(name, size, text, rows):
    states = ["", "on", "off", "chosen"]
    lines = [
        MenuLine("Row " * (1 + 9 * n), "About it. " * 4 * n, "Lab", "K" * (n % 2), states[n % 4])
        for n in range(rows)
    ]
    first, total = (0, rows) if text else (4, 20)
    menu = MenuView(text, ["Learn", "Lab"], None if text else "Lab", lines, first, first + 2, total)
    overlay = OVERLAY._replace(menu=menu, message="" if text else "A long message. " * 9)
    assert_image(hud_alone(fly(edition=2).sim, size, overlay), name, tolerance=2e-5)
