"""The options and the argument types that several commands share."""

import math
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from spacesim import limits
from spacesim.camera import PRECISIONS
from spacesim.camera.mistakes import MISTAKES
from spacesim.errors import unknown
from spacesim.files.paths import columns
from spacesim.files.paths.axis_inference import SENSOR_AXES
from spacesim.files.paths.times import PER_SECOND
from spacesim.flight.control.mode import MODES
from spacesim.flight.steps import CAMERAS, VIEWS
from spacesim.rotation.splines import INTERPOLATIONS
from spacesim.types import Size
from spacesim.world import dates
from spacesim.world.scene import SKIES
from spacesim.world.schema import UPS

T = TypeVar("T")
FILE = click.Path(path_type=Path)


class SizeType(click.ParamType):  # type: ignore[type-arg]
    """A size such as 1280x720."""

    name = "WxH"

    def convert(self, value: Any, param: Any, ctx: Any) -> Size:
        match = re.fullmatch(r"\s*(\d{1,20})\s*[xX×]\s*(\d{1,20})\s*", value)
        if not match:
            self.fail(f"{value!r} is not a size such as 1280x720", param, ctx)
        width, height = map(int, match.groups())
        if min(width, height) < 1 or max(width, height) > limits.IMAGE_SIDE:
            self.fail(f"each side must be from 1 to the limit of {limits.IMAGE_SIDE}", param, ctx)
        return width, height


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


class AxesType(click.ParamType):  # type: ignore[type-arg]
    """A sensor's axes, such as RDF."""

    name = "RDF"

    def convert(self, value: Any, param: Any, ctx: Any) -> str:
        if (letters := str(value).strip().upper()) not in SENSOR_AXES:
            self.fail(
                f"{value!r} is no right-handed set of Right, Left, Up, Down, Forward and Back, "
                "such as RDF (a camera), FLU (a robot) or RUB (OpenGL)",
                param,
                ctx,
            )
        return letters


class ColumnsType(click.ParamType):  # type: ignore[type-arg]
    """The order of a path's columns, such as "t x y z qw qx qy qz", in quotes."""

    name = "NAMES"

    def convert(self, value: Any, param: Any, ctx: Any) -> columns.ColumnLayout:
        try:
            return columns.from_option(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)


class DateType(click.ParamType):  # type: ignore[type-arg]
    """A date in ISO 8601."""

    name = "ISO 8601"

    def convert(self, value: Any, param: Any, ctx: Any) -> str:
        try:
            return dates.to_iso(dates.parse(value))
        except ValueError as error:
            self.fail(str(error), param, ctx)


FPS = Number(limits.LEAST_FPS, limits.FPS)
scene = click.option(
    "--scene", metavar="NAME|FILE", help="A built-in scene, a scene file or a model."
)
up = click.option("--up", type=Word(UPS), help="Which way is up in a path or a model.")
sky = click.option("--sky", type=Word(SKIES), help="In place of the scene's own.")
date = click.option("--date", type=DateType(), help="Of --scene sol, such as 2024-04-08T18:17Z.")
time_rate = click.option(
    "--time-rate",
    type=Number(-limits.TIME_RATE, limits.TIME_RATE),
    metavar="SECONDS",
    help="Of the solar system's date in one second; 3600 is an hour.",
)
camera = click.option("--camera", type=Word(CAMERAS), help="The camera to look through.")
precision = click.option("--precision", type=Word(PRECISIONS), help="Of the cameras; float32.")
interpolation = click.option("--interpolation", type=Word(INTERPOLATIONS), help="Of a path; squad.")
view = click.option("--view", type=Word(VIEWS), help="From where the ship is seen; cockpit.")
mode = click.option("--mode", type=Word(MODES), help="How the camera turns and moves.")
mistake = click.option("--mistake", type=Word(MISTAKES), help="Show it beside the right camera.")
solid = click.option(
    "--solid/--no-solid", default=None, help="Stations, gates and rocks stop the ship; ports work."
)
size = click.option("--size", type=SizeType(), help="In pixels; 1280x720.")
fullscreen = click.option("--fullscreen", is_flag=True, help="Fill the screen.")
QUALITIES = Word(("low", "high", "auto"))
quality = click.option(
    "--quality",
    type=QUALITIES,
    default="auto",
    help="Of edges and fractals; auto gives up what it must for speed.",
)
keys = click.option("--keys", type=FILE, metavar="FILE", help="A key file; see `spacesim keys`.")


def flight_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add to a command the options that override a flight's own keys."""
    for option in (solid, mistake, view, mode, precision, camera, up, time_rate, date, sky, scene):
        command = option(command)
    return command


def path_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add to a command the options that are the fields of `PathOptions`."""
    for option in (
        click.option(
            "--inverse", is_flag=True, help="A path's rotations map the world to the sensor."
        ),
        click.option(
            "--columns",
            type=ColumnsType(),
            help='Of a path, as "t x y z qw qx qy qz"; _ passes over one.',
        ),
        click.option(
            "--rate",
            type=Number(0, min_open=True),
            metavar="HZ",
            help="A path's rows a second, whatever its times.",
        ),
        click.option("--time-unit", type=Word(PER_SECOND), help="Of a path's times."),
        click.option(
            "--axes", type=AxesType(), help="Where a path's poses have x, y and z: RDF, FLU, RUB..."
        ),
    ):
        command = option(command)
    return command


def progress(items: Iterable[T] | None, total: int, unit: str) -> Any:
    """Return a bar on standard error, for work that takes more than a moment."""
    from tqdm import tqdm

    interval = 0.1 if sys.stderr.isatty() else 5
    return tqdm(items, total=total, unit=unit, delay=0.5, mininterval=interval, leave=False)
