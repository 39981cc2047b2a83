"""The picture of a view that stands still. It is kept, and patched where a body moves."""

import math
from collections import deque
from collections.abc import Iterator

from spacesim.app.screen.request import DrawRequest
from spacesim.render.camera import Box
from spacesim.render.renderer import Quality, Renderer
from spacesim.render.targets import KeptPicture
from spacesim.world.generated import background

MOST_BOXES = 4  # patched one by one. More are patched as one box round them all


def _around(boxes: list[Box]) -> Box:
    """Return the smallest box that holds all the boxes."""
    left = min(x for x, _, _, _ in boxes)
    bottom = min(y for _, y, _, _ in boxes)
    right = max(x + width for x, _, width, _ in boxes)
    top = max(y + height for _, y, _, height in boxes)
    return left, bottom, right - left, top - bottom


def _strips(box: Box, most_pixels: float) -> Iterator[Box]:
    """Cut a box into horizontal strips of about `most_pixels` each."""
    left, bottom, width, height = box
    rows = math.ceil(height / math.ceil(width * height / most_pixels))
    for row in range(0, height, rows):
        yield left, bottom + row, width, min(rows, height - row)


class PatchedPicture:
    """A picture with a queue of strips that are still to be drawn into it.

    `begin` queues the whole view, and `plan_patches` the boxes round the bodies that have moved.
    `work` draws one piece of the queue, which takes no longer than a moving frame.

    Patches are drawn ahead of time: `seconds` is the scene's time at which the picture is right.
    """

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self.buffer = KeptPicture()

    def begin(self, request: DrawRequest, quality: Quality) -> None:
        """Start a new picture of the request's view."""
        frame, size, ordinary = request.frame, request.size, request.quality
        self.frame, self.quality, self.seconds = frame, quality, frame.seconds
        self.moving_bodies = self._renderer.moving_bodies(frame, size)
        # `clocks` has the time at which each body was last drawn. Another body's patch draws it
        # at that time too, so no seam can show.
        self.clocks = dict.fromkeys(self.moving_bodies, frame.seconds)

        # Four samples cost four times as much, and the busiest strips twice as much again.
        pieces = 8 if quality.samples > ordinary.samples else 1
        self._pixels_a_piece = size[0] * size[1] / pieces
        rays = (quality.coarseness / ordinary.coarseness) ** 2
        points = ordinary.cloud_share / quality.cloud_share
        self._share_a_piece = min(1.0, rays, points)
        self._works_ahead = self._share_a_piece < 1  # too many to draw along with a strip
        self._strips = deque(_strips((0, 0, *size), self._pixels_a_piece))

        self._textures_made, self._lacks_planets = background.finished(), False
        self.buffer.bind(size)

    @property
    def busy(self) -> bool:
        """Whether the picture is unfinished, and so not fit to be shown."""
        return bool(self._strips)

    @property
    def outdated(self) -> bool:
        """Whether there is now more to draw: a finer texture, or a planet that was put off."""
        return self._lacks_planets or self._textures_made != background.finished()

    def is_due(self, request: DrawRequest) -> bool:
        """Return whether the picture is finished, and the scene's time has caught up with it."""
        return not (self.busy or request.paused) and request.frame.seconds >= self.seconds

    def work(self) -> None:
        """Do one piece: some of the fractals and the clouds while any are left, and else strips."""
        renderer = self._renderer
        if self._works_ahead:
            size, share = self.buffer.size, self._share_a_piece
            self._works_ahead = not renderer.draw_slow_layers(self.frame, size, self.quality, share)
            return
        pixels_left = self._pixels_a_piece
        while self._strips and pixels_left > 0.6 * self._pixels_a_piece:
            _, _, width, height = strip = self._strips.popleft()
            renderer.patch(self.buffer, strip, self.frame, self.quality, self.clocks)
            self._lacks_planets |= renderer.gpu.postponed
            pixels_left -= width * height

    def plan_patches(self, request: DrawRequest) -> None:
        """Queue the patches for the time at which the fastest body has moved one step further."""
        moving_bodies = {
            body: moving_body
            for body, moving_body in self.moving_bodies.items()
            if self.clocks[body] < moving_body.until
        }
        if not moving_bodies:
            self.seconds = math.inf
            return
        fastest = max(moving_body.speed for moving_body in moving_bodies.values())
        period = max(request.refresh_seconds, request.patch_step / fastest)
        self.seconds = max(self.seconds + period, request.frame.seconds + period / 2)

        boxes: list[Box] = []
        for body, moving_body in moving_bodies.items():
            behind = self.seconds - self.clocks[body] + period / 2  # rounded to the nearest picture
            if behind * moving_body.speed >= request.patch_step:
                self.clocks[body] = self.seconds
                boxes += moving_body.boxes
        if len(boxes) > MOST_BOXES:
            boxes = [_around(boxes)]
        for box in boxes:
            self._strips += _strips(box, self._pixels_a_piece)
