"""Draws a whole frame at each turn of the loop, while the view moves."""

import time

from OpenGL import GL

from spacesim.app.screen.patched import PatchedPicture
from spacesim.app.screen.quality import AdaptiveQuality
from spacesim.app.screen.request import DrawRequest, Output
from spacesim.render.camera import pane_boxes
from spacesim.render.renderer import Renderer
from spacesim.world.frame import Frame


def _only(frame: Frame, chosen: list[bool]) -> Frame:
    """Return the frame with its other panes empty."""
    pairs = zip(frame.panes, chosen, strict=True)
    panes = (pane if is_chosen else pane._replace(matrix=None) for pane, is_chosen in pairs)
    return frame._replace(panes=tuple(panes))


class MovingFrames:
    """Draws the panes that move, and times them, so that the quality can adapt.

    In a split view one pane may stand still. That one is copied from a kept picture.
    """

    def __init__(self, renderer: Renderer, adaptive: AdaptiveQuality, output: Output) -> None:
        self._renderer, self._adaptive, self._output = renderer, adaptive, output
        self._kept = PatchedPicture(renderer)
        self._kept_panes: list[bool] = []  # which panes that picture has
        self._latest: float | None = None  # when the latest frame of this run of frames began
        self.frame_seconds = 1 / 60  # from one frame to the next, smoothed

    def stop(self) -> None:
        """End this run of frames, because the view has stopped."""
        self._latest, self._kept_panes = None, []

    def draw(self, request: DrawRequest, moving: list[bool]) -> None:
        """Draw one frame. `moving` says of each pane whether it moves."""
        frame, size, output = request.frame, request.size, self._output
        standing = [not moves for moves in moving]
        if any(standing):
            self._update_kept(request, standing)
        self._kept_panes = standing

        self._renderer.draw(_only(frame, moving), size, request.quality, output.framebuffer)
        for box, stands in zip(pane_boxes(frame, size), standing, strict=True):
            if stands:
                self._kept.buffer.copy_to(output.framebuffer, box)
        output.draw_over()
        GL.glFinish()
        work = time.perf_counter() - request.now
        output.flip()

        if self._latest is not None:
            interval = request.now - self._latest
            self._adaptive.record_frame(interval, work)
            self.frame_seconds += (interval - self.frame_seconds) * min(1.0, 3 * interval)
        self._latest = request.now

    def _update_kept(self, request: DrawRequest, standing: list[bool]) -> None:
        kept = self._kept
        if standing != self._kept_panes or kept.quality != request.quality or kept.outdated:
            kept.begin(request._replace(frame=_only(request.frame, standing)), request.quality)
        elif kept.is_due(request):
            kept.plan_patches(request)
        kept.work()
