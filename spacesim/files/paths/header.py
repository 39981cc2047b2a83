"""Finds a path's header among its titles and comments, and reads what it says of the columns.

Words can mislead: a title may mention x, y and z, and "w" is a word in Polish. So the first rows
are asked too. Four columns that have length 1 in every row are the quaternion.
"""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from spacesim.files.paths import columns
from spacesim.files.paths.advice import columns_advice
from spacesim.files.paths.columns import IN_BRACKETS, POSE, QUATERNION, TUM, ColumnLayout, FirstRows

NORM_ERROR = 0.1  # beyond what rounding does to a unit quaternion
TUM_LAYOUT = columns.in_order(TUM)


class Header(NamedTuple):
    """A line that may name the columns."""

    line: int
    names: list[str]  # one for each column, from the first
    plain: bool  # the line holds these names and no other word
    separated: bool  # by commas, semicolons or tabs, as the words of a sentence are not


class ParsedHeader(NamedTuple):
    """What a header is taken to say."""

    layout: ColumnLayout
    named: bool  # whether the order is the header's. If not, it is TUM's
    doubt: str = ""  # why the user should check the order


def _names(line: str) -> tuple[list[str], bool]:
    """Return a line's names, each with any unit that follows it, and whether they are `separated`.

    >>> _names("t [s] x y"), _names("t,x (m, east),y,z,qx,qy,qz")[0][:3]
    ((['t [s]', 'x', 'y'], False), ['t', 'x (m, east)', 'y'])
    """
    for separator in ";,\t":
        outside_brackets = rf"{separator}(?![^\[(]*[])])"
        if len(fields := re.split(outside_brackets, line)) >= len(POSE):
            return [field.strip(" \"'") for field in fields], True
    return re.findall(rf"[^\s\[(,;]+(?:\s*{IN_BRACKETS})?", line), False


def _has_pose(names: list[str]) -> bool:
    return columns.has_pose(columns.roles_by_letters(names))


def _as_header(number: int, line: str, count: int, blank: int) -> Header | None:
    """Return the line as the names of `count` columns after `blank` empty ones, or None."""
    text = line.lstrip(' \t"#%/')
    unlabelled = re.sub(r"^[^,;\t]*:(?=\s)", "", text)  # as in "format: t x y z"
    names, separated = _names(unlabelled)
    while blank and names and not names[0]:
        names, blank = names[1:], blank - 1
    while names and not names[-1]:
        names = names[:-1]
    if len(names) == count:
        return Header(number, names, unlabelled == text, separated)

    roles = columns.roles_of(names)
    known = [name for name, role in zip(names, roles, strict=True) if role in TUM]
    if len(known) == count:  # among the words of a sentence
        return Header(number, known, False, separated)
    if _has_pose(names[:count]) and (len(names) < count or roles[0]):
        return Header(number, names[:count], False, separated)
    return None


def find_header(lines: Iterable[tuple[int, str]], count: int, blank: int) -> Header | None:
    """Return the numbered line that best names `count` columns after `blank` empty ones."""

    def merit(header: Header) -> tuple[bool, int, bool, int]:
        known = sum(role in (*TUM, "angle") for role in columns.roles_of(header.names))
        whole = header.plain and _has_pose(header.names)
        return whole, known, header.plain, header.line

    headers = (_as_header(number, line, count, blank) for number, line in lines)
    return max(filter(None, headers), key=merit, default=None)


def layout_of(names: list[str]) -> ColumnLayout | None:
    """Return the layout that the names give, if they name a whole pose.

    With no time among them, a counter is the time, or else a first column that is left over.
    """
    roles = columns.roles_by_letters(names)
    if not columns.has_pose(roles):
        return None
    places = columns.in_order(roles).places
    if "t" not in places and "counter" in roles:
        return ColumnLayout(places | {"t": roles.index("counter")})
    if "t" not in places and len(names) == len(TUM) and 0 not in places.values():
        places["t"] = 0
    return ColumnLayout(places, columns.time_unit(names[places["t"]]) if "t" in places else None)


def _quaternions(layout: ColumnLayout, rows: FirstRows) -> list[list[float]]:
    places = [layout.places[part] for part in QUATERNION]
    return [[row[place] for place in places] for row in rows if len(row) > max(places)]


def _rows_fit(rows: FirstRows, layout: ColumnLayout) -> bool:
    """Return whether the rows have a quaternion where the layout has it.

    Its length is 1, or else it keeps one length while it changes, as a scaled one does.
    """
    norms = [math.hypot(*parts) for parts in set(map(tuple, _quaternions(layout, rows)))]
    others = [norm for norm in norms if not abs(norm - 1) <= NORM_ERROR]
    scaled = len(others) > 1 and all(math.isclose(n, others[0], rel_tol=1e-3) for n in others)
    return bool(norms) and (not others or scaled)


def _contradicts_tum(header: Header, rows: FirstRows) -> bool:
    """Return whether a header that names no whole pose still shows an order other than TUM's."""
    roles = columns.roles_by_letters(header.names)
    mostly_known = 2 * sum(role is not None for role in roles) > len(roles)
    about_rotation = sum(role in (*QUATERNION, "angle") for role in roles) >= 3
    if not (mostly_known or (about_rotation and header.separated)):  # a sentence, most likely
        return False
    if roles.count("qw") == 1 and "qw" in roles[4:8]:  # no row can tell which part is the scalar
        return roles.index("qw") != TUM.index("qw")
    if _rows_fit(rows, TUM_LAYOUT):  # but 0 0 0 1 may as well be three angles and a flag
        turned = any(parts.count(0) < 3 for parts in _quaternions(TUM_LAYOUT, rows))
        return roles[4:].count("angle") >= 3 and not turned
    quaternion_elsewhere = "qx" in roles[:4] and "qx" not in roles[4:]
    return quaternion_elsewhere or "angle" in roles[4:] or len(roles) != len(TUM)


def _refuse_other_order(names: list[str], rows: FirstRows) -> None:
    roles = columns.roles_by_letters(names)
    for name, role, expected in zip(names, roles, TUM, strict=False):
        # A letter after a word that we do not know may be the position's or the quaternion's.
        if role and expected not in (role, f"q{role}") and (role, expected) != ("counter", "t"):
            missing = " ".join(part for part in POSE if part not in roles)
            raise ValueError(
                f"the header has {name!r} where TUM's order has {expected}, and names no "
                f"{missing}. {columns_advice(rows)}".strip()
            )


def read_header(header: Header, rows: FirstRows) -> ParsedHeader:
    """Return what a header says, or raise ValueError if the path cannot be read by it."""
    names = header.names
    may_be_tum = len(rows[0]) == len(TUM) and (_rows_fit(rows, TUM_LAYOUT) or not header.plain)
    if may_be_tum and len(names) == len(POSE):  # it names the pose that follows the time
        names = ["t", *names] if columns.roles_of(names)[0] == "x" else names
    layout = layout_of(names)

    if layout and (_rows_fit(rows, layout) or not may_be_tum):
        if columns.has_pose(columns.roles_of(names)):
            return ParsedHeader(layout, True)
        return ParsedHeader(layout, True, "this does not name the columns in words that we know")
    if not layout and _contradicts_tum(header, rows):
        _refuse_other_order(names, rows)
    unit = columns.time_unit(names[0]) if header.separated else None
    return ParsedHeader(TUM_LAYOUT._replace(unit=unit), False, "this does not name the columns")
