"""What the pilot's hands are doing, gathered between two frames."""

import math
from collections.abc import Callable, Hashable
from copy import copy
from typing import NamedTuple

from spacesim import limits
from spacesim.flight.actions import ACTIONS, STEERING, do_nothing
from spacesim.flight.ticks import TICK
from spacesim.rotation.vectors import ZERO, Vector, scale

Stick = tuple[float, float, float, float, float, float]  # right, up, forward, pitch, yaw, roll
CENTRED: Stick = (0.0,) * 6


NO_PAN = (0.0, 0.0)
WHEEL_SECONDS = 0.06  # the time constant with which a notch of the wheel takes effect


class Inputs(NamedTuple):
    """The controls over some ticks. A flight's step has the same five."""

    hold: tuple[str, ...] = ()
    stick: Stick = CENTRED
    # These three are spread evenly over the ticks.
    turn: Vector = ZERO  # pitch, yaw and roll, in degrees
    pan: tuple[float, float] = NO_PAN  # right and up, in heights of the view at the target
    dolly: float = 1.0  # multiplies the distance to the target

    @property
    def pans_or_dollies(self) -> bool:
        return self.pan != NO_PAN or self.dolly != 1

    @property
    def has_mouse(self) -> bool:
        """Whether there is anything to spread."""
        return any(self.turn) or self.pans_or_dollies

    @property
    def steers(self) -> bool:
        """Whether the pilot has a hand on the controls."""
        return any(self.stick) or self.has_mouse or not STEERING.isdisjoint(self.hold)

    def part(self, share: float) -> "Inputs":
        """For a share of the ticks."""
        pan = self.pan[0] * share, self.pan[1] * share
        return self._replace(turn=scale(self.turn, share), pan=pan, dolly=self.dolly**share)


def _short(degrees: float) -> float:
    """0.3 for 0.30000000000000004, which keeps a recording small."""
    rounded = round(degrees, 6) + 0.0
    return rounded if abs(rounded - degrees) < 1e-13 else degrees


def _clamped(value: float, most: float) -> float:
    return max(-most, min(most, value))


def _a_factor(factor: float) -> float:
    """That a flight file can hold."""
    return max(1 / limits.DOLLY, min(limits.DOLLY, factor))


class Pilot:
    """Gathers what the devices report until a frame takes it.

    `on_change` is called whenever a hand does anything.
    """

    def __init__(self, on_change: Callable[[], None] = do_nothing) -> None:
        self._on_change = on_change
        self._enabled = True
        self._stick = CENTRED
        self._let_go()

    def _let_go(self) -> None:
        self._down: dict[Hashable, str] = {}
        self._taps: list[str] = []  # so that a tap shorter than a frame still counts
        self._presses: list[str] = []
        self._pitch = self._yaw = 0.0
        self._pan = NO_PAN
        self._dolly = self._wheel = 1.0

    def without_devices(self) -> "Pilot":
        """A copy that holds only what was pressed by name. No device would release the rest."""
        twin = copy(self)
        twin._down = {source: action for source, action in self._down.items() if source == action}
        twin._taps, twin._presses = self._taps.copy(), self._presses.copy()
        twin._stick, twin._on_change = CENTRED, do_nothing
        return twin

    @property
    def enabled(self) -> bool:
        """Without this, it takes no input, and holds none."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._enabled = enabled
        if not enabled:
            self._let_go()

    # What the devices report

    @property
    def stick(self) -> Stick:
        return self._stick if self._enabled else CENTRED

    @stick.setter
    def stick(self, stick: Stick) -> None:
        if stick != self._stick:
            self._stick = stick
            self._on_change()

    def press(self, action: str, source: Hashable = None) -> None:
        """`source` is the key or button, since two may hold the same action."""
        if not self._enabled:
            return
        if ACTIONS[action].kind == "hold":
            self._down[source] = action
            self._taps.append(action)
        else:
            self._presses.append(action)
        self._on_change()

    def retract(self, action: str, source: Hashable) -> None:
        """The latest press was not meant for us."""
        self._down.pop(source, None)
        for waiting in (self._taps, self._presses):
            if waiting[-1:] == [action]:
                waiting.pop()

    def release(self, source: Hashable) -> None:
        self._down.pop(source, None)
        self._on_change()

    def look(self, pitch: float, yaw: float) -> None:
        """Turn by so many degrees, however many ticks that is spread over."""
        if self._enabled:
            self._pitch += pitch
            self._yaw += yaw
            self._on_change()

    def pan(self, right: float, up: float) -> None:
        if self._enabled:
            self._pan = (
                _clamped(self._pan[0] + right, limits.PAN),
                _clamped(self._pan[1] + up, limits.PAN),
            )
            self._on_change()

    def dolly(self, factor: float, eased: bool = False) -> None:
        """A wheel comes in notches, which would be jerks unless they were `eased`."""
        if not self._enabled:
            return
        if eased:
            self._wheel = _a_factor(self._wheel * factor)
        else:
            self._dolly = _a_factor(self._dolly * factor)
        self._on_change()

    # What a frame takes

    def held(self) -> Inputs:
        """What the hands go on doing if they do not move."""
        return Inputs(tuple(sorted(set(self._down.values()))), self.stick)

    def take_presses(self) -> list[str]:
        presses, self._presses = self._presses, []
        return presses

    def take_taps(self) -> list[str]:
        """The actions to hold whose keys have gone down since last time."""
        taps, self._taps = sorted(set(self._taps)), []
        return taps

    def take_inputs(self, ticks: float = math.inf) -> Inputs:
        """Those for so many ticks."""
        held = tuple(sorted({*self._taps, *self._down.values()}))
        turn = _short(self._pitch), _short(self._yaw), 0.0
        dolly = (
            self._dolly if self._wheel == 1 else _a_factor(self._dolly * self._take_wheel(ticks))
        )
        inputs = Inputs(held, self.stick, turn, self._pan, dolly)
        self._taps, self._pan, self._dolly = [], NO_PAN, 1.0
        self._pitch = self._yaw = 0.0
        return inputs

    def _take_wheel(self, ticks: float) -> float:
        whole = self._wheel
        left = whole ** math.exp(-ticks * TICK / WHEEL_SECONDS)
        self._wheel = left if abs(left - 1) > 1e-3 else 1.0
        return float(whole / self._wheel)
