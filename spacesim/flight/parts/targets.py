"""The pilot's target, and the action that flies there."""

from spacesim.flight.actions import ActionHandlers, next_choice
from spacesim.flight.notices import Notices
from spacesim.flight.parts.ship import Ship
from spacesim.world.bodies import AnyBody, Body, Gate


class Targets:
    """Which of the scene's bodies is the target, if any."""

    def __init__(self, ship: Ship, notices: Notices) -> None:
        self._ship, self._say = ship, notices.say

    def enter(self, bodies: list[AnyBody]) -> None:
        self.bodies = bodies
        self.index: int | None = None

    @property
    def body(self) -> Body | None:
        return None if self.index is None else self.bodies[self.index]

    def action_handlers(self) -> ActionHandlers:
        return {"next_target": self._next_target, "go_to": self._go_to}

    def _next_target(self) -> None:
        """Select each body in turn, and then none. Of a course, only the first gate counts."""
        gates = [n for n, body in enumerate(self.bodies) if isinstance(body, Gate)]
        stops = [n for n in range(len(self.bodies)) if n not in gates[1:]]
        self.index = next_choice([None, *stops], self.index)

    def _go_to(self) -> None:
        if self.body:
            self._ship.go_to(self.body)
        else:
            self._say("No target: {next_target} picks one", lambda: self.index)
