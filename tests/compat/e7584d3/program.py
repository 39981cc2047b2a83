"""A program written against version 1.0. It uses every name, argument and flag of its manual.

Run it in an empty folder. It ends with status 0 if all of them still work.
"""

import contextlib
import io
import json
import math
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from PIL import Image

import spacesim
from spacesim import camera, errors, rotation, testing
from spacesim.cli import main
from spacesim.files.tum import tum_to_camera
from spacesim.resources import asset

HERE = Path(__file__).parent
HALF = math.sqrt(0.5)
Quaternion = spacesim.Quaternion
QUARTER = Quaternion(w=HALF, x=0, y=0, z=HALF)


def same(actual, expected, within=1e-9):
    assert_allclose(np.array(actual, dtype=float), np.array(expected, dtype=float), atol=within)


@contextlib.contextmanager
def raises(kind):
    try:
        yield
    except kind:
        return
    raise AssertionError(f"no {kind.__name__}")


def algebra():
    q, p = Quaternion(1, 2, 3, 4), Quaternion(0, 1, 0, 0)
    w, x, y, z = q
    assert (w, x, y, z) == (q.w, q.x, q.y, q.z) == q.wxyz and (len(q), q[3]) == (4, 4)
    assert {q: 1}[Quaternion(1, 2, 3, 4)] and q * rotation.IDENTITY == q
    same([q * p, q + p, q - p, -p], [(-2, 1, 4, -3), (1, 3, 3, 4), (1, 1, 3, 4), (0, -1, 0, 0)])
    same([2 * q, q * 2, np.float64(2) * q, q / 0.5, q * p / p * 2], [(2, 4, 6, 8)] * 5)
    same([abs(q) ** 2, q.dot(p=p), abs(q.normalized())], [30, 2, 1])
    same([q.conjugate(), 30 * q.inverse()], [(1, -2, -3, -4)] * 2)
    same([q.log().exp(), (q**0.5) ** 2, Quaternion.from_polar(*q.to_polar())], [q] * 3)
    same(Quaternion.from_polar(norm=2, axis=(1, 0, 0), angle=math.pi / 2), 2 * p)
    same([q.left_matrix() @ np.array(p), q.right_matrix() @ np.array(p)], [q * p, p * q])
    with raises(ValueError):
        Quaternion(math.nan, 0, 0, 0)


def rotations():
    turn, matrix = {"axis": (0, 0, 1), "angle": math.pi / 2}, [(0, -1, 0), (1, 0, 0), (0, 0, 1)]
    for q in (
        Quaternion.from_axis_angle(**turn),
        Quaternion.from_matrix(matrix=matrix),
        Quaternion.from_euler(sequence="ZYX", angles=(math.pi / 2, 0, 0)),
        Quaternion.from_xyzw(xyzw=(0, 0, HALF, HALF)),
    ):
        same(q, QUARTER)
    same(np.hstack(QUARTER.to_axis_angle()), (0, 0, 1, math.pi / 2))
    same(QUARTER.to_matrix(), matrix)
    same(QUARTER.to_euler(sequence="xyz"), (0, 0, math.pi / 2))
    same(QUARTER.to_xyzw(), (0, 0, HALF, HALF))
    same(QUARTER.rotate(v=[(1, 0, 0), (0, 0, 2)]), [(0, 1, 0), (0, 0, 2)])
    same(QUARTER.angle_to(p=rotation.IDENTITY), math.pi / 2)
    for module in (spacesim, rotation):
        a, b = rotation.IDENTITY, QUARTER
        same([module.slerp(a=a, b=b, t=0.5), module.nlerp(a=a, b=b, t=0.5)], [b**0.5] * 2)
        same(module.squad(a=a, a_control=a, b_control=b, b=b, t=0.5), b**0.5)
        same(module.rodrigues_rotate(v=(1, 0, 0), **turn), (0, 1, 0))
        same(module.matrix_from_axis_angle(**turn), matrix)
        same(np.hstack(module.axis_angle_from_matrix(matrix)), (0, 0, 1, math.pi / 2))
    same(tum_to_camera(np.array([[0, 0, 0, 1.0]])), [(0, 1, 0, 0)])


def cameras():
    assert list(camera.PRECISIONS) == list(camera.Precision.__args__)
    for name in ("QuaternionCamera", "MatrixCamera", "EulerCamera"):
        kind = getattr(spacesim, name)
        assert kind is getattr(camera, name) and issubclass(kind, spacesim.Camera)
        eye = kind(position=(0, 0, 10), precision="float32", orientation=rotation.IDENTITY)
        eye.yaw(angle=math.pi / 2)
        eye.pitch(angle=0)
        eye.roll(angle=0)
        eye.turn(row=0, angle=0)
        eye.move(right=1, up=3, forward=2)
        eye.position[1] = 5
        same(eye.position, (-2, 5, 9), 1e-6)
        same(eye.orientation, (HALF, 0, -HALF, 0), 1e-6)
        same(eye.view_matrix() @ (-3, 5, 9, 1), (0, 0, -1, 1), 1e-5)
        same(eye.rows(), eye.rotation_matrix())
        assert eye.drift < 1e-6 and eye.precision == "float32"
        eye.position, eye.orientation = (0, 0, 1), QUARTER
        eye.position += (0, 0, 1)
        eye.look_at(target=(0, 0, 0), up=(0, 1, 0))
        same(eye.view_matrix()[:3], np.column_stack([np.eye(3), (0, 0, -2)]), 1e-6)
        with raises(ValueError):
            eye.look_at((0, 0, 2))

    matrix, euler = spacesim.MatrixCamera(), spacesim.EulerCamera()
    matrix.set_matrix(matrix=2 * np.eye(3))
    matrix.orthonormalize()
    assert matrix.drift == 0 and not matrix.diverged
    euler.pitch(0.5)
    same([*euler.angles, euler.lock_distance], (0.5, 0, 0, math.pi / 2 - 0.5))

    class Fixed(camera.Camera):
        def _turn(self, row, angle):
            pass

        def _place(self, orientation):
            pass

        def rows(self):
            return (1, 0, 0), (0, 1, 0), (0, 0, 1)

    same(Fixed((1, 2, 3)).view_matrix()[:3, 3], (-1, -2, -3))


def trajectories():
    keys = [QUARTER**0, QUARTER**0.25, QUARTER]
    places = [(0, 0, 0), (1, 0, 0), (4, 0, 0)]
    tour = spacesim.Trajectory(times=[0, 1, 4], positions=places, orientations=keys, rest=False)
    position, orientation = tour.pose(seconds=2, method="squad")
    same([*position, *orientation], [2, 0, 0, *QUARTER**0.5])
    same(np.hstack(tour.sample(seconds=[2], method="slerp")), [[*position, *orientation]])
    same(tour.angular_speed(seconds=[0.5], method="slerp"), [math.pi / 8], 1e-6)
    finer = tour.resampled(fps=2, method="nlerp")
    assert finer.duration == 4 and finer.orientations.shape == (9, 4) and not finer.rest
    same(finer.positions[:, 0], finer.times)


def pickles():
    q, *eyes, tour = pickle.loads((HERE / "objects.pickle").read_bytes())
    assert q == Quaternion(1, 2, 3, 4) and tour.pose(1)[0].tolist() == [1, 0, 0]
    for eye in eyes:
        eye.yaw(-0.5)
        eye.move(forward=1)
        same(eye.position, (1, 2, 2), 1e-6)


def screenshot_tests():
    Path("f.toml").write_text(
        'scene = "s.toml"\nsize = [64, 48]\n[[step]]\nseconds = 0.2\nshot = "a"\n'
    )
    Path("s.toml").write_text('sky = "none"\n[[body]]\nkind = "marker"\nposition = [0, 0, -5]\n')
    with raises(AssertionError):
        testing.assert_flight("f.toml")
    testing.assert_flight(flight=Path("f.toml"), baselines="b", update=True)
    testing.assert_flight("f.toml", "b", False)
    (outcome,) = testing.check_flights(flights=["f.toml"], baselines=Path("b"), update=False)
    baseline, passed, detail = outcome
    assert outcome == testing.Outcome(baseline=Path("b/f/a.png"), passed=passed, detail=detail)
    assert passed and str(outcome).startswith("ok")

    image = testing.render_shots(flight="f.toml")["a"]
    assert (image.mode, image.size, image.getpixel((32, 24))) == ("RGB", (64, 48), (255,) * 3)
    assert testing.compare_images(actual=image, expected=baseline, tolerance=0.01).matches
    difference = testing.compare_images(str(baseline), Image.new("RGB", (64, 48)), 0.01)
    matches, pixels, allowed, mean, amplified, sizes = difference
    assert difference == testing.Difference(matches, pixels, allowed, mean, amplified, sizes)
    assert not matches and pixels > allowed == 30 and mean > 1 and "differ" in str(difference)
    assert sizes == (amplified.size, image.size)
    with raises(errors.UserError):
        testing.render_shots("none.toml")
    assert "'system'" in errors.unknown(what="scene", name="sistem", valid=["system"])
    assert isinstance(errors.missing_extra(need="MP4", extra="video"), errors.UserError)


def command(line, status=0):
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            main(arguments=line.split())
    except SystemExit as stop:
        assert stop.code == status, output.getvalue()
        return output.getvalue()
    raise AssertionError("main did not exit")


def commands():
    shutil.copy(HERE / "saved-tour.tum", "p.tum")
    settings = "--scene s.toml --camera matrix --precision float64"
    assert spacesim.__version__ in command("--version") and "render" in command("-h")
    assert asset("keys.toml").read_text(encoding="utf-8") in command("keys")
    command(f"render p.tum --output a.png --at 1 --no-hud --size 64x48 {settings}")
    command("render --scene s.toml -o a.png --size 64x48 --interpolation slerp")
    for ending in ("mp4", "gif", "webp"):
        command(f"render f.toml -o a.{ending} --fps 10")
    command(f"trace p.tum --output a.tum --fps 10 --interpolation nlerp {settings}")
    assert np.loadtxt("a.tum").shape == (28, 8)
    command("check f.toml --baselines c", status=1)
    command("check f.toml --baselines c --update")
    command("drift --steps 100 --precision float16 --angle 1 --csv a.csv --plot b.png")
    heading = Path("a.csv").read_text().splitlines()[0]
    assert heading == "steps,camera,drift,scale,stretch,heading_deg,us_per_step"
    # These two would open a window. Without their key file they read their flags and stop.
    window = f"{settings} --size 64x48 --fullscreen --keys none.toml"
    for line in (f"fly --record r.toml {window}", f"play f.toml --stay {window}", window):
        assert "none.toml" in command(line + " --interpolation slerp" * ("play" in line), status=2)


def bench():

    line = "-m spacesim bench f.toml --size 64x48 --scene s.toml --json"
    figures = json.loads(subprocess.check_output([sys.executable, *line.split()]))
    assert set(figures) >= {"frame_ms_median", "frame_ms_p99", "python_ms_median", "first_frame_s"}
    assert set(figures) >= {"renderer", "quality", "drawn_to", "size", "frames"}


if __name__ == "__main__":
    for part in (algebra, rotations, cameras, trajectories, pickles, screenshot_tests, commands):
        part()
    bench()
