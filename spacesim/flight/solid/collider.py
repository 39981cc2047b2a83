"""Moves the ship among a scene's obstacles, so that it never passes into or through one.

A tick's move is taken in substeps, by conservative advancement. No surface can be nearer than the
obstacles say, so the ship may go that far, less what the surfaces themselves move meanwhile. It may
also go half of its clearance further, or it would never get along a wall. After each substep it is
pushed out again along the normal. So the ship's centre never reaches a surface, at any speed.

A ship that starts a tick deep inside an obstacle was put there, or was crushed into it. That
obstacle is then ignored until the ship has left it.
"""

import math
from typing import NamedTuple

from spacesim.control.ticks import TICK
from spacesim.flight.solid.belts import SolidBelt
from spacesim.flight.solid.obstacles import Obstacle, StationObstacle, obstacle_of
from spacesim.flight.solid.port import Port
from spacesim.rotation.vectors import (
    ZERO,
    Vector,
    add,
    distance_to_segment,
    dot,
    length,
    lerp,
    scale,
    subtract,
)
from spacesim.world.bodies import Belt
from spacesim.world.scene import Scene

# These depths are shares of an obstacle's clearance. No substep can take the ship to INSIDE.
SUBSTEP, WEDGED, INSIDE = 0.5, 0.2, 0.8
LONGEST_SLIDE = 20  # clearances in a tick
MOST_SUBSTEPS = 200
PUSHES = 3  # out of a crease between several surfaces

# These speeds are clearances a second.
HIT_SPEED = 2.5  # a slower contact only slides
FASTEST_BOUNCE = 8.0  # away from the surface, after a hit
FASTEST_GLANCE = 20.0  # along the surface, after a hit
RESTITUTION = 0.35  # the share of a hit's speed with which the ship comes back

TICKS_AHEAD = 24  # for which the nearby obstacles are looked up at once
CUSHION_SECONDS = 0.5  # an autopilot would always need this long to reach a surface
CUSHION_GAP = 0.04  # of an obstacle's size, which an autopilot keeps beyond the ship's clearance


class Contact(NamedTuple):
    """The ship has touched an obstacle."""

    obstacle: Obstacle
    normal: Vector
    velocity: Vector  # the ship's, before the contact
    speed: float  # at which the two closed

    @property
    def is_hit(self) -> bool:
        return self.speed > HIT_SPEED * self.obstacle.clearance


class Move(NamedTuple):
    """How a tick's move has ended."""

    position: Vector
    velocity: Vector
    contact: Contact | None = None  # the hardest, if there were any


class Collider:
    """The obstacles of one scene, for a ship of some radius."""

    def __init__(self, scene: Scene, ship_radius: float) -> None:
        clearance = ship_radius / 2
        self.craft = [one for body in scene.body if (one := obstacle_of(body, clearance))]
        self.ports = [Port(one) for one in self.craft if isinstance(one, StationObstacle)]
        self._belts = [SolidBelt(body, clearance) for body in scene.body if isinstance(body, Belt)]
        self._inside: list[Obstacle] = []

        # The obstacles within `_margin` of a line ahead of the ship, until it leaves that capsule.
        self._margin = min([ship_radius, *(belt.body.rock_radius for belt in self._belts)])
        self._capsule: tuple[Vector, Vector] | None = None
        self._in_capsule: list[Obstacle] = []

    # Which obstacles are near

    def _look_up(self, start: Vector, line: Vector, margin: float) -> list[Obstacle]:
        """Return the obstacles that can touch a ship within `margin` of a line."""
        far = length(line) + margin
        found = [
            one
            for one in (*self.craft, *self.ports)
            if math.dist(start, one.centre) < one.reach + far
            and distance_to_segment(one.centre, start, line) < one.reach + margin
        ]
        for belt in self._belts:
            found += belt.rocks_near(start, add(start, line), margin)
        return found

    def _near(self, start: Vector, line: Vector) -> list[Obstacle]:
        """Return the obstacles that a tick's move along a line may touch."""
        capsule, margin = self._capsule, self._margin
        if not (
            capsule
            and distance_to_segment(start, *capsule) < margin / 2
            and distance_to_segment(add(start, line), *capsule) < margin / 2
        ):
            self._capsule = start, scale(line, TICKS_AHEAD)
            self._in_capsule = self._look_up(*self._capsule, margin)
        far = length(line)
        return [one for one in self._in_capsule if math.dist(start, one.centre) < one.reach + far]

    # The ship's own move

    def move(self, start: Vector, end: Vector, velocity: Vector, now: float) -> Move:
        """Return what becomes of a move over the tick that ends at the time `now`."""
        line = subtract(end, start)  # what a whole tick would cover
        near = self._near(start, line)
        self._inside = [one for one in self._inside if one in near]
        if not near:
            return Move(end, velocity)

        position, hardest, left = start, None, 1.0  # `left` is the share of the tick
        for _ in range(MOST_SUBSTEPS):
            before = position, now - left * TICK
            share = self._safe_share(near, *before, length(line), left)
            left -= share
            wanted = add(position, line, share) if hardest else lerp(start, end, 1 - left)
            freed, contacts = self._pushed_out(near, wanted, now - left * TICK, velocity, before)
            if freed is None:
                return Move(position, ZERO, max(contacts, key=lambda one: one.speed))
            position = freed
            for contact in contacts:
                velocity, line = _respond(contact, velocity, line)
                hardest = max(hardest or contact, contact, key=lambda one: one.speed)
            if left <= 0:
                break
            if contacts:
                near = self._near(position, line)
        return Move(position, velocity, hardest)

    def _safe_share(
        self, near: list[Obstacle], position: Vector, seconds: float, travel: float, left: float
    ) -> float:
        """Return how much of the tick may pass in one substep. A whole tick covers `travel`."""
        share = left
        for one in near:
            closing, allowed = travel + one.top_speed * TICK, SUBSTEP * one.clearance
            if closing * share <= allowed or one in self._inside:
                continue
            gap = math.dist(position, one.centre) - one.reach
            if gap < closing * share:
                gap = max(gap, one.gap(position, seconds)[0])
            share = min(share, (max(gap, 0.0) + allowed) / closing)
        return share

    def _pushed_out(
        self,
        near: list[Obstacle],
        position: Vector,
        seconds: float,
        velocity: Vector,
        before: tuple[Vector, float],
    ) -> tuple[Vector | None, list[Contact]]:
        """Return the position moved clear of all obstacles, or None if it is wedged among them.

        `before` is the ship's position and the time at the start of the substep.
        """
        contacts: list[Contact] = []
        harmless = WEDGED * min(one.clearance for one in near) if near else 0.0
        for _ in range(PUSHES + 1):
            pushed = 0.0
            for one in near:
                if math.dist(position, one.centre) > one.reach:
                    continue
                gap, normal = one.gap(position, seconds)
                if self._is_inside(one, gap, before) or gap >= 0:
                    continue
                relative = subtract(one.velocity_at(position, seconds), velocity)
                contacts.append(Contact(one, normal, velocity, dot(relative, normal)))
                position, pushed = add(position, normal, -gap), pushed - gap
            if pushed <= harmless:
                return position, contacts
        return None, contacts

    def _is_inside(self, obstacle: Obstacle, gap: float, before: tuple[Vector, float]) -> bool:
        """Return whether the ship was put inside an obstacle, and has not yet left it."""
        if obstacle in self._inside:
            if gap >= 0:
                self._inside.remove(obstacle)
            return gap < 0
        deep = -INSIDE * obstacle.clearance
        if gap < deep and obstacle.gap(*before)[0] < deep:
            self._inside.append(obstacle)
            return True
        return False

    # For the autopilots and the chase view

    def cushioned(
        self, position: Vector, velocity: Vector, now: float, ignored: tuple[Obstacle, ...] = ()
    ) -> Vector:
        """Limit a velocity's approach to each obstacle, so that the ship never touches one."""
        ahead = self._look_up(position, scale(velocity, CUSHION_SECONDS), self._margin)
        limits = []
        for one in ahead:
            if one not in ignored and one not in self._inside:
                gap, normal = one.gap(position, now)
                surface = dot(one.velocity_at(add(position, normal, -gap), now), normal)
                room = gap - CUSHION_GAP * one.size
                limits.append((normal, surface - room / CUSHION_SECONDS))
        for normal, least in limits * PUSHES:
            velocity = add(velocity, normal, max(0.0, least - dot(velocity, normal)))
        return velocity

    def last_point_in_sight(self, start: Vector, end: Vector, seconds: float) -> Vector:
        """Return the point that is furthest along a line with no hull between it and `start`."""
        line, share = subtract(end, start), 0.0
        hulls = [
            one
            for one in self._look_up(start, line, 0.0)
            if not isinstance(one, Port) and one.gap(start, seconds)[0] > -INSIDE * one.clearance
        ]
        for _ in range(MOST_SUBSTEPS):
            point = lerp(start, end, share)
            rooms = [(one.gap(point, seconds)[0] + one.clearance, one.clearance) for one in hulls]
            if any(room < (1 - INSIDE) * clearance for room, clearance in rooms):
                break
            share += 0.8 * min((room for room, _ in rooms), default=math.inf) / (length(line) or 1)
            if share >= 1:
                return end
        return point


def _respond(contact: Contact, velocity: Vector, line: Vector) -> tuple[Vector, Vector]:
    """Return the velocity after a contact, and the line along which the tick goes on."""
    normal, clearance = contact.normal, contact.obstacle.clearance
    # An earlier contact of the same substep may have taken some of the closing speed.
    closing = contact.speed + dot(subtract(contact.velocity, velocity), normal)
    if contact.is_hit:
        bounce = min(RESTITUTION * contact.speed, FASTEST_BOUNCE * clearance)
        outward = dot(velocity, normal)
        along = _limited(add(velocity, normal, -outward), FASTEST_GLANCE * clearance)
        return add(along, normal, outward + max(0.0, closing + bounce)), ZERO
    line = add(line, normal, max(0.0, -dot(line, normal)))
    return add(velocity, normal, max(0.0, closing)), _limited(line, LONGEST_SLIDE * clearance)


def _limited(vector: Vector, most: float) -> Vector:
    return vector if length(vector) <= most else scale(vector, most / length(vector))
