"""A program written against the second release. It uses what that release added to the manual.

Run it in an empty folder. It ends with status 0 if all of it still works. `attach` opens a window,
so on Linux it needs a display.
"""

import contextlib
import io
import math
import pickle
import shutil
import sys
import time
from pathlib import Path

import numpy as np
import pyglet
from numpy.testing import assert_allclose
from PIL import Image

import spacesim
from spacesim import FlyController, Quaternion, QuaternionCamera, embed, errors, testing
from spacesim.cli import main

HERE = Path(__file__).parent
HALF = math.sqrt(0.5)
# Where `controller` ends.
POSITION = (15.062043664902376, 13.945753904365853, -26.11931115852112)
ORIENTATION = (0.7459273512757293, -0.015227039776898939, 0.3215229222583957, -0.5830810701273275)
VELOCITY = (15.46760089092502, 11.24012485758441, -35.073242200972366)


def same(actual, expected, within=1e-9):
    assert_allclose(np.array(actual, dtype=float), np.array(expected, dtype=float), atol=within)


@contextlib.contextmanager
def raises(kind):
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def rotations():
    quarter = Quaternion(HALF, 0, 0, HALF)
    for q in (
        Quaternion.from_axis_angle(axis=(0, 0, 1), angle=90, degrees=True),
        Quaternion.from_rotvec(v=(0, 0, 90), degrees=True),
        Quaternion.from_two_vectors(a=(1, 0, 0), b=(0, 2, 0)),
        Quaternion.from_euler("ZYX", (90, 0, 0), degrees=True),
        spacesim.slerp((1, 0, 0, 0), [0, 0, 0, 1], 0.5),
    ):
        same(q, quarter)
    same(quarter.to_rotvec(degrees=True), (0, 0, 90))
    same(quarter.to_euler("xyz", degrees=True), (0, 0, 90))
    same(quarter.to_axis_angle(degrees=True)[1], 90)
    same(quarter.left_matrix() @ Quaternion.identity(), quarter)
    same(spacesim.rodrigues_rotate((1, 0, 0), (0, 0, 1), 90, degrees=True), (0, 1, 0))
    matrix = spacesim.matrix_from_axis_angle((0, 0, 1), 90, degrees=True)
    same(spacesim.axis_angle_from_matrix(matrix, degrees=True)[1], 90)
    lens = spacesim.perspective(fov=math.pi / 2, aspect=2, near=1, far=3)
    same(lens, [(0.5, 0, 0, 0), (0, 1, 0, 0), (0, 0, -2, -3), (0, 0, -1, 0)])


def pickles():
    for camera in pickle.loads((HERE / "objects.pickle").read_bytes()):
        camera.yaw(-0.5)
        camera.move(forward=1)
        same(camera.position, (1, 2, 2), 1e-6)


def controller():
    camera = QuaternionCamera(position=(0, 0, 10))
    flying = FlyController(camera=camera, speed=5, max_dt=0.5)
    assert flying.camera is camera and FlyController(QuaternionCamera(), 2, 1.0).speed == 2
    for action in ("forward", "roll_left", "boost", "faster", "faster", "slower"):
        flying.press(action=action)
    for _ in range(30):
        flying.look(pitch=0.01, yaw=-0.02)
        flying.update(dt=1 / 50)
    flying.release(action="boost")
    camera.position[1] = 5
    flying.speed = 3
    flying.press("flight_assist")
    flying.update(0.31)
    flying.release_all()
    flying.update(2)
    same(camera.position, POSITION, 1e-12)
    same(camera.orientation, ORIENTATION, 1e-12)
    same(flying.velocity, VELOCITY, 1e-12)
    same(flying.view_matrix(), camera.view_matrix(), 0.3)
    with raises(ValueError):
        flying.press("lab")


def attaching():
    window = pyglet.window.Window(160, 90, visible=False)
    flying = FlyController(QuaternionCamera(position=(1, 2, 3)))
    Path("k.toml").write_text('[keys]\nforward = "Home"\n')
    attachment = embed.attach(
        window=window, controller=flying, record="r.toml", fov=1.0, keys="k.toml", mouse=False
    )
    assert isinstance(attachment, embed.Attachment)
    flying.press("forward")
    while flying.camera.position[2] > 2.9:
        time.sleep(0.02)
        pyglet.clock.tick()
    attachment.close()
    embed.attach(window, flying)
    window.close()
    command("trace r.toml -o r.tum")
    same(np.loadtxt("r.tum")[-1, 1:4], flying.camera.position, 0)


def snapshots():
    camera = QuaternionCamera(position=(0, 0, 4))
    model = HERE / "models" / "textured.glb"
    image = embed.snapshot(camera=camera, scene=model, size=(64, 48), fov=1.0, seconds=2)
    assert (image.mode, image.size) == ("RGB", (64, 48)) and max(image.getpixel((28, 20))) > 100
    assert embed.snapshot(camera, "empty", (8, 6)).size == (8, 6)
    with raises(errors.UserError):
        embed.snapshot(camera, "none.toml")


def draw(shot):
    """A renderer of the program's own: each direction has a colour, and the floor has squares."""
    name, camera, (width, height), fov, seconds = shot
    assert shot == testing.Shot(name, camera, size=shot.size, fov=fov, seconds=seconds)
    x, y = np.meshgrid(np.arange(width) + 0.5 - width / 2, height / 2 - np.arange(height) - 0.5)
    rays = np.dstack([x, y, np.full_like(x, -height / 2 / math.tan(fov / 2))])
    rays = rays @ camera.view_matrix()[:3, :3] / np.linalg.norm(rays, axis=2, keepdims=True)
    floor = camera.position + rays * (camera.position[1] / np.maximum(-rays[..., 1:2], 0.1))
    squares = np.sin(floor[..., :1]) * np.sin(floor[..., 2:]) * (rays[..., 1:2] < -0.1)
    return 0.5 + 0.3 * rays + 0.2 * squares


def own_pictures():
    flight, stored = HERE / "attached.toml", shutil.copytree(HERE / "drawn", "drawn")
    testing.assert_flight(flight, stored, draw=draw, tolerance=0, mean_tolerance=0.1)
    outcomes = testing.check_flights([flight], stored, draw=draw, tolerance=0, mean_tolerance=1)
    assert [outcome.passed for outcome in outcomes] == [True, True]
    shots = testing.render_shots(flight, draw=lambda shot: Image.new("RGBA", shot.size, "red"))
    assert list(shots) == ["shot-1", "shot-2"] and shots["shot-1"].mode == "RGBA"
    with raises(AssertionError):
        testing.assert_flight(flight, stored, draw=lambda shot: draw(shot)[::-1])
    grey = np.full((4, 4), 32896, np.uint16)
    assert testing.compare_images(grey, np.full((4, 4, 3), 0.5), 0, mean_tolerance=1).matches


def command(line, *more, status=0):
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            main([*line.split(), *more])
    except SystemExit as stop:
        assert stop.code == status, output.getvalue()
        return output.getvalue()
    raise AssertionError("main did not exit")


def commands():
    shutil.copy(HERE / "paths" / "more-columns.txt", "p.txt")
    shutil.copy(HERE / "models" / "house.stl", "house.stl")
    path = "p.txt --up z --axes FLU --time-unit ms --rate 2"
    columns = "--columns", "t x y z qx qy qz qw _"
    shown = "--view overview --mistake world-axes --scene house.stl --size 64x48"
    command(f"trace {path} -o p.tum", *columns)
    same(np.loadtxt("p.tum")[:, 0], np.arange(14) / 2)
    command(f"render {path} {shown} --no-hud -o a.png", *columns)
    # These would open a window. Without their key file they read their flags and stop.
    window = f"{shown} --quality low --keys none.toml"
    assert "none.toml" in command(f"play {path} {window}", *columns, status=2)
    assert "none.toml" in command(f"fly --up y {window}", status=2)
    assert "--quality" in command("bench --help")


if __name__ == "__main__":
    for part in (rotations, pickles, controller, snapshots, own_pictures, commands, attaching):
        part()
    assert "OpenGL" not in sys.modules
