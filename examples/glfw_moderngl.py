"""A free flight through a lattice of cubes. It needs the packages glfw and moderngl.

python examples/glfw_moderngl.py           fly: W S, A D, R F, the arrows, Q E, or click
python examples/glfw_moderngl.py my.toml   and record. F12 adds a shot
"""

import itertools
import sys

import glfw
import moderngl
import numpy as np

from spacesim import FlyController, QuaternionCamera, perspective
from spacesim.embed import attach

VERTEX_SHADER = """#version 330 core
uniform mat4 world_to_clip;
in vec3 position, normal, centre;
out vec3 color;
void main() {
    gl_Position = world_to_clip * vec4(centre + position, 1.0);
    float light = 0.7 + 0.3 * dot(normal, normalize(vec3(-0.3, 0.85, 0.45)));
    color = (0.6 + centre / 40.0) * light * min(1.0, 18.0 / abs(gl_Position.w));
}
"""
FRAGMENT_SHADER = """#version 330 core
in vec3 color;
out vec4 pixel;
void main() { pixel = vec4(color, 1.0); }
"""


def lattice(context):
    """One cube, which is drawn at each of 512 centres."""
    corners = [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)]  # of a face's triangles
    vertices = [
        [*0.5 * np.roll([side, u, v], axis), *np.roll([side, 0, 0], axis)]
        for axis, side, (u, v) in itertools.product(range(3), (-1, 1), corners)
    ]
    centres = list(itertools.product(range(-14, 15, 4), repeat=3))
    program = context.program(vertex_shader=VERTEX_SHADER, fragment_shader=FRAGMENT_SHADER)
    buffers = [
        (context.buffer(np.float32(vertices)), "3f 3f", "position", "normal"),
        (context.buffer(np.float32(centres)), "3f/i", "centre"),
    ]
    cubes = context.vertex_array(program, buffers)
    cubes.instances = len(centres)
    return cubes


def open_window():
    glfw.init()
    glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 3)
    glfw.window_hint(glfw.CONTEXT_VERSION_MINOR, 3)
    glfw.window_hint(glfw.OPENGL_PROFILE, glfw.OPENGL_CORE_PROFILE)
    window = glfw.create_window(800, 450, "GLFW and moderngl", None, None)
    glfw.make_context_current(window)
    glfw.swap_interval(1)
    return window


def main(record=None):
    window, context = open_window(), moderngl.create_context()
    context.enable(moderngl.DEPTH_TEST)
    cubes = lattice(context)
    controller = FlyController(QuaternionCamera(position=(0.5, 0.5, 24)), speed=6)
    attachment = attach(window, controller, record)

    while not glfw.window_should_close(window):
        glfw.poll_events()
        attachment.update()
        width, height = glfw.get_framebuffer_size(window)
        projection = perspective(controller.view_fov, max(1, width) / max(1, height), 0.1, 200)
        world_to_clip = projection @ controller.view_matrix()
        cubes.program["world_to_clip"] = world_to_clip.T.ravel()  # OpenGL reads column by column
        context.viewport = 0, 0, width, height
        context.clear(0.02, 0.03, 0.06)
        cubes.render()
        glfw.swap_buffers(window)
    glfw.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
