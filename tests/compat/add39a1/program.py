"""A program written against release add39a1. It uses every public name of that release.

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
from spacesim import (
    Camera,
    EulerCamera,
    FlyController,
    MatrixCamera,
    Quaternion,
    QuaternionCamera,
    Trajectory,
    axis_angle_from_matrix,
    matrix_from_axis_angle,
    nlerp,
    orthographic,
    perspective,
    rodrigues_rotate,
    slerp,
    squad,
)
from spacesim.camera import PRECISIONS, Precision
from spacesim.cli import main
from spacesim.embed import Attachment, Recording, attach, key_actions, record, snapshot
from spacesim.errors import UserError, counted, missing_extra, nearest, reason, unknown
from spacesim.files.tum import camera_to_tum, tum_to_camera
from spacesim.rotation import IDENTITY
from spacesim.testing import (
    Difference,
    Outcome,
    Shot,
    assert_flight,
    assert_image,
    check_flights,
    compare_images,
    render_shots,
)

HERE = Path(__file__).parent
HALF = math.sqrt(0.5)
RIGHT_ANGLE = math.pi / 2


def same(actual, expected, within=1e-9):
    assert_allclose(np.array(actual, float), np.array(expected, float), rtol=0, atol=within)


@contextlib.contextmanager
def raises(kind):
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def command(line, status=0):
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            main(arguments=line.split())
    except SystemExit as stop:
        assert stop.code == status, output.getvalue()
        return output.getvalue()
    raise AssertionError("main did not exit")


def rotations():
    q = Quaternion.from_axis_angle(axis=(0, 0, 1), angle=90, degrees=True)
    same([q.w, q.x, q.y, q.z], (HALF, 0, 0, HALF))
    for twin in (
        Quaternion.from_euler("ZYX", (90, 0, 0), degrees=True),
        Quaternion.from_matrix(q.to_matrix()),
        Quaternion.from_polar(*q.to_polar()),
        Quaternion.from_rotvec(q.to_rotvec(degrees=True), degrees=True),
        Quaternion.from_two_vectors((1, 0, 0), (0, 1, 0)),
        Quaternion.from_xyzw(q.to_xyzw()),
        (q * 2).normalized(),
        q.log().exp(),
        q.conjugate().inverse(),
        q**0.5 * q**0.5,
    ):
        same(twin.wxyz, q.wxyz)
    same(q.rotate((1, 0, 0)), (0, 1, 0))
    same(q.to_euler("ZYX", degrees=True), (90, 0, 0))
    same([q.to_axis_angle()[1], q.angle_to(IDENTITY), q.dot(q)], [RIGHT_ANGLE, RIGHT_ANGLE, 1])
    same([q.left_matrix() @ q.wxyz, q.right_matrix() @ q.wxyz], [(0, 0, 0, 1)] * 2)
    for halfway in (slerp(IDENTITY, q, 0.5), nlerp(Quaternion.identity(), q, 0.5)):
        same(halfway.angle_to(q), math.pi / 4)
    same(squad(IDENTITY, IDENTITY, q, q, 0.5).angle_to(q), math.pi / 4)
    same(rodrigues_rotate((1, 0, 0), (0, 0, 1), RIGHT_ANGLE), (0, 1, 0))
    same(axis_angle_from_matrix(matrix_from_axis_angle((0, 0, 1), 1.0))[1], 1)
    same(camera_to_tum(tum_to_camera(np.array([[0, 0.6, 0, 0.8]]))), [(0, 0.6, 0, 0.8)])
    # The principal power: with a negative w, half of a turn of 20° is 170°.
    long_way = -Quaternion.from_axis_angle((0, 1, 0), 20, degrees=True)
    same((long_way**0.5).to_axis_angle(degrees=True)[1], 170)


def cameras():
    precision: Precision = "float64"
    assert precision in PRECISIONS and spacesim.__version__
    for kind in (QuaternionCamera, MatrixCamera, EulerCamera):
        camera = kind(position=(0, 0, 10), precision=precision, orientation=IDENTITY)
        assert isinstance(camera, Camera) and camera.precision == precision
        camera.yaw(RIGHT_ANGLE)
        camera.move(forward=2, right=1, up=3)
        same([camera.position, camera.forward, camera.up], [(-2, 3, 9), (-1, 0, 0), (0, 1, 0)])
        camera.pitch(0.1)
        camera.roll(0.1)
        camera.turn(row=1, angle=0.1)
        camera.turn_about(axis=(0, 1, 0), angle=0.1)
        camera.position = (0, 0, 10)
        camera.look_at((0, 0, 0), up=(0, 1, 0))
        same(
            [camera.rows(), camera.rotation_matrix(), camera.view_matrix()[:3, :3]], [np.eye(3)] * 3
        )
        same([*camera.right, camera.drift], (1, 0, 0, 0))
        same(camera.project((0, 5, 0), RIGHT_ANGLE, (640, 360)), (320, 90, 10))
        same(camera.ray((320, 180), 1.0, (640, 360)), (0, 0, -1))
        camera.fit([(-1, -1, 0), (1, 1, 0)], RIGHT_ANGLE, 1)
        twin = kind(precision=precision)
        twin.copy_from(camera)
        same(twin.position, (0, 0, 1))
    quaternion, matrix, euler = QuaternionCamera(), MatrixCamera(), EulerCamera()
    quaternion.yaw(0.5)
    matrix.set_matrix(np.eye(3) * 2)
    matrix.orthonormalize()
    assert quaternion.latest_turn.angle == 0.5 and not matrix.diverged
    same([matrix.drift, *euler.angles, euler.lock_distance], [0, 0, 0, 0, RIGHT_ANGLE])
    same(np.diag(perspective(RIGHT_ANGLE, 2, near=1, far=3)), (0.5, 1, -2, 0))
    same(np.diag(orthographic(2, 2, near=1, far=3)), (0.5, 1, -1, 1))


def trajectories():
    """Its methods count from the first key, whatever the keys' own times are."""
    move = Trajectory([100, 101, 102], [(0, 0, 0), (1, 0, 0), (2, 0, 0)], [IDENTITY] * 3, False)
    move.set_fovs([100, 101, 102], [30, 40, 50])
    same([move.pose(1)[0], move.pose(101, "slerp")[0]], [(1, 0, 0), (2, 0, 0)])
    same(move.sample(seconds=[0.5], method="nlerp")[0], [(0.5, 0, 0)])
    same([move.fov_at(1), move.duration, *move.angular_speed([1])], [40, 2, 0])
    assert move.fovs()[0] == (100, 30) and len(move.resampled(fps=2).times) == 5
    assert move.positions.shape == (3, 3) and move.orientations.shape == (3, 4) and not move.rest


def fly_on(controller):
    """One more second. Returns the numbers that `continued.txt` holds for each pickle."""
    drawn = controller.view_matrix()[:3].ravel()
    for _ in range(50):
        controller.update(1 / 50)
    camera = controller.camera
    rows = camera.rotation_matrix().ravel()
    return [*drawn, *camera.position, *rows, *controller.target, controller.fov]


def pickles():
    controllers = pickle.loads((HERE / "controllers.pickle").read_bytes())
    modes = [controller.mode for controller in controllers]
    assert modes == ["free", "level", "walk", "orbit", "trackball", "orbit", "orbit", "free"]
    assert controllers[0].label == "mine" and controllers[3].distance_range == (2, 9)
    for controller, expected in zip(controllers, np.loadtxt(HERE / "continued.txt"), strict=True):
        for twin in (copy.deepcopy(controller), pickle.loads(pickle.dumps(controller)), controller):
            same(fly_on(twin), expected)

    q, cameras, move, shot, outcome, difference = pickle.loads(
        (HERE / "objects.pickle").read_bytes()
    )
    assert q == Quaternion(1, 2, 3, 4) and move.fov_at(1) == 50
    assert [type(one) for one in cameras] == [QuaternionCamera, MatrixCamera, EulerCamera]
    same([one.forward for one in cameras], [(-1, 0, 0)] * 3, 1e-6)
    assert isinstance(shot, Shot) and shot.target.tolist() == [1, 2, 3]
    assert isinstance(outcome, Outcome) and str(outcome) == "ok     f/a: fine"
    assert isinstance(difference, Difference) and difference.pixels == 16


def controller():
    flying = FlyController(
        QuaternionCamera(position=(0, 0, 10)),
        5,
        0.25,
        mode="trackball",
        up=(0, 1, 0),
        target=(0, 0, 0),
        glide=0.1,
        fov=RIGHT_ANGLE,
        constrain=None,
        distance_range=(2, 20),
        pitch_range=(-1, 1),
        fine_aim=True,
    )
    assert not flying.update(0.1) and flying.pilot is flying.input_state and flying.driver
    flying.dolly(factor=0.01, toward=(0, 0, -1))
    assert flying.update(dt=0.1)
    same(flying.camera.position, (0, 0, 2))
    flying.mode = "orbit"
    flying.move_to(position=(5, 0, 0), target=(0, 0, 0), seconds=0.2)
    while flying.update(0.1):
        pass
    same([flying.camera.position, flying.view_matrix()[:3, 3]], [(5, 0, 0), (0, 0, -5)], 1e-6)
    flying.fit(points=[(1, -1.9, -1.9), (1, 1.9, 1.9)], aspect=1, seconds=0)
    same([flying.camera.position, flying.target], [(3, 0, 0), (1, 0, 0)], 1e-6)
    flying.target[1] = 0.5
    flying.mode, flying.distance_range, flying.pitch_range = "walk", (0, math.inf), (-0.5, 0.5)
    flying.fine_aim, flying.camera = False, QuaternionCamera((0, 1, 0))
    flying.look(pitch=-0.4, yaw=0)
    flying.pan(right=0, up=0)
    flying.press(action="forward")
    flying.update(0.25)
    flying.release(action="forward")
    flying.release_all()
    assert flying.camera.position[1] == 1 and flying.velocity[2] < 0 and flying.target[1] == 0.5
    assert (flying.speed, flying.glide, flying.view_fov) == (5, 0.1, RIGHT_ANGLE) and flying.enabled

    steps = []
    flying.start_recording(lambda **keys: steps.append(keys), shoot=lambda: steps.append("shot"))
    flying.press("screenshot")
    flying.catch_up()
    flying.start_recording(None)
    assert steps == [{"speed": 5, "glide": 0.1}, "shot"]


def draw(shot):
    """A renderer of the program's own. Each direction has a colour, and the target has a spot."""
    width, height = shot.size
    pixels = np.indices((width, height)).T.reshape(-1, 2) + 0.5
    rays = shot.camera.ray(pixels, shot.fov, shot.size).reshape(height, width, 3)
    to_target = shot.target - shot.camera.position
    spot = np.exp(40 * (rays @ to_target / np.linalg.norm(to_target) - 1))
    return 0.4 + 0.3 * rays + 0.3 * spot[..., None]


def pattern(dark=False):
    across, down = np.meshgrid(np.linspace(0, 1, 48), np.linspace(0, 1, 32))
    return np.dstack([across, down, across * down]) * (0.5 if dark else 1)


def check_pictures(folder, update=None):
    assert_image(pattern(), "door", folder, update, tolerance=0, mean_tolerance=0.1, threshold=1)
    assert_image(pattern(dark=True), "door", folder, update, variant="dark")
    half_clear = np.dstack([pattern(), np.full((32, 48), 0.5)])
    assert_image(image=half_clear, name="glass", baselines=folder, update=update)


def own_pictures():
    flight, stored = HERE / "recorded.toml", shutil.copytree(HERE / "drawn", Path.cwd() / "drawn")
    assert_flight(flight, stored, draw=draw, tolerance=0, threshold=2)
    assert all(one.passed for one in check_flights([flight], stored, draw=draw, threshold=2))
    assert render_shots(flight, draw=draw)["floor"].size == (64, 36)

    check_pictures(stored)
    with_clock = pattern()
    with_clock[4:9, 10:30] = 1
    assert_image(with_clock, "door", stored, ignore=[(10, 4, 20, 5)])
    with raises(AssertionError):
        assert_image(with_clock, "door", stored)
    assert not compare_images(with_clock, pattern()).matches
    assert compare_images(with_clock, pattern(), mean_tolerance=255, threshold=255).matches
    assert_image(pattern() * 1.5 - 0.2, "clipped", stored, accept=True)


def embedding():
    assert key_actions(keys=HERE / "keys.toml")["/"] == "mode"
    flying = FlyController(QuaternionCamera((0, 0, 9)), mode="orbit")
    with record(flying, "r.toml", (32, 18)) as recording:
        assert isinstance(recording, Recording) and recording.size == (32, 18)
        flying.move_to((3, 2, 1), (0, 0, 0))
        flying.update(0.1)
        recording.save()
        assert recording.shot() == "shot-1"
    command("trace r.toml -o r.tum")
    same(np.loadtxt("r.tum")[-1, 1:4], flying.camera.position, 0)

    window = pyglet.window.Window(160, 90, visible=False)
    keys = HERE / "keys.toml"
    with attach(window, flying, "a.toml", fov=1.0, keys=keys, mouse=False) as attachment:
        assert isinstance(attachment, Attachment) and flying.fov == 1
        flying.camera.position = (0, 0, 4)
        assert attachment.update()
        attachment.save()
        with raises(ValueError):
            attachment.handle(event=None)
    attachment.close()
    window.close()
    image = snapshot(flying.camera, "system", (16, 9), 1.0, 2.0, sky="none", up="y", date=None)
    assert image.size == (16, 9)


def errors():
    assert nearest(name="forwrd", valid=["forward"]) == "forward"
    assert "'orbit'" in unknown(what="mode", name="orbt", valid=["orbit"])
    assert counted(count=2, noun="gate") == "2 gates" and reason(OSError(2, "gone")) == "gone"
    assert isinstance(missing_extra(need="MP4", extra="video"), UserError)


def commands():
    Path("f.toml").write_text('scene = "empty"\nsize = [32, 18]\n[[step]]\nshot = "a"\n')
    command("check f.toml --update --threshold 3")
    command("render f.toml --quality low --solid --mode walk -o a.png")
    command("trace f.toml --scene sol --time-rate 60 --no-solid -o f.tum")


if __name__ == "__main__":
    rotations()
    cameras()
    trajectories()
    pickles()
    controller()
    own_pictures()
    embedding()
    errors()
    commands()
    assert "OpenGL" not in sys.modules
