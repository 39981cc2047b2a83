"""AirSim's recordings, which are known by their header."""

import re
from collections.abc import Iterable

from spacesim.files.paths.columns import SCALAR_FIRST, ColumnLayout, FirstRows, in_order
from spacesim.world.schema import UPS

UP, AXES = UPS["-z"], "FRD"  # a north-east-down world, and an aircraft's axes
NAMES = ("timestamp", "posx", "posy", "posz", "qw", "qx", "qy", "qz")
LEAST_TIME = 1e11  # milliseconds since 1970, which no other column reaches


def header_among(lines: Iterable[str]) -> str | None:
    """Return the letters of AirSim's header in lower case, if one of the lines is that header."""
    for line in lines:
        letters = re.sub(r"[^a-z]", "", line.lower())
        has_all_names = all(name in letters for name in NAMES)
        # Other programs have these names too, but AirSim alone writes them in capitals.
        if has_all_names and ("POS_X" in line or "vehiclename" in letters):
            return letters
    return None


def layout(header: str, rows: FirstRows) -> ColumnLayout | None:
    """Return the columns, which start at the time. The name before it may be empty or two words."""
    times = [n for n, value in enumerate(rows[0]) if value > LEAST_TIME]
    if "".join(NAMES) not in header or not times:
        return None
    return in_order([*[None] * times[0], *SCALAR_FIRST])
