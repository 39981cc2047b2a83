"""The lab's panel: each camera's numbers and errors, a wire cube for each, and the chart."""

import math
from itertools import combinations, product

import numpy as np

from spacesim.camera import Camera
from spacesim.camera.measures import measure
from spacesim.flight.lab.experiments import PATTERNS
from spacesim.flight.simulation import Simulation
from spacesim.flight.steps import CameraName
from spacesim.hud.drawing.canvas import Canvas, chain
from spacesim.hud.drawing.colors import CAMERA_COLORS, DIM, FAINT, RED, TEXT_COLOR, faded
from spacesim.hud.overlay import Overlay
from spacesim.rotation import Quaternion
from spacesim.rotation.vectors import Array

HEIGHT, SIZE, LEADING, CUBE = 122, 12.5, 17, 84
NOTE = "Normalising keeps the quaternion's shape, not its direction: it has a heading error too."
LOWEST_DRIFT = {"float16": -4, "float32": -8, "float64": -16}  # the chart's floor, as a power of 10

_CORNERS = list(product((-1, 1), repeat=3))
EDGES = np.array([(a, b) for a, b in combinations(_CORNERS, 2) if np.dot(a, b) == 1])
ASKEW = Quaternion.from_euler("yxz", (-0.5, 0.35, 0)).to_matrix()[:2] * [[1], [-1]]


def _cube(canvas: Canvas, x: float, y: float, error: Array, name: CameraName) -> None:
    """Draw a cube as a camera distorts it, over the true one. With no perspective, scale shows."""
    canvas.lines(EDGES @ ASKEW.T * CUBE / 4 + (x, y), faded(TEXT_COLOR, 0.4), 1)
    drifted = EDGES @ (ASKEW @ error).T * CUBE / 4
    if np.abs(drifted).max() < 2 * CUBE:
        canvas.lines(drifted + np.array([x, y]), CAMERA_COLORS[name], 1.6)


def _number(value: float) -> str:
    return f"{value:+z.4f}" if abs(value) < 9.9 else f"{value:+7.0e}"


def _camera(
    canvas: Canvas, x: float, y: float, name: CameraName, camera: Camera, reference: Camera
) -> None:
    """Draw a camera's errors, and beside them its stored numbers."""
    step, color = canvas.advance(SIZE), CAMERA_COLORS[name]
    errors, matrix = measure(camera, reference), camera.rotation_matrix()
    canvas.text(x, y, name.upper(), color, SIZE)
    if errors is None:
        canvas.text(x, y + LEADING, "diverged", RED, SIZE)
    else:
        values = {
            "drift": f"{errors.drift:.1e}",
            "scale": f"{errors.scale:.4f}"[:7],
            "stretch": f"{errors.stretch:.4f}"[:7],
            "heading": f"{math.degrees(errors.heading):.3f}"[:6] + "°",
        }
        for n, (label, value) in enumerate(values.items(), 1):
            canvas.text(x, y + n * LEADING, label, DIM, SIZE)
            canvas.text(x + 8 * step, y + n * LEADING, value, TEXT_COLOR, SIZE)
    rows = matrix.tolist() if name == "matrix" else [[part] for part in camera.orientation]
    for n, row in enumerate(rows, 1):
        canvas.text(x + 17 * step, y + n * LEADING, " ".join(map(_number, row)), color, SIZE)


def _chart(
    canvas: Canvas,
    x: float,
    y: float,
    width: float,
    lowest: int,
    points: list[tuple[int, float, float]],
) -> None:
    """Draw drift on a logarithmic scale, against the steps so far."""
    high, top = 4 * LEADING - 4, 1
    x, width = x + 6 * canvas.advance(11), width - 6 * canvas.advance(11)

    def level(power: Array | float) -> Array:
        return np.asarray(y + high * (top - np.clip(power, lowest, top)) / (top - lowest))

    for power in (0, lowest // 2, lowest):
        canvas.box(x, float(level(power)), width, 1, FAINT)
        canvas.text(x - 5, float(level(power)) + 4, f"1e{power}" if power else "1", DIM, 11, 1)
    table = np.array(points)
    across = x + width * table[:, 0] / max(table[-1, 0], 100)
    for name, drift in (("quaternion", table[:, 1]), ("matrix", table[:, 2])):
        line = np.column_stack([across, level(np.log10(drift + 1e-300))])[np.isfinite(drift)]
        canvas.lines(chain(line), CAMERA_COLORS[name], 1.5)


def draw_panel(canvas: Canvas, sim: Simulation, overlay: Overlay, top: float) -> None:
    """Draw the lab's panel, from `top` to the bottom of the picture."""
    camera_set, step = sim.lab.camera_set, canvas.advance(SIZE)
    canvas.box(0, top, canvas.width, canvas.height - top)
    # Where the panel has no room for the cubes, they stand above its ends.
    is_large = canvas.width > 1100
    least_margin = 18 + CUBE + 16 if is_large else 18
    margin = max(least_margin, (canvas.width - 1300) / 2)
    left, right, y = margin, canvas.width - margin - 40 * step, top + 21
    sides: tuple[tuple[CameraName, float, Camera], ...] = (
        ("quaternion", left, camera_set.quaternion),
        ("matrix", right, camera_set.matrix),
    )
    for name, x, camera in sides:
        _camera(canvas, x, y, name, camera, camera_set.reference)
        inset = margin - CUBE / 2 - 16 if is_large else CUBE / 2 + 10
        cube_x = inset if name == "quaternion" else canvas.width - inset
        cube_y = top + 54 if is_large else top - CUBE / 2 - 4
        if not is_large:
            canvas.box(cube_x - CUBE / 2 - 4, top - CUBE - 8, CUBE + 8, CUBE + 8)
        if camera_set.camera(name):
            error = camera.rotation_matrix() @ camera_set.reference.rotation_matrix().T
            _cube(canvas, cube_x, cube_y, error, name)

    x = left + 26 * step
    width = right - x - 2.5 * step
    canvas.text(x, y, f"drift over {camera_set.steps:,} steps", TEXT_COLOR, SIZE)
    _chart(canvas, x, y + 9, width, LOWEST_DRIFT[camera_set.precision], camera_set.history.points)
    soak = f"{overlay.key('soak')}: {PATTERNS[camera_set.precision].name}"
    canvas.text(x + width if is_large else canvas.width - margin, y, soak, DIM, SIZE, 1)
    canvas.text(canvas.width / 2, y + 5 * LEADING + 6, NOTE, DIM, SIZE, 0.5)
