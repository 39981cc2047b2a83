"""Turns the mouse's motion into turns, and its wheel into speed. In orbit the mouse drags."""

import math
from collections.abc import Callable
from typing import NamedTuple

from spacesim.control.aim import Aim
from spacesim.control.driver import CameraDriver
from spacesim.control.input_state import InputState
from spacesim.files.keys import Controls
from spacesim.input.window import Buttons, HostWindow

COUNTS_PER_HEIGHT = 1800  # a drag across the window's height turns as far as so many counts: 180°
NOTCH = 0.85  # multiplies an orbit's distance
MOST_NOTCHES = 8  # in a second, from a trackpad


class Steered(NamedTuple):
    """What the mouse steers at present."""

    driver: CameraDriver
    aim: Aim
    is_seen_through: bool = True  # the window shows this camera's view, so the pointer has a ray


class Mouse:
    """Reports to an `InputState` the mouse's events that the window's own handlers leave.

    A click captures the mouse, and losing the focus frees it. In an orbit it stays free.
    """

    def __init__(
        self,
        window: HostWindow,
        input_state: InputState,
        controls: Controls,
        steered: Callable[[], Steered],
    ) -> None:
        self._window, self._input_state, self._settings = window, input_state, controls.mouse
        self._steered = steered
        self._wheel = 0.0
        self._counted_from, self._counted_notches = -math.inf, 0.0
        self._has_focus = True
        self._drag_is_ours = True

    def release_if_unused(self) -> None:
        """Free a captured mouse that may no longer steer. Call this each frame."""
        if self._window.mouse_captured and not self._may_capture():
            self._window.capture_mouse(False)

    def _may_capture(self) -> bool:
        is_needed_free = self._steered().driver.orbits or self._window.is_typing()
        return self._input_state.enabled and not is_needed_free

    def on_focus(self, has_focus: bool) -> None:
        self._has_focus = has_focus
        if not has_focus:
            self._window.capture_mouse(False)

    def on_press(self, is_ours: bool) -> None:
        self._has_focus, self._drag_is_ours = True, is_ours
        if is_ours and self._may_capture() and not self._window.mouse_exclusive:
            self._window.capture_mouse(True)

    def on_motion(self, dx: float, dy: float, buttons: Buttons) -> None:
        if not (dx or dy):
            return
        if self._window.mouse_exclusive:
            if self._has_focus:
                self._look(dx, dy)
        elif self._drag_is_ours and any(buttons):
            if self._steered().driver.orbits:
                self._drag(dx, dy, buttons)
            elif buttons.left and not self._window.can_capture:
                self._look(dx, dy)

    def _look(self, dx: float, dy: float) -> None:
        gain = self._settings.sensitivity * self._steered().aim.share
        self._input_state.look(dy * gain * (1 if self._settings.invert_pitch else -1), -dx * gain)

    def _drag(self, dx: float, dy: float, buttons: Buttons) -> None:
        """Orbit or pan so that the scene follows the pointer. The camera goes the other way."""
        _, height = self._window.size()
        if buttons.other:
            self._input_state.pan(-dx / height, dy / height)
        else:
            pitch, yaw = self._degrees_per_height()
            self._input_state.look(-dy * (pitch / height), -dx * (yaw / height))

    def _degrees_per_height(self) -> tuple[float, float]:
        """Return the pitch and the yaw of an orbit for a drag as long as the window is high."""
        aim, usual = self._steered().aim, self._settings.sensitivity * COUNTS_PER_HEIGHT
        if aim.ground:
            return min(usual, aim.ground[0]), min(usual, aim.ground[1])
        return usual * aim.share, usual * aim.share

    def on_wheel(self, x: float, y: float, notches: float) -> None:
        notches = self._capped(notches) if self._window.has_trackpad else notches
        driver, _, is_seen_through = self._steered()
        if driver.orbits:
            width, height = self._window.size()
            ray = driver.ray((x - width / 2) / height, 0.5 - y / height)
            self._input_state.dolly(NOTCH**notches, True, ray if is_seen_through else None)
            return
        self._wheel += notches  # a touchpad sends fractions
        whole = int(self._wheel)
        self._wheel -= whole
        for _ in range(abs(whole)):
            self._input_state.press("faster" if whole > 0 else "slower")

    def _capped(self, notches: float) -> float:
        """Return as much of some scrolling as is left of the present second's allowance."""
        if (now := self._window.now()) >= self._counted_from + 1:
            self._counted_from, self._counted_notches = now, 0.0
        before = self._counted_notches
        self._counted_notches = max(-MOST_NOTCHES, min(MOST_NOTCHES, before + notches))
        return self._counted_notches - before


class UnusedMouse(Mouse):
    """Stands in where the window's own program keeps the mouse to itself."""

    def on_press(self, is_ours: bool) -> None:
        pass

    def on_motion(self, dx: float, dy: float, buttons: Buttons) -> None:
        pass

    def on_wheel(self, x: float, y: float, notches: float) -> None:
        pass
