"""The course of gates: which is next, and the time of the run."""

import hashlib
import math
from collections.abc import Sequence
from functools import cached_property

import msgspec

from spacesim.control.ticks import TICK_RATE
from spacesim.editions import Rules
from spacesim.errors import counted
from spacesim.flight.gameplay.docking import Docking
from spacesim.flight.gameplay.impacts import Impacts
from spacesim.flight.ship.ship import Ship
from spacesim.flight.solid.port import Port
from spacesim.rotation.vectors import Vector, add, apply, dot, subtract
from spacesim.world.bodies import GATE_HEIGHT, Gate
from spacesim.world.scene import Scene


def passes(gate: Gate, before: Vector, after: Vector) -> bool:
    """Return whether the move goes through the gate's opening, the right way, at whatever speed."""
    if dot(gate.facing, subtract(after, gate.position)) < 0:
        return False
    if dot(gate.facing, subtract(before, gate.position)) >= 0:
        return False
    axes = gate.axes()
    start = apply(axes, subtract(before, gate.position))
    end = apply(axes, subtract(after, gate.position))
    # The share of the move at which it meets the gate's plane.
    share = start[2] / ((start[2] - end[2]) or 1.0)
    x, y, _ = add(start, subtract(end, start), share)
    return abs(x) <= gate.radius and abs(y) <= gate.radius * GATE_HEIGHT


class Course:
    """Times a run. The gates count in the scene file's order, and the first starts the clock.

    In a solid world with a station, the run ends when the ship enters the port that is nearest to
    the last gate. `best_times` has the best of each course, by a key that says which course it is.
    """

    def __init__(
        self, scene: Scene, ports: Sequence[Port] = (), best_times: dict[str, float] | None = None
    ) -> None:
        self.gates = [body for body in scene.body if isinstance(body, Gate)]
        self._indices = [n for n, body in enumerate(scene.body) if isinstance(body, Gate)]
        self.port: Port | None = None
        if self.gates and ports:
            self.port = min(ports, key=lambda port: math.dist(port.mouth, self.gates[-1].position))
        self._scene, self._best_times = scene, {} if best_times is None else best_times

        self.passed = 0
        self.running = False
        self.seconds = 0.0
        self.result = ""  # of the run that has just ended
        self._started = 0.0
        self._bumps_before = 0

    @cached_property
    def key(self) -> str:
        """A name for this course, which changes with its gates, its station and its speed."""
        bodies = [*self.gates, self.port.station.body] if self.port else self.gates
        speed = self._scene.cruise(self._scene.start.position)
        return hashlib.sha256(msgspec.json.encode([bodies, speed])).hexdigest()[:16]

    @property
    def best(self) -> float | None:
        return self._best_times.get(self.key) if self._best_times else None

    @property
    def heads_for_port(self) -> bool:
        return self.running and self.passed == len(self.gates)

    @property
    def next_gate(self) -> Gate | None:
        if not self.gates or self.heads_for_port:
            return None
        return self.gates[self.passed % len(self.gates)]

    @property
    def next_index(self) -> int | None:
        """The index of the next gate among the scene's bodies."""
        return self._indices[self.passed % len(self.gates)] if self.next_gate else None

    def abandon(self) -> None:
        """End the run without a time, because an autopilot has flown part of it."""
        if self.running:
            self.passed, self.running = 0, False

    def advance(
        self, before: Vector, after: Vector, now: float, bumps: int = 0, entered: Port | None = None
    ) -> bool:
        """Count any gate that a tick's move has passed, and return whether a run has ended.

        `bumps` counts from the start of the flight, and `entered` is the port that the ship is in.
        """
        if self.running:
            self.seconds = now - self._started
        if self.heads_for_port and entered is self.port:
            return self._finish(bumps)
        if before == after or not self.gates:
            return False
        gate = self.next_gate
        if self.running and gate and passes(gate, before, after):
            self.passed += 1
            if self.passed == len(self.gates) and not self.port:
                return self._finish(bumps)
        elif passes(self.gates[0], before, after):
            self.passed, self.seconds, self._started = 1, 0.0, now
            self.running = len(self.gates) > 1 or self.port is not None
            self.result, self._bumps_before = "", bumps
        return False

    def _finish(self, bumps: int) -> bool:
        earlier_best, self.running = self.best, False
        bumps -= self._bumps_before
        best = self._best_times[self.key] = min(self.seconds, earlier_best or self.seconds)
        how = counted(bumps, "bump") if bumps else "no bumps"
        # Two equal times may differ in their last digit, so they are compared in ticks.
        is_better = not earlier_best or round((earlier_best - self.seconds) * TICK_RATE) > 0
        verdict = "Your best so far." if is_better else f"Your best is {best:.2f} s."
        self.result = f"The run took {self.seconds:.2f} s, with {how}. {verdict}"
        return True


class Race:
    """Joins the ship to the present scene's `Course`, and keeps the best times."""

    def __init__(self, rules: Rules, ship: Ship, docking: Docking, impacts: Impacts) -> None:
        self._rules, self._ship, self._docking, self._impacts = rules, ship, docking, impacts
        self.best_times: dict[str, float] = {}

    @property
    def _is_scored(self) -> bool:
        return self._ship.surroundings.is_solid or self._rules.scores_every_run

    def enter(self, is_reset: bool) -> None:
        if not (is_reset or self._is_scored):
            self.best_times.clear()
        surroundings = self._ship.surroundings
        self.course = Course(surroundings.scene, surroundings.ports, self.best_times)

    def before_tick(self) -> None:
        self._start, self._was_on_autopilot = self._ship.motion.position, self._ship.autopilot

    def after_tick(self) -> None:
        """Count the tick's move towards a run, unless an autopilot has flown it."""
        ship, berth = self._ship, self._docking.berth
        if ship.autopilot or (self._was_on_autopilot and berth):
            self.course.abandon()
            return
        end, port = ship.motion.position, berth.port if berth else None
        has_ended = self.course.advance(self._start, end, ship.now, self._impacts.bumps, port)
        if has_ended and self._is_scored and not port:  # a port's instrument shows the result
            ship.notices.say(self.course.result)
