"""Our own events, and the window that sends them. Each file of toolkits/ has one subclass.

Places and lengths are in the window's own units, from its top left corner.
"""

import sys
import time
from collections.abc import Callable, Hashable
from typing import NamedTuple, Protocol

from spacesim.control.input_state import InputState
from spacesim.defaults import TRACKPAD_SHARE
from spacesim.files.keys import Controls
from spacesim.types import Size

CLOSED = "the window has been closed, so nothing can be attached to it"


class KeyEvent(NamedTuple):
    """A key that goes down or comes up."""

    code: Hashable  # the same both times, whatever happens in between
    is_down: bool
    name: str = ""  # of its place, as in a key file; empty if the toolkit does not tell
    character: str = ""  # that it types on the present layout, in lower case
    with_ctrl: bool = False
    is_for_desktop: bool = False  # Alt, Command or the Windows key is held
    is_repeat: bool = False  # the key never came up, although the toolkit has just said so


class Buttons(NamedTuple):
    """The mouse's buttons that are down."""

    left: bool = False
    other: bool = False  # the right or the middle one


class KeyListener(Protocol):
    """What a window tells of its keys."""

    def on_key(self, key: KeyEvent) -> bool:
        """Handle a key. True says that the window's own program should not get it."""

    def take_back(self) -> None:
        """Undo the latest key, because the window's own program has used it."""

    def release_all(self) -> None:
        """Let go of every key, because their releases may never come."""


class MouseListener(Protocol):
    """What a window tells of its mouse."""

    def on_focus(self, has_focus: bool) -> None: ...

    def on_press(self, is_ours: bool) -> None:
        """Handle a button that goes down. It is not ours if the window's program has used it."""

    def on_motion(self, dx: float, dy: float, buttons: Buttons) -> None:
        """Handle a move. While the mouse is captured, its unit is the mouse's own count."""

    def on_wheel(self, x: float, y: float, notches: float) -> None:
        """Handle the wheel, which turns away from the user for positive notches."""


class Updater(Protocol):
    """What a window calls for its frames, and at its end. It is an `Attachment`."""

    def update(self) -> bool: ...

    def save(self) -> None: ...

    def close(self) -> None: ...


class HostWindow:
    """A window of some toolkit. The defaults suit one whose program runs its own loop."""

    keyboard: KeyListener
    mouse: MouseListener
    can_capture = True
    has_gamepads = False
    f_keys_need_fn = False
    has_trackpad = sys.platform == "darwin"  # whose scrolling goes on after a swipe
    _captured = False
    _pointer: tuple[float, float] | None = None

    def connect(self, keyboard: KeyListener, mouse: MouseListener) -> None:
        """Start to pass the window's events on."""
        self.keyboard, self.mouse = keyboard, mouse
        self._install_handlers()

    def _install_handlers(self) -> None:
        """Ask the toolkit for the events, unless the window's program passes them to `handle`."""

    def drive(self, updater: Updater) -> None:
        """Start to call `updater` for each frame and at the window's end, if the toolkit can."""

    def disconnect(self) -> None:
        """Undo `connect` and `drive`. The window may be gone already."""

    def on_termination(self, save: Callable[[], None]) -> None:
        """Call `save` if the system ends the program with no event and no signal."""

    def handle(self, event: object) -> bool:
        raise ValueError("`handle` is for pygame's events; this window passes on its own")

    def wake(self) -> None:
        """Ask for frames again, if the toolkit draws on demand."""

    def now(self) -> float:
        return time.perf_counter()

    def size(self) -> Size:
        """Return the size of the picture, with the screen's density taken out."""
        raise NotImplementedError

    def is_typing(self) -> bool:
        """Return whether a text field of the window's own program has the focus."""
        return False

    def characters(self) -> str | None:
        """Return what the layout has at each of `PLACES`, or None if the places are not known."""
        return None

    @property
    def mouse_captured(self) -> bool:
        """Whether we have captured the mouse."""
        return self._captured

    @property
    def mouse_exclusive(self) -> bool:
        """Whether the mouse is captured, by us or by the window's own program."""
        return self.mouse_captured

    def capture_mouse(self, captured: bool) -> None:
        if self.can_capture and captured != self.mouse_captured:
            self._captured = captured
            self._set_capture(captured)

    def _set_capture(self, captured: bool) -> None:
        raise NotImplementedError

    def watch_gamepads(self, input_state: InputState, controls: Controls) -> None:
        """Start to read the gamepads, until `disconnect`."""

    def _notches(self, scroll: float) -> float:
        """Return the notches for a toolkit that passes Cocoa's own unit of scrolling on."""
        return scroll * TRACKPAD_SHARE if self.has_trackpad else scroll

    def _moved_to(self, x: float, y: float) -> tuple[float, float]:
        """Note where the pointer is, and return how far it has come."""
        (old_x, old_y), self._pointer = self._pointer or (x, y), (x, y)
        return x - old_x, y - old_y

    def _on_focus(self, has_focus: bool) -> None:
        if not has_focus:
            self.keyboard.release_all()
        self.mouse.on_focus(has_focus)
