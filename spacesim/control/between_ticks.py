"""The pose to draw between two ticks.

Frames do not fall on ticks. So the pose that is drawn is interpolated between the start and the end
of the latest tick, which makes the motion from keys and sticks smooth.

The mouse needs more. Its motion arrives once a frame, and is spread over the whole ticks that are
due: perhaps none in one frame, and two in the next. Interpolated, that would judder. So the drawn
pose has all the motion that the mouse has made so far. The start of the tick gets that tick's share
in advance, and both ends get whatever is still pending. This is done to copies of the cameras, so
it changes no pose of the flight.
"""

from collections.abc import Sequence
from copy import copy

import numpy as np

from spacesim.camera.matrix import has_diverged
from spacesim.camera.mistakes import eye_of
from spacesim.control.collision import Sphere
from spacesim.control.driver import CameraDriver, CameraState
from spacesim.control.input_state import Inputs, MouseMotion
from spacesim.control.steering import SingleCamera
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector, lerp

WIDEST_BLEND = 0.1  # the most that an entry of a matrix may change in a tick and be interpolated


def pose_between(
    driver: CameraDriver,
    start: CameraState | None,
    end: CameraState,
    alpha: float,
    mouse: MouseMotion,
    solids: Sequence[Sphere] = (),
) -> tuple[Vector, Array | None]:
    """Return the eye and the matrix at `alpha` of the way from a tick's start to its end."""
    end = _moved_by(mouse.pending, end, driver, solids)
    if not start or alpha >= 1:
        return _eye(end), end.camera.rotation_matrix() if end.camera else None
    start = _moved_by(mouse.latest_tick, start, driver, solids)
    start = _moved_by(mouse.pending, start, driver, solids)
    eye = lerp(_eye(start), _eye(end), alpha)
    if not end.camera:
        return eye, None
    start_rows = start.camera.rows() if start.camera else None
    return eye, _matrix_between(start_rows, end.camera.rows(), alpha)


def _moved_by(
    mouse: Inputs, state: CameraState, driver: CameraDriver, solids: Sequence[Sphere]
) -> CameraState:
    """Return the state to which the mouse would lead in the driver's mode."""
    if not (mouse.has_mouse and state.camera) or has_diverged(state.camera.rows()):
        return state
    camera, cruise = copy(state.camera), driver.controls.first_cruise
    trial = CameraDriver(SingleCamera(camera), state.position, cruise, driver.fov, driver.settings)
    trial.set(mode=driver.mode, target=state.target)
    trial.at_once(mouse, solids)
    if has_diverged(camera.rows()):
        return state
    return CameraState(camera, trial.motion.position, trial.target)


def _eye(state: CameraState) -> Vector:
    return eye_of(state.camera, state.position) if state.camera else state.position


def _matrix_between(start: Rows | None, end: Rows, alpha: float) -> Array:
    matrix = np.array(end, dtype=np.float64)
    if start:
        way_back = np.array(start, dtype=np.float64) - matrix
        # Blending across a wide turn would squash the picture, and only drift may do that.
        if np.abs(way_back).max() < WIDEST_BLEND * np.abs(matrix).max():
            matrix += way_back * (1 - alpha)
    return matrix
