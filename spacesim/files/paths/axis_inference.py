"""Guesses which way is up in a path's world, and which way its sensor faces.

No format says either. So every pair of an up and a set of axes gets a cost, and the cheapest wins.
The cost adds how unusual the choice is to how odd the motion would be with it: banked, upside down,
backwards or steep. If the sensor hardly turns, the shape of the trajectory counts too.
"""

import math
from itertools import permutations
from typing import NamedTuple

import numpy as np

from spacesim.rotation.formulas import quaternion_matrix
from spacesim.rotation.splines import unflipped
from spacesim.rotation.vectors import Array, Vector, cross, scale, vector
from spacesim.world.schema import UPS

# Each in a camera's own coordinates.
DIRECTIONS: dict[str, Vector] = {
    "R": (1, 0, 0),
    "U": (0, 1, 0),
    "B": (0, 0, 1),
    "L": (-1, 0, 0),
    "D": (0, -1, 0),
    "F": (0, 0, -1),
}
# The 24 right-handed ways for a sensor's x, y and z to point.
SENSOR_AXES = tuple(
    x + y + z
    for x, y, z in permutations(DIRECTIONS, 3)
    if cross(DIRECTIONS[x], DIRECTIONS[y]) == DIRECTIONS[z]
)
TUM_AXES = "RDF"

# How unusual each choice is. The same poses fit a world and a sensor that are both upside down, so
# only habit tells those apart.
UP_COSTS = {"z": 0.0, "-y": 0.05, "y": 0.1, "-z": 1.0, "x": 1.0, "-x": 1.0}
AXES_COSTS, OTHER_AXES_COST = {TUM_AXES: 0.0, "FLU": 0.75, "RUB": 0.75}, 0.9
SAMPLES, FEWEST_SAMPLES = 600, 10  # poses that a guess uses, and that tell how a sensor travels
REAL_TURN = math.radians(5)  # a spread of headings from which their axis means something
LEAST_TILT = math.radians(8)
HARDLY_TURNS = math.radians(22)  # a spread of attitudes below which the trajectory's shape counts
FLAT, WIDE = 0.25, 0.05  # a flat trajectory's height over width, and its width over length
VERTICAL = 0.9  # the sine of the elevation from which a sensor looks straight up or down
ZENITH_COST = 1.5  # how unusual it is for a sensor to look straight up
CLOSE = 0.1  # the difference between two guesses below which the user is told of both
DEEP = 0.05  # of a path's size: how far below its start it must go to count as a dive
SHALLOW = 0.002  # of a path's size: how far below zero it must lie to count as underground


def sensor_to_camera(axes: str) -> Array:
    """Return the matrix from a sensor's coordinates to those of a camera that faces as it does."""
    return np.transpose([DIRECTIONS[letter] for letter in axes]).astype(float)


def _samples(positions: Array, xyzw: Array) -> tuple[Array, Array]:
    """Return some of the positions, each with its 3x3 matrix from the sensor to the world."""
    some = np.unique(np.linspace(0, len(positions) - 1, SAMPLES).astype(int))
    x, y, z, w = unflipped(xyzw[some]).T
    return positions[some], np.transpose(quaternion_matrix((w, x, y, z)), (2, 0, 1))


class Guess(NamedTuple):
    """An up and a sensor's axes, with the cost of reading the path that way."""

    cost: float
    up: Vector
    axes: str


def _motion_cost(positions: Array, to_world: Array, up: Vector, axes: str) -> float:
    """Return how far the motion is from the usual: wings level, top up, forward and flat."""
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
    prior = AXES_COSTS.get(axes, OTHER_AXES_COST) + (axes != TUM_AXES) * (1 - turning)
    return float(prior + 2 * bank + tilt + turning * (0.5 * climbing - 0.8 * forward))


def _stay_near(to_world: Array, attitude: Array) -> bool:
    """Return whether the rotations hardly differ from one. A turn by a changes a matrix by √2 a."""
    squares = ((to_world - attitude) ** 2).sum(axis=(1, 2))
    return math.sqrt(squares.mean() / 2) < HARDLY_TURNS


def _plane(positions: Array) -> tuple[int, float] | None:
    """Return the axis across which positions lie flat, and their width over their length.

    A line has no such axis. A road is flat by its extent, and a helix by the distance that it
    covers along each axis.
    """
    covered = np.abs(np.diff(positions, axis=0)).sum(axis=0)
    for sizes in (np.ptp(positions, axis=0), covered):
        height, width, length = np.sort(sizes)
        if height < FLAT * width and width > WIDE * length:
            return int(sizes.argmin()), float(width / length)
    return None


def _gaze(to_world: Array, up: Vector, axes: str) -> float:
    """Return how far up the sensor looks on average: 1 at the zenith, and -1 straight down."""
    return float(np.mean(to_world @ -sensor_to_camera(axes)[2] @ up))


def _shape_cost(positions: Array, to_world: Array, up: Vector, axes: str) -> float:
    """Return the cost of a trajectory that stands like a wall, or of a gaze at the zenith."""
    cost, plane = 0.0, _plane(positions)
    gaze = _gaze(to_world, up, axes)
    # Rotations that fit TUM's own convention are no accident: that camera does scan a wall.
    fits_tum = (up, axes) == (UPS["z"], TUM_AXES) and abs(gaze) < 0.5
    if plane and not fits_tum:
        across, roundness = plane
        cost += (2 + 1.5 * roundness) * (1 - abs(up[across]))
    # A camera may look straight down. But the identity is what is written where nothing is known.
    if gaze > 0 or _stay_near(to_world, np.eye(3)):
        cost += ZENITH_COST * gaze**4
    return cost


def _ranked(positions: Array, to_world: Array, up: Vector | None, axes: str | None) -> list[Guess]:
    """Return every up and set of axes that is not ruled out, the likeliest first."""
    ups = {up: 0.0} if up else {UPS[name]: prior for name, prior in UP_COSTS.items()}
    hardly_turns = _stay_near(to_world, to_world.mean(axis=0))
    guesses = []
    for vertical, prior in ups.items():
        for letters in [axes] if axes else SENSOR_AXES:
            cost = prior + _motion_cost(positions, to_world, vertical, letters)
            if hardly_turns:
                cost += _shape_cost(positions, to_world, vertical, letters)
            elif axes and _gaze(to_world, vertical, axes) > VERTICAL:
                cost += ZENITH_COST
            if (up, letters) == (UPS["-z"], "FRD"):  # north-east-down has its own usual axes
                cost -= OTHER_AXES_COST - AXES_COSTS["FLU"]
            guesses.append(Guess(cost, vertical, letters))
    return sorted(guesses, key=lambda one: one.cost)


def guess(positions: Array, xyzw: Array, up: Vector | None, axes: str | None) -> Guess:
    """Return the likeliest up and axes, as far as they are not given.

    `xyzw` has a quaternion for each position, from the sensor to the world.
    """
    positions, to_world = _samples(positions, xyzw)
    best = _ranked(positions, to_world, up, axes)[0]
    return best._replace(up=up or _levelled(to_world, best.up, best.axes))


def other_readings(positions: Array, xyzw: Array, up: Vector | None, axes: str | None) -> list[str]:
    """Return a sentence with the flags of each reading that the poses cannot rule out."""
    positions, to_world = _samples(positions, xyzw)
    if (up and axes) or len(positions) < FEWEST_SAMPLES:
        return []
    best, second, *_ = _ranked(positions, to_world, up, axes)
    readings = []
    if second.cost - best.cost < CLOSE:
        readings.append(f"That is a close guess. The next best is {_flags(second.up, second.axes)}")

    # Most flights start on the ground. One that starts at its top may be upside down.
    heights = (positions - positions[0]) @ best.up
    depth, size = -heights.min(), np.ptp(positions, axis=0).max()
    dives = depth > max(10 * heights.max(), DEEP * size)
    upside_down = scale(best.up, -1.0)
    gaze = _gaze(to_world, best.up, TUM_AXES)
    looks_down_for = best.up if gaze < 0 else upside_down
    in_cameras_frame = _starts_unturned(to_world) and best.axes not in AXES_COSTS
    may_look_down = abs(gaze) > VERTICAL and not axes and up in (None, looks_down_for)
    if may_look_down and best.axes != TUM_AXES and (dives or in_cameras_frame):
        flags = _flags(looks_down_for, TUM_AXES)
        readings.append(f"If it is a camera that looks straight down, give {flags}")
    # Most flights stay above the height zero too.
    is_underground = np.quantile(positions @ best.up, 0.75) < -SHALLOW * size
    if (dives or is_underground) and not (up or axes) and best.up == UPS["z"]:
        flags = _flags(upside_down, _ranked(positions, to_world, upside_down, None)[0].axes)
        readings.append(f"If z points down, as in north-east-down, give {flags}")
    return readings


def _flags(up: Vector, axes: str) -> str:
    names = [name for name in UPS if UPS[name] == up]  # none for a tilted up, which was given
    return " ".join([*(f"--up {name}" for name in names), f"--axes {axes}"])


def up_of_positions(positions: Array) -> Vector:
    """Return the likeliest up for a path with no rotations. A flat one lies on the floor."""
    plane = _plane(positions)
    return UPS[("x", "-y", "z")[plane[0]] if plane else "z"]


def plausibility(positions: Array, xyzw: Array, up: Vector | None, axes: str | None) -> float:
    """Return how much rotations look like a real sensor's, to compare two readings of a path."""
    some, to_world = _samples(positions, xyzw)
    score = 0.6 if _starts_unturned(to_world) else 0.0
    if len(some) < FEWEST_SAMPLES:
        return score
    # Whatever its axes, a real sensor mostly travels one way by its own reckoning.
    moves = np.diff(some, axis=0)
    own_way = np.einsum("nji,nj->i", to_world[:-1], moves)
    score += float(np.linalg.norm(own_way) / (np.linalg.norm(moves, axis=1).sum() or 1.0))
    best = guess(positions, xyzw, up, axes)
    return score - best.cost + AXES_COSTS.get(best.axes, OTHER_AXES_COST) / 2


def _starts_unturned(to_world: Array) -> bool:
    return np.allclose(to_world[0], np.eye(3), atol=1e-3)


def _levelled(to_world: Array, up: Vector, axes: str) -> Vector:
    """Correct an up for a tilted first pose, which SLAM takes for the world's axes.

    The true up is the direction to which the wings stay square as the sensor turns.
    """
    if not _starts_unturned(to_world):
        return up
    right = to_world @ sensor_to_camera(axes)[0]
    (least, middle, _), directions = np.linalg.eigh(right.T @ right / len(right))
    cosine = directions[:, 0] @ up
    if middle > max(0.05, 10 * least) and 0.5 < abs(cosine) < math.cos(LEAST_TILT):
        return vector(directions[:, 0].round(6) * math.copysign(1, cosine), "up")
    return up


def describe(up: Vector) -> str:
    """Return the words for an up, such as "+z" or "-y tilted by 29°"."""
    name = max(UPS, key=lambda name: np.dot(UPS[name], up))
    tilt = round(math.degrees(math.acos(min(1.0, np.dot(UPS[name], up) / math.hypot(*up)))))
    return name.rjust(2, "+") + (f" tilted by {tilt}°" if tilt else "")
