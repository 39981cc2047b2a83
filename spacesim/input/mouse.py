"""From the mouse to turns, and from its wheel to the cruising speed."""

from spacesim.desktop.system import System
from spacesim.files.keys import Controls
from spacesim.flight.flying.pilot import Pilot


class Mouse:
    """Tells a pilot of the mouse. A click captures it, and losing the focus lets it go."""

    def __init__(self, system: System, pilot: Pilot, controls: Controls) -> None:
        self._system, self._pilot, self._settings = system, pilot, controls.mouse
        self._wheel = 0.0
        system.listen(
            on_mouse_press=self.on_mouse_press,
            on_deactivate=self.on_deactivate,
            on_mouse_motion=self.on_mouse_motion,
            on_mouse_drag=self.on_mouse_drag,
            on_mouse_scroll=self.on_mouse_scroll,
        )

    def on_mouse_press(self, *_: object) -> None:
        self._system.capture_mouse(True)

    def on_deactivate(self) -> None:
        self._system.capture_mouse(False)

    def on_mouse_motion(self, x: float, y: float, dx: float, dy: float) -> None:
        scale = self._system.motion_scale()
        self._look(dx / scale, dy / scale)

    def on_mouse_drag(self, x: float, y: float, dx: float, dy: float, *_: object) -> None:
        scale = self._system.drag_scale()
        self._look(dx / scale, dy / scale)

    def _look(self, dx: float, dy: float) -> None:
        if self._system.mouse_captured:
            gain = self._settings.sensitivity
            self._pilot.look(dy * gain * (-1 if self._settings.invert_pitch else 1), -dx * gain)

    def on_mouse_scroll(self, x: float, y: float, across: float, notches: float) -> None:
        self._wheel += notches  # a touchpad sends fractions
        whole = int(self._wheel)
        self._wheel -= whole
        for _ in range(abs(whole)):
            self._pilot.press("faster" if whole > 0 else "slower")
