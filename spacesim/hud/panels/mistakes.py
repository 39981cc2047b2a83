"""The panel of a classic mistake: each camera's line of code, and what is wrong with one."""

from typing import NamedTuple

from spacesim.camera.mistakes import Mistake
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, FAINT, GREEN, RED, TEXT_COLOR
from spacesim.hud.overlay import Overlay


class Explanation(NamedTuple):
    """The right line of code and the wrong one, what goes wrong, and how to see it."""

    right: str
    wrong: str
    fault: str
    to_see: str


EXPLANATIONS: dict[Mistake, Explanation] = {
    "rotate-first": Explanation(
        "glMultMatrix(A); glTranslate(-p)",
        "glTranslate(-p); glMultMatrix(A)",
        "It rotates the world before it translates it, so the camera swings round the origin.",
        "Fly away from the origin, and turn.",
    ),
    "world-axes": Explanation(
        "axis = matrix_of(q)[row]",
        "axis = WORLD_AXES[row]",
        "It turns about the world's axes and not its own rows, so after a yaw, pitch rolls it.",
        "Yaw by a quarter turn, and then pitch.",
    ),
    "no-normalise": Explanation(
        "q = normalised(q * q_R)",
        "q = q * q_R",
        "It never normalises, so rounding changes the length of q and its matrix is no rotation.",
        "Yaw by half a turn, then hold {soak} for many turns that add up to none.",
    ),
}


def height(canvas: Canvas) -> float:
    return 84 if canvas.is_large else 66


def draw_panel(canvas: Canvas, sim: Simulation, overlay: Overlay, top: float) -> None:
    """Draw the mistake's panel, from `top` to the bottom of the picture."""
    lab, about = sim.lab, EXPLANATIONS[sim.lab.mistake]
    size, leading = (15, 22) if canvas.is_large else (12.5, 17)
    canvas.box(0, top, canvas.width, canvas.height - top)
    canvas.box(canvas.width / 2 - 1, top, 2, height(canvas), FAINT)
    halves = (
        (about.right, GREEN, overlay.with_key_names(about.to_see), DIM, lab.camera_set.quaternion),
        (about.wrong, RED, about.fault, TEXT_COLOR, lab.camera_set.mistaken),
    )
    for n, (code, code_color, words, color, camera) in enumerate(halves):
        x, width, y = 18 + n * canvas.width / 2, canvas.width / 2 - 30, top + 1.15 * leading
        canvas.text(x, y, code, code_color, size)
        if camera and lab.mistake == "no-normalise":
            canvas.text(x + width, y, f"|q| = {abs(camera.orientation):.6f}", code_color, size, 1)
        for row, line in enumerate(canvas.wrap(words, width, size), 1):
            canvas.text(x, y + row * leading, line, color, size)
