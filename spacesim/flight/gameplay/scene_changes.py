"""The actions that start a scene afresh."""

from typing import TYPE_CHECKING

from spacesim.control.actions import ActionHandlers

if TYPE_CHECKING:
    from spacesim.flight.simulation import Simulation


class SceneChanges:
    """Chooses the scene to enter, and the mode to enter it in."""

    def __init__(self, sim: "Simulation") -> None:
        self._sim = sim

    def action_handlers(self) -> ActionHandlers:
        return {"reset": self._reset, "next_scene": self._next, "solar_system": self._to_sol}

    def _reset(self) -> None:
        sim = self._sim
        sim.enter(sim.surroundings.index, sim.modes.mode, is_reset=True)

    def _next(self) -> None:
        sim, index = self._sim, self._sim.surroundings.next_index
        sim.enter(index, sim.flight.mode if index == 0 else "free")

    def _to_sol(self) -> None:
        sim = self._sim
        sim.enter(sim.surroundings.add_solar_system(sim.date_clock.date), "free")
