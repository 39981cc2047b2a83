"""Generates planets' surfaces, rings and fine grain from seeds.

A surface is a function of the points on the unit sphere, sampled as a cube map. It starts from
fractal noise, `octaves`. Three usual techniques make that look natural. Domain warping moves the
points before the noise is read, which bends coasts and winds storms. `smoothstep` turns noise into
regions with soft edges. Craters are stamped on, large ones first, with a power law of sizes. Relief
is stored as slopes, so the shader can light it with no more geometry.

The numbers inside each surface's function were chosen by eye, and stored baselines depend on them
and on the order in which random numbers are drawn. planet.frag says what each channel means.
"""

import math

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import (
    channels,
    dot,
    floats,
    mix,
    normalized,
    seeded_random,
    smoothstep,
    to_bytes,
)
from spacesim.world.bodies import Surface
from spacesim.world.generated import noise
from spacesim.world.generated.noise import FACES, cube, halved, octaves, spectral, weld_seams
from spacesim.world.schema import rgb

# The sides of the cube maps. Those for near views are made apart, and only when they are wanted.
NEAR_SIDES, FAR_SIDES = (513, 257, 129), (65, 33)
CRATERS_AT_ONCE = 64  # most are so small that calling NumPy costs more than its work
CUBE_BYTES = 6 * 4  # for each texel of one face: six faces of RGBA
STORMS = 16  # in the clouds of an ocean planet
EDDIES = 46  # in the bands of a gas giant. The first is its great spot
LEAST_CRATER = 0.007  # radii of the planet
CRATER_POWER = -0.55  # so the count above a size falls nearly with its square
LEAST_CRATER_TEXELS = 3  # a smaller crater is left out of a map
Rng = np.random.RandomState

BANDS = (
    ("#8a5a3c", "#b98552", "#dcb985", "#f0e2c4", "#d9c29a", "#f6efe0"),
    ("#1f4a8c", "#2f6fb4", "#4a97cc", "#7fc0dc", "#5aa6d2", "#cfeaf2"),
    ("#6d3a4a", "#a85c55", "#d9946e", "#f1d2ae", "#c98468", "#f7e9d8"),
)


def displacement(points: AnyArray, rng: Rng, lowest: float, gain: float, count: int) -> AnyArray:
    """Return three fields of noise, by which to move the points for domain warping."""
    return channels(*(octaves(points, rng, lowest, gain, count) for _ in range(3)))


def slope_of(points: AnyArray, height: AnyArray) -> AnyArray:
    """Return how the normal leans away from straight up, on a sphere raised by `height` radii."""
    slope = np.empty_like(points)
    for face, centre in enumerate(FACES[:, 0]):
        # A face's u is across·p / centre·p, whose gradient is (across - u centre) / centre·p.
        span = np.linspace(-1, 1, len(height[face]), dtype=np.float32)
        by_v, by_u = np.gradient(height[face], span[1] - span[0]) / dot(points[face], centre)
        inward = by_u * span + by_v * span[:, None]
        slope[face] = np.einsum("i...,ij->...j", [inward, -by_u, -by_v], FACES[face])
    return weld_seams(slope)


def add_vortex(points: AnyArray, centre: AnyArray, size: float, turn: float) -> None:
    """Wind the points round `centre`, as a storm does."""
    size, turn = float(size), float(turn)
    reached = dot(points, centre) > 1 - 3 * size**2
    near = np.unravel_index(np.flatnonzero(reached), reached.shape)
    p = np.ascontiguousarray(points[near])
    # Off the unit sphere the angle is huge. So the clouds there, and the baselines that show them,
    # depend on how the points and this product are rounded.
    along = (p @ centre)[:, None]
    angle = turn * np.exp((along - 1) / size**2 * 2)
    p = channels(*p.T)
    foot = channels(*(along[:, 0] * part for part in centre))
    sideways = np.cross(centre, p.T, axis=0).T
    points[near] = foot + (p - foot) * np.cos(angle) + sideways * np.sin(angle)


def wind_displaced(points: AnyArray, rng: Rng) -> AnyArray:
    """Return the points moved by a gentle wind, which leaves them a little off the sphere."""
    return np.asarray(points + 0.045 * displacement(points, rng, 1.6, 0.45, 3))


def cloud_cover(winds: AnyArray, rng: Rng) -> AnyArray:
    """Return weather of about unit deviation at displaced points. Above zero there is cloud."""
    for centre in normalized(rng.standard_normal((STORMS, 3))).astype(np.float32):
        add_vortex(winds, centre, rng.uniform(0.14, 0.3), math.copysign(3.2, centre[1]))
    return octaves(winds * floats(1, 1.8, 1), rng, 1.3, 0.72)


def eastward_slope(points: AnyArray, height: AnyArray) -> AnyArray:
    """Return the eastward part of `slope_of`. A low sun is east or west, so no other shows."""
    easts = (normalized(face[..., ::-1] * floats(1, 0, -1) + 1e-9) for face in points)
    return np.stack(list(map(dot, slope_of(points, height), easts)))


def _ocean(points: AnyArray, rng: Rng) -> AnyArray:
    """Return a surface of seas and continents: height, cloud, wetness and eastward slope."""
    height = octaves(points + 0.07 * displacement(points, rng, 1.3, 0.55, 3), rng, 0.75, 0.6) - 0.3
    ridges = -np.abs(octaves(points, rng, 7, 0.62))
    relief = ridges * (0.12 + smoothstep(0.3, 1.6, height))
    lean = eastward_slope(points, 0.0045 * relief)
    height += 0.4 * smoothstep(0.4, 1.5, height) * (ridges + 0.8)

    cloud = cloud_cover(wind_displaced(points, rng), rng)
    wet = octaves(points, rng, 1.5, 0.62) + 0.7 * np.cos(points[..., 1] * 7.5) - 0.4 * height
    # The root gives most of the 8 bits to heights near the coast.
    level = 0.5 + 0.5 * np.sign(height) * np.sqrt(np.abs(height) / 3)
    return channels(level, 0.5 + cloud / 6, 0.55 + wet / 6, 0.5 + lean)


def _crater_profile(r: AnyArray) -> AnyArray:
    """Return four profiles of a crater, at `r` radii from its centre.

    They are how much of the old ground is left, the height of the bowl and the rim, the height of a
    central peak, and the brightness of the ejecta.
    """
    bowl = np.maximum(r**3 - 1, -0.75) * smoothstep(1.08, 0.85, r)
    rim = 0.3 * np.exp(-((np.abs(r - 1) * 3.4) ** 1.4)) * smoothstep(2, 1.5, r)
    ejecta = smoothstep(2, 0.6, r) * (0.5 + 0.5 * smoothstep(0.5, 1, r))
    left = 0.35 + 0.65 * smoothstep(0.7, 1.1, r)
    return np.stack([left, bowl + rim, 0.35 * np.exp(-40 * r * r), ejecta])


def crater_field(
    points: AnyArray, rng: Rng, count: int, largest: float
) -> tuple[AnyArray, AnyArray]:
    """Return the heights of random craters, in radii, and the brightness of their ejecta."""
    side = points.shape[1]
    height, bright = np.zeros((2, 6, side, side), dtype=np.float32)
    sizes = LEAST_CRATER * rng.uniform(0, 1, count) ** CRATER_POWER
    sizes = np.sort(np.minimum(sizes, largest))[::-1]
    centres = normalized(rng.standard_normal((count, 3))).astype(np.float32)
    ragged = 1 + 0.035 * octaves(points, rng, 9, 0.6, 4)
    ages = rng.uniform(0, 1, count)
    sizes = sizes[sizes * side >= LEAST_CRATER_TEXELS]
    reaches = 2 * np.arcsin(sizes / ragged.min())  # as far as r = 2
    craters = [
        (patch, float(sizes[n]), centres[n], float(ages[n]))
        for n, patch in noise.patches(side, centres[: len(sizes)], reaches)
    ]
    for start in range(0, len(craters), CRATERS_AT_ONCE):
        batch, radii = craters[start : start + CRATERS_AT_ONCE], []
        for patch, size, centre, _ in batch:
            offset = points[patch] - centre
            radii.append((np.sqrt(dot(offset, offset)) / size * ragged[patch]).ravel())
        ends = np.cumsum([len(r) for r in radii])
        profiles = np.split(_crater_profile(np.concatenate(radii)), ends[:-1], axis=1)
        for (patch, size, _, fresh), profile in zip(batch, profiles, strict=True):
            left, relief, peak, ejecta = profile.reshape(4, *height[patch].shape)
            relief = relief + peak if size > 0.05 else relief
            height[patch] = height[patch] * left + relief * (size**0.8 * (0.03 + 0.06 * fresh))
            bright[patch] += fresh**6 * ejecta
    return height, bright


def _rocky(slope: AnyArray, tone: AnyArray) -> AnyArray:
    return channels(*np.moveaxis(0.5 + slope * 0.7, -1, 0), tone)


def _cratered(points: AnyArray, rng: Rng) -> AnyArray:
    height, bright = crater_field(points, rng, 4200, 0.22)
    highland = smoothstep(-0.9, -0.2, octaves(points, rng, 0.7, 0.58))
    rough = octaves(points, rng, 4, 0.56)
    height = (height + 0.0016 * rough) * (0.35 + 0.65 * highland)
    tone = 0.2 + 0.36 * highland + 0.045 * octaves(points, rng, 5, 0.8) + 0.3 * bright
    return _rocky(slope_of(points, height), tone)


def _desert(points: AnyArray, rng: Rng) -> AnyArray:
    height, _ = crater_field(points, rng, 600, 0.15)
    land = octaves(points + 0.08 * displacement(points, rng, 1.5, 0.5, 3), rng, 0.9, 0.55)
    canyon = smoothstep(0.34, 0.04, np.abs(land - 0.4)) * smoothstep(
        0, 1, octaves(points, rng, 1, 0.4, 2)
    )
    mesas = smoothstep(-0.8, -0.5, land) + smoothstep(1.0, 1.3, land)
    rough = octaves(points, rng, 5, 0.58)
    height = 0.7 * height + 0.003 * mesas - 0.005 * canyon + 0.0009 * rough
    tone = 0.42 + 0.12 * octaves(points, rng, 1.1, 0.66) + 0.04 * land - 0.2 * canyon
    frost = smoothstep(0.93, 0.955, np.abs(points[..., 1]) + 0.012 * (land + rough))
    return _rocky(slope_of(points, height), mix(np.minimum(tone, 0.8), 1.0, frost))


def _ramp(colors: tuple[str, ...], t: AnyArray) -> AnyArray:
    stops = np.array([rgb(color) for color in colors])
    at, steps = np.linspace(0, 1, len(stops)), np.linspace(0, 1, 256)
    table = np.array([np.interp(steps, at, channel) for channel in stops.T], dtype=np.float32)
    return np.moveaxis(table.take(to_bytes(t), axis=1), 0, -1)


def _banded(points: AnyArray, rng: Rng, colors: tuple[str, ...]) -> AnyArray:
    """Return a gas giant's colours: bands of latitude, wound up by eddies."""
    winds = points.copy(order="K")
    for n in range(EDDIES):
        latitude, longitude = rng.uniform(-0.9, 0.9) if n else -0.33, rng.uniform(0, math.tau)
        centre = normalized(floats(math.cos(longitude), latitude, math.sin(longitude)))
        size, turn = (rng.uniform(0.03, 0.075), rng.choice([-3.5, 3.5])) if n else (0.17, 7.0)
        add_vortex(winds, centre, size, turn)
    streaks = octaves(winds * floats(1, 3, 1), rng, 2.2, 0.6)
    restless = 0.5 + 0.5 * np.sin(winds[..., 1] * 19) ** 2
    latitude = winds[..., 1] + 0.011 * streaks * restless
    profile = spectral(rng, (1024,), 150, 5, 1.25)
    tone = np.interp(latitude, np.linspace(-1.1, 1.1, 1024), profile) * 0.26 + 0.5 + 0.02 * streaks
    color = _ramp(colors, tone) * (1 - 0.3 * np.abs(points[..., 1:2]) ** 6)
    return channels(*np.moveaxis(color, -1, 0), np.ones_like(color[..., 0]))


def surface_maps(surface: Surface, seed: int, near: bool) -> AnyArray:
    """Return the bytes of an RGBA cube map at each of NEAR_SIDES or FAR_SIDES in turn."""
    sides = NEAR_SIDES if near else FAR_SIDES
    points, rng = normalized(cube(sides[0])), seeded_random(seed, 2)
    if surface == "banded":
        field = _banded(points, rng, BANDS[seed % len(BANDS)])
    else:
        field = {"ocean": _ocean, "cratered": _cratered, "desert": _desert}[surface](points, rng)
    return mip_levels(field, sides)


def mip_levels(field: AnyArray, sides: tuple[int, ...]) -> AnyArray:
    """Return the bytes of a cube map of the first side, and then of its halvings."""
    maps = [weld_seams(field.astype(np.float32, copy=False))]
    while len(maps) < len(sides):
        maps.append(halved(maps[-1]))
    return np.concatenate([to_bytes(face).ravel() for level in maps for face in level])


def faces_of(maps: AnyArray, side: int) -> AnyArray:
    """Return one cube map out of `surface_maps`."""
    sides = NEAR_SIDES if side in NEAR_SIDES else FAR_SIDES
    start = sum(CUBE_BYTES * larger**2 for larger in sides if larger > side)
    return maps[start : start + CUBE_BYTES * side**2].reshape(6, side, side, 4)


def ring_profile(seed: int) -> AnyArray:
    """Return the RGBA of a planet's rings, from their inner edge to their outer."""
    rng, r = seeded_random(seed, 3), np.linspace(0, 1, 1024)
    density = 0.68 + 0.15 * spectral(rng, (1024,), 200, 2.5, 0.62)
    density *= (0.3 + 0.7 * smoothstep(0.14, 0.26, r)) * (1 - 0.25 * smoothstep(0.6, 0.7, r))
    for middle, width in ((0.63, 0.032), (0.9, 0.009), (0.12, 0.008)):
        density *= 0.06 + 0.94 * smoothstep(0.6 * width, width, np.abs(r - middle))
    density *= smoothstep(0.005, 0.04, r) * smoothstep(0.995, 0.98, r)
    tone = 0.55 + 0.17 * spectral(rng, (1024,), 300, 4, 0.8)
    color = mix(_ramp(BANDS[seed % len(BANDS)], tone), np.array([0.86, 0.82, 0.75]), 0.5)
    return to_bytes(np.column_stack([color, density]))


def grain() -> AnyArray:
    """Return a tiling volume of fine relief for close views: gradient in RGB, height in A."""
    height = spectral(seeded_random(4), (noise.VOLUME,) * 3, 20, 2.2, 1.9)
    slopes = [np.roll(height, -1, axis) - np.roll(height, 1, axis) for axis in (2, 1, 0)]
    return to_bytes(0.5 + np.stack([part / part.std() for part in (*slopes, height)], axis=-1) / 7)
