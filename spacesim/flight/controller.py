"""The app's own flight, for any camera in any program. It needs neither pyglet nor OpenGL."""

import math
from collections.abc import Callable

import numpy as np

from spacesim import limits
from spacesim.camera import Camera
from spacesim.camera.matrix import has_diverged
from spacesim.errors import unknown
from spacesim.flight.actions import ACTIONS, STEERING
from spacesim.flight.flying.motion import Motion
from spacesim.flight.flying.pilot import Inputs, Pilot
from spacesim.flight.flying.steering import matrix_between, position_between, steer, unit_axes
from spacesim.flight.ticks import LONGEST_FRAME, TICK_RATE, FixedTimestep
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Array, Vector

PRESSES = {"faster": Motion.faster, "slower": Motion.slower, "flight_assist": Motion.flight_assist}
FLY_ACTIONS = (*(name for name in ACTIONS if name in STEERING), *PRESSES)


class FlyController:
    """Flies a camera as spacesim's window does: eased, at 120 ticks a second.

    Tell it of keys and of the mouse, call `update` once a frame, and draw with `view_matrix`. You
    may also move or turn the camera yourself between two updates. A bad argument raises ValueError
    and changes nothing.

    Args:
        camera: Any `Camera`. A `MatrixCamera` that has diverged stays where it is.
        speed: The cruising speed, in units a second.
        max_dt: The most seconds that one `update` covers, so that there is no leap after a stall.

    >>> from spacesim import QuaternionCamera
    >>> controller = FlyController(QuaternionCamera(position=(0, 0, 10)), speed=5)
    >>> controller.press("forward")
    >>> for _ in range(120):
    ...     controller.update(1 / 60)
    >>> controller.camera.position.round(1)
    array([0. , 0. , 2.6])
    """

    def __init__(self, camera: Camera, speed: float = 10.0, max_dt: float = LONGEST_FRAME) -> None:
        if not max_dt > 0:
            raise ValueError(f"max_dt must be positive, not {max_dt}")
        self.camera = camera
        self.pilot = Pilot()  # which `spacesim.embed.attach` gives its devices
        self._timestep = FixedTimestep(max_dt)
        self._record: Callable[..., None] | None = None
        self._before = self._after = self._pose()
        self._motion = Motion(self._after[0], 1.0)
        self.speed = speed

    def __repr__(self) -> str:
        return f"FlyController({self.camera!r}, speed={self.speed})"

    def __getstate__(self) -> dict[str, object]:
        """A pickle or a copy flies on by itself, with no window and no recording."""
        return vars(self) | {"pilot": self.pilot.without_devices(), "_record": None}

    @property
    def speed(self) -> float:
        """The cruising speed, in units a second. It can be set."""
        return self._motion.cruise

    @speed.setter
    def speed(self, value: float) -> None:
        if not limits.LEAST_SIZE <= value <= limits.SIZE:
            raise ValueError(
                f"speed must be from {limits.LEAST_SIZE:g} to {limits.SIZE:g}, not {value}"
            )
        self._motion.set_cruise(float(value))
        self._note(speed=float(value))

    @property
    def velocity(self) -> Array:
        """In world coordinates, in units a second."""
        return np.array(self._motion.velocity)

    def press(self, action: str) -> None:
        """A key has gone down.

        Args:
            action: What lasts until `release`: "forward", "back", "left", "right", "up", "down",
                "pitch_up", "pitch_down", "yaw_left", "yaw_right", "roll_left", "roll_right",
                "boost" or "brake". Or what happens once: "faster", "slower" or "flight_assist".
        """
        self.pilot.press(_checked(action), action)

    def release(self, action: str) -> None:
        """The key of `action` has come up."""
        self.pilot.release(_checked(action))

    def release_all(self) -> None:
        """Call this when your window loses the focus, since the releases then go elsewhere."""
        for action in FLY_ACTIONS:
            self.release(action)

    def look(self, pitch: float, yaw: float) -> None:
        """Turn as a mouse does: without easing, over the next update's ticks.

        Args:
            pitch: Radians by which to lift the nose.
            yaw: Radians by which to turn it left.
        """
        if not all(abs(math.degrees(angle)) <= limits.TURN_DEGREES for angle in (pitch, yaw)):
            most = math.radians(limits.TURN_DEGREES)
            raise ValueError(
                f"the angles must be finite and within ±{most:.0f}, not {pitch} and {yaw}"
            )
        self.pilot.look(math.degrees(pitch), math.degrees(yaw))

    def update(self, dt: float) -> None:
        """Move the camera by the whole ticks that are due. The rest of the time is carried over.

        Args:
            dt: The seconds since the last update.
        """
        if not 0 <= dt < math.inf:
            raise ValueError(f"dt must be finite and not negative, not {dt}")
        self._follow_camera()
        for action in self.pilot.take_presses():
            PRESSES[action](self._motion)
            self._note(press=action)
        if ticks := self._timestep.ticks(float(dt)):
            inputs = self.pilot.take_inputs()
            for _ in range(ticks):
                self._tick(inputs, 1 / ticks)
            self._note(**inputs._asdict(), seconds=ticks / TICK_RATE)

    def view_matrix(self) -> Array:
        """As `camera.view_matrix()`, but between the last two ticks, so that motion is smooth."""
        if self._pose() != self._after:  # the program has moved the camera itself
            return self.camera.view_matrix()
        (old_position, old_rows), (position, rows) = self._before, self._after
        view, alpha = np.eye(4), self._timestep.alpha
        view[:3, :3] = matrix_between(old_rows, rows, alpha)
        view[:3, 3] = -view[:3, :3] @ position_between(old_position, position, alpha)
        return view

    def _pose(self) -> tuple[Vector, Rows]:
        return tuple(self.camera.position.tolist()), self.camera.rows()

    def _tick(self, inputs: Inputs, share: float) -> None:
        self._before = self._after
        if not has_diverged(self.camera.rows()):
            steer(self.camera, self._motion.fly(inputs, share, unit_axes(self.camera)))
            self.camera.position = self._motion.position
            self._after = self._pose()

    # Recording

    def start_recording(self, record: Callable[..., None] | None) -> None:
        """From now on, call `record` with the keys of each step of a flight. None ends that.

        A recording starts at rest, as its replay does.
        """
        self._record = record
        if record:
            self._before = self._after = self._pose()
            self._motion = Motion(self._after[0], self.speed)
            record(speed=self.speed)

    def _note(self, **step: object) -> None:
        if self._record:
            self._record(**step)

    def _follow_camera(self) -> None:
        """Go on from wherever the program has put the camera."""
        position, rows = self._pose()
        if (position, rows) == self._after:
            return
        if position != self._after[0]:
            self._motion.position = position
            self._note(position=position)
        if rows != self._after[1] and self._record and not has_diverged(rows):
            # A replay sets the orientation from these four numbers. Doing so here too keeps the
            # two equal to the last bit.
            self.camera.orientation = orientation = self.camera.orientation.wxyz
            self._note(orientation=orientation)
        self._before = self._after = self._pose()


def _checked(action: str) -> str:
    if action not in FLY_ACTIONS:
        raise ValueError(unknown("action", str(action), FLY_ACTIONS))
    return action
