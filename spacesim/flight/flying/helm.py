"""Flying one camera that belongs to another program, and telling a recording of every step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.flight.flying.motion import Motion
from spacesim.flight.flying.navigator import Mode, Navigator
from spacesim.flight.flying.pilot import Inputs
from spacesim.flight.flying.steering import CameraGrip
from spacesim.flight.flying.trail import Trail
from spacesim.flight.ticks import TICK_RATE
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector, vector

Constraint = Callable[[Array], ArrayLike]  # from a position to the one that is allowed
StepKeys = dict[str, object]  # of one step of a flight


def _step(inputs: Inputs, ticks: int) -> StepKeys:
    return {**inputs._asdict(), "seconds": ticks / TICK_RATE}


class Helm:
    """What is behind a `FlyController`. It does to its camera what a replay does to the ship.

    The camera starts at rest, in the attitude that `mode` asks for. `fov` is in degrees.
    """

    def __init__(self, camera: Camera, mode: Mode, up: Vector, target: Vector, fov: float) -> None:
        self.grip = CameraGrip(camera)
        self.motion = Motion(self.pose()[0], 1.0)
        self.navigator = Navigator(self.grip, self.motion, fov, up, target)
        self.navigator.set(mode=mode)
        if not has_diverged(camera.rows()):
            self.navigator.settle()
        self.trail = Trail(*self.pose())

    def pose(self) -> tuple[Vector, Rows]:
        camera = self.grip.camera
        return tuple(camera.position.tolist()), camera.rows()

    def follow_camera(self, recording: bool) -> StepKeys:
        """Go on from wherever the program has put the camera. Gives the step that does the same."""
        position, rows = self.pose()
        moved, turned = position != self.trail.position, rows != self.trail.rows
        step: StepKeys = {"position": position} if moved else {}
        if not (moved or turned):
            return step
        if has_diverged(rows):
            self.motion.position = position
        else:
            if turned and recording:
                # A replay sets the orientation from these four numbers. Doing so here too keeps
                # the two equal to the last bit.
                camera = self.grip.camera
                step["orientation"] = camera.orientation = camera.orientation.wxyz
            self.navigator.place(position, turned)
        self.trail = self.trail.moved_to(*self.pose())
        return step

    def fly(self, inputs: Inputs, ticks: int, constrain: Constraint | None) -> list[StepKeys]:
        """Gives the steps that do the same."""
        camera, steps = self.grip.camera, []
        for _ in range(ticks):
            if constrain:
                steps += self._constrained_tick(inputs.part(1 / ticks), constrain)
            else:
                self._tick(inputs, 1 / ticks)
            self.trail.extend(self.motion.position, camera.rows(), ticks)
        camera.position = self.motion.position
        return steps or [_step(inputs, ticks)]

    def _tick(self, inputs: Inputs, share: float) -> None:
        self.navigator.zoom.tick(inputs.hold)
        if not has_diverged(self.trail.rows):
            self.navigator.tick(inputs, share)

    def _constrained_tick(self, inputs: Inputs, constrain: Constraint) -> list[StepKeys]:
        """A replay has no `constrain`, so the tick is a step, and any correction another."""
        self._tick(inputs, 1.0)
        wanted = self.motion.position
        allowed = vector(constrain(np.array(wanted)), "the position that `constrain` gives")
        if allowed == wanted:
            return [_step(inputs, 1)]
        self.navigator.place(allowed)
        return [_step(inputs, 1), {"position": allowed}]

    @contextmanager
    def all_or_nothing(self, *others: object) -> Iterator[None]:
        """If the block raises, the camera, its flight and the `others` are as they were."""
        navigator = self.navigator
        parts = self.grip.camera, self.motion, self.trail, navigator, navigator.leveller
        saved = [(part, vars(part).copy()) for part in (*parts, navigator.zoom, *others)]
        try:
            yield
        except BaseException:
            for part, attributes in saved:
                vars(part).update(attributes)
            raise
