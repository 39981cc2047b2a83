"""The list of lessons."""

from spacesim.flight.lessons import LESSONS
from spacesim.hud.canvas import CAMERA_COLORS, DIM, FAINT, GOLD, INK, PANEL, Canvas, faded

HINT = "A number, or {pitch_up} {pitch_down} and {go_to}, plays one. {quit} goes back."


def draw_lessons(canvas: Canvas, chosen: int, hint: str) -> None:
    size, leading, width = (17, 52, 860) if canvas.roomy else (14, 46, 720)
    left, top = (canvas.width - width) / 2, (canvas.height - (len(LESSONS) + 1.2) * leading) / 2
    canvas.box(0, 0, canvas.width, canvas.height, PANEL)
    canvas.text(left, top, "Lessons", INK, size * 1.4)
    canvas.box(left, top + 0.3 * leading, width, 1, FAINT)
    for n, lesson in enumerate(LESSONS):
        x, y = left + 4 * canvas.advance(size), top + (n + 0.9) * leading
        if n == chosen:
            lit = faded(CAMERA_COLORS["quaternion"], 0.2)
            canvas.box(left, y - 0.42 * leading, width, 0.98 * leading, lit)
        canvas.text(left + canvas.advance(size), y, str(n + 1), GOLD, size)
        canvas.text(x, y, lesson.title, INK, size)
        canvas.text(x, y + 0.39 * leading, lesson.about, DIM, size * 0.88)
    bottom = top + (len(LESSONS) + 0.65) * leading
    canvas.box(left, bottom, width, 1, FAINT)
    canvas.text(left, bottom + 0.5 * leading, hint, DIM, size * 0.88)
