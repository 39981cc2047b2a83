"""Converts images, files and arrays of any depth into pixels that can be compared."""

from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from spacesim.errors import counted

Picture = Image.Image | NDArray[np.generic] | str | PathLike[str]
Levels = NDArray[Any]  # uint8 where a picture has 8 bits, and otherwise float32


def levels(picture: Picture) -> Levels:
    """Return a picture as rows, columns and RGB or RGBA, on a scale where white is 255.

    The result may be the caller's own array, so it must not be changed.
    """
    if isinstance(picture, str | PathLike):
        with Image.open(picture) as image:
            return levels(image)
    if not isinstance(picture, Image.Image):
        return _array_levels(picture)
    if picture.mode.startswith("I;16"):
        return _array_levels(np.asarray(picture).astype(np.uint16))
    if picture.mode in ("I", "F"):  # which do not say what white is
        values = np.asarray(picture)
        whites = (1, 255) if picture.mode == "F" else (255,)
        white = next((white for white in whites if values.max() <= white), 65535)
        return _array_levels(values / white)
    mode = "RGBA" if picture.has_transparency_data else "RGB"
    return _array_levels(np.asarray(picture if picture.mode == mode else picture.convert(mode)))


def _array_levels(picture: object) -> Levels:
    array = np.asarray(picture)
    if array.dtype.kind not in "buif":
        raise TypeError(f"expected an image, a file or an array, not {type(picture).__name__}")
    if array.ndim == 2:
        array = array[..., None]
    if array.ndim != 3 or not 1 <= array.shape[2] <= 4 or not array.size:
        raise ValueError(f"expected rows, columns and up to 4 channels, not shape {array.shape}")
    channels = {1: [0, 0, 0], 2: [0, 0, 0, 1]}.get(array.shape[2], slice(None))  # grey is RGB
    if array.dtype == np.uint8:
        return array[..., channels]
    if not np.isfinite(array).all():
        raise ValueError("the picture has NaN or infinity in it")
    white = 1 if array.dtype.kind in "bf" else 65535 if array.dtype.name == "uint16" else 255
    if array.dtype.kind in "ui" and not 0 <= array.min() <= array.max() <= white:
        raise ValueError(f"{array.dtype} pixels must be from 0 to 255; for 16 bits, use uint16")
    return array[..., channels].astype(np.float32) * np.float32(255 / white)


def as_image(picture: Picture) -> Image.Image:
    """Return a new 8-bit RGB or RGBA image, as a baseline holds it.

    If values had to be clipped, the image's note "Clipped" says so.
    """
    pixels, notes = levels(picture), {}
    if isinstance(picture, Image.Image):
        notes = {name: note for name, note in picture.info.items() if isinstance(note, str)}
    if pixels.dtype != np.uint8:
        if pixels.max() > 2 * 255 and np.median(pixels[pixels > 0]) > 255:
            raise ValueError("in an array of floats white is 1; divide by 255, or use uint8")
        pixels = pixels.round()
        if clipped := np.count_nonzero(((pixels < 0) | (pixels > 255)).any(axis=2)):
            least, most = pixels.min() / 255, pixels.max() / 255
            notes["Clipped"] = (
                f"the picture has values from {least:.2f} to {most:.2f}. Those outside 0 to 1 were "
                f"clipped, in {counted(int(clipped), 'pixel')}, so a change among them cannot "
                "fail. Scale the values into that range"
            )
        pixels = pixels.clip(0, 255)
    image = Image.fromarray(pixels.astype(np.uint8))  # which copies, as the caller may draw again
    image.info = notes
    return image
