"""What a column of a path holds, told by its name in a header or in `--columns`.

A name is split into words, and each word is looked up in the tables below. What the column holds
is its role: one of `TUM`, or "ns", "counter" or "angle".

>>> roles_of(["Time (s)", "pose.position.x", "Rot W", "q_RS_y", "vel_x", "frame", "Yaw"])
['t', 'x', 'qw', 'qy', None, 'counter', 'angle']
"""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

XYZ = ("x", "y", "z")
QUATERNION = ("qx", "qy", "qz", "qw")
POSE = (*XYZ, *QUATERNION)
TUM = ("t", *POSE)
SCALAR_FIRST = ("t", "x", "y", "z", "qw", "qx", "qy", "qz")
FirstRows = Sequence[Sequence[float]]  # a path's first rows, with NaN for a field that is no number

# What a word says that its column is about. A star stands for any letters.
WORDS = {
    "time": "t ts time* *stamp unix* epoch zeit temps tiempo",
    "counter": "frame frames frameno index idx id seq step image n i no nr",
    "position": "pos position trans translation loc location coord",
    "rotation": "q quat quaternion ori orient orientation rot rotation att attitude",
    "angle": "roll pitch yaw heading",
    "no pose": "vel* acc* ang* lin* twist cov* var* std* sigma err* bias gyr gyro scale",
    "unit": "m mm cm km ft deg rad",
}
# A single letter says the same, if it comes first: "r x", "v_y".
INITIALS = {"position": "p t", "rotation": "r o", "no pose": "v a b"}
TIME_UNITS = {
    "s": "s sec secs second seconds",
    "ms": "ms msec msecs millis millisec millisecs millisecond milliseconds",
    "us": "us μs usec usecs micros microsec microsecs microsecond microseconds",
    "ns": "ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds",
}
# Other names for the position's letters, and for the quaternion's.
COMPASS_WORDS = {"x": "east easting", "y": "north northing", "z": "up height alt altitude"}
PARTS = {"x": "i 1", "y": "j 2", "z": "k 3", "w": "r s 0"}
LETTERS = ("x", "y", "z", "w")

IN_BRACKETS = r"[\[(][^])]*[])]"


class ColumnLayout(NamedTuple):
    """The column of each of "t", "x", ..., "qw". A time may lack one, or have "ns" to add."""

    places: dict[str, int]
    unit: str | None = None  # of the time, if its name tells


def in_order(roles: Sequence[str | None]) -> ColumnLayout:
    """Return the layout of columns with these roles. Of two with one role, the first counts."""
    return ColumnLayout({role: roles.index(role) for role in (*TUM, "ns") if role in roles})


def _look_up(word: str, table: dict[str, str]) -> str | None:
    """Return the row of a table in which a word stands."""
    for meaning, patterns in table.items():
        if any(fnmatchcase(word, pattern) for pattern in patterns.split()):
            return meaning
    return None


def _split(name: str) -> list[str]:
    """Split a name at all but letters and digits, before a capital, and after another script.

    >>> _split("pose.posX (m)"), _split("位置x")
    (['pose', 'pos', 'x', 'm'], ['位置', 'x'])
    """
    spaced = re.sub(r"(?<=[a-zß-ÿ])(?=[A-Z])|(?<=[\u0400-\uffff])(?=[A-Za-z])", " ", name)
    return re.findall(r"[^\W_]+", spaced.casefold())


def _split_off_letter(word: str) -> list[str]:
    """Return a word with a letter joined to it, as two.

    >>> [_split_off_letter(word) for word in ("posx", "q0", "wq", "max")]
    [['pos', 'x'], ['q', '0'], ['w', 'q'], ['max']]
    """
    head, last = word[:-1], word[-1]
    about = _look_up(head, INITIALS) or _look_up(head, WORDS)
    fused = (
        (about in ("position", "rotation") and last in LETTERS)
        or head in ("q", "quat")
        or (head in LETTERS and last == "q")
    )
    return [head, last] if fused else [word]


def _words(name: str) -> list[str]:
    """Return a name's words, without its unit.

    >>> _words("tx_m"), _words("q[w]"), _words("Time [ns]")
    (['t', 'x'], ['q', 'w'], ['time'])
    """
    unbracketed = re.sub(r"\[([wxyz])]", r" \1", name)
    words = _split(re.sub(IN_BRACKETS, "", unbracketed))
    if len(words) > 1 and _look_up(words[-1], WORDS) == "unit":
        words.pop()
    return [*words[:-1], *_split_off_letter(words[-1])] if words else []


def time_unit(name: str) -> str | None:
    """Return the unit with which the name of a time ends.

    >>> time_unit("t [ms]"), time_unit("timestampns"), time_unit("time")
    ('ms', 'ns', None)
    """
    words = _split(name)
    if not words:
        return None
    if words[-1][:-2] in ("t", "time", "timestamp") and words[-1][-2:] in TIME_UNITS:
        return words[-1][-2:]
    return _look_up(words[-1], TIME_UNITS)


def _letter(words: list[str]) -> str | None:
    """Return the x, y, z or w with which a name ends, or else begins."""
    return next((word for word in (words[-1], words[0]) if word in LETTERS), None)


@lru_cache(maxsize=4096)  # a header's names are asked about many times
def _role(name: str) -> str | None:
    """Return what one name says by itself. The first rule that fits decides."""
    words = _words(name)
    if not words:
        return None
    about, letter = {_look_up(word, WORDS) for word in words}, _letter(words)
    initial = _look_up(words[0], INITIALS)

    if len(words) > 1 and "no pose" in (initial, *about):
        return None
    if "rotation" in about or (letter and initial == "rotation"):
        if part := letter or _look_up(words[-1], PARTS):
            return f"q{part}"
        return "angle" if "angle" in about else None
    if letter:
        return "qw" if letter == "w" else letter
    if "angle" in about:
        return "angle"
    if direction := _look_up(words[-1], COMPASS_WORDS):
        return direction
    if "time" in about or (time_unit(words[-1]) and words != ["s"]):
        return "t"
    if _look_up(words[0], WORDS) == "counter" or words[-1] == "seq":
        return "counter"
    return None


def _is_nanoseconds_after_seconds(before: str, name: str) -> bool:
    """Return whether two names are those of a time in two columns, as ROS keeps it."""
    ends_in_seconds = _split(before)[-1] in ("sec", "secs")
    return ends_in_seconds and name.casefold().endswith(("nsec", "nsecs", "nanosec", "nanosecs"))


def roles_of(names: Sequence[str]) -> list[str | None]:
    """Return the role of each name, as far as our words and its neighbours tell.

    >>> roles_of(["sec", "nanosec", "x", "y", "z", "x", "y", "z", "w"])
    ['t', 'ns', 'x', 'y', 'z', 'qx', 'qy', 'qz', 'qw']
    """
    roles = [_role(name) for name in names]
    bare = [name.strip().casefold() for name in names]
    for n in range(1, len(names)):
        if bare[n] in XYZ and bare[n] in roles[:n] and "w" in bare:
            roles[n] = f"q{bare[n]}"
        if roles[n - 1] == roles[n] == "t" and _is_nanoseconds_after_seconds(*names[n - 1 : n + 1]):
            roles[n] = "ns"
    return roles


def _alike_but_for_letters(names: list[str]) -> list[int] | None:
    """Return the columns of four names that differ only in an x, a y, a z and a w."""
    column_of = {"".join(_split(name)): n for n, name in enumerate(names)}  # the last of each
    for name in column_of:
        for w in re.finditer("w", name):
            family = [name[: w.start()] + letter + name[w.end() :] for letter in LETTERS]
            if all(member in column_of for member in family):
                return [column_of[member] for member in family]
    return None


def roles_by_letters(names: Sequence[str]) -> list[str | None]:
    """Return the roles also for unknown words: the four names with a W are the quaternion.

    >>> roles_by_letters(["Lage W", "Lage X", "Lage Y", "Lage Z", "Ort (X)", "Ort (Y)", "Ort (Z)"])
    ['qw', 'qx', 'qy', 'qz', 'x', 'y', 'z']
    """
    roles = roles_of(names)
    if has_pose(roles):
        return roles
    unbracketed = [re.sub(r"(?i)[\[(]([xyzw])[])]", r" \1 ", name) for name in names]
    lettered = roles_of(unbracketed)
    for part, column in zip(QUATERNION, _alike_but_for_letters(unbracketed) or (), strict=False):
        lettered[column] = part
    return lettered


def has_pose(roles: Sequence[str | None]) -> bool:
    return set(POSE) <= set(roles)


def from_option(text: str) -> ColumnLayout:
    """Return the layout that `--columns` gives. ValueError says what is wrong with it."""
    names = text.replace(",", " ").split()
    roles = roles_of(names)
    for name, role in zip(names, roles, strict=True):
        if name != "_" and role not in (*TUM, "ns"):
            raise ValueError(f"{name!r} is none of {' '.join(TUM)}, or _ to pass over a column")
        if role and roles.count(role) > 1:
            raise ValueError(f"{role} is given twice")
    needed = POSE if set(QUATERNION) & set(roles) else XYZ
    if missing := [part for part in needed if part not in roles]:
        raise ValueError(f"{' '.join(missing)} must be among them")
    return in_order(roles)
