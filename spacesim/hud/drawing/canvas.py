"""Text, boxes and smooth lines, gathered into one buffer and drawn in one call.

Everything is a quad: a glyph shows a piece of the font's atlas, and a box or a line shows one white
texel of it. So one shader and one texture draw the whole HUD. Each call on the canvas appends the
bytes of its vertices to a list. Building those in Python is the slow part, so the `cached` methods
keep a panel's bytes until its arguments change. Comparing the bytes of two frames tells the window
whether it must draw at all.

Places are in points, with y down. A point is a pixel at NOMINAL size. The HUD grows with the
picture, but shrinks only as far as it stays legible, so a layout must fit SMALLEST.
"""

import math
import struct
import textwrap
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import cycle
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from OpenGL import GL

from spacesim.editions import FIRST, Look
from spacesim.hud.drawing.colors import BACKDROP, PANEL, SHADOW, TEXT_COLOR, Color, faded
from spacesim.hud.drawing.font import ADVANCE, FILLED, WHITE, Atlas
from spacesim.render.cache import GpuCache
from spacesim.render.gpu import Mesh
from spacesim.rotation.vectors import AnyArray
from spacesim.types import Size
from spacesim.world.mesh import COLOR, NORMAL, POSITION, WIDTH

T = TypeVar("T")
# Sizes of the canvas, in points.
SMALLEST = (800, 450)
NOMINAL = (1280, 720)
LARGE = (1100, 600)  # from this size on, text is larger and two panels fit
LEAST_LEGIBLE = 0.8  # of the nominal scale. Only a picture under SMALLEST gets less
LEAST_FONT_PIXELS = 4
FEATHER = 0.5  # pixels beyond a line's edge, over which the shader fades it out
CAPACITY = 20_000  # vertices in one draw call
VERTEX_BYTES = 4 * WIDTH
X, Y = POSITION.start, POSITION.start + 1  # among a vertex's floats
ACROSS = NORMAL.start  # a line's shader takes the distance from its middle from there

_CORNERS = np.array([(0, -1), (1, -1), (1, 1), (0, 1)], dtype=np.float32)  # along, across


def chain(points: ArrayLike) -> AnyArray:
    """Return a run of points as (N, 2, 2) segments."""
    run = np.asarray(points)
    return np.stack([run[:-1], run[1:]], axis=1)


def circle(radius: float, sides: int = 32) -> AnyArray:
    angle = np.linspace(0, math.tau, sides + 1)
    return chain(radius * np.column_stack([np.cos(angle), np.sin(angle)]))


class Canvas:
    """One frame of the HUD: `begin`, any text and shapes, `end`, and then `draw`."""

    def __init__(self, gpu: GpuCache) -> None:
        self._gpu, self._atlas = gpu, Atlas()
        # Three buffers take turns, so that the one being filled is not one the GPU still reads.
        blank = np.zeros((CAPACITY, WIDTH), dtype=np.float32)
        self._meshes = cycle([Mesh(blank, GL.GL_QUADS, usage=GL.GL_STREAM_DRAW) for _ in range(3)])
        self._parts: list[bytes] = []
        self._data = b""
        self._links: list[tuple[float, float, float, float, object]] = []
        self._size, self.scale, self.look = (0, 0), 0.0, FIRST.look
        self.width = self.height = 0.0
        # What has not changed since the last frame is not laid out again.
        self._text = lru_cache(maxsize=512)(self._lay_out)
        self._by_arguments = lru_cache(maxsize=128)(self._record)
        self._by_key: dict[object, tuple[object, bytes, Any]] = {}

    def begin(self, size: Size, density: float, look: Look) -> None:
        """Start a frame. `density` is the screen's pixels to one of the window system's."""
        width, height = size
        fitting = min(width / SMALLEST[0], height / SMALLEST[1])
        proportional = min(width / NOMINAL[0], height / NOMINAL[1])
        scale = min(fitting, max(LEAST_LEGIBLE * density, proportional))
        if (size, scale, look) != (self._size, self.scale, self.look):
            self._size, self.scale, self.look = size, scale, look
            self.width, self.height = width / scale, height / scale
            self._forget()
        self._parts.clear()
        self._links.clear()

    @property
    def is_large(self) -> bool:
        """Whether there is room for larger text, and for two panels at once."""
        return self.width >= LARGE[0] and self.height >= LARGE[1]

    def _forget(self) -> None:
        self._atlas.clear()
        self._text.cache_clear()
        self._by_arguments.cache_clear()
        self._by_key.clear()

    def make_room(self, enlarge: bool) -> bool:
        """Empty the atlas if a glyph did not fit, and return whether the frame must begin again."""
        if not self._atlas.full:
            return False
        if enlarge and not self._atlas.enlarge():
            return False
        self._forget()
        return True

    def boxes(self) -> AnyArray:
        """Return the left, top, right and bottom of each quad on the canvas so far, in points."""
        quads = np.frombuffer(b"".join(self._parts), dtype=np.float32).reshape(-1, 4, WIDTH)
        corners = quads[:, :, [X, Y]] / self.scale
        return np.hstack([corners.min(axis=1), corners.max(axis=1)])

    def link(self, x: float, y: float, width: float, height: float, value: object) -> None:
        """Note what a box stands for, so that it can be clicked. No `cached` method keeps this."""
        self._links.append((x, y, x + width, y + height, value))

    def link_at(self, x: float, y: float) -> object:
        """Return the value of the latest link at a point, or None if there is none."""
        for left, top, right, bottom, value in reversed(self._links):
            if left <= x < right and top <= y < bottom:
                return value
        return None

    def end(self) -> bool:
        """Finish the frame, and return whether it differs from the one before."""
        before, self._data = self._data, b"".join(self._parts)
        return self._data != before

    def draw(self) -> None:
        data, (width, height) = self._data, self._size
        GL.glViewport(0, 0, width, height)
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glLoadIdentity()
        GL.glOrtho(0, width, height, 0, -1, 1)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        GL.glLoadIdentity()
        self._atlas.texture.bind()
        self._gpu.program("place", "hud").use(size=1.0)
        GL.glEnable(GL.GL_BLEND)
        for start in range(0, len(data), CAPACITY * VERTEX_BYTES):
            mesh, batch = next(self._meshes), data[start : start + CAPACITY * VERTEX_BYTES]
            mesh.overwrite(batch)
            mesh.draw(len(batch) // VERTEX_BYTES)
        GL.glDisable(GL.GL_BLEND)

    @contextmanager
    def underneath(self) -> Iterator[None]:
        """Put what is added within the block under all that is on the canvas already."""
        earlier, self._parts = self._parts, []
        yield
        self._parts += earlier

    def cached(self, draw: Callable[..., None], *arguments: object) -> None:
        """Add what `draw(canvas, *arguments)` adds, and call it only when the arguments change."""
        self._parts.append(self._by_arguments(draw, *arguments))

    def cached_at(self, x: float, y: float, draw: Callable[..., None], *arguments: object) -> None:
        """Add a cached shape that `draw` draws about the origin, moved to x and y."""
        quads = np.frombuffer(self._by_arguments(draw, *arguments), dtype=np.float32).reshape(
            -1, WIDTH
        )
        shift = np.zeros(WIDTH, dtype=np.float32)
        shift[X], shift[Y] = x * self.scale, y * self.scale
        self._parts.append((quads + shift).tobytes())

    def cached_by_key(self, key: object, draw: Callable[..., T], *arguments: object) -> T:
        """Call `draw` as `cached` does, but again only when `key` changes, or always if it is None.

        Returns what `draw` last returned.
        """
        if key is None or draw not in self._by_key or self._by_key[draw][0] != key:
            start = len(self._parts)
            result = draw(self, *arguments)
            self._by_key[draw] = key, self._take_from(start), result
        _, data, result = self._by_key[draw]
        self._parts.append(data)
        return result

    def _record(self, draw: Callable[..., None], *arguments: object) -> bytes:
        start = len(self._parts)
        draw(self, *arguments)
        return self._take_from(start)

    def _take_from(self, start: int) -> bytes:
        """Remove the parts from an index on, and return their vertices."""
        data = b"".join(self._parts[start:])
        del self._parts[start:]
        return data

    def _pixels(self, size: float) -> int:
        return max(LEAST_FONT_PIXELS, round(size * self.scale))

    def advance(self, size: float = 14) -> float:
        """Return the width of one character."""
        # Whole pixels keep the glyphs sharp. A width near a half is rounded up.
        return math.ceil(self._pixels(size) * ADVANCE - 0.45) / self.scale

    def wrap(self, text: str, width: float, size: float = 14) -> list[str]:
        return textwrap.wrap(text, max(1, int(width / self.advance(size))))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        color: Color = TEXT_COLOR,
        size: float = 14,
        align: float = 0,
    ) -> None:
        """Add text with its baseline at `y`. `align` is 0 for left, 0.5 for centre, 1 for right."""
        self._parts.append(self._text(x, y, text, color, size, align))

    def backdrop(self, x: float, y: float, width: float, height: float) -> None:
        """Add a dark ground for text with no panel, so that it can be read over white clouds."""
        if self.look.backdrops:
            self.box(x, y, width, height, BACKDROP)

    def label(
        self,
        x: float,
        y: float,
        text: str,
        color: Color = TEXT_COLOR,
        size: float = 14,
        align: float = 0,
    ) -> None:
        """Add text on a backdrop of its own."""
        width = len(text) * self.advance(size)
        self.backdrop(x - align * width - 5, y - size - 1, width + 10, 1.3 * size + 3)
        self.text(x, y, text, color, size, align)

    def outlined(self, segments: ArrayLike, color: Color, width: float = 1.3) -> None:
        """Add lines with a dark edge, which shows them over white."""
        if self.look.backdrops:
            self.lines(segments, faded(SHADOW, color[3]), width + 2.4)
        self.lines(segments, color, width)

    def _lay_out(
        self, x: float, y: float, text: str, color: Color, size: float, align: float
    ) -> bytes:
        """Return the vertices of a line of text."""
        text = unicodedata.normalize("NFC", text)
        glyph, pixels, step = self._atlas.glyph, self._pixels(size), self.advance(size) * self.scale
        inked = [n for n, character in enumerate(text) if not character.isspace()]
        data = bytearray().join([glyph(text[n], pixels) for n in inked])
        quads = np.frombuffer(data, dtype=np.float32).reshape(-1, 4, WIDTH)
        left = round(x * self.scale - align * step * len(text))
        quads[:, :, COLOR] = color
        quads[:, :, X] += np.array([left + step * n for n in inked], dtype=np.float32)[:, None]
        quads[:, :, Y] += round(y * self.scale)
        return bytes(data)

    def box(self, x: float, y: float, width: float, height: float, color: Color = PANEL) -> None:
        """Add a filled box on whole pixels, at least one each way."""
        left, top = round(x * self.scale), round(y * self.scale)
        right = max(left + 1, round((x + width) * self.scale))
        bottom = max(top + 1, round((y + height) * self.scale))
        self._quad([(left, top), (right, top), (right, bottom), (left, bottom)], color)

    def triangle(self, corners: ArrayLike, color: Color) -> None:
        a, b, c = (np.asarray(corners) * self.scale).tolist()
        self._quad([a, b, c, c], color)

    def _quad(self, corners: list[tuple[float, float]], color: Color) -> None:
        for x, y in corners:
            self._parts.append(struct.pack("12f", WHITE, WHITE, *color, *FILLED, x, y, 0))

    def lines(self, segments: ArrayLike, color: ArrayLike, width: float = 1.3) -> None:
        """Add (N, 2, 2) line segments, in one colour or in one each."""
        ends = np.asarray(segments, dtype=np.float32).reshape(-1, 2, 2) * self.scale
        half = max(0.5, width * self.scale / 2)
        # As complex numbers, a quarter turn is one product.
        start, end = ends.view(np.complex64)[:, :, 0].T
        along = end - start
        across = along * ((half + FEATHER) * 1j / (np.abs(along) + 1e-9))
        corners = (
            start[:, None] + along[:, None] * _CORNERS[:, 0] + across[:, None] * _CORNERS[:, 1]
        )
        quads = np.empty((len(ends), 4, WIDTH), dtype=np.float32)
        # A vertex is uv, colour, normal and position. The normal's y holds the half width.
        quads[:] = WHITE, WHITE, 0, 0, 0, 0, 0, half, 0, 0, 0, 0
        quads[:, :, COLOR] = np.reshape(color, (-1, 1, 4))
        quads[:, :, ACROSS] = _CORNERS[:, 1] * (half + FEATHER)
        quads[:, :, X], quads[:, :, Y] = corners.real, corners.imag
        self._parts.append(quads.tobytes())
