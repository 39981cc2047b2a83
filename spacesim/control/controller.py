"""The app's own flight, for any camera in any program. It needs neither pyglet nor OpenGL."""

import math
from collections.abc import Callable
from copy import copy
from typing import Any

from numpy.typing import ArrayLike

from spacesim import limits
from spacesim.camera import Camera, EulerCamera
from spacesim.camera.matrix import refuse_diverged
from spacesim.control import controller_checks as checks
from spacesim.control.actions import ACTIONS, STEERING, do_nothing
from spacesim.control.controller_settings import ControllerSettings
from spacesim.control.controller_state import load_state, save_state, upgraded_state
from spacesim.control.fitting import fitted_view
from spacesim.control.input_state import NO_MOUSE, InputState
from spacesim.control.manual import GLIDE, ManualControls
from spacesim.control.mode import Mode, next_mode
from spacesim.control.settings import USUAL_PITCH_RANGE, DriverSettings
from spacesim.control.single_driver import Constraint, SingleCameraDriver, StepKeys
from spacesim.control.ticks import LONGEST_FRAME, FixedTimestep
from spacesim.control.zoom import ZOOM
from spacesim.defaults import FOV, FOV_DEGREES
from spacesim.errors import unknown
from spacesim.rotation.vectors import Array, Vector, finite_array, unit, vector

PRESSES = {
    "faster": ManualControls.faster,
    "slower": ManualControls.slower,
    "flight_assist": ManualControls.flight_assist,
}
FLY_ACTIONS = (*(a for a in ACTIONS if a in STEERING), *ZOOM, *PRESSES, "mode", "screenshot")
# Any other attribute of a controller is a subclass's or the program's, and is pickled as it is.
OWN_ATTRIBUTES = (
    *("input_state", "_driver", "_timestep", "_mouse", "_record", "_take_shot"),
    *("_constrain", "_up", "_fov", "_pitch_range", "_has_target", "_view_at_rest"),
)


class FlyController(ControllerSettings):
    """Flies a camera as spacesim's window does, with eased motion at 120 ticks a second.

    Tell it of keys and of the mouse, call `update` once a frame, and draw with `view_matrix`. You
    may also move or turn the camera yourself between two updates. All arguments but `max_dt` are
    also attributes that can be set.

    Args:
        camera: Any `Camera`. A `MatrixCamera` that has diverged stays where it is.
        speed: The cruising speed, in units a second.
        max_dt: The most seconds that one `update` covers, so that there is no leap after a stall.
        mode: "free" turns about the camera's own axes. "level" keeps the horizon level, and "walk"
            also keeps forward on the ground. "orbit" goes round `target` with a level horizon, and
            "trackball" about the camera's own axes. The camera takes this mode's attitude at once,
            and eases to that of any later one.
        up: The world's up, for "level", "walk" and "orbit".
        target: What "orbit" and "trackball" go round, and what `pan` and `dolly` measure from.
            With none it is the origin, but the action "mode" then orbits what is ahead.
        glide: The velocity's time constant, in seconds. With 0 the camera stops at once.
        fov: The vertical field of view, in radians. The default is 60°. The zoom keys change it.
        constrain: Takes a position and returns the one that is allowed. It is called at each tick,
            and several times in a tick in which it hinders an orbit.
        distance_range: The least and the most distance from the target.
        pitch_range: The least and the most pitch in a level mode, in radians. Looking down is
            negative, and -π/2 is a plan view. The default is 89° each way.
        fine_aim: Whether keys and sticks turn more slowly below 60° of view.

    Raises:
        ValueError: An argument is wrong, or an orbit would start at its own target. The methods
            and the attributes raise it too, and then nothing has changed.

    >>> controller = FlyController(QuaternionCamera(position=(0, 0, 10)), speed=5)
    >>> controller.press("forward")
    >>> for _ in range(120):
    ...     is_changing = controller.update(1 / 60)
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
        target: ArrayLike | None = None,
        glide: float = GLIDE,
        fov: float = FOV,
        constrain: Constraint | None = None,
        distance_range: tuple[float, float] = (0, math.inf),
        pitch_range: tuple[float, float] = USUAL_PITCH_RANGE,
        fine_aim: bool = False,
    ) -> None:
        if not checks.number("max_dt", max_dt) > 0:
            raise ValueError(f"max_dt must be positive, not {max_dt}")
        self._make_parts(checks.checked_camera(camera), max_dt)
        self.speed, self.glide, self.fov, self.constrain = speed, glide, fov, constrain
        self.distance_range, self.pitch_range, self.fine_aim = distance_range, pitch_range, fine_aim
        if target is not None:
            self.target = target
        self.up, self.mode = up, mode
        self._start_at_rest()
        self._view_at_rest = self._view()  # at the latest update, unless it was moving then

    def _make_parts(self, camera: Camera, max_dt: float) -> None:
        self.input_state = InputState()  # which `spacesim.embed.attach` gives its devices
        self._driver = SingleCameraDriver(camera, 1.0, FOV_DEGREES, DriverSettings())
        self._timestep = FixedTimestep(max_dt)
        self._mouse = NO_MOUSE  # as it was at the latest update
        self._record: Callable[..., None] | None = None
        self._take_shot: Callable[[], object] = do_nothing

    @property
    def driver(self) -> SingleCameraDriver:
        """The object that moves the camera. `attach` uses it, and your program need not."""
        return self._driver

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
            "given_pitch_range": self._pitch_range,
            "has_target": self._has_target,
            "other_attributes": {
                name: value for name, value in vars(self).items() if name not in OWN_ATTRIBUTES
            },
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_helm" in state:
            state = upgraded_state(state)
        self._make_parts(state["camera"], state["max_dt"])
        load_state(state, self._driver, self.input_state, self._timestep)
        self.constrain, self._up, self._fov = state["constrain"], state["up"], state["fov"]
        self._mouse = self.input_state.mouse_motion()
        self._pitch_range = state.get("given_pitch_range", USUAL_PITCH_RANGE)
        self._has_target = state.get("has_target", self._driver.orbits or any(self._driver.target))
        self._view_at_rest = None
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
        """Report that the key of an `action` has come up."""
        self.input_state.release(_action(action))

    def release_all(self) -> None:
        """Release every action. Call this when your window loses the focus."""
        for action in FLY_ACTIONS:
            self.release(action)

    def look(self, pitch: float, yaw: float) -> None:
        """Turn as a mouse does: without easing, over the next update's ticks.

        In "orbit" and "trackball" that carries the camera round the target.

        Args:
            pitch: Radians by which to lift the nose.
            yaw: Radians by which to turn it left.
        """
        most = math.radians(limits.TURN_DEGREES)
        pitch, yaw = (
            checks.within("pitch", pitch, -most, most),
            checks.within("yaw", yaw, -most, most),
        )
        turn = math.degrees(pitch), math.degrees(yaw)
        if self._record:
            for waiting, more in zip(self.input_state.pending_look, turn, strict=True):
                name = "a recording's turn between two updates, in degrees,"
                checks.within(name, waiting + more, -limits.TURN_DEGREES, limits.TURN_DEGREES)
        self.input_state.look(*turn)

    def pan(self, right: float, up: float) -> None:
        """Move the camera and the target together, over the next update's ticks.

        Args:
            right, up: How far, in heights of the view at the target's distance.
        """
        most = limits.PAN
        self.input_state.pan(
            checks.within("right", right, -most, most), checks.within("up", up, -most, most)
        )

    def dolly(self, factor: float, toward: ArrayLike | None = None) -> None:
        """Multiply the distance to the target, over the next update's ticks.

        Args:
            factor: Under 1 to come closer.
            toward: A direction in the world, as `camera.ray` gives. What is seen there keeps its
                pixel, and for that the target moves sideways.
        """
        factor = checks.within("factor", factor, 1 / limits.DOLLY, limits.DOLLY)
        direction = None if toward is None else unit(vector(toward, "toward"), "toward")
        self.input_state.dolly(factor, toward=direction)

    # Moves

    def move_to(self, position: ArrayLike, target: ArrayLike, seconds: float = 0.5) -> None:
        """Ease to a position from which the camera faces a target, upright. Any input takes over.

        Args:
            position: Where the camera ends. The ranges of distance and of pitch come first.
            target: What it then faces. This becomes the controller's target.
            seconds: How long that takes. With 0 the camera is there at once.

        >>> controller = FlyController(QuaternionCamera(position=(0, 0, 10)))
        >>> controller.move_to((5, 0, 0), target=(0, 0, 0))
        >>> while controller.update(1 / 60):
        ...     pass
        >>> controller.camera.position.round(9) + 0
        array([5., 0., 0.])
        """
        if self._record and isinstance(self.camera, EulerCamera):
            raise ValueError("`move_to` cannot be recorded with an EulerCamera")
        self._move(
            checks.point("position", position), checks.point("target", target), None, seconds
        )

    def fit(self, points: ArrayLike, aspect: float, seconds: float = 0) -> None:
        """Keep the attitude, and move so that some points fill the view with a margin of 5%.

        The middle of their bounding box becomes the target.

        Args:
            points: An (N, 3) array, such as the corners of a box. A single point comes into the
                middle, at the distance that it has.
            aspect: The picture's width over its height.
            seconds: How long that takes. With 0 the camera is there at once.
        """
        given = finite_array(points, "points", (3,), (-1, 3)).reshape(-1, 3)
        if not len(given):
            raise ValueError("there must be at least one point to fit")
        if not 0 < checks.number("aspect", aspect) < math.inf:
            raise ValueError(f"aspect must be positive and finite, not {aspect}")
        refuse_diverged(self.camera)
        position, target, top = fitted_view(self._driver, given, float(aspect))
        self._move(
            checks.point("the fitted position", position),
            checks.point("points", target),
            top,
            seconds,
        )

    def _move(self, position: Vector, target: Vector, top: Vector | None, seconds: float) -> None:
        seconds = checks.within("seconds", seconds, 0, limits.SECONDS)
        if position == target:
            raise ValueError(f"the camera cannot face its own position, {target}")
        refuse_diverged(self.camera)
        self._follow_camera()
        self.input_state.drop_mouse_motion()
        self._mouse, self._has_target = NO_MOUSE, True
        self._driver.start_move(position, target, top, seconds)
        self._changed(
            move_to={"position": position, "target": target, "up": top, "seconds": seconds}
        )

    # Each frame

    def update(self, dt: float) -> bool:
        """Move the camera by the whole ticks that are due. The rest of the time is carried over.

        Args:
            dt: The seconds since the last update.

        Returns:
            True if you should draw, as the view is changing or has changed since the last call.

        Raises:
            ValueError: `dt` is negative, or `constrain` has returned no finite position, or a
                recording cannot hold the camera's position.
        """
        if not 0 <= checks.number("dt", dt) < math.inf:
            raise ValueError(f"dt must be finite and not negative, not {dt}")
        self._advance(float(dt))
        is_moving = self.input_state.will_move or self._driver.is_moving
        before, self._view_at_rest = self._view_at_rest, None if is_moving else self._view()
        return is_moving or self._view_at_rest != before

    def _advance(self, dt: float) -> None:
        self._follow_camera()
        presses = self.input_state.take_presses()
        for action in presses:
            self._do_press(action)
        steps = self._fly_or_undo(dt) if self._constrain else self._fly(dt)
        self._mouse = self.input_state.mouse_motion()
        for step in steps:
            self._note(**step)
        for _ in range(presses.count("screenshot")):
            self._take_shot()

    def _view(self) -> object:
        """Return all that decides the picture at rest, in a form in which NaN equals itself."""
        return self.camera.view_matrix().tobytes(), self._driver.fov

    def _follow_camera(self) -> None:
        """Go on from wherever the program has put the camera, and record that."""
        if (position := self._driver.camera_position()) != self._driver.motion.position:
            self._check_recordable(position=position)
        if step := self._driver.follow_camera(recording=self._record is not None):
            self._note(**step)

    def _fly_or_undo(self, dt: float) -> list[StepKeys]:
        """Fly, but leave everything as it was if the program's `constrain` raises an error."""
        parts = self._driver, self.input_state, self._timestep
        state, camera = save_state(*parts), copy(self.camera)
        try:
            steps = self._fly(dt)
            for step in steps:
                self._check_recordable(**step)
            return steps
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
            PRESSES[action](self._driver.controls)
            self._note(press=action)
        elif action == "mode":
            try:
                self._take_next_mode()
            except ValueError:  # such as an orbit from the target itself
                self.mode = "free"

    def _take_next_mode(self) -> None:
        mode = next_mode(self.mode)
        if self._record:
            checks.replayable(self.camera, mode, self.fov)
        needs_target = mode == "orbit" and not self._has_target
        self._set_mode_and_target(
            mode, self._driver.target_ahead() if needs_target else self._driver.target
        )

    def view_matrix(self) -> Array:
        """Return the view matrix to draw with. It acts on column vectors, as the camera's does.

        The matrix lies between the last two ticks, and includes all the mouse's motion up to the
        last `update`. So motion is smooth at any frame rate.
        """
        return self._driver.view_matrix(self._timestep.alpha, self._mouse)

    @property
    def view_fov(self) -> float:
        """The field of view to draw with. It is `fov` between the last two ticks of a zoom."""
        degrees = self._driver.fov_between(self._timestep.alpha)
        return self.fov if degrees == self._driver.fov else math.radians(degrees)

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

    def catch_up(self) -> None:
        """Do and record any action that is waiting, with no time passing. Recordings call this."""
        self._advance(0.0)

    def _start_at_rest(self) -> None:
        """Start with a new driver, which keeps only the settings. A replay starts the same way."""
        old = self._driver
        self._driver = SingleCameraDriver(old.camera, old.controls.cruise, old.fov, old.settings)
        self._driver.controls.glide = old.controls.glide
        self._driver.start(old.mode, old.target)


def checked_controller(controller: FlyController) -> FlyController:
    if not isinstance(controller, FlyController):
        raise ValueError(f"controller must be a FlyController, not {controller!r:.80}")
    return controller


def _action(action: str) -> str:
    if action not in FLY_ACTIONS:
        raise ValueError(unknown("action", str(action), FLY_ACTIONS))
    return action
