"""Records a controller's flight, in a program of any toolkit."""

import atexit
import logging
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

from spacesim.camera import Camera, EulerCamera, MatrixCamera, QuaternionCamera
from spacesim.camera.projection import checked_size
from spacesim.control import controller_checks as checks
from spacesim.control.controller import FlyController, checked_controller
from spacesim.control.zoom import in_degrees
from spacesim.defaults import SHOT_SIZE
from spacesim.desktop.signals import saving_on_fatal_signal
from spacesim.errors import UserError
from spacesim.files.flight_text import check_limits
from spacesim.files.recording import FLUSH_SECONDS, Recorder
from spacesim.flight.steps import CameraName, Flight, MoveTo, Step
from spacesim.types import FileName, Size
from spacesim.world.schema import Pose

log = logging.getLogger(__name__)
CAMERA_NAMES: dict[type[Camera], CameraName] = {
    QuaternionCamera: "quaternion",
    MatrixCamera: "matrix",
    EulerCamera: "euler",
}
_open: dict[FlyController, "Recording"] = {}


def record(controller: FlyController, path: FileName, size: Size = SHOT_SIZE) -> "Recording":
    """Write what a controller does into a flight file, which replays to the last bit.

    Use it in a `with` block, or call `close`. The file is also finished however the program ends.
    The flight starts at rest, and from the camera's orientation with any drift taken out.
    While it is recorded, a call of the controller that would break a flight's limits raises
    ValueError.

    Args:
        controller: What is recorded. Any earlier recording of it ends.
        path: The file to write, whose name ends in .toml.
        size: The width and height of the shots, in pixels.

    Raises:
        UserError: The file cannot be written.
        ValueError: An argument is wrong, or the flight could not be replayed.

    >>> controller = FlyController(QuaternionCamera())
    >>> with record(controller, "my.toml") as recording:
    ...     controller.press("forward")
    ...     is_changing = controller.update(0.1)
    ...     recording.shot("ahead")
    'ahead'
    Recorded the flight in my.toml
    """
    return Recording(checked_controller(controller), Path(path), size)


class Recording:
    """A flight file that is being written, as `record` returns it.

    `close` finishes the file, and so does the end of a `with` block.

    >>> recording = record(FlyController(QuaternionCamera()), "my.toml")
    >>> recording.shot(), recording.shot(size=(320, 180))
    ('shot-1', 'shot-2')
    >>> recording.close()
    Recorded the flight in my.toml
    """

    def __init__(self, controller: FlyController, path: Path, size: Size) -> None:
        if path.suffix.lower() != ".toml":
            raise ValueError(f"{path}: a flight's name must end in .toml")
        self.size = size
        checks.replayable(controller.camera, controller.mode, controller.fov)
        camera_name = _name_of(controller.camera)
        check_limits(_from_here(controller, camera_name, self.size))
        check_limits(Step(speed=controller.speed, turn=(*controller.input_state.pending_look, 0)))
        if earlier := _open.get(controller):
            earlier.close()  # which may still do a waiting action

        flight = _from_here(controller, camera_name, self.size)
        self._controller, self._recorder = controller, Recorder(path, flight)
        self._flushed, self._failure = time.monotonic(), ""
        assert flight.start
        controller.camera.orientation = flight.start.attitude()  # as the replay does, to the bit
        controller.start_recording(self._add, self._on_screenshot)

        _open[controller] = self
        atexit.register(self.close)
        self._signal_handlers = ExitStack()
        self._signal_handlers.enter_context(saving_on_fatal_signal(self.close))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def size(self) -> Size:
        """The size of the shots that name none. Set it when your window's size changes."""
        return self._size

    @size.setter
    def size(self, size: Size) -> None:
        self._size = checked_size(size)

    def shot(self, name: str | None = None, size: Size | None = None) -> str:
        """Add a shot of the camera as it is now, with the controller's field of view.

        Args:
            name: A plain file name that no other shot has. By default shot-1, shot-2 and so on.
            size: The width and height of this shot alone.

        Returns:
            The shot's name.

        Raises:
            ValueError: The name or the size is not valid, or the recording is closed.
        """
        if not self._is_open:
            raise ValueError("the recording is closed")
        size = self.size if size is None else checked_size(size)
        self._controller.catch_up()  # which notes where the program has put the camera
        name = self._recorder.add_shot(size, name)
        self._flush()
        return name

    def save(self) -> None:
        """Bring the file up to date, so that it is a whole flight even if the program is killed."""
        if self._is_open:
            self._controller.catch_up()
            self._flush()

    def close(self) -> None:
        """Finish the file."""
        if not self._is_open:
            return
        atexit.unregister(self.close)
        with self._signal_handlers:
            try:
                self._controller.catch_up()  # a "screenshot" may be waiting
            except ValueError as error:
                log.warning(f"{self._recorder.path} ends before the latest change: {error}")
            self._controller.start_recording(None)
            del _open[self._controller]
            path = self._recorder.close()
        _say(self._recorder.take_messages())
        if path:
            _say(f"Recorded the flight in {path}")

    @property
    def _is_open(self) -> bool:
        return _open.get(self._controller) is self

    def _on_screenshot(self) -> None:
        _say(f"Added {self.shot()} to {self._recorder.path}")

    def _add(self, **keys: Any) -> None:
        if "move_to" in keys:
            keys["move_to"] = MoveTo(**keys["move_to"])
        self._recorder.add(Step(**keys))
        if time.monotonic() - self._flushed > FLUSH_SECONDS:
            self._flush()

    def _flush(self) -> None:
        """Write what is new. A failure only warns, since it must not end the user's program."""
        self._flushed = time.monotonic()
        try:
            self._recorder.flush()
        except UserError as error:
            if str(error) != self._failure:
                self._failure = str(error)
                log.warning(self._failure)
        _say(self._recorder.take_messages())


def _name_of(camera: Camera) -> CameraName:
    for kind, name in CAMERA_NAMES.items():
        if isinstance(camera, kind):
            return name
    raise ValueError("only a flight of one of spacesim's three cameras can be replayed")


def _from_here(controller: FlyController, camera_name: CameraName, size: Size) -> Flight:
    """Return a flight that starts as the controller is now."""
    camera, (least_pitch, most_pitch) = controller.camera, controller.pitch_range
    return Flight(
        scene="empty",
        up=tuple(controller.up.tolist()),
        mode=controller.mode,
        target=tuple(controller.target.tolist()),
        distance_range=controller.driver.settings.distance_range,
        pitch_range=(in_degrees(least_pitch), in_degrees(most_pitch)),
        fine_aim=controller.fine_aim,
        camera=camera_name,
        precision=camera.precision,
        fov=in_degrees(controller.fov),
        size=size,
        start=Pose(tuple(camera.position.tolist()), orientation=camera.orientation.wxyz),
    )


def _say(text: str) -> None:
    with suppress(OSError, ValueError):
        if text:
            print(text, flush=True)
