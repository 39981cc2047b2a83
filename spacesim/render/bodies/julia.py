"""Julia sets, ray-marched into a picture of their own, which may be coarser than the view."""

from OpenGL import GL

from spacesim.render.bodies.base import Moment, linear
from spacesim.render.bodies.spheres import draw_hull
from spacesim.render.gpu import Target
from spacesim.render.kit import Kit
from spacesim.rotation.vectors import length, scale
from spacesim.world.bodies import Julia


class JuliaLayer:
    """One pane's fractals. While the view stands still, a sharp picture is made strip by strip."""

    def __init__(self) -> None:
        self._coarse, self._sharp = Target(), Target()
        self._shows: object = None
        self._rows_done = 0

    def draw(self, kit: Kit, moment: Moment, sets: list[Julia], coarseness: int, home: int) -> None:
        """One ray for `coarseness` pixels each way; then lay the result into framebuffer `home`."""
        if not sets:
            return
        lens = moment.lens
        _, _, width, height = lens.viewport
        if coarseness == 1:
            layer, self._shows = self._sharp, None
            self._march(kit, moment, sets, layer, (width, height))
        else:
            layer = self._refine(kit, moment, sets, coarseness)

        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, home)
        lens.begin()
        layer.color.bind()
        layer.depth.bind()
        # A hull with the camera inside it covers the whole view, and then one is enough.
        around = [j for j in sets if length(lens.look(j.middle)) < j.reach() * j.scale]
        for julia in around[:1] or sets:
            reach = julia.reach() * julia.scale
            program = kit.program("place", "layer")
            draw_hull(kit, program, lens, lens.look(julia.middle), reach, viewport=lens.viewport)

    def _refine(self, kit: Kit, moment: Moment, sets: list[Julia], coarseness: int) -> Target:
        lens = moment.lens
        width, height = (side // moment.samples for side in lens.viewport[2:])
        shows = (lens.rows, lens.position, lens.fov, width, height, sets)
        if shows != self._shows:
            self._shows, self._rows_done = shows, 0
            size = -(-width // coarseness), -(-height // coarseness)
            self._march(kit, moment, sets, self._coarse, size)
        elif self._rows_done < height:
            rows = -(-height // coarseness**2)  # as much work as a coarse picture
            GL.glEnable(GL.GL_SCISSOR_TEST)
            GL.glScissor(0, self._rows_done, width, rows)
            self._march(kit, moment, sets, self._sharp, (width, height))
            GL.glDisable(GL.GL_SCISSOR_TEST)
            self._rows_done += rows
        return self._sharp if self._rows_done >= height else self._coarse

    def _march(
        self, kit: Kit, moment: Moment, sets: list[Julia], target: Target, size: tuple[int, int]
    ) -> None:
        target.bind(size)
        lens = moment.lens.resized((0, 0, *size))
        lens.begin()
        GL.glClearColor(0, 0, 0, 0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        for julia in sets:
            eye, reach = lens.look(julia.middle), julia.reach()
            draw_hull(
                kit, kit.program("place", "julia", julia.formula.upper()), lens, eye,
                reach * julia.scale,
                eye=scale(eye, 1 / julia.scale), sun=moment.sim.scene.light(julia.position),
                tint=linear(julia.color), c=julia.c, slice=julia.slice, bailout=julia.bailout,
                iterations=julia.iterations, scale=julia.scale, reach=reach, pixel=lens.pixel,
            )  # fmt: skip
