"""Stars and the Milky Way, from a seed, and the grid that may lie over them."""

import math
from typing import Any

import numpy as np

from spacesim.rotation.matrices import facing
from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import floats, mix, normalized, seeded_random, smoothstep, to_bytes
from spacesim.world.generated.noise import spectral
from spacesim.world.mesh import ribbons, triangles, vertices

STARS = 14_000
TEXEL = math.tau / 3072  # of the Milky Way's picture
BAND = 216 * TEXEL  # the Milky Way is drawn this far to each side of its plane
MARGIN = 0.08  # of its width, at each side: nearly black
# The galaxy's core, and its pole: it crosses the view along -z at a slant.
GALAXY: AnyArray = np.array(facing((-0.3, 0.1, -1.0), (0.55, 1.0, 0.0)))
# From cool to hot.
TINTS = np.array([(1, 0.62, 0.4), (1, 0.82, 0.62), (1, 0.97, 0.92), (0.8, 0.88, 1), (0.6, 0.73, 1)])


def _direction(longitude: AnyArray, latitude: AnyArray) -> AnyArray:
    flat = np.cos(latitude)
    local = np.stack([np.sin(longitude) * flat, np.sin(latitude), -np.cos(longitude) * flat], -1)
    return np.asarray(local @ GALAXY)


def stars(seed: int) -> AnyArray:
    """Return one vertex a star: its direction, its tint, and its brightness in place of alpha."""
    rng = seeded_random(seed, 5)
    directions = normalized(rng.standard_normal((STARS, 3)))
    disc = STARS * 2 // 5
    directions[:disc] = _direction(rng.normal(0, 1.7, disc), rng.laplace(0, 0.11, disc))
    brightness = np.minimum(0.05 * rng.uniform(0, 1, STARS) ** -0.72, 16)
    heat = rng.beta(2, 1.8, STARS) * (len(TINTS) - 1)
    tint = [np.interp(heat, np.arange(len(TINTS)), channel) for channel in TINTS.T]
    return vertices(directions, color=np.column_stack([*tint, brightness]))


def band(coarse: bool) -> AnyArray:
    """Return the strip of sky that the Milky Way's picture lies on.

    The coarse one has fewer cells, and leaves out the margins.
    """
    columns, rows, edge = (32, 4, MARGIN) if coarse else (48, 6, 0.0)
    u, v = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(edge, 1 - edge, rows + 1))
    points = _direction((u - 0.5) * math.tau, (v - 0.5) * 2 * BAND)
    return triangles(vertices(points, uv=np.stack([u, v], axis=-1)))


def milky_way(seed: int) -> AnyArray:
    """Return an RGBA picture: longitude across, latitude down, black along both long edges."""
    rng, shape = seeded_random(seed, 6), (round(2 * BAND / TEXEL), round(math.tau / TEXEL))
    longitude = np.linspace(-math.pi, math.pi, shape[1], dtype=np.float32)
    latitude = np.linspace(-BAND, BAND, shape[0], dtype=np.float32)[:, None]

    def clouds(longest: float, shortest: float, slope: float) -> AnyArray:
        return spectral(rng, shape, longest, shortest, slope)

    def rgb(*color: float) -> AnyArray:
        """Return a colour along a first axis, so that a picture times it is three pictures."""
        return floats(*color)[:, None, None]

    off = latitude + 0.016 * clouds(400, 40, 2.0)
    inner = np.exp(1.3 * (np.cos(longitude) - 1))
    disc = np.exp(-(np.abs(off / (0.085 + 0.06 * inner)) ** 1.35)) * (0.3 + 0.7 * inner)
    disc *= np.exp(0.26 * clouds(200, 2, 1.3))
    bulge = np.exp(-(((longitude / 0.3) ** 2 + (off / 0.17) ** 2) ** 0.7))
    lane = np.exp(-(((off - 0.028 * clouds(500, 60, 2.0)) / 0.075) ** 2))
    dust = np.exp(0.85 * clouds(150, 2, 1.5)) * (0.1 + 1.15 * lane)
    through = np.exp(-dust * rgb(0.75, 0.95, 1.15))  # dust reddens

    color = mix(rgb(0.5, 0.62, 1.0), rgb(0.86, 0.76, 0.86), inner)
    light = disc * color * 0.42 + bulge * rgb(0.5, 0.36, 0.2)
    light *= through * (1 + 0.07 * clouds(3, 1, 0.0))
    for tint, width, strength in (((1, 0.22, 0.42), 0.17, 0.13), ((0.12, 0.5, 0.9), 0.3, 0.075)):
        glow = smoothstep(0.2, 3.2, clouds(330, 3, 1.75)) * np.exp(-((off / width) ** 2))
        light += glow * rgb(*tint) * strength * np.sqrt(through)
    light = (1 - np.exp(-light)) * smoothstep(BAND, 0.55 * BAND, np.abs(latitude))
    return np.dstack([*to_bytes(light), np.full(shape, 255, dtype=np.uint8)])


def grid() -> AnyArray:
    """Return the sky's grid as ribbons: meridians and parallels about y, and rings at the poles."""
    line, bright, pole = (0.45, 0.65, 0.95, 0.42), (0.6, 0.8, 1.0, 0.85), (1.0, 0.82, 0.38, 1.0)

    def curve(longitude: Any, latitude: Any, color: tuple[float, ...]) -> AnyArray:
        across, up = np.broadcast_arrays(np.radians(longitude), np.radians(latitude))
        points = np.stack(
            [-np.sin(across) * np.cos(up), np.sin(up), -np.cos(across) * np.cos(up)], -1
        )
        return ribbons(points[:-1], points[1:], color)

    around, along = np.linspace(0, 360, 97), np.linspace(-88, 88, 9)
    meridians = [curve(n, along, line if n else pole) for n in range(0, 360, 15)]
    parallels = [curve(around, n, line if n else bright) for n in range(-75, 90, 15)]
    return np.concatenate(
        [*meridians, *parallels, curve(around, 88, pole), curve(around, -88, pole)]
    )
