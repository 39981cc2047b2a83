"""From keys to actions, on any layout."""

from collections.abc import Callable, Hashable

from pyglet.window import key as symbols

from spacesim.desktop.system import PLACES, Key, System
from spacesim.files.keys import Controls
from spacesim.flight.flying.pilot import Pilot
from spacesim.input.layouts import PRESETS, engravings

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
    """What a US keyboard would send for one of a key file's keys."""
    if len(name) == 1:
        return [ord(name.lower())]
    return [getattr(symbols, word) for word in _SYMBOL_NAMES.get(name, name.upper()).split()]


class Keyboard:
    """Tells a pilot of the actions whose keys go down and up.

    `takes` says of an action whether its key is kept from the window's other handlers.
    """

    def __init__(
        self,
        system: System,
        pilot: Pilot,
        controls: Controls,
        takes: Callable[[str], bool] = lambda action: True,
    ) -> None:
        self._system, self._pilot, self._controls, self._takes = system, pilot, controls, takes
        self._preset = PRESETS.get(controls.layout, PLACES)
        self._actions = {
            symbol: action
            for action, names in controls.keys.items()
            for name in names
            for symbol in _symbols(name)
        }
        self._down: dict[Hashable, bool] = {}  # and whether the key was taken
        system.watch_keys(self.on_key, self.release_all)

    def on_key(self, key: Key, down: bool, modifiers: int) -> bool:
        """Says whether the key is taken."""
        if key.code in self._down:  # a release, or a repeat
            taken = self._down[key.code]
            if not down:
                self._release(key.code)
            return taken
        action = self._actions.get(self._us_symbol(key))
        if not down or not action or modifiers & DESKTOP_MODIFIERS:
            return False
        self._down[key.code] = self._takes(action)
        self._pilot.press(action, key.code)
        return self._down[key.code]

    def _us_symbol(self, key: Key) -> int:
        by_character = self._controls.layout != "auto" or not key.place
        if by_character and key.symbol <= 0xFF and chr(key.symbol) in self._preset:
            return ord(PLACES[self._preset.index(chr(key.symbol))])
        return ord(key.place) if key.place else key.symbol

    def _release(self, code: Hashable) -> None:
        del self._down[code]
        self._pilot.release(code)

    def release_all(self) -> None:
        for code in list(self._down):
            self._release(code)

    def labels(self) -> tuple[dict[str, tuple[str, ...]], str]:
        """Each action's keys as this keyboard has them printed, and the layout's name."""
        characters, how = self._preset, "preset"
        if self._controls.layout == "auto" and self._system.knows_places:
            characters, how = self._system.characters() or PLACES, "by position"
        printed = engravings(characters)
        keys = {
            action: tuple(printed.get(name, name) for name in names)
            for action, names in self._controls.keys.items()
        }
        return keys, f"{''.join(printed.get(place, place) for place in 'QWERTY')}, {how}"
