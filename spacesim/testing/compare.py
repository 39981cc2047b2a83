"""Tells whether two pictures show the same thing, allowing for how rasterisers differ."""

from collections.abc import Iterable, Sequence
from functools import reduce
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops, ImageOps

from spacesim.testing.image_input import Levels, Picture, levels
from spacesim.types import Size

THRESHOLD = 12  # of 255: a pixel differs if a channel does by more, averaged over 2x2 pixels
TOLERANCE = 1e-4  # the share of pixels that may differ
MEAN = 1.5  # of 255: the mean difference allowed, which catches a faint change of the whole
GAIN = 8  # by which the picture of the difference is amplified
Mask = NDArray[np.bool_]


class Difference(NamedTuple):
    """What `compare_images` has found. `str()` of it is a message for a failed test.

    Ask for `matches`. Using a `Difference` itself as a truth value raises TypeError.

    Attributes:
        matches: Whether the pictures agree within the tolerances.
        pixels: How many pixels differ plainly.
        allowed: How many pixels may differ plainly.
        mean: The mean difference of all the pixels that are not ignored, from 0 to 255.
        image: A picture of the difference, amplified eight times.
        sizes: The size of the actual picture, and that of the expected one.

    >>> print(compare_images(np.ones((100, 100)), np.zeros((100, 100))))
    10,000 pixels differ (100.00%, limit 1); the mean difference is 255.00 of 255
    """

    matches: bool
    pixels: int
    allowed: int
    mean: float
    image: Image.Image
    sizes: tuple[Size, Size]

    def __bool__(self) -> bool:
        raise TypeError("say which you mean: `.matches` or `not .matches`")

    def __str__(self) -> str:
        (width, height), expected = self.sizes
        if (width, height) != expected:
            return f"the picture is {width}x{height} and the baseline {expected[0]}x{expected[1]}"
        return (
            f"{self.pixels:,} pixels differ ({self.pixels / (width * height):.2%}, limit "
            f"{self.allowed}); the mean difference is {self.mean:.2f} of 255"
        )


def _premultiplied(pixels: Levels) -> Levels:
    """Return the colours times alpha, so that a colour counts only as far as it can be seen."""
    pixels = pixels.astype(np.float32)
    alpha = pixels[..., 3:] if pixels.shape[2] == 4 else np.full_like(pixels[..., :1], 255)
    return np.concatenate([pixels[..., :3] * (alpha / 255), alpha], axis=2)


def _subtracted(a: Levels, b: Levels) -> Levels:
    """Return a - b in the size of a. Opaque pictures of 8 bits give integers, which are quicker."""
    if any((pixels[..., 3:] != 255).any() for pixels in (a, b)):
        signed, b = _premultiplied(a), _premultiplied(b)
    else:
        are_bytes = a.dtype == b.dtype == np.uint8
        signed, b = a[..., :3].astype(np.int16 if are_bytes else np.float32), b[..., :3]
    height, width = min(len(a), len(b)), min(a.shape[1], b.shape[1])
    signed[:height, :width] -= b[:height, :width]
    return signed


def _size_if_identical(actual: Picture, expected: Picture) -> Size | None:
    """Return the size of two RGB images that are identical, which Pillow can tell without copies.

    This is the usual case in a passing test. For any other pair of pictures, return None.
    """
    if not (isinstance(actual, Image.Image) and isinstance(expected, Image.Image)):
        return None
    if any(image.mode != "RGB" or image.has_transparency_data for image in (actual, expected)):
        return None
    if actual.size != expected.size or 0 in actual.size:
        return None
    return None if ImageChops.difference(actual, expected).getbbox() else actual.size


def _rows_to_compare(a: Levels, b: Levels) -> slice | None:
    """Return the rows from just before the first that differs to just after the last, if any."""
    if a.shape != b.shape:
        return slice(None)
    rows = np.flatnonzero((a != b).reshape(len(a), -1).any(axis=1))
    return slice(max(0, int(rows[0]) - 1), int(rows[-1]) + 2) if len(rows) else None


def _plainly_differing(signed: Levels, threshold: float) -> Mask:
    """Return which pixels are off by more than the threshold, when averaged over 2x2 pixels.

    Rasterisers disagree about single samples on an edge, and averaging thins those out. What has
    moved by a pixel or more stays.
    """
    padded = np.pad(signed, [(0, 1), (0, 1), (0, 0)], "edge")
    summed = padded[:-1, :-1] + padded[1:, :-1]
    summed += padded[:-1, 1:]
    summed += padded[1:, 1:]
    channels = np.moveaxis(np.abs(summed, out=summed), 2, 0)
    # NumPy's own `max` is slow along so short an axis.
    return np.asarray(reduce(np.maximum, channels) > 4 * threshold)


def _mean(differences: Levels, pixels: int) -> float:
    """Return the mean difference of the colours over so many pixels, or alpha's if it is larger."""
    parts = differences[..., :3], differences[..., 3:]
    totals = ((float(part.sum(dtype=np.float64)), part.shape[2]) for part in parts)
    return float(max(total / (pixels * channels) for total, channels in totals if channels))


def _amplified(distances: Levels) -> Image.Image:
    if distances.shape[2] == 4:
        distances = np.maximum(distances[..., :3], distances[..., 3:])
    amplified = GAIN * distances
    amplified.clip(0, 255, out=amplified)
    return Image.fromarray(amplified.round(out=amplified).astype(np.uint8))


class Tolerances(NamedTuple):
    """The three limits of `compare_images`."""

    share: float = TOLERANCE
    mean: float = MEAN
    threshold: float = THRESHOLD

    def pixels_allowed(self, size: Size) -> int:
        """Return how many pixels may differ in a picture of this size."""
        width, height = size
        return int(min(self.share, 1) * width * height)


def checked_tolerances(tolerance: float, mean_tolerance: float, threshold: float) -> Tolerances:
    if not (tolerance >= 0 and mean_tolerance >= 0):
        raise ValueError(f"tolerances cannot be negative, and are {tolerance} and {mean_tolerance}")
    if not (isinstance(threshold, Real) and 0 <= threshold <= 255):
        raise ValueError(f"threshold must be from 0 to 255, not {threshold!r}")
    return Tolerances(tolerance, mean_tolerance, threshold)


def covered_by(rectangles: Iterable[Sequence[int]], height: int, width: int) -> Mask:
    """Return the mask of the pixels that any of the rectangles covers."""
    covered = np.zeros((height, width), bool)
    for rectangle in rectangles:
        parts = np.asarray(rectangle)
        if parts.shape != (4,) or parts.dtype.kind not in "iu" or parts.min() < 0:
            wanted = "[x, y, width, height] in whole pixels, none negative"
            raise ValueError(f"each rectangle of `ignore` must be {wanted}, not {rectangle!r}")
        x, y, across, down = parts.tolist()
        covered[y : y + down, x : x + across] = True
    if covered.all():
        raise ValueError("`ignore` covers the whole picture, so nothing could fail")
    return covered


def compare_images(
    actual: Picture,
    expected: Picture,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
    *,
    ignore: Iterable[Sequence[int]] = (),
    threshold: float = THRESHOLD,
) -> Difference:
    """Compare two pictures from any renderer.

    Args:
        actual, expected: Each a Pillow image, an image file, or an array of rows (the top one
            first), columns, and grey, RGB or RGBA. White is 255 in an array of uint8, 65535 in
            one of uint16, and 1 in one of floats. Alpha counts.
        tolerance: The share of the pixels that may differ plainly, from 0 to 1.
        mean_tolerance: How much the other pixels may differ on average, of 255.
        ignore: Rectangles to leave out, each [x, y, width, height] from the top left corner.
        threshold: A pixel differs plainly if a channel is off by more than this, of 255.

    Raises:
        ValueError: An array's shape or values fit no picture, or another argument is not valid.
        OSError: An image file cannot be read.

    >>> black, speck = np.zeros((2, 100, 100))
    >>> speck[:9, :9] = 1
    >>> compare_images(speck, black).matches, compare_images(speck, black, tolerance=0.05).matches
    (False, True)
    """
    tolerances = checked_tolerances(tolerance, mean_tolerance, threshold)
    difference, _, _ = compare_in_detail(actual, expected, tolerances, ignore)
    return difference


def compare_in_detail(
    actual: Picture, expected: Picture, tolerances: Tolerances, ignore: Iterable[Sequence[int]]
) -> tuple[Difference, Mask, float]:
    """Return the `Difference`, the mask of the pixels that differ, and the others' mean change."""
    if size := _size_if_identical(actual, expected):
        return _no_difference(size, tolerances, ignore)
    a, b = levels(actual), levels(expected)
    height, width = a.shape[:2]
    sizes = (width, height), (b.shape[1], b.shape[0])
    if not (rows := _rows_to_compare(a, b)):
        return _no_difference((width, height), tolerances, ignore)

    ignored = covered_by(ignore, height, width)
    differs = np.zeros((height, width), bool)
    signed = _subtracted(a[rows], b[rows])
    if ignored.any():
        signed[ignored[rows]] = 0
    differs[rows] = _plainly_differing(signed, tolerances.threshold) & ~ignored[rows]
    pixels, compared = int(np.count_nonzero(differs)), int(np.count_nonzero(~ignored))

    distances = np.abs(signed, out=signed)
    image = _amplified(distances)
    if image.height < height:  # the rows that were not compared are black
        image = ImageOps.expand(image, (0, rows.start, 0, height - rows.start - image.height))
    mean = _mean(distances, compared)
    distances *= np.repeat(~differs[rows], distances.shape[2]).reshape(distances.shape)
    mean_of_rest = _mean(distances, compared)
    allowed = tolerances.pixels_allowed((width, height))
    matches = sizes[0] == sizes[1] and pixels <= allowed and mean_of_rest <= tolerances.mean
    return Difference(matches, pixels, allowed, mean, image, sizes), differs, mean_of_rest


def _no_difference(
    size: Size, tolerances: Tolerances, ignore: Iterable[Sequence[int]]
) -> tuple[Difference, Mask, float]:
    """Return what `compare_in_detail` gives for identical pictures."""
    width, height = size
    covered_by(ignore, height, width)  # bad rectangles are an error here too
    allowed, black = tolerances.pixels_allowed(size), Image.new("RGB", size)
    return (
        Difference(True, 0, allowed, 0.0, black, (size, size)),
        np.zeros((height, width), bool),
        0.0,
    )
