"""A real window on a virtual screen, driven by real events."""

import os
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from helpers import MARKER_SCENE, SPACESIM, environment, write
from PIL import ImageGrab

from spacesim.files.shows import open_show

CLOSE = """
import sys
from pyglet.libs.x11 import xlib
display, event = xlib.XOpenDisplay(None), xlib.XEvent()
message = event.xclient
message.type, message.window, message.format = xlib.ClientMessage, int(sys.argv[1]), 32
message.message_type = xlib.XInternAtom(display, b"WM_PROTOCOLS", False)
message.data.l[0] = xlib.XInternAtom(display, b"WM_DELETE_WINDOW", False)
xlib.XSendEvent(display, message.window, False, 0, event)
xlib.XCloseDisplay(display)
"""


@pytest.fixture(scope="session")
def display(need):
    need("Xvfb", "xdotool", "setxkbmap", "xprop")
    reading, writing = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writing),
        "-noreset",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "800x600x24",
    ]
    with subprocess.Popen(command, pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        with os.fdopen(reading) as pipe:
            yield f":{pipe.readline().strip()}"
        server.terminate()


def wait_for(condition, what):
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Desktop:
    wait_for = staticmethod(wait_for)

    def __init__(self, display):
        self.display, self.process = display, None
        self.environment = environment(DISPLAY=display, LIBGL_ALWAYS_SOFTWARE="1")

    def tool(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout

    def do(self, events):
        """xdotool's commands, as one line."""
        return self.tool("xdotool", *events.split())

    def start(self, *arguments, command=SPACESIM):
        self.process = subprocess.Popen(
            [*command, *arguments],
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def focus(self):
        found = wait_for(
            lambda: self.do("search --onlyvisible --name ^spacesim$").split(), "the window"
        )
        self.window = found[-1]
        self.do(f"windowfocus --sync {self.window}")

    def fly(self, *arguments, **how):
        write("s.toml", MARKER_SCENE)
        self.start(
            "--scene", "s.toml", "--size", "320x200", "--record", "r.toml", *arguments, **how
        )
        self.focus()
        wait_for(lambda: self.screen().any() and Path("r.toml").exists(), "the first frame")

    def ask_to_close(self):
        """Send what a window manager does when the close button is clicked."""
        self.tool(sys.executable, "-c", CLOSE, self.window)

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.display).convert("RGB"))

    def end(self, events="key Escape", status=0):
        """Standard output, once the program has ended well."""
        self.do(events)
        output, self.errors = self.process.communicate(timeout=30)
        assert self.process.returncode == status, self.errors
        return output

    def steps(self):
        return open_show("r.toml").show.flight.step

    def holds(self):
        """What was held, change by change."""
        held = [" ".join(step.hold) for step in self.steps() if step.seconds]
        return [now for before, now in zip(["", *held], held, strict=False) if now != before]

    def assert_replay_ends_as(self, output):
        live = tomllib.loads("\n".join(line for line in output.splitlines() if " = " in line))
        player = open_show("r.toml").show.player()
        player.run()
        assert list(player.sim.motion.position) == live["position"]
        assert list(player.sim.orientation) == live["orientation"]
        return player.sim


@pytest.fixture
def desktop(display):
    desktop = Desktop(display)
    desktop.tool("setxkbmap", "us")
    desktop.do("mousemove 790 590")
    yield desktop
    if desktop.process:
        desktop.process.kill()
        desktop.process.communicate()
