"""The app's own flight, for any camera in any program. It needs neither pyglet nor OpenGL."""

import math
from collections.abc import Callable
from contextlib import nullcontext

import numpy as np
from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.camera import Camera, EulerCamera
from spacesim.camera.projection import check_fov
from spacesim.defaults import FOV
from spacesim.errors import unknown
from spacesim.flight.actions import ACTIONS, STEERING, after, do_nothing
from spacesim.flight.flying.helm import Constraint, Helm
from spacesim.flight.flying.motion import GLIDE, Motion
from spacesim.flight.flying.navigator import MODES, Mode
from spacesim.flight.flying.pilot import Pilot
from spacesim.flight.flying.zoom import ZOOM, in_degrees
from spacesim.flight.ticks import LONGEST_FRAME, FixedTimestep
from spacesim.rotation.vectors import ZERO, Array, Vector, unit, vector

PRESSES = {"faster": Motion.faster, "slower": Motion.slower, "flight_assist": Motion.flight_assist}
FLY_ACTIONS = (*(a for a in ACTIONS if a in STEERING), *ZOOM, *PRESSES, "mode", "screenshot")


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
        constrain: Takes a position and gives the one that is allowed. It is called at each tick.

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
        if not max_dt > 0:
            raise ValueError(f"max_dt must be positive, not {max_dt}")
        self.pilot = Pilot()  # which `spacesim.embed.attach` gives its devices
        self._timestep = FixedTimestep(max_dt)
        self._record: Callable[..., None] | None = None
        self._shoot: Callable[[], object] = do_nothing
        self._helm = Helm(camera, "free", (0.0, 1.0, 0.0), ZERO, in_degrees(FOV))
        self.speed, self.glide, self.fov, self.constrain = speed, glide, fov, constrain
        self.up, self.target, self.mode = up, target, mode
        self._start_at_rest()

    def __repr__(self) -> str:
        mode = "" if self.mode == "free" else f", mode={self.mode!r}"
        return f"FlyController({self.camera!r}, speed={self.speed}{mode})"

    def __getstate__(self) -> dict[str, object]:
        """A pickle or a copy flies on by itself, with no window and no recording."""
        pilot = self.pilot.without_devices()
        return vars(self) | {"pilot": pilot, "_record": None, "_shoot": do_nothing}

    # Input

    def press(self, action: str) -> None:
        """A key has gone down.

        Args:
            action: What lasts until `release`: "forward", "back", "left", "right", "up", "down",
                "pitch_up", "pitch_down", "yaw_left", "yaw_right", "roll_left", "roll_right",
                "boost", "brake", "zoom_in" or "zoom_out". Or what happens once: "faster",
                "slower", "flight_assist", "mode", or "screenshot", which adds a shot to any
                recording.
        """
        self.pilot.press(_action(action), action)

    def release(self, action: str) -> None:
        """The key of `action` has come up."""
        self.pilot.release(_action(action))

    def release_all(self) -> None:
        """Call this when your window loses the focus, since the releases then go elsewhere."""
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
        self.pilot.look(math.degrees(pitch), math.degrees(yaw))

    def pan(self, right: float, up: float) -> None:
        """Move the camera and the target together, over the next update's ticks.

        Args:
            right: In heights of the view, at the target's distance.
            up: Likewise.
        """
        most = limits.PAN
        self.pilot.pan(_within("right", right, -most, most), _within("up", up, -most, most))

    def dolly(self, factor: float) -> None:
        """Multiply the distance to the target by `factor`, over the next update's ticks."""
        self.pilot.dolly(_within("factor", factor, 1 / limits.DOLLY, limits.DOLLY))

    # Each frame

    def update(self, dt: float) -> None:
        """Move the camera by the whole ticks that are due. The rest of the time is carried over.

        Args:
            dt: The seconds since the last update.
        """
        if not 0 <= dt < math.inf:
            raise ValueError(f"dt must be finite and not negative, not {dt}")
        helm, constrain = self._helm, self._constrain
        if step := helm.follow_camera(recording=self._record is not None):
            self._note(**step)
        presses = self.pilot.take_presses()
        for action in presses:
            self._do(action)
        with helm.all_or_nothing(self._timestep, self.pilot) if constrain else nullcontext():
            ticks = self._timestep.ticks(float(dt))
            steps = helm.fly(self.pilot.take_inputs(ticks), ticks, constrain) if ticks else []
        for step in steps:
            self._note(**step)
        for _ in range(presses.count("screenshot")):
            self._shoot()

    def _do(self, action: str) -> None:
        if action in PRESSES:
            PRESSES[action](self._helm.motion)
            self._note(press=action)
        elif action == "mode":
            try:
                self.mode = after(MODES, self.mode)
            except ValueError:  # such as an orbit from the target itself
                self.mode = "free"

    def view_matrix(self) -> Array:
        """As `camera.view_matrix()`, but between the last two ticks, so that motion is smooth."""
        return self._helm.trail.moved_to(*self._helm.pose()).view_matrix(self._timestep.alpha)

    # Settings

    @property
    def camera(self) -> Camera:
        return self._helm.grip.camera

    @camera.setter
    def camera(self, camera: Camera) -> None:
        self._helm.grip.camera = camera

    @property
    def enabled(self) -> bool:
        """While this is False the controller takes no input, and it lets go of what was held."""
        return self.pilot.enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self.pilot.enabled = bool(enabled)

    @property
    def mode(self) -> Mode:
        return self._helm.navigator.mode

    @mode.setter
    def mode(self, mode: Mode) -> None:
        if mode not in MODES:
            raise ValueError(unknown("mode", str(mode), MODES))
        if self._record:
            check_replayable(self.camera, mode, self.fov)
        self._aim(mode, self._helm.navigator.target)

    @property
    def target(self) -> Array:
        """A copy, in world coordinates."""
        return np.array(self._helm.navigator.target)

    @target.setter
    def target(self, target: ArrayLike) -> None:
        self._aim(self.mode, _point("target", target))

    def _aim(self, mode: Mode, target: Vector) -> None:
        if mode == "orbit" and target == self._helm.pose()[0]:
            raise ValueError(f"the camera is at its target, {target}, and cannot orbit that")
        self._helm.navigator.set(mode=mode, target=target)
        self._note(mode=mode, target=target)

    @property
    def up(self) -> Array:
        """A copy, of length 1."""
        return np.array(self._up)

    @up.setter
    def up(self, up: ArrayLike) -> None:
        self._up = unit(vector(up, "up"), "up")
        self._helm.navigator.set(up=self._up)
        self._note(up=self._up)

    @property
    def speed(self) -> float:
        return self._helm.motion.cruise

    @speed.setter
    def speed(self, speed: float) -> None:
        self._helm.motion.set_cruise(_within("speed", speed, limits.LEAST_SIZE, limits.SIZE))
        self._note(speed=self.speed)

    @property
    def velocity(self) -> Array:
        """A copy, in world coordinates and in units a second."""
        return np.array(self._helm.motion.velocity)

    @velocity.setter
    def velocity(self, velocity: ArrayLike) -> None:
        self._helm.motion.velocity = _point("velocity", velocity)
        self._note(velocity=self._helm.motion.velocity)

    @property
    def glide(self) -> float:
        return self._helm.motion.glide

    @glide.setter
    def glide(self, seconds: float) -> None:
        self._helm.motion.glide = _within("glide", seconds, 0, limits.GLIDE_SECONDS)
        self._note(glide=self.glide)

    @property
    def fov(self) -> float:
        degrees = self._helm.navigator.zoom.fov
        return self._fov if in_degrees(self._fov) == degrees else math.radians(degrees)

    @fov.setter
    def fov(self, fov: float) -> None:
        check_fov(fov)
        if self._record:
            check_replayable(self.camera, self.mode, fov)
        self._fov = float(fov)  # so that it reads back to the last digit
        self._helm.navigator.zoom.set(in_degrees(fov))
        self._note(fov=in_degrees(fov))

    @property
    def constrain(self) -> Constraint | None:
        return self._constrain

    @constrain.setter
    def constrain(self, constrain: Constraint | None) -> None:
        if not (constrain is None or callable(constrain)):
            raise ValueError(f"constrain must be a function or None, not {constrain!r}")
        self._constrain = constrain

    # Recording

    def start_recording(
        self, record: Callable[..., None] | None, shoot: Callable[[], object] = do_nothing
    ) -> None:
        """From now on, call `record` with the keys of each step of a flight. None ends that.

        A recording starts at rest, as its replay does. "screenshot" calls `shoot`.
        `spacesim.embed.record` does all this, and writes the file.
        """
        self._record, self._shoot = record, shoot
        if record:
            self._start_at_rest()
            record(speed=self.speed, glide=self.glide)

    def _start_at_rest(self) -> None:
        old = self._helm.navigator
        self._helm = Helm(self.camera, old.mode, self._up, old.target, old.zoom.fov)
        self._helm.motion.set_cruise(old.motion.cruise)
        self._helm.motion.glide = old.motion.glide

    def _note(self, **step: object) -> None:
        if self._record:
            self._record(**step)


def check_replayable(camera: Camera, mode: Mode, fov: float) -> None:
    """A controller allows a little more than a flight does."""
    if mode != "free" and isinstance(camera, EulerCamera):
        raise ValueError("an EulerCamera can be recorded in free flight only")
    _within("a recording's fov, in degrees,", in_degrees(fov), limits.LEAST_FOV, limits.FOV)


def _action(action: str) -> str:
    if action not in FLY_ACTIONS:
        raise ValueError(unknown("action", str(action), FLY_ACTIONS))
    return action


def _within(name: str, value: float, least: float, most: float) -> float:
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least:g} to {most:g}, not {value}")
    return float(value)


def _point(name: str, value: ArrayLike) -> Vector:
    most = limits.COORDINATE
    x, y, z = (_within(name, part, -most, most) for part in vector(value, name))
    return x, y, z
