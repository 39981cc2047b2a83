"""The chase view: from behind and above the ship, a little late in every turn."""

import math
from typing import NamedTuple

from spacesim.control.motion import ease
from spacesim.control.ticks import TICK_RATE
from spacesim.rotation import IDENTITY, Quaternion, formulas, nlerp
from spacesim.rotation.formulas import Rows, matrix_product, transposed, turn_matrix
from spacesim.rotation.vectors import ZERO, Vector, add, apply, length, lerp, scale

LAG = 0.15  # seconds: the time constant of the view's attitude
MEMORY = 4 * TICK_RATE  # ticks after which nothing of an earlier attitude is left to see
BEHIND, ABOVE = 3.6, 1.3  # in the ship's radii, at a field of view of 60°
FALL_BACK = 0.9  # the most radii by which the view falls back as the ship gathers speed


class _State(NamedTuple):
    """The view at one tick: its attitude, and how far it has fallen back, in the ship's radii."""

    attitude: Quaternion
    fall_back: Vector


class Chase:
    """Follows the ship's attitude and speed, a little late."""

    def __init__(self) -> None:
        self.catch_up(IDENTITY)

    def catch_up(self, attitude: Quaternion) -> None:
        self._before = self._now = _State(attitude, ZERO)

    def tick(self, attitude: Quaternion, relative_velocity: Vector) -> None:
        """Follow the ship for a tick. `relative_velocity` is in units of the cruising speed."""
        self._before = old = self._now
        fall_back = scale(relative_velocity, -FALL_BACK / (2 + length(relative_velocity)))
        self._now = _State(
            nlerp(old.attitude, attitude, ease(LAG)), lerp(old.fall_back, fall_back, ease(LAG))
        )

    def view(self, alpha: float, fov: float, left: float, below: float) -> tuple[Vector, Rows]:
        """Return the offset from the ship to the eye, in the ship's radii, and the view's matrix.

        The eye stands `left` radii to the side, and the ship appears `below` the picture's
        centre, as a share of half its height.
        """
        rows = formulas.quaternion_matrix(
            nlerp(self._before.attitude, self._now.attitude, alpha).wxyz
        )
        high = min(1.0, math.tan(math.radians(fov) / 2))
        behind = BEHIND * math.tan(math.pi / 6) / high
        fall_back = lerp(self._before.fall_back, self._now.fall_back, alpha)
        offset = add(apply(transposed(rows), (-left, ABOVE, behind)), fall_back)
        tilt = math.atan2(ABOVE, behind) - math.atan(below * high)
        return offset, matrix_product(turn_matrix((1.0, 0.0, 0.0), tilt), rows)
