"""Whether a path's quaternions have their scalar first or last, where nothing says so.

Either order gives unit quaternions, so only the flight that they make can tell them apart.
"""

import logging
from pathlib import Path

import numpy as np

from spacesim.files.paths import bearings
from spacesim.files.paths.columns import SCALAR_FIRST, TUM
from spacesim.files.paths.rows import PoseRows
from spacesim.rotation.vectors import Array, Vector

log = logging.getLogger(__name__)
MORE_NATURAL, FAR_MORE_NATURAL = 0.2, 0.5  # differences in `bearings.naturalness`


def settle_order(path: Path, rows: PoseRows, up: Vector | None, axes: str | None) -> Array:
    """The rows' quaternions as x, y, z and w. The user is told of any doubt."""
    if rows.order == "given":
        return rows.xyzw
    scalar_first = rows.order != "TUM"
    other = np.roll(rows.xyzw, 1 if scalar_first else -1, axis=1)
    usual, swapped = (bearings.naturalness(rows.positions, q, up, axes) for q in (rows.xyzw, other))

    # Any program may end its lines with a comma, so that mark alone does not outweigh the flight.
    if rows.order == "VINS-Mono" and swapped - usual > MORE_NATURAL:
        rows.assumed.insert(0, "qw comes last, as in TUM (--columns)")
        return other
    if scalar_first:
        rows.assumed.insert(0, f"qw comes first, as in {rows.order} (--columns)")
    if swapped - usual > FAR_MORE_NATURAL:
        place, columns = ("last", TUM) if scalar_first else ("first", SCALAR_FIRST)
        log.warning(
            f"{path}: no header gives the quaternion's order, and the path is far more natural "
            f'with qw {place}. If it is so, give --columns "{" ".join(columns)}"'
        )
    return rows.xyzw
