"""The view that shows a set of points, for a camera that must face their middle."""

import math

import numpy as np

from spacesim.control.distance import least_distance
from spacesim.control.single_driver import SingleCameraDriver
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector, add, cross, scale, vector

FILL = 0.95  # the share of the picture's width or height, from its centre, that the points reach
NEAREST = 0.05  # of the points' own size: the least by which the nearest lies ahead of the camera


def _final_axes(driver: SingleCameraDriver) -> Rows:
    """Return the camera's axes as they will be once it is level, if its mode asks for that."""
    axes = driver.cameras.axes()
    if not driver.navigator.is_level:
        return axes
    gaze = driver.navigator.allowed_gaze(scale(axes[2], -1.0))
    side = driver.leveller.sideways(gaze, axes)
    return side, cross(side, gaze), scale(gaze, -1.0)


def fitted_view(
    driver: SingleCameraDriver, points: Array, aspect: float
) -> tuple[Vector, Vector, Vector]:
    """Return the position, the target and the camera's own up that frame (N, 3) points."""
    middle = vector(points.min(axis=0) / 2 + points.max(axis=0) / 2, "points")
    _, top, back = axes = _final_axes(driver)
    own = (points - middle) @ np.transpose(axes)
    slope = FILL * math.tan(math.radians(driver.fov) / 2)
    # Each point needs the camera so far behind it that the point lies within the view's edges.
    behind = np.maximum(np.abs(own[:, 0]) / aspect, np.abs(own[:, 1])) / slope
    distance = float((own[:, 2] + np.maximum(behind, NEAREST * np.abs(own).max())).max())
    distance = distance or math.dist(driver.camera_position(), middle) or 1.0
    return add(middle, back, max(distance, least_distance(middle))), middle, top
