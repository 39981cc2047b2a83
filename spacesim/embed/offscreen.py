"""Pictures with no window, drawn in this process. Its first OpenGL context becomes ours."""

from functools import cache
from typing import TYPE_CHECKING

from PIL import Image

from spacesim.desktop.context import headless
from spacesim.flight.simulation import Simulation
from spacesim.hud.overlay import Overlay
from spacesim.world.frame import Frame

if TYPE_CHECKING:
    from spacesim.hud.layout import Hud
    from spacesim.render.renderer import Renderer

Size = tuple[int, int]


@cache
def renderer() -> "Renderer":
    """One for the whole process. OpenGL is first touched here, where its absence is explained."""
    headless()
    from spacesim.render.renderer import Renderer

    return Renderer()


@cache
def _hud() -> "Hud":
    gpu = renderer().gpu
    from spacesim.hud.layout import Hud

    return Hud(gpu)


def picture(sim: Simulation, frame: Frame, size: Size, overlay: Overlay | None) -> Image.Image:
    """A frame of a simulation, with the HUD if there is an overlay."""
    return renderer().image(frame, size, overlay and _hud().over(sim, frame, size, overlay))
