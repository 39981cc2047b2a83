"""Fine aim: how much more slowly the controls turn in a narrow view, or close above a planet."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spacesim.control.collision import SURFACE, Sphere
from spacesim.defaults import FOV_DEGREES
from spacesim.rotation.vectors import Vector, cross, length, subtract

DRAG_DEGREES = 180.0  # by which an orbit usually goes round, for a drag across the view's height


class Aim(NamedTuple):
    """How fine the controls are at present. The defaults change nothing."""

    share: float = 1.0  # of the usual rate of pitch and yaw
    # In orbit round a planet: the pitch and the yaw, in degrees, that move the ground under the
    # camera by the height of the view.
    ground: tuple[float, float] | None = None


def _view_height(fov: float) -> float:
    """Return the height of the view at a distance of 1."""
    # Rounded, so that the last digit of a system's tangent cannot change a replay.
    return round(2 * math.tan(math.radians(fov) / 2), 9)


def zoomed_aim(fov: float) -> Aim:
    """Return the aim with which the picture moves as fast as in the usual field of view."""
    return Aim(min(1.0, _view_height(fov) / _view_height(FOV_DEGREES)))


def orbit_aim(
    fov: float, position: Vector, target: Vector, up: Vector, solids: Sequence[Sphere]
) -> Aim:
    """Return the aim in orbit. If the target lies inside a planet, it suits the ground."""
    for centre, reach in solids:
        radius, offset = reach / SURFACE, subtract(position, centre)
        if math.dist(target, centre) < radius < length(offset):
            pitch = math.degrees(_view_height(fov) * (length(offset) - radius) / radius)
            # Towards a pole, a yaw moves the ground round an ever smaller circle.
            cosine = max(1e-6, length(cross(offset, up)) / length(offset))
            return Aim(min(1.0, pitch / DRAG_DEGREES), (pitch, pitch / cosine))
    return zoomed_aim(fov)
