"""The error that a user can mend."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches


class UserError(Exception):
    """Bad input or something missing. The message names the file, the place and the cause."""


def unknown(what: str, name: str, valid: Iterable[str]) -> str:
    """A message that names a wrong word and the nearest right one."""
    choices = {choice.casefold(): choice for choice in valid}
    nearest = get_close_matches(name[:80].casefold(), choices, n=1, cutoff=0)[0]
    others = f" (one of: {', '.join(choices.values())})" if 1 < len(choices) <= 12 else ""
    return f"unknown {what} {name[:80]!r}; did you mean {choices[nearest]!r}?{others}"


def missing_extra(need: str, extra: str) -> UserError:
    return UserError(
        f"{need} needs the {extra!r} extra. In the spacesim checkout, run:\n"
        f'  "{sys.executable}" -m pip install -e ".[{extra}]"'
    )
