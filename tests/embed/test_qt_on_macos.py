"""A real Qt with no screen, while our translator takes the system for macOS."""

import subprocess
import sys

import pytest
from helpers import environment

PROGRAM = """
import importlib, sys
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach
from spacesim.input.toolkits import qt

application, window = QApplication([]), QWidget()
sys.platform = "darwin"
importlib.reload(qt)
attach(window, controller := FlyController(QuaternionCamera()))

def real_key(key, code):
    event = QKeyEvent(QEvent.KeyPress, key, Qt.NoModifier, 0, code, 0x100)
    application.sendEvent(window, event)

{}
controller.update(0.1)
print(*(int(part > 0) - int(part < 0) for part in controller.camera.position.round(9)))
print(controller.camera.forward[0] > 0, application.overrideCursor())
"""
DRAG = """
QTest.mousePress(window, Qt.LeftButton, pos=QPoint(10, 10))
QTest.mouseMove(window, QPoint(60, 10))
"""


@pytest.mark.x11
@pytest.mark.slow
@pytest.mark.toolkits
@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ("QTest.keyPress(window, Qt.Key_W)", "0 0 -1 False None"),
        ("QTest.keyPress(window, Qt.Key_A)", "-1 0 0 False None"),
        ("real_key(Qt.Key_Q, 0x00)", "-1 0 0 False None"),
        ("real_key(Qt.Key_Z, 0x0D)", "0 0 -1 False None"),
        (DRAG, "0 0 0 True None"),
    ],
    ids=["QTest's W", "QTest's A", "a French Q", "a French Z", "a drag looks round uncaptured"],
)
def test_keys_and_the_mouse(events, expected):
    command = [sys.executable, "-c", PROGRAM.format(events)]
    changed = environment(QT_QPA_PLATFORM="offscreen")
    assert subprocess.check_output(command, env=changed, text=True).split() == expected.split()
