"""The bodies that stop a ship: each is a collision shape with a place, a size and an attitude.

The ship is a small sphere. That is the same as a point that keeps a clearance from every surface,
so an obstacle's `gap` is the distance to its shape less that clearance.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import pairwise

from spacesim.control.ticks import TICK
from spacesim.flight.solid.shapes import Convex, Distance, Lathe, Shape, Union
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Rows, quaternion_matrix, transposed
from spacesim.rotation.vectors import ZERO, AnyArray, Vector, add, apply, dot, scale, subtract, unit
from spacesim.world.bodies import Body, DisplayShip, Gate, Station, ship_keyframes
from spacesim.world.generated import craft

# The clearance is half the ship's radius, but within these shares of the obstacle's own radius.
# So a ship of any size fits between a station's spokes, and through a gate.
LEAST_CLEARANCE = 0.002
STATION_CLEARANCE, CRAFT_CLEARANCE = 0.035, 0.12
FASTEST_SPIN = 0.5 / TICK  # radians a second. A faster body is taken to turn at this rate
DIGITS = 9  # of a sine, so that its last bit, which differs between systems, cannot change a replay


def cosine_and_sine(angle: float) -> tuple[float, float]:
    return round(math.cos(angle), DIGITS), round(math.sin(angle), DIGITS)


class Obstacle:
    """A shape of about unit radius, `size` large about `centre`. A subclass gives its axes."""

    shape: Shape
    spin = 0.0  # the most radians a second by which it turns

    def __init__(self, name: str, centre: Vector, size: float, reach: float, clearance: float):
        """`reach` is the radius of the shape's bounding sphere, in units of `size`."""
        self.name, self.centre, self.size = name, centre, size
        self.clearance = max(clearance, LEAST_CLEARANCE * size)
        self.reach = reach * size + self.clearance  # beyond this it never touches the ship

    def axes(self, seconds: float) -> Rows:
        """Return the shape's own x, y and z in world coordinates, at a time of the scene."""
        raise NotImplementedError

    @cached_property
    def top_speed(self) -> float:
        """The greatest speed of any part of the surface."""
        return min(self.spin, FASTEST_SPIN) * self.reach

    def gap(self, point: Vector, seconds: float) -> Distance:
        """Return how far a ship at `point` is from touching, and the surface's normal there."""
        axes = self.axes(seconds)
        own = scale(apply(axes, subtract(point, self.centre)), 1 / self.size)
        distance, normal = self.shape.distance(own)
        return distance * self.size - self.clearance, apply(transposed(axes), normal)

    def velocity_at(self, point: Vector, seconds: float) -> Vector:
        """Return the velocity of a point that turns with the obstacle."""
        if not self.spin:
            return ZERO
        offset = subtract(point, self.centre)
        later = apply(transposed(self.axes(seconds + TICK)), apply(self.axes(seconds), offset))
        return scale(subtract(later, offset), 1 / TICK)

    def way_out(self, point: Vector) -> Vector:
        """Return a direction in which a ship within `reach` can leave."""
        offset = subtract(point, self.centre)
        return unit(offset) if any(offset) else (0.0, 0.0, 1.0)


def _out_of_a_ring(offset: Vector, axis: Vector) -> Vector:
    """Return a direction mostly along a ring's axis, since straight out would meet the rim."""
    along = scale(axis, math.copysign(1, dot(offset, axis)))
    return unit(add(along, unit(offset), 0.6)) if any(offset) else axis


@cache
def _station_shape() -> Shape:
    outlines = craft.STATION_WHEEL, craft.STATION_SPINDLE
    turned = [Lathe([(radius, y) for radius, y, _ in outline]) for outline in outlines]
    return Union([*turned, *map(Convex.around, craft.station_fittings(segments=64))])


@cache
def _shape_around(pieces: Callable[[], Iterable[AnyArray]]) -> Shape:
    return Union([Convex.around(piece) for piece in pieces()])


class StationObstacle(Obstacle):
    """A station, with the gaps between its spokes."""

    def __init__(self, body: Station, clearance: float) -> None:
        clearance = min(clearance, STATION_CLEARANCE * body.radius)
        super().__init__(body.title, body.position, body.radius, 1.01, clearance)
        self.body, self.spin, self._axes = body, body.spin, body.axes()

    @cached_property
    def shape(self) -> Shape:  # type: ignore[override]
        return _station_shape()

    def axes(self, seconds: float) -> Rows:
        (x, y, z), (cosine, sine) = self._axes, cosine_and_sine(self.body.angle(seconds))
        return add(scale(x, cosine), z, -sine), y, add(scale(z, cosine), x, sine)

    def way_out(self, point: Vector) -> Vector:
        return _out_of_a_ring(subtract(point, self.centre), self._axes[1])


class GateObstacle(Obstacle):
    """A gate's frame."""

    def __init__(self, body: Gate, clearance: float) -> None:
        clearance = min(clearance, CRAFT_CLEARANCE * body.radius)
        reach = body.extent / body.radius
        super().__init__("a gate", body.position, body.radius, reach, clearance)
        self._axes = body.axes()

    @cached_property
    def shape(self) -> Shape:  # type: ignore[override]
        return _shape_around(craft.gate_pieces)

    def axes(self, seconds: float) -> Rows:
        return self._axes

    def way_out(self, point: Vector) -> Vector:
        return _out_of_a_ring(subtract(point, self.centre), self._axes[2])


class ShipObstacle(Obstacle):
    """A parked ship, which may turn on the spot."""

    def __init__(self, body: DisplayShip, clearance: float) -> None:
        clearance = min(clearance, CRAFT_CLEARANCE * body.radius)
        name = body.name or "a ship"
        super().__init__(name, body.position, body.radius, craft.SHIP_REACH, clearance)
        self._body, self._known_axes = body, dict[float, Rows]()
        for key, next_key in pairwise(body.keys):
            angle = Quaternion(*key.orientation).angle_to(next_key.orientation)
            # Between two keys a spline turns at most three times as fast as on average.
            self.spin = max(self.spin, round(3 * angle / (next_key.time - key.time), DIGITS))

    @cached_property
    def shape(self) -> Shape:  # type: ignore[override]
        return _shape_around(craft.ship_pieces)

    def axes(self, seconds: float) -> Rows:
        seconds = seconds if self.spin else 0.0
        if seconds not in self._known_axes:
            keys = ship_keyframes(self._body)
            _, orientation = keys.pose(seconds - keys.times[0], self._body.interpolation)
            w, x, y, z = (round(part, DIGITS) for part in orientation)
            self._known_axes = {seconds: quaternion_matrix((w, x, y, z))}
        return self._known_axes[seconds]


def obstacle_of(body: Body, clearance: float) -> Obstacle | None:
    """Return a body as an obstacle, or None if it is of another kind."""
    if isinstance(body, Station):
        return StationObstacle(body, clearance)
    if isinstance(body, Gate):
        return GateObstacle(body, clearance)
    return ShipObstacle(body, clearance) if isinstance(body, DisplayShip) else None
