"""The `--columns` that a message suggests. It is worked out from the file's rows, so it works."""

import math
from itertools import pairwise

from spacesim.files.paths.columns import QUATERNION, XYZ, FirstRows

NORM_ERROR = 0.01  # of four columns that are taken for a quaternion


def as_flags(places: dict[str, int]) -> str:
    """Return the flags for a layout, with `--rate` if the layout has no time.

    >>> as_flags({"x": 1, "y": 2, "z": 3})
    '--rate HZ --columns "_ x y z"'
    """
    roles = {column: role for role, column in places.items()}
    names = " ".join(roles.get(column, "_") for column in range(max(roles) + 1))
    return f'{"" if "t" in places else "--rate HZ "}--columns "{names}"'


def with_scalar_moved(places: dict[str, int]) -> dict[str, int]:
    """Return the layout with qw at the other end of the quaternion."""
    columns = sorted(places[part] for part in QUATERNION)
    order = QUATERNION if places["qw"] == columns[0] else ("qw", "qx", "qy", "qz")
    return places | dict(zip(order, columns, strict=True))


def columns_advice(rows: FirstRows) -> str:
    """Return a sentence with flags under which the rows make a path, or "" if there are none."""
    rows = [row for row in rows if len(row) == len(rows[0])]
    numeric = [n for n in range(len(rows[0])) if all(math.isfinite(row[n]) for row in rows)]
    for quaternion in _unit_quaternions(rows, numeric):
        before = [n for n in numeric if n < quaternion[0]]
        after = [n for n in numeric if n > quaternion[-1]]
        position = before[-3:] if len(before) >= 3 else after[:3]
        if len(position) == 3:
            places = dict(zip((*XYZ, *QUATERNION), (*position, *quaternion), strict=True))
            places |= _time(rows, [n for n in numeric if n not in places.values()])
            return (
                f"Columns {quaternion[0] + 1} to {quaternion[-1] + 1} have length 1, so try "
                f"{as_flags(places)}. If qw comes first, try {as_flags(with_scalar_moved(places))}"
            )
    if len(numeric) < len(XYZ):
        return ""
    places = _time(rows, numeric[:1]) if len(numeric) > len(XYZ) else {}
    places |= dict(zip(XYZ, numeric[len(places) :], strict=False))
    return f"To fly along the positions alone, try {as_flags(places)}"


def _unit_quaternions(rows: FirstRows, numeric: list[int]) -> list[list[int]]:
    """Return the runs of four columns that have length 1 in every row, the likeliest first.

    A part that is always zero makes two runs fit. The later one is likelier, since a position is
    more often zero along one axis than a further column is.
    """
    runs = (numeric[n : n + 4] for n in reversed(range(len(numeric) - 3)))
    return [
        run
        for run in runs
        if all(abs(math.hypot(*(row[n] for n in run)) - 1) < NORM_ERROR for row in rows)
    ]


def _time(rows: FirstRows, candidates: list[int]) -> dict[str, int]:
    """Find the column of the time among those that rise. A frame number is the last choice."""
    rising = [n for n in candidates if all(a[n] < b[n] for a, b in pairwise(rows))]
    rising.sort(key=lambda n: all(b[n] - a[n] == 1 for a, b in pairwise(rows)))
    return {"t": rising[0]} if rising else {}
