"""Times the frames of a flight, drawn as the window draws them."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from OpenGL import GL

from spacesim.app.quality import Governor
from spacesim.flight.player import Player
from spacesim.render.gpu import Target
from spacesim.render.overlay import Overlay
from spacesim.render.renderer import Quality, Renderer

FPS = 60  # of the flight's own time, however long a frame takes


class Timings(NamedTuple):
    frames: list[float]  # seconds, each frame finished
    issued: list[float]  # seconds until the last OpenGL call had returned
    first_done: float  # on the performance counter
    qualities: Counter[str]
    software: bool


def _describe(quality: Quality, fractals: bool) -> str:
    edges = "edges 2x2 supersampled" if quality.samples > 1 else "edges not supersampled"
    return f"{edges}, fractals at 1/{quality.coarseness} size" if fractals else edges


def time_frames(
    renderer: Renderer,
    player: Player,
    numbers: Iterable[int],
    size: tuple[int, int],
    overlay: Overlay,
    flip: Callable[[], None] | None,
) -> Timings:
    """With no `flip` there is no window, and the frames go to a framebuffer."""
    governor, framebuffer = Governor(renderer), 0
    if flip is None:
        target = Target()
        target.bind(size)
        framebuffer = target.id
    frames, issued, qualities, first_done = [], [], Counter[str](), 0.0
    for number in numbers:
        start = time.perf_counter()
        view = player.view_at(number / FPS)
        quality = governor.choose(player.sim, view, number / FPS)
        renderer.draw(player.sim, view, size, overlay._replace(fps=FPS), quality, framebuffer)
        issued.append(time.perf_counter() - start)
        if flip:
            flip()
        GL.glFinish()
        frames.append(time.perf_counter() - start)
        first_done = first_done or start + frames[0]
        governor.took(frames[-1])
        qualities[_describe(quality, renderer.drew_fractals)] += 1
    return Timings(frames, issued, first_done, qualities, governor.software)
