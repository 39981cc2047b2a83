"""The real window in the solar system, beside the same in `system`: launch, rest and memory."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.report import report
from benchmarks.watching import SECONDS_TO_FIRST_ANSWER, cores_at_rest, watching

SECONDS_TO_FIRST_FRAME = watching("""
def watch(app, sim):
    from OpenGL import GL
    GL.glFinish()
    done(time.time() - float(os.environ["STARTED"]))
""")
MEGABYTES_OF_A_GRAND_TOUR = watching("""
from spacesim.flight.steps import Step
go, descend = Step(press="go_to", seconds=14), Step(hold=("forward",), seconds=4)
steps, due = [Step(press="next_target"), go, descend] * 15, [4.0]
def watch(app, sim):
    if sim.seconds > due[0] and not steps:
        done(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3)
    if sim.seconds > due[0]:  # each step is done at once, and then there is time to look
        app.flight.perform(step := steps.pop(0))
        due[0] = sim.seconds + (3 if step.seconds else 0)
""")


def figure(program, scene, **changes):
    environment = os.environ | changes | {"STARTED": str(time.time())}
    command = [sys.executable, "-c", program, "--scene", scene]
    return float(subprocess.check_output(command, env=environment))


with tempfile.TemporaryDirectory() as folder:
    report(
        "with empty caches: a key is answered",
        figure(SECONDS_TO_FIRST_ANSWER, "sol", XDG_CACHE_HOME=folder),
        "s",
        4,
    )
with tempfile.TemporaryDirectory() as folder:
    for caches in ("empty", "full"):
        megabytes = figure(MEGABYTES_OF_A_GRAND_TOUR, "sol", XDG_CACHE_HOME=folder)
        report(f"memory, a visit to every body, {caches} caches", megabytes, "MB", 500)

ours, theirs = (figure(cores_at_rest(8, 38), scene) for scene in ("sol", "system"))
report(
    "at rest, over `system`", ours / theirs, "x", 1, detail=f"{ours:.2f} against {theirs:.2f} cores"
)
report("at rest, with the clock running", ours, "cores", 0.1)
pairs = [
    (figure(SECONDS_TO_FIRST_FRAME, "sol"), figure(SECONDS_TO_FIRST_FRAME, "system"))
    for _ in range(9)
]
ours, theirs = map(statistics.median, zip(*pairs, strict=True))
report(
    "launch to first frame, over `system`",
    ours / theirs,
    "x",
    1.3,
    detail=f"{ours:.2f} s against {theirs:.2f} s",
)
