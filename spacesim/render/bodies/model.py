"""A user's model: meshes with their materials, and point clouds."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh, Texture, defines, switch
from spacesim.rotation.vectors import Vector, apply, scale, subtract
from spacesim.world.bodies import LoadedModel
from spacesim.world.mesh import POSITION
from spacesim.world.model import Batch, Geometry, TextureImage
from spacesim.world.scene import Scene

FINE = 0.03  # the most that an edge may be of its distance, for depth and light to be per vertex
MOST_RUNS = 200  # draw calls for the transparent triangles
POINT_PIXELS = (1.5, 14.0)  # the least and the most, in a picture 720 high


class Uploaded:
    """A model on the GPU, for all the bodies that show it."""

    def __init__(self, geometry: Geometry) -> None:
        self.batches = batches = geometry.batches
        self.meshes = [
            Mesh(b.vertices, GL.GL_POINTS if b.faces is None else GL.GL_TRIANGLES, b.faces)
            for b in batches
        ]
        self._textures: dict[tuple[str, TextureImage], Texture] = {}
        self.blended = [
            n for n, b in enumerate(batches) if b.material.alpha == "blend" and b.faces is not None
        ]
        self._middles = [_middles(batches[n]) for n in self.blended]
        self._sorted_for: Vector | None = None
        self._runs: list[tuple[int, int, int]] = []

    def bind(self, sampler: str, image: TextureImage, best: bool) -> None:
        if (sampler, image) not in self._textures:
            self._textures[sampler, image] = Texture.with_mipmaps(sampler, image)
        self._textures[sampler, image].blend_mipmaps(best)

    def far_to_near(self, eye: Vector) -> list[tuple[int, int, int]]:
        """The transparent triangles in runs: a batch's number, its first triangle, and how many."""
        if eye != self._sorted_for:
            self._sorted_for, self._runs = eye, list(self._sort(eye))
        return self._runs

    def _sort(self, eye: Vector) -> Iterator[tuple[int, int, int]]:
        distances = []
        for n, middles in zip(self.blended, self._middles, strict=True):
            batch = self.batches[n]
            assert batch.faces is not None
            away = np.linalg.norm(middles - subtract(eye, batch.centre), axis=1)
            order = np.argsort(-away)
            self.meshes[n].set_indices(batch.faces[order], GL.GL_STREAM_DRAW)
            distances.append(away[order])

        counts = [len(away) for away in distances]
        far_to_near = np.argsort(-np.concatenate(distances), kind="stable")
        owners = np.repeat(self.blended, counts)[far_to_near]  # the batch of each triangle
        ends = [0, *(np.flatnonzero(np.diff(owners)) + 1).tolist(), len(owners)]
        if len(ends) > MOST_RUNS:  # then each material is drawn whole
            for k in np.argsort([-away.mean() for away in distances]):
                yield self.blended[k], 0, counts[k]
            return
        done = dict.fromkeys(self.blended, 0)
        for start, end in pairwise(ends):
            n = int(owners[start])
            yield n, done[n], end - start
            done[n] += end - start

    def dispose(self) -> None:
        for mesh in self.meshes:
            mesh.dispose()
        for texture in self._textures.values():
            texture.dispose()


def _middles(batch: Batch) -> np.ndarray:
    return np.asarray(batch.vertices[:, POSITION][batch.faces].mean(axis=1))


def _defines(batch: Batch, unlit: bool) -> list[str]:
    """The variant of model.frag for a batch."""
    material = batch.material
    lit = not (unlit or material.unlit)
    wanted = defines(
        SMOOTH=lit and batch.has_normals,
        FLAT=lit and not batch.has_normals,
        COLORS=batch.has_colors,
        TEXTURE=material.texture,
        EMISSION=any(material.emission),
        GLOW=material.emission_texture,
    )
    return [*wanted, material.alpha.upper()]


class ModelDrawing(Drawing[LoadedModel]):
    """One body that shows a model, batch by batch."""

    def __init__(self, body: LoadedModel, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        if body.geometry not in gpu.models:
            gpu.models[body.geometry] = Uploaded(body.geometry)
        self._uploaded: Uploaded = gpu.models[body.geometry]
        batches = body.geometry.batches
        self._centres = [body.in_world(batch.centre) for batch in batches]
        self._defines = [_defines(batch, body.unlit) for batch in batches]
        self.sun = apply(body.axes, self.sun)

    def _begin(self, state: RenderState, n: int) -> bool:
        """Set all up to draw a batch, if it is in sight."""
        body, batch = self.body, self.body.geometry.batches[n]
        if not state.lens.pixels(self._centres[n], body.scale * batch.radius or body.extent):
            return False
        eye = state.lens.look(self._centres[n], body.axes)
        if batch.faces is None:
            self._begin_points(state, batch, eye)
        else:
            self._begin_triangles(state, n, eye)
        return True

    def _begin_points(self, state: RenderState, batch: Batch, eye: Vector) -> None:
        body, lens = self.body, state.lens
        least, most = (max(state.samples, pixels * state.zoom) for pixels in POINT_PIXELS)
        width = 1.3 * body.scale * batch.grain / lens.pixel if batch.grain else 1e30
        variant = defines(PLAIN=not (batch.has_colors or body.unlit))
        self.gpu.program("points", "points", *variant).use(
            size=body.scale,
            radius=body.scale * batch.radius or body.extent,
            eye=eye,
            tint=batch.material.color,
            viewport=lens.viewport,
            width=(width, least, most),
        )

    def _begin_triangles(self, state: RenderState, n: int, eye: Vector) -> None:
        body, batch = self.body, self.body.geometry.batches[n]
        material = batch.material
        for sampler, image in (("picture", material.texture), ("glow", material.emission_texture)):
            if image:
                self._uploaded.bind(sampler, image, best=not state.quick)
        distance = math.hypot(*eye) - body.scale * batch.radius
        fine = body.scale * batch.grain < FINE * distance
        self.gpu.program("model", "model", *self._defines[n], *defines(FINE=fine)).use(
            size=body.scale,
            eye=eye,
            sun=self.sun,
            tint=material.color,
            emission=material.emission,
            cutoff=material.cutoff,
        )
        switch(GL.GL_CULL_FACE, not material.two_sided)
        self._uploaded.meshes[n].bind()

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        for n, batch in enumerate(self._uploaded.batches):
            if n in self._uploaded.blended or not self._begin(state, n):
                continue
            if batch.faces is None:
                self._uploaded.meshes[n].draw()
            else:
                self._uploaded.meshes[n].draw_indexed(0, batch.faces.size)
        GL.glEnable(GL.GL_CULL_FACE)

    def draw_transparent(self, state: RenderState, pixels: float) -> None:
        if not self._uploaded.blended:
            return
        body = self.body
        eye = scale(apply(body.axes, subtract(state.lens.position, body.position)), 1 / body.scale)
        GL.glDepthMask(False)
        for n, first, count in self._uploaded.far_to_near(eye):
            if self._begin(state, n):
                self._uploaded.meshes[n].draw_indexed(3 * first, 3 * count)
        GL.glDepthMask(True)
        GL.glEnable(GL.GL_CULL_FACE)

    def dispose(self) -> None:
        if uploaded := self.gpu.models.pop(self.body.geometry, None):
            uploaded.dispose()
