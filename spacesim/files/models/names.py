"""Names in OBJ and MTL files, where a `#` may begin a comment or be a part of the name.

3ds Max writes `usemtl Material #25` and `map_Kd Map #1.png`, and a person writes
`usemtl red # the roof`. The line alone cannot tell the two apart. So a name is read in every way
that it could be, and the material or the file that exists decides.
"""

import re
from collections.abc import Iterable

MOST_HASHES = 8  # in one line, that are tried as the start of its comment


def readings(text: str) -> list[str]:
    """Return the names that the rest of a line may give, the shortest first.

    >>> readings("Material #25 # the roof")
    ['Material', 'Material #25', 'Material #25 # the roof']
    """
    ends = [found.start() for found in re.finditer(r"\s#", text)][:MOST_HASHES]
    return [name for end in (*ends, len(text)) if (name := text[:end].strip())]


def likeliest_reading(text: str) -> str:
    """Return the name for a message: a `#` before a digit is a part of it, and any other is not.

    >>> likeliest_reading("Map #1.png #the roof")
    'Map #1.png'
    """
    return re.sub(r"(^|\s)#(?!\d).*", "", text).strip()


class MaterialNames:
    """Finds the `newmtl` that a `usemtl` means. Either line may end in a comment."""

    def __init__(self, defined: Iterable[str]) -> None:
        self._whole = dict.fromkeys(defined)
        self._by_reading = {name: whole for whole in self._whole for name in readings(whole)}

    def find(self, used: str) -> str | None:
        for name in reversed(readings(used) or [""]):
            if name in self._whole:
                return name
            if defined := self._by_reading.get(name):
                # "Material #25" is not "Material #26", though both could be "Material".
                numbered = (re.match(r"\s+#\d", text[len(name) :]) for text in (used, defined))
                if not all(numbered):
                    return defined
        return None
