"""Who flies the ship, and the two ways to extend that which the manual describes."""

import math
import re
import sys

import pytest
from helpers import ROOT, between, fly, hold, write

from spacesim import Quaternion
from spacesim.control import actions
from spacesim.flight import pilots
from spacesim.flight.gameplay.training import Exercise, Training
from spacesim.flight.lessons import TRAININGS
from spacesim.flight.steps import Step
from spacesim.world.bodies import Marker

UPSIDE_DOWN = Quaternion(0, 0, 0, 1)


@pytest.fixture
def barrel_roll(monkeypatch, tmp_path):
    """The file and the line that the manual gives."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    file, line, *_ = re.findall(r"```python\n(.*?)```", page.split("## Adding a pilot")[1], re.S)
    write("barrel_roll.py", file)
    monkeypatch.setattr(pilots, "__path__", [*pilots.__path__, str(tmp_path)])
    monkeypatch.setitem(actions.ACTIONS, *eval(f"{{{line}}}", vars(actions)).popitem())
    yield
    del sys.modules["spacesim.flight.pilots.barrel_roll"]


def test_one_file_and_one_line_add_a_pilot(barrel_roll):
    player = fly("barrel_roll", Step(seconds=1))
    assert player.sim.ship.autopilot and between(player.sim.ship.orientation, UPSIDE_DOWN) < 1e-5
    player.perform(Step(seconds=3))
    assert not player.sim.ship.autopilot
    assert between(player.sim.ship.orientation, Quaternion(1, 0, 0, 0)) < 1e-5


def test_steering_takes_the_ship_from_any_autopilot_and_its_spin_fades(barrel_roll):
    player = fly("barrel_roll", Step(seconds=1), hold("forward", 1 / 120))
    ship = player.sim.ship
    assert not ship.autopilot and ship.motion.spin[2] == pytest.approx(math.pi, rel=0.05)
    player.perform(Step(seconds=3))
    # It goes on by the rate times the time constant of the fading.
    assert between(ship.orientation, UPSIDE_DOWN) == pytest.approx(math.pi * 0.2, rel=0.01)


def test_an_autopilot_goes_on_from_the_rate_of_the_keys_without_a_jerk():
    steps = hold("yaw_left", 1), Step(select=1, press="face", seconds=1 / 120)
    spin = fly(*steps, bodies=[Marker(position=(0, 0, 50))]).sim.ship.motion.spin
    assert 0.85 < spin[1] / math.radians(90) < 1


def test_a_lesson_brings_its_own_exercises(monkeypatch):
    def zoomed_in(sim, inputs, done):
        return sim.ship.fov < 40

    exercises = [Exercise("zoom", "Hold {zoom_in}.", zoomed_in)]
    monkeypatch.setitem(TRAININGS, "optics", Training(lambda sim: True, exercises, "Well done."))
    monkeypatch.setitem(actions.ACTIONS, "optics", actions.Action("press", "Learn", "Optics"))
    player = fly("optics", Step(seconds=2))
    assert player.sim.trainer.text == "1/1  Hold {zoom_in}."
    player.perform(hold("zoom_in", 1))
    assert player.sim.trainer.text == "Well done." and player.sim.trainer.ended == {"optics"}
    player.perform(Step(seconds=20))
    assert player.sim.trainer.text == ""
