"""The figures in the upper corners."""

import math

from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import (
    CAMERA_COLORS,
    DIM,
    FAINT,
    GOLD,
    GREEN,
    RED,
    TEXT_COLOR,
    Color,
)
from spacesim.hud.overlay import Overlay
from spacesim.hud.units import date_and_rate, units_of
from spacesim.rotation.vectors import length
from spacesim.world.frame import Frame

MARGIN, TOP, LEADING = 18, 30, 19
Readout = tuple[str, str, Color]


def _mode(sim: Simulation) -> str:
    if not sim.ship.driver.orbits:
        return sim.modes.mode
    distance = math.dist(sim.ship.motion.position, sim.ship.driver.target)
    return f"{sim.modes.mode} at {units_of(sim).length(distance)}"


def _left_rows(sim: Simulation, frame: Frame, is_live: bool) -> list[Readout]:
    motion, units = sim.ship.motion, units_of(sim)
    speed = units.speed(length(motion.velocity))
    if sim.tours.follower:
        speed += f"  tour, {sim.tours.interpolation.upper()}"
    elif sim.ship.autopilot:
        speed += "  autopilot"
    elif not sim.ship.controls.assist:
        speed += "  assist off"
    rows = [
        ("pos", units.position(frame.position), TEXT_COLOR),
        ("speed", speed, TEXT_COLOR),
    ]
    if len(sim.lab.shown) == 1:
        rows.insert(
            0, ("q", " ".join(f"{part:+z.4f}" for part in sim.ship.orientation), TEXT_COLOR)
        )
    scene = frame.scene
    if altitude := scene.nearest_surface(frame.position):
        name, distance = scene.body[altitude.body].name, units.length(altitude.height)
        if frame.look.plain_readouts:
            rows.append(("alt", f"{distance} above {name}", TEXT_COLOR))
        else:
            rows.append(("near", f"{name}, {distance} away", TEXT_COLOR))
    if scene.date is not None:
        # The window keeps a frame's scene until the bodies have visibly moved.
        clock = sim.date_clock
        text = date_and_rate(clock.date if is_live else scene.date, clock.rate)
        is_stopped = frame.look.plain_readouts and not clock.rate and clock.followed is None
        rows.append(("date", f"{text}  stopped" if is_stopped else text, GOLD))
    if sim.modes.mode != "free":
        rows.append(("mode", _mode(sim), TEXT_COLOR))
    if sim.ship.fov != sim.flight.fov:
        rows.append(("fov", f"{sim.ship.fov:.1f}°", TEXT_COLOR))
    if julia := sim.fractals.chosen:
        rows.append(("c", " ".join(f"{part:+z.3f}" for part in julia.c), GOLD))
        rows.append(("slice", f"{julia.slice:+z.3f}  {julia.formula}", GOLD))
    return rows


def _right_rows(sim: Simulation) -> list[Readout]:
    camera_set, course, rows = sim.lab.camera_set, sim.course, []
    if len(sim.lab.shown) == 1:
        matrix = (
            f"{camera_set.matrix.drift:.1e}" if camera_set.diverged_after is None else "diverged"
        )
        rows.append(
            ("quaternion drift", f"{camera_set.quaternion.drift:.1e}", CAMERA_COLORS["quaternion"])
        )
        rows.append(("matrix drift", matrix, CAMERA_COLORS["matrix"]))
    if course.passed:
        rows.append(
            (f"gates {course.passed}/{len(course.gates)}", f"{course.seconds:.2f} s", GREEN)
        )
    if course.best is not None:
        rows.append(("best", f"{course.best:.2f} s", GREEN))
    return rows


def _backdrop(canvas: Canvas, left: float, width: float, rows: int) -> None:
    """Draw the backdrop under a heading and so many rows."""
    canvas.backdrop(left - 6, TOP - 21, width + 12, 33 + rows * LEADING)


def draw_readouts(
    canvas: Canvas, sim: Simulation, frame: Frame, overlay: Overlay
) -> tuple[float, float]:
    """Draw both corners, and return the lower edges of the left one and of the right one."""
    step = canvas.advance()
    left_rows, right_rows = _left_rows(sim, frame, overlay.is_live), _right_rows(sim)
    for n, (name, *_) in enumerate(frame.panes):
        x, precision = MARGIN + n * canvas.width / 2, sim.lab.camera_set.precision
        indent, rows = canvas.advance(18) * (len(name) + 1), [] if n else left_rows
        widths = [indent + len(precision) * step, *((6 + len(row[1])) * step for row in rows)]
        _backdrop(canvas, x, max(widths), len(rows))
        canvas.text(x, TOP, name.upper(), CAMERA_COLORS.get(name, RED), 18)
        canvas.text(x + indent, TOP, precision, TEXT_COLOR)
    if len(frame.panes) > 1:
        canvas.box(canvas.width / 2 - 1, 0, 2, canvas.height, FAINT)

    for n, (label, value, color) in enumerate(left_rows):
        y = TOP + 24 + n * LEADING
        canvas.text(MARGIN, y, label, DIM)
        canvas.text(MARGIN + 6 * step, y, value, color)

    right = canvas.width - MARGIN
    width = max((9 + len(label) for label, *_ in right_rows), default=len("at rest")) * step
    _backdrop(canvas, right - width, width, len(right_rows))
    if overlay.fps is not None:
        rate = "at rest" if overlay.resting else f"{overlay.fps:.0f} fps"
        canvas.text(right, TOP, rate, DIM, align=1)
    for n, (label, value, color) in enumerate(right_rows):
        y = TOP + 24 + n * LEADING
        canvas.text(right - 9 * step, y, label, DIM, align=1)
        canvas.text(right, y, value, color, align=1)
    return TOP + 15 + len(left_rows) * LEADING, TOP + 15 + len(right_rows) * LEADING
