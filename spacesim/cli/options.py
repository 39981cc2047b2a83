"""The options and the argument types that several commands share."""

import math
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from spacesim import editions, limits
from spacesim.camera import PRECISIONS
from spacesim.camera.mistakes import MISTAKES
from spacesim.control.mode import MODES
from spacesim.errors import unknown
from spacesim.files.paths import columns
from spacesim.files.paths.axis_inference import SENSOR_AXES
from spacesim.files.paths.times import PER_SECOND
from spacesim.flight.steps import CAMERAS, VIEWS
from spacesim.rotation.splines import INTERPOLATIONS
from spacesim.types import Size
from spacesim.world import dates
from spacesim.world.scene import SKIES
from spacesim.world.schema import UPS

T = TypeVar("T")


class FileType(click.Path):
    """A file's name. click's own type would take an empty one for the current folder."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        if value == "":
            self.fail("the name is empty", param, ctx)
        return super().convert(value, param, ctx)


class Parsed(click.ParamType):  # type: ignore[type-arg]
    """A value that a function reads from its text. That function raises ValueError if it cannot."""

    def __init__(self, name: str, parse: Callable[[str], object]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        try:
            return self._parse(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


class Number(click.FloatRange):
    """A finite number within a range. click's own type lets NaN through."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        number = super().convert(value, param, ctx)
        return number if math.isfinite(number) else self.fail("it must be finite", param, ctx)


class Word(click.Choice):  # type: ignore[type-arg]
    """One of a few words, in any letter case. For a wrong one it suggests the nearest."""

    def __init__(self, choices: Iterable[str]) -> None:
        super().__init__(list(choices), case_sensitive=False)

    def get_invalid_choice_message(self, value: Any, ctx: Any) -> str:
        return unknown("value", value, self.choices)


def _size(text: str) -> Size:
    match = re.fullmatch(r"\s*(\d{1,20})\s*[xX×]\s*(\d{1,20})\s*", text)
    if not match:
        raise ValueError(f"{text!r} is not a size such as 1280x720")
    width, height = map(int, match.groups())
    if min(width, height) < 1 or max(width, height) > limits.IMAGE_SIDE:
        raise ValueError(f"each side must be from 1 to the limit of {limits.IMAGE_SIDE}")
    return width, height


def _axes(text: str) -> str:
    if (letters := text.strip().upper()) not in SENSOR_AXES:
        raise ValueError(
            f"{text!r} is no right-handed set of Right, Left, Up, Down, Forward and Back, "
            "such as RDF (a camera), FLU (a robot) or RUB (OpenGL)"
        )
    return letters


DATE = Parsed("ISO 8601", lambda text: dates.to_iso(dates.parse(text)))
EDITION = Parsed("NUMBER", lambda text: editions.edition(click.INT(text)).number)
SIZE = Parsed("WxH", _size)
FILE = FileType(path_type=Path)
FPS = Number(limits.LEAST_FPS, limits.FPS)
scene = click.option(
    "--scene",
    metavar="NAME|FILE",
    help="The scene: system, fractals, sol, interpolation, empty, a scene file or a model.",
)
up = click.option("--up", type=Word(UPS), help="Which way is up in a path or a model.")
sky = click.option("--sky", type=Word(SKIES), help="A sky to use in place of the scene's own.")
date = click.option(
    "--date", type=DATE, help="The date in the scene sol, such as 2024-04-08T18:17Z."
)
time_rate = click.option(
    "--time-rate",
    type=Number(-limits.TIME_RATE, limits.TIME_RATE),
    metavar="SECONDS",
    help="How fast the date runs in the scene sol. 3600 is an hour in each second.",
)
camera = click.option("--camera", type=Word(CAMERAS), help="The camera to look through.")
precision = click.option(
    "--precision",
    type=Word(PRECISIONS),
    help="The floating-point type of the cameras. The default is float32.",
)
interpolation = click.option(
    "--interpolation",
    type=Word(INTERPOLATIONS),
    help="How the camera turns between the poses of a path. The default is squad.",
)
view = click.option(
    "--view", type=Word(VIEWS), help="From where the ship is seen. The default is cockpit."
)
mode = click.option("--mode", type=Word(MODES), help="How the camera turns and moves.")
mistake = click.option(
    "--mistake", type=Word(MISTAKES), help="Show a camera with this mistake beside the right one."
)
solid = click.option(
    "--solid/--no-solid",
    default=None,
    help="Whether stations, gates and rocks stop the ship, and whether it can dock.",
)
edition = click.option(
    "--edition",
    type=EDITION,
    help=f"The edition of the rules and the look. The latest is {editions.LATEST.number}.",
)
size = click.option(
    "--size", type=SIZE, help="The width and height in pixels. The default is 1280x720."
)
fullscreen = click.option("--fullscreen", is_flag=True, help="Fill the screen.")
QUALITIES = Word(("low", "high", "auto"))
quality = click.option(
    "--quality",
    type=QUALITIES,
    default="auto",
    help="The quality of edges and fractals. The default is auto, which lowers it for speed.",
)
keys = click.option(
    "--keys", type=FILE, metavar="FILE", help="A key file to use. `spacesim keys` prints one."
)


def flight_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add to a command the options that override a flight's own keys."""
    for option in (solid, mistake, view, mode, precision, camera, up, time_rate, date, sky, scene):
        command = option(command)
    return command


def path_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add to a command the options that are the fields of `PathOptions`."""
    for option in (
        click.option(
            "--inverse",
            is_flag=True,
            help="Read a path's rotations as mapping the world to the sensor.",
        ),
        click.option(
            "--columns",
            type=Parsed("NAMES", columns.from_option),
            help='The order of the columns of a path, such as "t x y z qw qx qy qz". _ skips one.',
        ),
        click.option(
            "--rate",
            type=Number(0, min_open=True),
            metavar="HZ",
            help="Play so many rows of a path in a second, and ignore its times.",
        ),
        click.option("--time-unit", type=Word(PER_SECOND), help="The unit of a path's times."),
        click.option(
            "--axes",
            type=Parsed("RDF", _axes),
            help="Where the x, y and z of a path's poses point, such as RDF: right, down, forward.",
        ),
    ):
        command = option(command)
    return command


def progress(items: Iterable[T] | None, total: int, unit: str) -> Any:
    """Return a bar on standard error, for work that takes more than a moment."""
    from tqdm import tqdm

    interval = 0.1 if sys.stderr.isatty() else 5
    return tqdm(items, total=total, unit=unit, delay=0.5, mininterval=interval, leave=False)
