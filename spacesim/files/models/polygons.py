"""Cuts polygons and strips into triangles. A corner is one place in a list of vertex numbers."""

import numpy as np
from mapbox_earcut import triangulate_float64

from spacesim.files.models.number_lines import starts_of
from spacesim.rotation.vectors import AnyArray

CHUNK = 200_000  # polygons at a time, which bounds the temporary arrays


def triangle_count(sizes: AnyArray) -> int:
    return int(np.maximum(sizes - 2, 0).sum(dtype=np.int64))


def fans(starts: AnyArray, sizes: AnyArray) -> AnyArray:
    """Return the corners of the triangles that fan out from the first corner of each polygon."""
    counts = np.maximum(sizes - 2, 0)
    first = np.repeat(starts, counts)
    second = first + 1 + np.arange(len(first)) - np.repeat(starts_of(counts), counts)
    return np.column_stack([first, second, second + 1])


def strips(starts: AnyArray, sizes: AnyArray) -> AnyArray:
    """Return the corners of the triangles of strips. Every second one is flipped to face alike."""
    first, second, third = fans(starts, sizes).T
    odd = (second - first) % 2 == 0
    return np.column_stack([second - 1 + odd, second - odd, third])


def triangulated(positions: AnyArray, corners: AnyArray, sizes: AnyArray) -> AnyArray:
    """Return the corners of triangles that fill the polygons, convex or not."""
    if (sizes == 3).all():
        return np.arange(len(corners), dtype=np.int32).reshape(-1, 3)
    starts, pieces = starts_of(sizes), []
    for n in range(0, len(sizes), CHUNK):
        some = slice(n, n + CHUNK)
        drawn = sizes[some] > 2
        pieces.append(_filled(positions, corners, starts[some][drawn], sizes[some][drawn]))
    return np.concatenate(pieces).astype(np.int32)


def _filled(positions: AnyArray, corners: AnyArray, starts: AnyArray, sizes: AnyArray) -> AnyArray:
    """Triangulate polygons: as fans, but by ear clipping where a fan has a backward triangle."""
    triangles = fans(starts, sizes)
    if not len(triangles):
        return triangles
    a, b, c = (positions[corners[column]].astype(float) for column in triangles.T)
    areas = np.cross(b - a, c - a)
    owners = np.repeat(np.arange(len(sizes)), sizes - 2)
    normals = np.add.reduceat(areas, starts_of(sizes - 2))
    backwards = ((areas + 1e-6 * normals[owners]) * normals[owners]).sum(axis=1) < 0
    concave = np.unique(owners[backwards])
    clipped = [
        starts[n] + _clipped(positions[corners[starts[n] : starts[n] + sizes[n]]], normals[n])
        for n in concave
    ]
    return np.concatenate([triangles[~np.isin(owners, concave)], *clipped])


def _clipped(outline: AnyArray, normal: AnyArray) -> AnyArray:
    """Triangulate a polygon by ear clipping, in the plane of axes in which it looks largest."""
    axis = int(np.argmax(np.abs(normal)))
    flat = np.ascontiguousarray((outline - outline[0])[:, [(axis + 1) % 3, (axis + 2) % 3]], float)
    triangles = triangulate_float64(flat, np.array([len(flat)], np.uint32)).reshape(-1, 3)
    ab, ac = (flat[triangles[:, n]] - flat[triangles[:, 0]] for n in (1, 2))
    area = (ab[:, 0] * ac[:, 1] - ab[:, 1] * ac[:, 0]).sum()
    return np.asarray(triangles if area * normal[axis] > 0 else triangles[:, ::-1], np.int64)


def distinct(*columns: AnyArray) -> tuple[AnyArray, AnyArray]:
    """Return one row for each distinct combination of indices, and each row's combination."""
    first = columns[0] - columns[0].min()
    kinds = (np.cumsum(np.bincount(first) > 0, dtype=np.int32) - 1)[first]
    for column in columns[1:]:
        if (column != columns[0]).any():
            pairs = kinds.astype(np.int64) * (int(column.max()) + 1) + column
            kinds = np.unique(pairs, return_inverse=True)[1]
    rows = np.empty(kinds.max() + 1, np.int32)
    rows[kinds] = np.arange(len(kinds), dtype=np.int32)
    return rows, kinds
