"""From launch to the first frame, beside an empty window; and the import, beside NumPy's."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.report import report

EMPTY = """
import os, pyglet
pyglet.options["shadow_window"] = False
from OpenGL import GL
config = pyglet.gl.Config(major_version=2, minor_version=1, double_buffer=True, depth_size=24)
window = pyglet.window.Window(1280, 720, config=config)
GL.glClear(GL.GL_COLOR_BUFFER_BIT)
window.flip()
GL.glFinish()
os._exit(0)
"""
OURS = """
import os
from spacesim.app import loop
from spacesim.cli import main
frame = loop.App.frame
def first(app):
    frame(app)
    from OpenGL import GL
    GL.glFinish()
    os._exit(0)
loop.App.frame = first
main([])
"""


def seconds(code, **environment):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], env={**os.environ, **environment}, check=True)
    return time.perf_counter() - start


def in_turns(ours, theirs, times):
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(times)]
    a, b = map(statistics.median, zip(*pairs, strict=True))
    return a / b, f"{a:.3f} s against {b:.3f} s"


with tempfile.TemporaryDirectory() as folder:
    subprocess.run(
        [sys.executable, "-m", "spacesim", "render", "-o", f"{folder}/a.png"], check=True
    )
    ratio, detail = in_turns(OURS, EMPTY, 9)
    report("launch to first frame", ratio, "x", 2, detail=detail)
    report(
        "the same, the first time ever", seconds(OURS, XDG_CACHE_HOME=folder) / seconds(EMPTY), "x"
    )
ratio, detail = in_turns("import spacesim", "import numpy", 25)
report("import spacesim, over import numpy", ratio, "x", 1.5, detail=detail)
