"""Finds the menu's rows that match a typed text, the best first."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum

from spacesim.app.menu.row import GoToSol, Row

TYPO_LETTERS = range(3, 21)  # the lengths of the words in which one typo is forgiven


class Match(IntEnum):
    """Where a typed word is found in a row, from the best place to the worst."""

    STARTS_WORD_OF_TITLE = 0
    IN_TITLE = 1
    IN_DESCRIPTION = 2
    TYPO_STARTS_TITLE = 3
    TYPO_IN_TITLE = 4
    TYPO_IN_DESCRIPTION = 5


def folded(text: str) -> str:
    """Return a text in lower case and without accents, with one space between its words."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return " ".join(re.findall(r"\w+", text.casefold()))


def _with_one_typo(word: str) -> re.Pattern[str]:
    """Return a pattern for the start of what may be meant by a word with one typo.

    A letter may be wrong, missing or too many, or two may be swapped. In a very short word that
    would match nearly anything, so there only a missing letter and a swap count.
    """
    spellings = []
    for n in range(len(word)):
        before, letter, after = word[:n], word[n], word[n + 1 :]
        spellings.append(before + after[:1] + letter + after[1:])
        if n:
            spellings.append(f"{before}.{letter}{after}")
        if len(word) > TYPO_LETTERS.start:
            spellings.append(f"{before}.?{after}")
    return re.compile(f" (?:{'|'.join(spellings)})")


class Search:
    """The rows, with their texts made ready for comparing."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = rows
        # With a space in front, every word starts after one.
        self._titles = [f" {folded(row.title)}" for row in rows]
        self._descriptions = [f" {folded(f'{row.about} {row.group} {row.action}')}" for row in rows]

    def find(self, text: str) -> list[tuple[Match, Row]]:
        """Return the rows that have every word of a text, each with how well it matches."""
        words = folded(text).split()
        matches = dict.fromkeys(range(len(self._rows) if words else 0), Match.STARTS_WORD_OF_TITLE)
        for word in words:
            found = self._exactly(word, list(matches))
            if all(match > Match.IN_TITLE for match in found.values()):
                found = self._nearly(word, list(matches)) | found
            matches = {n: max(matches[n], match) for n, match in found.items()}
        whole = f" {' '.join(words)}"

        def rank(n: int) -> tuple[object, ...]:
            title, command = self._titles[n], self._rows[n].command
            is_in_another_scene = isinstance(command, GoToSol) and command.body is not None
            return matches[n], is_in_another_scene, title != whole, not title.startswith(whole), n

        return [(matches[n], self._rows[n]) for n in sorted(matches, key=rank)]

    def _exactly(self, word: str, among: list[int]) -> dict[int, Match]:
        found, start = {}, f" {word}"
        for n in among:
            if start in self._titles[n]:
                found[n] = Match.STARTS_WORD_OF_TITLE
            elif word in self._titles[n]:
                found[n] = Match.IN_TITLE
            elif word in self._descriptions[n]:
                found[n] = Match.IN_DESCRIPTION
        return found

    def _nearly(self, word: str, among: list[int]) -> dict[int, Match]:
        if len(word) not in TYPO_LETTERS or word.isdecimal():
            return {}
        found, pattern = {}, _with_one_typo(word)
        for n in among:
            if in_title := pattern.search(self._titles[n]):
                found[n] = Match.TYPO_IN_TITLE if in_title.start() else Match.TYPO_STARTS_TITLE
            elif pattern.search(self._descriptions[n]):
                found[n] = Match.TYPO_IN_DESCRIPTION
        return found
