"""Draws with no window. This takes over a process's OpenGL, so use it through render_process.py."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from PIL import Image

from spacesim.desktop.context import headless
from spacesim.editions import Look
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.gameplay.course import Course
from spacesim.flight.shot_notes import notes_on_a_shot
from spacesim.flight.simulation import Simulation
from spacesim.hud.overlay import Overlay
from spacesim.types import Size
from spacesim.world.bodies import Julia
from spacesim.world.frame import Frame, Pane
from spacesim.world.scene import Scene

if TYPE_CHECKING:
    from spacesim.hud.layout import Hud
    from spacesim.render.renderer import Renderer


@cache
def renderer() -> "Renderer":
    """Return the process's one renderer. The first call makes a context, or says why it cannot."""
    headless()
    from spacesim.render.renderer import Renderer

    return Renderer()


@cache
def hud() -> "Hud":
    gpu = renderer().gpu
    from spacesim.hud.layout import Hud

    return Hud(gpu)


def picture(
    sim: Simulation, frame: Frame, size: Size, overlay: Overlay | None, is_quick: bool = False
) -> Image.Image:
    """Return a frame of a simulation, with the HUD if there is an overlay."""
    if overlay:
        hud().lay_out(sim, frame, size, overlay)
    return renderer().image(frame, size, overlay and hud().draw, is_quick)


# Jobs for `render_process.run`


_kept_scene: dict[str, Scene] = {}  # the latest, by its key


def snapshot_image(
    key: str, scene: Scene | None, pane: Pane, fov: float, seconds: float, look: Look, size: Size
) -> Iterator[Image.Image]:
    """Yield one picture of a scene, or nothing if the scene is neither given nor kept.

    A large scene is slow to send, so the latest one is kept under its `key`.
    """
    if scene := scene or _kept_scene.get(key):
        _kept_scene.clear()
        _kept_scene[key] = scene
        frame = Frame(
            scene=scene,
            panes=(pane,),
            fov=fov,
            seconds=seconds,
            fractals=tuple(body for body in scene.body if isinstance(body, Julia)),
            highlighted=Course(scene).next_index,
            look=look,
        )
        yield renderer().image(frame, size)


def video_frames(
    playable: PlayableFlight,
    start: float,
    count: int,
    fps: float,
    size: Size,
    overlay: Overlay | None,
    is_quick: bool = False,
) -> Iterator[Image.Image]:
    """Yield `count` pictures of a flight, from the time `start` on."""
    player = playable.player()
    for n in range(count):
        frame = player.frame_at(start + n / fps)
        if not overlay and player.sim.views.view != "overview":  # its line would spoil the video
            frame = frame._replace(trajectory=None)
        yield picture(player.sim, frame, size, overlay, is_quick)


def shots(
    playable: PlayableFlight,
    overlay: Overlay | None,
    size: Size | None = None,
    is_quick: bool = False,
) -> Iterator[tuple[str, Image.Image]]:
    """Yield the name and the picture of each shot. `size` overrides each shot's own."""
    player = playable.player()
    for name in player.shots():
        sim = player.sim
        image = picture(sim, sim.frame(), size or sim.shot_size, overlay, is_quick)
        image.info.update(notes_on_a_shot(sim).items())
        yield name, image
