"""What the pilot's hands are doing, gathered between two frames."""

from collections.abc import Callable, Container, Hashable
from copy import copy
from typing import NamedTuple

from spacesim.flight.actions import ACTIONS, STEERING, do_nothing
from spacesim.rotation.vectors import ZERO, Vector

Stick = tuple[float, float, float, float, float, float]  # right, up, forward, pitch, yaw, roll
CENTRED: Stick = (0.0,) * 6


class Inputs(NamedTuple):
    """The controls over some ticks. A flight's step has the same three."""

    hold: tuple[str, ...] = ()
    stick: Stick = CENTRED
    turn: Vector = ZERO  # pitch, yaw and roll in degrees, spread evenly over the ticks

    @property
    def steers(self) -> bool:
        """Whether the pilot has a hand on the controls."""
        return any(self.stick) or any(self.turn) or not STEERING.isdisjoint(self.hold)


def _short(degrees: float) -> float:
    """0.3 for 0.30000000000000004, which keeps a recording small."""
    rounded = round(degrees, 6) + 0.0
    return rounded if abs(rounded - degrees) < 1e-13 else degrees


class Pilot:
    """Gathers what the devices report until a frame takes it.

    `on_change` is called whenever a hand does anything.
    """

    def __init__(self, on_change: Callable[[], None] = do_nothing) -> None:
        self._on_change = on_change
        self._stick = CENTRED
        self._down: dict[Hashable, str] = {}
        self._tapped: set[str] = set()  # so that a tap shorter than a frame still counts
        self._presses: list[str] = []
        self._pitch = self._yaw = 0.0

    def without_devices(self) -> "Pilot":
        """A copy that holds only what was pressed by name. No device would release the rest."""
        twin = copy(self)
        twin._down = {source: action for source, action in self._down.items() if source == action}
        twin._tapped, twin._presses = self._tapped.copy(), self._presses.copy()
        twin._stick, twin._on_change = CENTRED, do_nothing
        return twin

    @property
    def stick(self) -> Stick:
        return self._stick

    @stick.setter
    def stick(self, stick: Stick) -> None:
        if stick != self._stick:
            self._stick = stick
            self._on_change()

    def press(self, action: str, source: Hashable = None) -> None:
        """`source` is the key or button, since two may hold the same action."""
        if ACTIONS[action].kind == "hold":
            self._down[source] = action
            self._tapped.add(action)
        else:
            self._presses.append(action)
        self._on_change()

    def release(self, source: Hashable) -> None:
        self._down.pop(source, None)
        self._on_change()

    def look(self, pitch: float, yaw: float) -> None:
        """Turn by so many degrees, however many ticks that is spread over."""
        self._pitch += pitch
        self._yaw += yaw
        self._on_change()

    def held(self) -> Inputs:
        """What the hands go on doing if they do not move."""
        return Inputs(tuple(sorted(set(self._down.values()))), self.stick)

    def take_presses(self, but_for: Container[str] = ()) -> list[str]:
        taken = [action for action in self._presses if action not in but_for]
        self._presses = [action for action in self._presses if action in but_for]
        return taken

    def take_taps(self) -> list[str]:
        """The actions to hold whose keys have gone down since last time."""
        taps, self._tapped = sorted(self._tapped), set()
        return taps

    def take_inputs(self) -> Inputs:
        held = tuple(sorted(self._tapped.union(self._down.values())))
        inputs = Inputs(held, self.stick, (_short(self._pitch), _short(self._yaw), 0.0))
        self._tapped.clear()
        self._pitch = self._yaw = 0.0
        return inputs
