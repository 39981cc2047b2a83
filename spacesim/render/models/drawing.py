"""A user's model: meshes with their materials, lines, and point clouds."""

import math
from collections.abc import Iterable, Iterator

from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, double_sided_without_depth
from spacesim.render.bodies.lines import line_width
from spacesim.render.bodies.studio import studio_lights
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import defines, switch
from spacesim.render.models.gpu_model import GpuModel
from spacesim.rotation.vectors import Vector, apply, scale, subtract
from spacesim.world.bodies import LoadedModel
from spacesim.world.model import Batch
from spacesim.world.scene import Scene

FINE = 0.03  # the most that an edge may be of its distance, for depth and light to be per vertex
POINT_PIXELS = (1.5, 14.0)  # the least and the most, in a picture 720 high


def _defines(batch: Batch, unlit: bool, studio: bool) -> list[str]:
    """Return the variant of model.frag for a batch."""
    material, pbr = batch.material, batch.material.pbr
    lit = not (unlit or material.unlit)
    wanted = defines(
        SMOOTH=lit and batch.has_normals,
        FLAT=lit and not batch.has_normals,
        COLORS=batch.has_colors,
        TEXTURE=material.texture,
        EMISSION=any(material.emission),
        GLOW=material.emission_texture,
        OTHER_UV=batch.other_uv is not None,
        STUDIO=lit and studio,
        PBR_TEXTURE=pbr.texture,
        GLASS=pbr.glass,
        GLASS_IN_TEXTURE=pbr.glass_in_texture,
    )
    return [*wanted, material.alpha.upper()]


class ModelDrawing(Drawing[LoadedModel]):
    """One body that shows a model, batch by batch."""

    def __init__(self, body: LoadedModel, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        if body.geometry not in gpu.models:
            gpu.models[body.geometry] = GpuModel(body.geometry)
        self._gpu_model: GpuModel = gpu.models[body.geometry]
        batches = body.geometry.batches
        self._centres = [body.in_world(batch.centre) for batch in batches]
        self._studio = scene.sky == "studio"
        self._defines = [_defines(batch, body.unlit, self._studio) for batch in batches]
        self._by_corners = {
            corners: [n for n, batch in enumerate(batches) if batch.corners == corners]
            for corners in (1, 2, 3)
        }
        self._opaque = [n for n in self._by_corners[3] if not batches[n].material.is_transparent]
        self._lights = {"sun": apply(body.axes, self.sun)}
        for name, direction in studio_lights(scene).items():
            self._lights[name] = apply(body.axes, direction)

    def _in_sight(self, state: RenderState, numbers: Iterable[int]) -> Iterator[tuple[int, Vector]]:
        """Yield each visible batch with the eye in its frame, and load its modelview matrix."""
        body = self.body
        for n in numbers:
            radius = body.scale * body.geometry.batches[n].radius or body.extent
            if state.camera.radius_in_pixels(self._centres[n], radius):
                yield n, state.camera.load_modelview(self._centres[n], body.axes)

    def draw_points(self, state: RenderState, first: float, last: float) -> None:
        body, camera = self.body, state.camera
        least, most = (max(state.samples, pixels * state.zoom) for pixels in POINT_PIXELS)
        for n, eye in self._in_sight(state, self._by_corners[1]):
            batch, mesh = body.geometry.batches[n], self._gpu_model.meshes[n]
            gap = body.scale * batch.feature_size / math.sqrt(state.cloud_share)
            variant = defines(PLAIN=not (batch.has_colors or body.unlit), STUDIO=self._studio)
            self.gpu.program("points", "points", *variant).use(
                size=body.scale,
                radius=body.scale * batch.radius or body.extent,
                eye=eye,
                tint=batch.material.color,
                viewport=camera.viewport,
                width=(1.3 * gap / camera.pixel_angle if gap else 1e30, least, most),
            )
            start, end = (math.ceil(share * mesh.count) for share in (first, last))
            mesh.draw(end - start, start)

    def _draw_triangles(self, state: RenderState, n: int, eye: Vector, run: range | None) -> None:
        """Draw a run of one batch's triangles, or all of them."""
        body, batch = self.body, self.body.geometry.batches[n]
        material, pbr = batch.material, batch.material.pbr
        images = material.texture, material.emission_texture, pbr.texture
        for sampler, image in zip(("picture", "glow", "pbr_texture"), images, strict=True):
            if image:
                self._gpu_model.bind(sampler, image, best=not state.is_draft)
        distance = math.hypot(*eye) - body.scale * batch.radius
        fine = body.scale * batch.feature_size < FINE * distance
        self.gpu.program("model", "model", *self._defines[n], *defines(FINE=fine)).use(
            size=body.scale,
            eye=eye,
            tint=material.color,
            emission=material.emission,
            cutoff=material.cutoff,
            pbr=(pbr.glass, pbr.roughness, pbr.metal),
            **self._lights,
        )
        switch(GL.GL_CULL_FACE, not material.two_sided)
        assert batch.faces is not None
        run = run or range(len(batch.faces))
        self._gpu_model.meshes[n].draw_indexed(3 * run.start, 3 * len(run))

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        for n, eye in self._in_sight(state, self._opaque):
            self._draw_triangles(state, n, eye, None)
        GL.glEnable(GL.GL_CULL_FACE)

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        if not self._gpu_model.blended:
            return
        body = self.body
        place = apply(body.axes, subtract(state.camera.position, body.position))
        GL.glDepthMask(False)
        for n, first, count in self._gpu_model.far_to_near(scale(place, 1 / body.scale)):
            for _, eye in self._in_sight(state, [n]):
                self._draw_triangles(state, n, eye, range(first, first + count))
        GL.glDepthMask(True)
        GL.glEnable(GL.GL_CULL_FACE)

    def draw_unsorted(self, state: RenderState) -> None:
        for n, eye in self._in_sight(state, self._by_corners[2]):
            self.gpu.program("line", "line", "ON_A_SURFACE").use(
                size=self.body.scale,
                eye=eye,
                fade=1e-6 * self.body.extent,
                viewport=state.camera.viewport,
                width=line_width(state),
            )
            with double_sided_without_depth():
                self._gpu_model.meshes[n].draw()

    def dispose(self) -> None:
        if gpu_model := self.gpu.models.pop(self.body.geometry, None):
            gpu_model.dispose()
