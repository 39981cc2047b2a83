"""Turns the mouse's motion into turns, and its wheel into speed. In orbit the mouse drags."""

from collections.abc import Callable

from pyglet.window import mouse as buttons

from spacesim.desktop.system import System
from spacesim.files.keys import Controls
from spacesim.flight.control.aim import Aim
from spacesim.flight.control.input_state import InputState
from spacesim.input import widgets

COUNTS_PER_HEIGHT = 1800  # a drag across the window's height turns as far as so many counts: 180°
NOTCH = 0.85  # multiplies an orbit's distance


class Mouse:
    """Reports to an `InputState` the mouse's events that the window's own handlers leave.

    A click captures the mouse, and losing the focus frees it. While `orbiting` it stays free.
    """

    def __init__(
        self,
        system: System,
        input_state: InputState,
        controls: Controls,
        orbiting: Callable[[], bool],
        aim: Callable[[], Aim] = Aim,
    ) -> None:
        self._system, self._input_state, self._settings = system, input_state, controls.mouse
        self._orbiting, self._aim = orbiting, aim
        self._wheel = 0.0
        self._has_focus = True
        self._drag_is_ours = True
        system.listen(
            on_activate=self._on_activate,
            on_deactivate=self._on_deactivate,
            on_mouse_press=self._before_mouse_press,
        )
        system.listen_last(
            on_mouse_press=self.on_mouse_press,
            on_mouse_motion=self.on_mouse_motion,
            on_mouse_drag=self.on_mouse_drag,
            on_mouse_scroll=self.on_mouse_scroll,
        )

    def release_if_unused(self) -> None:
        """Free a captured mouse that may no longer steer. Call this each frame."""
        if self._system.mouse_captured and not self._may_capture():
            self._system.capture_mouse(False)

    def _may_capture(self) -> bool:
        typing = widgets.is_typing(self._system.window)
        return self._input_state.enabled and not (self._orbiting() or typing)

    def _on_activate(self) -> None:
        self._has_focus = True

    def _on_deactivate(self) -> None:
        self._has_focus = False
        self._system.capture_mouse(False)

    def _before_mouse_press(self, *_: object) -> None:
        self._has_focus, self._drag_is_ours = True, False

    def on_mouse_press(self, x: float, y: float, *_: object) -> None:
        self._drag_is_ours = not widgets.is_at(self._system.window, x, y)
        if self._drag_is_ours and self._may_capture() and not self._system.mouse_exclusive:
            self._system.capture_mouse(True)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        scale = self._system.motion_scale()
        self._look(dx / scale, dy / scale)

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, held: int, *_: int) -> None:
        if self._system.mouse_exclusive:
            scale = self._system.drag_scale()
            self._look(dx / scale, dy / scale)
        elif self._orbiting() and self._drag_is_ours:
            self._drag(dx, dy, held)

    def _look(self, dx: float, dy: float) -> None:
        if self._system.mouse_exclusive and self._has_focus:
            gain = self._settings.sensitivity * self._aim().share
            self._input_state.look(
                dy * gain * (-1 if self._settings.invert_pitch else 1), -dx * gain
            )

    def _drag(self, dx: float, dy: float, held: int) -> None:
        """Orbit or pan so that the scene follows the pointer. The camera goes the other way."""
        _, height = self._system.nominal_size()
        if held & (buttons.RIGHT | buttons.MIDDLE):
            self._input_state.pan(-dx / height, -dy / height)
        elif held & buttons.LEFT:
            pitch, yaw = self._degrees_per_height()
            self._input_state.look(dy * (pitch / height), -dx * (yaw / height))

    def _degrees_per_height(self) -> tuple[float, float]:
        """Return the pitch and the yaw of an orbit for a drag as long as the window is high."""
        aim, usual = self._aim(), self._settings.sensitivity * COUNTS_PER_HEIGHT
        if aim.ground:
            return min(usual, aim.ground[0]), min(usual, aim.ground[1])
        return usual * aim.share, usual * aim.share

    def on_mouse_scroll(self, x: float, y: float, across: float, notches: float) -> None:
        if self._orbiting():
            self._input_state.dolly(NOTCH**notches, eased=True)
            return
        self._wheel += notches  # a touchpad sends fractions
        whole = int(self._wheel)
        self._wheel -= whole
        for _ in range(abs(whole)):
            self._input_state.press("faster" if whole > 0 else "slower")
