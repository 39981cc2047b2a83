import math

import numpy as np
import pytest
from helpers import between, fly, hold, scipy, steps_of
from numpy.testing import assert_allclose

from spacesim import Quaternion
from spacesim.control.actions import ACTIONS
from spacesim.control.ticks import FixedTimestep
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.world.bodies import Gate, Julia, Marker, Planet
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

LEVEL = Quaternion(1, 0, 0, 0)


def speed(player):
    return math.hypot(*player.sim.ship.motion.velocity)


def test_every_press_has_its_effect_defined():
    assert set(fly().sim.handlers) == {
        name for name, action in ACTIONS.items() if action.kind == "press"
    }


@pytest.mark.parametrize(
    ("action", "way"),
    [
        *[("forward", (-1, 0, 0)), ("back", (1, 0, 0)), ("right", (0, 0, -1))],
        *[("left", (0, 0, 1)), ("up", (0, 1, 0)), ("down", (0, -1, 0))],
    ],
)
def test_thrust_is_along_the_ships_own_axes(action, way):
    sim = fly(hold(action, 5), start=Pose(look_at=(-1, 0, 0))).sim
    assert_allclose(sim.ship.motion.velocity, np.multiply(way, 10), atol=1e-3)


def test_there_is_no_pole():
    player = fly(hold("pitch_up", 1))
    before = player.sim.ship.orientation
    player.perform(hold("pitch_up", 2))  # 90° a second, over the top
    assert between(before, player.sim.ship.orientation) == pytest.approx(math.pi, abs=1e-5)


def test_a_tap_is_a_fine_correction_and_the_turn_comes_to_rest():
    player = fly(hold("yaw_left", 0.1), hold("", 0.3))
    steps = player.sim.lab.camera_set.steps
    assert 0.3 < math.degrees(between(LEVEL, player.sim.ship.orientation)) < 1.5
    player.perform(hold("", 1))
    assert player.sim.lab.camera_set.steps == steps


def test_thrust_eases_in_and_out():
    player, speeds = fly(), [0.0]
    for action in ["forward"] * 240 + [""] * 480:
        player.perform(hold(action, 1 / 120))
        speeds.append(speed(player))
    assert np.abs(np.diff(speeds)).max() < 0.2
    assert max(speeds) > 9.9 and speeds[1] < 0.01 and speeds[-1] == 0


def test_boost_brake_throttle_and_opposite_keys():
    assert speed(fly(hold("forward boost", 5))) == pytest.approx(80, rel=1e-3)
    assert speed(fly(hold("forward right up", 5))) == pytest.approx(10, rel=1e-3)
    assert speed(fly("faster", "faster", hold("forward", 5))) == pytest.approx(20, rel=1e-3)
    assert speed(fly(hold("forward back", 1))) == 0
    assert (
        speed(fly(hold("forward", 3), hold("brake", 0.3)))
        < 0.5
        < speed(fly(hold("forward", 3), hold("", 0.3)))
    )


def test_with_assist_off_the_ship_coasts_whichever_way_it_faces():
    player = fly("flight_assist", hold("forward", 1), hold("", 1))
    velocity = player.sim.ship.motion.velocity
    player.perform(hold("yaw_left", 3))
    assert player.sim.ship.motion.velocity == velocity and velocity[2] < -5


def test_the_speed_suits_a_scene_that_names_none():
    for distance in (1, 1e6):
        scene = Scene(body=(Marker(position=(0, 0, -distance), radius=distance / 10),))
        assert -fly(hold("forward", 3), scene=scene).sim.ship.motion.position[
            2
        ] / distance == pytest.approx(0.4, abs=0.1)


@pytest.mark.parametrize("seconds", [0, 0.001, 0.5])
def test_a_turn_is_whole_however_long_it_takes(seconds):
    sim = fly(Step(turn=(0, 30, 0), seconds=seconds), precision="float64").sim
    assert_allclose(
        scipy(sim.ship.orientation).inv().as_rotvec(degrees=True), (0, 30, 0), atol=1e-12
    )


def test_the_same_pose_bit_for_bit_at_any_frame_rate():
    steps = steps_of(
        [hold("forward yaw_left", 0.71), "toggle_camera", hold("roll_left up soak", 0.33)]
    )
    ends = set()
    for frames in ([1 / 24], [1 / 60], [1 / 144], [0.001, 0.05, 3.0]):
        player, timestep = PlayableFlight(Flight(step=steps), [Scene()]).player(), FixedTimestep()
        while not player.finished:
            for elapsed in frames:
                player.run(player.sim.ticks + timestep.ticks(elapsed))
                player.sim.frame(timestep.alpha)
        ends.add(
            (
                player.sim.ship.motion.position,
                player.sim.lab.camera_set.matrix.rows(),
                player.sim.ticks,
            )
        )
    assert len(ends) == 1


def test_a_stall_is_dropped():
    timestep = FixedTimestep()
    assert [timestep.ticks(5.0), timestep.ticks(1 / 60)] == [15, 2]


def test_short_steps_add_up():
    assert fly(*[hold("", 0.01)] * 100).sim.ticks == 120


def test_the_picture_lies_between_two_ticks():
    sim = fly(hold("forward yaw_left", 2)).sim
    start, middle, end = (sim.frame(alpha) for alpha in (0, 0.5, 1))
    assert math.dist(start.position, end.position) > 0.05
    assert_allclose(middle.position, np.mean([start.position, end.position], axis=0))
    assert_allclose(middle.panes[0].matrix, (start.panes[0].matrix + end.panes[0].matrix) / 2)
    assert (end.panes[0].matrix == sim.lab.camera_set.quaternion.rotation_matrix()).all()


@pytest.mark.parametrize("keys", ["forward", "forward boost"])
def test_the_ship_stops_gently_at_a_planet_and_can_leave(keys):
    player, speeds = fly(bodies=[Planet(position=(0, 0, -150), radius=100)]), []
    for _ in range(1500):
        player.perform(hold(keys, 1 / 120))
        speeds.append(speed(player))
    assert -50 < player.sim.ship.motion.position[2] < -46 and speeds[-1] < 0.01
    assert -np.diff(speeds).min() < 0.02 * max(speeds)
    player.perform(hold("back", 2))
    assert player.sim.ship.motion.position[2] > -40


def test_gates_count_in_order_and_the_run_is_timed():
    gates = [Gate(position=(0, 0, z), radius=2) for z in (-40, -60, -90)]
    course = fly(hold("forward", 12), bodies=gates).sim.course
    assert (course.passed, course.best) == (3, pytest.approx(5, abs=0.02))


@pytest.mark.parametrize(
    "second",
    [
        {"position": (2.1, 0, -60)},
        {"position": (0, 1.4, -60)},
        {"position": (0, 0, -60), "facing": (0, 0, 1)},
    ],
)
def test_a_gate_that_is_missed_or_taken_backwards_does_not_count(second):
    gates = [
        Gate(position=(0, 0, -40), radius=2),
        Gate(radius=2, **second),
        Gate(position=(0, 0, -90)),
    ]
    course = fly(hold("forward", 12), bodies=gates).sim.course
    assert (course.passed, course.best) == (1, None)


def test_fractal_keys_tune_the_nearest_set_and_reset_undoes_it():
    sets = [Julia(position=(0, 0, -50), c=(0, 0, 0, 0)), Julia(position=(0, 0, -5), c=(0, 0, 0, 0))]
    player = fly(hold("c_x_up slice_down", 1), bodies=sets)
    far, near = player.sim.surroundings.bodies
    assert far == sets[0]
    assert_allclose([*near.c, near.slice], [0, 0.12, 0, 0, -0.12])
    player.perform(Step(press="reset"))
    assert player.sim.surroundings.bodies == sets


def test_fractal_keys_tune_the_target_before_the_nearest_and_stop_at_four():
    sets = [Julia(position=(0, 0, -50), c=(3.9, 0, 0, 0)), Julia(position=(0, 0, -5))]
    far, near = fly("next_target", hold("c_w_up", 2), bodies=sets).sim.surroundings.bodies
    assert far.c == (4, 0, 0, 0) and near == sets[1]


@pytest.mark.parametrize(("action", "speed"), [("faster", 10 * 4096), ("slower", 10 / 4096)])
def test_the_cruising_speed_has_a_limit_either_way(action, speed):
    assert fly(*[action] * 40).sim.ship.controls.cruise == speed
