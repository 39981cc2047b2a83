"""Whether two pictures show the same thing, allowing for how rasterisers differ."""

from os import PathLike
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageChops

Picture = Image.Image | str | PathLike[str]
THRESHOLD = 12  # of 255: a pixel differs if a channel does by more, averaged over 2x2 pixels
TOLERANCE = 1e-4  # the share of pixels that may differ
MEAN = 1.5  # of 255: the mean difference allowed, which catches a faint change of the whole
GAIN = 8


class Difference(NamedTuple):
    matches: bool
    pixels: int  # how many differ
    allowed: int
    mean: float
    image: Image.Image  # the difference, amplified
    sizes: tuple[tuple[int, int], tuple[int, int]]

    def __bool__(self) -> bool:
        raise TypeError("say which you mean: `.matches` or `not .matches`")

    def __str__(self) -> str:
        (width, height), expected = self.sizes
        if (width, height) != expected:
            return f"the picture is {width}x{height} and the baseline {expected[0]}x{expected[1]}"
        return (
            f"{self.pixels:,} pixels differ ({self.pixels / (width * height):.2%}, limit "
            f"{self.allowed}); the mean difference is {self.mean:.2f} of 255 (limit {MEAN})"
        )


def _rgb(picture: Picture) -> Image.Image:
    if isinstance(picture, Image.Image):
        return picture.convert("RGB")
    with Image.open(picture) as image:
        return image.convert("RGB")


def compare_images(actual: Picture, expected: Picture, tolerance: float = TOLERANCE) -> Difference:
    """Compare two images or image files. `tolerance` is the share of pixels that may differ."""
    a, b = _rgb(actual), _rgb(expected)
    sizes = a.size, b.size
    b = b.crop((0, 0, *a.size))
    # Rasterisers disagree about single samples on an edge, and averaging thins those out. What
    # has moved by a pixel or more stays.
    signed = np.pad(
        np.asarray(a, np.int16) - np.asarray(b, np.int16), [(0, 1), (0, 1), (0, 0)], "edge"
    )
    summed = signed[:-1, :-1] + signed[1:, :-1] + signed[:-1, 1:] + signed[1:, 1:]
    pixels = int((np.abs(summed).max(axis=2) > 4 * THRESHOLD).sum())
    allowed, mean = int(tolerance * a.width * a.height), float(np.abs(signed).mean())
    amplified = ImageChops.difference(a, b).point(lambda level: min(255, GAIN * level))
    matches = sizes[0] == sizes[1] and pixels <= allowed and mean <= MEAN
    return Difference(matches, pixels, allowed, mean, amplified, sizes)
