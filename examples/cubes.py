"""Your own window and your own shaders, flown with spacesim's camera.

python examples/cubes.py                 fly: W S, A D, R F, the arrows, Q E, or click
python examples/cubes.py flight.toml     and record. F12 adds a shot for test_cubes.py
"""

import itertools
import math
import sys

import numpy as np
import pyglet
from pyglet import gl
from pyglet.graphics.shader import Shader, ShaderProgram

from spacesim import FlyController, QuaternionCamera, perspective
from spacesim.embed import attach

FOV = math.radians(60)
COLOR = (1.0, 0.55, 0.2)

VERTEX_SHADER = """#version 330 core
uniform mat4 world_to_clip;
in vec3 position, normal;
out float light;
void main() {
    gl_Position = world_to_clip * vec4(position, 1.0);
    light = 0.6 + 0.4 * dot(normal, normalize(vec3(-0.3, 0.85, 0.45)));
    light *= min(1.0, 14.0 / distance(position, vec3(5.0, 9.0, 12.0)));  // from a lamp
}
"""
FRAGMENT_SHADER = """#version 330 core
uniform vec3 color;
in float light;
out vec4 pixel;
void main() { pixel = vec4(color * light, 1.0); }
"""


def new_camera():
    camera = QuaternionCamera(position=(9, 7, 17))
    camera.look_at((0, 0, 0))
    return camera


class Cubes:
    """A block of 4 x 4 x 4 cubes. It needs a current OpenGL context."""

    def __init__(self):
        positions, normals = [], []
        corners = [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)]  # of a face's triangles
        for centre in itertools.product((-4.5, -1.5, 1.5, 4.5), repeat=3):
            for axis, side, (u, v) in itertools.product(range(3), (-1, 1), corners):
                positions += list(centre + 0.6 * np.roll([side, u, v], axis))
                normals += list(np.roll([side, 0, 0], axis))
        shaders = Shader(VERTEX_SHADER, "vertex"), Shader(FRAGMENT_SHADER, "fragment")
        self.program = ShaderProgram(*shaders)
        self.mesh = self.program.vertex_list(
            len(positions) // 3, gl.GL_TRIANGLES, position=("f", positions), normal=("f", normals)
        )

    def draw(self, view, width, height):
        matrix = perspective(FOV, width / height, 0.1, 500) @ view
        gl.glViewport(0, 0, width, height)
        gl.glClearColor(0.03, 0.05, 0.1, 1)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        gl.glEnable(gl.GL_DEPTH_TEST)
        with self.program:
            self.program["world_to_clip"] = matrix.T.ravel()  # OpenGL reads column by column
            self.program["color"] = COLOR
            self.mesh.draw(gl.GL_TRIANGLES)


def main(record=None):
    window = pyglet.window.Window(640, 360, caption="cubes", resizable=True)
    cubes, controller = Cubes(), FlyController(new_camera(), speed=6)
    attach(window, controller, record, fov=FOV)

    @window.event
    def on_draw():
        width, height = window.get_framebuffer_size()
        cubes.draw(controller.view_matrix(), max(1, width), max(1, height))

    pyglet.app.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
