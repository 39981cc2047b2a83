"""The chase view, the overview and the sky's grid."""

import math
import pickle

import numpy as np
import pytest
from helpers import between, fly, hold, picture, project, spot, write
from numpy.testing import assert_allclose
from PIL import Image
from scipy.spatial.transform import Rotation

from spacesim.files.flight_text import flight_text
from spacesim.files.flights import open_flight
from spacesim.flight.steps import VIEWS, Flight, Step
from spacesim.world.bodies import Marker, Planet
from spacesim.world.schema import Pose

SIZE = (640, 360)
TOUR = ["waypoint", hold("forward", 3), hold("forward yaw_left", 1), "waypoint"]
TOUR += [hold("forward pitch_up", 1), hold("forward", 2), "waypoint", "tour"]


def lights(player):
    """Where the red light on the left wing and the green one on the right are, in pixels."""
    red, green, blue = picture(player, (1280, 720)).transpose(2, 0, 1)
    return spot((red > 245) & (green < 115))[0], spot((green > 240) & (red < 110) & (blue < 190))[0]


@pytest.mark.parametrize(
    "matrix", [*(np.eye(3) * s for s in (1, 0.6, 1.5)), [[1.2, 0.3, 0], [0, 0.8, 0], [0.2, 0, 1]]]
)
def test_the_chase_ship_has_the_matrixs_rows_as_its_axes_scale_and_shear_included(matrix):
    player = fly(view="chase", camera="matrix")
    player.sim.lab.camera_set.matrix.set_matrix(matrix)
    # In the ship's radii: the eye is 1.3 above and 3.6 behind, and the ship's centre appears
    # 0.36 of half the height below the middle.
    tilt = math.atan2(1.3, 3.6) - math.atan(0.36 * math.tan(math.pi / 6))
    for found, x in zip(lights(player), (-0.875, 0.875), strict=True):
        in_world = np.array([x, -0.063, 0.7]) @ np.array(matrix)
        seen = Rotation.from_euler("x", tilt).apply(in_world - (0, 1.3, 3.6))
        assert math.dist(found, project(seen, (1280, 720))) < 3


def test_real_float32_drift_changes_the_ships_span_by_the_matrixs_scale():
    player = fly(view="chase", camera="matrix", start=Pose(look_at=(1, 2, -3)))
    matrix = player.sim.lab.camera_set.matrix
    while abs((scale := np.linalg.det(matrix.rotation_matrix()) ** (1 / 3)) - 1) < 0.1:
        player.perform(hold("soak", 0.125))
    # The heading has drifted too, so look from straight behind the ship as it now lies.
    player.sim.lab.camera_set.reference.orientation = matrix.orientation
    player.perform(Step(seconds=3))
    span, true_span = (math.dist(*lights(p)) for p in (player, fly(view="chase")))
    nearer = (3.83 - 0.637) / (3.83 - 0.637 * scale)  # the lights are behind the ship's centre
    assert span / true_span == pytest.approx(scale * nearer, rel=0.02)


def test_the_chase_view_lags_in_a_turn_and_then_catches_up():
    def lag(player):
        (pane,) = player.sim.frame().panes
        return Rotation.from_matrix(pane.matrix @ pane.ship.axes.T)

    at_rest = lag(fly(view="chase"))
    player = fly(hold("yaw_left", 2), view="chase")
    assert math.degrees(between(lag(player), at_rest)) == pytest.approx(90 * 0.15, abs=0.5)
    player.perform(Step(seconds=2))
    assert between(lag(player), at_rest) < 1e-4
    player.perform(Step(orientation=(0, 1, 0, 0)))
    assert between(lag(player), at_rest) < 1e-6, "a jump takes the view along"


@pytest.mark.parametrize("view", VIEWS[1:])
def test_no_view_looks_from_inside_a_planet(view):
    planet = Planet(position=(0, 0, 10.4), radius=10)
    player = fly(bodies=[planet], view=view)
    for _ in range(12):
        player.perform(Step(orbit=(5, 30)))
        assert math.dist(player.sim.frame().panes[0].position, planet.position) > 10


@pytest.mark.parametrize("camera", ["quaternion", "matrix", "euler"])
def test_no_view_changes_a_pose(camera):
    steps = [*TOUR, hold("", 2), Step(turn=(10, 20, 0), orbit=(5, 5), seconds=1), hold("up", 1)]
    ships = [fly(*steps, view=view, camera=camera).sim.ship for view in VIEWS]
    ships.append(fly(*(part for step in steps for part in (step, "view")), camera=camera).sim.ship)
    assert len({(ship.motion.position, ship.orientation.wxyz) for ship in ships}) == 1


@pytest.mark.parametrize("size", [SIZE, (300, 600)])
@pytest.mark.parametrize("orbit", [(0, 0), (-80, 70), (50, 200)])
def test_the_overview_holds_the_whole_tour_and_fills_the_picture_with_it(size, orbit):
    player = fly(*TOUR, Step(orbit=orbit, seconds=1), view="overview")
    image = picture(player, size)
    rows, columns = np.nonzero(image[..., 0] - image[..., 2] > 60)  # the trajectory's gold
    assert (
        min(rows.min(), columns.min()) > 0
        and rows.max() < size[1] - 1
        and columns.max() < size[0] - 1
    )
    assert math.hypot(np.ptp(rows), np.ptp(columns)) > 0.4 * min(size)


def test_the_overview_stands_still_while_the_ship_moves_along_the_route():
    player = fly(*TOUR, hold("", 1), view="overview")
    (before,) = player.sim.frame().panes
    player.perform(hold("", 1))
    (after,) = player.sim.frame().panes
    assert_allclose(after.position, before.position)
    assert after.ship.position == player.sim.ship.motion.position != before.ship.position
    assert after.ship.frustum > 0


def test_with_no_route_the_overview_shows_the_ship_and_the_nearest_body():
    bodies = [
        Marker(position=(30, 0, -20), radius=2, color="#00ff00"),
        Marker(position=(0, 0, -1e6)),
    ]
    player = fly(bodies=bodies, view="overview")
    for _ in range(4):
        player.perform(Step(orbit=(0, 90)))
        image = picture(player, SIZE)
        assert (image == (0, 255, 0)).all(axis=2).sum() > 10 and image[175:185, 315:325].any()


def test_an_orbit_that_takes_time_ends_where_one_that_takes_none_does():
    at_once, slowly = (
        fly(Step(orbit=(-20, 50), seconds=seconds), view="overview").sim.frame().panes[0].matrix
        for seconds in (0, 1)
    )
    assert np.abs(at_once - slowly).max() < 1e-12
    assert math.degrees(math.asin(slowly[2][1])) == pytest.approx(33 + 20)


def test_orbiting_turns_the_view_about_the_worlds_up_by_the_angle_given():
    def matrix(*steps):
        return Rotation.from_matrix(fly(*steps, view="overview").sim.frame().panes[0].matrix)

    turned = matrix(Step(orbit=(0, 50), seconds=1)).inv() * matrix()
    assert_allclose(turned.as_rotvec(degrees=True), (0, 50, 0), atol=1e-9)


def test_a_still_of_a_path_in_the_chase_view_is_the_videos_frame():
    rows = (f"{t} {t} 0 0 0 {math.sin(t / 4)} 0 {math.cos(t / 4)}" for t in range(20))
    playable = open_flight(str(write("p.tum", "\n".join(rows))), view="chase").playable
    video = playable.player()
    for n in range(15 * 30 + 1):
        frame = video.frame_at(n / 30)
    assert_allclose(
        playable.player().frame_at(15).panes[0].matrix, frame.panes[0].matrix, atol=1e-9
    )


def test_the_sky_grids_pole_is_the_worlds_y_and_bodies_cover_it():
    def gold(*bodies):
        image = picture(fly("sky_grid", Step(turn=(80, 0, 0)), bodies=bodies), SIZE)
        return np.nonzero((image[..., 0] > 150) & (image[..., 2] < 120))

    rows, columns = gold()
    top = project((0, math.sin(math.radians(12)), -math.cos(math.radians(12))), SIZE)  # of its ring
    assert math.dist((columns.mean() + 0.5, rows.min() + 0.5), top) < 1.5
    assert (gold(Marker(position=(0, 100, 0), radius=10, color="#0000ff"))[0] > 150).all()


@pytest.mark.parametrize("action", ["view", "method", "mistake", "to_lock", "sky_grid"])
def test_each_new_action_replays_from_its_file_to_the_same_frame(action):
    flying = Step(hold=("forward", "yaw_left"), orbit=(3, 4), seconds=0.5)
    flight = Flight(scene="empty", view="chase", step=(flying, Step(press=action), flying))
    write("f.toml", flight_text(flight))
    stored = open_flight("f.toml").playable
    assert stored.flight == flight
    players = stored.player(), stored._replace(flight=flight).player()
    for n in range(151):  # at another frame rate
        players[0].frame_at(n / 150)
    players[1].run()
    assert len({pickle.dumps(player.sim.frame().panes) for player in players}) == 1


@pytest.mark.parametrize(("view", "shown"), [("cockpit", False), ("overview", True)])
def test_a_picture_with_no_hud_has_the_routes_line_only_in_the_overview(cli, view, shown):
    write("s.toml", 'sky = "none"')
    write("p.tum", "# spacesim scene: s.toml\n0 0 0 0 0 0 0 1\n9 9 3 50 0 0 0 1")
    cli(
        "render", "p.tum", "--at", 0, "--no-hud", "--view", view, "--size", "320x180", "-o", "a.png"
    )
    image = np.asarray(Image.open("a.png")).astype(int)
    assert ((image[..., 0] - image[..., 2] > 60).sum() > 60) == shown
