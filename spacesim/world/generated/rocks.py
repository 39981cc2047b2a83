"""The rocks of a belt: a few irregular shapes at several levels of detail, and where each lies."""

import math
from typing import NamedTuple

import numpy as np

from spacesim.rotation.vectors import AnyArray, Vector
from spacesim.world.arrays import normalized, seeded_random, smoothstep
from spacesim.world.bodies import Belt
from spacesim.world.generated.noise import noise
from spacesim.world.mesh import icosphere, vertices

SHAPES = 4
LEVELS = 5  # 20, 80, 320, 1280 and 5120 triangles
REACH = 1.3  # of a rock's shape, in its radii


def _surface(directions: AnyArray, shape: int) -> AnyArray:
    """Return a ball with slices broken off it, lumps and craters."""
    rng = seeded_random(shape, 7)
    cuts = normalized(rng.standard_normal((22, 3))) / rng.uniform(0.62, 0.95, (22, 1))
    radius = (1 + (np.maximum(directions @ cuts.T, 0) ** 22).sum(axis=1)) ** (-1 / 22)
    for frequency, height in ((0.6, 0.06), (1.5, 0.02), (3.3, 0.008)):
        radius += height * noise((directions * frequency + rng.uniform(0, 8, 3)).T)
    for centre, size in zip(
        normalized(rng.standard_normal((18, 3))), rng.uniform(0.12, 0.38, 18), strict=True
    ):
        r = np.linalg.norm(directions - centre, axis=1) / size
        radius += size * (0.05 * smoothstep(1.5, 1, r) - 0.24 * smoothstep(1, 0.2, r))
    return np.asarray(directions * radius[:, None] / 0.9)


def rock_shapes() -> AnyArray:
    """Return each shape's vertices. A coarser icosphere's come first, so they serve all levels."""
    directions, faces = icosphere(LEVELS - 1)
    shapes = []
    for shape in range(SHAPES):
        points = _surface(directions, shape)
        a, b, c = points[faces].swapaxes(0, 1)
        normals = np.zeros_like(points)
        np.add.at(normals, faces, np.cross(b - a, c - a)[:, None])
        # Hollows are darker.
        shade = 0.55 + 0.45 * smoothstep(0.6, 1.0, np.linalg.norm(points, axis=1))
        shapes.append(vertices(points, normalized(normals), shade[:, None]))
    return np.stack(shapes)


class Rocks(NamedTuple):
    """The rocks of a belt, with one row for each and the largest first."""

    offsets: AnyArray  # from the belt's centre, along the world's axes
    radii: AnyArray
    axes: AnyArray  # that it tumbles about
    rates: AnyArray  # radians a second
    phases: AnyArray


def stretch_of(axis: Vector) -> Vector:
    """Return the factors on a rock's x, y and z, from its axis. rocks.vert has the same formula."""
    x, y, z = axis
    return 0.85 + 0.25 * z, 0.85 + 0.25 * x, 0.85 + 0.25 * y


def scatter(belt: Belt) -> Rocks:
    """Return the places, sizes and spins of a belt's rocks, from its seed."""
    rng, count = seeded_random(belt.seed, 8), belt.rocks
    angle = rng.uniform(0, math.tau, count)
    across, height = rng.beta(2.5, 2.5, (2, count)) - 0.5
    ring = belt.radius + belt.width * across
    local = np.column_stack([ring * np.cos(angle), belt.thickness * height, ring * np.sin(angle)])
    # Few are large: the count above a size falls with its square, down to an eighth of the largest.
    sizes = np.sort((1 + 63 * rng.uniform(0, 1, count)) ** -0.5)[::-1]
    return Rocks(
        offsets=local @ np.array(belt.axes()),
        radii=sizes * belt.rock_radius,
        axes=normalized(rng.standard_normal((count, 3))),
        rates=rng.uniform(0.01, 0.05, count) / sizes,
        phases=rng.uniform(0, math.tau, count),
    )
