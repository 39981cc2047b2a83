"""What the pilot's hands are doing, gathered between frames and handed on as steps."""

from collections.abc import Hashable

from spacesim.flight.actions import ACTIONS
from spacesim.flight.plan import CENTRED, TICK_RATE, Step, Stick


class Pilot:
    def __init__(self) -> None:
        self.stick: Stick = CENTRED
        self._down: dict[Hashable, str] = {}
        self._tapped: set[str] = set()  # so that a tap shorter than a frame still counts
        self._presses: list[str] = []
        self._pitch = self._yaw = 0.0

    def press(self, action: str, source: Hashable = None) -> None:
        """`source` is the key or button, since two may hold the same action."""
        if ACTIONS[action].kind == "hold":
            self._down[source] = action
            self._tapped.add(action)
        else:
            self._presses.append(action)

    def release(self, source: Hashable) -> None:
        self._down.pop(source, None)

    def look(self, pitch: float, yaw: float) -> None:
        """Turn by so many degrees, however many ticks that is spread over."""
        self._pitch += pitch
        self._yaw += yaw

    def take_presses(self) -> list[str]:
        presses, self._presses = self._presses, []
        return presses

    def take_step(self, ticks: int) -> Step:
        step = Step(
            hold=tuple(sorted(self._tapped.union(self._down.values()))),
            stick=self.stick,
            turn=(round(self._pitch, 6) + 0.0, round(self._yaw, 6) + 0.0, 0.0),
            seconds=ticks / TICK_RATE,
        )
        self._tapped.clear()
        self._pitch = self._yaw = 0.0
        return step
