"""The error for bad input, and functions that word its messages."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["UserError", "counted", "missing_extra", "nearest", "reason", "unknown"]

LEAST_LIKENESS = 0.7  # the least likeness, from 0 to 1, of a word that is suggested
MOST_LISTED = 20


class UserError(Exception):
    """The error for a bad file, or for something missing. It names the file, place and cause.

    The command line prints its message with no traceback, and ends with status 2.

    >>> try:
    ...     key_actions("missing.toml")
    ... except UserError as error:
    ...     print(error)
    missing.toml: cannot read it: No such file or directory
    """


def nearest(name: str, valid: Iterable[str]) -> str | None:
    """Return the word among `valid` that `name` most likely stands for, or None if none is near.

    >>> nearest("forwrd", ["forward", "back"])
    'forward'
    """
    word, choices = name[:80].casefold(), {choice.casefold(): choice for choice in valid}
    near = get_close_matches(word, choices, n=1, cutoff=LEAST_LIKENESS)
    near += [choice for choice in choices if sorted(choice) == sorted(word)]  # letters swapped
    near += [choice for choice in choices if len(word) > 2 and choice.startswith(word)]
    return choices[near[0]] if near else None


def unknown(what: str, name: str, valid: Iterable[str]) -> str:
    """Return a message about a wrong word, which suggests a right one.

    Args:
        what: The kind of word, such as "mode".
        name: The wrong word.
        valid: The right words. The message lists them if there are at most twenty.

    >>> unknown("mode", "orbt", ["free", "orbit"])
    "unknown mode 'orbt'; did you mean 'orbit'? (one of: free, orbit)"
    """
    choices = list(valid)
    guess = nearest(name, choices)
    suggestion = f"; did you mean {guess!r}?" if guess else ""
    listed = f" (one of: {', '.join(choices)})" if 0 < len(choices) <= MOST_LISTED else ""
    return f"unknown {what} {name[:80]!r}{suggestion}{listed}"


def counted(count: int, noun: str) -> str:
    """Return a `count` with its `noun`, in the singular or the plural.

    >>> counted(1, "column"), counted(8, "column")
    ('1 column', '8 columns')
    """
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def reason(error: BaseException) -> str:
    """Return the system's own words for an `error`, without its number.

    >>> reason(OSError(28, "No space left on device"))
    'No space left on device'
    """
    return str(getattr(error, "strerror", None) or error)


def missing_extra(need: str, extra: str) -> UserError:
    """Return the error that says how to install an optional dependency.

    Args:
        need: What the user has asked for, such as "MP4".
        extra: The name of the extra that it needs.

    >>> str(missing_extra("MP4", "video")).splitlines()[0]
    "MP4 needs the 'video' extra. In the spacesim checkout, run:"
    """
    return UserError(
        f"{need} needs the {extra!r} extra. In the spacesim checkout, run:\n"
        f'  "{sys.executable}" -m pip install -e ".[{extra}]"'
    )
