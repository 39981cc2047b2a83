"""What we do for Windows, against pyglet's own handler of raw input."""

from types import SimpleNamespace

import pytest
from helpers import connect_devices

from spacesim.control.input_state import InputState
from spacesim.files.keys import read_controls


@pytest.mark.windows
@pytest.mark.parametrize("buttons", [0, 1], ids=["a move", "a drag"])
def test_on_a_screen_at_150_percent_a_drag_turns_as_a_move_does(monkeypatch, buttons):
    from pyglet.window import win32

    from spacesim.desktop.windows import Windows

    def ten_counts_to_the_right(handle, command, data, *sizes):
        data._obj.data.mouse.lLastX = 10

    monkeypatch.setattr(win32, "_user32", SimpleNamespace(GetRawInputData=ten_counts_to_the_right))
    window = SimpleNamespace(
        scale=1.5,
        _event_handlers={},
        dispatch_event=lambda *_: None,
        _exclusive_mouse=True,
        _exclusive_mouse_buttons=buttons,
        _get_modifiers=int,
    )
    system, input_state = Windows(window), InputState()
    system.mouse_captured = True
    connect_devices(system, input_state, read_controls())
    win32.Win32Window._event_raw_input(window, 0, 0, 0)
    assert input_state.take_inputs().turn == (0, -1, 0)
