"""pyglet's own Cocoa source, with stand-ins for Cocoa itself."""

import ast
import runpy
import sys
import unicodedata
from pathlib import Path
from types import ModuleType, SimpleNamespace

import pyglet
import pyglet.window
from pyglet.window import key

PYGLET = Path(pyglet.__file__).parent
QUARTZ = runpy.run_path(str(PYGLET / "libs" / "darwin" / "quartzkey.py"))
VIEW = "pyglet.window.cocoa.pyglet_view"
SHIFT, COMMAND = 1 << 17, 1 << 20
UNDER_ESC_IN_EUROPE, SCROLL_WHEEL = 0x0A, 22
# The method of its text view that Cocoa calls for a key that types nothing.
COMMANDS = {"DOWN": "moveDown_", "BACKSPACE": "deleteBackward_", "RETURN": "insertNewline_"}


def cocoa_module(name, **names):
    """The functions and methods of one of pyglet's Cocoa files, with `names` for its imports."""
    module = ModuleType(name)
    vars(module).update(names, pyglet=pyglet, key=key)
    source = (PYGLET / "window" / "cocoa" / f"{name}.py").read_text(encoding="utf-8")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef):
            node.decorator_list = []
            exec(f"from __future__ import annotations\n{ast.unparse(node)}", vars(module))
    return module


def install_view(monkeypatch, hooks=True):
    """pyglet's view, which turns Cocoa's events into its own. Without `hooks` we cannot find it."""
    masks = dict.fromkeys(["AlphaShift", "Control", "Alternate", "Function"], 0)
    masks |= {"Shift": SHIFT, "Command": COMMAND}
    view = cocoa_module(
        "pyglet_view",
        keymap=QUARTZ["keymap"],
        charmap=QUARTZ["charmap"],
        maskForKey={key.LSHIFT: SHIFT, key.LCOMMAND: COMMAND},
        mouse=pyglet.window.mouse,
        cocoapy=SimpleNamespace(
            cfstring_to_string=str, **{f"NS{name}KeyMask": bit for name, bit in masks.items()}
        ),
    )
    view.getMousePosition = lambda *_: (0, 0)
    monkeypatch.setitem(sys.modules, VIEW, view if hooks else None)
    return view


class Devices:
    """A Mac's keyboard and trackpad. A key goes through pyglet's text view, and then its view."""

    def __init__(self, view, window):
        self._view, self._responder = view, SimpleNamespace(_window=window)
        the_return_key = SimpleNamespace(characterAtIndex_=lambda _: ord("\r"))
        event = SimpleNamespace(charactersIgnoringModifiers=lambda: the_return_key)
        application = SimpleNamespace(currentEvent=lambda: event)
        self._text_view = cocoa_module(
            "pyglet_textview",
            unicodedata=unicodedata,
            cfstring_to_string=str,
            NSArray=SimpleNamespace(arrayWithObject_=lambda event: event),
            NSApplication=SimpleNamespace(sharedApplication=lambda: application),
        )
        self._text_responder = SimpleNamespace(
            _window=window,
            empty_string="",
            setString_=len,
            interpretKeyEvents_=self._interpret,
            performKeyEquivalent_=lambda event: False,
            nextResponder=lambda: SimpleNamespace(
                keyDown_=lambda event: view.keyDown_(self._responder, event)
            ),
        )

    def _interpret(self, event):
        if event.name in COMMANDS:
            getattr(self._text_view, COMMANDS[event.name])(self._text_responder, None)
        elif event.text:
            self._text_view.insertText_(self._text_responder, event.text)

    def key(self, name, text="", down=True, up=True, repeats=0):
        """`name` is pyglet's for the key's place, or the key's code."""
        event = SimpleNamespace(
            name=name,
            text=text,
            keyCode=lambda: QUARTZ.get(f"QZ_{name}", name),
            charactersIgnoringModifiers=lambda: text,
            modifierFlags=lambda: 0,
        )
        for is_a_repeat in [False] * down + [True] * repeats:
            event.isARepeat = lambda is_a_repeat=is_a_repeat: is_a_repeat
            self._text_view.keyDown_(self._text_responder, event)
        if up:
            self._view.keyUp_(self._responder, event)

    def type(self, text):
        for character in text:
            self.key("SPACE" if character == " " else character, character)

    def scroll(self, delta, is_trackpad=True):
        """`delta` is positive where the system would scroll a page towards its top."""
        event = SimpleNamespace(
            deltaX=lambda: 0,
            deltaY=lambda: delta,
            type=lambda: SCROLL_WHEEL,
            hasPreciseScrollingDeltas=lambda: is_trackpad,
        )
        self._view.scrollWheel_(self._responder, event)
