"""A walk through a room in pygame: z is up, the horizon stays level, and the eye stays at 1.7 m.

python examples/room.py               walk: W S, A D, the arrows, or click. , and . zoom
python examples/room.py walk.toml     and record. F12 adds a shot
"""

import itertools
import sys

import numpy as np
import pygame
from OpenGL import GL

from spacesim import FlyController, QuaternionCamera, perspective
from spacesim.embed import attach

SIZE = (800, 450)
EYE_HEIGHT = 1.7

# Each box is two opposite corners, in metres, and a colour.
BOXES = [
    ((-4, -6, -0.1), (4, 6, 3), (0.86, 0.82, 0.74)),  # the room itself
    ((-1.5, 5.95, 1), (1.5, 6, 2.4), (0.55, 0.8, 1.0)),  # a window
    ((3.95, -1, 0), (4, 0, 2.1), (0.5, 0.3, 0.18)),  # a door
    ((-4, 1, 0), (-3.5, 4, 2), (0.25, 0.42, 0.5)),  # a cupboard
    ((-0.2, 1.8, 0.72), (1.8, 3.2, 0.78), (0.7, 0.45, 0.25)),  # a table, and its legs
    *(
        ((x, y, 0), (x + 0.08, y + 0.08, 0.72), (0.45, 0.28, 0.15))
        for x, y in itertools.product((-0.1, 1.62), (1.9, 3.02))
    ),
    *(
        ((x, y, -0.1), (x + 1, y + 1, 0), (0.5, 0.5, 0.52) if (x + y) % 2 else (0.36, 0.36, 0.4))
        for x, y in itertools.product(range(-4, 4), range(-6, 6))  # the floor's tiles
    ),
]


def inside_the_room(position):
    x, y, _ = position
    return np.clip(x, -3.2, 3.6), np.clip(y, -5.6, 5.6), EYE_HEIGHT


def new_controller():
    camera = QuaternionCamera(position=(-1, -4, EYE_HEIGHT))
    camera.look_at((0, 3, 1.2), up=(0, 0, 1))
    return FlyController(
        camera, speed=2, mode="walk", up=(0, 0, 1), glide=0.1, constrain=inside_the_room
    )


def compile_room():
    """A display list of the boxes. The faces along each axis have a shade of their own."""
    GL.glNewList(room := GL.glGenLists(1), GL.GL_COMPILE)
    GL.glBegin(GL.GL_QUADS)
    for low, high, color in BOXES:
        for axis, side in itertools.product(range(3), (0, 1)):
            GL.glColor(*np.multiply(color, (0.72, 0.86, 1.0)[axis]))
            for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)):
                GL.glVertex(*np.where(np.roll((side, u, v), axis), high, low).astype(float))
    GL.glEnd()
    GL.glEndList()
    return room


def draw(room, view, fov):
    world_to_clip = perspective(fov, SIZE[0] / SIZE[1], 0.1, 50) @ view
    GL.glLoadMatrixd(world_to_clip.T.ravel())  # OpenGL reads column by column
    GL.glEnable(GL.GL_DEPTH_TEST)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glCallList(room)


def main(flight=None):
    pygame.display.init()
    pygame.display.gl_set_attribute(pygame.GL_DEPTH_SIZE, 24)
    display = pygame.display.set_mode(SIZE, pygame.OPENGL | pygame.DOUBLEBUF)
    pygame.display.set_caption("room")
    room, clock = compile_room(), pygame.Clock()
    controller = new_controller()

    with attach(display, controller, flight) as attachment:
        while True:
            for event in pygame.event.get():
                if attachment.handle(event):  # the Esc that gives back a captured mouse
                    continue
                is_escape = event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE
                if is_escape or event.type == pygame.QUIT:
                    return controller.camera
            attachment.update()
            draw(room, controller.view_matrix(), controller.view_fov)
            pygame.display.flip()
            clock.tick(60)


if __name__ == "__main__":
    print(main(*sys.argv[1:]))
