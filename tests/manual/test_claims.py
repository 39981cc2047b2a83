"""What the library's guide says of errors and pickles, and what Troubleshooting quotes."""

import ast
import copy
import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, write
from pages import code, page

from spacesim import (
    EulerCamera,
    FlyController,
    MatrixCamera,
    Quaternion,
    QuaternionCamera,
    Trajectory,
    perspective,
    slerp,
)
from spacesim.embed import key_actions, record, snapshot
from spacesim.errors import UserError
from spacesim.testing import Outcome, Shot, compare_images

Q, V = Quaternion(1, 2, 3, 4), (1, 2, 3)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: perspective(60, 1, 1, 2)),
        (ValueError, lambda: QuaternionCamera().yaw(math.nan)),
        (ValueError, lambda: Q.rotate((1, 2))),
        (ValueError, lambda: Quaternion.from_axis_angle((0, 0, 0), 1)),
        (ValueError, lambda: slerp(Q, (0, 0, 0, 0), 0.5)),
        (TypeError, lambda: QuaternionCamera().yaw(None)),
        (TypeError, lambda: QuaternionCamera().yaw("left")),
        (ValueError, lambda: FlyController(QuaternionCamera(), speed=None)),
        (ValueError, lambda: record(None, "my.toml")),
        (ValueError, lambda: snapshot(None)),
        (ZeroDivisionError, lambda: Q / 0),
        (OverflowError, lambda: QuaternionCamera().yaw(10**400)),
        (OverflowError, lambda: Quaternion(1000, 0, 0, 0).exp()),
        (OverflowError, lambda: Q**1000),
        (UserError, lambda: key_actions("missing.toml")),
    ],
)
def test_each_cause_raises_the_error_that_the_guide_names(error, call):
    assert f"{error.__name__}`" in page("library")
    with pytest.raises(error):
        call()


@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera, EulerCamera])
def test_a_call_that_fails_raises_one_of_those_errors_and_changes_nothing(kind):
    camera = kind((0, 0, 5), orientation=Q)
    controller = FlyController(camera)
    calls = [
        *[(camera.turn, 1, 1), (camera.turn_about, V, 1), (camera.move, 1, 1, 1)],
        *[(camera.look_at, V, V), (camera.fit, V, 1, 1), (controller.look, 1, 1)],
        *[(controller.pan, 1, 1), (controller.dolly, 1, V), (controller.fit, V, 1, 1)],
        *[(controller.move_to, V, (0, 0, 0), 1), (controller.update, 1), (controller.press, "up")],
    ]
    for call, *arguments in calls:
        for place in range(len(arguments)):
            for bad in (None, "text", math.nan, (1, 2), 10**400):
                if (call, place, bad) == (controller.dolly, 1, None):
                    continue  # which is its default
                before = pickle.dumps(controller)
                with pytest.raises((ValueError, TypeError, OverflowError)):
                    call(*arguments[:place], bad, *arguments[place + 1 :])
                assert pickle.dumps(controller) == before


def test_what_the_guide_says_can_be_pickled_can_and_the_rest_cannot():
    black, camera = np.zeros((2, 2)), QuaternionCamera(V)
    controller = FlyController(camera, constrain=np.negative)
    things = [Q, camera, MatrixCamera(V), EulerCamera(V), Trajectory([0], [V], [Q]), controller]
    things += [Shot("a", camera, (2, 2), 1, 0), Outcome(Path("a.png"), True, "")]
    for thing in things:
        for twin in (pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing), copy.copy(thing)):
            assert repr(twin) == repr(thing)
    difference = compare_images(black, black)
    assert pickle.loads(pickle.dumps(difference)) == difference

    with record(controller, "my.toml") as recording, pytest.raises(TypeError):
        pickle.dumps(recording)
    controller.constrain = lambda position: position
    with pytest.raises((pickle.PicklingError, AttributeError)):
        pickle.dumps(controller)


def test_each_message_that_troubleshooting_quotes_is_one_of_ours(cli):
    sources = [ROOT / "run.py", *ROOT.glob("spacesim/**/*.py")]
    trees = (ast.parse(source.read_text(encoding="utf-8")) for source in sources)
    texts = [n.value for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Constant)]
    # These are put together from parts, so they are provoked.
    texts += [cli("ship.glb")[2]]
    for text in ("fov = 200", '[[body]]\nkind = "sun"', '[[step]]\nhold = ["yaw_lft"]'):
        texts += [cli("check", write("my.toml", text))[2]]
    texts += ["python: command not found"]  # which is the shell's
    messages = "\n".join(text for text in texts if isinstance(text, str))

    quoted = re.findall(r'^### "(.*)"$', page("troubleshooting"), re.M)
    quoted += code(page("troubleshooting"), "text")
    assert len(quoted) > 15 and [words for words in quoted if words not in messages] == []
