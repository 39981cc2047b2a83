"""What we do for macOS, against pyglet's own Cocoa source with stand-ins for Cocoa itself."""

import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from cocoa import COMMAND, QUARTZ, SHIFT, cocoa_module, install_view
from helpers import connect_devices
from pyglet.event import EventDispatcher
from pyglet.window import BaseWindow

from spacesim.control.input_state import InputState
from spacesim.desktop.macos import MacOS
from spacesim.desktop.places import MACOS_KEYPAD, MACOS_PLACES
from spacesim.files.keys import Controls, read_controls

COCOAPY = "pyglet.libs.darwin.cocoapy"


class RetinaWindow(EventDispatcher):
    """Sized in points and read back in pixels, as pyglet's CocoaWindow is."""

    event_types = BaseWindow.event_types
    set_fullscreen, _set_fullscreen_mode = (
        BaseWindow.set_fullscreen,
        BaseWindow._set_fullscreen_mode,
    )
    set_exclusive_mouse = BaseWindow.set_exclusive_mouse
    scale, _width, _height = 2.0, 1280, 720
    _fullscreen = _mouse_exclusive = _mouse_ignore_motion = False
    _mouse_in_window = True
    screen = MagicMock(width=1512, height=982)
    _nswindow = MagicMock(backingScaleFactor=lambda: 2.0)
    _recreate = get_location = set_location = set_mouse_platform_visible = MagicMock()

    def get_size(self):
        return 2 * self._width, 2 * self._height

    get_framebuffer_size = get_size


class Mac:
    def __init__(self, monkeypatch, layout="auto", hooks=True):
        self.view = install_view(monkeypatch, hooks)
        self.window, self.input_state = RetinaWindow(), InputState()
        self.responder = SimpleNamespace(_window=self.window, did_pause_exclusive_mouse=False)
        self.system = MacOS(self.window)
        controls = Controls(layout=layout, keys=read_controls().keys)
        connect_devices(self.system, self.input_state, controls)

    def send(self, method, name="a", characters="", flags=0, across=0):
        event = SimpleNamespace(
            keyCode=lambda: QUARTZ[f"QZ_{name}"],
            charactersIgnoringModifiers=lambda: characters,
            modifierFlags=lambda: flags,
            isARepeat=lambda: False,
            deltaX=lambda: across,
            deltaY=lambda: 0,
        )
        getattr(self.view, f"{method}_")(self.responder, event)

    def held(self):
        self.input_state.take_inputs()  # which holds what was tapped as well
        return self.input_state.take_inputs().hold


def test_our_places_are_those_of_pyglets_table():
    names = "MINUS EQUALS LEFTBRACKET RIGHTBRACKET SEMICOLON QUOTE BACKQUOTE BACKSLASH COMMA PERIOD"
    named = dict(zip("-=[];'`\\,./", [*names.split(), "SLASH"], strict=True))
    assert {QUARTZ[f"QZ_{named.get(p, p)}"]: p for p in MACOS_PLACES.values()} == MACOS_PLACES
    assert tuple(QUARTZ[f"QZ_KP{digit}"] for digit in range(10)) == MACOS_KEYPAD


@pytest.mark.parametrize(
    ("layout", "typed"), [("auto", "w"), ("auto", "z"), ("auto", "ц"), ("azerty", "z")]
)
def test_the_key_above_s_flies_forward_on_any_layout(monkeypatch, layout, typed):
    mac = Mac(monkeypatch, layout)
    mac.send("keyDown", "w", typed)
    assert mac.held() == ("forward",)
    mac.send("keyUp", "w", typed)
    mac.send("keyDown", "z", "w")
    assert mac.held() == ()


def test_no_key_sticks_with_shift_or_command(monkeypatch):
    mac = Mac(monkeypatch)
    mac.send("keyDown", "1", "1")
    mac.send("flagsChanged", "LSHIFT", flags=SHIFT)
    assert mac.held() == ("boost", "c_w_down")
    mac.send("keyUp", "1", "!", SHIFT)
    mac.send("flagsChanged", "LSHIFT")
    assert mac.held() == ()
    mac.send("keyDown", "UP")
    assert mac.held() == ("pitch_up",)
    mac.send("flagsChanged", "LCOMMAND", flags=COMMAND)  # and the arrow's release never comes
    mac.send("keyDown", "q", "q", COMMAND)
    assert mac.held() == ()


def test_without_the_hook_keys_go_by_pyglets_symbols(monkeypatch, caplog):
    mac = Mac(monkeypatch, "azerty", hooks=False)
    mac.send("keyDown", "w", "z")
    assert mac.held() == ("forward",) and "left to pyglet" in caplog.text


def test_a_move_and_a_drag_turn_alike(monkeypatch):
    mac = Mac(monkeypatch)
    mac.send("mouseDown")
    for method in ("mouseMoved", "mouseDragged"):
        mac.send(method, across=10)
        assert mac.input_state.take_inputs().turn == (0, -1, 0)


def test_after_command_tab_the_mouse_is_free(monkeypatch):
    mac, delegate = Mac(monkeypatch), cocoa_module("pyglet_delegate")
    mac.send("mouseDown")
    assert mac.window._mouse_exclusive
    delegate.windowDidResignKey_(mac.responder, None)
    delegate.windowDidBecomeKey_(mac.responder, None)
    assert not mac.window._mouse_exclusive and not mac.system.mouse_captured


def test_a_mouse_that_the_program_has_captured_itself_stays_captured(monkeypatch):
    mac, delegate = Mac(monkeypatch), cocoa_module("pyglet_delegate")
    mac.window.set_exclusive_mouse(True)
    for _ in range(2):
        delegate.windowDidBecomeKey_(mac.responder, None)
        assert mac.window._mouse_exclusive
        delegate.windowDidResignKey_(mac.responder, None)


def test_the_window_keeps_its_size_through_full_screen(monkeypatch):
    mac = Mac(monkeypatch)
    for fullscreen, size in [(True, (3024, 1964)), (False, (2560, 1440))] * 2:
        mac.system.set_fullscreen(fullscreen)
        assert mac.window.get_size() == size


def test_quitting_saves_and_a_failure_to_arrange_that_is_no_error(monkeypatch, caplog):
    mac, saved, methods = Mac(monkeypatch), [], {}
    cocoa = MagicMock(get_selector=str, CFSTR=str)
    # pyglet's ObjCSubclass.method names a selector so.
    cocoa.ObjCSubclass().method = lambda _: (
        lambda f: methods.update({f.__name__.replace("_", ":"): f})
    )
    monkeypatch.setitem(sys.modules, COCOAPY, cocoa)
    mac.system.on_termination(lambda: saved.append(True))
    observe = cocoa.ObjCClass().defaultCenter().addObserver_selector_name_object_
    observer, selector, name, _ = observe.call_args.args
    methods[selector](observer, None)
    assert saved and name == "NSApplicationWillTerminateNotification"

    monkeypatch.setitem(sys.modules, COCOAPY, None)
    mac.system.on_termination(print)
    assert "quitting is left to pyglet" in caplog.text
