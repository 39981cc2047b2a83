import pytest
from helpers import fly, hold

from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.bodies import Marker


@pytest.mark.parametrize(
    ("action", "ends_it"),
    [
        ("euler", "euler"),
        ("faster", "reset"),
        ("flight_assist", "next_scene"),
        ("go_to", "next_target"),
        ("waypoint", "next_scene"),
        ("tour", "next_scene"),
        ("orthonormalize", "reset"),
        ("lab", "lab"),
        ("toggle_camera", "toggle_camera"),
    ],
)
def test_a_notice_ends_with_what_it_is_about(action, ends_it):
    player = open_flight().playable.player()
    player.perform(Step(press=action))
    player.perform(Step(press="help", seconds=1))
    assert player.sim.notices.notice
    player.perform(Step(press=ends_it))
    assert player.sim.notices.notice == ""


def test_a_notice_lasts_five_seconds_and_does_not_come_back():
    assert (
        fly("euler", hold("", 4.9)).sim.notices.notice
        and not fly("euler", hold("", 5)).sim.notices.notice
    )
    assert not fly("euler", "euler", "reset").sim.notices.notice
    assert not fly("go_to", "next_target", "next_target", bodies=[Marker()]).sim.notices.notice
