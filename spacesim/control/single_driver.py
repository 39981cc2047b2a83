"""Flies one camera that belongs to another program, which may move it between two frames."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.control import constraint
from spacesim.control.between_ticks import pose_between
from spacesim.control.constraint import SAME_DISTANCE, Allow, end_of_turn, is_on_a_rail
from spacesim.control.driver import CameraDriver, CameraState
from spacesim.control.input_state import NO_MOUSE, NO_PAN, Inputs, MouseMotion
from spacesim.control.mode import Mode
from spacesim.control.orbits import Trackball
from spacesim.control.settings import DriverSettings
from spacesim.control.steering import SingleCamera
from spacesim.control.ticks import TICK_RATE
from spacesim.rotation.vectors import ZERO, Array, Vector, add, dot, subtract, unit, vector

Constraint = Callable[[Array], ArrayLike]  # from a position to the one that is allowed
StepKeys = dict[str, object]  # the keys of one step of a flight
LEAST_AHEAD = 0.1  # the cosine of the angle from the line of sight, within which a point is ahead


def _step(inputs: Inputs, ticks: int) -> StepKeys:
    return {**inputs._asdict(), "seconds": ticks / TICK_RATE}


class SingleCameraDriver(CameraDriver):
    """The driver behind a `FlyController`. Its methods return the steps that would replay them."""

    cameras: SingleCamera

    def __init__(self, camera: Camera, cruise: float, fov: float, settings: DriverSettings) -> None:
        super().__init__(SingleCamera(camera), ZERO, cruise, fov, settings)
        self.travel = 0.0  # how far the latest update moved the camera
        self.is_blocked = False  # `constrain` has corrected a move that the mouse asked for

    @property
    def camera(self) -> Camera:
        return self.cameras.camera

    @camera.setter
    def camera(self, camera: Camera) -> None:
        self.cameras.camera = camera

    def camera_position(self) -> Vector:
        return tuple(self.camera.position.tolist())

    def start(self, mode: Mode, target: Vector) -> None:
        """Start where the camera is, and at once take the pose that the mode and ranges ask for."""
        self.motion.position = self.camera_position()
        self.set(mode=mode, target=target)
        if not has_diverged(self.camera.rows()):
            self.navigator.settle()
            self.camera.position = self.motion.position
        self.rows = self.camera.rows()  # as this driver last left them

    def follow_camera(self, recording: bool) -> StepKeys:
        """Go on from wherever the program has put the camera."""
        camera, position = self.camera, self.camera_position()
        moved, turned = position != self.motion.position, camera.rows() != self.rows
        step: StepKeys = {"position": position} if moved else {}
        if not (moved or turned):
            return step
        start = self._start_of_tick(position)
        if has_diverged(camera.rows()):
            self.motion.position = position
        else:
            if turned and recording:
                # A replay sets the orientation from these four numbers. Doing so here too keeps
                # the two equal to the last bit.
                step["orientation"] = camera.orientation = camera.orientation.wxyz
            self.place(position, turned)
        self.tick_start = {SingleCamera.NAME: start} if start else {}
        self.rows, self.travel = camera.rows(), 0.0
        return step

    def fly(self, inputs: Inputs, ticks: int, constrain: Constraint | None) -> list[StepKeys]:
        """Run some ticks, over which the inputs' turn, pan and dolly are spread."""
        steps: list[StepKeys] = []
        for tick in range(1, ticks + 1):
            start = self.motion.position
            if constrain:
                steps += self._constrained_tick(inputs.part(1 / ticks), constrain)
            else:
                self._tick(inputs, 1 / ticks, is_drawn=tick == ticks)
        self.camera.position = self.motion.position
        self.rows, self.travel = self.camera.rows(), math.dist(start, self.motion.position) * ticks
        was_corrected = bool(steps) and "position" in steps[-1]
        self.is_blocked = was_corrected and (self.orbits or inputs.pans_or_dollies)
        return steps or [_step(inputs, ticks)]

    def _tick(self, inputs: Inputs, share: float, is_drawn: bool = True) -> None:
        if is_drawn:
            self.begin_tick(inputs.hold)
        else:  # which saves copying the camera
            self.zoom.tick(inputs.hold)
        if not has_diverged(self.camera.rows()):
            self.tick(inputs, share)

    def _constrained_tick(self, inputs: Inputs, constrain: Constraint) -> list[StepKeys]:
        """Run one tick. A replay has no `constrain`, so any correction is a step of its own."""

        def allow(position: Vector) -> Vector:
            return vector(constrain(np.array(position)), "the position that `constrain` gives")

        start, first_target, is_in_transition = self.motion.position, self.target, self.transition
        self._tick(inputs, 1.0)
        steps, allowed = [_step(inputs, 1)], allow(self.motion.position)
        if allowed == self.motion.position:
            return steps
        if self.orbits and not is_in_transition:
            allowed, target = self._hindered_orbit(allow, allowed, inputs, start, first_target)
            if target != self.target:
                self.set(target=target)
                steps.append({"target": target})
        self.place(allowed)
        return [*steps, {"position": allowed}]

    def _hindered_orbit(
        self, allow: Allow, allowed: Vector, inputs: Inputs, start: Vector, first_target: Vector
    ) -> tuple[Vector, Vector]:
        """Return the position and the target for a tick that would have ended out of bounds."""
        wanted, target = self.motion.position, self.target
        if inputs.pan != NO_PAN:  # the target slides along with the camera
            return allowed, add(target, subtract(allowed, wanted))
        before, after = math.dist(start, first_target), math.dist(wanted, target)
        place: Vector | None = allowed
        if math.isclose(after, before, rel_tol=SAME_DISTANCE):
            place = end_of_turn(allow, start, wanted, target, self.settings.up)
        elif is_on_a_rail(allow, start, wanted):
            return allowed, target
        elif self._only_coasts(inputs) or (
            after > before
            and constraint.backs_into_a_wall(allowed, wanted, target, self.settings.up)
        ):
            place = None
        if place and self._may_face_target_from(place):
            return place, target
        return allow(start), first_target

    def _only_coasts(self, inputs: Inputs) -> bool:
        """Return whether an orbit's distance changes by an old velocity, and by no zoom."""
        coasts = isinstance(self.navigator, Trackball) and self.navigator.fading_velocity != ZERO
        return coasts and inputs.dolly == 1 and not self.controls.levels[2]

    def _may_face_target_from(self, place: Vector) -> bool:
        """Return whether the view from a place to the target is within the range of pitch."""
        if place == self.target:
            return False
        gaze = unit(subtract(self.target, place))
        return self.navigator.allowed_gaze(gaze) == gaze

    def start_move(
        self, position: Vector, target: Vector, top: Vector | None, seconds: float
    ) -> None:
        """Start a move. One that takes no time also puts the program's camera in its place."""
        self.move_to(position, target, top, seconds)
        if not self.transition:
            self.camera.position, self.rows = self.motion.position, self.camera.rows()

    @property
    def is_moving(self) -> bool:
        """Whether the view will change though no input comes, and so is not at rest."""
        motion, start = self.motion, self.tick_start.get(SingleCamera.NAME)
        if has_diverged(self.rows):  # such a camera stays where it is
            return False
        if motion.velocity != ZERO or any(self.controls.levels[:6]) or self.transition:
            return True
        if self.zoom.level or self.zoom.fov_before != self.fov:
            return True
        before = start and start.camera and (start.position, start.camera.rows())
        is_between_two_poses = bool(before) and before != (motion.position, self.rows)
        return is_between_two_poses or self.navigator.is_settling

    def target_ahead(self) -> Vector:
        """Return a target on the line of sight: as far off as the present one, if that is ahead."""
        position, back = self.motion.position, self.cameras.axes()[2]
        depth = dot(subtract(position, self.target), back)
        is_ahead = depth > LEAST_AHEAD * math.dist(position, self.target)
        return add(position, back, -depth) if is_ahead else self.point_ahead()

    def view_matrix(self, alpha: float, mouse: MouseMotion) -> Array:
        """Return the 4x4 view matrix at `alpha` of the way through the latest tick."""
        position = self.camera_position()
        start, end = self._start_of_tick(position), CameraState(self.camera, position, self.target)
        # Only `constrain` knows how far a blocked camera may go, and only a tick may call it.
        mouse = NO_MOUSE if self.is_blocked else mouse
        eye, matrix = pose_between(self, start, end, alpha, mouse)
        view = np.eye(4)
        view[:3, :3] = matrix
        view[:3, 3] = -view[:3, :3] @ eye
        return view

    def _start_of_tick(self, position: Vector) -> CameraState | None:
        """Return the state to interpolate from, now that the camera is at `position`.

        If the program has moved or turned the camera, that is a jump, and there is none. But a
        small push, such as holds an eye height, takes away only the motion along that push.
        """
        start, end = self.tick_start.get(SingleCamera.NAME), self.motion.position
        if not start or self.camera.rows() != self.rows:
            return None
        if position == end:
            return start
        if math.dist(position, end) > 2 * self.travel:
            return None
        push, way_back = unit(subtract(position, end)), subtract(start.position, end)
        across_the_push = add(way_back, push, -dot(way_back, push))
        return start._replace(position=add(position, across_the_push))
