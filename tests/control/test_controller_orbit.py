"""The controller's orbit, trackball and walk, its ranges and moves, and when it is at rest."""

import math
import pickle

import numpy as np
import pytest
from helpers import attitudes, between, scipy
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.control.controller import FLY_ACTIONS
from spacesim.control.mode import MODES
from spacesim.embed import record
from spacesim.files.flights import open_flight

SIZE, ASPECT = (640, 360), 16 / 9
HELD = [action for action in FLY_ACTIONS if action not in ("mode", "screenshot")]
PLAN_VIEW = (-math.pi / 2, math.pi / 2)


def at(position, mode="orbit", precision="float64", **settings):
    camera = QuaternionCamera(position, precision)
    camera.look_at(settings.get("target", (0, 0, 0)))
    return FlyController(camera, mode=mode, **settings)


def run(controller, seconds, fps=60):
    for _ in range(round(seconds * fps)):
        controller.update(1 / fps)


def distance(controller):
    return math.dist(controller.camera.position, controller.target)


def pitch(controller):
    forward = controller.camera.forward
    return math.atan2(forward[1], math.hypot(forward[0], forward[2]))


def random_input(controller, rng):
    """One call of any kind that a program can make."""
    match rng.integers(12):
        case 0 | 1:
            controller.press(str(rng.choice(HELD)))
        case 2 | 3:
            controller.release_all()
        case 4:
            controller.look(*rng.normal(size=2) * rng.choice([0.01, 3]))
        case 5:
            controller.pan(*rng.normal(size=2))
        case 6:
            controller.dolly(
                np.exp(3 * rng.normal()), rng.normal(size=3) if rng.random() < 0.6 else None
            )
        case 7:
            controller.move_to(*rng.normal(size=(2, 3)) * 20, rng.choice([0, 0.05, 0.4]))
        case 8:
            controller.fit(
                rng.normal(size=(4, 3)) * np.exp(2 * rng.normal()), ASPECT, rng.choice([0, 0.2])
            )


def test_a_walker_who_looks_down_keeps_full_speed_and_height():
    walker = FlyController(QuaternionCamera((0, 0, 1.7)), 1.4, mode="walk", up=(0, 0, 1), glide=0)
    walker.camera.look_at((0, 1, 1.7 - math.tan(math.radians(80))), up=(0, 0, 1))
    walker.press("forward")
    run(walker, 2)
    assert_allclose(walker.velocity, (0, 1.4, 0), atol=1e-12)
    assert walker.camera.position[2] == pytest.approx(1.7, abs=1e-12)


def test_a_trackball_turns_about_its_own_axes_and_so_over_the_pole():
    controller, expected = at((0, 0, 10), "trackball"), Rotation.identity()
    for angles, axis in (
        ((-2.0, 0), (-2.0, 0, 0)),
        ((0, 1.0), (0, 1.0, 0)),
        ((4.0, 0), (4.0, 0, 0)),
    ):
        controller.look(*angles)
        run(controller, 0.1)
        expected = expected * Rotation.from_rotvec(axis)  # from camera to world
        assert between(controller.camera.orientation, expected.inv()) < 1e-12
        assert_allclose(controller.camera.position, expected.apply((0, 0, 10)), atol=1e-11)


@pytest.mark.parametrize("attitude", [*attitudes(3), (0, 0, 1, 0)], ids=range(4))
def test_a_trackball_eases_to_its_target_by_the_shortest_turn(attitude):
    controller = FlyController(QuaternionCamera((0, 0, 10), orientation=attitude))
    off = math.acos(np.clip(-controller.camera.forward[2], -1, 1))
    controller.mode = "trackball"
    run(controller, 1)
    assert_allclose(controller.camera.forward, (0, 0, -1), atol=1e-12)
    assert between(controller.camera.orientation, scipy(attitude)) == pytest.approx(off)


@pytest.mark.parametrize("mode", ["walk", "trackball"])
def test_the_mode_key_goes_from_a_further_mode_to_free_flight(mode):
    controller = at((0, 0, 10), mode)
    controller.press("mode")
    controller.update(0)
    assert controller.mode == "free"


@pytest.mark.parametrize("looks_at", [(40, 0, 0), (1, 0, 0), (0, 0, 99)])
def test_with_no_target_given_the_mode_key_goes_round_what_is_ahead(looks_at):
    controller = FlyController(camera := QuaternionCamera((0, 2, 10)))
    camera.look_at(looks_at)
    before = camera.orientation
    for _ in range(2):
        controller.press("mode")
    run(controller, 1)
    assert controller.mode == "orbit" and between(before, camera.orientation) < 1e-12


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(6))
def test_what_is_under_the_pointer_keeps_its_pixel_in_every_frame(mode, seed):
    rng = np.random.default_rng(seed)
    controller = at(rng.normal(size=3) * 9, mode, fov=rng.uniform(0.1, 2), distance_range=(2, 40))
    camera = controller.camera
    for _ in range(8):
        pixel, factor, before = rng.random(2) * SIZE, np.exp(rng.normal()), distance(controller)
        ray = camera.ray(pixel, controller.fov, SIZE)
        far = camera.position + 500 * ray
        controller.dolly(factor, toward=ray)
        for _ in range(3):
            controller.update(rng.uniform(0.003, 0.03))
            x, y, z, _ = controller.view_matrix() @ (*far, 1)
            focal = SIZE[1] / 2 / math.tan(controller.fov / 2)
            assert_allclose((320 - focal * x / z, 180 + focal * y / z), pixel, atol=1e-7)
        assert distance(controller) == pytest.approx(np.clip(before * factor, 2, 40))


@pytest.mark.parametrize("mode", ["level", "walk", "orbit", "trackball"])
@pytest.mark.parametrize("seed", range(4))
def test_no_input_leaves_the_ranges(mode, seed):
    rng = np.random.default_rng(seed)
    least, most = sorted(rng.uniform(*PLAN_VIEW, 2)) if seed else PLAN_VIEW
    ranges = {"distance_range": (3, 12), "pitch_range": (least, most)}
    controller = at(rng.normal(size=3) * 30, mode, **ranges)
    for _ in range(150):
        if mode in ("orbit", "trackball"):
            assert 3 - 1e-9 < distance(controller) < 12 + 1e-9
        if mode != "trackball":
            assert least - 1e-9 < pitch(controller) < most + 1e-9
            assert abs(controller.camera.right[1]) < 1e-6 and controller.camera.up[1] > -1e-6
        random_input(controller, rng)
        controller.update(rng.uniform(0, 0.1))


def test_a_camera_eases_into_ranges_that_are_narrowed():
    controller = at((0, 0, 50))
    controller.distance_range, controller.pitch_range = (1, 10), (-1.2, -1.0)
    controller.update(1 / 60)
    assert 35 < distance(controller) < 50 and -0.2 < pitch(controller) < 0
    run(controller, 1.5)
    assert (distance(controller), pitch(controller)) == pytest.approx((10, -1.0))
    assert not controller.update(1 / 60)


@pytest.mark.parametrize("precision", ["float16", "float32", "float64"])
@pytest.mark.parametrize("mode", ["level", "orbit"])
def test_a_plan_view_stays_and_turns_and_does_not_tip_over(mode, precision):
    controller = at((0, 7, 7), mode, precision, pitch_range=PLAN_VIEW)
    near = {"float16": 0.03, "float32": 1e-5, "float64": 1e-9}[precision]
    controller.press("pitch_down")
    run(controller, 4)
    assert_allclose(
        controller.camera.rotation_matrix(), [(1, 0, 0), (0, 0, -1), (0, 1, 0)], atol=near
    )
    controller.release_all()
    controller.look(0, math.pi / 2)
    run(controller, 1)
    assert_allclose(
        controller.camera.rotation_matrix(), [(0, 0, -1), (-1, 0, 0), (0, 1, 0)], atol=near
    )
    controller.look(math.pi / 2, 0)
    run(controller, 1)
    assert_allclose(controller.camera.forward, (-1, 0, 0), atol=near)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(5))
def test_fit_frames_the_points_closely_and_stays_fitted(mode, seed):
    rng = np.random.default_rng(seed)
    camera = QuaternionCamera(rng.normal(size=3) * 50, orientation=attitudes(1, seed)[0])
    controller = FlyController(camera, fov=rng.uniform(0.1, 2))
    controller.mode, controller.velocity = mode, (3, 2, 1)  # and so it is still easing over
    points = rng.normal(size=(20, 3)) * np.exp(rng.normal(size=3)) + rng.normal(size=3) * 100
    controller.fit(points, ASPECT, seconds := rng.choice([0, 0.3]))
    run(controller, seconds)
    for _ in range(2):
        x, y, ahead = camera.project(points, controller.fov, SIZE).T
        reach = max(np.abs(x / 320 - 1).max(), np.abs(y / 180 - 1).max())
        assert 0.6 < reach < 0.951 and ahead.min() > 0
        assert_allclose(controller.target, (points.min(axis=0) + points.max(axis=0)) / 2)
        run(controller, 1.5)


def test_fit_keeps_a_trackballs_roll_and_one_point_keeps_its_distance():
    controller = FlyController(
        QuaternionCamera((0, 0, 5), orientation=(3, 0, 0, 1)), mode="trackball"
    )
    before = controller.camera.orientation
    controller.fit([(3, 0, 1)], ASPECT)
    assert between(before, controller.camera.orientation) < 1e-12
    assert_allclose(controller.camera.position, (3, 0, 6))


@pytest.mark.parametrize("mode", MODES)
def test_move_to_eases_there_whatever_the_frame_rate(mode):
    places = {}
    for fps in (30, 120):
        controller = at((0, 3, 10), mode)
        controller.move_to((12, 5, -9), (2, 1, 0), 1.0)
        places[fps] = [controller.camera.position.copy()]
        for _ in range(fps):
            assert controller.update(1 / fps)
            places[fps].append(controller.camera.position.copy())
            assert mode in ("free", "trackball") or abs(controller.camera.right[1]) < 1e-12
        (expected := QuaternionCamera((12, 5, -9))).look_at((2, 1, 0))
        assert between(expected.orientation, controller.camera.orientation) < 1e-12
        assert controller.target.tolist() == [2, 1, 0] and places[fps][-1].tolist() == [12, 5, -9]
    assert np.array_equal(places[30], places[120][::4])
    speeds = np.linalg.norm(np.diff(places[120], axis=0), axis=1)
    assert max(speeds[0], speeds[-1]) < 0.03 * speeds.max()
    assert np.abs(np.diff(speeds)).max() < 0.05 * speeds.max()


def test_in_orbit_a_move_to_the_far_side_goes_round_the_target():
    controller = at((0, 0, 10))
    controller.move_to((0, 0, -10), (0, 0, 0))
    for _ in range(30):
        controller.update(1 / 60)
        assert distance(controller) == pytest.approx(10)


@pytest.mark.parametrize("take_over", [lambda c: c.press("brake"), lambda c: c.look(0, 1e-9)])
def test_any_input_takes_over_from_a_move(take_over):
    controller = at((0, 0, 10))
    controller.move_to((10, 0, 0), (0, 5, 0))
    run(controller, 0.25)
    there = controller.camera.position.copy()
    take_over(controller)
    run(controller, 1)
    assert_allclose(controller.camera.position, there, atol=1e-6)


def test_an_orbit_slides_along_a_floor_at_its_distance():
    controller = at((0, 3, 10), constrain=lambda p: (p[0], max(p[1], 1), p[2]))
    for action in ("pitch_up", "yaw_left"):
        controller.press(action)
    run(controller, 1.18)
    assert distance(controller) == pytest.approx(math.sqrt(109), rel=1e-6)
    assert_allclose(controller.camera.position, (math.sqrt(108), 1, 0), atol=0.15)


@pytest.mark.parametrize("mode", ["orbit", "trackball"])
@pytest.mark.parametrize("move", ["pan", "dolly", "dolly towards"])
def test_a_box_stops_a_pan_or_a_dolly_and_the_attitude_stays(mode, move):
    controller = at((3, 2, 10), mode, constrain=lambda p: np.clip(p, -12, 12))
    before = controller.camera.orientation
    for _ in range(60):
        if move == "pan":
            controller.pan(0.1, 0.03)
        else:
            controller.dolly(1.03, (0.2, 0, -1) if move == "dolly towards" else None)
        controller.update(1 / 60)
        assert between(before, controller.camera.orientation) < 1e-9
    assert np.abs(controller.camera.position).max() == pytest.approx(12, abs=0.2)
    assert move != "pan" or distance(controller) == pytest.approx(math.sqrt(113))


def on_the_floor(position):
    return position[0], max(position[1], 0.5), position[2]


@pytest.mark.parametrize("mode", ["orbit", "trackball"])
@pytest.mark.parametrize("how", ["wheel", "towards", "key"])
def test_an_orbit_on_a_floor_zooms_in_along_it(mode, how):
    controller = at((0, 3, 10), mode, constrain=on_the_floor)
    controller.look(0.6, 0)
    run(controller, 0.1)
    assert_allclose(controller.camera.position, (0, 0.5, math.sqrt(109 - 0.25)), atol=0.02)
    if how == "key":
        controller.press("forward")
    else:
        controller.dolly(0.3, controller.camera.forward if how == "towards" else None)
    run(controller, 1.4)
    assert controller.camera.position[1] == 0.5
    assert distance(controller) == pytest.approx(0.3 * math.sqrt(109), rel=0.05)


def test_the_zoom_on_a_floor_ends_within_the_range_of_pitch_and_can_be_undone():
    controller = at((0, 0.5, 5), constrain=on_the_floor, pitch_range=(-math.pi / 4, 0))
    controller.press("forward")
    run(controller, 8)
    assert_allclose(controller.camera.position, (0, 0.5, 0.5), atol=0.01)
    controller.release_all()
    controller.dolly(10)
    run(controller, 1)
    assert distance(controller) > 5


@pytest.mark.parametrize(
    ("start", "target", "allow"),
    [
        ((0, 0.5, 10), (0, 2, 0), on_the_floor),
        ((0, 0.5, 2), (0, 5, 0), on_the_floor),
        ((1, 0, 10), (0, 0, 0), lambda p: (min(p[0], 1), p[1], p[2])),
    ],
    ids=["a floor", "a floor, looking up steeply", "a wall at the side"],
)
def test_an_orbit_zooms_out_along(start, target, allow):
    controller = at(start, target=target, constrain=allow)
    controller.dolly(2)
    run(controller, 0.1)
    assert controller.camera.position[2] == pytest.approx(2 * start[2], rel=0.05)


@pytest.mark.parametrize("height", [-2, 0, 1, 4])
@pytest.mark.parametrize("pitch", [0, 0.0005])
def test_a_yaw_slides_along_the_walls_of_a_room_and_never_climbs(height, pitch):
    controller = at((5, height, 5), constrain=lambda p: np.clip(p, -6, 6))
    for _ in range(120):
        controller.look(pitch, 0.02)
        controller.update(1 / 60)
    x, y, z = controller.camera.position
    assert math.hypot(x, z) == pytest.approx(6, abs=0.3) and z < -5, "it has gone round"
    assert y == pytest.approx(height, abs=1e-9) if not pitch else height - 0.6 < y < height


@pytest.mark.parametrize("size", [1e-5, 1e6])
def test_a_yaw_slides_along_a_wall_alike_in_a_room_of_any_size(size):
    def end_in_a_room(size):
        start = np.multiply((5, 2, 5), size)
        controller = at(start, constrain=lambda p: np.clip(p, -6 * size, 6 * size))
        controller.look(0, 1.2)
        run(controller, 0.1)
        return controller.camera.position / size

    assert_allclose(end_in_a_room(size), end_in_a_room(1), rtol=1e-6)


def test_a_dolly_still_works_at_a_fixed_eye_height():
    controller = at((0, 2, 10), constrain=lambda p: (p[0], 2, p[2]))
    controller.dolly(0.5)
    run(controller, 0.1)
    assert controller.camera.position[2] == pytest.approx(5)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("precision", ["float32", "float64"])
def test_update_gives_false_only_when_the_view_is_at_rest_and_then_it_stays(mode, precision):
    def view():
        return controller.view_matrix().tolist(), controller.view_fov

    rng = np.random.default_rng(len(mode))
    controller = at((1, 2, 9), mode, precision, glide=0.02, distance_range=(1, 50))
    assert not controller.update(0.02)
    changes = [
        lambda: random_input(controller, rng),
        lambda: controller.camera.move(up=1),
        lambda: controller.camera.roll(0.3),
        lambda: setattr(controller, "fov", rng.uniform(0.5, 1)),
        lambda: setattr(controller, "target", rng.normal(size=3)),
        lambda: setattr(controller, "pitch_range", sorted(rng.uniform(-1, 1, 2))),
    ]
    for change in [*changes, *[changes[0]] * 24]:
        drawn = view()
        change()
        for frame in range(400):
            if frame == 3:
                controller.release_all()
            if controller.update(rng.uniform(0, 0.04)):
                drawn = view()
            elif frame > 3:
                break
            assert view() == drawn
        assert frame < 399, "it never came to rest"
        for _ in range(5):
            assert not controller.update(0.03) and view() == drawn
        if not controller.driver.controls.assist:
            controller.press("flight_assist")


def test_a_shot_does_not_use_up_the_news_of_a_change():
    controller = at((0, 0, 10), "free")
    with record(controller, "r.toml") as recording:
        run(controller, 0.1)
        controller.camera.position = (1, 2, 3)
        recording.shot()
        assert controller.update(0.02)


@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera])
@pytest.mark.parametrize("seed", range(5))
def test_all_of_it_is_recorded_and_pickled_to_the_last_bit(kind, seed):
    rng = np.random.default_rng(seed)
    camera = kind((3, 9, 20), ("float32", "float64")[seed % 2])
    controller = FlyController(
        camera, mode=MODES[seed], distance_range=(1, 15), fine_aim=True, fov=0.5
    )
    controller.pitch_range = (-0.3, 1.5)  # which the recording starts in
    settings = {
        "mode": lambda: str(rng.choice(MODES)),
        "pitch_range": lambda: sorted(rng.uniform(*PLAN_VIEW, 2)),
        "distance_range": lambda: (rng.random(), rng.choice([9, math.inf])),
        "fine_aim": lambda: bool(rng.integers(2)),
        "constrain": lambda: rng.choice([None, np.abs]),
    }
    with record(controller, "r.toml"):
        for _ in range(150):
            random_input(controller, rng)
            if rng.random() < 0.15:
                setattr(controller, name := str(rng.choice(list(settings))), settings[name]())
            twin, seconds = pickle.loads(pickle.dumps(controller)), rng.uniform(0, 0.06)
            controller.update(seconds)
            twin.update(seconds)
            assert np.array_equal(twin.view_matrix(), controller.view_matrix())
    player = open_flight("r.toml").playable.player()
    player.run()
    ship = player.sim.ship
    assert list(ship.motion.position) == camera.position.tolist()
    assert player.sim.lab.camera.rows() == camera.rows()
    assert list(ship.driver.target) == controller.target.tolist()


@pytest.mark.parametrize(
    "call",
    [
        lambda c: c.fit([], 1),
        lambda c: c.fit([(0, 0, math.nan)], 1),
        lambda c: c.fit([(0, 0, 1e300), (1, 1, 1)], 1),
        lambda c: c.fit([(1, 2, 3)], 0),
        lambda c: c.fit("box", 1),
        lambda c: c.fit(None, 1),
        lambda c: c.fit([(1, 2, 3)], None),
        lambda c: c.fit([(1, 2, 3)], 1, -1),
        lambda c: c.move_to((1, 2, 3), (1, 2, 3)),
        lambda c: c.move_to((1, 2), (0, 0, 0)),
        lambda c: c.move_to(None, (0, 0, 0)),
        lambda c: c.move_to((1, 2, 3), (0, 0, 0), math.inf),
        lambda c: c.dolly(0.5, (0, 0, 0)),
        lambda c: c.dolly(0.5, (100, 200)),
        lambda c: c.dolly(0, (0, 0, 1)),
        *(
            lambda c, value=value: setattr(c, "distance_range", value)
            for value in (5, None, "ab", (3, 2), (-1, 2), (0, 0), (1, math.nan), (1, 2, 3))
        ),
        lambda c: setattr(c, "pitch_range", (-89, 89)),
        lambda c: setattr(c, "fine_aim", "no"),
        lambda c: setattr(c, "mode", ["orbit"]),
    ],
)
def test_a_bad_argument_raises_and_changes_nothing(call):
    controller = at((1, 2, 9))
    controller.dolly(0.9, (0, 0, -1))
    before = pickle.dumps(controller)
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        call(controller)
    assert pickle.dumps(controller) == before


def test_an_euler_camera_is_fitted_in_a_recording_but_not_moved_with_a_turn():
    controller = FlyController(EulerCamera((0, 0, 9), orientation=(4, 1, 2, 0)))
    with record(controller, "r.toml"):
        controller.fit([(0, 0, 0), (1, 1, 1)], ASPECT)
        controller.press("up")
        run(controller, 0.1)
        with pytest.raises(ValueError, match="EulerCamera"):
            controller.move_to((1, 2, 3), (0, 0, 0))
    player = open_flight("r.toml").playable.player()
    player.run()
    assert list(player.sim.ship.motion.position) == controller.camera.position.tolist()
