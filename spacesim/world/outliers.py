"""Finds where most of a model is. A scan often has outliers: points far from all the others."""

import math

import numpy as np

from spacesim.rotation.vectors import AnyArray, Vector, vector
from spacesim.world.mesh import POSITION
from spacesim.world.model import Batch, Geometry

SAMPLES = 100_000
MOST = 0.97  # of the model
MARGIN = 2.0  # times the distance that holds so much. What is further out is an outlier


def _sample(batch: Batch, stride: int) -> tuple[AnyArray, AnyArray]:
    """Return some places, and how much each counts: a point as one, and a triangle by its area."""
    positions = batch.vertices[:, POSITION]
    if batch.faces is None:
        return positions[::stride] + np.array(batch.centre), np.ones(len(positions[::stride]))
    a, b, c = (positions[corner].astype(float) for corner in batch.faces[::stride].T)
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1)
    return np.vstack([a, b, c]) + batch.centre, np.tile(areas, 3)


def _quantile(values: AnyArray, weights: AnyArray, share: float) -> float:
    return float(np.quantile(values, share, weights=weights, method="inverted_cdf"))


def bounds_without_outliers(geometry: Geometry) -> tuple[Vector, float] | None:
    """Return the bounding sphere without outliers, or None if that is not much smaller."""
    clouds = [batch for batch in geometry.batches if batch.corners == 1]
    meshes = [batch for batch in geometry.batches if batch.corners == 3]
    vertices = sum(len(batch.vertices) for batch in meshes)
    batches = clouds if geometry.points > vertices else meshes
    if not batches:
        return None
    stride = math.ceil(max(geometry.points, vertices) / SAMPLES)
    places, weights = map(np.concatenate, zip(*(_sample(b, stride) for b in batches), strict=True))
    if not weights.any():
        return None

    middle = [_quantile(column, weights, 0.5) for column in places.T]
    distances = np.linalg.norm(places - middle, axis=1)
    near = places[distances <= MARGIN * _quantile(distances, weights, MOST)]
    centre = (near.min(axis=0) + near.max(axis=0)) / 2
    radius = float(np.linalg.norm(near - centre, axis=1).max())
    return (vector(centre, "centre"), radius) if 0 < 1.5 * radius < geometry.radius else None
