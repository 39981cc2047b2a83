"""What there is to show at one moment, and where it goes."""

from collections.abc import Callable
from typing import NamedTuple

from spacesim.render.renderer import Quality
from spacesim.types import Size
from spacesim.world.frame import Frame


class DrawRequest(NamedTuple):
    """All that one turn of the loop draws from."""

    frame: Frame
    size: Size
    now: float  # on the performance counter. The scene's own time is the frame's
    paused: bool  # the scene's time has not gone on since the last turn
    fractals: bool  # whether any fractal is in sight
    quality: Quality  # the quality that a moving frame can afford
    patch_step: float  # the pixels that a body may move before it is drawn again
    refresh_seconds: float  # of the display: the least time from one picture to the next


class Output(NamedTuple):
    """Where finished pictures go."""

    draw_over: Callable[[], None]  # the HUD
    flip: Callable[[], None]
    framebuffer: int = 0
