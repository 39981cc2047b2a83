"""Converts a user's equirectangular map to a cube map, which has no seam and no pole."""

import math
from contextlib import closing

import numpy as np
from PIL import Image

from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import mix
from spacesim.world.generated.noise import FACES

SIDES = (33, 65, 129, 257, 513, 1025, 2049)
LEAST_SIDE = 256  # even for a small map, so that its straight edges stay straight
ROWS = 128  # of a face at a time, which bounds the temporary arrays


def sides_for(texels: AnyArray) -> list[int]:
    """Return the cube map's sides, up to the first that has all of a map's detail."""
    enough = next(
        (side for side in SIDES if side > max(LEAST_SIDE, texels.shape[1] / 4)), SIDES[-1]
    )
    return [side for side in SIDES if side <= enough]


def _padded(image: Image.Image, side: int) -> AnyArray:
    """Return the map no larger than the cube needs, with a border for bilinear filtering."""
    size = min(image.width, 4 * (side - 1)), min(image.height, 2 * (side - 1))
    image = image if size == image.size else image.resize(size, Image.Resampling.BOX)
    padded = np.empty((size[1] + 2, size[0] + 2, 3), np.uint8)
    for top in range(0, size[1], ROWS):
        bottom = min(top + ROWS, size[1])
        padded[top + 1 : bottom + 1, 1:-1] = np.asarray(image.crop((0, top, size[0], bottom)))
    # One more row, of one colour, at each pole; and one more column at each side, from the other.
    padded[0], padded[-1] = padded[1, 1:-1].mean(axis=0), padded[-2, 1:-1].mean(axis=0)
    padded[:, 0], padded[:, -1] = padded[:, -2], padded[:, 1]
    return padded


def cube_map(texels: AnyArray, side: int) -> AnyArray:
    """Return a map's cube map. North is along y, the map's centre faces z, and x lies east."""
    return cube_map_of(Image.fromarray(texels).convert("RGB"), side)


def cube_map_of(image: Image.Image, side: int) -> AnyArray:
    """Return the cube map of an RGB image, and close the image as soon as possible."""
    with closing(image):
        padded = _padded(image, side)
    faces = np.full((6, side, side, 4), 255, dtype=np.uint8)
    span = np.linspace(-1, 1, side, dtype=np.float32)
    for face, (centre, across, down) in zip(faces, FACES, strict=True):
        for top in range(0, side, ROWS):
            points = centre + across * span[:, None] + down * span[top : top + ROWS, None, None]
            face[top : top + ROWS, :, :3] = _look_up(padded, *np.moveaxis(points, 2, 0)) + 0.5
    return faces


def _look_up(padded: AnyArray, x: AnyArray, y: AnyArray, z: AnyArray) -> AnyArray:
    """Return a map's colour in each direction, by bilinear filtering."""
    height, width = padded.shape[0] - 2, padded.shape[1] - 2
    u = (np.arctan2(x, z) / math.tau + 0.5) * width + 0.5
    v = np.arctan2(np.hypot(x, z), y) / math.pi * height
    v = np.interp(v, (0, 0.5, height - 0.5, height), (0, 1, height, height + 0.999)).astype(
        np.float32
    )
    column, row = u.astype(np.intp), v.astype(np.intp)
    flat, first = padded.reshape(-1, 3), row * (width + 2) + column
    a, b, c, d = (
        flat.take(first + n, axis=0).astype(np.float32) for n in (0, 1, width + 2, width + 3)
    )
    right, below = (u % 1)[..., None], (v % 1)[..., None]
    return mix(mix(a, b, right), mix(c, d, right), below)
