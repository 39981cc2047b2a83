"""Glyphs, drawn by Pillow into an atlas as they are first wanted."""

from functools import cache
from importlib.resources import files

import numpy as np
from OpenGL import GL
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from spacesim.render.gpu import Texture
from spacesim.world.mesh import vertices

SIDE, LARGEST_SIDE = 2048, 8192
WHITE = 1.5 / LARGEST_SIDE  # the place of a solid texel
ADVANCE = 0.6  # the font's, in ems
FILLED = (0.0, 1.0, 0.0)  # as a vertex's normal: no soft edge


@cache
def _font(pixels: int) -> ImageFont.FreeTypeFont:
    # A dependency's font and the basic layout, never the system's, so shots agree everywhere.
    file = files("fontpkg_jetbrains_mono") / "files" / "JetBrainsMono[wght].ttf"
    font = ImageFont.truetype(str(file), pixels, layout_engine=ImageFont.Layout.BASIC)
    font.set_variation_by_axes([500])
    return font


class Atlas:
    """One texture that holds the glyphs in use, packed row by row."""

    def __init__(self) -> None:
        self.texture = Texture("picture", GL.GL_TEXTURE_2D, smooth=False)
        self._largest = min(LARGEST_SIDE, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE)))
        self._allocate(SIDE)
        self.clear()

    def _allocate(self, side: int) -> None:
        self._side, kind = side, GL.GL_LUMINANCE_ALPHA
        self.texture.bind()
        GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, kind, side, side, 0, kind, GL.GL_UNSIGNED_BYTE, None)

    def enlarge(self) -> bool:
        """Double each side, if that can be. `clear` must follow."""
        if self._side >= self._largest:
            return False
        self._allocate(2 * self._side)
        return True

    def clear(self) -> None:
        self._x = self._y = self._row = 0
        self.full = False
        self._put(Image.new("LA", (4, 4), (255, 255)))
        self.glyph = cache(self._glyph)

    def _put(self, image: Image.Image) -> tuple[int, int] | None:
        """Add an image to the atlas, and return its place, or None if the atlas is full."""
        if self._x + image.width > self._side:
            self._x, self._y, self._row = 0, self._y + self._row, 0
        if self._y + image.height > self._side:
            self.full = True
            return None
        place = self._x, self._y
        self._x, self._row = self._x + image.width, max(self._row, image.height)
        self.texture.bind()
        data = GL.GL_LUMINANCE_ALPHA, GL.GL_UNSIGNED_BYTE, image.tobytes()
        GL.glTexSubImage2D(GL.GL_TEXTURE_2D, 0, *place, *image.size, *data)
        return place

    def _glyph(self, character: str, pixels: int) -> bytes:
        """Return the four vertices of a character whose baseline starts at the origin, y down."""
        font, margin = _font(pixels), max(2, round(pixels / 5.5))
        left, top, right, bottom = map(int, font.getbbox(character, anchor="ls"))
        ink = Image.new("L", (right - left + 2 * margin, bottom - top + 2 * margin))
        ImageDraw.Draw(ink).text((margin - left, margin - top), character, 255, font, "ls")
        # A soft shadow keeps the text legible over a bright planet.
        blurred = np.asarray(ink.filter(ImageFilter.GaussianBlur(margin / 2.4)), dtype=np.float32)
        shadow = np.maximum(np.minimum(3.6 * blurred, 215), np.asarray(ink)).astype(np.uint8)
        place = self._put(Image.merge("LA", [ink, Image.fromarray(shadow)]))
        has_ink = place is not None and bottom > top
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (ink.size if has_ink else (0, 0))
        position = np.column_stack([corners + np.array([left, top]) - margin, np.zeros(4)])
        return vertices(position, FILLED, uv=(corners + (place or 0)) / self._side).tobytes()
