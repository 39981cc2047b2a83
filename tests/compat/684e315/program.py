"""A program written against release 684e315. It uses what that release added to the manual.

Run it in an empty folder. It ends with status 0 if all of it still works. `attach` opens a window,
so on Linux it needs a display.
"""

import contextlib
import copy
import io
import math
import pickle
import shutil
import sys
from pathlib import Path

import numpy as np
import pyglet
from numpy.testing import assert_allclose

import spacesim
from spacesim import FlyController, QuaternionCamera, Trajectory, embed, errors, testing
from spacesim.cli import main
from spacesim.files.tum import camera_to_tum, tum_to_camera

HERE = Path(__file__).parent


def same(actual, expected, within=1e-9):
    assert_allclose(np.array(actual, float), np.array(expected, float), rtol=0, atol=within)


@contextlib.contextmanager
def raises(kind):
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def command(line, *more, status=0):
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            main([*line.split(), *more])
    except SystemExit as stop:
        assert stop.code == status, output.getvalue()
        return output.getvalue()
    raise AssertionError("main did not exit")


def cameras():
    camera = QuaternionCamera(position=(0, 0, 10))
    same([camera.right, camera.up, camera.forward], [(1, 0, 0), (0, 1, 0), (0, 0, -1)])
    same(camera.project(points=(0, 5, 0), fov=math.pi / 2, size=(640, 360)), (320, 90, 10))
    same(camera.ray(pixel=(320, 180), fov=1.0, size=(640, 360)), (0, 0, -1))
    camera.fit(points=[(-1, -1, 0), (1, 1, 0)], fov=math.pi / 2, aspect=1)
    same(camera.position, (0, 0, 1))
    twin = copy.copy(camera)
    camera.turn_about(axis=(0, 2, 0), angle=math.pi / 2)
    same([camera.forward, twin.forward], [(-1, 0, 0), (0, 0, -1)])
    same(np.diag(spacesim.orthographic(height=2, aspect=2, near=1, far=3)), (0.5, 1, -1, 1))
    same(camera_to_tum(tum_to_camera(np.array([[0, 0.6, 0, 0.8]]))), [(0, 0.6, 0, 0.8)])

    tour = Trajectory([0, 2], [(0, 0, 0), (2, 0, 0)], [(1, 0, 0, 0)] * 2)
    tour.set_fovs(times=[0, 2], fovs=[60, 40])
    assert tour.fovs() == [(0, 60), (2, 40)] and tour.fov_at(seconds=1) == 50


def fly_on(controller):
    """One more second. Returns the numbers that `continued.txt` holds for each pickle."""
    for _ in range(50):
        controller.update(1 / 50)
    camera = controller.camera
    return [*camera.position, *camera.rotation_matrix().ravel(), *controller.target, controller.fov]


def pickles():
    controllers = pickle.loads((HERE / "controllers.pickle").read_bytes())
    modes = [controller.mode for controller in controllers]
    assert modes == ["free", "level", "orbit", "orbit", "free", "free"]
    assert [controller.enabled for controller in controllers] == [True] * 5 + [False]
    for controller, expected in zip(controllers, np.loadtxt(HERE / "continued.txt"), strict=True):
        for twin in (copy.deepcopy(controller), pickle.loads(pickle.dumps(controller)), controller):
            same(fly_on(twin), expected)

    tour, shot, outcome, difference = pickle.loads((HERE / "objects.pickle").read_bytes())
    assert isinstance(tour, Trajectory) and tour.fov_at(1) == 50
    assert isinstance(shot, testing.Shot) and shot.camera.latest_turn.angle == 0.5
    assert isinstance(outcome, testing.Outcome) and str(outcome) == "ok     f/a: fine"
    assert isinstance(difference, testing.Difference) and difference.pixels == 16


def controller():
    flying = FlyController(
        QuaternionCamera(position=(0, -8, 0)),
        speed=2,
        mode="orbit",
        up=(0, 0, 1),
        target=(0, 0, 0),
        glide=0,
        fov=math.pi / 2,
        constrain=None,
    )
    same(flying.camera.forward, (0, 1, 0))
    flying.dolly(factor=0.5)
    flying.update(0.1)
    flying.pan(right=0.25, up=0)
    flying.update(0.1)
    same([flying.camera.position, flying.target, flying.up], [(2, -4, 0), (2, 0, 0), (0, 0, 1)])
    flying.look(0, math.pi / 2)
    flying.update(0.1)
    same(flying.camera.position, (6, 0, 0))

    flying.mode, flying.glide, flying.velocity = "level", 1, (0, 0, -3)
    flying.target, flying.up, flying.fov = (1, 2, 3), (0, 0, 2), 1.0
    flying.constrain = lambda position: np.maximum(position, 0)
    flying.press("zoom_in")
    flying.update(0.1)
    assert flying.fov < 1 and flying.camera.position[2] == 0
    flying.enabled = False
    flying.press("mode")
    flying.update(0.1)
    assert flying.mode == "level"
    with raises(ValueError):
        flying.mode = "sideways"


def recording():
    assert embed.key_actions()["W"] == embed.key_actions(keys=HERE / "keys.toml")["I"] == "forward"
    flying = FlyController(QuaternionCamera(position=(1, 2, 3)), mode="level")
    with embed.record(controller=flying, path="r.toml", size=(32, 18)) as recorded:
        assert isinstance(recorded, embed.Recording)
        flying.press("forward")
        flying.update(0.1)
        recorded.size = (16, 9)
        assert recorded.shot(name="door", size=(8, 8)) == "door"
        flying.press("screenshot")
        flying.update(0.1)
    recorded.close()
    shots = testing.render_shots("r.toml", draw=draw)
    assert {name: shots[name].size for name in shots} == {"door": (8, 8), "shot-2": (16, 9)}
    command("trace r.toml -o r.tum")
    same(np.loadtxt("r.tum")[-1, 1:4], flying.camera.position, 0)


def draw(shot, dark=False):
    """A renderer of the program's own: each direction has a colour, and the floor has squares."""
    width, height = shot.size
    pixels = np.indices((width, height)).T.reshape(-1, 2) + 0.5
    rays = shot.camera.ray(pixels, shot.fov, shot.size).reshape(height, width, 3)
    eye = shot.camera.position
    floor = eye + rays * (eye[1] / np.maximum(-rays[..., 1:2], 0.1))
    squares = np.sin(floor[..., :1]) * np.sin(floor[..., 2:]) * (rays[..., 1:2] < -0.1)
    return (0.5 + 0.3 * rays + 0.2 * squares) * (0.5 if dark else 1)


def draw_dark(shot):
    return draw(shot, dark=True)


def own_pictures():
    flight, stored = HERE / "recorded.toml", shutil.copytree(HERE / "drawn", "drawn")
    testing.assert_flight(flight, stored, draw=draw, tolerance=0, mean_tolerance=0.1)
    testing.assert_flight(flight, stored, draw=draw_dark, variant="dark")
    with raises(AssertionError):
        testing.assert_flight(flight, stored, draw=draw_dark)
    outcomes = testing.check_flights([flight], stored, draw=draw_dark, accept=True)
    assert [(baseline.stem, passed) for baseline, passed, _ in outcomes] == [
        ("door", True),
        ("shot-2", True),
    ]
    testing.assert_flight(flight, stored, draw=draw_dark)

    plain, clock = np.zeros((2, 40, 60))
    clock[5:10, 20:50] = 1
    matches, pixels, allowed, mean, image, sizes = testing.compare_images(
        clock, plain, ignore=[(20, 5, 30, 5)]
    )
    assert (matches, pixels, allowed, mean) == (True, 0, 0, 0)
    assert image.size == sizes[0] == sizes[1] == (60, 40)


def snapshots():
    camera = QuaternionCamera(position=(0, 0, 4))
    model = HERE / "models" / "draco.glb"
    image = embed.snapshot(camera, model, (64, 48), sky="studio", up="y")
    assert min(image.getpixel((0, 0))) > 10
    assert embed.snapshot(camera, "sol", (8, 6), date="2024-04-08T18:17Z").size == (8, 6)
    with raises(errors.UserError):
        embed.snapshot(camera, "none.toml")
    assert errors.nearest("forwrd", ["forward", "back"]) == "forward"


def commands():
    Path("f.toml").write_text('scene = "empty"\nsize = [32, 18]\n[[step]]\nshot = "a"\n')
    command("check f.toml --variant v --accept --shot a --report r.html")
    command("check f.toml --variant v --tolerance 0 --mean-tolerance 0")
    command("check f.toml", status=1)
    command("render f.toml --shot a --size 64x36 --sky none --mode level -o a.png")
    command("trace f.toml --scene sol --date 2024-04-08 -o f.tum")
    assert "# spacesim date: 2024-04-08" in Path("f.tum").read_text()
    # This would open a window. Without its key file it reads its flags and stops.
    assert "none.toml" in command("play f.toml --shot a --keys none.toml", status=2)


def attaching():
    flying = FlyController(QuaternionCamera())
    windows = [pyglet.window.Window(160, 90, visible=False) for _ in range(2)]
    first, _ = [embed.attach(window, flying) for window in windows]
    first.close()
    for window in windows:
        window.close()


if __name__ == "__main__":
    cameras()
    pickles()
    controller()
    recording()
    own_pictures()
    snapshots()
    commands()
    attaching()
    assert "OpenGL" not in sys.modules
