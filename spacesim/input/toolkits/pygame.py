"""pygame's display, or one of its `Window`s. The program's loop gives us each event."""

from typing import Any

import pygame

from spacesim.input.window import CLOSED, Buttons, HostWindow, KeyEvent, Updater
from spacesim.types import Size

# SDL's scan codes are those of USB, which number the places.
NAMES = {
    **dict(enumerate("ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890", 4)),
    **dict(enumerate(["Enter", "Esc", "Backspace", "Tab", "Space", *"-=[]\\\\;'`,./"], 40)),
    **{57 + n: f"F{n}" for n in range(1, 13)},
    **dict(enumerate(["Pause", "Insert", "Home", "PageUp", "Delete", "End", "PageDown"], 72)),
    **dict(enumerate(["Right", "Left", "Down", "Up"], 79)),
    **dict(enumerate(["Enter", *(f"Num{digit}" for digit in "1234567890")], 88)),
    **{224: "Ctrl", 225: "Shift", 228: "Ctrl", 229: "Shift"},
}
WHEEL_BUTTONS = (4, 5)  # as which pygame also reports the wheel


class PygameWindow(HostWindow):
    """Translates the events that the program passes to `handle`."""

    def __init__(self, window: Any) -> None:
        self._is_display = isinstance(window, pygame.Surface)
        try:
            is_open = pygame.display.get_surface() if self._is_display else window.id
        except pygame.error:
            is_open = False
        if not is_open:
            raise ValueError(CLOSED)
        if self._is_display and window is not pygame.display.get_surface():
            raise ValueError("the window must be pygame's display, and this is another Surface")
        self._window = window

    def drive(self, updater: Updater) -> None:
        self._updater = updater

    def size(self) -> Size:
        if not self._is_display:
            return tuple(self._window.size)
        # With the flag SCALED, the pointer's places are those of the surface.
        display = pygame.display.get_surface()
        return display.get_size() if display else (1, 1)

    def handle(self, event: Any) -> bool:
        if not isinstance(event, pygame.event.EventType):
            raise ValueError(f"the event must be one of pygame's, not {event!r:.80}")
        if getattr(event, "window", None) not in (None, self._window):
            return False
        match event.type:
            case pygame.KEYDOWN | pygame.KEYUP:
                return self.keyboard.on_key(_key_of(event))
            case pygame.MOUSEBUTTONDOWN if event.button not in WHEEL_BUTTONS:
                self.mouse.on_press(is_ours=True)
            case pygame.MOUSEMOTION:
                left, middle, right = event.buttons[:3]
                self._pointer = event.pos
                self.mouse.on_motion(event.rel[0], event.rel[1], Buttons(left, middle or right))
            case pygame.MOUSEWHEEL:
                x, y = self._pointer or pygame.mouse.get_pos()
                self.mouse.on_wheel(x, y, self._notches(getattr(event, "precise_y", event.y)))
            case pygame.WINDOWFOCUSGAINED | pygame.WINDOWFOCUSLOST:
                self._on_focus(event.type == pygame.WINDOWFOCUSGAINED)
            case pygame.QUIT | pygame.WINDOWCLOSE:
                self._updater.save()
        return False

    @property
    def mouse_exclusive(self) -> bool:
        # A hidden and grabbed mouse is pygame's oldest way to capture it.
        is_programs = pygame.event.get_grab() and not pygame.mouse.get_visible()
        return (
            self.mouse_captured or is_programs or getattr(pygame.mouse, "get_relative_mode", bool)()
        )

    def _set_capture(self, captured: bool) -> None:
        if not pygame.display.get_init():  # the program has called `pygame.quit`
            return
        if hasattr(pygame.mouse, "set_relative_mode"):  # in pygame-ce
            pygame.mouse.set_relative_mode(captured)
        else:
            pygame.mouse.set_visible(not captured)
            pygame.event.set_grab(captured)


def _key_of(event: Any) -> KeyEvent:
    place, modifiers = getattr(event, "scancode", 0), getattr(event, "mod", 0)
    name = NAMES.get(place, "")
    types_something = len(name) <= 1 and ord(" ") < event.key <= 0xFF
    return KeyEvent(
        code=place or -event.key,  # an event that the program posts may have no scan code
        is_down=event.type == pygame.KEYDOWN,
        name=name,
        character=chr(event.key) if types_something else "",
        with_ctrl=bool(modifiers & pygame.KMOD_CTRL),
        is_for_desktop=bool(modifiers & (pygame.KMOD_ALT | pygame.KMOD_GUI)),
    )
