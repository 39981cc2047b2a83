"""Seeded noise: in a tiling volume, on a tiling sheet, and over a sphere held as a cube map."""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

AnyArray = NDArray[Any]
VOLUME = 64  # cells along each side
WAVELENGTH = 8  # of the volume's noise, in cells


def generator(*seed: int) -> np.random.RandomState:
    """NumPy promises never to change this generator's stream, so baselines stay valid."""
    return np.random.RandomState([part % 2**32 for part in seed])


def spectral(
    rng: np.random.RandomState,
    shape: tuple[int, ...],
    longest: float,
    shortest: float,
    slope: float,
) -> AnyArray:
    """Tiling noise of unit deviation between two wavelengths; amplitude falls as 1 / f^slope."""
    axes = [np.fft.fftfreq(n) for n in shape[:-1]] + [np.fft.rfftfreq(shape[-1])]
    squared = sum(f.astype(np.float32) ** 2 for f in np.meshgrid(*axes, indexing="ij", sparse=True))
    gain = squared / (squared + longest**-2) ** (1 + slope / 2) * np.exp(-squared * shortest**2)
    spectrum = np.fft.rfftn(rng.standard_normal(shape).astype(np.float32)) * gain
    field = np.fft.irfftn(spectrum, shape, range(len(shape)))
    return np.asarray(field / field.std(), dtype=np.float32)


@cache
def _volume() -> AnyArray:
    noise = spectral(generator(1), (VOLUME,) * 3, WAVELENGTH, WAVELENGTH * 0.9, 0.0)
    return np.pad(noise, (0, 1), mode="wrap").ravel()


def noise(points: AnyArray) -> AnyArray:
    """Noise of about unit wavelength at each point of an (..., 3) array."""
    scaled = np.ascontiguousarray(np.moveaxis(points, -1, 0), dtype=np.float32) * WAVELENGTH
    cell = np.floor(scaled)
    x, y, z = scaled - cell
    i, j, k = cell.astype(np.intp) & (VOLUME - 1)
    side, volume = VOLUME + 1, _volume()
    corner = (i * side + j) * side + k

    def edge(offset: int) -> AnyArray:
        return mix(volume[offset:].take(corner), volume[offset + 1 :].take(corner), z)

    return mix(mix(edge(0), edge(side), y), mix(edge(side**2), edge(side**2 + side), y), x)


def floats(*values: float) -> AnyArray:
    """Constants that do not widen a float32 field."""
    return np.array(values, dtype=np.float32)


def mix(a: Any, b: Any, t: Any) -> AnyArray:
    return np.asarray(a + (b - a) * t)


def smoothstep(low: float, high: float, x: AnyArray) -> AnyArray:
    t: AnyArray = np.clip((x - low) / (high - low), 0, 1)
    return np.asarray(t * t * (3 - 2 * t))


def normalized(vectors: AnyArray) -> AnyArray:
    return np.asarray(vectors / np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None])


def to_bytes(field: AnyArray) -> NDArray[np.uint8]:
    return np.asarray(np.clip(field, 0, 1) * 255 + 0.5).astype(np.uint8)


# For each face of an OpenGL cube map: its centre, and the directions of its columns and rows.
FACES = np.array(
    [
        [(1, 0, 0), (0, 0, -1), (0, -1, 0)],
        [(-1, 0, 0), (0, 0, 1), (0, -1, 0)],
        [(0, 1, 0), (1, 0, 0), (0, 0, 1)],
        [(0, -1, 0), (1, 0, 0), (0, 0, -1)],
        [(0, 0, 1), (1, 0, 0), (0, -1, 0)],
        [(0, 0, -1), (-1, 0, 0), (0, -1, 0)],
    ],
    dtype=np.float32,
)


def cube(side: int) -> AnyArray:
    """(6, side, side, 3) points on a cube. Faces share their edge texels, so there is no seam."""
    span = np.linspace(-1, 1, side, dtype=np.float32)
    centre, across, down = FACES.transpose(1, 0, 2)[:, :, None, None]
    return np.asarray(centre + across * span[:, None] + down * span[:, None, None])


def weld(field: AnyArray) -> AnyArray:
    """Give the texels that faces share their mean value."""
    side = field.shape[1]
    edge = np.ones((6, side, side), dtype=bool)
    edge[:, 1:-1, 1:-1] = False
    places = np.rint(cube(side)[edge] * (side - 1)).astype(int)
    keys = places @ (1, 2 * side, 4 * side**2)
    _, group, counts = np.unique(keys, return_inverse=True, return_counts=True)
    sums = np.zeros((len(counts), field.shape[-1]))
    np.add.at(sums, group, field[edge])
    field[edge] = (sums / counts[:, None])[group]
    return field


def doubled(field: AnyArray) -> AnyArray:
    """A cube map of side n as one of side 2n - 1, by cubics. An edge depends on that edge alone."""
    for _ in range(2):
        wide = np.pad(field, [(0, 0), (1, 1), (0, 0)], mode="reflect", reflect_type="odd")
        finer = np.empty((6, 2 * field.shape[1] - 1, field.shape[2]), dtype=np.float32)
        finer[:, ::2] = field
        finer[:, 1::2] = (9 * (wide[:, 1:-2] + wide[:, 2:-1]) - wide[:, :-3] - wide[:, 3:]) / 16
        field = finer.swapaxes(1, 2)
    return field


def halved(field: AnyArray) -> AnyArray:
    """A cube map of side 2n - 1, with channels, as one of side n."""
    for _ in range(2):
        wide = np.pad(field, [(0, 0), (1, 1), (0, 0), (0, 0)], mode="reflect")
        field = ((wide[:, :-2:2] + 2 * wide[:, 1:-1:2] + wide[:, 2::2]) / 4).swapaxes(1, 2)
    return weld(field)


def octaves(
    points: AnyArray, rng: np.random.RandomState, lowest: float, gain: float, count: int = 9
) -> AnyArray:
    """Fractal noise of about unit deviation over a cube map of points.

    Each octave is worked out no finer than it needs. A smaller map is the same noise, less the
    octaves that it is too coarse for.
    """
    full = points.shape[1] - 1
    total, stride = np.zeros((6, 33, 33), dtype=np.float32), full // 32
    turns = np.linalg.qr(rng.standard_normal((count, 3, 3)))[0].astype(np.float32)
    shifts = rng.uniform(0, 8, (count, 3)).astype(np.float32)
    for octave, (turn, shift) in enumerate(zip(turns, shifts, strict=True)):
        frequency = lowest * 2**octave
        if frequency > full / 3:
            break
        while stride > 1 and full / stride < 10 * frequency:
            total, stride = doubled(total), stride // 2
        for face, places in zip(total, points[:, ::stride, ::stride], strict=True):
            face += gain**octave * noise(places @ (turn * frequency) + shift)
    while stride > 1:
        total, stride = doubled(total), stride // 2
    return np.asarray((total - total.mean()) * (1.1 * math.sqrt(1 - gain * gain)))
