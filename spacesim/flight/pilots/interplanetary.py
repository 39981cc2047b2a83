"""The autopilot `go_to` in the solar system, where distances differ by a factor of a million.

The speed is in proportion to the distance from the nearest body. So the ship is seen to leave and
to arrive, and each further factor of ten in the way costs it less than a second.
"""

import math

from spacesim.control.collision import pushed_out
from spacesim.control.motion import Motion, s_curve
from spacesim.control.ticks import TICK
from spacesim.flight.pilots.face import direction_of
from spacesim.flight.pilots.to_a_body import GoTo, framing_distance
from spacesim.rotation import vectors
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector, add, cross, dot, length, scale, subtract, unit
from spacesim.world.bodies import Body, Planet
from spacesim.world.scene import Scene

NEAR_RATE, FAR_RATE = 1.7, 7.5  # the speed over the distance: beside a body, and far from any
FAR = 20.0  # radii at which the rate is halfway between those
PHASE = 0.68  # the cosine of the angle by which the ship stops to one side of the sunlight
RING_HEIGHT = 0.4  # the sine of the least that it stops above rings
SETTING_OFF = 1.5  # seconds


def _speed(distance: float, radius: float) -> float:
    far = distance / (distance + FAR * radius)
    return distance * (NEAR_RATE + (FAR_RATE - NEAR_RATE) * far)


def _lit_side(body: Body, scene: Scene, start: Vector) -> Vector:
    """Return the direction from the body in which to stop."""
    side = direction_of(subtract(start, body.position), (0.0, 0.0, 1.0))
    if not isinstance(body, Planet):
        return side
    light = scene.light(body.position)
    cosine = dot(side, light)
    across = add(side, light, -cosine)
    if cosine > PHASE + 0.01:  # with the Sun straight behind, a ball looks flat
        level = cross(scene.up, light)
        across = scale(level, math.copysign(1, dot(level, side)))
    side = add(
        scale(light, PHASE),
        direction_of(across, vectors.perpendicular(light)),
        math.sqrt(1 - PHASE**2),
    )
    if body.rings:
        # The rounding keeps the last bit of a sine out of the flight.
        x, y, z = (round(part, 6) for part in body.axes()[1])
        lit_pole = scale((x, y, z), math.copysign(1, dot((x, y, z), light)))
        side = unit(add(side, lit_pole, max(0.0, RING_HEIGHT - dot(side, lit_pole))))
    return side


class InterplanetaryGoTo(GoTo):
    """Arrives upright on a body's lit side, and follows that body while the date runs."""

    patience = 2.5

    def _choose_end(self, body: Body, scene: Scene, start: Vector, fov: float) -> None:
        self._slowing_solids = ()  # they would slow it from millions of kilometres away
        self._up = scene.up
        self.destination: int = scene.body.index(body)
        self._offset = scale(_lit_side(body, scene, start), framing_distance(body, fov))
        self._follow_bodies()

    def _follow_bodies(self) -> None:
        """Move the destination and the obstacles to where they are at the present date."""
        self._scene, solids = self.ship.surroundings.scene, self.ship.surroundings.solids
        self._centre = self._scene.body[self.destination].position
        self._end = pushed_out(add(self._centre, self._offset), solids)
        self._solids, self._obstacles = solids, [*solids, (self._centre, self._radius)]

    def _set_rates(self, motion: Motion, axes: Rows) -> bool:
        if self._scene is not self.ship.surroundings.scene:
            self._follow_bodies()
        self._seconds += TICK
        off_course = self._turn(motion, axes)
        here = motion.position = pushed_out(motion.position, self._solids)
        left = length(subtract(self._end, here))

        clearances = ((length(subtract(c, here)) - 0.5 * r, r) for c, r in self._solids)
        passing = min(_speed(*clearance) for clearance in clearances)
        # With the root, the ship brakes evenly at the end, and does not creep.
        arriving = _speed(math.sqrt(left * (left + self._radius)), self._radius)
        speed = min(passing, arriving) * s_curve(min(1.0, self._seconds / SETTING_OFF))
        motion.velocity = scale(self._aim(here), min(speed, left / TICK))
        return self._has_arrived(motion, left, off_course)
