"""Which way is up in a path's world, and which way its sensor faces. No format says either."""

import math
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from spacesim.rotation.vectors import Array, Vector, cross, vector
from spacesim.world.noise import AnyArray
from spacesim.world.schema import UPS

# Each in a camera's own coordinates.
DIRECTIONS: dict[str, Vector] = {
    "R": (1, 0, 0), "U": (0, 1, 0), "B": (0, 0, 1),
    "L": (-1, 0, 0), "D": (0, -1, 0), "F": (0, 0, -1),
}  # fmt: skip
# The 24 right-handed ways for a sensor's x, y and z to point.
AXES = tuple(
    x + y + z
    for x, y, z in permutations(DIRECTIONS, 3)
    if cross(DIRECTIONS[x], DIRECTIONS[y]) == DIRECTIONS[z]
)
TUM_AXES = "RDF"

# How unusual each choice is. The same poses fit a world and a sensor that are both upside down, so
# only habit tells those apart.
UNUSUAL_UP = {"z": 0.0, "-y": 0.05, "y": 0.1, "-z": 1.0, "x": 1.0, "-x": 1.0}
UNUSUAL_AXES, OTHER_AXES = {TUM_AXES: 0.0, "FLU": 0.75, "RUB": 0.75}, 0.9
SAMPLES = 600
REAL_TURN = math.radians(5)  # a spread of headings from which their axis means something
LEAST_TILT = math.radians(8)


def sensor_to_camera(axes: str) -> Array:
    """The rotation matrix from a sensor's coordinates to a camera's that faces as it does."""
    return np.transpose([DIRECTIONS[letter] for letter in axes]).astype(float)


def samples(count: int) -> AnyArray:
    """The indices of as many poses as a guess needs."""
    return np.unique(np.linspace(0, count - 1, SAMPLES).astype(int))


def _oddness(positions: Array, to_world: Array, up: Vector, axes: str) -> float:
    """Things mostly move with their wings level and their top up, forward and over the ground."""
    right, top, back = np.moveaxis(to_world @ sensor_to_camera(axes).T, 2, 0)
    bank = math.sqrt(np.mean((right @ up) ** 2))
    tilt = 1 - np.mean(top @ up)

    moves = np.diff(positions, axis=0)
    distance = np.linalg.norm(moves, axis=1).sum() or 1.0
    forward = -np.sum(moves * (back[:-1] + back[1:]) / 2) / distance
    climbing = np.abs(moves @ up).sum() / distance
    # Without a turn, a camera that slides sideways and a robot that drives ahead are the same.
    heading = math.sqrt(np.var(np.cross(back, up), axis=0).sum())
    turning = min(1.0, max(0.0, heading - bank) / REAL_TURN)
    unusual = UNUSUAL_AXES.get(axes, OTHER_AXES) + (axes != TUM_AXES) * (1 - turning)
    return float(unusual + 2 * bank + tilt + turning * (0.5 * climbing - 0.8 * forward))


def guess(
    positions: Array, to_world: Array, up: Vector | None, axes: str | None
) -> tuple[Vector, str]:
    """The likeliest up and axes, as far as they are not given.

    `to_world` has a 3x3 matrix for each position, from the sensor to the world.
    """

    def choices() -> Iterator[tuple[float, Vector, str]]:
        for vertical, unusual in (
            [(up, 0.0)] if up else [(UPS[n], u) for n, u in UNUSUAL_UP.items()]
        ):
            for letters in [axes] if axes else AXES:
                yield unusual + _oddness(positions, to_world, vertical, letters), vertical, letters

    _, best_up, best_axes = min(choices(), key=lambda choice: choice[0])
    return up or _levelled(to_world, best_up, best_axes), best_axes


def _levelled(to_world: Array, up: Vector, axes: str) -> Vector:
    """SLAM takes the first pose for the world's axes, however tilted that was.

    Then the true up is the direction to which the wings stay square as the sensor turns.
    """
    if not np.allclose(to_world[0], np.eye(3), atol=1e-3):
        return up
    right = to_world @ sensor_to_camera(axes)[0]
    (least, middle, _), directions = np.linalg.eigh(right.T @ right / len(right))
    cosine = directions[:, 0] @ up
    if middle > max(0.05, 10 * least) and 0.5 < abs(cosine) < math.cos(LEAST_TILT):
        return vector(directions[:, 0].round(6) * math.copysign(1, cosine), "up")
    return up


def describe(up: Vector) -> str:
    """Such as "+z", or "-y tilted by 29°"."""
    name = max(UPS, key=lambda name: np.dot(UPS[name], up))
    tilt = round(math.degrees(math.acos(min(1.0, np.dot(UPS[name], up) / math.hypot(*up)))))
    return name.rjust(2, "+") + (f" tilted by {tilt}°" if tilt else "")
