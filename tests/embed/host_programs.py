"""A small program for each toolkit, which test_toolkits.py runs and works with real events.

Each has a window of 400x300 called "host", and prints what its own handlers get. It keeps the key
R to itself. J prints how many frames it has drawn, C closes the attachment, and X ends the program.
"""

import sys

from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach

SIZE = (400, 300)
controller = FlyController(QuaternionCamera((0, 0, 10)), glide=0)
frames = 0


def say(*words):
    print(*words, flush=True)


def start(window):
    global attachment
    attachment = attach(window, controller, "r.toml", keys="keys.toml")
    others = {"pyglet", "PySide6", "PyQt6", "glfw", "pygame", "rendercanvas", "OpenGL"}
    say("loaded", *sorted(others & set(sys.modules)))


def on_frame():
    global frames
    frames += 1


def on_key(name, end):
    """Returns whether the program has used the key."""
    say("key", name := name.lower())
    if name == "j":
        say("frames", frames)
    elif name == "c":
        attachment.close()
    elif name == "x":
        end()
    return name == "r"


def with_pyglet():
    import pyglet

    window = pyglet.window.Window(*SIZE, caption="host")

    @window.event
    def on_key_press(symbol, modifiers):
        return on_key(pyglet.window.key.symbol_string(symbol), window.close)

    window.push_handlers(
        on_mouse_scroll=lambda *_: say("wheel"), on_mouse_press=lambda *_: say("press")
    )
    start(window)
    pyglet.app.run()


def qt_handlers(base, core, end):
    class Host(base):
        def keyPressEvent(self, event):
            if not event.isAutoRepeat():
                on_key("escape" if event.key() == core.Qt.Key.Key_Escape else event.text(), end)

        def mousePressEvent(self, event):
            say("press")

        def wheelEvent(self, event):
            say("wheel")

        def paintEvent(self, event):
            on_frame()

    return Host


def with_pyside6_widget():
    from PySide6 import QtCore, QtWidgets

    application = QtWidgets.QApplication([])
    window = qt_handlers(QtWidgets.QWidget, QtCore, application.quit)()
    window.setWindowTitle("host")
    window.resize(*SIZE)
    start(window)
    (entry := QtWidgets.QLineEdit(window)).setGeometry(0, 0, 60, 30)
    window.show()
    application.exec()
    say("typed", entry.text(), window.focusPolicy().name, window.hasMouseTracking())


def with_pyqt6_window():
    from PyQt6 import QtCore, QtGui

    application = QtGui.QGuiApplication([])
    window = qt_handlers(QtGui.QRasterWindow, QtCore, application.quit)()
    window.setTitle("host")
    window.resize(*SIZE)
    window.show()
    start(window)
    application.exec()


def with_glfw():
    import glfw

    def on_glfw_key(window, key, code, action, modifiers):
        name = "escape" if key == glfw.KEY_ESCAPE else glfw.get_key_name(key, code) or ""
        return action == glfw.PRESS and on_key(
            name, lambda: glfw.set_window_should_close(window, 1)
        )

    glfw.init()
    glfw.window_hint(glfw.CLIENT_API, glfw.NO_API)
    window = glfw.create_window(*SIZE, "host", None, None)
    glfw.set_key_callback(window, on_glfw_key)
    glfw.set_scroll_callback(window, lambda *_: say("wheel"))
    glfw.set_mouse_button_callback(
        window, lambda _, button, is_down, held: is_down and say("press")
    )
    start(window)
    while not glfw.window_should_close(window):
        if attachment.update():
            on_frame()
            glfw.wait_events_timeout(0.01)
        else:
            glfw.wait_events()
    glfw.terminate()  # after which the attachment must not touch the window


def with_pygame():
    import pygame

    pygame.display.init()
    start(pygame.display.set_mode(SIZE))
    while pygame.display.get_init():
        event = pygame.event.wait(10)
        is_down = event.type == pygame.KEYDOWN
        if not (is_down and event.key == pygame.K_r) and attachment.handle(event):
            continue
        if attachment.update():
            on_frame()
        if is_down:
            on_key(pygame.key.name(event.key), pygame.quit)
        elif event.type == pygame.MOUSEWHEEL:
            say("wheel")
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button < 4:
            say("press")


def with_canvas(backend):
    import numpy as np

    canvas = backend.RenderCanvas(size=SIZE, title="host", max_fps=60)
    context = canvas.get_bitmap_context()

    def draw():
        on_frame()
        context.set_bitmap(np.full((4, 4), 99, np.uint8))

    def on_key_down(event):
        event["stop_propagation"] = on_key(event["key"], canvas.close)

    canvas.request_draw(draw)
    start(canvas)
    canvas.add_event_handler(on_key_down, "key_down")
    canvas.add_event_handler(lambda _: say("press"), "pointer_down")
    canvas.add_event_handler(lambda _: say("wheel"), "wheel")
    backend.loop.run()


def with_canvas_on_glfw():
    from rendercanvas import glfw

    with_canvas(glfw)


def with_canvas_on_qt():
    from rendercanvas import pyside6

    with_canvas(pyside6)


if __name__ == "__main__":
    globals()[f"with_{sys.argv[1]}"]()
    say("position =", controller.camera.position.tolist())
    say("orientation =", list(controller.camera.orientation.normalized()))
