"""Joins a model's parts into a few large batches, since each draw call costs time in Python."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacesim import limits
from spacesim.rotation.vectors import AnyArray, Array, vector
from spacesim.world.arrays import seeded_random
from spacesim.world.mesh import COLOR, NORMAL, POSITION, UV, WIDTH
from spacesim.world.model import UNCOLORED, Batch, Geometry, Material, Part, PbrParameters

REACH = 4096  # times a part's size. Further from its batch's centre, float32 would roughen it
CHUNK = 200_000  # vertices or triangles at a time, which bounds the temporary arrays


class OutOfRange(ValueError):
    """A coordinate is no number, or is too large."""


class _Instances(NamedTuple):
    """Some of the places at which one part stands."""

    part: Part
    matrices: Array
    low: Array  # for each, the corners of a box round it
    high: Array

    def some(self, chosen: AnyArray) -> "_Instances":
        return _Instances(self.part, self.matrices[chosen], self.low[chosen], self.high[chosen])


def _chunks(count: int) -> Iterator[slice]:
    return (slice(start, start + CHUNK) for start in range(0, count, CHUNK))


def _instances(part: Part) -> _Instances:
    matrices = np.eye(4)[None] if part.placements is None else part.placements
    # Column by column, which NumPy does many times as fast as along an axis.
    low = np.array([column.min() for column in part.positions.T], float)
    high = np.array([column.max() for column in part.positions.T], float)
    centres = matrices[:, :3, :3] @ ((low + high) / 2) + matrices[:, :3, 3]
    halves = np.abs(matrices[:, :3, :3]) @ ((high - low) / 2)
    if not (np.abs(centres) + halves <= limits.COORDINATE).all():
        raise OutOfRange(f"a coordinate is NaN, or beyond the limit of {limits.COORDINATE:g}")
    return _Instances(part, matrices, centres - halves, centres + halves)


def _cofactors(linear: Array) -> Array:
    """Return what turns normals: the inverse transposed, but for a factor, and never singular."""
    x, y, z = np.moveaxis(linear / (np.abs(linear).max(axis=(1, 2), keepdims=True) + 1e-300), 2, 0)
    return np.stack([np.cross(y, z), np.cross(z, x), np.cross(x, y)], axis=2)


def _fill(vertices: AnyArray, group: _Instances, centre: Array) -> None:
    """Write the vertices of some instances into `vertices`, which has a row for each instance."""
    part, linear = group.part, group.matrices[:, :3, :3]
    shift, handedness = group.matrices[:, None, :3, 3] - centre, np.sign(np.linalg.det(linear))
    for chunk in _chunks(len(part.positions)):
        vertices[:, chunk, POSITION] = part.positions[chunk] @ linear.swapaxes(1, 2) + shift
        if part.normals is not None:
            normals = np.nan_to_num(part.normals[chunk]) @ _cofactors(linear).swapaxes(1, 2)
            lengths = np.linalg.norm(normals, axis=2, keepdims=True) + 1e-300
            vertices[:, chunk, NORMAL] = normals / lengths * handedness[:, None, None]
    if part.uv is not None:
        vertices[..., UV] = np.nan_to_num(part.uv.astype(np.float32))
    vertices[..., COLOR] = 1
    if part.colors is not None:
        vertices[..., COLOR][..., : part.colors.shape[1]] = part.colors


def _faces(group: _Instances, first: int) -> AnyArray:
    assert group.part.faces is not None
    starts = first + len(group.part.positions) * np.arange(len(group.matrices), dtype=np.uint32)
    faces = group.part.faces.astype(np.uint32) + starts[:, None, None]
    mirrored = np.linalg.det(group.matrices[:, :3, :3]) < 0  # which turns a triangle inside out
    faces[mirrored] = faces[mirrored][..., ::-1]
    return faces.reshape(-1, faces.shape[-1])


def _longest_edge(positions: AnyArray, faces: AnyArray) -> float:
    longest = 0.0
    for chunk in _chunks(len(faces)):
        a, b, c = (positions[faces[chunk, corner]] for corner in (0, 1, -1))
        longest = max(longest, *(np.einsum("ij,ij->i", e, e).max() for e in (a - b, b - c, c - a)))
    return math.sqrt(longest)


def _spacing(points: AnyArray) -> float:
    """Return about how far apart shuffled points are, if they lie on a surface."""
    some = points[:1000].astype(float)
    distances = np.linalg.norm(some[:200, None] - some, axis=2)
    nearest = np.sort(distances, axis=1)[:, min(1, len(some) - 1)]
    return float(2 * np.median(nearest) * math.sqrt(len(some) / len(points)))


def _batches(groups: Sequence[_Instances]) -> Iterator[Batch]:
    """Yield the batches of parts that differ only in their PBR parameters. They share a centre."""
    low = np.vstack([group.low for group in groups]).min(axis=0)
    high = np.vstack([group.high for group in groups]).max(axis=0)
    by_pbr = defaultdict(list)
    for group in groups:
        by_pbr[_material(group.part), group.part.other_uv is None].append(group)
    for (material, _), alike in by_pbr.items():
        yield _batch(alike, material, (low + high) / 2)


def _material(part: Part) -> Material:
    return part.material or (UNCOLORED if part.colors is None else Material())


def _other_uv(groups: Sequence[_Instances]) -> AnyArray | None:
    lists = [
        np.tile(g.part.other_uv, (len(g.matrices), 1))
        for g in groups
        if g.part.other_uv is not None
    ]
    return np.nan_to_num(np.concatenate(lists, dtype=np.float32)) if lists else None


def _batch(groups: Sequence[_Instances], material: Material, centre: Array) -> Batch:
    """Join instances into one batch, whose vertices are offsets from `centre`."""
    part = groups[0].part
    sizes = [len(group.matrices) * len(group.part.positions) for group in groups]
    vertices, triangles, first = np.zeros((sum(sizes), WIDTH), dtype=np.float32), [], 0
    for group, size in zip(groups, sizes, strict=True):
        _fill(vertices[first : first + size].reshape(len(group.matrices), -1, WIDTH), group, centre)
        if part.faces is not None:
            triangles.append(_faces(group, first))
        first += size

    if triangles:
        faces = np.concatenate(triangles)
        feature_size = _longest_edge(vertices[:, POSITION], faces)
    else:  # shuffled, so that the first so many are a fair sample
        faces, vertices = None, vertices.take(seeded_random(0).permutation(len(vertices)), axis=0)
        feature_size = _spacing(vertices[:, POSITION])
    return Batch(
        centre=vector(centre, "centre"),
        radius=_radius(vertices, 0),
        vertices=vertices,
        faces=faces,
        material=material,
        has_normals=part.normals is not None,
        has_colors=part.colors is not None,
        feature_size=feature_size,
        other_uv=_other_uv(groups) if triangles else None,
    )


def _radius(vertices: AnyArray, about: Array | float) -> float:
    offsets = (vertices[chunk, POSITION] - np.asarray(about) for chunk in _chunks(len(vertices)))
    return math.sqrt(max(np.einsum("ij,ij->i", part, part).max() for part in offsets))


def batched(parts: Sequence[Part]) -> Geometry:
    """Return the geometry of a model's parts, joined by material and by place."""
    placed = [_instances(part) for part in parts]
    lows, highs = np.vstack([g.low for g in placed]), np.vstack([g.high for g in placed])
    low, high = lows.min(axis=0), highs.max(axis=0)
    cell = max(REACH * float(np.median((highs - lows).max(axis=1))), (high - low).max() / 8) or 1.0

    alike = defaultdict(list)
    for instances in placed:
        part = instances.part
        corners = 1 if part.faces is None else part.faces.shape[1]
        look = _material(part)._replace(pbr=PbrParameters())
        kind = look, corners, part.normals is None, part.colors is None
        cells = np.round((instances.low - low) / cell) @ (1, 16, 256)  # one number for each cell
        for number in set(cells.tolist()):
            alike[kind, number].append(instances.some(cells == number))
    batches = tuple(batch for groups in alike.values() for batch in _batches(groups))

    centre = (low + high) / 2
    radius = max(_radius(batch.vertices, centre - batch.centre) for batch in batches)
    return Geometry(
        batches, vector(centre, "centre"), radius or 1.0, vector(low, "low"), vector(high, "high")
    )
