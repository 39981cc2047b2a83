"""Seeded noise: in a tiling volume, on a tiling sheet, and over a sphere held as a cube map."""

import math
from functools import cache
from itertools import product

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import channels, seeded_random

Patch = tuple[int, slice, slice]  # of a cube map: a face, its rows and its columns
VOLUME = 64  # cells along each side
WAVELENGTH = 8  # of the volume's noise, in cells
BLOCK = 2**14  # points worked on at once: few enough to stay in the processor's cache


def spectral(
    rng: np.random.RandomState,
    shape: tuple[int, ...],
    longest: float,
    shortest: float,
    slope: float,
) -> AnyArray:
    """Return tiling noise of unit deviation between two wavelengths, falling as 1 / f^slope."""
    axes = [np.fft.fftfreq(n) for n in shape[:-1]] + [np.fft.rfftfreq(shape[-1])]
    squared = sum(f.astype(np.float32) ** 2 for f in np.meshgrid(*axes, indexing="ij", sparse=True))
    gain = squared / (squared + longest**-2) ** (1 + slope / 2) * np.exp(-squared * shortest**2)
    spectrum = np.fft.rfftn(rng.standard_normal(shape).astype(np.float32)) * gain
    field = np.fft.irfftn(spectrum, shape, range(len(shape)))
    return np.asarray(field / field.std(), dtype=np.float32)


@cache
def _volume() -> AnyArray:
    noise = spectral(seeded_random(1), (VOLUME,) * 3, WAVELENGTH, WAVELENGTH * 0.9, 0.0)
    return np.pad(noise, (0, 1), mode="wrap").ravel()


def noise(points: AnyArray) -> AnyArray:
    """Return noise of about unit wavelength at each column of a (3, N) array."""
    scaled = np.asarray(points, dtype=np.float32) * WAVELENGTH
    cell = np.floor(scaled)
    i, j, k = cell.astype(np.int32) & (VOLUME - 1)
    side, volume = VOLUME + 1, _volume()
    corner = ((i * side + j) * side + k).astype(np.intp)
    values = np.empty((8, len(corner)), dtype=np.float32)
    for row, (z, y, x) in zip(values, product((0, 1), repeat=3), strict=True):
        volume[(x * side + y) * side + z :].take(corner, out=row, mode="clip")
    for share in (scaled - cell)[::-1]:  # `mix` along z, y and x, with no new arrays
        low, values = values[: len(values) // 2], values[len(values) // 2 :]
        values -= low
        values *= share
        values += low
    return np.array(values[0])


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
    """Return (6, side, side, 3) points on a cube. Faces share edge texels, so there is no seam."""
    span = np.linspace(-1, 1, side, dtype=np.float32)
    by_axis = FACES.T[..., None, None]
    return channels(*(mid + across * span + down * span[:, None] for mid, across, down in by_axis))


def patches(side: int, centres: AnyArray, angles: AnyArray) -> list[tuple[int, Patch]]:
    """Return the parts of a cube map that hold all within an angle of each of (N, 3) directions.

    Each comes with the number of its direction. One near an edge has a part on several faces.
    """
    depth, u, v = np.einsum("fij,nj->inf", FACES, centres.astype(float))
    # Seen along a face's rows or columns, the cone is a wedge.
    across = np.stack([v, u])
    middle = np.arctan2(across, depth)
    half = np.arcsin(np.minimum(np.sin(angles)[:, None] / (np.hypot(across, depth) + 1e-9), 1))
    ends = np.clip([middle - half, middle + half], -math.pi / 4, math.pi / 4)
    first, last = (np.tan(ends) + 1) / 2 * (side - 1)
    corner = math.acos(3**-0.5)  # the angle from a face's centre to its corners
    meets = (first < last).all(axis=0) & (depth > np.cos(corner + angles)[:, None])
    table = np.vstack([*np.nonzero(meets), np.floor(first[:, meets]), np.ceil(last[:, meets]) + 1])
    return [
        (n, (face, slice(top, bottom), slice(left, right)))
        for n, face, top, left, bottom, right in table.T.astype(int).tolist()
    ]


def weld_seams(field: AnyArray) -> AnyArray:
    """Give the texels that faces share their mean value."""
    side = field.shape[1]
    border = np.ones((6, side, side), dtype=bool)
    border[:, 1:-1, 1:-1] = False
    edge = face, row, column = np.unravel_index(np.flatnonzero(border), border.shape)
    last = side - 1
    whole_numbers = np.column_stack([0 * face + last, 2 * column - last, 2 * row - last])
    places = np.einsum("ni,nij->nj", whole_numbers, FACES.astype(int)[face])
    keys = places @ (1, 2 * side, 4 * side**2)
    _, group, counts = np.unique(keys, return_inverse=True, return_counts=True)
    sums = np.zeros((len(counts), field.shape[-1]))
    np.add.at(sums, group, field[edge])
    field[edge] = (sums / counts[:, None])[group]
    return field


def doubled(field: AnyArray) -> AnyArray:
    """Return a cube map of side n as one of side 2n - 1. An edge depends on that edge alone."""
    for _ in range(2):
        # The arrays keep their order in memory, whichever way they are turned.
        _, rows, columns = field.shape
        wide = np.empty_like(field, shape=(6, rows + 2, columns))
        wide[:, 1:-1] = field
        wide[:, [0, -1]] = 2 * field[:, [0, -1]] - field[:, [1, -2]]
        finer = np.empty_like(field, shape=(6, 2 * rows - 1, columns))
        finer[:, ::2] = field
        finer[:, 1::2] = (9 * (wide[:, 1:-2] + wide[:, 2:-1]) - wide[:, :-3] - wide[:, 3:]) / 16
        field = finer.swapaxes(1, 2)
    return field


def halved(field: AnyArray) -> AnyArray:
    """Return a cube map of side 2n - 1, with channels, as one of side n."""
    field = np.moveaxis(field, -1, 0)
    for _ in range(2):
        between = field[..., 1::2, :]
        wide = np.concatenate([between[..., :1, :], between, between[..., -1:, :]], axis=-2)
        field = ((wide[..., :-1, :] + 2 * field[..., ::2, :] + wide[..., 1:, :]) / 4).swapaxes(2, 3)
    return weld_seams(np.moveaxis(field, 0, -1))


def octaves(
    points: AnyArray, rng: np.random.RandomState, lowest: float, gain: float, count: int = 9
) -> AnyArray:
    """Return fractal noise of about unit deviation over a cube map of points.

    The first octave has the frequency `lowest`. Each further one has twice the frequency, and
    `gain` times the amplitude. Each octave is worked out no finer than it needs. A smaller map is
    the same noise, less the octaves that it is too coarse for.
    """
    full = points.shape[1] - 1
    total, stride = np.zeros((6, 33, 33), dtype=np.float32), full // 32
    turns = np.linalg.qr(rng.standard_normal((count, 3, 3)))[0].astype(np.float32)
    shifts = rng.uniform(0, 8, (count, 3)).astype(np.float32)

    @cache
    def columns(stride: int) -> AnyArray:
        return np.moveaxis(points[:, ::stride, ::stride], -1, 0).reshape(3, -1)

    for octave, (turn, shift) in enumerate(zip(turns, shifts, strict=True)):
        frequency = lowest * 2**octave
        if frequency > full / 3:
            break
        while stride > 1 and full / stride < 10 * frequency:
            total, stride = doubled(total), stride // 2
        places = columns(stride)
        blocks = (places[:, start : start + BLOCK] for start in range(0, total.size, BLOCK))
        values = [noise((turn * frequency).T @ block + shift[:, None]) for block in blocks]
        total += gain**octave * np.concatenate(values).reshape(total.shape)
    while stride > 1:
        total, stride = doubled(total), stride // 2
    mean = total.swapaxes(1, 2).copy().mean()  # summed in this order: see surfaces.add_vortex
    return np.asarray((total - mean) * (1.1 * math.sqrt(1 - gain * gain)))
