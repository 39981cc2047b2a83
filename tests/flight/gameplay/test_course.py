import pytest
from helpers import fly, hold

from spacesim.flight.steps import Step
from spacesim.world.bodies import Gate

GATES = [Gate(position=(0, 0, z)) for z in (-5, -25)]


def test_the_best_time_is_the_shortest_and_outlasts_a_reset():
    player, times = fly(bodies=GATES), []
    for keys in ("forward", "forward boost", "forward"):
        player.perform(hold(keys, 4))
        times.append(player.sim.course.seconds)
        player.perform(Step(press="reset"))
        assert (player.sim.course.best, player.sim.course.passed) == (min(times), 0)
    assert 2 < times[0] == pytest.approx(times[2]) and times[1] < 0.6


def test_only_the_first_of_equal_times_is_the_best_so_far():
    player, verdicts = fly(bodies=GATES, solid=True), []
    for keys in [*["forward"] * 8, "forward boost"]:
        player.perform(hold(keys, 3.1))
        verdicts.append("so far" in player.sim.course.result)
        player.perform(Step(press="reset"))
    assert verdicts == [True, *[False] * 7, True]


def test_a_bump_before_the_first_gate_does_not_count_in_the_run():
    at_the_frame = Step(position=(GATES[0].radius * 1.05, 0, 0), velocity=(0, 0, -40), seconds=1)
    to_the_start = Step(position=(0, 0, 0), velocity=(0, 0, 0))
    sim = fly(at_the_frame, to_the_start, hold("forward", 4), bodies=GATES, solid=True).sim
    assert sim.impacts.bumps == 1 and "with no bumps" in sim.course.result
