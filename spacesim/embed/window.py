"""Our keys, mouse and gamepads in another program: `attach` for pyglet, `key_actions` for any."""

import atexit
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from spacesim.embed.recording import Recording
from spacesim.files.disk.writing import protecting_inputs
from spacesim.files.keys import Controls, controls_in_force
from spacesim.flight.controller import FLY_ACTIONS, FlyController
from spacesim.types import FileName

UPDATE_SECONDS = 1 / 60  # for a window that is not being drawn. One that is, is updated each frame
_attached: dict[FlyController, list["Attachment"]] = {}  # one controller may be in several windows


def attach(
    window: Any,
    controller: FlyController,
    record: FileName | None = None,
    *,
    fov: float | None = None,
    keys: FileName | None = None,
    mouse: bool = True,
) -> "Attachment":
    """Fly in your own pyglet window, with spacesim's keys, mouse and gamepad.

    This also calls `controller.update` before each frame, so all that you do is draw with
    `controller.view_matrix()`. It changes no OpenGL state and no option of pyglet. Your handlers
    get every event, except for the Esc that gives back a captured mouse. They come first: an event
    for which one returns True does not fly the camera.

    Args:
        window: Any `pyglet.window.Window`, with any kind of OpenGL context.
        controller: What the devices steer.
        record: A flight file to write, as `spacesim.embed.record` does. F12 adds a shot to it.
        fov: Sets `controller.fov`, which a recording passes on as `shot.fov`.
        keys: A key file. By default it is the user's own, if there is one.
        mouse: Whether the mouse steers. A click captures it, except in orbit, where it drags.

    Returns:
        An `Attachment`. It lasts as long as the window, so you need not keep it.

    Raises:
        UserError: The key file is wrong, or the recording cannot be written.
    """
    if fov is not None:
        controller.fov = fov
    with protecting_inputs():
        controls = controls_in_force(None if keys is None else Path(keys))
        return Attachment(window, controller, controls, record, mouse)


def _only(actions: tuple[str, ...], controls: Controls) -> Controls:
    """Return the controls with only the bindings of some actions."""
    keys, buttons = (
        {action: names for action, names in table.items() if action in actions}
        for table in (controls.keys, controls.buttons)
    )
    return replace(controls, keys=keys, buttons=buttons)


class Attachment:
    """spacesim in a window, as `attach` returns it. `close` takes it out again."""

    def __init__(
        self,
        window: Any,
        controller: FlyController,
        controls: Controls,
        record: FileName | None,
        mouse: bool,
    ) -> None:
        # Not at the top of the file: importing pyglet's window needs a display.
        import pyglet

        from spacesim.desktop import this_system
        from spacesim.input.gamepad import Gamepads
        from spacesim.input.keyboard import EmbeddedKeyboard
        from spacesim.input.mouse import Mouse

        self._controller, self._system = controller, this_system()(window)
        self._recording = None
        if record is not None:
            self._recording = Recording(controller, Path(record), self._system.nominal_size())
            self._system.on_termination(self._recording.close)

        input_state, controls = controller.input_state, _only((*FLY_ACTIONS, "quit"), controls)
        self._keyboard = EmbeddedKeyboard(self._system, input_state, controls)
        self._gamepads = Gamepads(input_state, controls)
        self._mouse = None
        if mouse:
            self._mouse = Mouse(
                self._system, input_state, controls, lambda: controller.mode == "orbit"
            )

        self._clock = pyglet.clock.get_default()
        self._updated = self._clock.time()
        self._clock.schedule_interval(self._update, UPDATE_SECONDS)
        self._system.listen(on_draw=self._update)
        self._siblings = _attached.setdefault(controller, [])
        self._siblings.append(self)
        self._clock.schedule_once(self._watch_gamepads, 0.5)  # after the first frames

        close_window = window.close

        def close() -> None:
            try:
                self.close()
            finally:
                close_window()

        window.close = close
        atexit.register(self.close)

    def _watch_gamepads(self, dt: float) -> None:
        """Start to read the gamepads, which only the first of a controller's attachments does."""
        if self is self._siblings[0]:
            self._gamepads.watch()

    def _update(self, *_: object) -> None:
        if self._recording:
            self._recording.size = self._system.nominal_size()
        if self._mouse:
            self._mouse.release_if_unused()
        now, then = self._clock.time(), max(sibling._updated for sibling in self._siblings)
        self._updated = max(now, then)
        self._controller.update(self._updated - then)

    def close(self) -> None:
        """Let go of the window and finish the recording. Closing the window does this too."""
        if self not in self._siblings:
            return
        atexit.unregister(self.close)
        self._clock.unschedule(self._update)
        self._clock.unschedule(self._watch_gamepads)
        self._system.stop_listening()
        self._system.capture_mouse(False)
        self._keyboard.release_all()
        self._gamepads.close()
        self._leave_siblings()
        self._controller.update(0)  # so that no press of ours is left with it
        if self._recording:
            self._recording.close()

    def _leave_siblings(self) -> None:
        """Leave the controller's other attachments, and pass the clock and gamepads on."""
        was_first = self is self._siblings[0]
        self._siblings.remove(self)
        if not self._siblings:
            del _attached[self._controller]
            return
        successor = self._siblings[0]
        successor._updated = max(successor._updated, self._updated)
        if was_first:
            self._clock.unschedule(successor._watch_gamepads)
            successor._watch_gamepads(0)


def key_actions(keys: FileName | None = None) -> dict[str, str]:
    """Return each key's action, such as {"W": "forward", "Shift": "boost", ...}.

    The keys are named as in a key file, by what a US keyboard has in their place. The actions are
    those that `FlyController.press` takes.

    Args:
        keys: A key file. By default it is the user's own, if there is one.

    Raises:
        UserError: The key file is wrong.
    """
    bindings = controls_in_force(None if keys is None else Path(keys)).keys
    return {key: action for action in FLY_ACTIONS for key in bindings.get(action, ())}
