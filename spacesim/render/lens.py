"""One camera's view in one part of the picture: the projection and the modelview stack."""

import ctypes
import math
from copy import copy

from OpenGL.GL import GL_MODELVIEW, GL_PROJECTION, glMatrixMode, glViewport
from OpenGL.raw.GL.VERSION.GL_1_0 import glLoadIdentity, glLoadMatrixd, glMultMatrixd, glTranslated

from spacesim.render.frustum import Frustum
from spacesim.rotation.formulas import Rows, transposed
from spacesim.rotation.matrices import determinant
from spacesim.rotation.vectors import Array, Vector, apply, length, scale, subtract

NEAR = 1e-10  # far under the smallest body's size
Matrix = ctypes.c_double * 16
Viewport = tuple[int, int, int, int]


def column_major(rows: Rows) -> ctypes.Array[ctypes.c_double]:
    """A 3x3 matrix as the 4x4 that OpenGL reads, column by column."""
    x, y, z = transposed(rows)
    return Matrix(*x, 0, *y, 0, *z, 0, 0, 0, 0, 1)


class Lens:
    def __init__(self, matrix: Array, position: Vector, fov: float, viewport: Viewport) -> None:
        self.rows: Rows = tuple(map(tuple, matrix.tolist()))  # type: ignore[assignment]
        self.position, self.fov, self.viewport = position, fov, viewport
        self._rotation = column_major(self.rows)
        self._high = math.tan(math.radians(fov) / 2)
        self._wide = self._high * viewport[2] / viewport[3]
        self.pixel = 2 * self._high / viewport[3]  # radians, at the centre
        self.frustum = Frustum(self.rows, (-self._wide, -self._high, self._wide, self._high))

    def resized(self, viewport: Viewport) -> "Lens":
        """The same view, of the same shape, in other pixels."""
        lens = copy(self)
        lens.viewport, lens.pixel = viewport, 2 * self._high / viewport[3]
        return lens

    def begin(self) -> None:
        """Set the viewport and the projection. Depth is the shaders' work, so z only clips."""
        glViewport(*self.viewport)
        near = NEAR * abs(determinant(self.rows)) ** (1 / 3)
        x, y = 1 / self._wide, 1 / self._high
        glMatrixMode(GL_PROJECTION)
        glLoadMatrixd(Matrix(x, 0, 0, 0, 0, y, 0, 0, 0, 0, -0.5, -1, 0, 0, -1.5 * near, 0))
        glMatrixMode(GL_MODELVIEW)

    def look(self, at: Vector, axes: Rows | None = None) -> Vector:
        """Load the stack for a body at a place, with its own axes. Gives the eye in that frame."""
        # The stack holds float32, so the camera's position is taken off here, in float64.
        offset = subtract(at, self.position)
        glLoadIdentity()
        glMultMatrixd(self._rotation)  # the camera's matrix, exactly as it is: applied second
        glTranslated(*offset)  # applied first
        eye = scale(offset, -1.0)
        if axes is None:
            return eye
        glMultMatrixd(column_major(transposed(axes)))
        return apply(axes, eye)

    def pixels(self, centre: Vector, radius: float) -> float:
        """About how large a sphere's radius looks, in pixels; 0 if it is out of sight."""
        offset = subtract(centre, self.position)
        if not self.frustum.meets(offset, radius):
            return 0.0
        return radius / (max(length(offset), radius * 1e-3) * self.pixel)

    def project(self, direction: Vector) -> tuple[float, float, bool]:
        """Pixels right and up from the centre, and whether the direction is ahead at all."""
        x, y, z = apply(self.rows, direction)
        depth = max(abs(z), 1e-9 * (abs(x) + abs(y)), 1e-300) * self.pixel
        return x / depth, y / depth, z < 0
