"""Draws a belt: the rocks that look largest as meshes, and all others as points.

A belt has thousands of rocks, and OpenGL 2.1 has no instancing. So one vertex buffer holds many
numbered copies of each shape, and one draw call takes a batch of them. Each copy looks up its
rock's place, size and spin by its number, in an array of uniforms.

In each frame NumPy finds the rocks that look larger than a few pixels, and gives each a level of
detail by its apparent size. They are sorted by level and shape, so that each batch has one kind.
"""

import math
from itertools import product

import numpy as np
from OpenGL import GL

from spacesim.render.bodies.base import Drawing, RenderState, double_sided_without_depth
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.render.motion_bounds import MotionBounds
from spacesim.rotation.vectors import AnyArray, subtract
from spacesim.world.arrays import floats
from spacesim.world.bodies import Belt
from spacesim.world.generated.cache import cached
from spacesim.world.generated.rocks import REACH, SHAPES, rock_shapes, scatter
from spacesim.world.mesh import UV, icosphere, vertices
from spacesim.world.scene import Scene

# These three have an entry for each level of detail, the coarsest first.
FROM_PIXELS = (2.2, 7.0, 17.0, 48.0, 150.0)  # the apparent radius from which a rock has the level
BATCHES = (48, 24, 8, 2, 1)  # rocks in one call. OpenGL 2.1 promises only 128 vectors of uniforms
VARIANTS = ((), (), ("NEAR",), ("NEAR",), ("NEAR", "NEAREST"))  # of the shader
VECTORS_A_ROCK = 2  # of uniforms
COARSEST_INDICES = 60  # of an icosahedron. Each level has four times as many
MOST_MESHES = 350  # in a picture 720 high
# The columns of a belt's table. The shader takes the first eight.
OFFSET, RADIUS, PHASE, RATE = slice(0, 3), 3, 7, 8  # 4 to 6 are the axis of its tumbling
CUBE = np.array(list(product((-1, 1), repeat=3)))


def _batches() -> tuple[Mesh, list[int]]:
    """Return a mesh of numbered copies of each level and shape, and where each kind begins."""
    shapes = cached(rock_shapes)
    parts, indices, starts, used = [], [], [0], 0
    for level, batch in enumerate(BATCHES):
        points, faces = icosphere(level)
        for shape in shapes:
            copies = np.tile(shape[: len(points)], (batch, 1))
            copies[:, UV] = np.repeat(np.arange(batch), len(points))[:, None]
            parts.append(copies)
            indices.append((faces.ravel() + len(points) * np.arange(batch)[:, None] + used).ravel())
            starts.append(starts[-1] + len(indices[-1]))
            used += len(copies)
    return Mesh(np.concatenate(parts), indices=np.concatenate(indices)), starts


class BeltDrawing(Drawing[Belt]):
    """Chooses the rocks that get a mesh in each frame, and draws the others as points."""

    def __init__(self, body: Belt, scene: Scene, gpu: GpuCache) -> None:
        super().__init__(body, scene, gpu)
        rocks = scatter(body)
        self._specks = Mesh(
            vertices(rocks.offsets, rocks.axes, uv=rocks.radii[:, None]), GL.GL_POINTS
        )
        self._offsets = np.ascontiguousarray(rocks.offsets.T, dtype=np.float32)
        # Times (x, y, z, x² + y² + z², 1) of the eye, this gives each (distance / radius)².
        squares = (rocks.offsets**2).sum(axis=1)
        self._ranges = (
            np.vstack([-2 * rocks.offsets.T, np.ones_like(squares), squares]) / rocks.radii**2
        )
        self._table = np.column_stack(
            [rocks.offsets, rocks.radii, rocks.axes, rocks.phases, rocks.rates]
        )
        self._largest = 0.0

    def _choose(self, state: RenderState) -> tuple[AnyArray, AnyArray]:
        """Return the rocks that get a mesh: their rows of the table, from the eye, and their kinds.

        A kind is a level and a shape. The choice is the same for any part of the view.
        """
        camera = state.camera
        pixel = camera.pixel_angle * state.samples
        self._largest = FROM_PIXELS[0] * pixel
        beyond = math.dist(camera.position, self.body.position) - self.reach
        if self.body.rock_radius < self._largest * beyond:
            return self._table[:0], np.zeros(0, dtype=int)
        x, y, z = eye = subtract(camera.position, self.body.position)
        ranges = np.dot((x, y, z, x * x + y * y + z * z, 1.0), self._ranges)
        near = np.flatnonzero(ranges < self._largest**-2)
        rows = self._table.take(near, axis=0)
        rows[:, OFFSET] -= eye
        seen = camera.whole_frustum.meets_each(rows[:, OFFSET], REACH * rows[:, RADIUS])
        near, rows = near[seen], rows[seen]
        apparent = np.maximum(ranges[near], 1e-6) ** -0.5
        most = round(MOST_MESHES * max(1.0, state.zoom / state.samples) ** 2)
        if len(near) > most:
            kept = np.argpartition(-apparent, most)[:most]
            near, rows, apparent = near[kept], rows[kept], apparent[kept]
            self._largest = float(apparent.min())
            pixel = math.sqrt(pixel * self._largest / FROM_PIXELS[0])  # and less detail in a crowd
        levels = np.searchsorted(FROM_PIXELS[1:], apparent / pixel)
        return rows, levels * SHAPES + near % SHAPES

    def draw_opaque(self, state: RenderState, pixels: float) -> None:
        camera = state.camera
        rows, kinds = self._choose(state)
        if camera.frustum is not camera.whole_frustum:
            seen = camera.frustum.meets_each(rows[:, OFFSET], REACH * rows[:, RADIUS])
            rows, kinds = rows[seen], kinds[seen]
        if not len(rows):
            return
        rows[:, PHASE] = (rows[:, PHASE] + rows[:, RATE] * state.seconds(self.body)) % math.tau
        self._draw_meshes(state, rows[np.argsort(-kinds), :RATE].astype(np.float32), kinds)

    def _draw_meshes(self, state: RenderState, rows: AnyArray, kinds: AnyArray) -> None:
        """Draw rocks that are sorted by kind, finest first. OpenGL reads `rows` from memory."""
        camera, counts = state.camera, np.bincount(kinds)
        mesh, starts = self.gpu.shared(_batches)
        mesh.bind()
        self.gpu.grain.bind()
        camera.load_modelview(camera.position)
        address, variant = rows.ctypes.data, None
        for kind, count in reversed(list(enumerate(counts.tolist()))):  # the nearest first
            level = kind // SHAPES
            if count and VARIANTS[level] != variant:
                variant = VARIANTS[level]
                program = self.gpu.program("rocks", "rocks", f"BATCH {BATCHES[0]}", *variant)
                program.use(sun=self.sun)
            for done in range(0, count, BATCHES[level]):
                batch = min(BATCHES[level], count - done)
                program.fill("rocks", address, VECTORS_A_ROCK * batch)
                mesh.draw_indexed(starts[kind], batch * COARSEST_INDICES * 4**level)
                address += batch * rows.strides[0]

    def draw_unsorted(self, state: RenderState) -> None:
        """Draw the rocks that have no mesh, as points."""
        camera = state.camera
        eye = camera.load_modelview(self.body.position)
        self.gpu.program("specks", "specks").use(
            eye=eye,
            sun=self.sun,
            viewport=camera.viewport,
            pixel=camera.pixel_angle,
            largest=self._largest,
            faintest=min(0.5, max(0.08, self.body.rocks / 100_000)),  # a crowd can spare them
        )
        offsets = self._offsets - floats(*eye)[:, None]
        with double_sided_without_depth():
            self._specks.draw_chosen(camera.frustum.visible(offsets, state.occluder))

    def motion_bounds(self, state: RenderState) -> MotionBounds | None:
        """Return the bounds of the rocks that have a mesh. The points do not tumble."""
        rows, _ = self._choose(state)
        if not len(rows):
            return None
        offsets, radii, rates = rows[:, OFFSET], rows[:, RADIUS], rows[:, RATE]
        corners = offsets[:, None] + REACH * radii[:, None, None] * CUBE
        distances = np.maximum(np.linalg.norm(offsets, axis=1) - radii, radii)
        return MotionBounds(corners.reshape(-1, 3), float((rates * radii / distances).max()))

    def dispose(self) -> None:
        self._specks.dispose()
