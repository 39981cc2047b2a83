"""The whole camera of P. Hofmann's "Freie Rotation im Raum", in one file for you to copy.

It needs pyglet, PyOpenGL and NumPy, and nothing of spacesim.
W S, A D and R F move. The arrows and Q E turn. Esc quits.
"""

import itertools

import numpy as np
import pyglet
from OpenGL import GL

pyglet.options["shadow_window"] = False  # pyglet's hidden window has no modelview stack
SPEED = 8.0  # units a second
TURN_RATE = np.radians(90)  # radians a second


def product(q, p):
    """Return Hamilton's product of two quaternions (w, x, y, z)."""
    scalar = q[0] * p[0] - q[1:] @ p[1:]
    return np.array([scalar, *(q[0] * p[1:] + p[0] * q[1:] + np.cross(q[1:], p[1:]))])


class Camera:
    """A position, and a unit quaternion that maps the world to the camera."""

    def __init__(self):
        self.position = np.array([0.0, 0.0, 14.0])
        self.q = np.array([1.0, 0.0, 0.0, 0.0])

    def matrix(self):
        """Return the matrix whose rows are the camera's right, up and back axes in the world."""
        w, x, y, z = self.q
        return np.array(
            [
                [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
                [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
                [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
            ]
        )

    def turn(self, row, angle):
        """Pitch (row 0), yaw (row 1) or roll (row 2)."""
        axis = self.matrix()[row]  # 1. derive the matrix, and 2. take a row as the axis
        half = -angle / 2  # when the camera turns one way, the world turns the other way
        turn = np.array([np.cos(half), *(np.sin(half) * axis)])  # 3. build the turn
        q = product(self.q, turn)  # 4. multiply
        self.q = q / np.linalg.norm(q)  # 5. normalise

    def move(self, row, distance):
        """Move right (row 0), up (row 1) or back (row 2)."""
        self.position += distance * self.matrix()[row]

    def load(self):
        """The world is translated first and rotated second, so OpenGL is told the reverse."""
        rotation = np.eye(4)
        rotation[:3, :3] = self.matrix()
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadIdentity()
        GL.glMultMatrixd(rotation.T.copy())  # OpenGL reads a matrix column by column
        GL.glTranslated(*-self.position)


def draw(camera, width, height):
    """Draw a lattice of lines, in which each point is coloured by its place."""
    GL.glViewport(0, 0, width, height)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    top = 0.1 * np.tan(np.radians(30))
    GL.glFrustum(-top * width / height, top * width / height, -top, top, 0.1, 1000)
    camera.load()
    GL.glBegin(GL.GL_LINES)
    for axis, a, b, end in itertools.product(range(3), range(-4, 5, 2), range(-4, 5, 2), (-4, 4)):
        point = np.roll([end, a, b], axis)
        GL.glColor3d(*(0.6 + point / 10))
        GL.glVertex3d(*point)
    GL.glEnd()


def main(camera=None):
    """Open a window, and fly a camera in it."""
    from pyglet.window import key

    class Window(pyglet.window.Window):
        """pyglet's own projection needs OpenGL 3, where macOS has no modelview stack."""

        _create_projection = _on_internal_resize = _on_internal_scale = lambda *_: None

        def on_draw(self):
            draw(camera, *(max(1, side) for side in self.get_framebuffer_size()))

    def update(dt):
        for row, (plus, minus) in enumerate([(key.D, key.A), (key.R, key.F), (key.S, key.W)]):
            camera.move(row, (held[plus] - held[minus]) * SPEED * dt)
        turns = [(key.UP, key.DOWN), (key.LEFT, key.RIGHT), (key.Q, key.E)]
        for row, (plus, minus) in enumerate(turns):
            camera.turn(row, (held[plus] - held[minus]) * TURN_RATE * dt)

    camera = camera or Camera()
    held = key.KeyStateHandler()
    config = pyglet.gl.Config(major_version=2, minor_version=1, double_buffer=True)
    window = Window(caption="Hofmann's camera", resizable=True, config=config)
    while pyglet.gl.glGetError():  # pyglet has asked what only OpenGL 3 can answer
        pass
    window.push_handlers(held)
    pyglet.clock.schedule_interval(update, 1 / 120)
    pyglet.app.run()


if __name__ == "__main__":
    main()
