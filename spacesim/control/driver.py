"""Flies cameras tick by tick. The app and `FlyController` both fly through this class."""

import math
from collections.abc import Collection, Sequence
from copy import copy
from typing import Any, NamedTuple

from spacesim.camera import Camera
from spacesim.control.aim import Aim
from spacesim.control.collision import Sphere, end_of_move
from spacesim.control.distance import factor_into_range, least_distance
from spacesim.control.input_state import Inputs
from spacesim.control.levelling import Leveller
from spacesim.control.manual import ManualControls
from spacesim.control.mode import ORBITING_MODES, Mode
from spacesim.control.motion import Motion
from spacesim.control.navigator import FreeFlight, LevelFlight, Walk
from spacesim.control.orbits import Orbit, Trackball
from spacesim.control.settings import DriverSettings, Range
from spacesim.control.steering import Steerable
from spacesim.control.ticks import TICK_RATE
from spacesim.control.transition import Transition
from spacesim.control.zoom import Zoom
from spacesim.rotation.formulas import transposed
from spacesim.rotation.vectors import ZERO, Vector, add, apply, subtract, unit

NAVIGATORS: dict[Mode, type[FreeFlight]] = {
    "free": FreeFlight,
    "level": LevelFlight,
    "walk": Walk,
    "orbit": Orbit,
    "trackball": Trackball,
}


class CameraState(NamedTuple):
    """A camera's attitude at one moment, with the position and the target of that moment."""

    camera: Camera | None  # None if it has diverged
    position: Vector
    target: Vector


class CameraDriver:
    """Holds what all modes share, and gives the inputs to the `navigator` of the present one.

    It remembers how each tick began, so that the time in between can be drawn. It also flies a
    `Transition`, until any input takes over.
    """

    def __init__(
        self,
        cameras: Steerable,
        position: Vector,
        cruise: float,
        fov: float,
        settings: DriverSettings,
    ) -> None:
        self.cameras, self.settings = cameras, settings
        self.motion = Motion(position)
        self.controls = ManualControls(self.motion, cruise)
        self.leveller, self.zoom = Leveller(cameras, settings), Zoom(fov)
        self.target = ZERO
        self.mode: Mode = "free"
        self.navigator = FreeFlight(self)
        self.tick_start: dict[str, CameraState] = {}  # by the camera's name; empty after a jump
        self.transition: Transition | None = None

    # Settings

    def configure(self, **changes: Any) -> None:
        """Change some of the settings. The camera eases into any new range."""
        self.settings = self.leveller.settings = self.settings._replace(**changes)

    def set_ranges(self, distances: Range | None = None, pitches: Range | None = None) -> None:
        """Change the range of distance, or that of pitch in degrees."""
        if distances:
            self.configure(distance_range=distances)
        if pitches:
            self.configure(pitch_range=tuple(map(math.radians, pitches)))

    def set(
        self, mode: Mode | None = None, up: Vector | None = None, target: Vector | None = None
    ) -> None:
        """Change the mode, the up or the target. The camera then eases to the new attitude."""
        if mode and mode != self.mode:
            self.mode, self.navigator = mode, NAVIGATORS[mode](self)
            if self.orbits:  # where the same throw would mean another speed
                self.controls.cut_thrust()
        if up:
            self.configure(up=unit(up))
        self.target = target or self.target
        self.transition, self.leveller.settled = None, False

    @property
    def orbits(self) -> bool:
        """Whether the mode goes round the target."""
        return self.mode in ORBITING_MODES

    @property
    def fine_aim(self) -> bool:
        return self.settings.fine_aim

    @property
    def fov(self) -> float:
        """The vertical field of view, in degrees. Setting it is a jump."""
        return self.zoom.fov

    @fov.setter
    def fov(self, fov: float) -> None:
        self.zoom.set(fov)

    # What is seen

    def aim(self, solids: Sequence[Sphere] = ()) -> Aim:
        """Return how fine the controls are now. A mouse scales its own turns by this."""
        return self.navigator.fine_aim(solids) if self.fine_aim else Aim()

    def ray(self, right: float, up: float) -> Vector:
        """Return the direction that is seen so many heights of the view from its centre."""
        height = 2 * math.tan(math.radians(self.fov) / 2)
        return unit(apply(transposed(self.cameras.axes()), (right * height, up * height, -1.0)))

    def point_ahead(self) -> Vector:
        """Return a default target: the point two seconds of cruising along the line of sight."""
        position = self.motion.position
        ahead = max(2 * self.controls.first_cruise, least_distance(position))
        return add(position, self.cameras.axes()[2], -ahead)

    def states(self) -> dict[str, CameraState]:
        """Return the present state of each camera that is shown."""
        return {
            name: CameraState(copy(camera), self.motion.position, self.target)
            for name, camera in self.cameras.in_view().items()
        }

    def fov_between(self, alpha: float) -> float:
        """Return the field of view at `alpha` of the way through the latest tick."""
        return self.fov + (self.zoom.fov_before - self.fov) * (1 - alpha)

    # Flying

    def begin_tick(self, held: Collection[str]) -> None:
        """Start a tick, whoever will fly it."""
        self.tick_start = self.states()
        self.zoom.tick(held)

    def tick(self, inputs: Inputs, share: float, solids: Sequence[Sphere] = ()) -> None:
        """Fly one tick under manual control, with `share` of the inputs' turn, pan and dolly."""
        if self.transition and not (inputs.hold or inputs.steers):
            self._follow(self.transition, solids)
            return
        self.transition = None
        self.controls.aim = self.aim(solids).share if self.fine_aim else 1.0
        self.navigator.fly(inputs, share, solids)
        if inputs.pans_or_dollies:
            self.navigator.pan_and_dolly(inputs, share, solids)

    def at_once(self, inputs: Inputs, solids: Sequence[Sphere] = ()) -> None:
        """Apply all of the inputs' turn, pan and dolly, with no time passing."""
        self.navigator.turn_at_once(inputs.turn, solids)
        if inputs.pans_or_dollies:
            self.navigator.pan_and_dolly(inputs, 1.0, solids)

    def place(self, position: Vector, turned: bool = False) -> None:
        """Continue from where the camera has been put, and perhaps `turned`."""
        if turned:
            self.leveller.settled = False
        self.navigator.place(position)

    def jumped(self) -> None:
        """Draw nothing between the old pose and the new one."""
        self.tick_start = {}

    def stop(self) -> None:
        """End any move and any turn at once."""
        self.controls.release()
        self.motion.velocity = self.motion.spin = ZERO
        self.navigator, self.transition = NAVIGATORS[self.mode](self), None

    def move_to(self, position: Vector, target: Vector, top: Vector | None, seconds: float) -> None:
        """Start to move to a place that faces a target, or the nearest that the ranges allow."""
        wanted, here = unit(subtract(target, position)), self.motion.position
        gaze = self.navigator.allowed_gaze(wanted)
        if self.orbits:
            factor = factor_into_range(position, target, self.settings.distance_range)
            if gaze != wanted or factor != 1:
                position = add(target, gaze, -factor * math.dist(position, target))
            if not self.leveller.settled:  # the move starts round a point on the line of sight
                ahead = math.dist(here, self.target) or math.dist(position, target)
                self.target = add(here, self.cameras.axes()[2], -ahead)
        self.stop()
        ticks = round(seconds * TICK_RATE)
        self.transition = Transition(position, target, gaze, top or self.settings.up, ticks)
        if not ticks:
            self._follow(self.transition, ())
            self.jumped()

    def _follow(self, transition: Transition, solids: Sequence[Sphere]) -> None:
        """Fly one tick of a transition."""
        if self.navigator.is_level:
            transition.turn_level(self.cameras, self.leveller)
        else:
            transition.turn_freely(self.cameras)
        start, back = self.motion.position, self.cameras.axes()[2] if self.orbits else None
        end, self.target = transition.next_place(start, self.target, back)
        self.motion.position = end_of_move(start, end, solids)
        done = transition._replace(ticks_done=transition.ticks_done + 1)
        self.transition = None if transition.is_last_tick else done
