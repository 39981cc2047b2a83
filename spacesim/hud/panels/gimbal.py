"""The Euler camera's inset: three nested rings round a small ship, and their nearness to lock."""

import math

import numpy as np

from spacesim.camera import EulerCamera
from spacesim.hud.drawing.canvas import Canvas, circle
from spacesim.hud.drawing.colors import DIM, FAINT, GOLD, RED, ROW_COLORS, TEXT_COLOR
from spacesim.rotation import Quaternion
from spacesim.rotation.vectors import Array, Vector
from spacesim.world.generated import craft
from spacesim.world.mesh import COLOR, NORMAL, POSITION

SIDE, TEXT, SIZE = 168, 200, 12.5
SHORT_SIDE, SHORT_TEXT = 90, 140
NEAR_LOCK = math.radians(8)
RINGS = (("yaw", 1, 1.0), ("pitch", 0, 0.86), ("roll", 2, 0.72))  # name, axis and radius
OBSERVER = Quaternion.from_euler("yxz", (-0.75, 0.42, 0)).to_matrix()
FREE = "Each ring carries the next. Pitch tips the roll ring towards the yaw ring."
LOCKED = "GIMBAL LOCK: the yaw and roll rings share one axis, so both keys spin the view."


def draw_small_ship(canvas: Canvas, x: float, y: float, radius: float, turned: Array) -> None:
    """Draw a small ship. `turned` takes its own coordinates to the observer's."""
    ship = craft.ship()
    corners = (ship[:, POSITION] @ turned.T).reshape(-1, 3, 3)
    normals = ship[::3, NORMAL] @ turned.T
    for n in np.argsort(corners[:, :, 2].sum(axis=1)):
        if normals[n, 2] > 0:
            paint = GOLD[:3] if ship[3 * n, COLOR][3] == craft.TRIM else TEXT_COLOR[:3]
            red, green, blue = np.multiply(paint, 0.62 + 0.38 * normals[n] @ (0.3, 0.8, 0.5))
            canvas.triangle(corners[n, :, :2] * (radius, -radius) + (x, y), (red, green, blue, 1.0))


def _rings(canvas: Canvas, x: float, y: float, angles: Vector, side: float) -> None:
    pitch, yaw, roll = angles
    frames = [
        OBSERVER @ Quaternion.from_euler("YXZ", turns).to_matrix()
        for turns in ((yaw, 0, 0), (yaw, pitch, 0), (yaw, pitch, roll))
    ]
    segments, colors = [], []
    for (_, axis, radius), frame in zip(RINGS, frames, strict=True):
        hoop = np.insert(circle(radius, 48), axis, 0, axis=2)
        stubs = np.multiply.outer([(0.5, radius + 0.1), (-0.5, -radius - 0.1)], np.eye(3)[axis])
        segments.append(np.vstack([hoop, stubs]) @ frame.T)
        colors += [ROW_COLORS[axis]] * len(segments[-1])
    seen, shades = np.vstack(segments), np.array(colors)
    depth = seen[:, :, 2].mean(axis=1)
    shades[:, :3] *= (0.72 + 0.28 * depth)[:, None]
    order, behind = np.argsort(depth), int((depth < 0).sum())
    scale = np.array([1, -1]) * side * 0.42

    def draw(part: np.ndarray) -> None:
        canvas.lines(seen[part, :, :2] * scale + (x, y), shades[part], 3)

    draw(order[:behind])
    draw_small_ship(canvas, x, y, side * 0.42 * 0.55, frames[2])
    draw(order[behind:])


def draw_gimbal(canvas: Canvas, camera: EulerCamera, floor: float, short: bool) -> float:
    """Draw the inset in the lower right corner, and return its left edge.

    A `short` inset has smaller rings and no explanation.
    """
    side, text_width = (SHORT_SIDE, SHORT_TEXT) if short else (SIDE, TEXT)
    left, top = canvas.width - side - text_width - 12, floor - side
    canvas.box(left, top, side + text_width, side)
    canvas.cached(_rings, left + side / 2, top + side / 2, camera.angles, side)
    x, step = left + side + 4, canvas.advance(SIZE)
    for n, (name, axis, _) in enumerate(RINGS):
        y, degrees = top + 20 + 16 * n, math.degrees(camera.angles[axis])
        canvas.text(x, y, name, ROW_COLORS[axis], SIZE)
        canvas.text(x + 8 * step, y, f"{degrees:+z7.1f}°", TEXT_COLOR, SIZE)
    locked = camera.lock_distance < NEAR_LOCK
    canvas.text(x, top + 68, "to lock", DIM, SIZE)
    canvas.text(
        x + 8 * step, top + 68, f"{math.degrees(camera.lock_distance):7.1f}°", TEXT_COLOR, SIZE
    )
    width = text_width - 16
    canvas.box(x, top + 76, width, 4, FAINT)
    canvas.box(
        x, top + 76, width * (1 - camera.lock_distance / (math.pi / 2)), 4, RED if locked else GOLD
    )
    if short:
        return left
    for n, line in enumerate(canvas.wrap(LOCKED if locked else FREE, width, SIZE)):
        canvas.text(x, top + 99 + 16 * n, line, RED if locked else DIM, SIZE)
    return left
