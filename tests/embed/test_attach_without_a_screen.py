"""`attach` with events that the test makes: what real devices under Xvfb cannot send."""

import math
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import environment

from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach


@pytest.fixture
def pygame(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    import pygame

    pygame.display.init()
    yield pygame
    pygame.quit()


def settle(attachment):
    while attachment.update():
        time.sleep(0.01)


def test_our_names_for_pygames_places_are_its_own(pygame):
    from spacesim.files.keys import KEY_NAMES
    from spacesim.input.toolkits.pygame import NAMES

    assert set(NAMES.values()) == set(KEY_NAMES)
    theirs = {
        "W": "W",
        "0": "0",
        "/": "SLASH",
        "`": "GRAVE",
        "F12": "F12",
        "Up": "UP",
        "]": "RIGHTBRACKET",
    }
    theirs |= {"Num0": "KP_0", "Num1": "KP_1", "PageDown": "PAGEDOWN", "Shift": "RSHIFT"}
    assert {NAMES[getattr(pygame, f"KSCAN_{name}")]: name for name in theirs.values()} == theirs


def test_a_touchpads_fractions_add_up_and_zoom_towards_the_pointer(pygame):
    display, Event = pygame.display.set_mode((400, 300)), pygame.event.Event
    controller = FlyController(camera := QuaternionCamera((0, 0, 10)))
    with attach(display, controller) as attachment:
        attachment.handle(Event(pygame.MOUSEMOTION, pos=(350, 40), rel=(0, 0), buttons=(0, 0, 0)))
        for mode in ("free", "orbit"):
            controller.mode = mode
            detail = camera.position + 7 * camera.ray((350, 40), controller.fov, (400, 300))
            for _ in range(6):
                attachment.handle(Event(pygame.MOUSEWHEEL, y=0, precise_y=0.25))
            settle(attachment)
            assert controller.speed == pytest.approx(10 * 2**0.5)
    assert math.dist(camera.position, controller.target) == pytest.approx(10 * 0.85**1.5)
    assert camera.project(detail, controller.fov, (400, 300))[:2] == pytest.approx((350, 40))


def test_a_pygame_window_takes_only_its_own_events(pygame):
    ours, other = pygame.Window(), pygame.Window()
    with attach(ours, controller := FlyController(QuaternionCamera())) as attachment:
        for window, speed in ((other, 10), (ours, 10 * 2**0.5)):
            attachment.handle(
                pygame.event.Event(pygame.KEYDOWN, key=61, scancode=46, window=window)
            )
            attachment.update()
            assert controller.speed == pytest.approx(speed)


def test_a_key_is_not_held_through_the_rest_before_it(pygame):
    with attach(
        pygame.display.set_mode((9, 9)), controller := FlyController(QuaternionCamera())
    ) as attachment:
        assert not attachment.update()
        attachment._window.now = lambda: 1e12
        attachment.handle(pygame.event.Event(pygame.KEYDOWN, key=119, scancode=26))
        assert attachment.update() and not controller.camera.position.any()


@pytest.mark.parametrize("window", [None, "window", object(), FlyController], ids=range(4))
def test_any_other_object_gets_an_error_that_lists_the_toolkits(window):
    controller = FlyController(QuaternionCamera(), fov=1)
    with pytest.raises(ValueError, match=r"pyglet.*PySide6.*rendercanvas.*GLFW.*pygame"):
        attach(window, controller, "r.toml", fov=0.5)
    assert controller.fov == 1 and not list(Path().iterdir())


def test_other_bad_arguments_raise_too(pygame):
    display, controller = pygame.display.set_mode((9, 9)), FlyController(QuaternionCamera())
    for arguments in (
        (pygame.Surface((9, 9)), controller),
        (display, controller.camera),
        (display, controller, 3),
    ):
        with pytest.raises(ValueError, match="must be"):
            attach(*arguments)


OFFSCREEN = """
import math, time
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach
controller = FlyController(camera := QuaternionCamera((0, 0, 10)), mode="orbit")
"""
IN_QT = """
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget
application, widget = QApplication([]), QWidget()
widget.resize(400, 300)
attachment = attach(widget, controller, "r.toml")
middle, nothing = QPointF(200, 150), (Qt.NoButton, Qt.NoModifier, Qt.ScrollUpdate, False)
application.sendEvent(widget, QWheelEvent(middle, middle, QPoint(), QPoint(0, 60), *nothing))
QTest.keyClick(widget, Qt.Key_Equal)
while attachment.update():
    time.sleep(0.01)
widget.deleteLater()
application.sendPostedEvents(None, QEvent.DeferredDelete)
assert not attachment._is_open
"""
IN_A_CANVAS = """
from rendercanvas.offscreen import RenderCanvas
attachment = attach(canvas := RenderCanvas(size=(400, 300)), controller, "r.toml")
def send(event_type, **fields):
    canvas.submit_event({"event_type": event_type, "x": 200, "y": 150, **fields})
    canvas._process_events()
send("wheel", dx=0, dy=-50)
send("key_down", key="=")
send("key_down", key="r")
send("key_up", key="R")
attachment.update()
while attachment.update():
    time.sleep(0.01)
controller.mode = "free"
send("pointer_down", buttons=(1,))
send("pointer_move", x=300, buttons=(1,))
time.sleep(0.02)
attachment.update()
assert math.isclose(camera.forward[0], math.sin(math.radians(10)), rel_tol=0.01), camera.forward
canvas.close()
assert not attachment._is_open
"""


def printed_by(program):
    """Run a program after OFFSCREEN, and return the lines that it prints."""
    command = [sys.executable, "-c", OFFSCREEN + program]
    changed = environment(QT_QPA_PLATFORM="offscreen")
    result = subprocess.run(command, env=changed, capture_output=True, text=True, timeout=60)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


@pytest.mark.slow
@pytest.mark.x11
@pytest.mark.toolkits
@pytest.mark.parametrize("program", [IN_QT, IN_A_CANVAS], ids=["Qt", "rendercanvas"])
def test_half_a_notch_a_key_with_no_place_and_the_windows_end(program):
    lines = printed_by(program + "print(math.dist(camera.position, (0, 0, 0)), controller.speed)")
    figures = [float(word) for word in lines[-1].split()]
    assert figures == pytest.approx([10 * 0.85**0.5, 10 * 2**0.5])


A_WIDGET = """
from PySide6.QtWidgets import QApplication, QWidget
application, window = QApplication([]), QWidget()
receiver, deliver = window, lambda: None
"""
A_CANVAS_ON_QT = """
from PySide6.QtWidgets import QApplication
from rendercanvas.pyside6 import RenderCanvas
application, window = QApplication([]), RenderCanvas()
receiver, deliver = window._subwidget, window._subwidget._events.flush
"""
# A key with the code 0 is one that the program itself has sent.
UNMARKED_REPEATS = """
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
attachment = attach(window, controller)
def send(key, code, *milliseconds):
    for number, when in enumerate(milliseconds):
        kind = QEvent.KeyRelease if number % 2 else QEvent.KeyPress
        event = QKeyEvent(kind, key, Qt.NoModifier, code, 0, 0)
        event.setTimestamp(when)
        application.sendEvent(receiver, event)
        deliver()
    attachment.update()
    print(round(controller.speed, 2), *controller.input_state.held().hold)
send(Qt.Key_Equal, 21, 1000, 1500, 1500, 1540, 1540, 1560)
send(Qt.Key_Equal, 21, 1561, 1562)
send(Qt.Key_Equal, 0, 0, 0, 0, 0)
send(Qt.Key_W, 25, 2000, 2500, 2500)
"""


@pytest.mark.slow
@pytest.mark.x11
@pytest.mark.toolkits
@pytest.mark.parametrize("window", [A_WIDGET, A_CANVAS_ON_QT], ids=["Qt", "rendercanvas"])
def test_a_repeat_that_qt_has_not_marked_is_no_new_press_and_ends_no_hold(window):
    held_down, pressed_again, sent_twice, still_held = printed_by(window + UNMARKED_REPEATS)
    assert (held_down, pressed_again, sent_twice) == ("14.14", "20.0", "40.0")  # √2 for each press
    assert still_held == "40.0 forward"


def test_closing_an_attachment_lets_go_of_the_keys_that_are_down(pygame):
    controller = FlyController(QuaternionCamera(), glide=0)
    with attach(pygame.display.set_mode((400, 300)), controller) as attachment:
        attachment.handle(pygame.event.Event(pygame.KEYDOWN, scancode=pygame.KSCAN_W, mod=0, key=0))
        controller.update(0.1)
        assert controller.velocity[2] < 0
    controller.update(0.1)
    assert not controller.velocity.any()
