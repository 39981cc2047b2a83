"""What the window draws, and when: whole frames while the view moves, and little while it rests."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from OpenGL import GL

from spacesim.aliases import Size
from spacesim.app.screen.patched import PatchedPicture
from spacesim.app.screen.quality import LEAST_RATE, AdaptiveQuality
from spacesim.app.screen.watcher import SETTLED, PaneWatcher
from spacesim.render.lens import lenses_of, pane_boxes
from spacesim.render.renderer import Quality, Renderer
from spacesim.render.scene import fractals_in_sight
from spacesim.render.targets import KeptPicture
from spacesim.world.frame import Frame

# At rest, a body is drawn again when it has moved by so many pixels.
GPU_STEP, SOFTWARE_STEP, IDLE_STEP = 0.1, 0.6, 1.8
FADE_SECONDS = 0.15  # from one picture of a still view to a better one


class Output(NamedTuple):
    """Where finished pictures go."""

    draw_over: Callable[[], None]  # the HUD
    flip: Callable[[], None]
    framebuffer: int = 0


def _without(frame: Frame, left_out: list[bool]) -> Frame:
    """With some panes empty."""
    pairs = zip(frame.panes, left_out, strict=True)
    return frame._replace(panes=tuple(p._replace(matrix=None) if out else p for p, out in pairs))


class Screen:
    """With `rests` off, a view that is wholly still is drawn as if it moved."""

    def __init__(
        self, renderer: Renderer, adaptive: AdaptiveQuality, output: Output, rests: bool = True
    ) -> None:
        self._renderer, self._adaptive, self._output = renderer, adaptive, output
        self._rests = rests
        self._stillness, self._pictures = PaneWatcher(), (KeptPicture(), KeptPicture())
        self._still: PatchedPicture | None = None  # of the panes that do not move
        self._better: PatchedPicture | None = None  # being drawn, to take its place
        self._fading: tuple[KeptPicture, float] | None = None  # the one before, and since when
        self._moving: list[bool] = []
        self._moved_at: float | None = None  # if the latest call drew a moving frame
        self._plain_seconds = 0.0  # that the still picture took at the ordinary quality
        self._seconds, self._paused = 0.0, False  # the scene's time, and whether it stands
        self._flip_wanted = False
        self.frame_seconds = 1 / 60  # from one moving frame to the next, smoothed
        self.idle = False  # nobody is watching closely
        self.quality, self.fractals = Quality(), False  # of a moving frame, as things are

    @property
    def resting(self) -> bool:
        return self._stillness.settled

    @property
    def finished(self) -> bool:
        """Whether the view is at rest, and its picture is as good as it is going to be for now."""
        return self.resting and not (self._better or self._fading)

    def show(self, frame: Frame, size: Size, changed: bool) -> float:
        """Do what is due, and give the seconds until more is. `changed` asks for a new flip."""
        now = time.perf_counter()
        frame, moving = self._stillness.watch(frame, size, now)
        if not (self._rests or any(moving)):
            moving = [True] * len(moving)
        if moving != self._moving:
            self._moving, self._still = moving, None
        self.fractals = bool(frame.fractals) and any(
            lens and fractals_in_sight(frame, lens) for lens in lenses_of(frame, size)
        )
        self.quality = self._adaptive.moving(self.fractals, size[1])
        self._seconds, self._paused = frame.seconds, frame.seconds == self._seconds
        self._flip_wanted |= changed
        if any(moving):
            self._move(frame, size, now)
            return 0.0

        self._moved_at = None
        still = self._rest(frame, size, now)
        if still.busy or self._better or self._flip_wanted:
            return 0.0
        if self._fading or changed:  # whatever changed may be about to change again
            return 1 / self._adaptive.refresh_rate
        due = math.inf if self._paused else still.seconds - frame.seconds
        return due if self.resting else min(due, SETTLED / 4)

    def _move(self, frame: Frame, size: Size, now: float) -> None:
        """Some pane moves. One that does not is still not drawn again."""
        moving, framebuffer, still = self._moving, self._output.framebuffer, self._still
        self._better = self._fading = None
        if not all(moving):
            if not still or still.quality != self.quality or still.outdated:
                still = self._keep(_without(frame, moving), size)
            elif self._is_due(still):
                self._plan(still)
            still.work()
        held = [not moves for moves in moving]
        self._renderer.draw(_without(frame, held), size, self.quality, framebuffer)
        for box, is_held in zip(pane_boxes(frame, size), held, strict=True):
            if still and is_held:
                still.picture.copy_to(framebuffer, box)
        self._output.draw_over()
        GL.glFinish()
        work = time.perf_counter() - now
        self._output.flip()
        if self._moved_at is not None:
            interval = now - self._moved_at
            self._adaptive.took(interval, work)
            self.frame_seconds += (interval - self.frame_seconds) * min(1.0, 3 * interval)
        self._moved_at, self._flip_wanted = now, False

    def _rest(self, frame: Frame, size: Size, now: float) -> PatchedPicture:
        """Nothing moves but the scene's own bodies. It does one piece of the work."""
        still = self._still or self._keep(frame, size)
        if self._better and not self._better.busy:
            self._fading = still.picture, now
            still = self._still = self._better
            self._better = None
        elif not (self._better or self._fading):
            wanted = self._resting_quality(still) if self.resting else still.quality
            if wanted != still.quality or still.outdated:
                spare = self._pictures[still.picture is self._pictures[0]]
                self._better = PatchedPicture(
                    self._renderer, spare, frame, size, wanted, self.quality
                )

        due = self._is_due(still)
        if still.busy:  # a flip now would show a body half drawn
            still.work()
        elif due or self._flip_wanted or self._fading:
            self._flip(still, now)
            if due:
                self._plan(still)
            if self._better:  # which must have its turn, however much there is to patch
                self._better.work()
        elif self._better:
            self._better.work()
        GL.glFinish()  # or the next frame would have to wait for it
        return still

    def _keep(self, frame: Frame, size: Size) -> PatchedPicture:
        """Draw the panes that have just stopped once more, into a picture that is kept."""
        start = time.perf_counter()
        self._still = PatchedPicture(
            self._renderer, self._pictures[0], frame, size, self.quality, self.quality
        )
        self._still.work()
        GL.glFinish()
        self._plain_seconds = time.perf_counter() - start
        return self._still

    def _resting_quality(self, still: PatchedPicture) -> Quality:
        """The best, unless supersampling would make what moves go in jerks."""
        best, movers = self._adaptive.at_rest(self.fractals), still.movers.values()
        if not movers or best.samples == self.quality.samples:
            return best
        fastest = max(mover.speed for mover in movers)
        pixels = sum(w * h * mover.speed / fastest for mover in movers for *_, w, h in mover.boxes)
        seconds = self._plain_seconds * (0.5 + 4 * pixels / math.prod(still.size))
        keeps_up = seconds < max(1 / LEAST_RATE, IDLE_STEP / fastest)
        return best if keeps_up else Quality(1, 1)

    def _is_due(self, still: PatchedPicture) -> bool:
        return not (still.busy or self._paused) and self._seconds >= still.seconds

    def _plan(self, still: PatchedPicture) -> None:
        step = IDLE_STEP if self.idle else SOFTWARE_STEP if self._adaptive.software else GPU_STEP
        still.plan(self._seconds, step, 1 / self._adaptive.refresh_rate)

    def _flip(self, still: PatchedPicture, now: float) -> None:
        still.picture.copy_to(self._output.framebuffer, (0, 0, *still.size))
        if self._fading:
            before, since = self._fading
            if (opacity := 0.85 - (now - since) / FADE_SECONDS) > 0:
                self._renderer.lay_over(before, opacity)
            else:
                self._fading = None
        self._flip_wanted = False
        self._output.draw_over()
        self._output.flip()
