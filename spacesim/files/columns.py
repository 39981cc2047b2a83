"""What the columns of a path hold, from the names in its header or in `--columns`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

POSE = ("x", "y", "z", "qx", "qy", "qz", "qw")
TUM = ("t", *POSE)
EUROC = ("t", "x", "y", "z", "qw", "qx", "qy", "qz")
ANGLES = ("roll", "pitch", "yaw", "heading")
EXAMPLE = '--columns "t x y z qw qx qy qz"'

_UNITS = {
    "ns": r"ns|nsecs?|nanos|nanosec(ond)?s?",
    "us": r"[uµμ]s|usecs?|micros|microsec(ond)?s?",
    "ms": r"ms|msecs?|millis|millisec(ond)?s?",
    "s": r"s|secs?|seconds?",
}
_TIME = r"t|ts|time.*|.*stamp|unix.*|epoch|zeit|temps|tiempo"
_COUNTER = r"frames?|frameno|index|idx|id|seq|step|image|n|i|no|nr"
_POSITION = r"pos|position|trans|translation|loc|location|coord"
_ROTATION = r"quat|quaternion|ori|orient|orientation|rot|rotation|att|attitude"
_FUSED = rf"([ptqro]|{_POSITION}|{_ROTATION})([xyzw])|(q|quat)(\w)|([xyzw])(q)"  # as in qx
_NO_POSE = r"vel.*|acc.*|ang.*|lin.*|twist|cov.*|var.*|std.*|sigma|err.*|bias|gyro?|scale"
_PLACES = {"east": "x", "easting": "x", "north": "y", "northing": "y"}
_PLACES |= dict.fromkeys(("up", "height", "alt", "altitude"), "z")
_PARTS = dict(zip("xyzwijkrs0123", "xyzwxyzwwwxyz", strict=True))  # of a quaternion
_BRACKETS = r"[\[(][^])]*[])]"


class Layout(NamedTuple):
    """The column of each of "t", "x", ..., "qw". A time may lack one, or have "ns" to add."""

    places: dict[str, int]
    unit: str | None = None  # of the time, if its name tells


def in_order(roles: Sequence[str | None]) -> Layout:
    return Layout({role: roles.index(role) for role in (*TUM, "ns") if role in roles})


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()
    return re.findall(r"[^\W_]+", spaced)


def time_unit(name: str) -> str | None:
    last = re.sub(r"^(timestamp|time|t)(?=[nmu]s$)", "", "".join(_words(name)[-1:]))
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, last)), None)


def _role(name: str) -> str | None:
    """Also "ns" for a second part of the time, "counter", and "angle"."""
    words = _words(re.sub(_BRACKETS, "", re.sub(r"\[([wxyz])]", r" \1", name)))
    if len(words) > 1 and words[-1] in ("m", "mm", "cm", "km", "ft", "deg", "rad"):
        del words[-1]
    if words and (fused := re.fullmatch(_FUSED, words[-1])):
        words[-1:] = [word for word in fused.groups() if word]
    if not words:
        return None

    def has(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in words)

    letter = next((word for word in (words[-1], words[0]) if word in ["x", "y", "z", "w"]), None)
    if len(words) > 1 and (words[0] in ("v", "a", "b") or has(_NO_POSE)):
        return None
    if has(f"q|{_ROTATION}") or (letter and words[0] in ("r", "o")):
        part = letter or _PARTS.get(words[-1])
        return f"q{part}" if part else "angle" if has("|".join(ANGLES)) else None
    if letter:
        return "qw" if letter == "w" else letter
    if has("|".join(ANGLES)):
        return "angle"
    if words[-1] in _PLACES:
        return _PLACES[words[-1]]
    if has(_TIME) or (time_unit(words[-1]) and words != ["s"]):
        return "t"
    return "counter" if re.fullmatch(_COUNTER, words[0]) or words[-1] == "seq" else None


def roles(names: Sequence[str]) -> list[str | None]:
    found = [_role(name) for name in names]
    bare = [name.strip().casefold() for name in names]
    for n, role in enumerate(found):
        if role in ("x", "y", "z") and role in found[:n] and bare[n] == role and "w" in bare:
            found[n] = f"q{role}"  # as in x y z x y z w
        if (
            n
            and role == found[n - 1] == "t"
            and re.search(r"(?i)(nano|n)secs?$", names[n])
            and re.search(r"(?i)(\b|_)secs?$", names[n - 1])
        ):
            found[n] = "ns"  # ROS's seconds and nanoseconds
    return found


def _names(line: str) -> list[str]:
    """A header's names, each with any unit that follows it in brackets."""
    line = re.sub(r"^[\s\"#%/]*([^,;\t]*:(?=\s))?", "", line)
    for separator in ";,\t":
        if len(fields := re.split(rf"{separator}(?![^\[(]*[])])", line)) >= len(POSE):
            return [field.strip(" \"'") for field in fields]
    return re.findall(rf"[^\s\[(,;]+(?:\s*{_BRACKETS})?", line)


def _fitted(names: list[str], count: int, blank: int) -> list[str] | None:
    """The names, one for each of `count` columns from the first, if they can be such a list."""
    while blank and names and not names[0]:
        names, blank = names[1:], blank - 1
    while names and not names[-1]:
        names = names[:-1]
    found = roles(names)
    known = [name for name, role in zip(names, found, strict=True) if role in TUM]
    if len(names) == count:
        return names
    if len(known) == count:  # among other words
        return known
    whole = set(POSE) <= set(found[:count])
    return names[:count] if whole and (len(names) < count or found[0]) else None


def header_among(
    lines: Sequence[tuple[int, str]], count: int, blank: int
) -> tuple[int, list[str]] | None:
    """The number and names of the line that best names `count` columns after `blank` empty ones."""
    headers = [
        (sum(role in (*TUM, "angle") for role in roles(names)), number, names)
        for number, line in lines
        if (names := _fitted(_names(line), count, blank))
    ]
    return max(headers)[1:] if headers else None


def from_header(names: list[str]) -> Layout | None:
    """None if it says too little, and nothing against TUM's order. Else ValueError says why not."""
    found = roles(names)
    if set(POSE) <= set(found):
        layout = in_order(found)
        others = [n for n, role in enumerate(found) if role == "counter"]
        others += [0] * (found[0] is None and len(found) == len(TUM))
        if "t" not in found and others:
            layout.places["t"] = others[0]
        return layout._replace(unit=time_unit(names[layout.places["t"]]) if "t" in found else None)
    about_rotation = sum(role in (*POSE[3:], "angle") for role in found)
    if about_rotation < 3 and 2 * sum(map(bool, found)) <= len(found):  # a sentence, most likely
        return None
    for name, role, expected in zip(names, found, TUM, strict=False):
        if role and role != expected and (role, expected) != ("counter", "t"):
            missing = " ".join(part for part in POSE if part not in found)
            raise ValueError(
                f"the header has {name!r} where TUM's order has {expected}, and names no "
                f"{missing}. If the file has them, give their order, as in {EXAMPLE}"
            )
    return None


def from_option(text: str) -> Layout:
    """ValueError says what is wrong with it."""
    names = text.replace(",", " ").split()
    found = roles(names)
    for name, role in zip(names, found, strict=True):
        if name != "_" and role not in (*TUM, "ns"):
            raise ValueError(f"{name!r} is none of {' '.join(TUM)}, or _ to pass over a column")
        if role and found.count(role) > 1:
            raise ValueError(f"{role} is given twice")
    if missing := [part for part in POSE if part not in found]:
        raise ValueError(f"{' '.join(missing)} must be among them")
    return in_order(found)
