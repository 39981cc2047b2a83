"""The attitude indicator: a wire globe fixed in the world, seen from the ship's centre."""

import math

import numpy as np

from spacesim.hud.drawing.canvas import Canvas, chain, circle
from spacesim.hud.drawing.colors import DIM, GOLD, PANEL, TEXT_COLOR, faded
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import AnyArray

RADIUS = 44
SKY, GROUND = (0.38, 0.75, 1.0, 0.75), (1.0, 0.62, 0.3, 0.75)


def _globe() -> tuple[AnyArray, AnyArray]:
    """Return the globe's segments on the unit sphere, and their colours: blue above the horizon."""
    flat = circle(1, 24)
    parts = [
        np.insert(flat * math.cos(latitude), 1, math.sin(latitude), axis=2)
        for latitude in np.radians([-60, -30, 0, 30, 60])
    ]
    parts += [np.insert(flat, axis, 0, axis=2) for axis in (0, 2)]
    segments = np.vstack(parts)
    height = segments[:, :, 1].sum(axis=1, keepdims=True)
    return segments, np.where(height > 0, SKY, np.where(height < 0, GROUND, TEXT_COLOR))


SEGMENTS, COLORS = _globe()


def _dial(canvas: Canvas, x: float, y: float) -> None:
    rim = circle(RADIUS, 40) + np.array([x, y])
    for a, b in rim:
        canvas.triangle([a, b, (x, y)], faded(PANEL, 0.7))
    canvas.lines(rim, faded(DIM, 0.7))


def _wings(canvas: Canvas, x: float, y: float) -> None:
    canvas.lines(chain(np.add([(-17, 0), (-6, 0), (0, 6), (6, 0), (17, 0)], (x, y))), GOLD, 2)


def _ball(canvas: Canvas, axes: Rows, x: float, y: float) -> None:
    """Draw the globe as the ship sees it, with the heading and the pitch below."""
    seen = np.inner(SEGMENTS.reshape(-1, 3), axes).reshape(-1, 2, 3)
    ahead = -seen[:, :, 2].sum(axis=1)
    front = np.flatnonzero(ahead > 0)
    colors = COLORS[front]
    colors[:, 3] *= np.minimum(1, 1.5 * ahead[front])
    canvas.lines(seen[front, :, :2] * (RADIUS, -RADIUS) + (x, y), colors, 1.1)
    east, up, south = axes[2]
    heading = round(math.degrees(math.atan2(-east, south))) % 360
    pitch = round(math.degrees(math.atan2(-up, math.hypot(east, south))))
    canvas.label(x, y + RADIUS + 17, f"{heading:03d}° {pitch:+d}°", DIM, 12, 0.5)


def draw_attitude(canvas: Canvas, axes: Rows, x: float, y: float, live: bool) -> None:
    """Draw the indicator. `axes` are the ship's axes, each in terms of east, up and south."""
    canvas.cached(_dial, x, y)
    # Live, it is drawn again only once it has turned by a quarter of a point.
    turned = [round(part * 4 * RADIUS) for axis in axes for part in axis]
    canvas.cached_by_key(turned if live else None, _ball, axes, x, y)
    canvas.cached(_wings, x, y)
