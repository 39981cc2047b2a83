"""Turns keys into actions, on any keyboard layout."""

from collections.abc import Callable, Hashable

from pyglet.window import key as symbols

from spacesim.desktop.system import PLACES, Key, System
from spacesim.files.keys import Controls
from spacesim.flight.control.input_state import InputState
from spacesim.input import widgets

# With one of these held, a key belongs to the desktop.
DESKTOP_MODIFIERS = symbols.MOD_ALT | symbols.MOD_WINDOWS | symbols.MOD_COMMAND
_SYMBOL_NAMES = {
    "Shift": "LSHIFT RSHIFT",
    "Ctrl": "LCTRL RCTRL",
    "Esc": "ESCAPE",
    "Enter": "ENTER NUM_ENTER",
    **{f"Num{n}": f"NUM_{n}" for n in range(10)},
}


def _symbols(name: str) -> list[int]:
    """Return what a US keyboard would send for one of a key file's keys."""
    if len(name) == 1:
        return [ord(name.lower())]
    return [getattr(symbols, word) for word in _SYMBOL_NAMES.get(name, name.upper()).split()]


class Keyboard:
    """Reports the actions of keys to an `InputState`, and keeps those keys from the window."""

    def __init__(self, system: System, input_state: InputState, controls: Controls) -> None:
        self._system, self._input_state, self._controls = system, input_state, controls
        self._preset = PRESETS.get(controls.layout, PLACES)
        self._actions = {
            symbol: action
            for action, names in controls.keys.items()
            for name in names
            for symbol in _symbols(name)
        }
        self._down: dict[Hashable, bool] = {}  # and whether the key was taken
        # If this is set, it gets each key that goes down, with its US symbol and its action. It
        # returns whether it has taken the key, and the `InputState` hears nothing.
        self.diverted_to: Callable[[Key, int, str | None], bool] | None = None
        system.watch_keys(self.on_key, self.release_all)

    def on_key(self, key: Key, down: bool, modifiers: int) -> bool:
        """Handle a key that goes down or up, and return whether it was taken."""
        if key.code in self._down:  # a release, or a repeat
            taken = self._down[key.code]
            if not down:
                self._release(key.code)
            return taken
        action = self._actions.get(self._us_symbol(key))
        if not down or not (action or self.diverted_to) or modifiers & DESKTOP_MODIFIERS:
            return False
        self._down[key.code] = taken = True  # meanwhile the key may lead to `release_all`
        if self.diverted_to:
            taken = self.diverted_to(key, self._us_symbol(key), action)
        elif action:
            taken = self._press(action, key.code, modifiers)
        if key.code in self._down:
            self._down[key.code] = taken
        return taken

    def _press(self, action: str, code: Hashable, modifiers: int) -> bool:
        self._input_state.press(action, code)
        return True

    def _us_symbol(self, key: Key) -> int:
        by_character = self._controls.layout != "auto" or not key.place
        if by_character and key.symbol <= 0xFF and chr(key.symbol) in self._preset:
            return ord(PLACES[self._preset.index(chr(key.symbol))])
        return ord(key.place) if key.place else key.symbol

    def _release(self, code: Hashable) -> None:
        del self._down[code]
        self._input_state.release(code)

    def release_all(self) -> None:
        for code in list(self._down):
            self._release(code)

    def labels(self) -> tuple[dict[str, tuple[str, ...]], str]:
        """Return each action's keys as this keyboard has them printed, and the layout's name."""
        characters, how = self._preset, "preset"
        if self._controls.layout == "auto" and self._system.knows_places:
            characters, how = self._system.characters() or PLACES, "by position"
        printed = key_labels(characters)
        keys = {
            action: tuple(printed.get(name, name) for name in names)
            for action, names in self._controls.keys.items()
        }
        return keys, f"{''.join(printed.get(place, place) for place in 'QWERTY')}, {how}"


class EmbeddedKeyboard(Keyboard):
    """The keyboard in another program's window, whose own handlers come first.

    They get every key, but for the one that frees a captured mouse. We hear of a key before they
    do, so if they then take it, or its text, the press is taken back.
    """

    def __init__(self, system: System, input_state: InputState, controls: Controls) -> None:
        super().__init__(system, input_state, controls)
        self._latest: tuple[str, Hashable] | None = None
        system.when_taken(self._take_back, "on_key_press", "on_text", "on_text_motion")

    def on_key(self, key: Key, down: bool, modifiers: int) -> bool:
        if down:
            self._latest = None
        return super().on_key(key, down, modifiers)

    def _press(self, action: str, code: Hashable, modifiers: int) -> bool:
        if action == "quit":
            was_captured = self._system.mouse_captured
            self._system.capture_mouse(False)
            return was_captured
        is_shortcut = modifiers & symbols.MOD_CTRL and symbols.LCTRL not in self._actions
        if not (is_shortcut or widgets.is_typing(self._system.window)):
            self._input_state.press(action, code)
            self._latest = action, code
        return False

    def _take_back(self) -> None:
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
