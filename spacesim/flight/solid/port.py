"""A station's port: where it is, and how well a ship is lined up with it.

Lengths here are in the station's radii, so a port works alike at any size.
"""

import math
from typing import NamedTuple

from spacesim.flight.solid.obstacles import Obstacle, StationObstacle
from spacesim.flight.solid.shapes import Lathe
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector, add, apply, dot, length, scale, subtract
from spacesim.world.generated.craft import COLLAR_HEIGHT, PORT_HEIGHT, PORT_RADIUS

# The limits of a good entry.
MOST_SPEED = 5 / 52  # radii a second, which is 5 units a second at Hamilton Station
MOST_OFFSET = 0.05
MOST_DEGREES = 10.0  # of the heading, and of the roll

BERTH_HEIGHT = 0.545  # at which a docked ship lies, with its nose in the slot
APPROACH_HEIGHT = 2.0  # from which a ship lines up
CONE = 0.45  # the slope of the sides of the cone in which a ship is on its approach
# On the approach the cruising speed falls to a share of MOST_SPEED, which it has from FINAL on.
FINAL, FINAL_SPEED = 0.3, 0.7
RANGE = 2.4  # from the port, within which the instrument works and the keys turn more slowly
FINEST_TURN = 0.3  # of the usual rate
SLOWING = 0.55  # the cruising speed gained, in radii a second, for each radius further out

_DOOR = Lathe(
    [(0, PORT_HEIGHT), (PORT_RADIUS, PORT_HEIGHT), (PORT_RADIUS, COLLAR_HEIGHT), (0, COLLAR_HEIGHT)]
)


class Approach(NamedTuple):
    """What the docking instrument shows. Each error says what the pilot must do to cancel it."""

    distance: float  # along the axis, until the ship touches the port
    closing_speed: float
    slide: tuple[float, float]  # to the ship's right and up, to reach the axis
    offset: float  # from the axis
    turn: tuple[float, float]  # degrees to the right and up, to point along the axis
    heading: float  # degrees from the axis
    roll: float  # degrees to the left, to lie in the slot either way up


class Port(Obstacle):
    """The collar at the top of a station's spindle. A ship that touches its end asks to dock."""

    shape = _DOOR

    def __init__(self, station: StationObstacle) -> None:
        reach = math.hypot(PORT_RADIUS, COLLAR_HEIGHT)
        super().__init__(station.name, station.centre, station.size, reach, station.clearance)
        self.station, self.axis = station, station.body.axes()[1]
        self.mouth = self.on_axis(PORT_HEIGHT)
        self.most_speed, self.most_offset = MOST_SPEED * self.size, MOST_OFFSET * self.size

    def axes(self, seconds: float) -> Rows:
        """Return the station's axes at rest, since the collar is the same all round."""
        return self.station.axes(0.0)

    def on_axis(self, height: float) -> Vector:
        return add(self.centre, self.axis, height * self.size)

    def height_and_offset(self, position: Vector) -> tuple[float, Vector]:
        """Return a position's height in radii, and its offset from the axis in the world."""
        offset = subtract(position, self.centre)
        height = dot(offset, self.axis)
        return height / self.size, add(offset, self.axis, -height)

    def is_in_cone(self, position: Vector, slope: float = CONE) -> bool:
        """Return whether a position is in front of the port, in a cone about its axis."""
        height, offset = self.height_and_offset(position)
        width = MOST_OFFSET + slope * (height - PORT_HEIGHT)
        return height > PORT_HEIGHT and length(offset) < width * self.size

    def cruise(self, position: Vector) -> float:
        """Return the greatest cruising speed at a position, which is lowest at the port."""
        beyond = max(0.0, math.dist(position, self.mouth) - FINAL * self.size)
        return FINAL_SPEED * self.most_speed + SLOWING * beyond

    def turn_share(self, position: Vector) -> float:
        """Return the share of the usual rate at which the keys turn a ship at a position."""
        distance = math.dist(position, self.mouth) / self.size
        return max(FINEST_TURN, min(1.0, distance / RANGE))

    def approach(self, position: Vector, velocity: Vector, axes: Rows, seconds: float) -> Approach:
        """Measure a ship, whose right, up and back are `axes`, against the port."""
        height, offset = self.height_and_offset(position)
        right, up, _ = apply(axes, scale(offset, -1.0))
        across, above, behind = apply(axes, scale(self.axis, -1.0))
        slot_right, slot_up, _ = apply(axes, self.station.axes(seconds)[0])
        return Approach(
            distance=(height - COLLAR_HEIGHT) * self.size - self.clearance,
            closing_speed=-dot(velocity, self.axis),
            slide=(right, up),
            offset=length(offset),
            turn=(_degrees(across, -behind), _degrees(above, math.hypot(across, behind))),
            heading=_degrees(math.hypot(across, above), -behind),
            roll=math.remainder(_degrees(slot_up, slot_right), 180),
        )

    def shares_of_limits(self, approach: Approach) -> tuple[float, float, float, float]:
        """Return the speed, the offset, the heading and the roll, each over its limit."""
        return (
            approach.closing_speed / self.most_speed,
            approach.offset / self.most_offset,
            approach.heading / MOST_DEGREES,
            abs(approach.roll) / MOST_DEGREES,
        )


def _degrees(y: float, x: float) -> float:
    return round(math.degrees(math.atan2(y, x)), 6)
