"""The picture of a view that stands still. It is kept, and patched where something moves."""

import math
from collections import deque
from collections.abc import Iterator

from spacesim.aliases import Size
from spacesim.render.lens import Box
from spacesim.render.renderer import Quality, Renderer
from spacesim.render.targets import KeptPicture
from spacesim.world.frame import Frame
from spacesim.world.generated import background

MOST_BOXES = 4  # patched one by one. More are patched as one box round them all


def _around(boxes: list[Box]) -> Box:
    left, bottom = min(box[0] for box in boxes), min(box[1] for box in boxes)
    right, top = max(box[0] + box[2] for box in boxes), max(box[1] + box[3] for box in boxes)
    return left, bottom, right - left, top - bottom


def _strips(box: Box, most_pixels: float) -> Iterator[Box]:
    left, bottom, width, height = box
    rows = math.ceil(height / math.ceil(width * height / most_pixels))
    for row in range(0, height, rows):
        yield left, bottom + row, width, min(rows, height - row)


class PatchedPicture:
    """Its work comes in pieces, each no longer than a frame at the `ordinary` quality.

    So a key never waits for more than that. It draws ahead: `seconds` is when it will be right.
    """

    def __init__(
        self,
        renderer: Renderer,
        picture: KeptPicture,
        frame: Frame,
        size: Size,
        quality: Quality,
        ordinary: Quality,
    ) -> None:
        self.picture, self.frame, self.size, self.quality = picture, frame, size, quality
        self.seconds = frame.seconds
        self.movers = renderer.movers(frame, size)
        self._renderer = renderer
        # Each body is drawn at its own last time, also in another's patch, so no seam can show.
        self._clocks = dict.fromkeys(self.movers, frame.seconds)
        # Four samples cost four times as much, and the busiest strips twice as much again.
        self._pixels_a_piece = size[0] * size[1] / (8 if quality.samples > ordinary.samples else 1)
        self._rays_a_piece = min(1.0, (quality.coarseness / ordinary.coarseness) ** 2)
        self._marched = False
        self._strips = deque(_strips((0, 0, *size), self._pixels_a_piece))
        self._textures, self._lacks_planets = background.finished(), False
        picture.bind(size)

    @property
    def busy(self) -> bool:
        return bool(self._strips)

    @property
    def outdated(self) -> bool:
        """Whether there is now more to draw: a finer texture, or a planet that was put off."""
        return self._lacks_planets or self._textures != background.finished()

    def work(self) -> None:
        """Do one piece."""
        renderer = self._renderer
        if not self._marched and self._rays_a_piece < 1:
            self._marched = renderer.march_ahead(
                self.frame, self.size, self.quality, self._rays_a_piece
            )
            return
        left = self._pixels_a_piece
        while self._strips and left > 0.6 * self._pixels_a_piece:
            box = self._strips.popleft()
            renderer.patch(self.picture, box, self.frame, self.quality, self._clocks)
            self._lacks_planets |= renderer.gpu.postponed
            left -= box[2] * box[3]

    def plan(self, now: float, step: float, shortest: float) -> None:
        """Take on the next picture: that for when the fastest body has gone `step` pixels more.

        `now` is the scene's time, and `shortest` the fewest seconds from picture to picture.
        """
        movers = {n: mover for n, mover in self.movers.items() if self._clocks[n] < mover.until}
        if not movers:
            self.seconds = math.inf
            return
        period = max(shortest, step / max(mover.speed for mover in movers.values()))
        self.seconds = max(self.seconds + period, now + period / 2)
        boxes: list[Box] = []
        for n, mover in movers.items():
            if (self.seconds - self._clocks[n] + period / 2) * mover.speed >= step:
                self._clocks[n] = self.seconds
                boxes += mover.boxes
        for box in [_around(boxes)] if len(boxes) > MOST_BOXES else boxes:
            self._strips += _strips(box, self._pixels_a_piece)
