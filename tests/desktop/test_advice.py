import sys

from spacesim.desktop.opengl import no_opengl


def test_windows_with_no_driver_is_told_how_to_get_mesa(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    message = str(no_opengl("the driver offers 1.1.0"))
    assert "only OpenGL 1.1" in message and "mesa-dist-win" in message
