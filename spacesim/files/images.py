"""Decodes a texture, or a planet's map."""

import io
import warnings

import numpy as np
from PIL import Image, UnidentifiedImageError

from spacesim import limits
from spacesim.rotation.vectors import AnyArray

# Not all that Pillow knows: for some it would start another program.
FORMATS = ("PNG", "JPEG", "WEBP", "AVIF", "BMP", "TGA", "TIFF", "GIF", "DDS", "PPM")


class TooLarge(ValueError):
    """The picture passes a limit. Unlike a damaged one, that refuses the whole model."""


def decode_image(data: bytes) -> AnyArray:
    """Return a picture's RGBA bytes, top row first, or raise ValueError with the cause."""
    too_large = TooLarge(
        f"it is larger than the limit of {limits.TEXTURE_SIDE:,} pixels a side, "
        f"or {limits.TEXTURE_PIXELS:,} in all"
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image: Image.Image = Image.open(io.BytesIO(data), formats=FORMATS)
            width, height = image.size
            if max(width, height) > limits.TEXTURE_SIDE or width * height > limits.TEXTURE_PIXELS:
                raise too_large
            if image.mode.startswith("I"):  # 16-bit grey, which Pillow would clip
                image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
            return np.asarray(image.convert("RGBA"))
    except Image.DecompressionBombError:
        raise too_large from None
    except UnidentifiedImageError:
        raise ValueError(f"it is no picture in {', '.join(FORMATS)}") from None
    except (TooLarge, MemoryError):
        raise
    except Exception:  # each of Pillow's decoders fails in its own way, and in its own words
        raise ValueError("it is damaged or cut short") from None
