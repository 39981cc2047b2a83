"""The autopilot that turns to a body, flies there and stops with it well framed.

It steers by rates, as a pilot does, so the cameras take real turn steps and the controls can be
taken back at any moment without a jump.
"""

import math
from collections.abc import Sequence

from spacesim.control.collision import Sphere, cluster_at
from spacesim.control.input_state import Inputs
from spacesim.control.motion import Motion, s_curve
from spacesim.control.ticks import TICK
from spacesim.flight.pilots.face import direction_of, spin_towards
from spacesim.flight.ship.pilot import Pilot
from spacesim.flight.ship.ship import Ship
from spacesim.flight.solid.obstacles import Obstacle
from spacesim.rotation import vectors
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import ZERO, Vector, add, dot, length, scale, subtract, unit
from spacesim.world.bodies import Body, Gate, Marker, Sun
from spacesim.world.scene import Scene

FRAMING = 0.62  # the share of the view's height that the body takes
LAG = 0.16  # the velocity's time constant; closing at 1 / (4 LAG) is critically damped
CLEARANCE = 1.3  # radii to keep from a solid on the way
MARGIN = 1.05  # radii from a solid's centre at which a stop is just outside it
STALL_SECONDS = 2.0
PROGRESS, BLOCKED_SECONDS = 0.98, 12.0  # the distance must fall to this share in so many seconds
SPEEDING_UP = 2.5  # seconds


def _just_outside(sphere: Sphere, point: Vector) -> Vector:
    """Return the place just outside a sphere that is nearest to a point within it."""
    centre, radius = sphere
    return add(centre, direction_of(subtract(point, centre), (0.0, 0.0, 1.0)), radius * MARGIN)


def viewpoint(body: Body, scene: Scene, start: Vector, fov: float) -> Vector:
    """Return where to stop: on the ship's side of the body, but far enough round to see it lit."""
    centre, _ = body.focus()
    side = direction_of(subtract(start, centre), (0.0, 0.0, 1.0))
    light = scene.light(centre)
    if isinstance(body, Gate):
        side = body.axes()[2]
    elif not isinstance(body, Marker | Sun) and dot(side, light) < 0.4:
        across = direction_of(add(side, light, -dot(side, light)), vectors.perpendicular(light))
        side = unit(add(across, light, 0.44))
    return add(centre, side, framing_distance(body, fov))


def framing_distance(body: Body, fov: float) -> float:
    """Return the distance at which a body fills `FRAMING` of the view's height."""
    _, radius = body.focus()
    half_height = FRAMING * math.tan(math.radians(fov) / 2)
    if isinstance(body, Sun):  # leave room for its glow
        half_height /= 2.5
    return max(radius / math.sin(math.atan(half_height)), 1.5 * radius)


class GoTo(Pilot):
    """Flies the ship to one body, and round any solid that is in the way."""

    patience = 4.0  # seconds for which it goes on turning, once it is there

    def __init__(self, ship: Ship, body: Body) -> None:
        super().__init__(ship)
        start, solids = ship.motion.position, ship.surroundings.solids
        self._collider = ship.surroundings.collider
        self._centre, self._radius = body.focus()
        self._hulls = hulls = self._collider.craft if self._collider else []
        self._solids: Sequence[Sphere] = [*solids, *((one.centre, one.reach) for one in hulls)]
        self._obstacles = [*self._solids, (self._centre, self._radius)]
        self._nearest_yet = 0.0, math.inf  # a time, and the distance to the end at that time
        self._checkpoint = 0.0, start  # a time and a place, to tell whether the ship has stalled
        self._wedged_in: Sphere | None = None  # a cluster of solids that the ship is backing out of
        self._seconds = self._waited = 0.0
        self._slowing_solids: Sequence[Sphere] = solids  # those that slow the ship near them
        self._up: Vector | None = None  # to which the ship rolls upright
        self._choose_end(body, ship.surroundings.scene, start, ship.fov)
        if ship.driver.mode != "free":
            self._up = None

    def fly(self, inputs: Inputs, share: float) -> bool:
        motion = self.ship.motion
        has_ended = self._set_rates(motion, self.ship.lab.axes()) or self._keep_clear(motion)
        if has_ended:
            motion.velocity = ZERO
        motion.advance(self._slowing_solids)
        self.ship.turn_by_spin()
        return has_ended

    def _keep_clear(self, motion: Motion) -> bool:
        """Slow the ship near obstacles. Return whether it has long been unable to get past them."""
        if not self._collider:
            return False
        motion.velocity = self._collider.cushioned(
            motion.position, motion.velocity, self.ship.now, self._may_touch
        )
        is_blocked = self._seconds > self._nearest_yet[0] + BLOCKED_SECONDS
        if is_blocked:
            self.ship.notices.say("The autopilot has stopped, since its way is blocked")
        return is_blocked

    def _choose_end(self, body: Body, scene: Scene, start: Vector, fov: float) -> None:
        """Choose where to stop, and which way up."""
        self._up = body.axes()[1] if isinstance(body, Gate) else None  # ready to fly through it
        self._end, solids = viewpoint(body, scene, start, fov), self._solids
        for centre, radius in solids:
            if length(subtract(self._end, centre)) < radius * MARGIN:
                self._end = _just_outside((centre, radius), self._end)
        if any(math.dist(self._end, centre) < radius for centre, radius in solids):
            overlapping = cluster_at(self._end, solids, MARGIN)
            self._end = _just_outside(overlapping, self._end)
        self._top_speed = max(length(subtract(self._end, start)) / 3, self._radius)

    def _aim(self, position: Vector) -> Vector:
        """Return the direction of the end, or of the way round the nearest thing in between."""
        if self._wedged_in and math.dist(position, self._wedged_in[0]) < self._wedged_in[1]:
            return direction_of(subtract(position, self._wedged_in[0]), (0.0, 0.0, 1.0))
        self._wedged_in = None
        to_end = subtract(self._end, position)
        ahead, nearest = direction_of(to_end, ZERO), length(to_end)
        aim = ahead
        for centre, radius in self._obstacles:
            towards = subtract(centre, position)
            along = dot(towards, ahead)
            beside = add(scale(ahead, along), towards, -1.0)
            clear = min(CLEARANCE * radius, length(subtract(self._end, centre)))
            if 0 < along < nearest and length(beside) < clear:
                inward = unit(towards)
                across = add(ahead, inward, -dot(ahead, inward))
                across = unit(across) if length(across) > 1e-9 else vectors.perpendicular(inward)
                sine = min(1.0, clear / length(towards))  # of the tangent to the obstacle
                aim, nearest = add(scale(across, sine), inward, math.sqrt(1 - sine * sine)), along
        return aim

    def _stalled(self, position: Vector) -> bool:
        """Return whether the ship is stuck, because each of two solids sends it to the other."""
        since, place = self._checkpoint
        if self._seconds < since + STALL_SECONDS:
            return False
        self._checkpoint = self._seconds, position
        near = sum(math.dist(position, c) < CLEARANCE * radius for c, radius in self._solids)
        return near > 1 and math.dist(position, place) < 0.005 * math.dist(position, self._end)

    def _go_round(self, cluster: Sphere) -> None:
        """Back out from between solids, and from then on take them for one obstacle."""
        self._wedged_in = centre, radius = cluster
        if math.dist(self._end, centre) > radius:
            self._obstacles = [o for o in self._obstacles if math.dist(o[0], centre) > radius]
        self._obstacles.insert(0, cluster)

    def _set_rates(self, motion: Motion, axes: Rows) -> bool:
        """Set the ship's rates for one tick. Return whether the ship has arrived."""
        self._seconds += TICK
        if (self._stalled(motion.position) or motion.wedged) and not self._wedged_in:
            self._go_round(cluster_at(motion.position, self._solids, CLEARANCE))
        off_course = self._turn(motion, axes)

        left = length(subtract(self._end, motion.position))
        top = self._top_speed * s_curve(min(1.0, self._seconds / SPEEDING_UP))
        aim, here = self._aim(motion.position), motion.position
        if hull := next((h for h in self._hulls if math.dist(here, h.centre) < h.reach), None):
            aim, top = hull.way_out(here), min(top, hull.reach)
        motion.approach(scale(aim, min(top, left / (4 * LAG))), LAG)
        self._note_progress(left)
        return self._has_arrived(motion, left, off_course)

    def _note_progress(self, left: float) -> None:
        if left < PROGRESS * self._nearest_yet[1]:
            self._nearest_yet = self._seconds, left

    @property
    def _may_touch(self) -> tuple[Obstacle, ...]:
        """The obstacles from which the ship need not keep clear."""
        return ()

    def _has_arrived(self, motion: Motion, left: float, off_course: float) -> bool:
        there = left < 0.01 * self._radius + 4 * math.ulp(length(self._end)) / TICK
        if there:
            self._waited += TICK
        # float16 cannot take the last small steps, so do not wait for them for ever.
        facing_it = off_course < 1e-3 or self._waited > self.patience
        return there and facing_it and length(motion.velocity) < self._radius

    def _turn(self, motion: Motion, axes: Rows) -> float:
        """Set the spin that turns the nose to the body, and return the radians left to turn."""
        return spin_towards(self._centre, self._up, motion, axes, self._seconds)
