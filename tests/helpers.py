"""What tests in several folders share."""

import math
import os
import platform
import subprocess
import sys
import time
import tomllib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation
from watched_app import read_progress

from spacesim import Quaternion
from spacesim.files.flights import open_flight
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.world.scene import Scene

ROOT = Path(__file__).parent.parent
SPACESIM = [sys.executable, "-m", "spacesim"]
PLUGIN = "spacesim.testing.pytest_plugin.hooks"
# Stored results come from this system. Another rounds a sine differently now and then.
IS_THE_SAME_SYSTEM = (platform.libc_ver()[0], platform.machine()) == ("glibc", "x86_64")
OPENGL_21 = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120"}

parts = st.floats(-10, 10)
vectors = st.tuples(parts, parts, parts)
quaternions = st.builds(Quaternion, parts, parts, parts, parts).filter(lambda q: abs(q) > 1e-3)


def scipy(q):
    return Rotation.from_quat(np.array(q), scalar_first=True)


def between(a, b):
    """The angle between two rotations, ours or SciPy's, as SciPy finds it."""
    a, b = (r if isinstance(r, Rotation) else scipy(r) for r in (a, b))
    return (a.inv() * b).magnitude()


def attitudes(count, seed=0):
    return [
        Quaternion(*q).normalized() for q in np.random.default_rng(seed).normal(size=(count, 4))
    ]


def hold(actions, seconds):
    return Step(hold=tuple(actions.split()), seconds=seconds)


def steps_of(steps):
    """A bare name is a press."""
    return tuple(Step(press=step) if isinstance(step, str) else step for step in steps)


def fly(*steps, bodies=(), scene=None, **settings):
    """A player that has taken the steps, by default in empty space at 10 units a second."""
    scene = scene or Scene(sky="none", speed=10, body=tuple(bodies))
    player = PlayableFlight(Flight(step=steps_of(steps), **settings), [scene]).player()
    player.run()
    return player


def picture(player, size=(320, 180), overlay=None):
    from spacesim.embed import offscreen

    return np.asarray(offscreen.picture(player.sim, player.sim.frame(), size, overlay)).astype(int)


def read_pixels(size):
    """Of the bound framebuffer, top row first."""
    from OpenGL import GL

    data = GL.glReadPixels(0, 0, *size, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
    return np.frombuffer(bytes(data), np.uint8).reshape(size[1], size[0], 3)[::-1].astype(int)


def live_picture(frame, size=(320, 180), samples=1, coarseness=1):
    """As the window draws a moving view."""
    from spacesim.embed import offscreen

    renderer = offscreen.renderer()
    from spacesim.render.renderer import Quality
    from spacesim.render.targets import RenderTarget

    (target := renderer.gpu.shared(RenderTarget)).bind(size)
    renderer.draw(frame, size, Quality(samples, coarseness), target.id)
    return read_pixels(size)


def spot(channel):
    """The centre and covariance of what is lit, in pixels from the top left corner."""
    rows, columns = np.indices(channel.shape) + 0.5
    points, weights = np.array([columns.ravel(), rows.ravel()]), channel.ravel()
    assert weights.sum() > 0, "nothing was drawn"
    return np.average(points, axis=1, weights=weights), np.cov(points, aweights=weights)


def project(seen, size, fov=60):
    focal = size[1] / 2 / math.tan(math.radians(fov) / 2)
    return np.array(size) / 2 + focal * np.array([seen[0], -seen[1]]) / -seen[2]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Path(name)


def environment(**changes):
    merged = {**os.environ, "PYTHONPATH": str(ROOT), **changes}
    return {name: value for name, value in merged.items() if value is not None}


def run(*arguments, **changes):
    """A command in a process of its own, with changes to its environment."""
    command = [*SPACESIM, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**changes), capture_output=True, text=True, timeout=900
    )


def run_pytest(*flags, **changes):
    """All that pytest prints with our plugin, and then its exit status."""
    command = [sys.executable, "-m", "pytest", "-p", PLUGIN, "-p", "xdist", *flags]
    changed = environment(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", PYTHONUTF8="1", **changes)
    result = subprocess.run(command, env=changed, capture_output=True, encoding="utf-8")
    return f"{result.stdout}{result.stderr}status {result.returncode}"


def wait_for(condition, what, interval=0.05):
    deadline = time.monotonic() + 180
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(interval)
    return result


class Recording:
    """What a real window has recorded in r.toml."""

    def _wait_for_progress(self, is_enough):
        def has_got_there():
            return is_enough(read_progress()) or self.process.poll() is not None

        wait_for(has_got_there, "the app to go on", interval=0.005)

    def wait_until_flown(self, seconds):
        """Until the flight has gone on for so long, or the app has ended."""
        end = read_progress().ticks + round(seconds * 120)
        self._wait_for_progress(lambda now: now.ticks >= end)

    def wait_until_handled(self, frames=2):
        """Until the app has read all events so far, and a tick has taken them if time passes."""
        end = read_progress().frames + frames
        self._wait_for_progress(lambda now: now.frames >= end)
        seen = read_progress()
        self._wait_for_progress(lambda now: now.ticks > seen.ticks + 2 or now.stands_still)

    def has_begun(self):
        # The file comes and goes once, empty, as its name is tried. Windows could not delete it
        # then if it were open here.
        with suppress(OSError):
            file = Path("r.toml")
            return file.stat().st_size and "[[step]]" in file.read_text(encoding="utf-8")

    def steps(self):
        return open_flight("r.toml").playable.flight.step

    def holds(self):
        """What was held, change by change."""
        held = [" ".join(step.hold) for step in self.steps() if step.seconds]
        return [now for before, now in zip(["", *held], held, strict=False) if now != before]

    def assert_replay_ends_as(self, output):
        live = tomllib.loads("\n".join(line for line in output.splitlines() if " = " in line))
        player = open_flight("r.toml").playable.player()
        player.run()
        assert list(player.sim.ship.motion.position) == live["position"]
        assert list(player.sim.ship.orientation) == live["orientation"]
        return player.sim


MARKER_SCENE = """sky = "none"
speed = 2
[[body]]
kind = "marker"
position = [0, 0, -5]
color = "#ff0000"
"""


def connect_devices(system, input_state, controls):
    """Our keyboard and mouse on a pyglet window, for a camera in free flight."""
    from spacesim.input.keyboard import Keyboard
    from spacesim.input.mouse import Mouse, Steered
    from spacesim.input.toolkits.pyglet import PygletWindow

    window, driver = PygletWindow(system.window, system), fly().sim.ship.driver
    mouse = Mouse(window, input_state, controls, lambda: Steered(driver, driver.aim()))
    window.connect(Keyboard(window, input_state, controls), mouse)


def stored_by_add39a1(name, seed, within=0.0):
    """The numbers that the release gave for a seeded flight or program."""
    line = (ROOT / "tests" / "compat" / "add39a1" / f"{name}.txt").read_text().splitlines()[seed]
    within = within if IS_THE_SAME_SYSTEM else 1e-6
    return pytest.approx([float(number) for number in line.split()], rel=within, abs=within)
