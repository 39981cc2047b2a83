"""The real loop at rest in the opening view: its processor time, and how soon a key is answered."""

import random
import time

import numpy as np

from benchmarks.live import run, send
from benchmarks.report import report
from benchmarks.stage import SIZE, reference, renderer, window
from spacesim.files.flights import open_flight

loaded = open_flight()
renderer.image(loaded.playable.player().frame_at(0), SIZE)  # so that the textures are in the cache
load = np.median([reference.frame() for _ in range(40)])


def cores(flips, what, most):
    time.sleep(3)
    flips.clear()
    start, used = time.perf_counter(), time.process_time()
    time.sleep(12)
    used = (time.process_time() - used) / (time.perf_counter() - start)
    low, usual, high = np.percentile(np.diff([when for when, _ in flips]), [5, 50, 95]) * 1e3
    detail = f"a picture every {usual:.0f} ms (nine in ten {low:.0f} to {high:.0f})"
    report(what, used, "cores", most, detail=f"{detail}; load {load * 1e3:.1f} ms")


def answer(app, flips):
    """From a key to the first moved frame, in ordinary frames."""
    time.sleep(1.3 + random.random() / 4)
    before, start = app.shown.ship.orientation, time.perf_counter()
    flips.clear()
    send(app.input_state.press, "roll_left")
    time.sleep(0.35)
    moved = [when for when, attitude in flips if attitude != before]
    send(app.input_state.release, None)
    send(app.input_state.press, "reset")
    return (moved[0] - start) / np.median(np.diff(moved))


def script(app, flips):
    cores(flips, "at rest", 0.5)
    send(window.dispatch_event, "on_deactivate")
    cores(flips, "at rest, without focus", 0.15)
    send(window.dispatch_event, "on_activate")
    answers = [answer(app, flips) for _ in range(30)]
    detail = f"nine in ten within {np.percentile(answers, 90):.1f}"
    report("from a key to the first moved frame", np.median(answers), "frames", 2, detail=detail)


run(loaded, script)
