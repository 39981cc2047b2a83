"""The window's picture, as five states. Drawing nothing is what keeps a laptop cool.

state      what is drawn                                  what ends it
MOVING     a whole frame, at the quality that is quick    no pane moves: SETTLING
SETTLING   the front picture, at that same quality        a quarter of a second: AT_REST
AT_REST    only patches, where a body turns or travels    a better one is possible: REFINING
REFINING   the better picture, in pieces, at the back     it is whole, and comes forward: FADING
FADING     the old picture over the new, ever fainter     the old one is gone: AT_REST

Any motion leads straight back to MOVING. The front picture is patched in all of the other four. A
texture that arrives while the view is SETTLING starts the REFINING early. So does a slow
step of the solar system's date.
"""

import math
import time
from enum import Enum, auto

from OpenGL import GL

from spacesim.app.screen.date_hold import DateHold, at_date_of
from spacesim.app.screen.moving import MovingFrames
from spacesim.app.screen.multisampled import BackBuffer, is_multisampled
from spacesim.app.screen.patched import PatchedPicture
from spacesim.app.screen.quality import LEAST_RATE, PLAIN, AdaptiveQuality
from spacesim.app.screen.request import DrawRequest, Output
from spacesim.app.screen.watcher import SETTLED, PaneWatcher
from spacesim.render.camera import cameras_of
from spacesim.render.models.clouds import points_in_sight
from spacesim.render.renderer import Quality, Renderer
from spacesim.render.scene import fractals_in_sight
from spacesim.types import Size
from spacesim.world.frame import Frame

# At rest, a body is drawn again when it has moved by so many pixels.
GPU_STEP, SOFTWARE_STEP, IDLE_STEP = 0.1, 0.6, 1.8
FADE_SECONDS = 0.15


class State(Enum):
    """The table at the top of this file explains each."""

    MOVING = auto()
    SETTLING = auto()
    AT_REST = auto()
    REFINING = auto()
    FADING = auto()


class Screen:
    """Decides at each turn of the loop what to draw, if anything, and draws it.

    A benchmark turns `may_rest` off, and then gets a whole frame every time.
    """

    request: DrawRequest  # the latest

    def __init__(
        self, renderer: Renderer, adaptive: AdaptiveQuality, output: Output, may_rest: bool = True
    ) -> None:
        self._back_buffer = None
        if is_multisampled(output.framebuffer):
            self._back_buffer = BackBuffer(renderer, output)
            output = self._back_buffer.output
        self._renderer, self._adaptive, self._output = renderer, adaptive, output
        self._may_rest = may_rest
        self.state = State.MOVING
        self.watcher, self._date_hold = PaneWatcher(), DateHold()
        self.moving_frames = MovingFrames(renderer, adaptive, output)
        self.front, self._back = PatchedPicture(renderer), PatchedPicture(renderer)
        self._plain_seconds = 0.0  # that the front picture took, at the quality of a moving frame
        self._fade_began = 0.0
        self._flip_wanted = False

    def steadied(self, frame: Frame, size: Size) -> Frame:
        """Return the frame to show, whose date stays until the picture would visibly change."""
        now = time.perf_counter()
        frame, is_slow_step = self._date_hold.apply(frame, size, now)
        if is_slow_step and self.state is not State.MOVING:
            _, moving = self.watcher.watch(at_date_of(frame, self.request.frame), size, now)
            if not any(moving):  # only the date has changed, so the picture is refined and faded in
                self.watcher.accept(frame, size)
        return frame

    def show(self, frame: Frame, size: Size, changed: bool, idle: bool = False) -> float:
        """Draw what is due, and return the seconds until more is.

        `changed` says that the HUD has, so that the window needs a new picture. `idle` says that
        nobody is watching closely.
        """
        now = time.perf_counter()
        if self._back_buffer:
            self._back_buffer.resize(size)
        frame, moving = self.watcher.watch(frame, size, now)
        if not (self._may_rest or any(moving)):
            moving = [True] * len(moving)
        self.request = self._request(frame, size, now, idle)

        if any(moving):
            self.state, self._flip_wanted = State.MOVING, False
            self.moving_frames.draw(self.request, moving)
            return 0.0
        self._flip_wanted |= changed
        self._go_to_next_state()
        self._work_at_rest()
        return self._seconds_to_wait(changed)

    def _request(self, frame: Frame, size: Size, now: float, idle: bool) -> DrawRequest:
        cameras = [camera for camera in cameras_of(frame, size) if camera]
        fractals = any(fractals_in_sight(frame, camera) for camera in cameras)
        points = sum(points_in_sight(frame, camera) for camera in cameras)
        step = SOFTWARE_STEP if self._adaptive.software else GPU_STEP
        return DrawRequest(
            frame=frame,
            size=size,
            now=now,
            paused=self.watcher.paused,
            fractals=fractals,
            quality=self._adaptive.moving(fractals, size[1], points),
            patch_step=IDLE_STEP if idle else step,
            refresh_seconds=1 / self._adaptive.refresh_rate,
        )

    # From state to state, while no pane moves

    def _go_to_next_state(self) -> None:
        """Make any change of state that is due, except the end of FADING, which `_flip` makes."""
        if self.state is State.MOVING:
            self.moving_frames.stop()
            self._draw_front()
            self._settle()
        if self.state in (State.SETTLING, State.AT_REST):
            self._settle()
            wanted = self._best_quality() if self.state is State.AT_REST else self.front.quality
            has_old_date = self.front.frame.scene is not self.request.frame.scene
            if wanted != self.front.quality or self.front.outdated or has_old_date:
                self._back.begin(self.request, wanted)
                self.state = State.REFINING
        elif self.state is State.REFINING and not self._back.busy:
            self.front, self._back = self._back, self.front
            self.state, self._fade_began = State.FADING, self.request.now

    def _settle(self) -> None:
        self.state = State.AT_REST if self.watcher.settled else State.SETTLING

    def _draw_front(self) -> None:
        """Draw the view that has just stopped once more, into the picture that is kept."""
        start = time.perf_counter()
        self.front.begin(self.request, self.request.quality)
        self.front.work()
        GL.glFinish()
        self._plain_seconds = time.perf_counter() - start

    def _best_quality(self) -> Quality:
        """Return the best quality, unless supersampling would make the moving bodies judder."""
        best = self._adaptive.at_rest(self.request.fractals)
        moving_bodies = self.front.moving_bodies.values()
        if not moving_bodies or best.samples == self.request.quality.samples:
            return best
        # The fastest body is patched in every picture, and a slower one that much less often.
        fastest = max(moving_body.speed for moving_body in moving_bodies)
        pixels = sum(
            moving_body.pixels * moving_body.speed / fastest for moving_body in moving_bodies
        )
        seconds = self._plain_seconds * (0.5 + 4 * pixels / math.prod(self.request.size))
        keeps_up = seconds < max(1 / LEAST_RATE, IDLE_STEP / fastest)
        return best if keeps_up else PLAIN

    # What is drawn in those states

    def _work_at_rest(self) -> None:
        """Do one piece of the work, so that a key never waits for longer than a frame."""
        if self.front.busy:  # a flip now would show a body half drawn
            self.front.work()
        else:
            due = self.front.is_due(self.request)
            if due or self._flip_wanted or self.state is State.FADING:
                self._flip()
            if due:
                self.front.plan_patches(self.request)
            if self.state is State.REFINING:
                self._back.work()
        GL.glFinish()  # or the next frame would have to wait for it

    def _flip(self) -> None:
        """Show the front picture, with the HUD and any fading picture over it."""
        self.front.buffer.copy_to(self._output.framebuffer, (0, 0, *self.request.size))
        if self.state is State.FADING:
            opacity = 0.85 - (self.request.now - self._fade_began) / FADE_SECONDS
            if opacity > 0:
                self._renderer.blend_over(self._back.buffer, opacity)
            else:
                self._settle()
        self._flip_wanted = False
        self._output.draw_over()
        self._output.flip()

    def _seconds_to_wait(self, changed: bool) -> float:
        if self.front.busy or self.state is State.REFINING or self._flip_wanted:
            return 0.0
        if self.state is State.FADING or changed:  # what has changed may be about to change again
            return self.request.refresh_seconds
        wait = math.inf if self.request.paused else self.front.seconds - self.request.frame.seconds
        return wait if self.state is State.AT_REST else min(wait, SETTLED / 4)
