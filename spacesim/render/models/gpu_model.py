"""A model's buffers and textures, and the order of its transparent triangles."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from OpenGL import GL

from spacesim.render.gpu import Mesh, Texture
from spacesim.rotation.vectors import Vector, subtract
from spacesim.world.mesh import COLOR, POSITION, ribbons
from spacesim.world.model import Batch, Geometry, TextureImage

MOST_RUNS = 200  # draw calls for the transparent triangles


def _mesh(batch: Batch) -> Mesh:
    if batch.faces is None:
        return Mesh(batch.vertices, GL.GL_POINTS)
    if batch.corners == 3:
        return Mesh(batch.vertices, indices=batch.faces, other_uv=batch.other_uv)
    starts, ends = (batch.vertices[column] for column in batch.faces.T)
    colors = np.stack([starts[:, COLOR], ends[:, COLOR]], axis=1).repeat(2, axis=1)
    colors *= np.array(batch.material.color, np.float32)
    if batch.material.alpha == "opaque":
        colors[..., 3] = 1
    return Mesh(ribbons(starts[:, POSITION], ends[:, POSITION], colors), GL.GL_QUADS)


class GpuModel:
    """A model on the GPU, for all the bodies that show it."""

    def __init__(self, geometry: Geometry) -> None:
        self.batches = batches = geometry.batches
        self.meshes = [_mesh(batch) for batch in batches]
        self._textures: dict[tuple[str, TextureImage], Texture] = {}
        self.blended = [
            n for n, b in enumerate(batches) if b.corners == 3 and b.material.is_transparent
        ]
        self._middles = [_middles(batches[n]) for n in self.blended]
        self._sorted_for: Vector | None = None
        self._runs: list[tuple[int, int, int]] = []

    def bind(self, sampler: str, image: TextureImage, best: bool) -> None:
        if (sampler, image) not in self._textures:
            self._textures[sampler, image] = Texture.with_mipmaps(sampler, image)
        self._textures[sampler, image].blend_mipmaps(best)

    def far_to_near(self, eye: Vector) -> list[tuple[int, int, int]]:
        """Return the transparent triangles in runs: a batch, a first triangle and a count."""
        if eye != self._sorted_for:
            self._sorted_for, self._runs = eye, list(self._sort(eye))
        return self._runs

    def _sort(self, eye: Vector) -> Iterator[tuple[int, int, int]]:
        """Sort the transparent triangles from far to near, and yield their runs."""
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
