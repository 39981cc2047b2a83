"""The course of gates: which is next, and the time of the run."""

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
    """Times a run. The gates count in the scene file's order, and the first starts the clock."""

    def __init__(self, scene: Scene) -> None:
        self.gates = [body for body in scene.body if isinstance(body, Gate)]
        self._indices = [n for n, body in enumerate(scene.body) if isinstance(body, Gate)]
        self.passed = 0
        self.seconds = 0.0
        self.best: float | None = None
        self._started = 0.0

    @property
    def running(self) -> bool:
        return 0 < self.passed < len(self.gates)

    @property
    def next_gate(self) -> Gate | None:
        return self.gates[self.passed % len(self.gates)] if self.gates else None

    @property
    def next_index(self) -> int | None:
        """The index of the next gate among the scene's bodies."""
        return self._indices[self.passed % len(self.gates)] if self.gates else None

    def abandon(self) -> None:
        """End the run without a time, because an autopilot has flown part of it."""
        if self.running:
            self.passed = 0

    def advance(self, before: Vector, after: Vector, now: float) -> None:
        """Count any gate that the ship has passed in a tick's move."""
        if self.running:
            self.seconds = now - self._started
        if before == after or not self.gates:
            return
        if self.running and passes(self.gates[self.passed], before, after):
            self.passed += 1
            if not self.running:
                self.best = min(self.seconds, self.best or self.seconds)
        elif passes(self.gates[0], before, after):
            self.passed, self.seconds, self._started = 1, 0.0, now
