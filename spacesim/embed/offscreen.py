"""Pictures with no window. This takes over the process's OpenGL, so it goes through helper.py."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from PIL import Image

from spacesim.aliases import Size
from spacesim.defaults import SHOT_SIZE
from spacesim.desktop.context import headless
from spacesim.flight.scenario import Scenario
from spacesim.flight.simulation import Simulation
from spacesim.hud.overlay import Overlay
from spacesim.world.frame import Frame

if TYPE_CHECKING:
    from spacesim.hud.layout import Hud
    from spacesim.render.renderer import Renderer


@cache
def renderer() -> "Renderer":
    """One for the whole process. OpenGL is first touched here, where its absence is explained."""
    headless()
    from spacesim.render.renderer import Renderer

    return Renderer()


@cache
def hud() -> "Hud":
    gpu = renderer().gpu
    from spacesim.hud.layout import Hud

    return Hud(gpu)


def picture(sim: Simulation, frame: Frame, size: Size, overlay: Overlay | None) -> Image.Image:
    """A frame of a simulation, with the HUD if there is an overlay."""
    if overlay:
        hud().lay_out(sim, frame, size, overlay)
    return renderer().image(frame, size, overlay and hud().draw)


# Jobs for `helper.run`


def still(frame: Frame, size: Size) -> Iterator[Image.Image]:
    yield renderer().image(frame, size)


def film(
    scenario: Scenario, start: float, count: int, fps: float, size: Size, overlay: Overlay | None
) -> Iterator[Image.Image]:
    player = scenario.player()
    for n in range(count):
        frame = player.frame_at(start + n / fps)
        if not overlay and player.sim.views.view != "overview":  # the route would spoil the video
            frame = frame._replace(route=None)
        yield picture(player.sim, frame, size, overlay)


def shots(scenario: Scenario, overlay: Overlay | None) -> Iterator[tuple[str, Image.Image]]:
    player = scenario.player()
    for name in player.shots():
        sim = player.sim
        yield name, picture(sim, sim.frame(), sim.shot_size or SHOT_SIZE, overlay)
