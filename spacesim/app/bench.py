"""Times the frames of a flight, drawn as the window draws them."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from OpenGL import GL

from spacesim.app.screen.quality import AdaptiveQuality, is_software
from spacesim.app.screen.request import Output
from spacesim.app.screen.screen import Screen
from spacesim.flight.player import Player
from spacesim.hud.layout import Hud
from spacesim.hud.overlay import Overlay
from spacesim.render.renderer import Quality, Renderer
from spacesim.render.targets import RenderTarget
from spacesim.types import Size

FPS = 60  # of the flight's own time, however long a frame takes


class Timings(NamedTuple):
    """What `time_frames` measured."""

    frames: list[float]  # seconds, each frame finished
    issued: list[float]  # seconds until the last OpenGL call had returned
    first_done: float  # on the performance counter
    qualities: Counter[str]
    software: bool


def _describe(quality: Quality, fractals: bool) -> str:
    edges = "edges 2x2 supersampled" if quality.samples > 1 else "edges not supersampled"
    return f"{edges}, fractals at 1/{max(1, quality.coarseness):g} size" if fractals else edges


def time_frames(
    renderer: Renderer,
    player: Player,
    numbers: Iterable[int],
    size: Size,
    overlay: Overlay,
    flip: Callable[[], None] | None,
    setting: str = "auto",
) -> Timings:
    """Draw and time some frames. With no `flip`, they go to a framebuffer and not a window.

    Every frame is drawn, also where the view stands still and the window would draw none.
    """
    adaptive = AdaptiveQuality(is_software(renderer.name), FPS, setting)
    hud, framebuffer = Hud(renderer.gpu), 0
    if flip is None:
        target = RenderTarget()
        target.bind(size)
        framebuffer = target.id
    frames, issued, qualities, first_done = [], [], Counter[str](), 0.0

    def draw_over() -> None:
        hud.draw()
        issued.append(time.perf_counter() - start)

    output = Output(draw_over, flip or GL.glFinish, framebuffer)
    screen = Screen(renderer, adaptive, output, may_rest=False)
    for number in numbers:
        start = time.perf_counter()
        frame = player.frame_at(number / FPS)
        hud.lay_out(player.sim, frame, size, overlay._replace(fps=FPS))
        screen.show(frame, size, changed=True)
        GL.glFinish()
        frames.append(time.perf_counter() - start)
        first_done = first_done or start + frames[0]
        qualities[_describe(screen.request.quality, screen.request.fractals)] += 1
    return Timings(frames, issued, first_done, qualities, adaptive.software)
