import math
import pickle

import numpy as np
import pytest
from helpers import fly, hold, write
from numpy.testing import assert_allclose

from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.testing import render_shots
from spacesim.world.bodies import Marker, Planet
from spacesim.world.schema import Pose

AHEAD = Planet(name="Ahead", position=(3, 0, -40), radius=10)
BEHIND = Planet(name="Behind", position=(0, 30, 90), radius=5)
WAIT = Step(seconds=1)


def gaze(sim):
    return sim.lab.camera.forward


def towards(sim, point):
    way = np.subtract(point, sim.ship.motion.position)
    return way / np.linalg.norm(way)


def test_the_key_steps_through_the_modes_and_an_orbit_goes_round_what_is_ahead():
    modes = [fly(*["mode"] * n).sim.modes.mode for n in range(4)]
    assert modes == ["free", "level", "orbit", "free"]
    sim = fly("mode", "mode", WAIT, hold("right", 1), bodies=[BEHIND, AHEAD]).sim
    assert_allclose(gaze(sim), towards(sim, AHEAD.position), atol=1e-5)
    assert sim.ship.motion.position[0] > 30


def test_an_orbit_goes_round_the_selected_target_and_follows_the_selection():
    player = fly("next_target", "mode", "mode", WAIT, bodies=[BEHIND, AHEAD])
    for _ in range(2):
        sim = player.sim
        assert_allclose(gaze(sim), towards(sim, sim.targets.body.position), atol=1e-5)
        player.perform(Step(press="next_target", seconds=1))


def test_with_nothing_ahead_an_orbit_goes_round_a_point_two_seconds_away():
    sim = fly(Step(mode="orbit", turn=(0, 90, 0))).sim
    assert_allclose(sim.ship.motion.position, (20, 0, -20), atol=1e-5)


@pytest.mark.parametrize("step", [Step(dolly=0.001), hold("forward boost", 3)], ids=["wheel", "W"])
def test_an_orbit_stops_above_the_ground(step):
    sim = fly(step, WAIT, bodies=[AHEAD], mode="orbit").sim
    assert 10.29 < math.dist(sim.ship.motion.position, AHEAD.position) < 11


def test_an_orbit_goes_past_a_planet_in_its_way_and_not_through():
    moon, marker = Planet(position=(20, 1, -20), radius=4), Marker(position=(0, 0, -20))
    player = fly(bodies=[moon, marker], mode="orbit", target=marker.position)
    for _ in range(360):
        player.perform(hold("right", 1 / 120))
        assert math.dist(player.sim.ship.motion.position, moon.position) > 4.1
        assert_allclose(gaze(player.sim), towards(player.sim, marker.position), atol=1e-5)
    assert player.sim.ship.motion.position[0] < 0


@pytest.mark.parametrize("mode", ["level", "orbit"])
@pytest.mark.parametrize("step", ["lab", "mistake", "euler", "to_lock", hold("soak", 0.1)], ids=str)
def test_the_lab_the_mistakes_and_the_euler_camera_switch_to_free_flight(mode, step):
    player = fly(step, mode=mode)
    assert player.sim.modes.mode == "free"
    player.perform(Step(press="mode"))
    assert player.sim.modes.mode == "level" and not player.sim.lab.in_use


def test_the_autopilot_keeps_a_level_ship_level():
    player = fly("next_target", "go_to", bodies=[BEHIND], mode="level", precision="float64")
    while player.sim.ship.autopilot:
        player.perform(Step(seconds=0.1))
        assert abs(player.sim.lab.camera.right[1]) < 1e-9 and player.sim.seconds < 30
    assert_allclose(gaze(player.sim), towards(player.sim, BEHIND.position), atol=0.02)


def test_reset_keeps_the_mode_and_takes_back_the_zoom():
    start = Pose((1, 2, 3))
    sim = fly("mode", hold("zoom_in forward", 1), "reset", start=start, fov=50).sim
    assert (sim.modes.mode, sim.ship.fov, sim.ship.motion.position) == ("level", 50, (1, 2, 3))


ZOOMING = """scene = "empty"
size = [32, 18]
[[step]]
shot = "wide"
seconds = 0.5
[[step]]
hold = ["zoom_in"]
seconds = 1
[[step]]
seconds = 0.5
[[step]]
size = [20, 30]
shot = "near"
"""


def test_a_shot_has_the_size_and_the_field_of_view_of_its_moment():
    shots = []
    render_shots(write("f.toml", ZOOMING), draw=lambda s: shots.append(s) or np.zeros((1, 1)))
    assert [shot.size for shot in shots] == [(32, 18), (20, 30)]
    assert shots[0].fov == math.radians(60) > 2 * shots[1].fov
    assert [image.size for image in render_shots("f.toml").values()] == [(32, 18), (20, 30)]


def test_a_trace_keeps_the_zoom(cli):
    assert cli("trace", write("f.toml", ZOOMING), "-o", "f.tum")[0] == 0
    flight, path = (open_flight(name).playable.player() for name in ("f.toml", "f.tum"))
    for seconds in (0.25, 1, 1.6, 2):
        assert path.frame_at(seconds).fov == pytest.approx(flight.frame_at(seconds).fov)
    assert path.sim.ship.fov < 30


def test_a_tour_has_each_waypoints_field_of_view():
    player = fly("waypoint", hold("forward", 1), Step(fov=20), "waypoint", Step(fov=90), "tour")
    fovs = []
    while player.sim.tours.follower:
        fovs.append(player.sim.ship.fov)
        player.perform(Step(seconds=0.1))
    assert fovs == sorted(fovs, reverse=True) and fovs[0] == 60 and player.sim.ship.fov == 20


@pytest.mark.parametrize(("degrees", "is_in_view"), [(28, True), (33, False)])
def test_an_orbit_goes_round_a_body_only_if_it_is_within_half_the_field_of_view(
    degrees, is_in_view
):
    angle = math.radians(degrees)
    body = Marker(position=(0, 50 * math.sin(angle), -50 * math.cos(angle)), radius=0.1)
    target = fly(Step(mode="orbit"), bodies=[body], fov=60).sim.ship.driver.target
    assert target == (body.position if is_in_view else (0, 0, -20))


@pytest.mark.parametrize(
    ("key", "value", "presses"),
    [("view", "overview", 2), ("mistake", "world-axes", 2), ("precision", "float16", 2)],
)
def test_a_step_chooses_what_so_many_presses_would_reach(key, value, presses):
    turn = hold("forward yaw_left pitch_up", 1)
    direct = fly(turn, Step(**{key: value}), turn, mode="level", precision="float32").sim
    pressed = fly(turn, *[key] * presses, turn, mode="level", precision="float32").sim
    assert pickle.dumps(direct.frame().panes) == pickle.dumps(pressed.frame().panes)
    assert direct.modes.mode == pressed.modes.mode


def test_a_chosen_precision_does_not_pass_through_the_others():
    before = fly(hold("yaw_left", 1), precision="float32").sim.ship.orientation
    after = fly(hold("yaw_left", 1), Step(precision="float64")).sim.ship.orientation
    assert after.angle_to(before) < 1e-7
