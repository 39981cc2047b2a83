"""The attributes of a `FlyController`. Setting one checks it, and adds it to any recording."""

import math
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.camera import Camera
from spacesim.camera.projection import check_fov
from spacesim.control import controller_checks as checks
from spacesim.control.input_state import InputState
from spacesim.control.linked_array import linked_array
from spacesim.control.mode import MODES, ORBITING_MODES, Mode
from spacesim.control.single_driver import Constraint, SingleCameraDriver
from spacesim.control.zoom import in_degrees
from spacesim.errors import unknown
from spacesim.rotation.vectors import Array, Vector, unit, vector


class ControllerSettings:
    """The base class of `FlyController`, which holds all that can be read and set."""

    input_state: InputState
    _driver: SingleCameraDriver
    _record: Callable[..., None] | None
    _has_target = False  # the program has chosen a target, or has chosen to orbit the origin

    def _note(self, **step: object) -> None:
        """Add a step to the recording, if there is one."""
        if self._record:
            self._record(**step)

    def _check_recordable(self, **step: Any) -> None:
        """While recording, raise ValueError for a step with a point beyond a flight's limits."""
        for key in step.keys() & {"position", "target"} if self._record else ():
            checks.point(f"a recording's {key}", step[key])

    def _changed(self, **step: object) -> None:
        """Record what the program has set, and wake any window that draws on demand."""
        self._note(**step)
        self.input_state.on_change()

    @property
    def camera(self) -> Camera:
        """The camera that is flown."""
        return self._driver.camera

    @camera.setter
    def camera(self, camera: Camera) -> None:
        self._driver.camera = checks.checked_camera(camera)
        self.input_state.on_change()

    @property
    def pilot(self) -> InputState:
        """Another name for `input_state`, through which `attach` passes on the devices."""
        return self.input_state

    @property
    def enabled(self) -> bool:
        """While this is False the controller takes no input, and it lets go of what was held."""
        return self.input_state.enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self.input_state.enabled = bool(enabled)

    @property
    def mode(self) -> Mode:
        """The way of flying, which is "free", "level", "walk", "orbit" or "trackball"."""
        return self._driver.mode

    @mode.setter
    def mode(self, mode: Mode) -> None:
        if mode not in MODES:
            raise ValueError(unknown("mode", str(mode), MODES))
        if self._record:
            checks.replayable(self.camera, mode, self.fov)
        self._set_mode_and_target(mode, self._driver.target)
        self._has_target |= mode in ORBITING_MODES

    @property
    def target(self) -> Array:
        """The point that an orbit goes round, in world coordinates. `target[0] = 5` moves it."""
        return linked_array(self._driver.target, self, "target")

    @target.setter
    def target(self, target: ArrayLike) -> None:
        self._set_mode_and_target(self.mode, checks.point("target", target))
        self._has_target = True

    def _set_mode_and_target(self, mode: Mode, target: Vector) -> None:
        """Set the mode and the target together, and refuse an orbit from the target itself."""
        if mode in ORBITING_MODES and target == self._driver.camera_position():
            raise ValueError(f"the camera is at its target, {target}, and cannot orbit that")
        self._check_recordable(target=target)
        self._driver.set(mode=mode, target=target)
        self._changed(mode=mode, target=target)

    @property
    def up(self) -> Array:
        """The world's up, with length 1. Like `target`, it may be changed in place."""
        return linked_array(self._up, self, "up")

    @up.setter
    def up(self, up: ArrayLike) -> None:
        self._up = unit(vector(up, "up"), "up")
        self._driver.set(up=self._up)
        self._changed(up=self._up)

    @property
    def speed(self) -> float:
        """The cruising speed, in units a second."""
        return self._driver.controls.cruise

    @speed.setter
    def speed(self, speed: float) -> None:
        self._driver.controls.set_cruise(
            checks.within("speed", speed, limits.LEAST_SIZE, limits.SIZE)
        )
        self._changed(speed=self.speed)

    @property
    def velocity(self) -> Array:
        """The velocity in world coordinates, in units a second. It may be changed in place."""
        return linked_array(self._driver.motion.velocity, self, "velocity")

    @velocity.setter
    def velocity(self, velocity: ArrayLike) -> None:
        self._driver.motion.velocity = checks.point("velocity", velocity)
        self._changed(velocity=self._driver.motion.velocity)

    @property
    def glide(self) -> float:
        """The velocity's time constant, in seconds. With 0 the camera stops at once."""
        return self._driver.controls.glide

    @glide.setter
    def glide(self, seconds: float) -> None:
        self._driver.controls.glide = checks.within("glide", seconds, 0, limits.GLIDE_SECONDS)
        self._changed(glide=self.glide)

    @property
    def fov(self) -> float:
        """The vertical field of view, in radians. Draw with `view_fov`, which zooms smoothly."""
        degrees = self._driver.fov
        return self._fov if in_degrees(self._fov) == degrees else math.radians(degrees)

    @fov.setter
    def fov(self, fov: float) -> None:
        check_fov(checks.number("fov", fov))
        if self._record:
            checks.replayable(self.camera, self.mode, fov)
        self._fov = float(fov)  # so that it reads back to the last digit
        self._driver.fov = in_degrees(fov)
        self._changed(fov=in_degrees(fov))

    @property
    def constrain(self) -> Constraint | None:
        """A function from a position to the position that is allowed, or None."""
        return self._constrain

    @constrain.setter
    def constrain(self, constrain: Constraint | None) -> None:
        if not (constrain is None or callable(constrain)):
            raise ValueError(f"constrain must be a function or None, not {constrain!r}")
        self._constrain: Constraint | None = constrain
        self.input_state.on_change()

    @property
    def distance_range(self) -> tuple[float, float]:
        """The least and the most distance from the target, in an orbit and for `dolly`."""
        least, most = self._driver.settings.distance_range
        return least, math.inf if most == limits.SIZE else most

    @distance_range.setter
    def distance_range(self, distances: tuple[float, float]) -> None:
        least, most = checks.distance_range(distances)
        self._driver.set_ranges(distances=(least, min(most, limits.SIZE)))
        self._changed(distance_range=self._driver.settings.distance_range)

    @property
    def pitch_range(self) -> tuple[float, float]:
        """The least and the most pitch in a level mode, in radians. Looking down is negative."""
        return self._pitch_range

    @pitch_range.setter
    def pitch_range(self, pitches: tuple[float, float]) -> None:
        self._pitch_range = least, most = checks.pair(
            "pitch_range", pitches, -math.pi / 2, math.pi / 2
        )
        degrees = in_degrees(least), in_degrees(most)
        self._driver.set_ranges(pitches=degrees)
        self._changed(pitch_range=degrees)

    @property
    def fine_aim(self) -> bool:
        """Whether keys, sticks and an attached mouse turn more slowly below 60° of view."""
        return self._driver.fine_aim

    @fine_aim.setter
    def fine_aim(self, fine_aim: bool) -> None:
        if fine_aim not in (True, False):
            raise ValueError(f"fine_aim must be True or False, not {fine_aim!r}")
        self._driver.configure(fine_aim=bool(fine_aim))
        self._changed(fine_aim=self.fine_aim)
