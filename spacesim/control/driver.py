"""Flies cameras tick by tick, and gives the pose to draw between two ticks.

Frames do not fall on ticks. So the pose that is drawn is interpolated between the start and the end
of the latest tick, which makes the motion from keys and sticks smooth.

The mouse needs more. Its motion arrives once a frame, and is spread over the whole ticks that are
due: perhaps none in one frame, and two in the next. Interpolated, that would judder. So the drawn
pose has all the motion that the mouse has made so far. The start of the tick gets that tick's share
in advance, and both ends get whatever is still pending. This is done to copies of the cameras, so
it changes no pose of the flight.
"""

import math
from collections.abc import Collection, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.camera.mistakes import eye_of
from spacesim.control.collision import Sphere, end_of_move
from spacesim.control.distance import factor_into_range
from spacesim.control.input_state import Inputs, MouseMotion
from spacesim.control.mode import LEVEL_MODES, Mode
from spacesim.control.motion import Motion
from spacesim.control.navigator import Navigator
from spacesim.control.steering import SingleCamera, Steerable
from spacesim.control.ticks import TICK_RATE
from spacesim.control.transition import Transition
from spacesim.rotation.formulas import Rows, turn_matrix
from spacesim.rotation.vectors import ZERO, Array, Vector, add, apply, lerp, subtract, unit

WIDEST_BLEND = 0.1  # the most that an entry of a matrix may change in a tick and be interpolated


class CameraState(NamedTuple):
    """A camera's attitude at one moment, with the position and the target of that moment."""

    camera: Camera | None  # None if it has diverged
    position: Vector
    target: Vector


class CameraDriver(Navigator):
    """A navigator that remembers how each tick began, so that the time in between can be drawn.

    It also flies a `Transition`, until any input takes over.
    """

    def __init__(
        self, cameras: Steerable, motion: Motion, fov: float, up: Vector, target: Vector
    ) -> None:
        super().__init__(cameras, motion, fov, up, target)
        self.tick_start: dict[str, CameraState] = {}  # by the camera's name; empty after a jump
        self.transition: Transition | None = None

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

    def set(
        self, mode: Mode | None = None, up: Vector | None = None, target: Vector | None = None
    ) -> None:
        self.transition = None
        super().set(mode, up, target)

    def tick(self, inputs: Inputs, share: float, solids: Sequence[Sphere] = ()) -> None:
        if self.transition and not (inputs.hold or inputs.steers):
            self._follow(self.transition, solids)
        else:
            self.transition = None
            super().tick(inputs, share, solids)

    def allowed_gaze(self, gaze: Vector) -> Vector:
        """Return the nearest gaze that the mode's range of pitch allows."""
        axes = self.cameras.axes()
        pitch = self.leveller.pitch_into_range(gaze, self.up, axes)
        if not (pitch and self.mode in LEVEL_MODES):
            return gaze
        return apply(turn_matrix(self.leveller.sideways(gaze, self.up, axes), pitch), gaze)

    def move_to(self, position: Vector, target: Vector, top: Vector | None, seconds: float) -> None:
        """Start to move to a place that faces a target, or the nearest that the ranges allow."""
        wanted = unit(subtract(target, position))
        gaze, motion = self.allowed_gaze(wanted), self.motion
        if self.orbits:
            factor = factor_into_range(position, target, self.distance_range)
            if gaze != wanted or factor != 1:
                position = add(target, gaze, -factor * math.dist(position, target))
            if not self.leveller.settled:  # the move starts round a point on the line of sight
                ahead = math.dist(motion.position, self.target) or math.dist(position, target)
                self.target = add(motion.position, self.cameras.axes()[2], -ahead)
        motion.release()
        motion.velocity = motion.spin = self.fading_velocity = ZERO
        self.transition = Transition(
            position, target, gaze, top or self.up, round(seconds * TICK_RATE)
        )
        if not self.transition.ticks:
            self._follow(self.transition, ())
            self.jumped()

    def _follow(self, transition: Transition, solids: Sequence[Sphere]) -> None:
        """Fly one tick of a transition."""
        if self.mode in LEVEL_MODES:
            transition.turn_level(self.cameras, self.leveller, self.up)
        else:
            transition.turn_freely(self.cameras)
        start, back = self.motion.position, self.cameras.axes()[2] if self.orbits else None
        end, self.target = transition.next_place(start, self.target, back)
        self.motion.position = end_of_move(start, end, solids)
        done = transition._replace(ticks_done=transition.ticks_done + 1)
        self.transition = None if transition.is_last_tick else done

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
        navigator.distance_range = self.distance_range
        navigator.leveller.pitch_range = self.leveller.pitch_range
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
