"""Our pictures inside another program: the same from anywhere, and with no trace left in it."""

import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from helpers import MARKER_SCENE, environment, wait_for, write
from PIL import Image

from spacesim import MatrixCamera, QuaternionCamera
from spacesim.embed import render_process, snapshot
from spacesim.errors import UserError
from spacesim.files.flights import open_flight
from spacesim.testing import compare_images, render_shots

START = """
import os, sys
from spacesim.testing import render_shots
def check():
    image = render_shots("f.toml")["a"]
    assert (image.getpixel((16, 9)), image.getpixel((0, 0))) == ((255, 0, 0), (0, 0, 0))
"""


@pytest.fixture(autouse=True)
def flight(elsewhere):
    write("s.toml", MARKER_SCENE)
    write("f.toml", 'scene = "s.toml"\nsize = [32, 18]\n[[step]]\nshot = "a"\n')


def script(code, **changes):
    """Runs a file with no `if __name__ == "__main__"`, and gives what it prints."""
    command = [sys.executable, "-W", "error", write("script.py", START + code)]
    result = subprocess.run(command, env=environment(**changes), capture_output=True, timeout=600)
    assert (result.returncode, result.stderr.decode()) == (0, "")
    return result.stdout.decode().split()


def test_any_thread_gets_the_same_picture(cli):
    first = render_shots("f.toml")["a"]
    with ThreadPoolExecutor(4) as pool:
        images = list(pool.map(lambda _: render_shots("f.toml")["a"], range(8)))
        assert pool.submit(cli, "render", "f.toml", "-o", "a.png", "--no-hud").result()[0] == 0
    assert first.getpixel((16, 9)) == (255, 0, 0)
    assert {image.tobytes() for image in (*images, Image.open("a.png"))} == {first.tobytes()}


@pytest.mark.posix
def test_a_forked_child_and_its_parent_both_go_on():
    script("""
import warnings
warnings.filterwarnings("ignore", ".*fork")  # Python 3.12 warns of NumPy's threads
check()
if (child := os.fork()) == 0:
    check()
    sys.exit()
check()
assert os.waitpid(child, 0)[1] == 0
check()
""")


def test_neither_pyglet_nor_opengl_is_loaded_or_set():
    code = """
import spacesim, spacesim.embed
check()
print("loaded", *({"pyglet", "OpenGL"} & set(sys.modules)), os.environ["PYOPENGL_PLATFORM"])
import OpenGL
print(OpenGL.ERROR_CHECKING)
"""
    assert script(code, PYOPENGL_PLATFORM="osmesa") == ["loaded", "osmesa", "True"]


def test_importing_spacesim_loads_numpy_alone():
    code = "import sys, spacesim; print(*{'pyglet', 'OpenGL', 'msgspec', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], env=environment()).split() == []


def test_attach_loads_neither_the_game_nor_the_renderer():
    code = "import sys; from spacesim.embed import attach; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], env=environment(), text=True)
    assert "spacesim.control.controller" in modules
    assert not any(f"spacesim.{name}" in modules for name in ("flight", "hud", "render", "app"))


@pytest.mark.xdist_group("screen")
def test_before_during_and_after_the_programs_own_window(screen):
    code = """
import pyglet
from pyglet import gl
for _ in range(2):
    check()
    window = pyglet.window.Window(64, 64)
    gl.glClearColor(0, 1, 0, 1)
    check()
    window.clear()
    gl.glReadPixels(0, 0, 1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixel := (gl.GLubyte * 4)())
    gl.glGetIntegerv(gl.GL_CONTEXT_PROFILE_MASK, profile := gl.GLint())
    print(pixel[1], profile.value == gl.GL_CONTEXT_CORE_PROFILE_BIT)
    window.close()
check()
"""
    assert script(code, **screen) == ["255", "True"] * 2


def is_running(pid):
    if sys.platform != "win32":
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        return state.strip()[:1] not in (b"", b"Z")
    import _winapi

    try:
        return _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid), 0)
    except OSError:
        return False


def test_the_helper_ends_with_a_parent_that_dies_in_mid_job():
    write("long.toml", 'scene = "s.toml"\n[[step]]\nhold = "soak"\nseconds = 80000\nshot = "a"')
    (pid,) = script("""
import threading
from spacesim.embed import render_process
check()
print(render_process._process.process.pid, flush=True)
threading.Timer(1, os._exit, [0]).start()
render_shots("long.toml")
""")
    wait_for(lambda: not is_running(int(pid)), "the render process to end")


def test_a_helper_that_has_died_is_replaced_and_its_errors_come_through():
    first = render_shots("f.toml")["a"]
    render_process._process.process.kill()
    render_process._process.process.wait()
    assert render_shots("f.toml")["a"] == first
    with pytest.raises(UserError, match="ended with status 3"):
        list(render_process.run(os._exit, 3))
    with pytest.raises(UserError, match="no such file"):
        list(render_process.run(open_flight, "none.toml"))
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        list(render_process.run(divmod, 1, 0))
    unfinished = render_process.run(range, 10**9)
    assert next(unfinished) == 0
    unfinished.close()
    assert list(render_process.run(range, 2)) == [0, 1]


def test_a_snapshot_is_what_render_draws(cli):
    cli("render", "-o", "a.png", "--size", "320x180", "--at", 30, "--no-hud")
    camera = QuaternionCamera()
    camera.look_at((12, -5, -100), up=(0.1, 1, 0))
    assert compare_images(snapshot(camera, size=(320, 180), seconds=30), "a.png").pixels == 0
    assert not compare_images(snapshot(camera, size=(320, 180)), "a.png").matches


def test_a_snapshot_has_the_cameras_drift_and_the_field_of_view():
    (camera := MatrixCamera()).set_matrix(np.diag([2, 1, 1]))
    red = np.asarray(snapshot(camera, Path("s.toml"), (300, 200), fov=math.pi / 2))[..., 0] / 255
    assert red.sum() == pytest.approx(2 * math.pi * (100 * math.tan(math.asin(0.2))) ** 2, rel=0.01)


@pytest.mark.parametrize("bad", [{"fov": 60}, {"size": (0, 5)}, {"seconds": math.nan}])
def test_a_snapshot_refuses_what_is_out_of_range(bad):
    with pytest.raises(ValueError):
        snapshot(QuaternionCamera(), **bad)


@pytest.mark.parametrize("unbuffered", ["1", None])
def test_what_pythons_start_up_prints_does_not_disturb_the_pictures(unbuffered):
    write("site/sitecustomize.py", 'print("hello " * 20_000, end="")')
    path = os.pathsep.join([str(Path("site").absolute()), environment()["PYTHONPATH"]])
    assert set(script("check()", PYTHONPATH=path, PYTHONUNBUFFERED=unbuffered)) == {"hello"}


def test_a_snapshot_reads_its_model_once_and_again_when_a_file_changes(caplog):
    write("m.obj", "mtllib m.mtl\nusemtl paint\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\n")

    def middle(distance=5):
        return snapshot(QuaternionCamera((0, 0, distance)), "m.obj", (9, 9)).getpixel((4, 4))

    assert np.ptp(middle()) < 40  # grey, while its material is missing
    caplog.clear()
    write("m.mtl", "newmtl paint\nKd 1 0 0")
    assert np.argmax(middle()) == np.argmax(middle(6)) == 0
    snapshot(QuaternionCamera(), "empty", (9, 9))
    render_process._stop()
    assert np.argmax(middle()) == 0 and caplog.text.count("assuming") == 1
    write("m.mtl", "newmtl paint\nKd 0 0 1")
    assert np.argmax(middle()) == 2 and caplog.text.count("assuming") == 2
