"""One list of behaviours, in real windows of every toolkit. host_programs.py has the programs."""

import math
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, write

pytestmark = [pytest.mark.x11, pytest.mark.slow, pytest.mark.toolkits]

# For each program: the toolkits that it loads itself.
PROGRAMS = {
    "pyglet": "pyglet",
    "pyside6_widget": "PySide6",
    "pyqt6_window": "PyQt6",
    "glfw": "glfw",
    "pygame": "pygame",
    "canvas_on_glfw": "glfw rendercanvas",
    "canvas_on_qt": "PySide6 rendercanvas",
}
ON_PLAIN_QT = ("pyside6_widget", "pyqt6_window")
# X11's keycodes. On a French layout the first four type z, :, = and !.
W, PERIOD, EQUALS, SLASH, KEYPAD_8 = 25, 60, 21, 61, 80


class Host:
    """A running program, and what its recording holds."""

    def __init__(self, desktop, program):
        self.desktop = desktop
        write("keys.toml", '[keys]\nup = ["R", "Num8"]')
        desktop.environment |= {"SDL_VIDEO_X11_WMCLASS": "host", "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
        desktop.start(
            Path(__file__).with_name("host_programs.py"), program, command=[sys.executable]
        )
        # Before the attachment, pygame has a first window, which it replaces.
        desktop.wait_for(Path("r.toml").exists, "the attachment")
        desktop.focus("host", by="class" if program == "pygame" else "name")
        desktop.do("sleep 0.5")
        self._shoot()

    def do(self, events):
        self.desktop.do(f"{events} sleep 0.15")

    def point(self, across, down):
        width, height = self.desktop.size()
        x, y = round(across * width), round(down * height)
        self.do(f"mousemove --window {self.desktop.window} {x} {y}")

    def record(self, events):
        """Do some events, and return the steps that they add."""
        start = self._shots()[-1]
        self.do(events)
        for _ in range(2):  # a busy program may get the first F12 together with the events
            self._shoot()
        return [step for step in self.desktop.steps()[start:] if not step.shot]

    def _shoot(self):
        """Press F12, which brings the file up to date."""
        before = len(self._shots())
        self.do("key F12")
        self.desktop.wait_for(lambda: len(self._shots()) > before, "a shot")

    def _shots(self):
        return [n for n, step in enumerate(self.desktop.steps()) if step.shot]


def holds(steps):
    held = [" ".join(step.hold) for step in steps if step.seconds]
    return [now for before, now in zip(["", *held], held, strict=False) if now != before]


def presses(steps):
    return [step.press or step.mode for step in steps if step.press or step.mode]


def total(steps, key):
    return np.sum([getattr(step, key) for step in steps], axis=0)


def tap(key):
    return f"keydown {key} sleep 0.15 keyup {key} sleep 0.1 "


def assert_held_and_released(steps, *actions):
    assert {action for step in steps for action in step.hold} == set(actions)
    assert holds(steps)[-1] == ""


def check_keys(host, program):
    assert_held_and_released(host.record(tap(W) + tap(KEYPAD_8)), "forward", "up")
    repeating = f"keydown {EQUALS} sleep 1.2 keyup {EQUALS}"  # about a dozen times
    assert presses(host.record(repeating)) == ["faster"]
    under_shift = f"keydown {PERIOD} keydown Shift_L sleep 0.1 keyup {PERIOD} keyup Shift_L"
    assert_held_and_released(host.record(under_shift), "zoom_in", "boost")
    assert not holds(host.record("key ctrl+s alt+d"))
    if program not in ON_PLAIN_QT:  # whose handlers cannot say that they have used a key
        assert not holds(host.record(tap("r")))


def check_loss_of_focus(host):
    root = host.desktop.do("search --maxdepth 0 --name .*").split()[0]
    away = f"keydown {W} sleep 0.3 windowfocus {root} sleep 0.4 keyup {W}"
    assert_held_and_released(
        host.record(f"{away} windowfocus {host.desktop.window} sleep 0.3"), "forward"
    )


def check_captured_mouse(host):
    host.point(0.5, 0.5)
    assert not total(host.record("mousemove_relative 20 0"), "turn").any()
    moves = "mousemove_relative -- 30 -2 sleep 0.04 " * 20  # further than the window is wide
    steps = host.record(f"click 1 sleep 0.3 {moves} click 4 sleep 0.1 click 4")
    assert total(steps, "turn") == pytest.approx(
        (4, -60, 0), rel=0.11
    )  # a busy toolkit drops moves
    assert presses(steps) == ["faster"] * 2
    assert not total(host.record("key Escape sleep 0.2 mousemove_relative 20 0"), "turn").any()


def check_orbit(host):
    assert presses(host.record(f"key {SLASH} {SLASH} sleep 1")) == ["level", "orbit"]
    _, height = host.desktop.size()
    for button, key, expected in ((1, "turn", (-18, -36, 0)), (3, "pan", (-0.2, 0.1))):
        host.point(0.3, 0.3)
        drag = f"mousemove_relative {height // 10} {height // 20} sleep 0.05 " * 2
        steps = host.record(f"mousedown {button} sleep 0.05 {drag} mouseup {button}")
        assert total(steps, key) == pytest.approx(expected, abs=1e-3)
    host.point(0.75, 0.25)
    eased = [step for step in host.record("click 4 sleep 0.6") if step.dolly != 1]
    assert len(eased) > 1 and math.prod(step.dolly for step in eased) == pytest.approx(0.85)
    return eased[0].toward


@pytest.mark.parametrize(("layout", "dpi"), [("us", 96), ("fr", 192)])
@pytest.mark.parametrize("program", PROGRAMS)
def test_every_toolkit_behaves_alike_and_its_recording_replays(own_desktop, program, layout, dpi):
    desktop = own_desktop("1600x800")
    desktop.do("key shift mousemove 1590 790")
    desktop.tool("setxkbmap", layout)
    desktop.set_dpi(dpi)
    host = Host(desktop, program)
    check_keys(host, program)
    check_loss_of_focus(host)
    check_captured_mouse(host)
    toward = check_orbit(host)
    host.do("sleep 0.3 key j sleep 0.6 key j")
    if program == "pyside6_widget":
        host.point(0.05, 0.05)
        assert (
            holds(host.record("click 1 key s d Up Down mousemove_relative 150 150 click 2")) == []
        )
    if layout == "us":  # otherwise the end of the program finishes the recording
        host.do("key c")
        host.do(tap(W))
    output = desktop.end("key Escape sleep 0.2 key x")

    sim = desktop.assert_replay_ends_as(output)
    right, up, back = np.array(sim.lab.axes()) @ toward
    slope = 2 * math.tan(math.radians(sim.ship.fov) / 2)
    assert np.array([right, up]) / (-back * slope) == pytest.approx((1 / 3, 1 / 4), abs=0.01)
    assert sim.shot_size == (400, 300) and "Traceback" not in desktop.errors
    lines = output.splitlines()
    assert f"loaded {PROGRAMS[program]}" in lines and "Recorded the flight in r.toml" in lines
    assert {"key w", "key z"} & set(lines) and lines.count("key escape") == 1
    assert lines.count("wheel") == 3 and lines.count("press") >= 3
    first, second = (line for line in lines if line.startswith("frames"))
    assert first == second and (program == "pyglet" or first != "frames 0")
    if program == "pyside6_widget":
        assert "typed sd NoFocus False" in lines


@pytest.mark.parametrize("program", ["pyside6_widget", "canvas_on_glfw"])
def test_a_signal_ends_an_idle_program_and_its_recording_is_whole(own_desktop, program):
    host = Host(desktop := own_desktop("800x600"), program)
    host.do(tap(W) + "sleep 0.6")
    desktop.process.send_signal(signal.SIGTERM)
    desktop.process.communicate(timeout=30)
    assert desktop.holds() == ["forward", ""]


@pytest.mark.parametrize(
    ("example", "title"),
    [
        ("qt_viewer", "Qt viewer"),
        ("glfw_moderngl", "GLFW and moderngl"),
        ("pygfx_viewer", "pygfx viewer"),
    ],
)
def test_an_example_draws_flies_and_records(own_desktop, example, title):
    desktop = own_desktop("900x600")
    desktop.start(ROOT / "examples" / f"{example}.py", "r.toml", command=[sys.executable])
    desktop.focus(title.replace(" ", "."))
    desktop.wait_for(lambda: len(np.unique(desktop.screen())) > 30, "the first frame")
    before = desktop.screen()
    desktop.do("keydown Left")
    desktop.wait_for(lambda: (desktop.screen() != before).mean() > 0.02, "the view to turn")
    desktop.do("keyup Left key F12")
    desktop.wait_for(lambda: any(step.shot for step in desktop.steps()), "the shot")
    desktop.ask_to_close()
    assert "Recorded the flight" in desktop.end("sleep 0") and desktop.holds()[0] == "yaw_left"
    assert "Traceback" not in desktop.errors
