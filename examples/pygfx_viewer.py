"""A trackball round a knot, in pygfx. It needs the packages pygfx and glfw.

python examples/pygfx_viewer.py           drag in any direction, right-drag to pan, use the wheel
python examples/pygfx_viewer.py my.toml   and record. F12 adds a shot

The canvas draws only while the view changes.
"""

import math
import sys

import numpy as np
import pygfx
from rendercanvas.glfw import RenderCanvas, loop

from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach


def main(record=None):
    canvas = RenderCanvas(size=(800, 450), title="pygfx viewer", max_fps=60)
    renderer, scene = pygfx.WgpuRenderer(canvas), pygfx.Scene()
    shape = pygfx.torus_knot_geometry(1, 0.3, 256, 32)
    scene.add(pygfx.Mesh(shape, pygfx.MeshPhongMaterial(color="#f08c3c")))
    scene.add(pygfx.Background.from_color("#080d1a"), pygfx.AmbientLight(intensity=0.4))
    scene.add(eye := pygfx.PerspectiveCamera(depth_range=(0.01, 100)).add(pygfx.DirectionalLight()))

    controller = FlyController(QuaternionCamera(position=(0, 0, 5)), mode="trackball")
    controller.fit(shape.positions.data, 800 / 450)
    attach(canvas, controller, record)

    def draw():
        eye.local.matrix = np.linalg.inv(controller.view_matrix())
        eye.fov = math.degrees(controller.view_fov)  # vertical, unless the canvas is upright
        renderer.render(scene, eye)

    canvas.request_draw(draw)
    loop.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
