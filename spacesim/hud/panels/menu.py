"""Draws the menu: a text field, the groups' tabs, the rows, and a line of hints."""

from spacesim.hud.drawing import colors
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, FAINT, GOLD, GREEN, PANEL, TEXT_COLOR, Color, faded
from spacesim.hud.overlay import VISIBLE_ROWS, MenuLine, MenuView

ACCENT = colors.CAMERA_COLORS["quaternion"]
SHADE, GROUND = faded(PANEL, 0.5), (0.03, 0.045, 0.08, 0.985)
PROMPT = "Type a place, a command or a date"
NOTHING = "Nothing matches. Try a planet, a lesson, or a date such as 12 Aug 2026."
HINTS = (("↑↓", "row"), ("←→", "group"), ("Enter", "choose"), ("Esc", "close"))
# The font's size in points, on a small canvas and a large one. All other lengths are in that unit.
SIZES = 14, 17
WIDTH, MARGIN, FIELD, TABS, ROW, FOOTER = 50, 1.1, 2.9, 2.1, 2.7, 1.9
SMALL = 0.86  # the size of the lesser texts


def draw_menu(canvas: Canvas, view: MenuView, message: str) -> None:
    """Draw the menu in the middle of the canvas. A row links to its index, a tab to its group."""
    panel = _Panel(canvas, view)
    panel.draw_field()
    panel.draw_tabs()
    panel.draw_rows()
    panel.draw_footer(message)


def _draw_border(
    canvas: Canvas, x: float, y: float, width: float, height: float, thickness: float, color: Color
) -> None:
    """Fill what is round a box. In software, filling the inside too would take milliseconds."""
    for top in (y - thickness, y + height):
        canvas.box(x - thickness, top, width + 2 * thickness, thickness, color)
    for left in (x - thickness, x + width):
        canvas.box(left, y, thickness, height, color)


class _Panel:
    """The menu's box, whose parts are drawn from the top down."""

    def __init__(self, canvas: Canvas, view: MenuView) -> None:
        self.canvas, self.view, self.size = canvas, view, SIZES[canvas.is_large]
        self.small = SMALL * self.size
        self.width = WIDTH * self.size
        height = (FIELD + TABS + VISIBLE_ROWS * ROW + FOOTER) * self.size
        self.x, self.y = (canvas.width - self.width) / 2, (canvas.height - height) / 2
        # While a text is typed the box ends under the last match, and its top stays in place.
        self.rows = VISIBLE_ROWS if view.group else max(1, len(view.lines))
        height -= (VISIBLE_ROWS - self.rows) * ROW * self.size
        self.left, self.right = (
            self.x + MARGIN * self.size,
            self.x + self.width - MARGIN * self.size,
        )
        _draw_border(
            canvas, self.x, self.y, self.width, height, canvas.width + canvas.height, SHADE
        )
        _draw_border(canvas, self.x, self.y, self.width, height, 1, FAINT)
        canvas.box(self.x, self.y, self.width, height, GROUND)
        canvas.link(self.x, self.y, self.width, height, view)

    def _end_part(self, height: float) -> None:
        """Go down past a part, and draw a rule under it."""
        self.y += height * self.size
        self.canvas.box(self.x, self.y - 1, self.width, 1, FAINT)

    def _cut(self, text: str, width: float, size: float) -> str:
        """Return as much of a text as fits a width, on one line."""
        most = int(width / self.canvas.advance(size))
        text = text if text.isprintable() else " ".join(text.split())
        return text if len(text) <= most else text[: most - 1] + "…"

    def draw_field(self) -> None:
        canvas, size, text = self.canvas, 1.2 * self.size, self.view.text
        baseline = self.y + FIELD * self.size / 2 + 0.36 * size
        if text:
            canvas.text(self.left, baseline, text, TEXT_COLOR, size)
        else:
            canvas.text(self.left + 6, baseline, PROMPT, faded(DIM, 0.7), size)
        caret = self.left + len(text) * canvas.advance(size)
        canvas.box(caret, baseline - 0.95 * size, 2, 1.2 * size, ACCENT)
        self._end_part(FIELD)

    def draw_tabs(self) -> None:
        canvas, view, height = self.canvas, self.view, TABS * self.size
        step, x = canvas.advance(self.small), self.left
        for group in view.groups:
            width, is_shown = len(group) * step, group == view.group
            color = ACCENT if is_shown else DIM if view.group else faded(DIM, 0.6)
            canvas.text(x, self.y + height / 2 + 0.34 * self.small, group, color, self.small)
            if is_shown:
                canvas.box(x - step / 2, self.y + height - 3, width + step, 2, ACCENT)
            canvas.link(x - 1.5 * step, self.y, width + 3 * step, height, group)
            x += width + 3 * step
        self._end_part(TABS)

    def draw_rows(self) -> None:
        canvas, view, height = self.canvas, self.view, ROW * self.size
        for n, line in enumerate(view.lines):
            top = self.y + n * height
            if view.first + n == view.highlighted:
                canvas.box(self.x, top, self.width, height, faded(ACCENT, 0.18))
                canvas.box(self.x, top, 3, height, ACCENT)
            canvas.link(self.x, top, self.width, height, view.first + n)
            self._draw_row(line, top)
        if not view.lines:
            canvas.text(self.left, self.y + 0.62 * height, NOTHING, DIM, self.small)
        if view.total > VISIBLE_ROWS:  # a scroll bar
            track = VISIBLE_ROWS * height - 6
            length = max(self.size, track * VISIBLE_ROWS / view.total)
            top = self.y + 3 + (track - length) * view.first / (view.total - VISIBLE_ROWS)
            canvas.box(self.x + self.width - 6, top, 3, length, faded(DIM, 0.6))
        self._end_part(self.rows * ROW)

    def _draw_row(self, line: MenuLine, top: float) -> None:
        canvas, size, small = self.canvas, self.size, self.small
        step, upper, lower = canvas.advance(size), top + 1.2 * size, top + 2.24 * size
        room = self.right - self.left
        title = self._cut(line.title, room - (len(line.key) + len(line.state) + 4) * step, size)
        canvas.text(self.left, upper, title, TEXT_COLOR, size)
        if line.state:
            x = self.left + (len(title) + 1.5) * step
            canvas.text(x, upper, line.state, DIM if line.state == "off" else GREEN, size)
        if line.key:
            canvas.text(self.right, upper, line.key, GOLD, size, 1)
        if self.view.group is None:  # the rows of several groups are mixed
            canvas.text(self.right, lower, line.group, faded(ACCENT, 0.7), small, 1)
            room -= (len(line.group) + 2) * canvas.advance(small)
        if line.about:
            canvas.text(self.left, lower, self._cut(line.about, room, small), DIM, small)

    def draw_footer(self, message: str) -> None:
        """Draw the window's message, or else the keys that work the menu."""
        canvas, small, x = self.canvas, self.small, self.left
        step, baseline = canvas.advance(small), self.y + FOOTER * self.size / 2 + 0.34 * small
        if message:
            canvas.text(x, baseline, self._cut(message, self.right - x, small), GOLD, small)
            return
        for keys, text in HINTS:
            if text != "group" or self.view.group:
                canvas.text(x, baseline, keys, TEXT_COLOR, small)
                canvas.text(x + (len(keys) + 1) * step, baseline, text, DIM, small)
                x += (len(keys) + len(text) + 4) * step
