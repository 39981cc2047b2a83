"""An update that is ended while it moves its baselines into place."""

import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import environment, write
from PIL import Image

from spacesim.files.disk.locks import lock
from spacesim.testing import check_flights

FLIGHT = 'scene = "empty"\nsize = [4, 3]\n' + "".join(f'[[step]]\nshot = "{n}"\n' for n in "abcd")
PROGRAM = """
import pathlib, signal, numpy
from spacesim.cli import main
from spacesim.testing import check_flights
move = pathlib.Path.replace

def move_and_signal(draft, baseline):
    move(draft, baseline)
    if baseline.parent.name == "f":
        signal.raise_signal({number})

pathlib.Path.replace = move_and_signal
{call}
"""
CALLS = {
    "check": "main(['check', 'f.toml', '--update'])",
    "a test": "check_flights(['f.toml'], update=True, draw=lambda shot: numpy.zeros((3, 4)))",
}


def update(grey):
    check_flights(["f.toml"], update=True, draw=lambda shot: np.full((3, 4), grey))


def ended_by(number, call):
    write("f.toml", FLIGHT)
    for shot in "abcd":  # with no notes, so that any renderer may replace them
        write(f"baselines/f/{shot}.png", "old")
    command = [sys.executable, "-c", PROGRAM.format(number=int(number), call=CALLS[call])]
    return subprocess.run(command, env=environment(), capture_output=True).returncode


def hidden_files():
    return sorted(path.name for path in Path("baselines").rglob(".*"))


@pytest.mark.parametrize(
    ("call", "number"),
    [("check", signal.SIGTERM), ("a test", signal.SIGTERM), ("a test", signal.SIGINT)],
)
def test_a_signal_waits_for_the_move_and_then_ends_the_program(call, number):
    assert ended_by(number, call) != 0
    assert [Image.open(f"baselines/f/{shot}.png").size for shot in "abcd"] == [(4, 3)] * 4
    assert hidden_files() == []


@pytest.mark.posix
def test_a_later_update_removes_what_a_killed_one_has_left_and_nothing_else():
    assert ended_by(signal.SIGKILL, "a test") == -signal.SIGKILL
    assert len(hidden_files()) == 4  # three pictures and a marker
    write("baselines/f/.spacesim-notes.png", "the user's")
    update(0.5)
    assert hidden_files() == [".spacesim-notes.png"]


def test_it_leaves_the_files_of_an_update_that_is_still_going_on():
    write("f.toml", FLIGHT)
    draft = write("baselines/f/.spacesim-0123456789ab.png", "")
    with write("baselines/.spacesim-ba9876543210.lock", "").open("rb") as marker:
        lock(marker)
        update(0.5)
        assert draft.exists()
    update(0.5)
    assert hidden_files() == []
