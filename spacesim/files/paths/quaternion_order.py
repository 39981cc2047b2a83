"""Whether a path's quaternions have their scalar first or last, and which way they map.

Each reading gives unit quaternions, so only the motion that they describe can tell them apart.
"""

import logging
from pathlib import Path

import numpy as np

from spacesim.files.paths import advice, axis_inference
from spacesim.files.paths.rows import PoseRows
from spacesim.rotation.vectors import Array, Vector

log = logging.getLogger(__name__)
MORE_PLAUSIBLE, FAR_MORE_PLAUSIBLE = 0.2, 0.5  # differences in `axis_inference.plausibility`


def _inverted(xyzw: Array) -> Array:
    return xyzw * (-1, -1, -1, 1)


def sensor_to_world(
    path: Path, rows: PoseRows, up: Vector | None, axes: str | None, inverse: bool
) -> Array:
    """Return the rows' rotations as x, y, z and w. Warn if another reading is far more natural."""
    xyzw = _inverted(rows.xyzw) if inverse else rows.xyzw
    if rows.order == "given" and (inverse or rows.notes or rows.airsim):  # nothing is in doubt
        return xyzw

    def plausibility(reading: Array) -> float:
        return axis_inference.plausibility(rows.positions, reading, up, axes)

    usual = plausibility(xyzw)
    doubts = []  # for each other reading: how natural it is, and what to say of it
    if rows.order != "given":
        scalar_first = rows.order != "TUM"
        swapped = np.roll(rows.xyzw, 1 if scalar_first else -1, axis=1)
        swapped = _inverted(swapped) if inverse else swapped
        score = plausibility(swapped)
        # Any program may end its lines with a comma, so that alone does not outweigh the motion.
        if rows.order == "VINS-Mono" and score - usual > MORE_PLAUSIBLE:
            rows.assumed.insert(0, "qw comes last, as in TUM (--columns)")
            return swapped
        if scalar_first:
            rows.assumed.insert(0, f"qw comes first, as in {rows.order} (--columns)")
        text = (
            "no header gives the quaternion's order, and the path is far more natural with qw "
            f"{'last' if scalar_first else 'first'}. If it is so, give "
        )
        doubts.append((score, text + advice.as_flags(advice.with_scalar_moved(rows.layout.places))))
    if not (inverse or rows.notes):
        text = "the path is far more natural if its rotations map the world to the sensor. "
        doubts.append((plausibility(_inverted(xyzw)), text + "If they do, give --inverse"))
    for score, text in sorted(doubts, reverse=True):
        if score - usual > FAR_MORE_PLAUSIBLE:
            log.warning(f"{path}: {text}")
    return xyzw
