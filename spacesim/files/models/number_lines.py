"""Lines of numbers in a text format. NumPy finds and converts them: a loop would be too slow."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from spacesim.rotation.vectors import AnyArray

PIECE = 2**17  # bytes at a time: few enough to stay in the processor's cache
NEWLINE = ord("\n")
# For bytes.translate. Every control character parts words, as a space does.
_ON_ONE_LINE = bytes(max(code, ord(" ")) for code in range(256))
_WINDOWS_NAN = re.compile(rb"(?i)[-+]?(1[.,]#(qnan|snan|ind|inf)\d*|nan\(\w*\))")


class BadLine(Exception):
    """What is wrong in one of the lines that were given, counted from 0."""

    def __init__(self, index: int, cause: str) -> None:
        self.index, self.cause = int(index), cause


def line_starts(text: bytes | bytearray) -> AnyArray:
    """Return where each line starts, and then the length of the text, which ends in a line end."""
    codes = np.frombuffer(text, np.uint8)
    ends = (np.flatnonzero(codes[n : n + PIECE] == NEWLINE) + n for n in range(0, len(text), PIECE))
    return np.concatenate([[-1], *ends]).astype(np.int64) + 1


def _pieces(text: bytes) -> Iterator[bytes]:
    """Yield a text in pieces of whole lines. The text must end in a line end."""
    start = 0
    while start < len(text):
        end = text.index(b"\n", min(start + PIECE, len(text) - 1)) + 1
        yield text[start:end]
        start = end


def _word_counts(piece: bytes) -> AnyArray:
    """Return how many words each line of a piece has."""
    codes = np.frombuffer(piece, np.uint8)
    in_word, is_end = codes > ord(" "), codes == NEWLINE
    is_end[:-1] |= in_word[:-1] & ~in_word[1:]
    ends = codes[np.flatnonzero(is_end)]  # the last byte of each word, and of each line
    return np.diff(np.flatnonzero(ends == NEWLINE), prepend=-1).astype(np.int32) - 1


def words_per_line(text: bytes) -> AnyArray:
    return np.concatenate([np.zeros(0, np.int32), *map(_word_counts, _pieces(text))])


def _converted(piece: bytes, whole: bool) -> AnyArray | None:
    """Return a text's numbers, or None if a word is no number. Integers take a quicker way."""
    piece = piece.translate(_ON_ONE_LINE)
    if piece.isspace():
        return np.zeros(0, np.int64)
    if b"." not in piece and not piece.translate(None, b"0123456789+- "):
        with suppress(ValueError, DeprecationWarning), warnings.catch_warnings():
            warnings.simplefilter("error")  # before 2.3, NumPy only warns of one that is too long
            return np.loadtxt([piece], np.int64, comments=None, ndmin=1)
    if whole or not piece.isascii():
        return None
    if b"#" in piece or b"(" in piece:
        piece = _WINDOWS_NAN.sub(b"nan", piece)
    with suppress(ValueError):
        return np.loadtxt([piece.replace(b",", b".")], comments=None, ndmin=1)
    return None


def numbers(text: bytes, whole: bool = False) -> tuple[AnyArray, AnyArray]:
    """Return all words as numbers, and how many each line has. BadLine names a bad word.

    Decimal commas are read too, and NaN as Microsoft's C prints it.
    """
    values, counts = [np.zeros(0, np.int64 if whole else float)], [np.zeros(0, np.int32)]
    for piece in _pieces(text):
        if (found := _converted(piece, whole)) is None:
            raise _first_fault(piece, whole, sum(map(len, counts)))
        values.append(found)
        counts.append(_word_counts(piece))
    return np.concatenate(values), np.concatenate(counts)


def _first_fault(piece: bytes, whole: bool, lines_before: int) -> BadLine:
    what = "whole number" if whole else "number"
    for n, line in enumerate(piece.split(b"\n"), lines_before):
        for word in line.translate(_ON_ONE_LINE).split():
            if _converted(word, whole) is None:
                return BadLine(n, f"{word[:40].decode(errors='replace')!r} is not a {what}")
    return BadLine(lines_before, f"from here on, some word is not a {what}")


def starts_of(counts: AnyArray) -> AnyArray:
    """Return where each of several runs begins, given their lengths."""
    return np.asarray(np.cumsum(counts, dtype=np.int64) - counts)


def columns(values: AnyArray, counts: AnyArray, first: int, width: int) -> AnyArray:
    """Return some of each line's numbers as a table. A line with too few gets zeros."""
    if len(counts) and counts.min() == counts.max() >= first + width:
        return values.reshape(len(counts), -1)[:, first : first + width]
    wanted = np.arange(first, first + width)
    places = np.where(wanted < counts[:, None], starts_of(counts)[:, None] + wanted, len(values))
    return np.asarray(np.append(values, 0)[places])
