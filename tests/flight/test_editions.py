"""Each rule of edition 2, beside what edition 1 does."""

import math

import pytest
from helpers import fly, hold, steps_of

from spacesim.editions import LATEST
from spacesim.files.flights import open_flight
from spacesim.flight.lessons import LESSONS
from spacesim.flight.steps import Step
from spacesim.world.bodies import Gate
from spacesim.world.schema import Pose

pytestmark = pytest.mark.parametrize("edition", [1, 2])


def flown(*steps, **settings):
    player = open_flight(step=steps_of(steps), **settings).playable.player()
    player.run()
    return player.sim


def test_a_time_rate_of_0_is_the_same_at_the_top_and_in_a_step(edition):
    day = Step(select="Mars"), Step(date="2000-01-02T12:00:00Z", seconds=1)
    at_the_top = flown(*day, scene="sol", time_rate=0.0, edition=edition)
    in_a_step = flown(Step(time_rate=0.0), *day, scene="sol", edition=edition)
    assert (at_the_top.ship.motion.position == in_a_step.ship.motion.position) == (edition == 2)


def test_a_range_that_is_never_reached_changes_nothing(edition):
    coast = Step(velocity=(10, 0, 0)), Step(mode="orbit", target=(0, 0, -50), seconds=2)
    usual = fly(*coast, edition=edition).sim.ship.motion.position
    narrowed = fly(*coast, edition=edition, pitch_range=(-88.9, 89)).sim.ship.motion.position
    assert usual[0] == pytest.approx(10 * 0.09, rel=0.01)  # the speed times the time constant
    assert (usual == narrowed) == (edition == 2)


@pytest.mark.parametrize("velocity", [(0, 0, 900), (0, 900, 0)])
def test_a_camera_that_coasts_into_an_orbit_ends_within_its_ranges(edition, velocity):
    ranges = {"distance_range": (40, 55), "pitch_range": (-10, 10)}
    coast = Step(velocity=velocity), Step(mode="orbit", target=(0, 0, -50), seconds=0.1)
    player = fly(*coast, edition=edition, **ranges)
    _, y, z = player.sim.ship.motion.position
    assert math.hypot(y, z + 50) < 58 and y < 16  # a tick's way beyond them at most


def test_a_steps_fine_aim_outlasts_a_reset(edition):
    def turn(*steps, **settings):
        return fly(*steps, hold("yaw_left", 1), fov=10, edition=edition, **settings).sim.ship

    after_reset, always = turn(Step(fine_aim=True), "reset"), turn(fine_aim=True)
    assert (after_reset.orientation == always.orientation) == (edition == 2)


def test_a_level_flight_starts_within_its_range_of_pitch(edition):
    start = Pose((0, 0, 0), look_at=(0, 1, -0.001))
    height = -fly(mode="level", start=start, edition=edition).sim.lab.axes()[2][1]
    assert (math.degrees(math.asin(height)) == pytest.approx(89, abs=0.01)) == (edition == 2)


def test_a_run_is_scored_though_the_world_is_not_solid(edition):
    gates = [Gate(position=(0, 0, z)) for z in (-5, -25)]
    player = fly(hold("forward", 4), bodies=gates, edition=edition)
    assert ("The run took" in player.sim.notices.notice) == (edition == 2)
    player.perform(Step(press="next_scene"))  # which is the same one again
    assert (player.sim.course.best is not None) == (edition == 2)


def test_a_frame_has_its_editions_look_and_a_solid_world_always_has_ports(edition):
    assert fly(edition=edition).sim.frame().look.stations_have_ports == (edition == 2)
    assert fly(edition=edition, solid=True).sim.frame().look.stations_have_ports
    assert fly(edition=edition, solid=True).sim.frame().look.backdrops == (edition == 2)


def test_the_lessons_are_of_the_latest_edition_and_the_benchmark_of_the_first(edition):
    names = ["tour"] if edition == 1 else [one.name for one in LESSONS if not one.training]
    editions = {open_flight(name).playable.flight.edition for name in names}
    assert editions == {1 if edition == 1 else LATEST.number}
