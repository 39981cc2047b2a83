"""Orientations for a path that has positions only: the camera faces the way that it goes."""

import numpy as np

from spacesim.rotation.formulas import product
from spacesim.rotation.matrices import matrix_quaternion
from spacesim.rotation.vectors import Array, Vector
from spacesim.world.scene import Scene

LOOK_AHEAD = 0.01  # of the path's size. A direction over this stretch ignores a receiver's noise


def facing_forward(positions: Array, up: Vector) -> Array:
    """Return a camera orientation for each position, as w, x, y, z. The wings stay level."""
    compass = Scene(up=up).compass
    places = (positions - positions[0]) @ np.transpose(compass)
    travelled = np.append(0, np.cumsum(np.linalg.norm(np.diff(places, axis=0), axis=1)))
    reach = LOOK_AHEAD * np.linalg.norm(np.ptp(places, axis=0))
    east, rise, south = (
        np.interp(travelled + reach, travelled, part)
        - np.interp(travelled - reach, travelled, part)
        for part in places.T
    )

    # Straight up or down there is no heading, so the latest one holds, or else the first to come.
    level = np.hypot(east, south)
    has_heading = level > 1e-6 * reach
    latest = np.maximum.accumulate(has_heading * np.arange(len(level)))
    source = np.maximum(latest, has_heading.argmax())
    yaw, pitch = np.arctan2(-east, 0.0 - south)[source], np.arctan2(rise, level)

    # An orientation maps the world to the camera, so each turn of the camera is by minus its angle.
    zero = np.zeros(len(yaw))
    yawed = np.cos(yaw / 2), zero, -np.sin(yaw / 2), zero
    pitched = np.cos(pitch / 2), -np.sin(pitch / 2), zero, zero
    return np.column_stack(product(pitched, product(yawed, matrix_quaternion(compass))))
