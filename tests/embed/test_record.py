"""`record` and `key_actions`, with no toolkit at all."""

import math
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import numpy as np
import pytest
from helpers import environment, write

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.control.controller import FLY_ACTIONS
from spacesim.embed import key_actions, record
from spacesim.errors import UserError
from spacesim.files.disk.locked_file import LockedFile
from spacesim.files.flights import open_flight
from spacesim.files.keys import user_key_file
from spacesim.testing import render_shots


def replayed(path="r.toml"):
    shots = []
    render_shots(path, draw=lambda shot: shots.append(shot) or np.zeros((1, 1)))
    return shots


def pose(camera):
    return camera.position.tolist(), camera.rows()


def above_the_floor(position):
    return np.maximum(position, (-np.inf, -np.inf, 1))


def meddle(controller, rng):
    """One of the things that a program may do between two frames."""
    camera, three = controller.camera, rng.normal(size=3) * 5
    action = str(rng.choice([name for name in FLY_ACTIONS if name != "screenshot"]))
    settings = {
        "mode": str(rng.choice(["free", "level", "orbit"])),
        "up": three,
        "target": three,
        "velocity": three,
        "speed": rng.uniform(1, 20),
        "glide": rng.choice([0, 0.2, 3]),
        "fov": rng.uniform(0.2, 2),
        "enabled": rng.random() < 0.8,
        "constrain": rng.choice([None, above_the_floor]),
    }
    name = rng.choice(list(settings))
    rng.choice(
        [
            *[lambda: setattr(controller, name, settings[name])] * 5,
            *[lambda: controller.press(action)] * 3,
            controller.release_all,
            lambda: controller.look(*three[:2] / 5),
            lambda: controller.pan(*three[:2] / 20),
            lambda: controller.dolly(rng.uniform(0.5, 2)),
            lambda: camera.move(*three),
            lambda: camera.roll(three[0]),
            lambda: camera.look_at(three),
        ]
    )()


@pytest.mark.parametrize("mode", ["free", "level", "orbit"])
@pytest.mark.parametrize("precision", ["float32", "float64"])
@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera])
def test_whatever_a_program_changes_replays_to_the_bit(kind, precision, mode):
    rng = np.random.default_rng([len(kind.__name__), int(precision[-2:]), ord(mode[0])])
    camera = kind((1, 2, 3), precision, (1, 2, 3, 4))
    controller, live = FlyController(camera, mode=mode, up=(1, 3, 7), target=(5, 0, 1)), []
    with record(controller, "r.toml") as recording:
        for frame in range(300):
            for _ in range(rng.integers(3)):
                meddle(controller, rng)
            if frame % 10 == 0:
                recording.shot()
                live.append((pose(camera), pytest.approx(controller.fov, abs=1e-13)))
            controller.update(rng.uniform(0, 0.05))
    assert [(pose(shot.camera), shot.fov) for shot in replayed()] == live


def test_shots_have_their_names_and_sizes_and_the_key_takes_one():
    controller = FlyController(QuaternionCamera())
    with record(controller, "r.toml", size=(64, 36)) as recording:
        assert recording.shot("door", size=(80, 60)) == "door"
        assert recording.shot() == "shot-2"
        recording.size = 10, 20
        controller.press("screenshot")
    shots = [(shot.name, shot.size) for shot in replayed()]
    assert shots == [("door", (80, 60)), ("shot-2", (64, 36)), ("shot-3", (10, 20))]
    with pytest.raises(ValueError, match="closed"):
        recording.shot()


@pytest.mark.parametrize(
    "bad", [{"name": "DOOR"}, {"name": "../up"}, {"size": (0, 9)}, {"size": (1.5, 9)}], ids=str
)
def test_a_bad_shot_is_refused_and_spoils_nothing(bad):
    with record(FlyController(QuaternionCamera()), "r.toml") as recording:
        recording.shot("door")
        with pytest.raises(ValueError):
            recording.shot(**bad)
    assert [(shot.name, shot.size) for shot in replayed()] == [("door", (640, 360))]


def test_what_could_not_be_replayed_is_refused():
    with pytest.raises(ValueError, match="free flight only"):
        record(FlyController(EulerCamera(), mode="level"), "r.toml")
    assert not Path("r.toml").exists()
    with record(controller := FlyController(EulerCamera()), "r.toml"):
        with pytest.raises(ValueError, match="free flight only"):
            controller.mode = "level"
        with pytest.raises(ValueError, match="from 1 to 170"):
            controller.fov = 3.1
    assert (controller.mode, controller.fov) == ("free", math.radians(60))


def look_twice(controller):
    controller.look(17000, 0)
    controller.look(17000, 0)


def put_far_away(controller):
    controller.camera.position = (2e15, 0, 0)
    controller.update(0.02)


def constrain_far_away(controller):
    controller.constrain = lambda position: position + 2e15
    controller.update(0.02)


def pan_far_away(controller):
    controller.target = (1e15, 0, 0)
    controller.pan(900, 0)
    controller.update(0.02)
    controller.mode = "level"  # which records the target


def speed_up(controller):
    controller.speed = 1e12
    controller.press("faster")
    controller.update(0.02)


@pytest.mark.parametrize("change", [look_twice, put_far_away, constrain_far_away, pan_far_away])
def test_a_call_that_would_break_a_limit_raises_and_the_recording_opens(change):
    controller = FlyController(QuaternionCamera((0, 0, 10)))
    with record(controller, "r.toml") as recording:
        recording.shot("before")
        with pytest.raises(ValueError, match=r"a recording's .* must be from -1e\+\d\d to"):
            change(controller)
    assert [shot.name for shot in replayed()] == ["before"]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        (look_twice, "turn"),
        (put_far_away, "position"),
        (pan_far_away, "target"),
        (speed_up, "speed"),
    ],
)
def test_the_same_call_works_with_no_recording_and_then_none_can_start(change, key):
    change(controller := FlyController(QuaternionCamera((0, 0, 10))))
    with pytest.raises(ValueError, match=f"{key}.* is beyond what a flight can hold"):
        record(controller, "r.toml")
    assert not Path("r.toml").exists()


@pytest.mark.parametrize("name", ["door ", " DOOR", " ", " .hidden"])
def test_a_name_that_would_be_refused_once_its_spaces_are_dropped_is_refused_now(name):
    with record(FlyController(QuaternionCamera()), "r.toml") as recording:
        recording.shot("door")
        with pytest.raises(ValueError, match=r"already has|plain file name"):
            recording.shot(name)
    assert [shot.name for shot in replayed()] == ["door"]


def test_a_second_recording_ends_the_first():
    controller = FlyController(QuaternionCamera())
    with record(controller, "a.toml"):
        controller.update(0.1)
        second = record(controller, "b.toml")
    controller.update(0.05)
    second.close()
    durations = [open_flight(name).playable.flight.duration for name in ("a.toml", "b.toml")]
    assert durations == [0.1, 0.05]


CARELESS = """
import sys
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import key_actions, record
record(controller := FlyController(QuaternionCamera()), "r.toml")
controller.press(key_actions()["W"])
controller.update(0.1)
assert "pyglet" not in sys.modules and "OpenGL" not in sys.modules
"""


def test_it_needs_no_pyglet_and_is_finished_when_the_program_ends():
    subprocess.run([sys.executable, "-c", CARELESS], env=environment(), check=True)
    assert open_flight("r.toml").playable.flight.step[-1].hold == ("forward",)


def test_key_actions_follow_the_users_key_file_and_the_controller_takes_them_all():
    assert key_actions().items() >= {"W": "forward", "Shift": "boost", "F12": "screenshot"}.items()
    write(user_key_file(), '[keys]\nforward = ["Z", "/"]')
    actions = key_actions()
    assert actions["Z"] == actions["/"] == "forward" and "W" not in actions
    assert set(actions.values()) == set(FLY_ACTIONS) - {"mode"}
    assert key_actions(write("k.toml", '[keys]\nback = "Home"'))["Home"] == "back"
    with pytest.raises(UserError, match="the key file's name is empty"):
        key_actions("")


def test_a_recording_reaches_the_disk_within_a_second_and_warns_once_if_it_cannot(
    monkeypatch, caplog
):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr("spacesim.embed.recording.time", clock)
    controller = FlyController(QuaternionCamera())
    with record(controller, "r.toml"), monkeypatch.context() as full_disk:
        for clock.now, is_written in ((0.9, False), (1.1, True)):
            controller.move_to((0, 0, 5), target=(0, 0, 0))
            assert ("move_to" in Path("r.toml").read_text()) == is_written
        full_disk.setattr(LockedFile, "replace_end", MagicMock(side_effect=OSError(28, "full")))
        for clock.now in (3, 5):
            controller.update(0.1)
    assert len(caplog.records) == 1 and open_flight("r.toml").playable.flight.duration == 0.2


def test_a_recording_in_which_nothing_happened_says_that_it_left_the_file_alone(capsys):
    Path("r.toml").write_text("fov = 30")
    record(FlyController(QuaternionCamera()), "r.toml").close()
    assert capsys.readouterr().out == "Nothing happened in this flight, so r.toml is as it was\n"
