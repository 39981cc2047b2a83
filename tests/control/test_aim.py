"""Fine aim, measured by how far things move in the picture."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import between, fly, hold, project

from spacesim.control.input_state import InputState
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Step
from spacesim.input.mouse import Mouse, Steered
from spacesim.input.window import Buttons
from spacesim.world.bodies import Planet
from spacesim.world.schema import Pose

SIZE = (1280, 720)
CENTRE = np.array(SIZE) / 2
RADIUS = 6378.0


def pixel_of(sim, point):
    seen = np.array(sim.lab.axes()) @ np.subtract(point, sim.ship.motion.position)
    return project(seen, SIZE, sim.ship.fov)


def move_mouse(player, dx, dy):
    """Drag in orbit, and otherwise move the captured mouse. y is up."""
    ship, state = player.sim.ship, InputState()
    window = SimpleNamespace(mouse_exclusive=not ship.driver.orbits, size=lambda: SIZE)
    steered = Steered(ship.driver, ship.driver.aim(ship.surroundings.solids))
    Mouse(window, state, read_controls(), lambda: steered).on_motion(dx, -dy, Buttons(left=True))
    player.perform(Step.of(state.take_inputs(), 1))


@pytest.mark.parametrize("mode", ["free", "level"])
@pytest.mark.parametrize("device", ["keys", "stick", "mouse"])
def test_the_picture_moves_as_far_at_1_degree_as_at_60(mode, device):
    def pixels(fov):
        player = fly(mode=mode, fov=fov, fine_aim=True)
        if device == "mouse":
            move_mouse(player, 2, 2)
        elif device == "keys":
            player.perform(hold("yaw_left pitch_up", 0.15))
        else:
            player.perform(Step(stick=(0, 0, 0, 0.3, 0.3, 0), seconds=0.2))
        return pixel_of(player.sim, (0, 0, -100)) - CENTRE

    assert pixels(1) == pytest.approx(pixels(60), rel=0.01) and min(abs(pixels(60))) > 1


@pytest.mark.parametrize(
    ("keys", "fov", "fine_aim"),
    [("yaw_left", 100, True), ("roll_left", 1, True), ("yaw_left", 1, False)],
)
def test_a_wide_view_a_roll_and_a_flight_without_the_key_turn_as_usual(keys, fov, fine_aim):
    turned = fly(hold(keys, 1), fov=fov, fine_aim=fine_aim).sim.ship.orientation
    assert turned == fly(hold(keys, 1)).sim.ship.orientation


def orbiting(height, latitude, fov=60):
    way = np.array([0, math.sin(math.radians(latitude)), math.cos(math.radians(latitude))])
    start = Pose(tuple((way * (RADIUS + height)).tolist()), look_at=(0, 0, 0))
    settings = {"mode": "orbit", "fine_aim": True, "start": start, "fov": fov}
    return fly(bodies=[Planet(radius=RADIUS)], precision="float64", **settings), way * RADIUS


@pytest.mark.parametrize(
    ("height", "latitude", "fov"), [(192, 0, 60), (192, 65, 60), (9000, -20, 60), (50_000, 0, 2)]
)
def test_in_orbit_above_a_planet_the_ground_follows_the_pointer(height, latitude, fov):
    player, ground = orbiting(height, latitude, fov)
    move_mouse(player, 10, -6)
    assert pixel_of(player.sim, ground) - CENTRE == pytest.approx((10, 6), abs=0.15)


def test_far_from_the_planet_a_drag_goes_round_as_usual():
    player, _ = orbiting(10 * RADIUS, 0)
    before = player.sim.ship.orientation
    move_mouse(player, 360, 0)
    assert between(before, player.sim.ship.orientation) == pytest.approx(math.pi / 2)


def test_close_above_a_planet_the_keys_move_the_ground_by_half_a_view_a_second():
    player, ground = orbiting(192, 0)
    player.perform(hold("right", 0.18 + 0.5))  # a key takes effect 0.18 s late, on average
    assert pixel_of(player.sim, ground) - CENTRE == pytest.approx((-180, 0), abs=3)
