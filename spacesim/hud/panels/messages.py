"""Words for the pilot: notices, captions, and the news of a breakdown."""

import math
from typing import NamedTuple

from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, GOLD, PANEL, RED, TEXT_COLOR, Color, faded
from spacesim.hud.overlay import Overlay


class FreeArea(NamedTuple):
    """Where a message may stand: centred on `x`, ending above `floor`."""

    x: float
    width: float
    floor: float


def _banner_lines(
    canvas: Canvas, text: str, area: FreeArea, size: float
) -> tuple[list[str], float]:
    """Return the lines of a banner, and its height."""
    lines = canvas.wrap(text, min(area.width - 24, 900), size)
    return lines, len(lines) * size * 1.35 + 12


def _banner(canvas: Canvas, text: str, area: FreeArea, color: Color, size: float) -> None:
    lines, height = _banner_lines(canvas, text, area, size)
    width = max(map(len, lines), default=0) * canvas.advance(size) + 24
    top = area.floor - 8 - height
    canvas.box(area.x - width / 2, top, width, height, faded(PANEL, 0.9))
    for n, line in enumerate(lines):
        canvas.text(area.x, top + 6 + size * (1 + 1.35 * n), line, color, size, 0.5)


def draw_messages(canvas: Canvas, sim: Simulation, overlay: Overlay, area: FreeArea) -> float:
    """Draw the flight's caption or else its notice, and above that the window's own message.

    Returns their upper edge, or infinity if there is nothing to say.
    """
    banners: list[tuple[str, Color, float]] = []
    if sim.trainer.text:
        banners.append((overlay.with_arrows().with_key_names(sim.trainer.text), TEXT_COLOR, 16))
    if caption := overlay.with_key_names(sim.notices.caption):
        banners.append((caption, TEXT_COLOR, 16))
    elif sim.notices.hud and sim.notices.notice:
        banners.append((overlay.with_key_names(sim.notices.notice), GOLD, 14))
    if overlay.message:
        banners.append((overlay.message, GOLD, 14))
    if overlay.offer:
        banners.append((overlay.with_key_names(overlay.offer), DIM, 13))
    for text, color, size in banners:
        canvas.cached(_banner, text, area, color, size)
        _, height = _banner_lines(canvas, text, area, size)
        area = area._replace(floor=area.floor - height - 6)
    return area.floor if banners else math.inf


def draw_divergence(canvas: Canvas, sim: Simulation, overlay: Overlay, x: float) -> None:
    """Say, in the middle of a pane, that its camera has diverged."""
    y = canvas.height * 0.3
    camera_set = sim.lab.camera_set
    reset = overlay.with_key_names("{reset_cameras} resets both cameras.")
    if sim.lab.mistake != "none":
        what, lines = "quaternion", ["Its matrix gives no picture any more.", reset]
    else:
        end = "collapsed" if camera_set.matrix.drift < 2 else "overflowed"
        what, lines = "matrix", [f"It {end} after {camera_set.diverged_after:,} steps.", reset]
        if not sim.lab.split:
            lines.append(overlay.with_key_names("{toggle_camera} returns to the quaternion."))
    canvas.text(x, y, f"The {what} has diverged", RED, 20, 0.5)
    for n, line in enumerate(lines):
        canvas.text(x, y + 28 + 20 * n, line, TEXT_COLOR, align=0.5)
