"""What a flight leaves behind, with no window."""

from pathlib import Path

import pytest
from helpers import MARKER_SCENE, hold, write

from spacesim.app.outputs import FlightOutputs
from spacesim.files.autosave import left_behind
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.resources import user_folder


class Flying:
    def __init__(self, record=None):
        loaded = open_flight(scene=str(write("s.toml", MARKER_SCENE)))
        self.outputs, self.player = (
            FlightOutputs(loaded, record, (64, 36)),
            loaded.playable.player(),
        )
        self.sim, self.now = self.player.sim, 100.0

    def do(self, *steps):
        for step in steps:
            step = Step(press=step) if isinstance(step, str) else step
            self.player.perform(step)
            self.outputs.note(step, self.sim)
            self.now += step.seconds or 0.01
            self.outputs.flush(self.sim, self.now)


def autosaved():
    return [
        len(open_flight(str(p)).playable.trajectory.times)
        for p in user_folder("data").glob("*.tum")
    ]


def test_the_copy_follows_the_waypoints_and_goes_when_they_are_saved():
    flying, counts = Flying(), []
    for action in ("waypoint", "waypoint", "undo_waypoint", "undo_waypoint", "waypoint"):
        flying.do(action)
        counts.append(autosaved())
    assert counts == [[1], [2], [1], [], [1]]
    assert left_behind() == [], "their owner still flies"
    flying.outputs.close(flying.sim)
    assert not any(user_folder("data").iterdir()) and len(list(Path().glob("*.tum"))) == 1


def test_what_a_dead_program_left_is_told_once_and_stays():
    flying = Flying()
    flying.do("waypoint")
    flying.outputs._autosaves[0]._marker.close()  # as its death would
    assert left_behind() == list(user_folder("data").glob("*.tum")) != []
    assert left_behind() == [] and autosaved() == [1]


@pytest.mark.posix
def test_with_no_current_folder_the_copy_is_kept_and_named(monkeypatch, capsys):
    flying = Flying()
    flying.outputs._opened.scene_files[0] = Path("s.toml").absolute()
    flying.do("waypoint")
    (gone := Path("gone").absolute()).mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()
    flying.outputs.close(flying.sim)
    (tour,) = user_folder("data").iterdir()
    assert str(tour) in capsys.readouterr().out


def test_a_recording_reaches_the_disk_every_second_and_names_its_scene_from_where_it_lies():
    Path("sub").mkdir()
    flying = Flying(Path("sub/r.toml"))
    flying.do(hold("up", 0.5), hold("down", 0.6), hold("up", 0.6))
    flight = open_flight("sub/r.toml").playable.flight
    assert (flight.scene, flight.size, len(flight.step)) == ("../s.toml", (64, 36), 3)
    assert flight.start == flying.sim.scene.start, "so that a change of the scene's cannot move it"
    flying.outputs.close(flying.sim)


def test_the_pilot_is_told_where_an_earlier_flight_with_shots_has_gone(capsys):
    earlier = write("r.toml", '[[step]]\nshot = "a"\n')
    idle = Flying(earlier)
    idle.do(Step(seconds=2))
    idle.outputs.close(idle.sim)
    assert capsys.readouterr().out == "Nothing happened in this flight, so r.toml is as it was\n"
    flying = Flying(earlier)
    flying.outputs.note(Step(shot="b"), flying.sim)
    news = flying.outputs.flush(flying.sim, 200.0)
    assert open_flight(news.split()[-1]).playable.flight.step == (Step(shot="a"),)
    flying.outputs.close(flying.sim)
