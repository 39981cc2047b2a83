"""GLSL's built-in functions for NumPy's arrays, and random numbers that never change."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from spacesim.rotation.vectors import AnyArray


def seeded_random(*seed: int) -> np.random.RandomState:
    """Return a generator whose stream NumPy promises never to change, so baselines stay valid."""
    return np.random.RandomState([part % 2**32 for part in seed])


def channels(*fields: AnyArray) -> AnyArray:
    """Stack fields along a last axis. Each stays contiguous, where NumPy is quickest with it."""
    return np.moveaxis(np.stack(fields), 0, -1)


def floats(*values: float) -> AnyArray:
    """Return constants as float32, so that they do not widen a float32 field."""
    return np.array(values, dtype=np.float32)


def mix(a: Any, b: Any, t: Any) -> AnyArray:
    return np.asarray(a + (b - a) * t)


def smoothstep(low: float, high: float, x: AnyArray) -> AnyArray:
    t: AnyArray = np.minimum(np.maximum((x - low) / (high - low), 0), 1)
    return np.asarray(t * t * (3 - 2 * t))


def dot(a: AnyArray, b: AnyArray) -> AnyArray:
    return np.asarray(np.einsum("...i,...i", a, b))


def normalized(vectors: AnyArray) -> AnyArray:
    return np.asarray(vectors / np.sqrt(dot(vectors, vectors))[..., None])


def to_bytes(field: AnyArray) -> NDArray[np.uint8]:
    return np.asarray(np.clip(field, 0, 1) * 255 + 0.5).astype(np.uint8)
