"""Opens and closes the menu, and works it by the keyboard, the mouse and gamepads.

Each event is handled as it comes, and not in the next frame. So however fast the pilot types, no
letter after the menu's key flies the ship, and no key after Enter is lost in the menu.

A key that types a character has two events: its own, and its text. On macOS the text comes first.
"""

import unicodedata
from collections.abc import Callable
from typing import TYPE_CHECKING

from pyglet.window import key as symbols
from pyglet.window import mouse as buttons

from spacesim.app.menu.menu import Menu
from spacesim.app.menu.row import Row
from spacesim.control.actions import LEARN
from spacesim.flight.lessons import LESSONS
from spacesim.hud.overlay import VISIBLE_ROWS
from spacesim.input.keyboard import is_f_key

if TYPE_CHECKING:
    from spacesim.app.loop import App

OPENING_ACTIONS = ("menu", "lessons")
# pyglet's text motions repeat while their key is held, on every system.
MOTIONS: dict[int, Callable[[Menu], None]] = {
    symbols.MOTION_UP: lambda menu: menu.move(-1),
    symbols.MOTION_DOWN: lambda menu: menu.move(1),
    symbols.MOTION_LEFT: lambda menu: menu.switch_group(-1),
    symbols.MOTION_RIGHT: lambda menu: menu.switch_group(1),
    symbols.MOTION_PREVIOUS_PAGE: lambda menu: menu.highlight(menu.highlighted - VISIBLE_ROWS),
    symbols.MOTION_NEXT_PAGE: lambda menu: menu.highlight(menu.highlighted + VISIBLE_ROWS),
    symbols.MOTION_BEGINNING_OF_LINE: lambda menu: menu.highlight(0),
    symbols.MOTION_END_OF_LINE: lambda menu: menu.highlight(len(menu.rows)),
    symbols.MOTION_BACKSPACE: lambda menu: menu.set_text(menu.text[:-1]),
}
BUTTON_MOTIONS = {
    **dict.fromkeys(["dpup", "leftstickup"], symbols.MOTION_UP),
    **dict.fromkeys(["dpdown", "leftstickdown"], symbols.MOTION_DOWN),
    **dict.fromkeys(["dpleft", "leftstickleft", "leftshoulder"], symbols.MOTION_LEFT),
    **dict.fromkeys(["dpright", "leftstickright", "rightshoulder"], symbols.MOTION_RIGHT),
}
LESSON_OF_DIGIT = {str(n): lesson for n, lesson in enumerate(LESSONS, 1)}


class MenuDevices:
    """While a menu is open, this takes the devices away from the ship."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self.menu: Menu | None = None
        self._had_mouse = False
        self._drops_text = False  # the text of a key that has done something else is still to come
        self._first_letter = ""  # that has been typed, while its key's own event is still to come
        self._wheel = 0.0
        app.window.system.listen(
            on_text=self.on_text,
            on_text_motion=self.on_text_motion,
            on_mouse_motion=self.on_mouse_motion,
            on_mouse_press=self.on_mouse_press,
            on_mouse_scroll=self.on_mouse_scroll,
        )

    def open(self, menu: Menu) -> None:
        app = self._app
        self.menu, self._had_mouse = menu, app.window.system.mouse_captured
        self._drops_text, self._first_letter = not app.window.system.text_comes_first, ""
        app.window.system.capture_mouse(False)
        app.input_state.enabled = False  # which lets go of all that is held
        app.keyboard.diverted_to, app.gamepads.diverted_to = self.on_key, self.on_button

    def close(self) -> None:
        app, self.menu = self._app, None
        app.keyboard.diverted_to = app.gamepads.diverted_to = None
        app.input_state.enabled = True
        app.window.system.capture_mouse(self._had_mouse)

    def _choose(self, row: Row | None) -> None:
        if row and row.command is not None:
            self.close()
            self._app.choose(row)

    # The keyboard

    def on_key(self, name: str, action: str | None) -> bool:
        """Handle a key that goes down. Return False to let pyglet make a text or a motion of it."""
        menu = self.menu
        assert menu
        self._app.on_input()
        first_letter, self._first_letter = self._first_letter, ""
        is_its_own_text = bool(first_letter) and len(name) == 1
        if is_its_own_text:  # the key is judged as if it had come first
            menu.set_text("")
        is_command = self._do_command(menu, name, action)
        if is_its_own_text and not is_command:
            menu.set_text(first_letter)
        self._drops_text = is_command and not self._app.window.system.text_comes_first
        return is_command

    def _do_command(self, menu: Menu, name: str, action: str | None) -> bool:
        """Do what a key means other than typing, and return whether it means anything."""
        # A key file may give an action to a key that is also needed for typing.
        starts_no_word = len(name) == 1 and not (name.isalnum() or menu.text)
        if name == "Enter":
            self._choose(menu.row)
        elif name == "Esc":
            self.close()
        elif name == "Tab":
            menu.switch_group(1)
        elif menu.digits_play_lessons and (lesson := LESSON_OF_DIGIT.get(name)):
            self._choose(Row(LEARN, lesson.title, lesson.about, lesson))
        elif action in OPENING_ACTIONS and (is_f_key(name) or starts_no_word):
            self.close()
            if action == "lessons" and not menu.digits_play_lessons:
                self._app.press(action)
        elif action in ("screenshot", "fullscreen") and is_f_key(name):
            self._app.press(action)
        else:
            return False
        return True

    def on_text(self, text: str) -> None:
        # On some layouts the opening key is a dead key, which leaves its accent behind.
        typed = "".join(
            one for one in text if one.isprintable() and unicodedata.category(one) != "Sk"
        )
        if self.menu and typed and not self._drops_text:
            is_first = self._app.window.system.text_comes_first and not self.menu.text
            self._first_letter = typed if is_first else ""
            self.menu.set_text(self.menu.text + typed)
            self._app.on_input()

    def on_text_motion(self, motion: int) -> None:
        if self.menu and motion in MOTIONS:
            MOTIONS[motion](self.menu)
            self._app.on_input()

    # A gamepad

    def on_button(self, button: str, action: str | None) -> None:
        menu = self.menu
        assert menu
        self._app.on_input()
        if button in BUTTON_MOTIONS:
            self.on_text_motion(BUTTON_MOTIONS[button])
        elif button == "a":
            self._choose(menu.row)
        elif button == "b" or action in OPENING_ACTIONS:
            self.close()

    # The mouse

    def _link_at(self, x: float, y: float) -> object:
        """Return a row's index or a group's name, anything else on the panel, or None beside it."""
        return self._app.hud.link_at(*self._app.window.place_of(x, y))

    def on_mouse_motion(self, x: float, y: float, *_: float) -> None:
        if self.menu and isinstance(index := self._link_at(x, y), int):
            self.menu.highlight(index)
            self._app.on_input()

    def on_mouse_press(self, x: float, y: float, button: int, *_: int) -> bool:
        if not (menu := self.menu):
            return False
        self._app.on_input()
        link = self._link_at(x, y)
        if link is None:
            self.close()
        elif button == buttons.LEFT and isinstance(link, int):
            menu.highlight(link)
            self._choose(menu.row)
        elif button == buttons.LEFT and link in menu.groups:
            menu.show_group(str(link))
        return True

    def on_mouse_scroll(self, x: float, y: float, across: float, scroll: float) -> bool:
        if not self.menu:
            return False
        self._wheel += self._app.window.system.notches(scroll)  # a touchpad sends fractions
        self.menu.scroll(-int(self._wheel))
        self._wheel -= int(self._wheel)
        self._app.on_input()
        return True
