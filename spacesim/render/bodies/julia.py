"""Julia sets, ray-marched into a picture of their own, which may be coarser than the view."""

from OpenGL import GL

from spacesim.render.bodies.base import RenderState, linear
from spacesim.render.bodies.spheres import cover_ball
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import RenderTarget
from spacesim.rotation.vectors import length, scale
from spacesim.world.bodies import Julia


class JuliaLayer:
    """One pane's fractals. While the view stands still, a sharp picture is made strip by strip."""

    def __init__(self) -> None:
        self._coarse, self._sharp = RenderTarget(), RenderTarget()
        self._shows: object = None
        self._rows_done = 0

    def draw(
        self,
        gpu: GpuCache,
        state: RenderState,
        sets: list[Julia],
        coarseness: int,
        framebuffer: int,
    ) -> None:
        """One ray for `coarseness` pixels each way. The result goes into `framebuffer`."""
        if not sets:
            return
        lens = state.lens
        _, _, width, height = lens.viewport
        if coarseness == 1:
            layer, self._shows = self._sharp, None
            self._march(gpu, state, sets, layer, (width, height))
        else:
            layer = self._refine(gpu, state, sets, coarseness)

        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
        lens.begin()
        layer.color.bind()
        layer.depth.bind()
        # A hull with the camera inside it covers the whole view, and then one is enough.
        around = [j for j in sets if length(lens.look(j.middle)) < j.reach() * j.scale]
        for julia in around[:1] or sets:
            reach = julia.reach() * julia.scale
            cover_ball(
                gpu, state, ["layer"], lens.look(julia.middle), reach, viewport=lens.viewport
            )

    def _refine(
        self, gpu: GpuCache, state: RenderState, sets: list[Julia], coarseness: int
    ) -> RenderTarget:
        lens = state.lens
        width, height = (side // state.samples for side in lens.viewport[2:])
        shows = (lens.rows, lens.position, lens.fov, width, height, sets)
        if shows != self._shows:
            self._shows, self._rows_done = shows, 0
            size = -(-width // coarseness), -(-height // coarseness)
            self._march(gpu, state, sets, self._coarse, size)
        elif self._rows_done < height:
            rows = -(-height // coarseness**2)  # as much work as a coarse picture
            GL.glEnable(GL.GL_SCISSOR_TEST)
            GL.glScissor(0, self._rows_done, width, rows)
            self._march(gpu, state, sets, self._sharp, (width, height))
            GL.glDisable(GL.GL_SCISSOR_TEST)
            self._rows_done += rows
        return self._sharp if self._rows_done >= height else self._coarse

    def _march(
        self,
        gpu: GpuCache,
        state: RenderState,
        sets: list[Julia],
        target: RenderTarget,
        size: tuple[int, int],
    ) -> None:
        target.bind(size)
        lens = state.lens.resized((0, 0, *size))
        lens.begin()
        GL.glClearColor(0, 0, 0, 0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        for julia in sets:
            eye, reach = lens.look(julia.middle), julia.reach()
            cover_ball(
                gpu, state._replace(lens=lens), ["julia", julia.formula.upper()], eye,
                reach * julia.scale,
                eye=scale(eye, 1 / julia.scale), sun=state.frame.scene.light(julia.position),
                tint=linear(julia.color), c=julia.c, slice=julia.slice, bailout=julia.bailout,
                iterations=julia.iterations, scale=julia.scale, reach=reach, pixel=lens.pixel,
            )  # fmt: skip
