"""Choosing a target, and turning to it."""

import math

import numpy as np
import pytest
from helpers import fly, hold, write

from spacesim.errors import UserError
from spacesim.files.flights import open_flight
from spacesim.flight.ship.targets import find_body, reference_to
from spacesim.flight.steps import Step
from spacesim.world.bodies import Gate, Marker

BODIES = (
    Marker(name="Große Insel", position=(30, 10, 40)),
    Marker(name="Rock", position=(0, 50, 0)),
    Gate(position=(0, 0, -20)),
    Gate(position=(0, 0, -40)),
    Marker(name="rock", position=(-9, 0, 0)),
    Marker(name="2", position=(5, 0, 0)),
    Marker(name=" padded", position=(7, 0, 0)),
)


def target_after(*steps):
    return fly(*steps, bodies=BODIES).sim.targets.index


def degrees_off(sim, point):
    way = np.subtract(point, sim.ship.motion.position)
    across = np.linalg.norm(np.cross(way, sim.lab.axes()[2]))
    return math.degrees(math.atan2(across, -way @ sim.lab.axes()[2]))


@pytest.mark.parametrize(
    ("reference", "index"), [("GROSSE insel", 0), (2, 1), ("4", 3), ("2", 5), ("", None)]
)
def test_select_takes_a_name_in_any_case_or_a_number(reference, index):
    assert target_after("next_target", "next_target", Step(select=reference)) == index


def test_every_body_has_a_reference_that_finds_it():
    references = [reference_to(BODIES, n) for n in range(len(BODIES))]
    assert references == ["Große Insel", 2, 3, 4, 5, "2", 7]
    assert [find_body(BODIES, reference) for reference in references] == list(range(7))


def test_select_comes_before_the_press_of_its_step():
    sim = fly(Step(select="Große Insel", press="go_to", seconds=15), bodies=BODIES).sim
    assert math.dist(sim.ship.motion.position, (30, 10, 40)) < 4


def test_previous_target_takes_back_next_target():
    assert target_after(*["next_target"] * 4, "previous_target") == 2
    assert target_after("previous_target") == 6
    assert target_after("next_target", "previous_target") is None


def test_both_go_on_from_a_gate_that_they_would_not_visit():
    assert target_after(Step(select=4), "next_target") == 4
    assert target_after(Step(select=4), "previous_target") == 2


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ('select = "Thalasa"', "line 2, step 1, select: unknown body 'Thalasa'; did you mean 'Tha"),
        ('press = "solar_system"\n[[step]]\nselect = "satrun"', "line 4, .*mean 'Saturn'"),
        ('press = "next_scene"\n[[step]]\nselect = "Thalassa"', "one of: Classical, Lambda"),
        ("select = 17", "there is no body 17; the scene has 16"),
        ("select = 0", "there is no body 0"),
        ("select = 1.5", "expected a whole number"),
        ("select = true", "expected text"),
    ],
)
def test_a_selection_that_finds_no_body_is_an_error_when_the_file_is_opened(steps, message):
    with pytest.raises(UserError, match=f"f.toml.*{message}"):
        open_flight(str(write("f.toml", f"[[step]]\n{steps}\n")))


def test_a_shared_name_is_an_error_that_gives_a_number():
    with pytest.raises(ValueError, match=r"2 bodies are named 'Rock'.*such as 2"):
        find_body(BODIES, "Rock")


@pytest.mark.parametrize("mode", ["free", "level", "orbit"])
@pytest.mark.parametrize("fov", [60, 1])
def test_face_turns_to_the_target_and_goes_nowhere(mode, fov):
    steps = Step(select="Große Insel", press="face", seconds=8)
    sim = fly(steps, bodies=BODIES, mode=mode, fov=fov).sim
    assert degrees_off(sim, (30, 10, 40)) < fov / 1000
    assert sim.ship.motion.position == (0, 0, 0) and not sim.ship.autopilot


def test_face_lets_a_ship_coast_and_any_steering_ends_it():
    player = fly("flight_assist", hold("forward", 0.5), Step(seconds=1), bodies=BODIES)
    velocity = player.sim.ship.motion.velocity
    player.perform(Step(select=1, press="face", seconds=0.5))
    assert player.sim.ship.autopilot and player.sim.ship.motion.velocity == velocity
    player.perform(hold("roll_left", 0.1))
    assert not player.sim.ship.autopilot


def test_in_orbit_a_selection_becomes_what_the_camera_goes_round():
    sim = fly(Step(select=2), bodies=BODIES, mode="orbit").sim
    assert sim.ship.driver.target == (0, 50, 0)
