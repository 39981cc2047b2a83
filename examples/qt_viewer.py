"""A model viewer in Qt: an orbit with ranges, and buttons that move the camera. It needs PySide6.

python examples/qt_viewer.py              drag to go round, right-drag to pan, and use the wheel
python examples/qt_viewer.py my.toml      and record. F12 adds a shot

The window draws only while the view changes.
"""

import itertools
import math
import sys

import numpy as np
from OpenGL import GL
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QApplication, QMainWindow

from spacesim import FlyController, QuaternionCamera, perspective
from spacesim.embed import attach

# A landscape of hills, as a grid of points.
X, Z = np.meshgrid(*[np.linspace(-5, 5, 61)] * 2)
POINTS = np.dstack([X, 2.5 * np.sinc(np.hypot(X - 1, Z) / 1.6) + 0.3 * np.sin(X + Z), Z])


class View(QOpenGLWidget):
    def __init__(self, controller):
        super().__init__()
        self.controller = controller

    def initializeGL(self):
        self.hills = GL.glGenLists(1)
        GL.glNewList(self.hills, GL.GL_COMPILE)
        for near, far in itertools.pairwise(POINTS):
            GL.glBegin(GL.GL_TRIANGLE_STRIP)
            for point in itertools.chain(*zip(near, far, strict=True)):
                GL.glColor(*np.add((0.25, 0.45, 0.55), np.multiply(point[1], (0.4, 0.25, 0.05))))
                GL.glVertex(*point)
            GL.glEnd()
        GL.glEndList()

    def paintGL(self):
        projection = perspective(self.controller.view_fov, self.aspect(), 0.1, 100)
        world_to_clip = projection @ self.controller.view_matrix()
        GL.glLoadMatrixd(world_to_clip.T.ravel())  # OpenGL reads column by column
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glClearColor(0.03, 0.05, 0.1, 1)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GL.glCallList(self.hills)

    def aspect(self):
        return self.width() / max(1, self.height())


def main(record=None):
    application, window = QApplication([]), QMainWindow()
    camera = QuaternionCamera(position=(6, 6, 10))
    above_the_ground = (-math.pi / 2, 0)
    controller = FlyController(
        camera, mode="orbit", distance_range=(1, 40), pitch_range=above_the_ground
    )
    window.setCentralWidget(view := View(controller))
    attach(view, controller, record)

    buttons = window.addToolBar("Views")
    buttons.addAction("Fit", lambda: controller.fit(POINTS.reshape(-1, 3), view.aspect(), 0.5))
    buttons.addAction("From above", lambda: controller.move_to((0, 12, 0), (0, 0, 0)))
    buttons.addAction("The peak", lambda: controller.move_to((3, 3.5, 3), (1, 2, 0)))
    window.setWindowTitle("Qt viewer")
    window.resize(800, 500)
    window.show()
    application.exec()


if __name__ == "__main__":
    main(*sys.argv[1:])
