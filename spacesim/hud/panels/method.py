"""The method's panel: Hofmann's five steps, with the numbers of the quaternion's latest turn."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from spacesim.camera import QuaternionCamera
from spacesim.camera.quaternion import Turn
from spacesim.control.actions import LARGE_STEP
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, FAINT, GOLD, ROW_COLORS, TEXT_COLOR, Color, faded
from spacesim.hud.overlay import Overlay
from spacesim.hud.panels.axes import ROW_NAMES
from spacesim.hud.units import SceneUnits

TURNS = ("pitch", "yaw", "roll")
LABEL, COLUMNS = 15, 46  # characters: where the numbers begin, and in all
SHORT_FORM = ("  q", "3 ", "5 ")  # how the labels of its lines begin
LENGTH_DECIMALS = {"float16": 5, "float32": 9, "float64": 16}  # enough to show the rounding


class PanelLine(NamedTuple):
    """One line of the panel. The row that was the turn's axis is `lit`."""

    label: str
    value: str = ""
    color: Color = TEXT_COLOR
    lit: bool = False


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{float(value):+z.4f}" for value in values)


def _steps(camera: QuaternionCamera) -> list[PanelLine]:
    """Return the panel's lines, with the numbers of the camera's latest turn."""
    turn = camera.latest_turn
    lines = [PanelLine("  q", _numbers(turn.before if turn else camera.orientation))]
    for row, values in enumerate(turn.matrix if turn else camera.rows()):
        value, lit = f"{_numbers(values)}  {ROW_NAMES[row]}", bool(turn and turn.row == row)
        lines.append(PanelLine("" if row else "1 its matrix", value, ROW_COLORS[row], lit))
    if not turn:
        waiting = ("2 the axis", "3 q_R", "4 q q_R", "  its length", "5 normalised")
        return lines + [PanelLine(label, "·", DIM) for label in waiting]
    length = math.hypot(*map(float, turn.product))
    return [
        *lines,
        _axis(turn),
        PanelLine(
            f"3 q_R, {math.degrees(-turn.angle):+z.{_decimals(turn.angle)}f}°"[:LABEL],
            _numbers(turn.step),
        ),
        PanelLine("4 q q_R", _numbers(turn.product)),
        PanelLine("  its length", f" {length:.{LENGTH_DECIMALS[camera.precision]}f}"),
        PanelLine("5 normalised", _numbers(camera.orientation), GOLD),
    ]


def _axis(turn: Turn) -> PanelLine:
    if turn.row is None:
        return PanelLine("2 axis: given", _numbers(turn.given_axis or ()))
    return PanelLine(
        f"2 axis: row {turn.row}", _numbers(turn.matrix[turn.row]), ROW_COLORS[turn.row]
    )


def _decimals(angle: float) -> int:
    return 2 if abs(math.degrees(angle)) < 10 else 0


def draw_method(canvas: Canvas, sim: Simulation, overlay: Overlay, top: float, short: bool) -> None:
    """Draw the panel on the left, from `top` down. A `short` one has only the quaternions."""
    camera, units = sim.lab.camera_set.quaternion, SceneUnits(sim.ship.controls.first_cruise)
    size, leading = (15, 22) if canvas.is_large else (12, 14.5)
    step = canvas.advance(size)
    left, width = 12 + step, COLUMNS * step
    lines = _steps(camera)
    if short:
        lines = [line for line in lines if line.label.startswith(SHORT_FORM)]
    canvas.box(12, top, width + 2 * step, (len(lines) + (1.8 if short else 4.9)) * leading)

    y = top + 1.1 * leading
    canvas.text(left, y, "HOFMANN'S METHOD", TEXT_COLOR, size)
    if turn := camera.latest_turn:
        name, color = (
            ("turn", TEXT_COLOR) if turn.row is None else (TURNS[turn.row], ROW_COLORS[turn.row])
        )
        title = f"{name} by {math.degrees(turn.angle):+z.{_decimals(turn.angle)}f}°"
        canvas.text(left + width, y, title, color, size, 1)
    else:
        canvas.text(left + width, y, "no turn yet", DIM, size, 1)
    canvas.box(left, y + 0.35 * leading, width, 1, FAINT)
    y += 0.2 * leading
    for label, value, color, lit in lines:
        y += leading
        if lit:
            x = left + (LABEL - 0.5) * step
            canvas.box(x, y - 0.75 * leading, left + width - x, leading, faded(color, 0.25))
        canvas.text(left, y, label, DIM, size)
        canvas.text(left + LABEL * step, y, value, TEXT_COLOR if lit else color, size)

    if short:
        return
    canvas.box(left, y + 0.35 * leading, width, 1, FAINT)
    back = ", ".join(units.length(-part) for part in sim.ship.motion.position)
    hint = f"{overlay.key('pause')} pauses; a turn key then steps by {LARGE_STEP:g}°"
    for n, (text, color) in enumerate(
        [
            ("glMultMatrixd(matrix of the new q)", TEXT_COLOR),
            (f"glTranslated({back})", TEXT_COLOR),
            (hint, DIM),
        ]
    ):
        canvas.text(left, y + (n + 1.2) * leading, text[: COLUMNS + 1], color, size)
