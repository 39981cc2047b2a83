"""A camera's three rows as labelled arrows: on the ship from outside, and else in an inset."""

import numpy as np

from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, PANEL, ROW_COLORS, faded
from spacesim.hud.panels.gimbal import OBSERVER, draw_small_ship
from spacesim.render.camera import RenderCamera
from spacesim.rotation.vectors import Array, add, subtract
from spacesim.world.frame import OwnShip

ROW_NAMES = ("right", "up", "back")
REACH, LEAST_REACH = 1.25, 62  # of an arrow on the ship: in its radii, and in points
SIDE, SIZE = 126, 12.5  # of the inset, and of a label
_ALONG_Z = np.array([[(x, 0, -1), (x, 0, 1)] for x in (-1, -0.5, 0, 0.5, 1)])
FLOOR = np.vstack([_ALONG_Z, _ALONG_Z[..., ::-1]])  # the world's xz plane
ARROW_SHADOW = (0.0, 0.0, 0.0, 0.55)


def _arrows(canvas: Canvas, tail: complex, tips: dict[int, complex], size: float) -> None:
    """Draw labelled arrows between places x + iy. A label that would cover another moves out."""
    labels: list[complex] = []
    for row, tip in tips.items():
        toward = (tip - tail) / abs(tip - tail) if tip != tail else 1j
        head = toward * min(abs(tip - tail), size)
        shaft = [[(p.real, p.imag) for p in (tail, tip - head)]]
        canvas.lines(shaft, ARROW_SHADOW, size / 3.5 + 1.5)
        canvas.lines(shaft, ROW_COLORS[row], size / 5)
        corners = tip, tip - head * (1 + 0.4j), tip - head * (1 - 0.4j)
        canvas.triangle([(p.real, p.imag) for p in corners], ROW_COLORS[row])

        wide = 5 * canvas.advance(size)
        at = tip + complex(toward.real * (wide / 2 + 4), toward.imag * size)
        while any(abs((at - p).real) < wide and abs((at - p).imag) < size for p in labels):
            at += toward * 3
        labels.append(at)
        half = (len(ROW_NAMES[row]) + 0.6) * canvas.advance(size) / 2
        canvas.box(at.real - half, at.imag - 0.65 * size, 2 * half, 1.3 * size, faded(PANEL, 0.8))
        canvas.text(at.real, at.imag + 0.3 * size, ROW_NAMES[row], ROW_COLORS[row], size, 0.5)


def draw_on_ship(canvas: Canvas, camera: RenderCamera, ship: OwnShip) -> None:
    left, _, width, height = camera.viewport
    offset = subtract(ship.position, camera.position)
    reach = max(
        REACH * ship.radius,
        LEAST_REACH * canvas.scale * camera.pixel_angle * float(np.linalg.norm(offset)),
    )
    places = []
    for row in ((0.0, 0.0, 0.0), *ship.axes.tolist()):
        x, y, ahead = camera.project(add(offset, row, reach))
        if not ahead or abs(x) > width / 2 or abs(y) > height / 2:  # the matrix has swollen
            return
        places.append(complex(left + width / 2 + x, height / 2 - y) / canvas.scale)
    _arrows(canvas, places[0], dict(enumerate(places[1:])), 15 if canvas.is_large else SIZE)


def draw_inset(canvas: Canvas, matrix: Array, right: float, top: float) -> None:
    """Draw the ship and its axes as an observer sees them who stands still in the world."""
    width = SIDE + 44
    x, y, reach = right - width / 2, top + SIDE / 2, 0.34 * SIDE
    canvas.box(right - width, top, width, SIDE)
    canvas.lines((FLOOR @ OBSERVER.T)[..., :2] * (reach, -reach) + (x, y), faded(DIM, 0.25), 1)
    seen = matrix @ OBSERVER.T / max(1.0, float(np.linalg.norm(matrix, axis=1).max()))
    draw_small_ship(canvas, x, y, 0.7 * reach, seen.T)
    far_to_near = np.argsort(seen[:, 2]).tolist()
    tips = {row: complex(x + reach * seen[row, 0], y - reach * seen[row, 1]) for row in far_to_near}
    _arrows(canvas, complex(x, y), tips, SIZE)
