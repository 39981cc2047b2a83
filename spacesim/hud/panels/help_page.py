"""The pages that cover the view: the help page, and the list of lessons."""

from spacesim.flight.actions import ACTIONS
from spacesim.flight.lessons import LESSONS
from spacesim.hud.drawing.canvas import (
    CAMERA_COLORS,
    DIM,
    FAINT,
    GOLD,
    PANEL,
    TEXT_COLOR,
    Canvas,
    faded,
)

COLUMNS = (
    ("Fly", "Explore"),
    ("Rotation lab", "Tours", "Real sky"),
    ("Learn", "Fractals", "Window"),
)
MOUSE = (
    "Click to look round; the wheel sets the speed. In orbit, drag. A gamepad flies all six axes."
)


def _rows(group: str, keys: dict[str, tuple[str, ...]]) -> dict[str, str]:
    rows: dict[str, list[str]] = {}
    for name, action in ACTIONS.items():
        if action.group == group:
            rows.setdefault(action.text, []).extend(keys.get(name) or ["·"])
    return {text: " ".join(names) for text, names in rows.items()}


def draw_help(canvas: Canvas, keys: tuple[tuple[str, tuple[str, ...]], ...], layout: str) -> None:
    size, leading, width = (15, 25, 1020) if canvas.is_large else (12.5, 17.5, 770)
    left, top = (canvas.width - width) / 2, (canvas.height - 23.8 * leading) / 2 + leading / 2
    canvas.box(0, 0, canvas.width, canvas.height, PANEL)
    canvas.text(left, top, "spacesim", TEXT_COLOR, size * 1.4)
    canvas.text(left + width, top, f"keyboard: {layout}", DIM, size, 1)
    canvas.box(left, top + leading / 2, width, 1, FAINT)
    for n, groups in enumerate(COLUMNS):
        x, y = left + n * (width + 30) / 3, top + 1.6 * leading
        tables = [_rows(group, dict(keys)) for group in groups]
        indent = min(12, max(len(names) for rows in tables for names in rows.values())) + 2
        for group, rows in zip(groups, tables, strict=True):
            canvas.text(x, y, group.upper(), CAMERA_COLORS["quaternion"], size)
            for text, names in rows.items():
                y += leading
                canvas.text(x, y, names, GOLD, size)
                canvas.text(
                    x + max(indent, len(names) + 1) * canvas.advance(size),
                    y,
                    text,
                    TEXT_COLOR,
                    size,
                )
            y += 1.6 * leading
    canvas.box(left, top + 21.8 * leading, width, 1, FAINT)
    canvas.text(left, top + 22.9 * leading, MOUSE, DIM, size)


LESSONS_HINT = "A number, or {pitch_up} {pitch_down} and {go_to}, plays one. {quit} goes back."


def draw_lessons(canvas: Canvas, chosen: int, hint: str) -> None:
    size, leading, width = (17, 52, 860) if canvas.is_large else (14, 42, 720)
    left, top = (canvas.width - width) / 2, (canvas.height - (len(LESSONS) + 1.2) * leading) / 2
    canvas.box(0, 0, canvas.width, canvas.height, PANEL)
    canvas.text(left, top, "Lessons", TEXT_COLOR, size * 1.4)
    canvas.box(left, top + 0.3 * leading, width, 1, FAINT)
    for n, lesson in enumerate(LESSONS):
        x, y = left + 4 * canvas.advance(size), top + (n + 0.9) * leading
        if n == chosen:
            lit = faded(CAMERA_COLORS["quaternion"], 0.2)
            canvas.box(left, y - 0.42 * leading, width, 0.98 * leading, lit)
        canvas.text(left + canvas.advance(size), y, str(n + 1), GOLD, size)
        canvas.text(x, y, lesson.title, TEXT_COLOR, size)
        canvas.text(x, y + 0.39 * leading, lesson.about, DIM, size * 0.88)
    bottom = top + (len(LESSONS) + 0.65) * leading
    canvas.box(left, bottom, width, 1, FAINT)
    canvas.text(left, bottom + 0.5 * leading, hint, DIM, size * 0.88)
