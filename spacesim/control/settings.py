"""The settings of a `CameraDriver`, as one value."""

import math
from typing import NamedTuple

from spacesim import limits
from spacesim.editions import FIRST, Rules
from spacesim.rotation.vectors import Vector

Range = tuple[float, float]  # the least and the most
ANY_DISTANCE: Range = (0.0, limits.SIZE)
STEEPEST = math.radians(89)
USUAL_PITCH_RANGE: Range = (-STEEPEST, STEEPEST)


class DriverSettings(NamedTuple):
    """What stays as it is while a camera flies, in any mode."""

    up: Vector = (0.0, 1.0, 0.0)  # the world's, with length 1
    distance_range: Range = ANY_DISTANCE
    pitch_range: Range = USUAL_PITCH_RANGE  # in radians
    fine_aim: bool = False
    rules: Rules = FIRST.rules
