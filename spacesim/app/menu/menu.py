"""The open menu: what is typed, which rows are shown, and which of them is highlighted."""

from collections.abc import Sequence
from functools import cached_property

from spacesim.app.menu.row import Row
from spacesim.app.menu.search import Match, Search
from spacesim.app.menu.typed_dates import date_rows
from spacesim.control.actions import ACTIONS, LEARN
from spacesim.flight.lessons import LESSONS, Lesson
from spacesim.hud.overlay import VISIBLE_ROWS, MenuLine, MenuView, Overlay

MOST_CHARACTERS = 60


class Menu:
    """Shows one group of rows while nothing is typed, and otherwise all rows that match.

    `date` completes a typed date that has no year, or only a time. With `at_lessons`, a digit
    plays its lesson, and does not start a date.
    """

    def __init__(self, rows: Sequence[Row], date: float, at_lessons: bool = False) -> None:
        self._all, self._date = rows, date
        self._at_lessons = at_lessons
        listed = {row.group for row in rows if row.is_listed}
        in_order = dict.fromkeys(action.group for action in ACTIONS.values())
        self.groups = [group for group in in_order if group in listed]
        self.show_group(LEARN)

    @cached_property
    def _search(self) -> Search:
        return Search(self._all)

    @property
    def row(self) -> Row | None:
        """The highlighted row."""
        return self.rows[self.highlighted] if self.rows else None

    @property
    def digits_play_lessons(self) -> bool:
        return self._at_lessons and self.group == LEARN and not self.text

    def show_group(self, group: str) -> None:
        self.group = group
        self.set_text("")

    def switch_group(self, step: int) -> None:
        """Show the next group, or with -1 the one before. Do nothing while a text is typed."""
        if not self.text:
            self.show_group(self.groups[(self.groups.index(self.group) + step) % len(self.groups)])

    def set_text(self, text: str) -> None:
        self.text = text.lstrip()[:MOST_CHARACTERS]
        if self.text:
            self.rows = self._matching_rows()
        else:
            self.rows = [row for row in self._all if row.group == self.group and row.is_listed]
        self.highlighted = self._first = 0

    def _matching_rows(self) -> list[Row]:
        """Return the rows that match by their title, then the text as a date, and then the rest."""
        found = self._search.find(self.text)
        return [
            *(row for match, row in found if match <= Match.IN_TITLE),
            *date_rows(self.text, self._date),
            *(row for match, row in found if match > Match.IN_TITLE),
        ]

    def move(self, step: int) -> None:
        """Highlight the next row, or with -1 the one before. Past a group's end is the next."""
        index = self.highlighted + step
        if not 0 <= index < len(self.rows):
            self.switch_group(step)
            index = 0 if step > 0 else len(self.rows) - 1
        self.highlight(index)

    def highlight(self, index: int) -> None:
        """Highlight the row that is nearest to an index, and scroll it into view."""
        self.highlighted = max(0, min(len(self.rows) - 1, index))
        self._first = min(self.highlighted, max(self._first, self.highlighted - VISIBLE_ROWS + 1))

    def scroll(self, rows: int) -> None:
        """Scroll down by so many rows. The highlight keeps its place in the window."""
        first = max(0, min(len(self.rows) - VISIBLE_ROWS, self._first + rows))
        self._first, self.highlighted = first, self.highlighted + first - self._first

    def view(self, overlay: Overlay) -> MenuView:
        """Return what the HUD draws, with the keys' names from `overlay`."""
        lines = [
            MenuLine(row.title, row.about, row.group, self._key(row, overlay), row.state)
            for row in self.rows[self._first : self._first + VISIBLE_ROWS]
        ]
        group = None if self.text else self.group
        return MenuView(
            self.text, self.groups, group, lines, self._first, self.highlighted, len(self.rows)
        )

    def _key(self, row: Row, overlay: Overlay) -> str:
        """Return the key that does what a row does, or nothing if there is none."""
        if overlay.keys.get(row.action):
            key = overlay.with_arrows().key(row.action)
            return f"hold {key}" if ACTIONS[row.action].kind == "hold" else key
        if not isinstance(row.command, Lesson):
            return ""
        digit = str(LESSONS.index(row.command) + 1)
        if self.digits_play_lessons:
            return digit
        return f"{overlay.key('lessons')}, {digit}" if overlay.keys.get("lessons") else ""
