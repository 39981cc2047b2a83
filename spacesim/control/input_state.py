"""The state of the keys, the mouse and the gamepad, gathered between two frames."""

import math
from collections.abc import Callable, Hashable
from typing import NamedTuple

from spacesim import limits
from spacesim.control.actions import ACTIONS, STEERING, do_nothing
from spacesim.control.ticks import TICK
from spacesim.rotation.vectors import ZERO, Vector, scale

Stick = tuple[float, float, float, float, float, float]  # right, up, forward, pitch, yaw, roll
CENTRED: Stick = (0.0,) * 6

MOVING = STEERING - {"boost", "brake"} | {"zoom_in", "zoom_out"}
NO_PAN = NO_LOOK = (0.0, 0.0)
WHEEL_SECONDS = 0.06  # the time constant with which a notch of the wheel takes effect


class Inputs(NamedTuple):
    """The controls over some ticks. A flight's step has the same six keys."""

    hold: tuple[str, ...] = ()
    stick: Stick = CENTRED
    # These three are spread evenly over the ticks.
    turn: Vector = ZERO  # pitch, yaw and roll, in degrees
    pan: tuple[float, float] = NO_PAN  # right and up, in heights of the view at the target
    dolly: float = 1.0  # multiplies the distance to the target
    toward: Vector | None = None  # the direction in the world along which the dolly goes

    @property
    def pans_or_dollies(self) -> bool:
        return self.pan != NO_PAN or self.dolly != 1

    @property
    def has_mouse(self) -> bool:
        """Whether there is a turn, a pan or a dolly."""
        return any(self.turn) or self.pans_or_dollies

    @property
    def steers(self) -> bool:
        """Whether these inputs would move or turn the ship."""
        return any(self.stick) or self.has_mouse or not STEERING.isdisjoint(self.hold)

    def part(self, share: float) -> "Inputs":
        """Return the inputs for a share of the ticks."""
        pan = self.pan[0] * share, self.pan[1] * share
        return self._replace(turn=scale(self.turn, share), pan=pan, dolly=self.dolly**share)


NO_INPUT = Inputs()


class MouseMotion(NamedTuple):
    """The part of the mouse's motion that a view between two ticks would otherwise miss."""

    latest_tick: Inputs = Inputs()  # what the latest tick took
    pending: Inputs = Inputs()  # what has come since, and waits for the next tick


NO_MOUSE = MouseMotion()


def _without_rounding_noise(degrees: float) -> float:
    """Return 0.3 for 0.30000000000000004, which keeps a recording small."""
    rounded = round(degrees, 6) + 0.0
    return rounded if abs(rounded - degrees) < 1e-13 else degrees


def _clamped_pan(pan: float) -> float:
    """Limit a pan to the range that a flight file can hold."""
    return max(-limits.PAN, min(limits.PAN, pan))


def _clamped_dolly(factor: float) -> float:
    """Limit a dolly's factor to the range that a flight file can hold."""
    return max(1 / limits.DOLLY, min(limits.DOLLY, factor))


class InputState:
    """Gathers what the input devices report, until a frame takes it.

    `on_change` is called at every input event.
    """

    def __init__(self, on_change: Callable[[], None] = do_nothing) -> None:
        self.on_change = on_change
        self._enabled = True
        self._stick = CENTRED
        self._clear()

    def _clear(self) -> None:
        self.down: dict[Hashable, str] = {}  # the action of each key or button that is down
        self.taps: list[str] = []  # so that a tap shorter than a frame still counts
        self.presses: list[str] = []
        self.drop_mouse_motion()

    def drop_mouse_motion(self) -> None:
        """Forget what the mouse has done and no tick has yet taken."""
        self.pending_look = NO_LOOK  # pitch and yaw, in degrees
        self.pending_pan = NO_PAN
        self.pending_dolly = self.pending_wheel = 1.0
        self.toward: Vector | None = None  # of the latest dolly; it holds for all that is pending
        self.latest_mouse = Inputs()  # the latest tick's share of the turn, pan and dolly

    @property
    def enabled(self) -> bool:
        """Whether input is taken. Setting it to False releases whatever is held."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._enabled = enabled
        if not enabled:
            self._clear()

    # What the devices report

    @property
    def stick(self) -> Stick:
        return self._stick if self._enabled else CENTRED

    @stick.setter
    def stick(self, stick: Stick) -> None:
        if stick != self._stick:
            self._stick = stick
            self.on_change()

    def press(self, action: str, source: Hashable = None) -> None:
        """Start an action. `source` is the key or button, since two may hold the same action."""
        if not self._enabled:
            return
        if ACTIONS[action].kind == "hold":
            self.down[source] = action
            self.taps.append(action)
        else:
            self.presses.append(action)
        self.on_change()

    def retract(self, action: str, source: Hashable) -> None:
        """Undo the latest press, because the window's own program has taken that key."""
        self.down.pop(source, None)
        for waiting in (self.taps, self.presses):
            if waiting[-1:] == [action]:
                waiting.pop()

    def release(self, source: Hashable) -> None:
        self.down.pop(source, None)
        self.on_change()

    def look(self, pitch: float, yaw: float) -> None:
        """Turn by so many degrees, however many ticks that is spread over."""
        if self._enabled:
            self.pending_look = self.pending_look[0] + pitch, self.pending_look[1] + yaw
            self.on_change()

    def pan(self, right: float, up: float) -> None:
        if self._enabled:
            old_right, old_up = self.pending_pan
            self.pending_pan = _clamped_pan(old_right + right), _clamped_pan(old_up + up)
            self.on_change()

    def dolly(self, factor: float, eased: bool = False, toward: Vector | None = None) -> None:
        """Multiply the distance to the target. A wheel's notch should be `eased`, or it jerks."""
        if not self._enabled:
            return
        self.toward = toward
        if eased:
            self.pending_wheel = _clamped_dolly(self.pending_wheel * factor)
        else:
            self.pending_dolly = _clamped_dolly(self.pending_dolly * factor)
        self.on_change()

    # What a frame takes

    def held(self) -> Inputs:
        """Return the inputs that last until the next event: the held keys and the sticks."""
        return Inputs(tuple(sorted(set(self.down.values()))), self.stick)

    @property
    def will_move(self) -> bool:
        """Whether the next ticks will get any input that moves, turns or zooms the camera."""
        is_held = not MOVING.isdisjoint(self.down.values()) or not MOVING.isdisjoint(self.taps)
        return (
            is_held or any(self.stick) or self.pending_wheel != 1 or self._pending_mouse().has_mouse
        )

    def take_presses(self) -> list[str]:
        presses, self.presses = self.presses, []
        return presses

    def take_taps(self) -> list[str]:
        """Return the actions of the kind "hold" whose keys have gone down since the last call."""
        taps, self.taps = sorted(set(self.taps)), []
        return taps

    def take_inputs(self, ticks: float = math.inf) -> Inputs:
        """Return the inputs for so many ticks, and start to gather anew."""
        held = tuple(sorted({*self.taps, *self.down.values()}))
        mouse = self._pending_mouse()
        self.latest_mouse = mouse if mouse is NO_INPUT else mouse.part(1 / ticks)
        dolly = mouse.dolly
        if self.pending_wheel != 1:
            dolly = _clamped_dolly(dolly * self._take_wheel(ticks))
        self.taps = []
        self.pending_look, self.pending_pan, self.pending_dolly = NO_LOOK, NO_PAN, 1.0
        toward = self.toward if dolly != 1 else None
        return Inputs(held, self.stick, mouse.turn, mouse.pan, dolly, toward)

    def mouse_motion(self) -> MouseMotion:
        """Return what to draw of the mouse. The wheel is left out, since it is eased by ticks."""
        return MouseMotion(self.latest_mouse, self._pending_mouse())

    def _pending_mouse(self) -> Inputs:
        if self.pending_look == NO_LOOK and self.pending_pan == NO_PAN and self.pending_dolly == 1:
            return NO_INPUT
        pitch, yaw = map(_without_rounding_noise, self.pending_look)
        dolly = self.pending_dolly
        toward = self.toward if dolly != 1 else None
        return Inputs((), CENTRED, (pitch, yaw, 0.0), self.pending_pan, dolly, toward)

    def _take_wheel(self, ticks: float) -> float:
        """Return the share of the wheel's pending dolly that falls into so many ticks."""
        whole = self.pending_wheel
        left = whole ** math.exp(-ticks * TICK / WHEEL_SECONDS)
        self.pending_wheel = left if abs(left - 1) > 1e-3 else 1.0
        return float(whole / self.pending_wheel)
