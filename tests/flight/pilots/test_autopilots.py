import math

import numpy as np
import pytest
from helpers import between, fly, hold
from numpy.testing import assert_allclose

from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.bodies import Gate, Marker, Planet

LEGS = [
    *["waypoint", hold("forward yaw_left", 1), hold("", 3)],
    *["waypoint", hold("forward boost pitch_up", 1.5), hold("", 4), "waypoint"],
]


def track(player, step, ticks):
    """Positions and orientations, before and after each of so many ticks."""
    poses = [(player.sim.ship.motion.position, player.sim.ship.orientation)]
    for _ in range(ticks):
        player.perform(step)
        poses.append((player.sim.ship.motion.position, player.sim.ship.orientation))
    positions, orientations = zip(*poses, strict=True)
    return np.array(positions), np.array(orientations)


TICK = hold("", 1 / 120)


def test_a_tour_visits_its_waypoints_and_rests_at_the_last():
    player = fly(*LEGS, "tour")
    sim = player.sim
    positions, orientations = track(player, TICK, round(sim.tours.trajectory.duration * 120) + 60)
    for waypoint, time in zip(sim.tours.waypoints, sim.tours.trajectory.times, strict=True):
        assert_allclose(positions[round(time * 120)], waypoint.position, atol=1e-9)
        assert between(orientations[round(time * 120)], waypoint.orientation) < 1e-6
    assert sim.ship.autopilot is None and tuple(positions[-1]) == sim.tours.waypoints[-1].position


def test_waypoints_can_be_taken_back():
    assert len(fly(*LEGS, "undo_waypoint").sim.tours.trajectory.times) == 2
    sim = fly("waypoint", "undo_waypoint", "undo_waypoint", "tour").sim
    assert (
        sim.tours.trajectory is None
        and sim.ship.autopilot is None
        and "two waypoints" in sim.notices.notice
    )


def test_the_key_switches_the_interpolation():
    ends = [
        fly(*LEGS, *["interpolation"] * n, "tour", hold("", 0.6)).sim.ship.orientation
        for n in range(4)
    ]
    assert min(between(ends[n], ends[n + 1]) for n in range(3)) > 1e-3 and ends[0] == ends[3]


@pytest.mark.parametrize("start", [[*LEGS, "tour"], ["next_target", "go_to"]])
def test_a_flight_key_takes_the_controls_with_no_jump(start):
    player = fly(*start, hold("", 1.1), bodies=[Marker(position=(-90, 30, 40))])
    before = track(player, TICK, 2)
    after = track(player, hold("roll_right", 1 / 120), 3)
    assert player.sim.ship.autopilot is None
    moves = np.diff(np.vstack([before[0], after[0][1:]]), axis=0)
    turned = np.vstack([before[1], after[1][1:]])
    turns = between(turned[:-1], turned[1:])
    assert np.abs(np.diff(moves, axis=0)).max() < 0.05 * np.abs(moves).max()
    assert np.abs(np.diff(turns)).max() < 0.06 * turns.max()


def test_a_tour_keeps_the_matrixs_squashed_picture():
    player = fly(*LEGS, "lab", hold("soak", 4))
    drift = player.sim.lab.camera_set.matrix.drift
    player.perform(Step(press="tour", seconds=2))
    assert drift > 0.1 and player.sim.lab.camera_set.matrix.drift == pytest.approx(drift, rel=0.02)


@pytest.mark.parametrize("camera", ["quaternion", "matrix", "euler"])
@pytest.mark.parametrize(
    ("place", "radius"), [((0, 0, 50), 1), ((3e8, -1e8, 0), 1e3), ((0, 0.1, -1.5), 1)]
)
def test_go_to_stops_with_the_body_framed(camera, place, radius):
    sim = fly(
        "next_target",
        "go_to",
        hold("", 15),
        bodies=[Marker(position=place, radius=radius)],
        camera=camera,
    ).sim
    x, y, z = sim.ship.orientation.rotate(np.subtract(place, sim.ship.motion.position))
    assert sim.ship.autopilot is None and sim.ship.motion.velocity == (0, 0, 0)
    assert math.degrees(math.atan2(math.hypot(x, y), -z)) < 0.2
    assert math.tan(math.asin(radius / -z)) / math.tan(math.pi / 6) == pytest.approx(0.62, abs=0.02)


def test_go_to_flies_smoothly_round_a_planet_in_the_way():
    bodies = [Marker(position=(0, 0, -1000)), Planet(position=(0, 0, -400), radius=200)]
    positions, _ = track(fly("next_target", "go_to", bodies=bodies), TICK, 1500)
    assert np.linalg.norm(positions - (0, 0, -400), axis=1).min() > 206
    assert math.dist(positions[-1], (0, 0, -1000)) < 4
    assert (
        np.abs(np.diff(positions, 2, axis=0)).max()
        < 0.03 * np.abs(np.diff(positions, axis=0)).max()
    )


def test_go_to_leaves_the_ship_lined_up_with_a_gate():
    gate = Gate(position=(40, 0, 0), facing=(0, 1, 0), up=(0, 0, -1))
    sim = fly("next_target", "go_to", hold("", 12), hold("forward", 2), bodies=[gate]).sim
    assert sim.course.passed == 1
    assert_allclose(sim.ship.orientation.to_matrix()[1], (0, 0, -1), atol=0.01)


def test_targets_step_through_the_system_and_back_to_none():
    player, names = open_flight().playable.player(), []
    for _ in range(10):
        player.perform(Step(press="next_target"))
        names.append(
            player.sim.targets.index is not None
            and player.sim.surroundings.bodies[player.sim.targets.index].name
        )
    assert len(set(names)) == 10 and names[-2:] == ["The Course", False]


def test_an_autopilot_voids_a_run_of_the_course():
    gates = [Gate(position=(0, 0, z)) for z in (-5, -500)]
    player = fly(hold("forward", 2), "next_target", bodies=gates)
    assert player.sim.course.running
    player.perform(Step(press="go_to", seconds=0.1))
    assert player.sim.course.passed == 0


def test_each_scene_has_its_own_route_which_follows_the_waypoints():
    player, keys = open_flight().playable.player(), []
    for action in ["waypoint", "waypoint", "next_scene", "waypoint", "next_scene", "undo_waypoint"]:
        player.perform(Step(press=action))
        keys.append(player.sim.tours.trajectory and len(player.sim.tours.trajectory.times))
    assert keys == [1, 2, None, 1, 2, 1]


def test_no_leg_of_a_tour_takes_more_than_a_minute():
    assert (
        fly("waypoint", Step(position=(1e9, 0, 0)), "waypoint").sim.tours.trajectory.duration == 60
    )


def test_it_backs_out_from_between_two_planets_that_touch_and_goes_round():
    pair = [Planet(position=(x, 0, -60), radius=30) for x in (-29, 29)]
    player = fly(Step(select=3, press="go_to"), bodies=[*pair, Marker(position=(0, 0, -200))])
    player.perform(Step(seconds=40))
    assert not player.sim.ship.autopilot
    assert math.dist(player.sim.ship.motion.position, (0, 0, -200)) < 5


@pytest.mark.parametrize("centres", [[0], [-10, 10]])
def test_it_stops_just_outside_the_planets_that_a_body_lies_in(centres):
    planets = [Planet(position=(x, 0, -100), radius=30) for x in centres]
    player = fly(Step(select=1, press="go_to"), bodies=[Marker(position=(0, 0, -100)), *planets])
    player.perform(Step(seconds=30))
    heights = [math.dist(player.sim.ship.motion.position, p.position) - 30 for p in planets]
    assert not player.sim.ship.autopilot and 1 < min(heights) < 15


def test_however_wide_the_view_it_stops_half_a_radius_above_a_planet():
    planet = Planet(position=(0, 0, -300), radius=30)
    ship = fly(Step(select=1, press="go_to", seconds=20), bodies=[planet], fov=150).sim.ship
    assert math.dist(ship.motion.position, planet.position) == pytest.approx(45, rel=0.01)
