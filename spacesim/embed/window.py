"""Our keyboard, mouse, gamepads and recording, in somebody else's pyglet window."""

import atexit
import logging
import math
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from spacesim.aliases import FileName
from spacesim.camera import Camera, EulerCamera, MatrixCamera, QuaternionCamera
from spacesim.camera.projection import check_fov
from spacesim.defaults import FOV
from spacesim.desktop.signals import saving_before_death
from spacesim.errors import UserError
from spacesim.files.disk.writing import protecting_inputs
from spacesim.files.keys import Controls, controls_in_force
from spacesim.files.recording import FLUSH_SECONDS, Recorder
from spacesim.flight.controller import FLY_ACTIONS, FlyController
from spacesim.flight.plan import CameraName, Flight, Step
from spacesim.world.schema import Pose

log = logging.getLogger(__name__)
UPDATE_SECONDS = 1 / 60  # for a window that is not being drawn. One that is, is updated each frame
CAMERA_NAMES: dict[type[Camera], CameraName] = {
    QuaternionCamera: "quaternion",
    MatrixCamera: "matrix",
    EulerCamera: "euler",
}


def attach(
    window: Any,
    controller: FlyController,
    record: FileName | None = None,
    *,
    fov: float = FOV,
    keys: FileName | None = None,
    mouse: bool = True,
) -> "Attachment":
    """Fly in your own pyglet window, with spacesim's keys, mouse and gamepad.

    This also calls `controller.update` before each frame, so all that you do is draw with
    `controller.view_matrix()`. It changes no OpenGL state and no option of pyglet. Your handlers
    still get every event, except for the Esc that gives back a captured mouse.

    Args:
        window: Any `pyglet.window.Window`, with any kind of OpenGL context.
        controller: What the devices steer.
        record: A flight file to write, whose name ends in .toml. F12 adds a shot to it. The
            flight starts at rest, and from the camera's orientation with any drift taken out.
        fov: Your vertical field of view in radians. A recording passes it on as `shot.fov`.
        keys: A key file. By default it is the user's own, if there is one.
        mouse: Whether a click captures the mouse for looking round, and the wheel sets the speed.

    Returns:
        An `Attachment`. It lasts as long as the window, so you need not keep it.

    Raises:
        UserError: The key file is wrong, or the recording cannot be written.
    """
    check_fov(fov)
    with protecting_inputs():
        controls = controls_in_force(None if keys is None else Path(keys))
        return Attachment(window, controller, controls, record, fov, mouse)


def _only(actions: tuple[str, ...], controls: Controls) -> Controls:
    keys, buttons = (
        {action: names for action, names in table.items() if action in actions}
        for table in (controls.keys, controls.buttons)
    )
    return replace(controls, keys=keys, buttons=buttons)


class Attachment:
    """What `attach` gives. `close` takes spacesim out of the window again."""

    def __init__(
        self,
        window: Any,
        controller: FlyController,
        controls: Controls,
        record: FileName | None,
        fov: float,
        mouse: bool,
    ) -> None:
        # Not at the top of the file: importing pyglet's window needs a display.
        import pyglet

        from spacesim.desktop.systems import this_system
        from spacesim.input.gamepad import Gamepads
        from spacesim.input.keyboard import Keyboard
        from spacesim.input.mouse import Mouse

        self._controller, self._system = controller, this_system()(window)
        self._recorder = None if record is None else self._start_recording(Path(record), fov)
        self._failure = ""
        pilot, controls = controller.pilot, _only((*FLY_ACTIONS, "screenshot", "quit"), controls)
        self._keyboard = Keyboard(self._system, pilot, controls, self._takes_key)
        self._gamepads = Gamepads(pilot, controls)
        if mouse:
            Mouse(self._system, pilot, controls)

        self._clock = pyglet.clock.get_default()
        self._updated = self._flushed = self._clock.time()
        self._clock.schedule_interval(self._update, UPDATE_SECONDS)
        self._clock.schedule_once(self._watch_gamepads, 0.5)  # after the first frames
        self._system.listen(on_draw=self._update)

        self._open, close_window = True, window.close

        def close() -> None:
            try:
                self.close()
            finally:
                close_window()

        window.close = close
        atexit.register(self.close)
        self._watching_ends = ExitStack()
        if self._recorder:
            self._system.on_termination(self._finish_recording)
            self._watching_ends.enter_context(saving_before_death(self._finish_recording))

    def _start_recording(self, path: Path, fov: float) -> Recorder:
        camera = self._controller.camera
        name = next((n for kind, n in CAMERA_NAMES.items() if isinstance(camera, kind)), None)
        if name is None:
            raise ValueError("only a flight of one of spacesim's three cameras can be replayed")
        if path.suffix.lower() != ".toml":
            raise ValueError(f"{path}: a flight's name must end in .toml")
        start = Pose(tuple(camera.position.tolist()), orientation=camera.orientation.wxyz)
        flight = Flight(
            scene="empty",
            camera=name,
            precision=camera.precision,
            fov=round(math.degrees(fov), 12),
            size=self._system.nominal_size(),
            start=start,
        )
        recorder = Recorder(path, flight)
        camera.orientation = start.attitude()  # as the replay does, so that they agree to the bit
        self._controller.start_recording(lambda **keys: recorder.add(Step(**keys)))
        return recorder

    def _takes_key(self, action: str) -> bool:
        return action == "quit" and self._system.mouse_captured

    def _watch_gamepads(self, dt: float) -> None:
        self._gamepads.watch()

    def _update(self, *_: object) -> None:
        elapsed = max(0.0, self._clock.time() - self._updated)
        self._updated += elapsed
        if "quit" in self._advance(elapsed):
            self._system.capture_mouse(False)

    def _advance(self, seconds: float) -> list[str]:
        """Gives the presses that are not the controller's."""
        now = self._updated
        presses = self._controller.pilot.take_presses(but_for=set(FLY_ACTIONS) - {"screenshot"})
        self._controller.update(seconds)
        if recorder := self._recorder:
            for _ in range(presses.count("screenshot")):
                _say(f"Added {recorder.add_shot(self._system.nominal_size())} to {recorder.path}")
            if "screenshot" in presses or now - self._flushed > FLUSH_SECONDS:
                self._flushed = now
                self._flush(recorder)
        return presses

    def _flush(self, recorder: Recorder) -> None:
        """A failure must not end the user's program. The next flush tries again."""
        try:
            recorder.flush()
        except UserError as error:
            if str(error) != self._failure:
                self._failure = str(error)
                log.warning(self._failure)
        _say(recorder.take_news())

    def close(self) -> None:
        """Let go of the window and finish the recording. Closing the window does this too."""
        if not self._open:
            return
        self._open = False
        atexit.unregister(self.close)
        self._clock.unschedule(self._update)
        self._clock.unschedule(self._watch_gamepads)
        self._system.stop_listening()
        self._system.capture_mouse(False)
        self._keyboard.release_all()
        self._gamepads.close()
        with self._watching_ends:
            self._finish_recording()
        self._advance(0.0)  # so that no press of ours is left with the controller

    def _finish_recording(self) -> None:
        """This leaves the window alone, since the system may be taking that away."""
        if recorder := self._recorder:
            self._advance(0.0)  # an F12 may be waiting
            self._recorder = None
            self._controller.start_recording(None)
            path = recorder.close()
            _say(recorder.take_news())
            if path:
                _say(f"Recorded the flight in {path}")


def _say(text: str) -> None:
    with suppress(OSError, ValueError):
        if text:
            print(text, flush=True)
