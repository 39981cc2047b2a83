"""The help page: first the few keys that are enough to fly, and under them all the others."""

from spacesim.control.actions import (
    ACTIONS,
    CAMERA,
    FLY,
    FRACTALS,
    GO_TO,
    LAB,
    LEARN,
    SCENES,
    TIME,
    TOURS,
    WINDOW,
)
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import CAMERA_COLORS, DIM, FAINT, GOLD, PANEL, TEXT_COLOR
from spacesim.hud.overlay import Overlay
from spacesim.hud.panels.hints import FIRST_KEYS, keys_of

COLUMNS = (
    (FLY, GO_TO, SCENES, TIME, TOURS),
    (CAMERA, WINDOW),
    (LEARN, LAB, FRACTALS),
)
LEAD = "These keys are enough. The menu has all the rest, and shows each key."
MOUSE = "Click a body to select it, twice to go there. Click the sky to look round. In orbit, drag."
GAP = 0.45  # lines between two groups
OTHER_LINES = 7.6  # that the page has above and below its columns


def _rows(group: str, overlay: Overlay) -> dict[str, str]:
    """Return the keys for each line of a group. An action with no key is only in the menu."""
    first = {action for actions, _ in FIRST_KEYS for action in actions.split()}
    rows: dict[str, list[str]] = {}
    for name, action in ACTIONS.items():
        keys = overlay.keys.get(name, ())
        if action.group == group and len(keys) > (1 if name in first else 0):
            text = action.help_text or action.title[0].lower() + action.title[1:]
            rows.setdefault(text, []).extend(keys)
    return {text: " ".join(names) for text, names in rows.items()}


def draw_help(canvas: Canvas, keys: tuple[tuple[str, tuple[str, ...]], ...], layout: str) -> None:
    overlay = Overlay(dict(keys))
    columns = [{group: _rows(group, overlay) for group in groups} for groups in COLUMNS]
    lines = max(sum(len(rows) + 1 + GAP for rows in column.values()) for column in columns)
    size, leading, width = (15, 25.0, 1020) if canvas.is_large else (12.5, 17.5, 770)
    leading = min(leading, (canvas.height - 8) / (lines + OTHER_LINES))
    left, y = (canvas.width - width) / 2, (canvas.height - (lines + OTHER_LINES) * leading) / 2

    canvas.box(0, 0, canvas.width, canvas.height, PANEL)
    canvas.text(left, y + 1.2 * leading, "spacesim", TEXT_COLOR, size * 1.4)
    canvas.text(left + width, y + 1.2 * leading, f"keyboard: {layout}", DIM, size, 1)
    canvas.box(left, y + 1.7 * leading, width, 1, FAINT)
    _draw_first_keys(canvas, overlay, y + 3.3 * leading, 1.3 * size)
    canvas.text(canvas.width / 2, y + 4.7 * leading, LEAD, DIM, size, 0.5)
    canvas.box(left, y + 5.4 * leading, width, 1, FAINT)
    for n, column in enumerate(columns):
        _draw_column(canvas, column, left + n * (width + 30) / 3, y + 6.6 * leading, size, leading)
    y += (lines + 5.7) * leading
    canvas.box(left, y, width, 1, FAINT)
    canvas.text(left, y + 1.2 * leading, MOUSE, DIM, size)


def _draw_first_keys(canvas: Canvas, overlay: Overlay, y: float, size: float) -> None:
    hints = [(keys_of(actions, overlay), text) for actions, text in FIRST_KEYS]
    characters = sum(len(keys) + len(text) + 4 for keys, text in hints) - 3
    size = min(size, 1.6 * canvas.width / characters)  # a key file may have longer names
    step = canvas.advance(size)
    x = (canvas.width - characters * step) / 2
    for keys, text in hints:
        canvas.text(x, y, keys, GOLD, size)
        canvas.text(x + (len(keys) + 1) * step, y, text, TEXT_COLOR, size)
        x += (len(keys) + len(text) + 4) * step


def _draw_column(
    canvas: Canvas,
    groups: dict[str, dict[str, str]],
    x: float,
    y: float,
    size: float,
    leading: float,
) -> None:
    longest = max((len(keys) for rows in groups.values() for keys in rows.values()), default=0)
    for group, rows in groups.items():
        canvas.text(x, y, group.upper(), CAMERA_COLORS["quaternion"], size)
        for text, keys in rows.items():
            y += leading
            indent = max(min(12, longest) + 2, len(keys) + 1) * canvas.advance(size)
            canvas.text(x, y, keys, GOLD, size)
            canvas.text(x + indent, y, text, TEXT_COLOR, size)
        y += (1 + GAP) * leading
