"""The processor time of a Qt window that is attached, records, and is left alone."""

import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from benchmarks.report import report
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach

if not find_spec("PySide6"):
    raise SystemExit('qt_idle needs the extra "toolkits"')

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

SECONDS = 10
application, window, marks = QApplication([]), QWidget(), []
controller = FlyController(QuaternionCamera(position=(0, 0, 10)), mode="orbit")
with tempfile.TemporaryDirectory() as folder, attach(window, controller, Path(folder, "r.toml")):
    window.show()
    for second in (1, 1 + SECONDS):
        QTimer.singleShot(1000 * second, lambda: marks.append((time.process_time(), time.time())))
    QTimer.singleShot(1000 * (2 + SECONDS), application.quit)
    application.exec()
(used_before, start), (used, end) = marks
report("an idle Qt window", (used - used_before) / (end - start), "cores", most=0.02)
