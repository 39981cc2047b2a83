"""Turns keys into actions, on any keyboard layout."""

from collections.abc import Callable, Hashable

from spacesim.control.actions import ACTIONS
from spacesim.control.input_state import InputState
from spacesim.desktop.places import PLACES
from spacesim.files.keys import Controls
from spacesim.input.window import HostWindow, KeyEvent


def is_f_key(name: str) -> bool:
    return name[:1] == "F" and name[1:].isdecimal()


class Keyboard:
    """Reports the actions of keys to an `InputState`, and keeps those keys from the window."""

    def __init__(self, window: HostWindow, input_state: InputState, controls: Controls) -> None:
        self._window, self._input_state, self._controls = window, input_state, controls
        self._preset = PRESETS.get(controls.layout, PLACES)
        self._actions = {name: action for action, names in controls.keys.items() for name in names}
        self._down: dict[Hashable, bool] = {}  # and whether the key was taken
        # If this is set, it gets the name and the action of each key that goes down. It returns
        # whether it has taken the key, and the `InputState` hears nothing.
        self.diverted_to: Callable[[str, str | None], bool] | None = None

    def on_key(self, key: KeyEvent) -> bool:
        """Handle a key that goes down or up, and return whether it was taken."""
        if key.code in self._down:  # a release, or a repeat
            taken = self._down[key.code]
            if not key.is_down:
                self._release(key.code)
            return taken
        action = self._actions.get(name := self._name_of(key))
        if not key.is_down or not (action or self.diverted_to) or key.is_for_desktop:
            return False
        self._down[key.code] = taken = True  # meanwhile the key may lead to `release_all`
        if self.diverted_to:
            taken = self.diverted_to(name, action)
        elif action:
            taken = self._press(action, key)
        if key.code in self._down:
            self._down[key.code] = taken
        return taken

    def _press(self, action: str, key: KeyEvent) -> bool:
        self._input_state.press(action, key.code)
        return True

    def take_back(self) -> None:
        """Do nothing, since a key with an action reaches no other handler."""

    def _name_of(self, key: KeyEvent) -> str:
        """Return a key's name in a key file. That goes by its place, unless a layout is named."""
        by_character = self._controls.layout != "auto" or not key.name
        if by_character and key.character and key.character in self._preset:
            return PLACES[self._preset.index(key.character)].upper()
        return key.name or key.character.upper()

    def _release(self, code: Hashable) -> None:
        del self._down[code]
        self._input_state.release(code)

    def release_all(self) -> None:
        for code in list(self._down):
            self._release(code)

    def labels(self) -> tuple[dict[str, tuple[str, ...]], str]:
        """Return each action's keys as this keyboard has them printed, and the layout's name.

        A hint names an action's first key, so the keys that need Fn come last.
        """
        characters, how = self._preset, "preset"
        if self._controls.layout == "auto" and (present := self._window.characters()):
            characters, how = present, "by position"
        printed = key_labels(characters)
        keys = {
            action: tuple(printed.get(name, name) for name in sorted(names, key=self._needs_fn))
            for action, names in self._controls.keys.items()
        }
        return keys, f"{''.join(printed.get(place, place) for place in 'QWERTY')}, {how}"

    def _needs_fn(self, name: str) -> bool:
        return self._window.f_keys_need_fn and is_f_key(name)


class EmbeddedKeyboard(Keyboard):
    """The keyboard in another program's window, whose own handlers come first.

    They get every key, but for the one that frees a captured mouse. We hear of a key before they
    do, so if they then take it, or its text, the press is taken back.
    """

    _latest: tuple[str, Hashable] | None = None

    def on_key(self, key: KeyEvent) -> bool:
        if key.is_down:
            self._latest = None
        return super().on_key(key)

    def _press(self, action: str, key: KeyEvent) -> bool:
        if key.is_repeat and ACTIONS[action].kind != "hold":
            return False
        if action == "quit":
            was_captured = self._window.mouse_captured
            self._window.capture_mouse(False)
            return was_captured
        is_shortcut = key.with_ctrl and "Ctrl" not in self._actions
        if not (is_shortcut or self._window.is_typing()):
            self._input_state.press(action, key.code)
            self._latest = action, key.code
        return False

    def take_back(self) -> None:
        if self._latest:
            self._input_state.retract(*self._latest)
        self._latest = None


# What other keyboards have in the same places. With one of these named in the key file, a key is
# found by its character, which helps where the places are wrong, as over some remote desktops.
PRESETS = {
    "qwerty": PLACES,
    "azerty": "".join(["&é\"'(-è_çà)=", "azertyuiop^$", "qsdfghjklmù", "²*", "wxcvbn,;:!"]),
    "qwertz": "".join(["1234567890ß´", "qwertzuiopü+", "asdfghjklöä", "^#", "yxcvbnm,.-"]),
}


def key_labels(characters: str) -> dict[str, str]:
    """Return the label of each place, given a layout's characters in the order of PLACES.

    Keyboards for other scripts carry the US letters too, and all carry the digits.
    """
    return {
        place.upper(): own.upper() if own.isascii() else own
        for place, own in zip(PLACES, characters, strict=True)
        if "!" <= own <= "ÿ" and not place.isdigit()
    }
