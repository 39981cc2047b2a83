"""Where users wait, as ratios to the release 684e315, which is taken from git and run in turn."""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import chdir
from importlib.util import find_spec
from pathlib import Path

import tomli_w

from benchmarks.report import report
from benchmarks.watching import SECONDS_TO_FIRST_ANSWER, cores_at_rest

RELEASE, ROOT = "684e315", Path(__file__).absolute().parents[1]
SHOTS, VIDEO_SECONDS = 200, 6

COMPARE = """
import sys, timeit
from PIL import Image
tool, first, second = sys.argv[1:]
a, b = (Image.open(name).convert("RGB") for name in (first, second))
if tool == "ours":
    from spacesim.testing import compare_images as compare
else:
    import numpy
    from pybind11_pixelmatch import pixelmatch as compare
    a, b = (numpy.array(picture.convert("RGBA")) for picture in (a, b))
print(min(timeit.repeat(lambda: compare(a, b), number=1, repeat=12)))
"""


def python(root, *arguments, is_cold=False, **changes):
    """What Python prints, with the package from `root`. Each root keeps caches of its own."""
    with tempfile.TemporaryDirectory() as empty:
        caches = empty if is_cold else Path(f"caches-{root.name}").absolute()
        changes |= {"PYTHONPATH": str(root), "XDG_CACHE_HOME": str(caches)}
        environment = os.environ | changes | {"STARTED": str(time.time())}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        command = [sys.executable, "-P", *map(str, arguments)]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout


def command(*arguments, **how):
    """Returns a function that times one of our commands."""

    def seconds(root):
        start = time.perf_counter()
        python(root, "-m", "spacesim", *(str(a).format(root.name) for a in arguments), **how)
        return time.perf_counter() - start

    return seconds


def program(*arguments, **how):
    """Returns a function that gives the figure which a program prints last."""
    return lambda root: float(python(root, "-c", *arguments, **how).split()[-1])


def in_turns(what, measure, most, times=3, unit="s"):
    pairs = [(measure(ROOT), measure(released)) for _ in range(times)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    report(what, ours / theirs, "x", most, detail=f"{ours:.3g} against {theirs:.3g} {unit}")
    return ours


def comparing():
    for size in ("640x360", "1920x1080"):
        for name, seconds in (("a.png", 0), ("b.png", 1)):  # everything has moved in the second
            command("render", "video.toml", "--at", seconds, "--size", size, "-o", name)(ROOT)
        for kind, other, most in (("identical", "a.png", 0.02), ("different", "b.png", 0.33)):
            what = f"compare_images, {size}, {kind}"
            ours = in_turns(what, program(COMPARE, "ours", "a.png", other), most)
            if find_spec("pybind11_pixelmatch"):
                theirs = program(COMPARE, "pixelmatch", "a.png", other)(ROOT)
                report(
                    "  over pybind11-pixelmatch", ours / theirs, "x", detail=f"its {theirs:.3g} s"
                )


def checking():
    steps = [{"turn": [0, 0, 360 / SHOTS], "shot": f"shot-{n}"} for n in range(SHOTS)]
    Path("shots.toml").write_text(tomli_w.dumps({"size": [640, 360], "step": steps}))
    check = "check", "shots.toml", "--baselines", "baselines-{}"
    in_turns(f"check --update of {SHOTS} shots", command(*check, "--update"), 0.65, times=2)
    in_turns(f"check of {SHOTS} shots", command(*check), 0.6, times=2)


def starting():
    in_turns("spacesim --help", command("--help"), 0.4, times=9)
    in_turns("with empty caches: render", command("render", "-o", "a.png", is_cold=True), 0.55)
    first_answer = program(SECONDS_TO_FIRST_ANSWER, "--scene", "sol", is_cold=True)
    in_turns("with empty caches: a key is answered in sol", first_answer, 0.5)


def video():
    render = "render", "video.toml", "-o", "a.mp4"
    in_turns("a video of the opening view", command(*render), 0.5)
    seconds = statistics.median(command(*render, "--quality", "low")(ROOT) for _ in range(3))
    report("the same at --quality low, over its length", seconds / VIDEO_SECONDS, "x", 1)


def frames():
    def pythons_share(root):
        bench = "-m", "spacesim", "bench", "video.toml", "--json"
        runs = (json.loads(python(root, *bench, GALLIUM_NOOP="1")) for _ in range(3))
        return min(run["python_ms_median"] for run in runs)  # a busy machine adds up to 70%

    in_turns("Python's share of a frame", pythons_share, 0.75, unit="ms")
    # If its first still frame is slow, a window rests without supersampling and takes half as much.
    in_turns("at rest in the opening view", program(cores_at_rest(5, 11)), 0.6, unit="cores")


with tempfile.TemporaryDirectory() as folder, chdir(folder):
    archive = subprocess.check_output(["git", "archive", RELEASE, "spacesim", "assets"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(released := Path(folder, RELEASE), filter="data")
    flying = {"hold": ["forward", "roll_left"], "seconds": VIDEO_SECONDS}
    Path("video.toml").write_text(tomli_w.dumps({"step": [flying]}))
    for root in (ROOT, released):  # so that the caches are full
        command("render", "video.toml", "--fps", 1, "-o", "a.gif")(root)
    for part in (comparing, checking, starting, video, frames):
        if not sys.argv[1:] or part.__name__ in sys.argv[1:]:
            part()
