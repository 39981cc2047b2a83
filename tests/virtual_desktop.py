"""A real window on a virtual screen, driven by real events."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import pytest
import watched_app
from helpers import MARKER_SCENE, SPACESIM, Recording, environment, wait_for, write
from PIL import ImageGrab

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


@contextmanager
def virtual_screen(size, *options):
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
        f"{size}x24",
        *options,
    ]
    with subprocess.Popen(command, pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        with os.fdopen(reading) as pipe:
            display = f":{pipe.readline().strip()}"
        try:
            yield display, server
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def display(need):
    need("Xvfb", "xdotool", "setxkbmap", "xprop")
    with virtual_screen("800x600") as (display, _):
        yield display


class Desktop(Recording):
    wait_for = staticmethod(wait_for)

    def __init__(self, display):
        self.display, self.process = display, None
        self.environment = environment(DISPLAY=display, LIBGL_ALWAYS_SOFTWARE="1")

    def tool(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout

    def do(self, events):
        """xdotool's commands as one line, with two of ours: `handled`, and `flown SECONDS`."""
        output = ""
        for part in map(str.split, re.split(r"(\bhandled\b|\bflown \S+)", events)):
            if part == ["handled"]:
                self.wait_until_handled()
            elif part[:1] == ["flown"]:
                self.wait_until_handled()
                self.wait_until_flown(float(part[1]))
            elif part:
                output += self.tool("xdotool", *part)
        return output

    def start(self, *arguments, command=SPACESIM):
        watched_app.FILE.unlink(missing_ok=True)
        self.process = subprocess.Popen(
            [*command, *arguments],
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def focus(self, title="spacesim", by="name"):
        found = wait_for(
            lambda: self.do(f"search --onlyvisible --{by} ^{title}$").split(), "the window"
        )
        self.window = found[-1]
        self.do(f"windowfocus --sync {self.window}")

    def fly(self, *arguments, code=""):
        write("s.toml", MARKER_SCENE)
        Path("r.toml").unlink(missing_ok=True)
        options = "--scene", "s.toml", "--size", "320x200", "--record", "r.toml"
        self.start(*options, *arguments, command=watched_app.command(code))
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

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.communicate()

    def size(self):
        place = self.tool("xdotool", "getwindowgeometry", "--shell", self.window).split()
        return tuple(int(line.partition("=")[2]) for line in place[3:5])

    def set_dpi(self, dpi):
        name = "RESOURCE_MANAGER"
        self.tool("xprop", "-root", "-f", name, "8s", "-set", name, f"Xft.dpi:\t{dpi}\n")


@pytest.fixture
def desktop(display):
    desktop = Desktop(display)
    desktop.tool("setxkbmap", "us")
    desktop.do("mousemove 790 590")
    yield desktop
    desktop.stop()


@pytest.fixture
def own_desktop(need):
    """Makes a desktop for this test alone, from a screen's size and Xvfb's options."""
    need("Xvfb", "xdotool", "xprop")
    with ExitStack() as stack:

        def make(size, *options):
            display, server = stack.enter_context(virtual_screen(size, *options))
            desktop = Desktop(display)
            desktop.server = server
            stack.callback(desktop.stop)
            return desktop

        yield make


@pytest.fixture
def screen(request):
    """What a child process needs in its environment to open a window, on any system."""
    return {"DISPLAY": request.getfixturevalue("display")} if sys.platform == "linux" else {}
