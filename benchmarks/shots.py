"""What a report adds to `spacesim check`, and what a video and a second `snapshot` cost."""

import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from pathlib import Path

import numpy as np
import tomli_w

from benchmarks.report import report, whole_process
from benchmarks.shapes import ball
from spacesim import QuaternionCamera
from spacesim.defaults import PICTURE_SIZE
from spacesim.editions import FIRST
from spacesim.embed import offscreen, snapshot
from spacesim.files.scenes import read_scene
from spacesim.world.frame import Pane

SHOTS, FAILURES = 200, 20


def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def write_flight(error):
    """Shots of the opening view. Every tenth is off by `error` degrees."""
    steps = []
    for n in range(SHOTS):
        off = error * (n % (SHOTS // FAILURES) == 0)
        steps += [{"turn": [0, 0, 1.8 + off], "shot": f"shot-{n}"}, {"turn": [0, 0, -off]}]
    Path("f.toml").write_text(tomli_w.dumps({"size": [640, 360], "step": steps}))


def check(*flags):
    command = [sys.executable, "-m", "spacesim", "check", "f.toml", *flags]
    return subprocess.run(command, capture_output=True, text=True).stdout


def measure_report():
    write_flight(error=0)
    check("--update")
    write_flight(error=2)
    flags = "--report", "r.html"
    runs = [seconds(check, *given) for given in ((), flags, flags, ())]  # which evens out a trend
    plain, reported = (runs[0] + runs[3]) / 2, (runs[1] + runs[2]) / 2
    assert f"{FAILURES} failed, {SHOTS - FAILURES} passed" in Path("r.html").read_text("utf-8")
    detail = f"{reported:.1f} s against {plain:.1f} s"
    report("200 shots with a report, over none", reported / plain, "x", most=1.2, detail=detail)
    report("that report, with 20 failures", Path("r.html").stat().st_size / 1e6, "MB", most=25)


def measure_snapshot():
    ball(300_000, textured=True).export("ball.glb")
    camera, scene = QuaternionCamera((0, 0, 2.5)), read_scene(Path("ball.glb"))
    pane = Pane("", (0.0, 0.0, 2.5), camera.rotation_matrix())

    def bare():
        return list(
            offscreen.snapshot_image("ball", scene, pane, 60.0, 0.0, FIRST.look, PICTURE_SIZE)
        )

    rounds = np.array([(seconds(snapshot, camera, "ball.glb"), seconds(bare)) for _ in range(12)])
    ours, drawing = np.median(rounds[1:], axis=0)
    detail = f"{ours * 1e3:.0f} ms against {drawing * 1e3:.0f} ms"
    report("a second snapshot, over drawing one frame", ours / drawing, "x", 1.5, detail=detail)


def measure_video():
    Path("video.toml").write_text('[[step]]\nhold = ["forward", "roll_left"]\nseconds = 6')
    for quality in ("high", "low"):
        taken, _ = whole_process("render", "video.toml", "--quality", quality, "-o", "a.mp4")
        report(
            f"a video at {quality} quality, over its length",
            taken / 6,
            "x",
            detail=f"{taken:.1f} s",
        )


with tempfile.TemporaryDirectory() as folder, chdir(folder):
    measure_snapshot()
    measure_report()
    measure_video()
