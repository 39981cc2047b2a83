"""Draws a flight's shots, by our renderer or by the user's."""

import math
import re
import traceback
from collections.abc import Callable, Generator
from copy import deepcopy
from os import fspath
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from spacesim.camera import Camera
from spacesim.embed import offscreen, render_process
from spacesim.errors import UserError
from spacesim.files.disk.reading import find_named
from spacesim.files.flights import locate, open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.shot_notes import notes_on_a_shot
from spacesim.hud.overlay import Overlay
from spacesim.rotation.vectors import ZERO, Array
from spacesim.testing.image_input import Picture, as_image
from spacesim.types import FileName, Size

TEST_FILE = re.compile(r"test_.*\.py|.*_test\.py|conftest\.py")


class _ShotFields(NamedTuple):
    name: str
    camera: Camera
    size: Size
    fov: float
    seconds: float


class Shot(_ShotFields):
    """What a `draw` function is asked to draw. It unpacks into its first five attributes.

    Attributes:
        name: The shot's name in the flight.
        camera: A copy of the flight's camera, in its pose at this moment.
        size: The width and the height, in pixels.
        fov: The vertical field of view, in radians.
        seconds: The time since the flight began.
        target (Array): The point that an orbit goes round at this moment.

    >>> def draw(shot: Shot):
    ...     print(shot.name, shot.size, shot.camera.position)
    ...     return np.zeros(shot.size[::-1])
    >>> picture = draw(Shot("door", QuaternionCamera((1, 2, 3)), (640, 360), fov=1.0, seconds=0.0))
    door (640, 360) [1. 2. 3.]
    """

    target: Array

    def __new__(
        cls,
        name: str,
        camera: Camera,
        size: Size,
        fov: float,
        seconds: float,
        target: ArrayLike = ZERO,
    ) -> Self:
        shot = super().__new__(cls, name, camera, size, fov, seconds)
        shot.target = np.array(target, dtype=np.float64)
        return shot

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), "target": self.target, **changes})


class Outcome(NamedTuple):
    """The result of checking one shot, as `check_flights` returns it. `str()` of it is one line.

    Attributes:
        baseline: The baseline's file.
        passed: Whether the shot matches its baseline, or has been written as the baseline.
        detail: What was found, in words.

    >>> from pathlib import Path
    >>> print(Outcome(Path("baselines/my/door.png"), False, "there is no baseline"))
    FAILED my/door: there is no baseline
    """

    baseline: Path
    passed: bool
    detail: str

    def __str__(self) -> str:
        shot = f"{self.baseline.parent.name}/{self.baseline.stem}"
        return f"{'ok    ' if self.passed else 'FAILED'} {shot}: {self.detail}"


Draw = Callable[[Shot], Picture]


def locate_flight(name: FileName) -> tuple[Path, Path]:
    """Return a flight's file, and the folder to which its name is relative.

    That is the current folder, or failing that the folder of the test that has called us.
    """
    try:
        return locate("flight", fspath(name)), Path()
    except UserError:
        for frame, _ in traceback.walk_stack(None):
            caller = Path(frame.f_code.co_filename)
            is_a_test = TEST_FILE.fullmatch(caller.name)
            if name and is_a_test and (path := find_named(caller.parent, fspath(name))):
                return path, caller.parent
        raise


def draw_shots(
    playable: PlayableFlight, draw: Draw | None, notes_camera: bool = True
) -> Generator[tuple[str, Image.Image], None, None]:
    """Yield each shot's name and picture, drawn by `draw` or else by our renderer."""
    if draw is None:
        overlay = Overlay(read_controls().keys) if playable.flight.hud else None
        yield from render_process.run(offscreen.shots, playable, overlay)
        return
    player = playable.player()
    for name in player.shots():
        camera = deepcopy(player.sim.lab.camera)
        camera.position = player.sim.ship.motion.position
        size, fov = player.sim.shot_size, math.radians(player.sim.ship.fov)
        picture = draw(
            Shot(name, camera, size, fov, player.sim.seconds, player.sim.ship.driver.target)
        )
        if picture is None:
            raise TypeError(f"`draw` must return the picture, and returned None for {name!r}")
        image = as_image(picture)
        if notes_camera:
            image.info.update(notes_on_a_shot(player.sim).items())
        yield name, image


def render_shots(flight: FileName, *, draw: Draw | None = None) -> dict[str, Image.Image]:
    """Return each shot of a flight, by name.

    Args:
        flight: A flight file, or the name of a built-in flight.
        draw: Your own renderer, in place of ours. It takes a `Shot`, and returns a Pillow image
            or an array with the top row first. Then spacesim uses no OpenGL.

    Raises:
        UserError: The flight cannot be read, or the machine has no OpenGL.

    >>> with record(FlyController(QuaternionCamera()), "my.toml") as recording:
    ...     name = recording.shot("start")
    Recorded the flight in my.toml
    >>> render_shots("my.toml")["start"].size
    (640, 360)
    """
    return dict(draw_shots(open_flight(str(locate_flight(flight)[0])).playable, draw))
