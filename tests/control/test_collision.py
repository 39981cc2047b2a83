import math

import numpy as np
import pytest
from helpers import fly, hold

from spacesim.control.collision import end_of_move
from spacesim.flight.steps import Step
from spacesim.world.bodies import Marker, Planet, Sun
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

MARKER = Marker(position=(0, 0, -1000))


def nearest_approach(player, step, seconds):
    """To any solid's centre, in its radii."""
    solids, nearest = (
        [b for b in player.sim.surroundings.bodies if isinstance(b, Planet | Sun)],
        math.inf,
    )
    for _ in range(seconds * 120):
        player.perform(step)
        here = player.sim.ship.motion.position
        nearest = min(nearest, *(math.dist(here, b.position) / b.radius for b in solids))
    return nearest


def pair(apart):
    return [Planet(position=(x, 0, -500), radius=100) for x in (-apart, apart)]


def test_a_sun_is_solid():
    player = fly(bodies=[Sun(position=(0, 0, -20), radius=5)])
    assert nearest_approach(player, hold("forward boost", 1 / 120), 8) == pytest.approx(1.03, 1e-4)


@pytest.mark.parametrize("apart", [102, 104, 60, 20])
def test_go_to_finds_its_way_past_two_planets(apart):
    player = fly("next_target", "go_to", bodies=[MARKER, *pair(apart)])
    assert nearest_approach(player, Step(seconds=1 / 120), 30) >= 1.03
    assert player.sim.ship.autopilot is None
    assert math.dist(player.sim.ship.motion.position, MARKER.position) < 4


def test_go_to_stops_outside_when_the_target_lies_within_two_planets():
    bodies = [Marker(position=(0, 0, -500)), *pair(60)]
    player = fly("next_target", "go_to", bodies=bodies)
    assert nearest_approach(player, Step(seconds=1 / 120), 30) >= 1.03
    assert player.sim.ship.autopilot is None


@pytest.mark.parametrize("seed", range(8))
def test_no_pilot_gets_into_overlapping_planets_and_all_get_away(seed):
    rng = np.random.default_rng(seed)
    third = [Planet(position=(0, 150, -500), radius=90)] * (seed % 2)
    scene = Scene(speed=10 ** rng.uniform(2, 5), body=(*pair(rng.uniform(80, 102)), *third))
    player = fly(scene=scene, start=Pose((rng.normal(), 20 * (seed > 3), 0)))
    assert nearest_approach(player, hold("forward boost", 1 / 120), 6) > 1.03 - 1e-9
    before = player.sim.ship.motion.position[2]
    player.perform(hold("brake", 1))
    player.perform(hold("back", 3))
    assert before < -600 or player.sim.ship.motion.position[2] > before + 50


def test_a_move_that_would_end_inside_a_sphere_ends_on_its_surface():
    assert end_of_move((0, 0, 20), (0, 3, 4), [((0, 0, 0), 10)]) == pytest.approx((0, 6, 8))
