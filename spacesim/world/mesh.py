"""Builds meshes. Every vertex is twelve floats: u, v, RGBA, the normal and the position."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation.formulas import turn_matrix
from spacesim.rotation.vectors import AnyArray
from spacesim.world.arrays import normalized

UV, COLOR, NORMAL, POSITION = slice(0, 2), slice(2, 6), slice(6, 9), slice(9, 12)
WIDTH = 12


def vertices(
    position: ArrayLike, normal: ArrayLike = 0, color: ArrayLike = 1, uv: ArrayLike = 0
) -> AnyArray:
    """Return vertices in the shape of `position`. The other parts are broadcast."""
    rows = np.empty((*np.shape(position)[:-1], WIDTH), dtype=np.float32)
    rows[..., UV], rows[..., COLOR] = uv, color
    rows[..., NORMAL], rows[..., POSITION] = normal, position
    return rows


def triangles(sheet: AnyArray) -> AnyArray:
    """Return two triangles for each cell of a (rows, columns) sheet of vertices."""
    a, b, c, d = sheet[:-1, :-1], sheet[:-1, 1:], sheet[1:, 1:], sheet[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, WIDTH)


def ribbons(starts: AnyArray, ends: AnyArray, color: ArrayLike = 1) -> AnyArray:
    """Return a quad for each line, for ribbon.glsl to widen. The normal holds the other end."""
    here = np.stack([starts, starts, ends, ends], axis=1)
    side_and_end = [(-1, 0), (1, 0), (-1, 1), (1, 1)]
    return vertices(here, here[:, ::-1], color, side_and_end).reshape(-1, WIDTH)


def flat(mesh: AnyArray) -> AnyArray:
    """Give each triangle its own normal."""
    a, b, c = mesh[:, POSITION].reshape(-1, 3, 3).swapaxes(0, 1)
    mesh[:, NORMAL] = np.repeat(normalized(np.cross(b - a, c - a) + 1e-20), 3, axis=0)
    return mesh


def placed(mesh: AnyArray, at: ArrayLike = 0, turn: ArrayLike | None = None) -> AnyArray:
    """Return a copy, turned by a matrix and then moved."""
    mesh = mesh.copy()
    if turn is not None:
        for part in (NORMAL, POSITION):
            mesh[:, part] = mesh[:, part] @ np.transpose(turn)
    mesh[:, POSITION] += at
    return mesh


def mirrored(mesh: AnyArray) -> AnyArray:
    """Return a mesh's mirror image in x, with the triangles still facing outward."""
    other = mesh[::-1].copy()
    for part in (NORMAL, POSITION):
        other[:, part] *= (-1, 1, 1)
    return other


def repeated(mesh: AnyArray, times: int, start: float = 0.0) -> AnyArray:
    """Return copies of a mesh, spaced evenly round the y axis from `start` spaces on."""
    turns = (turn_matrix((0.0, 1.0, 0.0), math.tau * (n + start) / times) for n in range(times))
    return np.concatenate([placed(mesh, turn=turn) for turn in turns])


def box(centre: ArrayLike, size: ArrayLike, paint: ArrayLike, panel: float) -> AnyArray:
    """Return a box along the axes, with u and v counting panels of about the size `panel`."""
    half, sides = np.diag(np.asarray(size) / 2), []
    u, v = np.meshgrid((0.0, 1.0), (0.0, 1.0))
    for axis in range(3):
        for sign in (1, -1):
            across, along = half[(axis + 1) % 3] * sign, half[(axis + 2) % 3]
            corners = (
                half[axis] * sign
                + np.multiply.outer(2 * u - 1, across)
                + np.multiply.outer(2 * v - 1, along)
            )
            panels = [max(1, round(2 * abs(side.sum()) / panel)) for side in (across, along)]
            sides.append(triangles(vertices(corners, 0, paint, np.stack([u, v], -1) * panels)))
    return placed(flat(np.concatenate(sides)), centre)


def lathe(
    outline: Sequence[tuple[float, float, ArrayLike]], segments: int, panel: float
) -> AnyArray:
    """Spin (radius, y, paint) points about y. The outside is on the right, going up."""
    angle = np.linspace(0, math.tau, segments + 1)
    outward = np.column_stack([np.sin(angle), 0 * angle, np.cos(angle)])
    up, strips = np.array([0, 1, 0]), []
    for (r0, y0, paint), (r1, y1, _) in pairwise(outline):
        size = math.hypot(r1 - r0, y1 - y0)
        points = [outward * r0 + up * y0, outward * r1 + up * y1]
        normal = (outward * (y1 - y0) - up * (r1 - r0)) / size
        around = angle / math.tau * max(6, round(math.pi * (r0 + r1) / panel))
        uv = np.stack(np.meshgrid(around, (0, max(1, round(size / panel)))), axis=-1)
        strips.append(triangles(vertices(points, normal, paint, uv)))
    return np.concatenate(strips)


@cache
def icosphere(level: int) -> tuple[AnyArray, AnyArray]:
    """Return unit points, and 20 times 4^level anticlockwise triangles of indices."""
    if level == 0:
        golden = (1 + math.sqrt(5)) / 2
        corners = [(0, a, b * golden) for a in (1, -1) for b in (1, -1)]
        points = normalized(np.array([np.roll(c, n) for c in corners for n in range(3)]))
        near = points @ points.T > 0.4
        triples = np.array(list(combinations(range(12), 3)))
        faces = triples[near[triples, np.roll(triples, 1, axis=1)].all(axis=1)]
        return points, np.where(np.linalg.det(points[faces])[:, None] > 0, faces, faces[:, ::-1])
    points, faces = icosphere(level - 1)
    ends = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2))
    edges, which = np.unique(ends, axis=0, return_inverse=True)
    (a, b, c), (ab, bc, ca) = faces.T, which.reshape(-1, 3).T + len(points)
    finer = np.array([(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)]).transpose(2, 0, 1)
    return np.vstack([points, normalized(points[edges].sum(axis=1))]), finer.reshape(-1, 3)


def sphere_proxy(level: int) -> AnyArray:
    """Return proxy geometry for a ray-cast sphere: triangles that enclose the unit sphere."""
    points, faces = icosphere(level)
    mesh = flat(vertices(points[faces].reshape(-1, 3)))
    mesh[:, POSITION] /= (mesh[:, POSITION] * mesh[:, NORMAL]).sum(axis=1).min()
    return mesh


def disc_proxy(sides: int) -> AnyArray:
    """Return triangles that enclose the unit circle in the xy plane. `sides` is a power of 2."""
    angle = np.linspace(0, math.tau, sides + 1)
    corners = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]) / math.cos(math.pi / sides)
    # Cut off every second corner, and again, until none is left. That keeps the edges short.
    steps = [2**n for n in range(sides.bit_length() - 2)]
    faces = [(n, n + step, n + 2 * step) for step in steps for n in range(0, sides, 2 * step)]
    return vertices(corners[np.ravel(faces)])
