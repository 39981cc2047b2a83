"""From pyglet's key symbols to actions, on any layout."""

from pyglet.window import key

from spacesim.app.layouts import PRESETS, US, X11_PLACES, engravings
from spacesim.app.window import Window
from spacesim.files.keys import Controls

_SYMBOLS = {
    "Shift": "LSHIFT RSHIFT",
    "Ctrl": "LCTRL RCTRL",
    "Esc": "ESCAPE",
    "Enter": "ENTER NUM_ENTER",
    **{f"Num{n}": f"NUM_{n}" for n in range(10)},
}


class Keyboard:
    def __init__(self, controls: Controls, window: Window) -> None:
        self._keys, self._window = controls.keys, window
        window.by_position = window.on_x11 and controls.layout == "auto"
        self._preset = "qwerty" if controls.layout == "auto" else controls.layout
        self.actions = {
            symbol: action
            for action, names in controls.keys.items()
            for name in names
            for symbol in self._symbols(name)
        }

    def _symbols(self, name: str) -> list[int]:
        if len(name) > 1:
            return [getattr(key, word) for word in _SYMBOLS.get(name, name.upper()).split()]
        own = PRESETS[self._preset][US.index(name.lower())]
        # Windows reports the top row as digits on every layout.
        return [ord(own), ord(name)] if name.isdigit() else [ord(own)]

    def labels(self) -> tuple[dict[str, tuple[str, ...]], str]:
        """Each action's keys as this keyboard has them printed, and the layout's name."""
        characters, how = PRESETS[self._preset], "preset"
        if self._window.by_position:
            symbols = map(self._window.engraving, X11_PLACES)
            characters, how = "".join(chr(min(symbol, 0x100)) for symbol in symbols), "by position"
        printed = engravings(characters)
        keys = {a: tuple(printed.get(n, n) for n in names) for a, names in self._keys.items()}
        return keys, f"{''.join(printed.get(place, place) for place in 'QWERTY')}, {how}"
