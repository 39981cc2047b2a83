"""Flies cameras tick by tick, and gives the pose to draw between two ticks.

Frames do not fall on ticks. So the pose that is drawn is interpolated between the start and the end
of the latest tick, which makes the motion from keys and sticks smooth.

The mouse needs more. Its motion arrives once a frame, and is spread over the whole ticks that are
due: perhaps none in one frame, and two in the next. Interpolated, that would judder. So the drawn
pose has all the motion that the mouse has made so far. The start of the tick gets that tick's share
in advance, and both ends get whatever is still pending. This is done to copies of the cameras, so
it changes no pose of the flight.
"""

from collections.abc import Collection, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.camera.mistakes import eye_of
from spacesim.flight.control.collision import Sphere
from spacesim.flight.control.input_state import Inputs, MouseMotion
from spacesim.flight.control.motion import Motion
from spacesim.flight.control.navigator import Navigator
from spacesim.flight.control.steering import SingleCamera, Steerable
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector, lerp

WIDEST_BLEND = 0.1  # the most that an entry of a matrix may change in a tick and be interpolated


class CameraState(NamedTuple):
    """A camera's attitude at one moment, with the position and the target of that moment."""

    camera: Camera | None  # None if it has diverged
    position: Vector
    target: Vector


class CameraDriver(Navigator):
    """A navigator that remembers how each tick began, so that the time in between can be drawn."""

    def __init__(
        self, cameras: Steerable, motion: Motion, fov: float, up: Vector, target: Vector
    ) -> None:
        super().__init__(cameras, motion, fov, up, target)
        self.tick_start: dict[str, CameraState] = {}  # by the camera's name; empty after a jump

    def states(self) -> dict[str, CameraState]:
        """Return the present state of each camera that is shown."""
        return {
            name: CameraState(copy(camera), self.motion.position, self.target)
            for name, camera in self.cameras.in_view().items()
        }

    def begin_tick(self, held: Collection[str]) -> None:
        """Start a tick, whether the pilot or an autopilot will fly it."""
        self.tick_start = self.states()
        self.zoom.tick(held)

    def jumped(self) -> None:
        """Draw nothing between the old pose and the new one."""
        self.tick_start = {}

    def fov_between(self, alpha: float) -> float:
        """Return the field of view at `alpha` of the way through the latest tick."""
        return self.fov + (self.zoom.fov_before - self.fov) * (1 - alpha)

    def pose_between(
        self,
        start: CameraState | None,
        end: CameraState,
        alpha: float,
        mouse: MouseMotion,
        solids: Sequence[Sphere] = (),
    ) -> tuple[Vector, Array | None]:
        """Return the eye and the matrix at `alpha` of the way from a tick's start to its end."""
        end = self._moved_by(mouse.pending, end, solids)
        if not start or alpha >= 1:
            return _eye(end), end.camera.rotation_matrix() if end.camera else None
        start = self._moved_by(mouse.latest_tick, start, solids)
        start = self._moved_by(mouse.pending, start, solids)
        eye = lerp(_eye(start), _eye(end), alpha)
        if not end.camera:
            return eye, None
        start_rows = start.camera.rows() if start.camera else None
        return eye, _matrix_between(start_rows, end.camera.rows(), alpha)

    def _moved_by(self, mouse: Inputs, state: CameraState, solids: Sequence[Sphere]) -> CameraState:
        """Return the state to which the mouse would lead in the present mode."""
        if not (mouse.has_mouse and state.camera) or has_diverged(state.camera.rows()):
            return state
        camera, motion = copy(state.camera), Motion(state.position, self.motion.first_cruise)
        navigator = Navigator(SingleCamera(camera), motion, self.fov, self.up, state.target)
        navigator.set(mode=self.mode)
        navigator.at_once(mouse, solids)
        if has_diverged(camera.rows()):
            return state
        return CameraState(camera, motion.position, navigator.target)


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
