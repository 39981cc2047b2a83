"""Gamepads, through pyglet's controller events. They may come and go in flight."""

import logging
import math
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any

import pyglet

from spacesim.control.input_state import InputState
from spacesim.desktop import event_loop
from spacesim.files.keys import Controls

log = logging.getLogger(__name__)
THROWS = 64  # a stick's throw is rounded to so many parts, so its jitter does not fill a recording
PRESSED, RELEASED = 0.6, 0.4  # the throws at which a direction counts as a button; apart for jitter


def _is_gamepad_fault(error: Exception) -> bool:
    """Return whether an error from the event loop was raised only in reading a controller."""
    _, *frames = traceback.walk_tb(error.__traceback__)  # the first is the one that caught it
    modules = [frame.f_globals.get("__name__", "") for frame, _ in frames]
    return any(name.startswith("pyglet.input") for name in modules) and all(
        name.startswith(("pyglet.", __name__, event_loop.__name__)) for name in modules
    )


class Gamepads:
    """Reports all gamepads to an `InputState`. No fault of a gamepad ends the flight."""

    def __init__(self, input_state: InputState, controls: Controls, by_default: bool = True):
        """`by_default` says whether to look for gamepads if the key file does not say."""
        self._input_state, self._settings = input_state, controls.gamepad
        self._is_enabled = by_default if self._settings.enabled is None else self._settings.enabled
        self._actions = {name: a for a, names in controls.buttons.items() for name in names}
        self._throws: dict[Any, dict[str, float]] = {}
        self._down: set[tuple[Any, str]] = set()
        self._warned = False
        self._sources: list[Any] = []  # whose events we take
        # If this is set, it gets each button that goes down with its action, in place of the
        # `InputState`. A stick counts as four buttons, such as "leftstickup".
        self.diverted_to: Callable[[str, str | None], None] | None = None

    def watch(self) -> None:
        """Start to read the controllers that are connected, and those that connect later."""
        if not self._is_enabled:
            return
        loop = pyglet.app.platform_event_loop
        loop.step = partial(self._guarded, loop.step)  # which is where pyglet reads them
        try:
            manager = pyglet.input.ControllerManager()
            self._listen_to(manager)
            for controller in manager.get_controllers():
                self.on_connect(controller)
        except Exception as error:  # usual where there are no input devices to list
            log.info(f"no gamepads: {error!r}")

    def _listen_to(self, source: Any) -> None:
        if source not in self._sources:  # a controller may have been here before
            source.push_handlers(self)
            self._sources.append(source)

    def close(self) -> None:
        for source in self._sources:
            source.remove_handlers(self)
            self.on_disconnect(source)

    def _guarded(self, step: Callable[..., object], *timeout: float | None) -> object:
        try:
            return step(*timeout)
        except Exception as error:
            if not _is_gamepad_fault(error):
                raise
            self._let_go(error)
            return True

    def _let_go(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            log.warning(f"a gamepad failed ({error!r}); the keyboard and the mouse still work")
        for controller in {*self._throws, *(pad for pad, _ in self._down)}:
            self.on_disconnect(controller)

    def on_connect(self, controller: Any) -> None:
        try:
            controller.open()
            self._listen_to(controller)
        except Exception as error:
            self._let_go(error)

    def on_disconnect(self, controller: Any) -> None:
        for pad, button in list(self._down):
            if pad is controller:
                self.on_button_release(pad, button)
        self._throws.pop(controller, None)
        self._update()

    def on_button_press(self, controller: Any, button: str) -> None:
        if (controller, button) in self._down:
            return
        self._down.add((controller, button))
        if self.diverted_to:
            self.diverted_to(button, self._actions.get(button))
        elif button in self._actions:
            self._input_state.press(self._actions[button], (controller, button))

    def on_button_release(self, controller: Any, button: str) -> None:
        if (controller, button) in self._down:
            self._down.remove((controller, button))
            self._input_state.release((controller, button))

    def on_dpad_motion(self, controller: Any, vector: Any) -> None:
        self._as_four_buttons(controller, "dp", vector)

    def _as_four_buttons(self, controller: Any, prefix: str, vector: Any) -> None:
        x, y = vector
        for way, throw in (("right", x), ("left", -x), ("up", y), ("down", -y)):
            if throw > PRESSED:
                self.on_button_press(controller, prefix + way)
            elif throw < RELEASED:
                self.on_button_release(controller, prefix + way)

    def on_stick_motion(self, controller: Any, stick: str, vector: Any) -> None:
        self._as_four_buttons(controller, stick, vector)
        x, y = vector
        share = self._beyond_dead_zone(math.hypot(x, y)) / (math.hypot(x, y) or 1)
        self._throws.setdefault(controller, {}).update(
            {f"{stick} x": x * share, f"{stick} y": y * share}
        )
        self._update()

    def on_trigger_motion(self, controller: Any, trigger: str, value: float) -> None:
        self._throws.setdefault(controller, {})[trigger] = self._beyond_dead_zone(value)
        self._update()

    def _beyond_dead_zone(self, throw: float) -> float:
        return max(0.0, throw - self._settings.dead_zone) / (1 - self._settings.dead_zone)

    def _update(self) -> None:
        """Add up the sticks and triggers of all gamepads, and report the six axes."""

        def throw(name: str, sign: int = 1) -> float:
            total = sign * sum(pad.get(name, 0.0) for pad in self._throws.values())
            return round(max(-1.0, min(1.0, total)) * THROWS) / THROWS

        self._input_state.stick = (
            throw("leftstick x"),
            0.0,  # up and down are on the shoulder buttons
            throw("leftstick y"),
            throw("rightstick y", -1 if self._settings.invert_pitch else 1),
            throw("rightstick x", -1),
            max(-1.0, min(1.0, throw("lefttrigger") - throw("righttrigger"))),
        )
