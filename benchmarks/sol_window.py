"""The real window in the solar system, beside the same in `system`: launch, rest and memory."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.report import report

# It runs the window until `watch`, which follows every turn of the loop, has its figure.
PROGRAM = """
import os, resource, sys, time
from spacesim.app import loop
from spacesim.cli import main
from spacesim.flight.steps import Step
def done(figure):
    print(figure, flush=True)
    os._exit(0)
{watch}
frame = loop.App.frame
def watched(app):
    wait = frame(app)
    watch(app, app.shown)
    return wait
loop.App.frame = watched
main(["--scene", sys.argv[1]])
"""
FIRST_FRAME = """
def watch(app, sim):
    from OpenGL import GL
    GL.glFinish()
    done(time.time())
"""
FIRST_ANSWER = """
def watch(app, sim):
    app.input_state.press("roll_left")
    if any(sim.ship.motion.rates()):
        done(time.time())
"""
CORES_AT_REST = """
marks = []
def watch(app, sim):
    if sim.seconds > (8, 38)[len(marks)]:
        marks.append((time.process_time(), time.time()))
    if len(marks) == 2:
        done((marks[1][0] - marks[0][0]) / (marks[1][1] - marks[0][1]))
"""
MEGABYTES_OF_A_GRAND_TOUR = """
go, descend = Step(press="go_to", seconds=14), Step(hold=("forward",), seconds=4)
steps, due = [Step(press="next_target"), go, descend] * 15, [4.0]
def watch(app, sim):
    if sim.seconds > due[0] and not steps:
        done(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3)
    if sim.seconds > due[0]:  # each step is done at once, and then there is time to look
        app.flight.perform(step := steps.pop(0))
        due[0] = sim.seconds + (3 if step.seconds else 0)
"""


def figure(watch, scene, **environment):
    command = [sys.executable, "-c", PROGRAM.format(watch=watch), scene]
    return float(subprocess.check_output(command, env={**os.environ, **environment}))


def seconds(watch, scene, **environment):
    start = time.time()
    return figure(watch, scene, **environment) - start


with tempfile.TemporaryDirectory() as folder:
    report(
        "with empty caches: a key is answered",
        seconds(FIRST_ANSWER, "sol", XDG_CACHE_HOME=folder),
        "s",
        4,
    )
with tempfile.TemporaryDirectory() as folder:
    for caches in ("empty", "full"):
        megabytes = figure(MEGABYTES_OF_A_GRAND_TOUR, "sol", XDG_CACHE_HOME=folder)
        report(f"memory, a visit to every body, {caches} caches", megabytes, "MB", 500)

ours, theirs = (figure(CORES_AT_REST, scene) for scene in ("sol", "system"))
report(
    "at rest, over `system`", ours / theirs, "x", 1, detail=f"{ours:.2f} against {theirs:.2f} cores"
)
report("at rest, with the clock running", ours, "cores", 0.1)
pairs = [(seconds(FIRST_FRAME, "sol"), seconds(FIRST_FRAME, "system")) for _ in range(9)]
ours, theirs = map(statistics.median, zip(*pairs, strict=True))
report(
    "launch to first frame, over `system`",
    ours / theirs,
    "x",
    1.3,
    detail=f"{ours:.2f} s against {theirs:.2f} s",
)
