"""The real window on Windows, driven by the messages that Windows sends."""

import ctypes
import subprocess
import sys
import time
from pathlib import Path

import pytest
import watched_app
from helpers import MARKER_SCENE, ROOT, Recording, environment, wait_for, write

pytestmark = [pytest.mark.windows, pytest.mark.xdist_group("screen")]

WM_CLOSE, WM_ENDSESSION, WM_KEYDOWN, WM_KEYUP = 0x10, 0x16, 0x100, 0x101
WM_CHAR, WM_SYSKEYDOWN, WM_SYSKEYUP = 0x102, 0x104, 0x105
# A virtual key and a scan code.
F10, DOWN, ENTER = (0x79, 0x44), (0x28, 0x150), (0x0D, 0x1C)
W, B, C, UP, ESC, F11 = (
    (0x57, 0x11),
    (0x42, 0x30),
    (0x43, 0x2E),
    (0x26, 0x148),
    (0x1B, 1),
    (0x7A, 0x57),
)


class Desktop(Recording):
    def __init__(self):
        self.user32 = ctypes.WinDLL("user32")

    def fly(self, *arguments, code=""):
        settings = "--scene", write("s.toml", MARKER_SCENE), "--size", "320x200"
        self.start(
            [*watched_app.command(code), *settings, "--record", "r.toml", *arguments], "spacesim"
        )

    def start(self, command, title):
        self.process = subprocess.Popen(
            command,
            env=environment(),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        wait_for(lambda: self.has_begun() or self.process.poll() is not None, "the first frames")
        assert self.process.poll() is None, self.process.communicate()
        self.window = self.user32.FindWindowW(None, title)

    def send(self, message, first=0, second=0):
        self.user32.SendMessageW(self.window, message, first, ctypes.c_ssize_t(second))
        if watched_app.FILE.exists():
            self.wait_until_handled()
        else:  # another program's window tells nothing of its frames
            time.sleep(0.3)

    def down(self, key):
        self.send(WM_KEYDOWN, key[0], key[1] << 16 | 1)

    def up(self, key):
        self.send(WM_KEYUP, key[0], 3 << 30 | key[1] << 16 | 1)

    def tap(self, *keys):
        for key in keys:
            self.down(key)
            self.up(key)

    def size(self):
        box = (ctypes.c_long * 4)()
        self.user32.GetClientRect(self.window, box)
        return box[2], box[3]

    def end(self):
        output, errors = self.process.communicate(timeout=300)
        assert self.process.returncode == 0, errors
        return output


@pytest.fixture
def desktop():
    desktop = Desktop()
    yield desktop
    desktop.process.kill()
    desktop.process.communicate()


def test_it_flies_records_and_replays_exactly(desktop):
    desktop.fly()
    desktop.tap(W, UP, C, ESC)
    sim = desktop.assert_replay_ends_as(desktop.end())
    assert desktop.holds()[::2] == ["forward", "pitch_up"]
    assert sim.lab.selected == "matrix" and sim.ship.motion.position[2] < 0


def test_f10_opens_the_menu_though_windows_sends_it_as_a_system_key(desktop):
    desktop.fly()
    desktop.send(WM_SYSKEYDOWN, F10[0], F10[1] << 16 | 1)
    desktop.send(WM_SYSKEYUP, F10[0], 3 << 30 | F10[1] << 16 | 1)
    desktop.down(W)
    for character in "view":
        desktop.send(WM_CHAR, ord(character))
    desktop.up(W)
    desktop.tap(DOWN, ENTER, ESC)
    sim = desktop.assert_replay_ends_as(desktop.end())
    assert sim.views.view == "chase" and desktop.holds() == []


def test_the_window_shows_the_scene(desktop):
    code = """if True:
        from spacesim.cli import main
        import pyglet
        def report(_):
            from OpenGL import GL
            (window,) = pyglet.app.windows
            flip = window.context.flip
            def read_and_flip():
                print(bytes(GL.glReadPixels(160, 100, 1, 1, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)).hex())
                window.context.flip = flip
            window.context.flip = read_and_flip
        pyglet.clock.schedule_once(report, 0)
    """
    desktop.fly(code=code)
    desktop.tap(ESC)
    assert desktop.end().startswith("ff0000")


def test_keys_go_by_their_place_and_do_not_stick_when_their_meaning_changes(desktop):
    desktop.fly("--keys", write("k.toml", '[keys]\nup = "["\ndown = "Num8"'))
    azerty_z, azerty_w, azerty_dead_key = (0x5A, 0x11), (0x57, 0x2C), (0xDD, 0x1A)
    desktop.tap(azerty_z, azerty_w, azerty_dead_key)
    desktop.down((0x68, 0x48))  # the keypad's 8, which Shift or Num Lock then turns into an arrow
    desktop.up((0x26, 0x48))
    desktop.tap(ESC)
    desktop.end()
    assert desktop.holds() == ["forward", "", "up", "", "down", ""]


def test_vsync_and_the_size_last_through_full_screen(desktop):
    code = """if True:
        import pyglet
        def report(_):
            from pyglet.gl import wglext_arb
            print("interval", wglext_arb.wglGetSwapIntervalEXT())
        pyglet.clock.schedule_interval(report, 0.2)
    """
    desktop.fly(code=code)
    for fullscreen in (True, False):
        desktop.tap(F11)
        wait_for(lambda full=fullscreen: (desktop.size() != (320, 200)) == full, "the new size")
    desktop.wait_until_flown(0.5)
    desktop.send(WM_CLOSE)
    assert {line for line in desktop.end().splitlines() if "interval" in line} == {"interval 1"}


@pytest.mark.parametrize(
    "ending",
    [
        "signal.raise_signal(signal.SIGBREAK)",
        "signals._on_console_event(signals.CTRL_CLOSE_EVENT)",
        None,
    ],
    ids=["Ctrl-Break", "closing the console", "logging off"],
)
def test_the_work_is_saved_however_windows_ends_the_program(desktop, ending):
    # A real console event would also end the tests, so the program sends it to itself.
    code = f"""if True:
        import os, signal, threading, time
        from spacesim.desktop import signals
        def end():
            while not os.path.exists("now"):
                time.sleep(0.05)
            {ending}
        threading.Thread(target=end, daemon=True).start()
    """
    desktop.fly(code=code)
    desktop.tap(B, W, B)
    if ending:
        Path("now").touch()
        output = desktop.end()
    else:
        desktop.send(WM_ENDSESSION, 1)
        desktop.process.kill()
        output = desktop.process.communicate()[0]
    assert next(Path().glob("tour-*.tum")).name in output and "The flight ended at" in output


def test_attach_gives_another_programs_window_the_keys_by_their_place(desktop):
    desktop.start([sys.executable, ROOT / "examples" / "cubes.py", "r.toml"], "cubes")
    desktop.tap((0x5A, 0x11), ESC)  # AZERTY's Z
    desktop.end()
    assert desktop.holds() == ["forward", ""]


def test_logging_off_finishes_the_recording_of_another_program(desktop):
    desktop.start([sys.executable, ROOT / "examples" / "cubes.py", "r.toml"], "cubes")
    desktop.down(W)
    desktop.send(WM_ENDSESSION, 1)
    desktop.process.kill()
    assert "Recorded the flight in r.toml" in desktop.process.communicate()[0]
    assert desktop.holds() == ["forward"]
