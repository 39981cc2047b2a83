"""The chart of angular speed, by which the three ways to interpolate differ."""

import math

import numpy as np

from spacesim.control.ticks import TICK_RATE
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas, chain
from spacesim.hud.drawing.colors import DIM, FAINT, TEXT_COLOR, Color, faded
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.splines import INTERPOLATIONS, Interpolation
from spacesim.world.bodies import DisplayShip, ship_keyframes
from spacesim.world.schema import rgb

HEIGHT, SAMPLES = 112, 240
COLORS: dict[Interpolation, Color] = {
    "squad": (0.38, 0.85, 1.0, 1.0),
    "slerp": (1.0, 0.82, 0.38, 1.0),
    "nlerp": (1.0, 0.45, 0.55, 1.0),
}
KEYS_A_PAGE = 24
Curve = tuple[Keyframes, Interpolation, Color]


def _chart(
    canvas: Canvas,
    left: float,
    top: float,
    width: float,
    span: tuple[float, float],
    curves: tuple[Curve, ...],
) -> None:
    canvas.box(left - 12, top, width + 24, HEIGHT)
    start, end = span
    at = np.linspace(start, end, SAMPLES)
    speeds = [np.degrees(trajectory.angular_speed(at, method)) for trajectory, method, _ in curves]
    most = max(1.0, float(np.max(speeds)))
    base, high = top + HEIGHT - 10, HEIGHT - 40
    canvas.text(left, top + 19, f"angular speed, to {most:.0f}°/s", DIM, 12)
    canvas.box(left, base, width, 1, FAINT)
    keys = curves[0][0].times - curves[0][0].times[0]
    keys = keys[(start <= keys) & (keys <= end)]
    if len(keys) <= 2 * KEYS_A_PAGE:
        for key in keys:
            canvas.box(left + width * (key - start) / (end - start), base - high, 1, high, FAINT)
    for n, ((_, method, color), speed) in enumerate(zip(curves, speeds, strict=True)):
        x = left + width - 6 * canvas.advance(12) * (len(curves) - 1 - n)
        canvas.text(x, top + 19, method.upper(), faded(color, math.sqrt(1 / color[3]) * 0.9), 12, 1)
        line = np.column_stack(
            [np.linspace(left, left + width, SAMPLES), base - high * speed / most]
        )
        canvas.lines(chain(line), color, 1.8 if color[3] == 1 else 1.1)


def draw_speeds(canvas: Canvas, sim: Simulation, seconds: float, floor: float) -> float:
    """Draw the chart for the playing tour, or for the scene's ships. Return its upper edge."""
    curves: list[Curve]
    trajectory: Keyframes
    if follower := sim.tours.follower:
        trajectory, now = follower.trajectory, follower.ticks / TICK_RATE
        curves = [
            (trajectory, m, faded(COLORS[m], 1 if m == sim.tours.interpolation else 0.4))
            for m in INTERPOLATIONS
        ]
    else:
        ships = [
            body
            for body in sim.surroundings.bodies
            if isinstance(body, DisplayShip) and len(body.keys) > 1
        ]
        curves = [(ship_keyframes(s), s.interpolation, (*rgb(s.color), 1.0)) for s in ships[:3]]
        if not curves:
            return floor
        trajectory, now = curves[0][0], seconds - ships[0].keys[0].time
    if trajectory.duration < 0.01:
        return floor

    # A long path is shown a page at a time.
    page = (
        trajectory.duration
        if len(trajectory.times) <= KEYS_A_PAGE
        else min(trajectory.duration, 10.0)
    )
    now = max(0.0, min(now, trajectory.duration - 1e-9))
    start = now // page * page
    width, top = min(560.0, canvas.width - 300), floor - HEIGHT - 4
    left = (canvas.width - width) / 2
    canvas.cached(_chart, left, top, width, (start, start + page), tuple(curves))
    canvas.box(left + width * (now - start) / page, top + 27, 1.5, HEIGHT - 36, TEXT_COLOR)
    return top
