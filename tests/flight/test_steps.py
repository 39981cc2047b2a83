"""What a flight may hold, and how its steps are played."""

import numpy as np
import pytest
from helpers import fly, hold

from spacesim import Trajectory
from spacesim.flight.flight_and_scenes import PlayableFlight, grid_scene
from spacesim.flight.shot_notes import Viewpoint, notes_on_a_shot
from spacesim.flight.steps import Flight, MoveTo, Step
from spacesim.world.scene import Scene


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        (Step, {"shot": "a/b"}, "plain file name"),
        (Step, {"shot": "a" * 999}, "plain file name"),
        (Step, {"press": "quit"}, "window only"),
        (Step, {"press": "forward"}, "belongs under `hold`"),
        (Step, {"hold": ("lab",), "seconds": 1}, "belongs under `press`"),
        (Step, {"hold": ("forward",)}, "`seconds` is missing"),
        (Step, {"stick": (1, 0, 0, 0, 0, 0)}, "`seconds` is missing"),
        (Step, {"ignore": ((0, 0, 1, 1),)}, "takes its `shot`"),
        (Step, {"pitch_range": (5, -5)}, "the least value"),
        (Step, {"distance_range": (0, 0)}, "must reach"),
        (Step, {"up": (0, 0, 0)}, "up"),
        (MoveTo, {"position": (1, 2, 3), "target": (1, 2, 3)}, "the same point"),
        (MoveTo, {"position": (1, 2, 3), "target": (0, 0, 0), "up": (0, 0, 0)}, "up"),
        (Flight, {"up": (0, 0, 0)}, "up"),
        (Flight, {"edition": 9}, "edition 9"),
        (Flight, {"pitch_range": (5, -5)}, "the least value"),
        (Flight, {"step": (Step(seconds=8e4),) * 9}, "the limit is"),
        (Flight, {"step": (Step(shot="a"), Step(shot="A"))}, "steps 1 and 2"),
    ],
)
def test_what_makes_no_sense_is_refused(kind, keys, words):
    with pytest.raises(ValueError, match=words):
        kind(**keys)


def playable(*steps):
    return PlayableFlight(Flight(step=steps), [Scene(speed=10)])


def test_one_shot_needs_the_steps_up_to_it_and_no_other_shot():
    whole = playable(Step(shot="a"), Step(seconds=1, shot="b"), Step(seconds=1, shot="c"))
    part = whole.only_shots(["b"]).flight
    assert (list(part.shots), part.duration) == (["b"], 1)


def test_a_step_can_be_put_into_a_replay_and_the_rest_be_dropped():
    player = playable(hold("forward", 2)).player()
    player.run(120)
    player.insert_step(Step(caption="Look", turn=(0, 90, 0)))
    assert player.sim.notices.caption == "Look" and not player.finished
    assert player.sim.lab.axes()[2] == pytest.approx((1, 0, 0), abs=1e-6)
    player.abandon()
    player.perform(Step(seconds=0.5))
    assert player.finished and player.sim.ticks == 180


def test_a_halted_ship_stays_exactly_where_it_is():
    player = fly(hold("forward yaw_left zoom_in", 1))
    player.sim.ship.halt()
    halted, (drawn,) = Viewpoint.of(player.sim), player.sim.frame(0.0).panes
    player.perform(Step(seconds=1))
    assert Viewpoint.of(player.sim) == halted and drawn.position == halted.position


def test_a_shots_note_gives_its_viewpoint_back_and_another_programs_gives_none():
    sim = fly(Step(position=(1, 2, 3), fov=40)).sim
    assert Viewpoint.parse(notes_on_a_shot(sim)["Camera"]) == Viewpoint.of(sim)
    assert Viewpoint.parse("Canon EOS") is None


def test_a_paths_grid_lies_just_under_its_middle():
    path = Trajectory([0, 1], [(100, 7, 0), (130, 7, 40)], [(1, 0, 0, 0)] * 2)
    scene = grid_scene(path, up=(0, 1, 0))
    (grid,) = scene.body  # the path is 50 long
    assert grid.position == pytest.approx((115, 7 - 50 / 40, 20))
    assert (grid.spacing, grid.radius, scene.speed) == (1, 200, 12.5)


def test_a_resampled_path_keeps_its_own_clock_and_its_zoom():
    path = Trajectory([10, 11], [(0, 0, 0), (4, 0, 0)], [(1, 0, 0, 0)] * 2)
    assert path.fov_at(0) is None and path.fovs() == []
    path.set_fovs([10, 11], [60, 40])
    steady = path.resampled(4)
    assert steady.times.tolist() == [10, 10.25, 10.5, 10.75, 11]
    assert np.allclose(steady.positions[:, 0], range(5)) and steady.fov_at(0.5) == pytest.approx(50)
    with pytest.raises(ValueError, match="positive"):
        path.resampled(0)
