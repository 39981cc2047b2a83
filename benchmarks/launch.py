"""From launch to a picture, beside an empty window; and the import, beside NumPy's."""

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
SHARP = """
import os, time
from spacesim.app import loop
from spacesim.cli import main
frame, unfinished = loop.App.frame, [time.time()]
def watch(app):
    wait = frame(app)
    if app.screen.state.name != "AT_REST":
        unfinished.append(time.time())
    elif time.time() > unfinished[-1] + 3:  # so no finer texture is still to come
        print(unfinished[-1], flush=True)
        os._exit(0)
    return wait
loop.App.frame = watch
main([])
"""
RENDER = """
import os
from spacesim.cli import main
main(["render", "-o", os.environ["XDG_CACHE_HOME"] + "/view.png"])
"""


def seconds(code, **environment):
    """Until the program ends, or until the moment that it prints."""
    start, command = time.time(), [sys.executable, "-c", code]
    request = subprocess.check_output(command, env={**os.environ, **environment})
    return (float(request) if code is SHARP else time.time()) - start


def first_time_ever(code):
    """With empty caches: ours of textures, and Mesa's of shaders."""
    with tempfile.TemporaryDirectory() as folder:
        return seconds(code, XDG_CACHE_HOME=folder)


def in_turns(ours, theirs, times, run=seconds):
    pairs = [(run(ours), seconds(theirs)) for _ in range(times)]
    a, b = map(statistics.median, zip(*pairs, strict=True))
    return a / b, f"{a:.3f} s against {b:.3f} s"


seconds(SHARP)  # so that the caches are full
ratio, detail = in_turns(OURS, EMPTY, 9)
report("launch to first frame", ratio, "x", 2, detail=detail)
for what, code in (("first frame", OURS), ("window sharp", SHARP), ("render", RENDER)):
    ratio, detail = in_turns(code, EMPTY, 5, first_time_ever)
    report(f"with empty caches: {what}", ratio, "x", detail=detail)
ratio, detail = in_turns("from spacesim import *", "import numpy", 25)
report("import of all public names, over import numpy", ratio, "x", 1.5, detail=detail)
