"""From a key to the menu's new picture, among 1,000 bodies, in frames of the reference load."""

import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.live import run, send
from benchmarks.report import report
from benchmarks.stage import reference, window
from spacesim import limits
from spacesim.files.flights import open_flight
from spacesim.input.window import KeyEvent

TEXTS = "buoy 737", "bouy", "12 aug 2026 17:46", "quaternoin"  # many matches, typos, and a date
load = np.median([reference.frame() for _ in range(40)])


def scene_text():
    places = np.random.default_rng(0).normal(size=(limits.BODIES, 3)) * 100
    body = '[[body]]\nkind = "marker"\nname = "Buoy {}"\nlabel = true\nposition = {}\n'
    return "".join(body.format(n, place.tolist()) for n, place in enumerate(places))


def script(app, flips):
    def press(key):
        for down in (True, False):
            app.keyboard.on_key(KeyEvent(key, down, key.upper() if len(key) == 1 else key))
        if len(key) == 1:
            window.dispatch_event("on_text", key)

    def frames_to_answer(key):
        time.sleep(0.15)
        flips.clear()
        start = time.perf_counter()
        send(press, key)
        time.sleep(0.15)
        return (flips[0][0] - start) / load

    time.sleep(4)
    opening, typing = [], []
    for text in TEXTS * 3:
        opening.append(frames_to_answer("F10"))
        typing += [frames_to_answer(character) for character in text]
        send(press, "Esc")
        time.sleep(0.5)
    for what, frames in (("the menu opens", opening), ("the menu answers a letter", typing)):
        detail = f"the slowest {max(frames):.1f}; load {load * 1e3:.1f} ms"
        report(what, np.median(frames), "frames", 2, detail=detail)


with tempfile.TemporaryDirectory() as folder:
    (file := Path(folder, "buoys.toml")).write_text(scene_text())
    run(open_flight(scene=str(file)), script)
