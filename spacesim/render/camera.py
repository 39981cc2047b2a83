"""One camera's view in one part of the picture: the projection and the modelview stack."""

import ctypes
import math
from copy import copy
from functools import cached_property
from itertools import pairwise

import numpy as np
from OpenGL.GL import GL_MODELVIEW, GL_PROJECTION, glMatrixMode, glViewport
from OpenGL.raw.GL.VERSION.GL_1_0 import glLoadIdentity, glLoadMatrixd, glMultMatrixd, glTranslated

from spacesim.render.frustum import Frustum
from spacesim.rotation.formulas import Rows, rounded, transposed
from spacesim.rotation.matrices import determinant
from spacesim.rotation.vectors import Array, Vector, apply, length, scale, subtract
from spacesim.types import Size
from spacesim.world.frame import Frame

NEAR = 1e-10  # far under the smallest body's size
Matrix = ctypes.c_double * 16
Box = tuple[int, int, int, int]  # left, bottom, width and height, in pixels


def column_major(rows: Rows) -> ctypes.Array[ctypes.c_double]:
    """Return a 3x3 matrix as the 4x4 that OpenGL reads, column by column."""
    x, y, z = transposed(rows)
    return Matrix(*x, 0, *y, 0, *z, 0, 0, 0, 0, 1)


class RenderCamera:
    """One camera's view of one pane. It loads OpenGL's matrices, and says what is in sight."""

    def __init__(self, matrix: Array, position: Vector, fov: float, viewport: Box) -> None:
        self.rows: Rows = rounded(matrix.tolist(), float)
        self.position, self.fov, self.viewport = position, fov, viewport
        self._high = math.tan(math.radians(fov) / 2)
        self._wide = self._high * viewport[2] / viewport[3]
        self.pixel_angle = 2 * self._high / viewport[3]  # radians, at the centre

    @cached_property
    def _rotation(self) -> ctypes.Array[ctypes.c_double]:
        return column_major(self.rows)

    @cached_property
    def whole_frustum(self) -> Frustum:
        return Frustum(self.rows, (-self._wide, -self._high, self._wide, self._high))

    @cached_property
    def frustum(self) -> Frustum:
        """The frustum of the part of the view that is being drawn."""
        return self.whole_frustum

    def narrowed(self, box: Box, margin: float) -> "RenderCamera":
        """Return the same view for drawing only in a box. What is `margin` outside may reach in."""
        x, y, width, height = self.viewport
        left, bottom = box[0] - margin - x, box[1] - margin - y
        right, top = left + box[2] + 2 * margin, bottom + box[3] + 2 * margin

        def slope(share: float, most: float) -> float:
            """Return the slope of the ray at a share of the way across the viewport."""
            return (2 * min(max(share, 0.0), 1.0) - 1) * most

        slopes = (
            slope(left / width, self._wide),
            slope(bottom / height, self._high),
            slope(right / width, self._wide),
            slope(top / height, self._high),
        )
        camera = copy(self)
        camera.frustum = Frustum(self.rows, slopes)
        return camera

    def size(self, spacing: float) -> Size:
        """Return the size of a picture of this view with one pixel for every `spacing` each way."""
        return math.ceil(self.viewport[2] / spacing), math.ceil(self.viewport[3] / spacing)

    def resized(self, viewport: Box) -> "RenderCamera":
        """Return the same view, of the same shape, in other pixels."""
        if viewport == self.viewport:
            return self
        camera = copy(self)
        camera.viewport, camera.pixel_angle = viewport, 2 * self._high / viewport[3]
        return camera

    def begin(self) -> None:
        """Set the viewport and the projection. Depth is the shaders' work, so z only clips."""
        glViewport(*self.viewport)
        near = NEAR * abs(determinant(self.rows)) ** (1 / 3)
        # Column by column, this is a perspective with no far plane.
        x, y = 1 / self._wide, 1 / self._high
        glMatrixMode(GL_PROJECTION)
        glLoadMatrixd(Matrix(x, 0, 0, 0, 0, y, 0, 0, 0, 0, -0.5, -1, 0, 0, -1.5 * near, 0))
        glMatrixMode(GL_MODELVIEW)

    def load_modelview(self, at: Vector, axes: Rows | None = None) -> Vector:
        """Load the stack for a body at a place, with its own axes. Return the eye in that frame."""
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

    def radius_in_pixels(self, centre: Vector, radius: float) -> float:
        """Return about how large a sphere's radius looks, in pixels; 0 if it is out of sight."""
        offset = subtract(centre, self.position)
        if not self.frustum.meets(offset, radius):
            return 0.0
        return radius / (max(length(offset), radius * 1e-3) * self.pixel_angle)

    def project(self, direction: Vector) -> tuple[float, float, bool]:
        """Return a direction's pixels right and up from the centre, and whether it is ahead."""
        x, y, z = apply(self.rows, direction)
        depth = max(abs(z), 1e-9 * (abs(x) + abs(y)), 1e-300) * self.pixel_angle
        return x / depth, y / depth, z < 0

    def ray(self, right: float, up: float) -> Vector:
        """Return the direction that is seen so many pixels right and up from the centre."""
        seen = right * self.pixel_angle, up * self.pixel_angle, -1.0
        # A drifted matrix is no rotation, so its transpose is not its inverse.
        x, y, z = np.linalg.lstsq(np.array(self.rows), seen)[0].tolist()
        return x, y, z

    def box_around(self, offsets: Array) -> Box | None:
        """Return the box of pixels round (N, 3) offsets from the eye, or None if it is outside."""
        x, y, z = np.inner(self.rows, offsets)
        if z.max() >= 0:  # it reaches behind the camera
            return self.viewport
        left, bottom, width, height = self.viewport
        places = np.array([x, y]) / (-z * self.pixel_angle) + [
            [left + width / 2],
            [bottom + height / 2],
        ]
        low, high = np.floor(places.min(axis=1)) - 2, np.ceil(places.max(axis=1)) + 2
        (x, y), (wide, tall) = low, high - low
        return overlap(self.viewport, (int(x), int(y), int(wide), int(tall)))


def overlap(a: Box, b: Box) -> Box | None:
    left, bottom = max(a[0], b[0]), max(a[1], b[1])
    right, top = min(a[0] + a[2], b[0] + b[2]), min(a[1] + a[3], b[1] + b[3])
    return (left, bottom, right - left, top - bottom) if left < right and bottom < top else None


def _vertical_fov(frame: Frame, aspect: float) -> float:
    if aspect >= frame.aspect:
        return frame.fov
    return 2 * math.degrees(
        math.atan(math.tan(math.radians(frame.fov) / 2) * frame.aspect / aspect)
    )


def pane_boxes(frame: Frame, size: Size) -> list[Box]:
    edges = [size[0] * n // len(frame.panes) for n in range(len(frame.panes) + 1)]
    return [(left, 0, right - left, size[1]) for left, right in pairwise(edges)]


def cameras_of(frame: Frame, size: Size) -> list[RenderCamera | None]:
    """Return a camera for each pane, or None where there is nothing to see."""
    fov = _vertical_fov(frame, size[0] / size[1])
    return [
        RenderCamera(pane.matrix, pane.position, fov, box)
        if pane.matrix is not None and box[2]
        else None
        for pane, box in zip(frame.panes, pane_boxes(frame, size), strict=True)
    ]
