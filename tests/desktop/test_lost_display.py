import subprocess
import sys

import pytest
from helpers import environment

PROGRAM = """
from types import SimpleNamespace
from spacesim.desktop.opengl import configure_libraries
from spacesim.errors import UserError

configure_libraries()
from spacesim.desktop.x11 import X11

def save():
    raise UserError("r.toml: the disk is full")

system = SimpleNamespace(window=SimpleNamespace(_event_handlers={}))
X11.on_termination(system, save)
system._on_lost_display(None)  # as Xlib does
"""


@pytest.mark.x11
def test_a_save_that_fails_as_the_display_goes_is_told():
    command = [sys.executable, "-c", PROGRAM]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 2
    assert result.stderr.splitlines() == [
        "spacesim: r.toml: the disk is full",
        "spacesim: the connection to the display was lost",
    ]
