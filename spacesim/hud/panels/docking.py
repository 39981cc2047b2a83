"""The docking instrument: a target dial, five readings, and a line that says what to do next.

The dial's centre is the ship. The ring is the port's axis, the cross is the direction in which the
nose should point, and the two thick bars are the slot. Steer towards each, until all are centred.
"""

import cmath
import math

import numpy as np

from spacesim.flight.gameplay.docking import advice
from spacesim.flight.simulation import Simulation
from spacesim.flight.solid.port import MOST_DEGREES, Approach, Port
from spacesim.hud.drawing.canvas import Canvas, circle
from spacesim.hud.drawing.colors import DIM, FAINT, GOLD, GREEN, TEXT_COLOR, Color, faded
from spacesim.hud.overlay import Overlay
from spacesim.hud.units import SceneUnits

COLUMNS = 29  # characters of the readings
LIMIT_RADIUS = 0.36  # of the dial's. An error at its limit lies on this circle
FURTHEST = 0.86  # likewise. No error lies beyond this one
CROSS = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
WINGS = np.array([[(-1, 0), (-0.55, 0)], [(0.55, 0), (1, 0)]])


def _on_dial(right: float, up: float, limit: float, radius: float) -> np.ndarray:
    """Return an error's place from the dial's centre. Even a large one stays within the rim."""
    share = math.hypot(right, up) / limit
    reach = FURTHEST * share / (share + FURTHEST / LIMIT_RADIUS - 1)
    factor = reach * radius / (math.hypot(right, up) or 1.0)
    return np.array([right * factor, -up * factor])


def _dial(
    canvas: Canvas, centre: np.ndarray, radius: float, port: Port, approach: Approach
) -> None:
    _, offset, heading, roll = (_color(share) for share in port.shares_of_limits(approach))
    canvas.lines(circle(radius, 48) + centre, faded(DIM, 0.6))
    canvas.lines(circle(LIMIT_RADIUS * radius) + centre, FAINT)
    canvas.lines(CROSS * radius + centre, FAINT, 1)
    canvas.lines(WINGS * radius + centre, TEXT_COLOR, 2)

    ring = centre + _on_dial(*approach.slide, port.most_offset, radius)
    canvas.lines(circle(0.13 * radius, 20) + ring, offset, 2)
    slot = cmath.rect(radius, -math.radians(approach.roll))
    canvas.lines(WINGS[..., :1] * (slot.real, slot.imag) + centre, roll, 3)
    cross = centre + _on_dial(*approach.turn, MOST_DEGREES, radius)
    canvas.lines(CROSS * 0.13 * radius + cross, heading, 2)


def _color(share_of_limit: float) -> Color:
    return GREEN if share_of_limit <= 1 else GOLD


def _readings(port: Port, approach: Approach) -> list[tuple[str, str, str, Color]]:
    """Return each reading's name, value, limit and colour."""
    length = SceneUnits(port.most_speed * 4).length
    speed, offset, heading, roll = map(_color, port.shares_of_limits(approach))
    degrees = f"{MOST_DEGREES:g}°"
    return [
        ("  distance", length(max(0.0, approach.distance)), "", TEXT_COLOR),
        ("  closing", length(approach.closing_speed), length(port.most_speed), speed),
        ("o offset", length(approach.offset), length(port.most_offset), offset),
        ("+ heading", f"{approach.heading:.1f}°", degrees, heading),
        ("/ roll", f"{abs(approach.roll):.1f}°", degrees, roll),
    ]


def _status(sim: Simulation, port: Port, approach: Approach) -> tuple[str, Color]:
    berth = sim.docking.berth
    if not berth:
        text = "Autopilot" if sim.ship.autopilot else advice(port, approach)
        return text, TEXT_COLOR
    if berth.is_leaving:
        return "Undocking", TEXT_COLOR
    if not berth.is_docked:
        return "Contact. The port is drawing you in", GREEN
    return f"Docked after {sim.docking.seconds:.1f} s. {{back}} undocks. {sim.course.result}", GREEN


def draw_docking(
    canvas: Canvas, sim: Simulation, overlay: Overlay, port: Port, floor: float
) -> float:
    """Draw the instrument in the lower right corner, and return its left edge.

    Once the ship is in the port, the readings are those of its entry.
    """
    approach = sim.docking.entry or sim.docking.approach(port)
    size, leading = (15, 21) if canvas.is_large else (12.5, 16)
    step, side = canvas.advance(size), 6.6 * leading
    width = side + (COLUMNS + 1) * step
    text, color = _status(sim, port, approach)
    lines = canvas.wrap(overlay.with_arrows().with_key_names(text), width - 2 * step, size)
    height = side + (len(lines) + 0.6) * leading
    left, top = canvas.width - width - 12, floor - height
    canvas.box(left, top, width, height)
    _dial(canvas, np.array([left, top]) + side / 2, side / 2 - 10, port, approach)

    x, y = left + side, top + leading
    canvas.text(x + 2 * step, y, "AT ENTRY" if sim.docking.entry else "DOCKING", DIM, size)
    canvas.text(x + COLUMNS * step, y, "limit", DIM, size, 1)
    for n, (name, value, limit, value_color) in enumerate(_readings(port, approach), 1):
        canvas.text(x, y + n * leading, name, DIM, size)
        canvas.text(x + 20 * step, y + n * leading, value, value_color, size, 1)
        canvas.text(x + COLUMNS * step, y + n * leading, limit, DIM, size, 1)
    canvas.box(left + step, top + side, width - 2 * step, 1, FAINT)
    for n, line in enumerate(lines, 1):
        canvas.text(left + step, top + side + n * leading, line, color, size)
    return left
