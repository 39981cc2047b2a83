"""Docking by hand and by autopilot, the run that ends at the port, and flight school."""

import math

import numpy as np
import pytest
from helpers import fly, hold, steps_of
from scipy.spatial.transform import Rotation

from spacesim.files.flights import open_flight
from spacesim.flight.gameplay.docking import advice
from spacesim.flight.steps import Step
from spacesim.world.bodies import Gate, Station
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

STATION = Station(radius=52, axis=(0, 0, 1), day=0)
SLOT = np.array(STATION.axes()[0])


def near_port(*steps, aside=(0, 0), turn=(0, 0, 0), station=STATION, height=33, **settings):
    """The port faces +z. The ship's wings lie in its slot, until it is turned by some degrees."""
    up = tuple(np.cross((0, 0, 1), SLOT).tolist())
    start = Pose((*aside, height), look_at=(*aside, 0), up=up)
    scene = Scene(speed=45, body=(station,))
    return fly(Step(turn=turn), *steps, scene=scene, start=start, solid=True, **settings)


def coast(speed, seconds=1.2):
    return "flight_assist", Step(velocity=(0, 0, -speed), seconds=seconds)


@pytest.mark.parametrize("turn", [(0, 0, 0), (9, 0, 0), (0, -9, 0), (0, 0, 9), (0, 0, 171)])
def test_an_entry_within_the_limits_docks_either_way_up(turn):
    sim = near_port(*coast(4.9, 5), turn=turn, aside=(2, 1)).sim
    assert sim.docking.berth.is_docked and sim.impacts.bumps == 0
    assert sim.docking.entry.offset == pytest.approx(math.sqrt(5))
    assert sim.docking.entry.heading == pytest.approx(math.hypot(*turn[:2]), abs=1e-3)
    assert sim.ship.motion.position == pytest.approx((0, 0, 0.545 * 52))
    right, _, back = sim.lab.axes()
    assert abs(np.dot(right, SLOT)) > 0.9999 and back[2] > 0.9999


@pytest.mark.parametrize(
    ("how", "speed", "words"),
    [
        ({}, 5.1, "too fast, at 5.1 (limit 5)"),
        ({}, 1e6, "too fast"),
        ({"aside": (0, 3)}, 2, "off the axis by 3 (limit 2.6)"),
        ({"turn": (11, 0, 0)}, 2, "heading off by 11.0°"),
        ({"turn": (0, 180, 0)}, 2, "heading off by 180.0°"),
        ({"turn": (0, 0, -11)}, 2, "roll off by 11.0°"),
    ],
)
def test_a_bad_entry_bounces_and_says_which_limit_it_missed(how, speed, words):
    sim = near_port(*coast(speed), **how).sim
    assert not sim.docking.berth and sim.ship.motion.velocity[2] > 0 and sim.impacts.bumps == 1
    assert sim.notices.notice.startswith(f"Not docked: {words}")


def test_holding_forward_enters_slowly_enough_at_any_size():
    for radius in (0.05, 52, 400):
        station = Station(radius=radius, axis=(0, 0, 1), day=0)
        sim = near_port(hold("forward", 24), station=station, height=2 * radius).sim
        assert sim.docking.berth.is_docked


def test_a_speed_that_is_set_near_a_port_holds_away_from_it():
    player = near_port(Step(speed=8))
    assert player.sim.ship.controls.cruise == pytest.approx(0.7 * 5)
    player.perform(Step(position=(0, 0, 500)))
    assert player.sim.ship.controls.cruise == pytest.approx(8)


def test_a_docked_ship_turns_with_the_station_and_backs_out():
    station = Station(radius=52, axis=(0, 0, 1), day=150)
    player = near_port(*coast(3, 8), "flight_assist", station=station)
    sim, before = player.sim, player.sim.lab.axes()[0]
    assert sim.views.view == "chase"
    player.perform(Step(hold=("forward", "yaw_left"), turn=(20, 0, 0), seconds=5))
    expected = Rotation.from_rotvec((0, 0, math.tau * 5 / 150)).apply(before)
    assert sim.lab.axes()[0] == pytest.approx(expected, abs=1e-3)
    player.perform(hold("back", 3))
    assert (
        not sim.docking.berth and sim.ship.motion.position[2] > 35 and sim.views.view == "cockpit"
    )


@pytest.mark.parametrize("actions", ["dock", "mode", "euler", "next_target go_to", "reset"])
def test_whatever_needs_a_free_ship_undocks_it(actions):
    player = near_port(*coast(3, 4), *actions.split(), Step(seconds=4))
    assert not player.sim.docking.berth and player.sim.ship.motion.position[2] > 32


@pytest.mark.parametrize("seed", range(4))
def test_following_the_advice_docks_the_ship(seed):
    rng, station = np.random.default_rng(seed), Station(radius=52, axis=(0, 0, 1), day=150)
    aside, turn = tuple(rng.uniform(-20, 20, 2)), tuple(rng.uniform(-60, 60, 3))
    player = near_port(aside=aside, turn=turn, height=90, station=station)
    sim = player.sim
    while not sim.docking.berth and sim.seconds < 90:
        text = advice(sim.docking.port, sim.docking.approach(sim.docking.port))
        player.perform(hold(text[text.index("{") + 1 : -1], 0.25))  # a pilot's time to react
    assert sim.docking.berth and sim.impacts.bumps <= 1


@pytest.mark.parametrize(
    "seeds",
    [
        range(5),
        *(pytest.param(range(n, n + 50), marks=pytest.mark.slow) for n in (5, 55, 105, 155)),
    ],
)
def test_the_autopilot_docks_from_anywhere_without_a_touch(seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        radius, day = float(rng.choice([0.01, 1, 52, 3000])), float(rng.choice([0, 8, 30, 150]))
        station = Station(radius=radius, day=day, axis=tuple(rng.normal(size=3).tolist()))
        scene = Scene(speed=radius * float(rng.choice([0.1, 0.9, 10])), body=(station,))
        precision = str(rng.choice(["float16", "float32", "float64"]))
        while True:  # until the ship starts clear of the station, perhaps between its spokes
            turn = Rotation.random(random_state=rng)
            position = tuple(turn.apply([radius * math.exp(rng.uniform(-1.3, 3)), 0, 0]).tolist())
            start = Pose(position, orientation=tuple(rng.normal(size=4).tolist()))
            player = fly("dock", scene=scene, start=start, solid=True, precision=precision)
            ship = player.sim.ship
            obstacles = *ship.surroundings.collider.craft, *ship.surroundings.ports
            if all(one.gap(position, 0)[0] > one.clearance for one in obstacles):
                break
        while ship.autopilot:
            player.perform(Step(seconds=1 / 120))
            assert player.sim.docking.berth or not ship.contact, seed
        assert player.sim.docking.berth and player.sim.seconds < 40, seed


def test_dock_takes_the_target_or_else_the_nearest_and_says_why_it_cannot():
    far = Station(name="Far", radius=20, position=(300, 0, 0))
    scene = Scene(speed=45, body=(far, STATION), start=Pose((0, 0, 99)))
    assert fly("dock", scene=scene, solid=True).sim.ship.autopilot.port.size == 52
    assert fly("next_target", "dock", scene=scene, solid=True).sim.ship.autopilot.port.name == "Far"
    assert "--solid" in fly("dock", scene=scene).sim.notices.notice
    assert "no station" in fly("dock", solid=True).sim.notices.notice


def test_the_autopilot_gives_up_at_a_port_that_is_walled_in():
    wall = Station(radius=400, position=(0, 0, 120), axis=(1, 0, 0), day=0)
    scene = Scene(speed=45, body=(STATION, wall), start=Pose((0, 0, -300)))
    sim = fly("next_target", "dock", Step(seconds=45), scene=scene, solid=True).sim
    assert not (sim.ship.autopilot or sim.docking.berth)


def run(*steps):
    gate = Gate(radius=15, position=(0, 0, 60))
    scene = Scene(speed=45, body=(STATION, gate))
    start = Pose((0, 0, 70), look_at=(0, 0, 0), up=tuple(np.cross((0, 0, 1), SLOT).tolist()))
    return fly(*steps, scene=scene, start=start, solid=True).sim


def test_a_run_ends_at_the_port_and_the_best_is_kept():
    sim = run(hold("forward", 8))
    first = sim.course.best
    assert sim.course.result == f"The run took {first:.2f} s, with no bumps. Your best so far."
    sim = run(hold("forward", 8), "reset", hold("forward boost", 1.5), hold("forward", 9))
    assert sim.course.best == min(first, sim.course.seconds) and "1 bump." in sim.course.result


def test_a_run_with_the_autopilot_in_it_does_not_count():
    sim = run(hold("forward", 1.5), "dock", Step(seconds=10))
    assert sim.docking.berth and sim.course.best is None


def test_school_waits_for_each_exercise_and_ends_by_naming_the_lab():
    player = open_flight(scene="fractals").playable.player()
    sim = player.sim

    def do(*steps):
        for step in steps_of(steps):
            player.perform(step)
        return sim.trainer.exercise and sim.trainer.exercise.name

    assert (
        do("school", Step(seconds=3)) == "thrust" and sim.surroundings.is_solid and sim.course.port
    )
    assert do(hold("yaw_left", 1), hold("forward", 1.5)) == "yaw"
    assert do(Step(turn=(0, 50, 0), seconds=0.2)) == "pitch"  # by the mouse
    assert do(hold("pitch_up", 1), hold("", 3), hold("brake", 1)) == "brake"
    assert do(hold("forward", 1), hold("brake", 1)) == "slide"
    assert do(hold("left", 1.2), hold("down", 1.2), hold("roll_left", 1.5)) == "gate"
    for gate in sim.course.gates:
        before = tuple(np.subtract(gate.position, gate.facing))
        name = do(Step(position=before, velocity=tuple(np.multiply(gate.facing, 45)), seconds=0.1))
    assert name == "dock"
    do("dock")
    while not sim.docking.berth and sim.seconds < 60:
        do(Step(seconds=0.25))
    assert do(Step(seconds=1)) == "dock"  # the port takes two seconds to draw the ship in
    assert do(Step(seconds=1.1)) is None and "{lab}" in sim.trainer.text


def test_school_says_so_where_there_is_nothing_to_fly_to():
    sim = fly("school").sim
    assert "needs a scene" in sim.notices.notice and not sim.trainer.exercise


def test_a_ship_that_is_about_to_arrive_too_fast_is_told_to_brake():
    docking = near_port(*coast(20, 0.1), height=50).sim.docking
    assert advice(docking.port, docking.approach(docking.port)).startswith("Too fast")


def test_the_mouse_turns_no_ship_that_is_docked():
    player = near_port(*coast(4, 5))
    before = player.sim.ship.orientation
    player.perform(Step(turn=(0, 40, 0)))
    assert player.sim.ship.orientation == before


@pytest.mark.parametrize("action", ["school", "next_scene"])
def test_school_can_be_left(action):
    player = open_flight(solid=True).playable.player()
    for step in steps_of(["school", action]):
        player.perform(step)
    assert player.sim.trainer.ended == {"school"} and player.sim.trainer.text == ""
