"""The error for bad input, and functions that word its messages."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["UserError", "counted", "missing_extra", "nearest", "reason", "unknown"]

LEAST_LIKENESS = 0.7  # the least likeness, from 0 to 1, of a word that is suggested
MOST_LISTED = 20


class UserError(Exception):
    """Bad input or something missing. The message names the file, the place and the cause."""


def nearest(name: str, valid: Iterable[str]) -> str | None:
    """Return the valid word that `name` most likely stands for, if any is near."""
    word, choices = name[:80].casefold(), {choice.casefold(): choice for choice in valid}
    near = get_close_matches(word, choices, n=1, cutoff=LEAST_LIKENESS)
    near += [choice for choice in choices if sorted(choice) == sorted(word)]  # letters swapped
    near += [choice for choice in choices if len(word) > 2 and choice.startswith(word)]
    return choices[near[0]] if near else None


def unknown(what: str, name: str, valid: Iterable[str]) -> str:
    """Return a message that names a wrong word, suggests a right one, and lists all if few."""
    choices = list(valid)
    guess = nearest(name, choices)
    suggestion = f"; did you mean {guess!r}?" if guess else ""
    listed = f" (one of: {', '.join(choices)})" if 0 < len(choices) <= MOST_LISTED else ""
    return f"unknown {what} {name[:80]!r}{suggestion}{listed}"


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 column" or "8 columns"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def reason(error: BaseException) -> str:
    """Return the system's own words for an error, without its number."""
    return str(getattr(error, "strerror", None) or error)


def missing_extra(need: str, extra: str) -> UserError:
    """Return the error that says how to install an optional dependency."""
    return UserError(
        f"{need} needs the {extra!r} extra. In the spacesim checkout, run:\n"
        f'  "{sys.executable}" -m pip install -e ".[{extra}]"'
    )
