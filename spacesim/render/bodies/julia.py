"""Julia sets, ray-marched into a picture of their own, which may be coarser than the view."""

import math
from typing import Any

from OpenGL import GL

from spacesim.render.bodies.base import RenderState, linear
from spacesim.render.bodies.spheres import draw_sphere_proxy
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import defines
from spacesim.render.targets import RenderTarget, scissored
from spacesim.rotation.vectors import Vector, length, scale, unit
from spacesim.types import Size
from spacesim.world.bodies import Julia

CONE = 4  # rays along each side of a block that is first marched as one cone


class RayMarchedImage:
    """The sets as seen from one place, perhaps with only its lower rows done."""

    def __init__(self) -> None:
        self.target, self.cones = RenderTarget(), RenderTarget()
        self.shows: object = None
        self.rows_done = 0


def _uniforms(julia: Julia, state: RenderState, eye: Vector) -> dict[str, Any]:
    """Return the shader's uniforms. It takes c as a real part, a length and a direction."""
    real, imaginary = julia.c[0], julia.c[1:]
    return {
        "c": (real, length(imaginary)),
        "axis": unit(imaginary) if length(imaginary) else (1.0, 0.0, 0.0),
        "slice": julia.slice,
        "bailout": julia.bailout,
        "scale": julia.scale,
        "reach": julia.reach(),
        "eye": scale(eye, 1 / julia.scale),
        "pixel": state.camera.pixel_angle,
        "viewport": state.camera.viewport,
        "sun": state.frame.scene.light(julia.position),
        "tint": linear(julia.color),
    }


class JuliaLayer:
    """Draws one pane's fractals, and marches their rays again only when something has changed."""

    def __init__(self, gpu: GpuCache) -> None:
        self._gpu = gpu
        # The latest comes first. A coarse one stays in use while a fine one is being made.
        self._pictures = [RayMarchedImage(), RayMarchedImage()]

    def march(self, state: RenderState, sets: list[Julia], spacing: float, share: float) -> bool:
        """March `share` of the rows, with rays `spacing` pixels apart. Return whether done."""
        camera = state.camera
        width, height = size = camera.size(spacing)
        if self._pictures[0].target.size != size:
            self._pictures.reverse()
        picture = self._pictures[0]
        aspect = camera.viewport[2] / camera.viewport[3]
        suns = [state.frame.scene.light(julia.position) for julia in sets]
        is_smooth = state.smooths_fractals
        shows = camera.rows, camera.position, camera.fov, aspect, size, sets, suns, is_smooth
        if shows != picture.shows:
            picture.shows, picture.rows_done = shows, 0
            if is_smooth:
                self._run(state, sets, picture.cones, camera.size(spacing * CONE), ["julia_cones"])
        if picture.rows_done < height:
            rows = math.ceil(height * share)
            picture.target.bind(size)
            picture.cones.depth.bind()
            shader = ["julia", *defines(SMOOTH=is_smooth)]
            with scissored((0, picture.rows_done, width, rows)):
                self._run(state, sets, picture.target, size, shader)
            picture.rows_done += rows
        return picture.rows_done >= height

    def _run(
        self,
        state: RenderState,
        sets: list[Julia],
        target: RenderTarget,
        size: Size,
        shader: list[str],
    ) -> None:
        """Run a ray-marching shader over each set, from far to near, into a target."""
        target.bind(size)
        camera = state.camera.resized((0, 0, *size))
        camera.begin()
        GL.glClearColor(0, 0, 0, 0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        capabilities = GL.GL_BLEND, GL.GL_CULL_FACE, GL.GL_DEPTH_TEST
        for capability in capabilities:
            GL.glEnable(capability)
        state = state._replace(camera=camera)
        for julia in sorted(sets, key=lambda julia: -math.dist(julia.middle, camera.position)):
            eye = camera.load_modelview(julia.middle)
            variant = [*shader, julia.formula.upper(), f"ITERATIONS {julia.iterations}"]
            reach = julia.reach() * julia.scale
            draw_sphere_proxy(self._gpu, state, variant, eye, reach, _uniforms(julia, state, eye))
        for capability in capabilities:
            GL.glDisable(capability)

    def draw(self, state: RenderState, sets: list[Julia], alone: bool) -> None:
        """Lay what was last marched into the view. `alone` in it, they need no depth."""
        camera, target = state.camera, self._pictures[0].target
        target.color.bind()
        target.depth.bind()
        flat = alone and state.is_draft
        if flat:
            GL.glDisable(GL.GL_DEPTH_TEST)
        # A proxy with the camera inside it covers the whole view, and then one is enough.
        around = [j for j in sets if math.dist(j.middle, camera.position) < j.reach() * j.scale]
        # A coarse picture reaches a little beyond the set's own outline.
        fringe = 2 * camera.pixel_angle * (camera.viewport[3] / target.size[1] - 1)
        for julia in around[:1] or sets:
            eye = camera.load_modelview(julia.middle)
            reach = julia.reach() * julia.scale + fringe * length(eye)
            shader = ["layer", *defines(DEPTH=not flat)]
            draw_sphere_proxy(self._gpu, state, shader, eye, reach, {"viewport": camera.viewport})
        GL.glEnable(GL.GL_DEPTH_TEST)
