"""The jobs that draw a flight with no window."""

import numpy as np
import pytest
from helpers import hold, spot, steps_of

from spacesim import QuaternionCamera
from spacesim.embed import offscreen, snapshot
from spacesim.files.keys import read_controls
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.hud.overlay import Overlay
from spacesim.world.bodies import Marker
from spacesim.world.scene import Scene

SIZE = (160, 90)
OVERLAY = Overlay(read_controls().keys)


def playable(*steps, bodies=()):
    scene = Scene(sky="none", dust=False, speed=10, body=tuple(bodies))
    return PlayableFlight(Flight(step=steps_of(steps), size=SIZE), [scene])


def test_a_videos_frames_are_evenly_spaced_from_its_start():
    sliding = "flight_assist", Step(velocity=(1, 0, 0), seconds=9)
    flight = playable(*sliding, bodies=[Marker(position=(0, 0, -20))])
    frames = offscreen.video_frames(flight, 1.0, 3, 0.5, SIZE, None)
    places = [spot(np.asarray(frame)[..., 0])[0][0] for frame in frames]
    pixels_a_unit = 45 / np.tan(np.pi / 6) / 20
    assert places == pytest.approx([80 - x * pixels_a_unit for x in (1, 3, 5)], abs=0.3)


@pytest.mark.parametrize(
    ("view", "overlay", "has_line"),
    [("cockpit", None, False), ("cockpit", OVERLAY, True), ("overview", None, True)],
)
def test_a_tours_line_is_in_a_video_only_with_the_hud_or_in_the_overview(view, overlay, has_line):
    def last_frame(press):
        steps = press, hold("back", 2), press, Step(position=(1, 1, 30), view=view, caption=" ")
        return next(offscreen.video_frames(playable(*steps), 9.0, 1, 30, SIZE, overlay)).tobytes()

    assert (last_frame("waypoint") != last_frame("reset_cameras")) == has_line


def test_a_shot_has_its_name_its_size_its_notes_and_the_hud_if_asked():
    flight = playable(Step(caption="Hello", shot="a"), Step(size=(40, 30), shot="b"))
    plain, with_hud = (dict(offscreen.shots(flight, overlay)) for overlay in (None, OVERLAY))
    assert {name: image.size for name, image in plain.items()} == {"a": SIZE, "b": (40, 30)}
    assert plain["a"].info["Caption"] == "Hello"
    assert not np.any(plain["a"]) and np.any(with_hud["a"])


@pytest.mark.parametrize("wrong", [{"sky": "blue"}, {"up": "w"}, {"date": "2020-01-01"}])
def test_a_snapshot_refuses_a_setting_that_its_scene_cannot_have(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        snapshot(QuaternionCamera(), "empty", SIZE, **wrong)
