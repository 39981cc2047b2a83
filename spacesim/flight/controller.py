"""The app's own flight, for any camera in any program. It needs neither pyglet nor OpenGL."""

import math
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from typing import Any

from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.camera import Camera, EulerCamera
from spacesim.camera.projection import check_fov
from spacesim.defaults import FOV, FOV_DEGREES
from spacesim.errors import unknown
from spacesim.flight.actions import ACTIONS, STEERING, do_nothing, next_choice
from spacesim.flight.control.input_state import NO_MOUSE, InputState
from spacesim.flight.control.linked_array import linked_array
from spacesim.flight.control.motion import GLIDE, Motion
from spacesim.flight.control.navigator import MODES, Mode
from spacesim.flight.control.single_driver import Constraint, SingleCameraDriver, StepKeys
from spacesim.flight.control.zoom import ZOOM, in_degrees
from spacesim.flight.controller_state import load_state, save_state
from spacesim.flight.ticks import LONGEST_FRAME, FixedTimestep
from spacesim.rotation.vectors import ZERO, Array, Vector, unit, vector

PRESSES = {"faster": Motion.faster, "slower": Motion.slower, "flight_assist": Motion.flight_assist}
FLY_ACTIONS = (*(a for a in ACTIONS if a in STEERING), *ZOOM, *PRESSES, "mode", "screenshot")
# Any other attribute of a controller is a subclass's or the program's, and is pickled as it is.
OWN_ATTRIBUTES = (
    *("input_state", "_driver", "_timestep", "_mouse", "_record", "_take_shot"),
    *("_constrain", "_up", "_fov"),
)


class FlyController:
    """Flies a camera as spacesim's window does: eased, at 120 ticks a second.

    Tell it of keys and of the mouse, call `update` once a frame, and draw with `view_matrix`. You
    may also move or turn the camera yourself between two updates. A bad argument raises ValueError
    and changes nothing. All arguments but `max_dt` are also attributes that can be set.

    Args:
        camera: Any `Camera`. A `MatrixCamera` that has diverged stays where it is.
        speed: The cruising speed, in units a second.
        max_dt: The most seconds that one `update` covers, so that there is no leap after a stall.
        mode: "free" turns about the camera's own axes. "level" keeps the horizon level. "orbit"
            goes round `target`. The camera takes this mode's attitude at once, and eases to that
            of any later one.
        up: The world's up, for "level" and "orbit".
        target: What "orbit" goes round, and what `pan` and `dolly` measure from.
        glide: The velocity's time constant, in seconds. With 0 the camera stops at once.
        fov: The vertical field of view, in radians. "zoom_in" and "zoom_out" change it.
        constrain: Takes a position and returns the one that is allowed. It is called at each tick.

    >>> from spacesim import QuaternionCamera
    >>> controller = FlyController(QuaternionCamera(position=(0, 0, 10)), speed=5)
    >>> controller.press("forward")
    >>> for _ in range(120):
    ...     controller.update(1 / 60)
    >>> controller.camera.position.round(1)
    array([0. , 0. , 2.6])
    """

    def __init__(
        self,
        camera: Camera,
        speed: float = 10.0,
        max_dt: float = LONGEST_FRAME,
        *,
        mode: Mode = "free",
        up: ArrayLike = (0, 1, 0),
        target: ArrayLike = ZERO,
        glide: float = GLIDE,
        fov: float = FOV,
        constrain: Constraint | None = None,
    ) -> None:
        if not _number("max_dt", max_dt) > 0:
            raise ValueError(f"max_dt must be positive, not {max_dt}")
        self._make_parts(_camera(camera), max_dt)
        self.speed, self.glide, self.fov, self.constrain = speed, glide, fov, constrain
        self.up, self.target, self.mode = up, target, mode
        self._start_at_rest()

    def _make_parts(self, camera: Camera, max_dt: float) -> None:
        self.input_state = InputState()  # which `spacesim.embed.attach` gives its devices
        self._driver = SingleCameraDriver(camera, FOV_DEGREES, (0.0, 1.0, 0.0), ZERO)
        self._timestep = FixedTimestep(max_dt)
        self._mouse = NO_MOUSE  # as it was at the latest update
        self._record: Callable[..., None] | None = None
        self._take_shot: Callable[[], object] = do_nothing

    def __repr__(self) -> str:
        mode = "" if self.mode == "free" else f", mode={self.mode!r}"
        return f"FlyController({self.camera!r}, speed={self.speed}{mode})"

    def __getstate__(self) -> dict[str, Any]:
        """Return plain values. A pickle or a copy flies on with no window and no recording."""
        state = save_state(self._driver, self.input_state, self._timestep)
        # No device would release its keys in a copy, so only what `press` holds stays held.
        state["down"] = {key: action for key, action in state["down"].items() if key == action}
        return state | {
            "camera": self.camera,
            "constrain": self._constrain,
            "up": self._up,
            "fov": self._fov,
            "other_attributes": {
                name: value for name, value in vars(self).items() if name not in OWN_ATTRIBUTES
            },
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_helm" in state:
            from spacesim.flight.flying import upgraded_state

            state = upgraded_state(state)
        self._make_parts(state["camera"], state["max_dt"])
        load_state(state, self._driver, self.input_state, self._timestep)
        self.constrain, self._up, self._fov = state["constrain"], state["up"], state["fov"]
        self._mouse = self.input_state.mouse_motion()
        vars(self).update(state["other_attributes"])

    # Input

    def press(self, action: str) -> None:
        """Report that the key of an action has gone down.

        Args:
            action: What lasts until `release`: "forward", "back", "left", "right", "up", "down",
                "pitch_up", "pitch_down", "yaw_left", "yaw_right", "roll_left", "roll_right",
                "boost", "brake", "zoom_in" or "zoom_out". Or what happens once: "faster",
                "slower", "flight_assist", "mode", or "screenshot", which adds a shot to any
                recording.
        """
        self.input_state.press(_action(action), action)

    def release(self, action: str) -> None:
        """Report that the key of an action has come up."""
        self.input_state.release(_action(action))

    def release_all(self) -> None:
        """Release every action. Call this when your window loses the focus."""
        for action in FLY_ACTIONS:
            self.release(action)

    def look(self, pitch: float, yaw: float) -> None:
        """Turn as a mouse does: without easing, over the next update's ticks.

        In "orbit" that carries the camera round the target.

        Args:
            pitch: Radians by which to lift the nose.
            yaw: Radians by which to turn it left.
        """
        most = math.radians(limits.TURN_DEGREES)
        pitch, yaw = _within("pitch", pitch, -most, most), _within("yaw", yaw, -most, most)
        self.input_state.look(math.degrees(pitch), math.degrees(yaw))

    def pan(self, right: float, up: float) -> None:
        """Move the camera and the target together, over the next update's ticks.

        Args:
            right: In heights of the view, at the target's distance.
            up: Likewise.
        """
        most = limits.PAN
        self.input_state.pan(_within("right", right, -most, most), _within("up", up, -most, most))

    def dolly(self, factor: float) -> None:
        """Multiply the distance to the target by `factor`, over the next update's ticks."""
        self.input_state.dolly(_within("factor", factor, 1 / limits.DOLLY, limits.DOLLY))

    # Each frame

    def update(self, dt: float) -> None:
        """Move the camera by the whole ticks that are due. The rest of the time is carried over.

        Args:
            dt: The seconds since the last update.
        """
        if not 0 <= _number("dt", dt) < math.inf:
            raise ValueError(f"dt must be finite and not negative, not {dt}")
        if step := self._driver.follow_camera(recording=self._record is not None):
            self._note(**step)
        presses = self.input_state.take_presses()
        for action in presses:
            self._do_press(action)
        steps = self._fly_or_undo(float(dt)) if self._constrain else self._fly(float(dt))
        self._mouse = self.input_state.mouse_motion()
        for step in steps:
            self._note(**step)
        for _ in range(presses.count("screenshot")):
            self._take_shot()

    def _fly_or_undo(self, dt: float) -> list[StepKeys]:
        """Fly, but leave everything as it was if the program's `constrain` raises an error."""
        parts = self._driver, self.input_state, self._timestep
        state, camera = save_state(*parts), copy(self.camera)
        try:
            return self._fly(dt)
        except BaseException:
            load_state(state, *parts)
            self.camera.copy_from(camera)
            raise

    def _fly(self, dt: float) -> list[StepKeys]:
        """Run the ticks that are due, and return the steps of a flight that do the same."""
        if not (ticks := self._timestep.ticks(dt)):
            return []
        return self._driver.fly(self.input_state.take_inputs(ticks), ticks, self._constrain)

    def _do_press(self, action: str) -> None:
        """Do an action that happens once."""
        if action in PRESSES:
            PRESSES[action](self._driver.motion)
            self._note(press=action)
        elif action == "mode":
            try:
                self.mode = next_choice(MODES, self.mode)
            except ValueError:  # such as an orbit from the target itself
                self.mode = "free"

    def view_matrix(self) -> Array:
        """Return the camera's view matrix between the last two ticks, so that motion is smooth."""
        return self._driver.view_matrix(self._timestep.alpha, self._mouse)

    @property
    def view_fov(self) -> float:
        """The field of view to draw with. It is `fov` between the last two ticks of a zoom."""
        degrees = self._driver.fov_between(self._timestep.alpha)
        return self.fov if degrees == self._driver.fov else math.radians(degrees)

    # Settings

    @property
    def camera(self) -> Camera:
        return self._driver.camera

    @camera.setter
    def camera(self, camera: Camera) -> None:
        self._driver.camera = _camera(camera)

    @property
    def pilot(self) -> InputState:
        """The name that `input_state` had in version 1.1."""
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
        return self._driver.mode

    @mode.setter
    def mode(self, mode: Mode) -> None:
        if mode not in MODES:
            raise ValueError(unknown("mode", str(mode), MODES))
        if self._record:
            check_replayable(self.camera, mode, self.fov)
        self._set_mode_and_target(mode, self._driver.target)

    @property
    def target(self) -> Array:
        """The point that an orbit goes round, in world coordinates."""
        return linked_array(self._driver.target, self, "target")

    @target.setter
    def target(self, target: ArrayLike) -> None:
        self._set_mode_and_target(self.mode, _point("target", target))

    def _set_mode_and_target(self, mode: Mode, target: Vector) -> None:
        """Set the mode and the target together, and refuse an orbit from the target itself."""
        if mode == "orbit" and target == self._driver.camera_position():
            raise ValueError(f"the camera is at its target, {target}, and cannot orbit that")
        self._driver.set(mode=mode, target=target)
        self._note(mode=mode, target=target)

    @property
    def up(self) -> Array:
        """The world's up, with length 1."""
        return linked_array(self._up, self, "up")

    @up.setter
    def up(self, up: ArrayLike) -> None:
        self._up = unit(vector(up, "up"), "up")
        self._driver.set(up=self._up)
        self._note(up=self._up)

    @property
    def speed(self) -> float:
        return self._driver.motion.cruise

    @speed.setter
    def speed(self, speed: float) -> None:
        self._driver.motion.set_cruise(_within("speed", speed, limits.LEAST_SIZE, limits.SIZE))
        self._note(speed=self.speed)

    @property
    def velocity(self) -> Array:
        """The camera's velocity, in world coordinates and in units a second."""
        return linked_array(self._driver.motion.velocity, self, "velocity")

    @velocity.setter
    def velocity(self, velocity: ArrayLike) -> None:
        self._driver.motion.velocity = _point("velocity", velocity)
        self._note(velocity=self._driver.motion.velocity)

    @property
    def glide(self) -> float:
        return self._driver.motion.glide

    @glide.setter
    def glide(self, seconds: float) -> None:
        self._driver.motion.glide = _within("glide", seconds, 0, limits.GLIDE_SECONDS)
        self._note(glide=self.glide)

    @property
    def fov(self) -> float:
        degrees = self._driver.fov
        return self._fov if in_degrees(self._fov) == degrees else math.radians(degrees)

    @fov.setter
    def fov(self, fov: float) -> None:
        check_fov(_number("fov", fov))
        if self._record:
            check_replayable(self.camera, self.mode, fov)
        self._fov = float(fov)  # so that it reads back to the last digit
        self._driver.fov = in_degrees(fov)
        self._note(fov=in_degrees(fov))

    @property
    def constrain(self) -> Constraint | None:
        return self._constrain

    @constrain.setter
    def constrain(self, constrain: Constraint | None) -> None:
        if not (constrain is None or callable(constrain)):
            raise ValueError(f"constrain must be a function or None, not {constrain!r}")
        self._constrain: Constraint | None = constrain

    # Recording

    def start_recording(
        self, record: Callable[..., None] | None, shoot: Callable[[], object] = do_nothing
    ) -> None:
        """From now on, call `record` with the keys of each step of a flight. None ends that.

        A recording starts at rest, as its replay does. "screenshot" calls `shoot`.
        `spacesim.embed.record` does all this, and writes the file.
        """
        self._record, self._take_shot = record, shoot
        if record:
            self._start_at_rest()
            record(speed=self.speed, glide=self.glide)

    def _start_at_rest(self) -> None:
        """Start with a new driver, which keeps only the settings. A replay starts the same way."""
        old = self._driver
        self._driver = SingleCameraDriver(old.camera, old.fov, self._up, old.target)
        self._driver.motion.set_cruise(old.motion.cruise)
        self._driver.motion.glide = old.motion.glide
        self._driver.start(old.mode)

    def _note(self, **step: object) -> None:
        """Add a step to the recording, if there is one."""
        if self._record:
            self._record(**step)


def check_replayable(camera: Camera, mode: Mode, fov: float) -> None:
    """Raise ValueError for what a controller allows but a flight file does not."""
    if mode != "free" and isinstance(camera, EulerCamera):
        raise ValueError("an EulerCamera can be recorded in free flight only")
    _within("a recording's fov, in degrees,", in_degrees(fov), limits.LEAST_FOV, limits.FOV)


def _action(action: str) -> str:
    if action not in FLY_ACTIONS:
        raise ValueError(unknown("action", str(action), FLY_ACTIONS))
    return action


def _camera(camera: Camera) -> Camera:
    if isinstance(camera, type) or not hasattr(camera, "rows"):
        raise ValueError(f"camera must be a camera, such as QuaternionCamera(), not {camera!r}")
    return camera


def _number(name: str, value: float) -> float:
    if not isinstance(value, str | bytes):
        with suppress(TypeError, ValueError, OverflowError):
            return float(value)
    raise ValueError(f"{name} must be a number, not {value!r}")


def _within(name: str, value: float, least: float, most: float) -> float:
    if not least <= _number(name, value) <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
    return float(value)


def _point(name: str, value: ArrayLike) -> Vector:
    most = limits.COORDINATE
    x, y, z = (_within(name, part, -most, most) for part in vector(value, name))
    return x, y, z
