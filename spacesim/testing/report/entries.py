"""What a report keeps of one shot."""

from base64 import b64encode
from io import BytesIO
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from PIL import Image, ImageChops

from spacesim.files.pictures import NOTES
from spacesim.testing.baselines.causes import Cause
from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.results import ShotResult
from spacesim.testing.compare import Difference
from spacesim.testing.image_input import as_image
from spacesim.testing.report.commands import Command, relative
from spacesim.testing.report.regions import regions
from spacesim.types import Rectangle, Size

THUMBNAIL = 160  # pixels along the longer side, at least
LONGEST_SHAPE = 6  # a picture that is longer than this, for its breadth, is stretched to be seen
# The difference goes from black through purple and orange to pale yellow.
HEAT = ((0, 0, 0), (96, 24, 128), (225, 80, 70), (255, 170, 40), (255, 250, 190))
# Failures are sorted by the share of their pixels that differ. These two come before any share.
MISSING, OTHER_SIZE = 2, 3
NO_BASELINE = Cause("new", "There is no baseline yet")
DIFFERS = Cause("differs", "The picture differs from its baseline")
UNKNOWN = Cause("differs", "The baseline does not note its camera, so the cause is not known")


class EmbeddedImage(NamedTuple):
    """A picture as a data URL, with its size."""

    url: str
    size: Size


class Figure(NamedTuple):
    """A number beside its limit."""

    what: str
    value: str
    limit: str
    within: bool


class Entry(NamedTuple):
    """One shot in a report. A shot that passed or was written has only a thumbnail."""

    name: str
    status: Literal["failed", "written", "not written", "passed"]
    thumbnail: str
    caption: str = ""
    baseline: str = ""
    severity: tuple[float, float] = (0, 0)
    causes: tuple[Cause, ...] = ()
    figures: tuple[Figure, ...] = ()
    pictures: tuple[tuple[str, EmbeddedImage], ...] = ()
    changed: tuple[Rectangle, ...] = ()
    ignored: tuple[Rectangle, ...] = ()
    commands: tuple[tuple[str, Command], ...] = ()

    def unwritten(self) -> "Entry":
        """Return the entry for a shot whose baseline has stayed as it was after all."""
        return self._replace(status="not written") if self.status == "written" else self


def entry_of(
    flight: FlightUnderTest,
    shot: str,
    result: ShotResult,
    written: bool,
    commands: dict[str, Command],
    mean_tolerance: float,
) -> Entry:
    """Return a shot's entry in the report, with its pictures if it has failed."""
    image, difference = result.image, result.difference
    name, caption = f"{flight.folder.name}/{shot}", image.info.get("Caption", "")
    entry = Entry(name, "failed", _thumbnail(image), caption, relative(result.baseline))
    if written or result.passed:
        return entry._replace(status="written" if written else "passed")

    actual = "actual", _picture(image)
    entry = entry._replace(commands=tuple(commands.items()))
    if difference is None or result.differs is None:
        return entry._replace(severity=(MISSING, 0), causes=(NO_BASELINE,), pictures=(actual,))

    share = difference.pixels / (image.width * image.height)
    return entry._replace(
        severity=(share if len(set(difference.sizes)) == 1 else OTHER_SIZE, difference.mean),
        causes=tuple(result.causes) or (DIFFERS if flight.is_picture else UNKNOWN,),
        figures=_figures(difference, result.mean_of_rest, mean_tolerance),
        pictures=(
            ("baseline", _stored(result.baseline)),
            actual,
            ("difference", _picture(_heat(difference.image))),
        ),
        changed=tuple(regions(result.differs)),
        ignored=flight.playable.flight.shots[shot].ignore,
    )


def _figures(difference: Difference, mean: float, limit: float) -> tuple[Figure, ...]:
    pixels, allowed = difference.pixels, difference.allowed
    size, expected = (f"{width}×{height}" for width, height in difference.sizes)
    return (
        Figure("pixels that differ", f"{pixels:,}", f"limit {allowed:,}", pixels <= allowed),
        Figure("mean of the rest", f"{mean:.2f}", f"limit {limit:g}", mean <= limit),
        Figure("size", size, f"baseline {expected}", size == expected),
    )


def _url(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(data).decode()}"


def _encoded(image: Image.Image, kind: str, **options: Any) -> str:
    image.save(data := BytesIO(), kind, **options)
    return _url(data.getvalue(), kind)


def _picture(image: Image.Image) -> EmbeddedImage:
    return EmbeddedImage(_encoded(image, "png", compress_level=3), image.size)


def _stored(baseline: Path) -> EmbeddedImage:
    """Embed a baseline. Another program's is encoded anew, or a browser would apply its profile."""
    with Image.open(baseline) as image:
        if image.format == "PNG" and image.info.keys() <= set(NOTES):
            return EmbeddedImage(_url(baseline.read_bytes(), "png"), image.size)
        return _picture(as_image(image))


def _thumbnail(image: Image.Image) -> str:
    small = image.reduce(max(1, max(image.size) // THUMBNAIL))
    least = max(small.size) // LONGEST_SHAPE
    small = small.resize((max(least, small.width), max(least, small.height)))
    return _encoded(small.convert("RGB"), "jpeg", quality=80)


def _heat(amplified: Image.Image) -> Image.Image:
    """Return each pixel's largest channel, in false colour. That takes a third of the bytes."""
    red, green, blue = amplified.split()
    image = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    stops = np.linspace(0, 255, len(HEAT))
    palette = np.column_stack([np.interp(range(256), stops, part) for part in np.transpose(HEAT)])
    image.putpalette(palette.astype(np.uint8).tobytes())
    return image
