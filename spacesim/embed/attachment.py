"""Our keys and mouse in another program's window: `attach`, and `key_actions` to do it by hand."""

import atexit
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Any, Self

from msgspec.structs import replace

from spacesim.camera.projection import shot_size
from spacesim.control.actions import do_nothing
from spacesim.control.controller import FLY_ACTIONS, FlyController, checked_controller
from spacesim.files.disk.writing import protecting_inputs
from spacesim.files.keys import Controls, controls_in_force
from spacesim.input.keyboard import EmbeddedKeyboard
from spacesim.input.mouse import Mouse, Steered, UnusedMouse
from spacesim.input.toolkits import host_window
from spacesim.types import FileName


def attach(
    window: Any,
    controller: FlyController,
    record: FileName | None = None,
    *,
    fov: float | None = None,
    keys: FileName | None = None,
    mouse: bool = True,
) -> "Attachment":
    """Fly in your own window, with spacesim's keys and mouse. Draw with `controller.view_matrix()`.

    With pyglet, Qt and rendercanvas, this also updates the controller and asks for frames. With
    GLFW and pygame, your loop calls `update` on the result. With pygame it also calls `handle`.

    Your own handlers get every event, except for the Esc that gives back a captured mouse. Nothing
    of your OpenGL state is changed.

    Args:
        window: A pyglet window, a QWidget or QWindow of PySide6 or PyQt6, a canvas of rendercanvas,
            a GLFW window, or pygame's display or Window.
        controller: What the devices steer. It may be attached to several windows.
        record: A flight file to write, as `spacesim.embed.record` does. F12 adds a shot to it.
        fov: Sets `controller.fov`, which a recording passes on as `shot.fov`.
        keys: A key file. By default it is the user's own, if there is one.
        mouse: Whether the mouse steers. A click captures it, except in an orbit, where it drags.

    Returns:
        An `Attachment`. It lasts as long as the window, even if you do not keep it.

    Raises:
        UserError: The key file is wrong, or the recording cannot be written.
        ValueError: An argument is wrong, or the window is closed. Nothing has changed then.

    >>> import pygame
    >>> window = pygame.display.set_mode((640, 360))
    >>> controller = FlyController(QuaternionCamera(position=(0, 0, 10)))
    >>> with attach(window, controller) as attachment:
    ...     for frame in range(3):
    ...         for event in pygame.event.get():
    ...             is_used = attachment.handle(event)
    ...         if attachment.update():
    ...             view = controller.view_matrix()  # draw with this
    >>> pygame.quit()
    """
    checked_controller(controller)
    for name, file in (("record", record), ("keys", keys)):
        if not isinstance(file, str | PathLike | None):
            raise ValueError(f"{name} must be a file's name, not {file!r:.80}")
    with protecting_inputs(), ExitStack() as undo:
        controls = controls_in_force(None if keys is None else Path(keys))
        if fov is not None:
            undo.callback(setattr, controller, "fov", controller.fov)
            controller.fov = fov
        attachment = Attachment(window, controller, controls, record, mouse)
        undo.pop_all()
    return attachment


def _only(actions: tuple[str, ...], controls: Controls) -> Controls:
    """Return the controls with only the bindings of some actions."""
    keys, buttons = (
        {action: names for action, names in table.items() if action in actions}
        for table in (controls.keys, controls.buttons)
    )
    return replace(controls, keys=keys, buttons=buttons)


class _SharedClock:
    """Runs one controller's time for all the windows that it is attached to."""

    def __init__(self, controller: FlyController, now: float) -> None:
        self.attachments: list[Attachment] = []
        self._controller, self._updated_at = controller, now
        self.is_at_rest = False

    def update(self, now: float) -> bool:
        seconds, self._updated_at = max(0.0, now - self._updated_at), max(now, self._updated_at)
        self.is_at_rest = False  # so that nothing within the update restarts the clock
        self.is_at_rest = not self._controller.update(seconds)
        return not self.is_at_rest

    def wake(self) -> None:
        """Ask for frames, because of some input. A key does not count as held during the rest."""
        if self.is_at_rest:
            self.is_at_rest, self._updated_at = False, self.attachments[0]._window.now()
        for attachment in self.attachments:
            attachment._window.wake()


_clocks: dict[FlyController, _SharedClock] = {}


class Attachment:
    """The link between a window and a controller, as `attach` returns it.

    `close` ends the link, and so does the end of a `with` block.

    >>> import pygame
    >>> attachment = attach(pygame.display.set_mode((640, 360)), FlyController(QuaternionCamera()))
    >>> attachment.update()  # nothing has moved, so there is nothing new to draw
    False
    >>> attachment.close()
    >>> pygame.quit()
    """

    def __init__(
        self,
        window: Any,
        controller: FlyController,
        controls: Controls,
        record: FileName | None,
        mouse: bool,
    ) -> None:
        self._controller, self._window = controller, host_window(window)
        self._recording = None
        if record is not None:
            from spacesim.embed.recording import Recording  # and with it the format of flights

            self._recording = Recording(controller, Path(record), shot_size(self._window.size()))
            self._window.on_termination(self._recording.close)

        input_state, self._controls = (
            controller.input_state,
            _only((*FLY_ACTIONS, "quit"), controls),
        )
        self._keyboard = EmbeddedKeyboard(self._window, input_state, self._controls)
        kind = Mouse if mouse else UnusedMouse
        self._mouse = kind(self._window, input_state, self._controls, self._steered)
        self._has_news = self._reads_gamepads = False
        self._clock = _clocks.setdefault(controller, _SharedClock(controller, self._window.now()))
        self._clock.attachments.append(self)
        input_state.on_change = self._clock.wake
        self._window.connect(self._keyboard, self._mouse)
        self._window.drive(self)
        self._share_gamepads()
        atexit.register(self.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _steered(self) -> Steered:
        return Steered(self._controller.driver, self._controller.driver.aim())

    def _share_gamepads(self) -> None:
        """Let exactly one of the controller's windows read the gamepads, if any can."""
        able = [one for one in self._clock.attachments if one._window.has_gamepads]
        if able and not able[0]._reads_gamepads:
            able[0]._reads_gamepads = True
            able[0]._window.watch_gamepads(self._controller.input_state, able[0]._controls)

    @property
    def _is_open(self) -> bool:
        return self in self._clock.attachments

    def handle(self, event: Any) -> bool:
        """Pass one `event` of pygame to the controller. Other toolkits do that by themselves.

        Returns:
            True for the Esc that has given back a captured mouse, which your program should ignore.
        """
        return self._is_open and self._window.handle(event)

    def update(self) -> bool:
        """Move the camera by the time since the last call. GLFW and pygame need it each frame.

        Returns:
            True if you should draw, as the view is changing or has changed since the last call.
        """
        if not self._is_open:
            return False
        if self._recording:
            self._recording.size = shot_size(self._window.size())
        self._mouse.release_if_unused()
        was_at_rest = self._clock.is_at_rest
        if self._clock.update(self._window.now()):
            for attachment in self._clock.attachments:
                attachment._has_news = True
                if attachment is not self:
                    attachment._window.wake()
        elif not was_at_rest:  # a window that draws on demand may now sleep for ever
            self.save()
        has_news, self._has_news = self._has_news, False
        return has_news

    def save(self) -> None:
        """Bring the recording's file up to date. This happens by itself every second."""
        if self._recording:
            self._recording.save()

    def close(self) -> None:
        """Let go of the window and finish the recording. The program's end does this too."""
        if not self._is_open:
            return
        atexit.unregister(self.close)
        self._clock.attachments.remove(self)
        if not self._clock.attachments:
            del _clocks[self._controller]
            self._controller.input_state.on_change = do_nothing
        self._window.capture_mouse(False)
        self._window.disconnect()
        self._keyboard.release_all()
        self._share_gamepads()
        if self._recording:
            self._recording.close()
        self._controller.catch_up()  # so that no press of ours is left with it


def key_actions(keys: FileName | None = None) -> dict[str, str]:
    """Return each key's action, such as {"W": "forward", "Shift": "boost", ...}.

    The keys are named as in a key file, by what a US keyboard has in their place. The actions are
    those that `FlyController.press` takes.

    Args:
        keys: A key file. By default it is the user's own, if there is one.

    Raises:
        UserError: The key file is wrong.

    >>> actions = key_actions()
    >>> actions["W"], actions["Left"]
    ('forward', 'yaw_left')
    """
    bindings = controls_in_force(None if keys is None else Path(keys)).keys
    return {key: action for action in FLY_ACTIONS for key in bindings.get(action, ())}
