"""The real loop in the benchmarks' window, with a script that works it from another thread."""

import threading
import time

import pyglet

from benchmarks.stage import GL, window
from spacesim.app.loop import App
from spacesim.files.keys import read_controls


class Errands(pyglet.event.EventDispatcher):
    """Runs a function in the loop's thread, waking the loop as a key's event would."""

    def on_errand(self, function, *arguments):
        function(*arguments)

    def send(self, *errand):
        pyglet.app.platform_event_loop.post_event(self, "on_errand", *errand)


Errands.register_event_type("on_errand")
send = Errands().send


def run(opened, script):
    """Call `script(app, flips)`. A flip is a picture's time, and the attitude then."""
    flips, plain_flip = [], window.flip

    def flip():
        plain_flip()
        GL.glFinish()
        flips.append((time.perf_counter(), app.shown.ship.orientation))

    def run_script():
        try:
            script(app, flips)
        finally:
            send(app.on_close)

    window.flip = flip
    app = App(window, opened, read_controls())
    threading.Thread(target=run_script, daemon=True).start()
    app.run()
