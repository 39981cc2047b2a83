"""The pilot's own flight: first any steps of a file, and then live input."""

from collections.abc import Callable

from spacesim.app.outputs import FlightOutputs
from spacesim.control.input_state import Inputs
from spacesim.flight.player import Player
from spacesim.flight.steps import Step


class PilotFlight:
    """Plays the player's steps, then flies live. Steering takes the controls at any time.

    If the steps run out before that, it calls `on_end`, where there is one.
    """

    def __init__(
        self, player: Player, outputs: FlightOutputs, on_end: Callable[[], object] | None
    ) -> None:
        self.player, self.sim, self.outputs = player, player.sim, outputs
        self.paused = False
        self._on_end = on_end

    def advance(self, inputs: Inputs, ticks: int) -> None:
        """Advance by so many ticks with these inputs."""
        if inputs.steers:
            self.take_controls()
        if not self.player.finished:
            self.player.run(self.sim.ticks + ticks)
        elif self._on_end:
            self._on_end()
        else:
            self.perform(Step.of(inputs, ticks))

    def take_controls(self) -> None:
        """Drop the rest of the file's steps, so that the pilot flies from here."""
        if not self.player.finished:
            self.player.abandon()
            self._on_end, self.sim.notices.caption = None, ""

    def hand_over_at_end(self) -> None:
        """Go straight to where the steps end, and stop the ship there for the pilot."""
        self.player.run()
        self.sim.ship.halt()
        self._on_end, self.sim.notices.caption = None, ""

    def perform(self, step: Step) -> None:
        """Do a step of the pilot's, and add it to the recording."""
        if self.player.finished:
            self.player.perform(step)
        else:
            self.player.insert_step(step)
        self.outputs.note(step, self.sim)

    def flush(self, now: float) -> str:
        return self.outputs.flush(self.sim, now)

    def close(self) -> None:
        self.outputs.close(self.sim)
