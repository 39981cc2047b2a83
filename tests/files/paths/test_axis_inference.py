"""Which way is up, and which way the sensor faces, for made-up paths whose truth is known."""

import re

import numpy as np
import pytest
from helpers import picture, write
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim.files.flights import open_flight
from spacesim.files.paths.reading import read_path

# In a world with x east, y north and z up, for something that faces east.
WAYS = {
    "F": (1, 0, 0),
    "B": (-1, 0, 0),
    "L": (0, 1, 0),
    "R": (0, -1, 0),
    "U": (0, 0, 1),
    "D": (0, 0, -1),
}
WORLDS = {"z": (0, 0, 0), "y": (-90, 0, 0), "-y": (90, 0, 0)}  # turns from that world


def path(axes, world="z", turn=300, pitch=0, slip=0, first_is_origin=False):
    """An arc with some shake, by a sensor that is pitched down and looks `slip` to its left."""
    heading = np.radians(np.linspace(0, turn, 80))
    moves = np.column_stack([np.cos(heading), np.sin(heading), 0 * heading])
    angles = np.random.default_rng(0).normal(0, 1.5, (80, 3)) + np.array([slip, pitch, 0])
    angles[:, 0] += np.degrees(heading)
    install_cameras = Rotation.from_matrix(np.transpose([WAYS[letter] for letter in axes]))
    poses = Rotation.from_euler("ZYX", angles, degrees=True) * install_cameras
    into = poses[0].inv() if first_is_origin else Rotation.from_rotvec(WORLDS[world], degrees=True)
    table = [np.arange(80), into.apply(np.cumsum(moves, axis=0)), (into * poses).as_quat()]
    np.savetxt(file := write("p.txt", ""), np.column_stack(table))
    return file, into.apply((0, 0, 1))


@pytest.mark.parametrize(
    ("axes", "how"),
    [
        *(("RDF", {"world": world, "turn": turn}) for world in WORLDS for turn in (0, 300)),
        ("RDF", {"pitch": 35, "slip": 90}),  # a camera that goes round a desk
        ("RDF", {"slip": 90}),
        ("RDF", {"world": "-y", "slip": 90, "turn": 0}),
        ("FLU", {}),
        ("FLU", {"turn": 40}),
        ("RUB", {"world": "y"}),
        ("LBU", {}),
        ("LUF", {"pitch": 15}),
        ("URF", {"pitch": 20}),
    ],
    ids=str,
)
def test_the_guess_is_the_truth(axes, how):
    file, up = path(axes, **how)
    opened = read_path(file)
    assert opened.axes == axes
    assert_allclose(opened.up, up, atol=1e-12)


def test_where_a_tilted_first_pose_is_the_worlds_frame_the_true_up_is_found():
    file, up = path("RDF", pitch=30, slip=90, first_is_origin=True)
    opened = read_path(file)
    assert_allclose(opened.up, up, atol=0.02)
    assert re.match("up is -y tilted by (29|30|31)°", opened.assumed[0])


def test_a_robot_in_three_rows_stands_on_a_floor_and_looks_ahead(caplog):
    write("a.txt", "0 0 0 0 0 0 0 1\n5 10 0 0 0 0 0 1\n10 10 10 0 0 0 .7071 .7071")
    playable = open_flight("a.txt").playable
    (grid,) = playable.scenes[0].body
    assert grid.axis == (0, 0, 1) and -1 < grid.position[2] < 0
    right, up, back = playable.player().sim.lab.camera.rotation_matrix()
    assert_allclose([right, up, back], [(0, -1, 0), (0, 0, 1), (-1, 0, 0)], atol=1e-6)
    assert caplog.messages == ["a.txt: assuming that up is +z (--up), the axes are FLU (--axes)"]
    image = picture(playable.player())
    assert np.median(image[110:, :, 2]) > 20 > np.median(image[:20, :, 2]), "the floor is below"


def test_what_version_1_wrote_is_a_camera_whatever_it_looks_like():
    file, _ = path("FLU")
    opened = read_path(write("a.tum", "# spacesim scene: system\n" + file.read_text()))
    assert (opened.up, opened.axes, opened.assumed) == ((0, 1, 0), "RDF", [])


def unturned(trajectory, tilt=0, attitude=(0, 0, 0)):
    """A path whose sensor keeps its attitude, but for tilts of so many degrees about x and y."""
    angle = np.linspace(0, 20, len(trajectory))
    tilts = Rotation.from_rotvec(tilt * np.c_[np.sin(angle), np.cos(angle), 0 * angle], True)
    poses = tilts * Rotation.from_rotvec(attitude, degrees=True)
    table = np.column_stack([np.arange(len(trajectory)), trajectory, poses.as_quat()])
    np.savetxt(file := write("p.txt", ""), table)
    return file


def first_axes(opened):
    """Right, up and back of the first view."""
    return Rotation.from_quat(opened.trajectory.orientations[0], scalar_first=True).as_matrix()


S = np.linspace(0, 1, 200)
STREETS = np.c_[980 * np.sin(3 * S), 620 * np.sin(7 * S), 7 * np.sin(20 * S)]
SHAPES = {
    "streets": STREETS,
    "a road with one bend": np.c_[np.minimum(900 * S, 700), np.maximum(900 * S, 700), 0 * S],
    "a helix": np.c_[np.cos(40 * S), np.sin(40 * S), 2.5 * S],
}


@pytest.mark.parametrize("how", [{}, {"tilt": 2}, {"tilt": 12}, {"attitude": (0, 0, 130)}], ids=str)
@pytest.mark.parametrize("trajectory", SHAPES)
def test_where_the_rotations_say_nothing_the_routes_shape_does(trajectory, how):
    opened = read_path(unturned(SHAPES[trajectory], **how))
    assert opened.up == (0, 0, 1) and first_axes(opened)[1] @ opened.up > 0.95


@pytest.mark.parametrize(("order", "up"), [((0, 2, 1), (0, -1, 0)), ((2, 0, 1), (1, 0, 0))])
def test_a_route_lies_on_its_floor_in_any_plane(order, up):
    assert read_path(unturned(STREETS[:, order])).up == up


def test_a_line_or_a_climb_says_nothing_against_tums_camera():
    for trajectory in (
        np.c_[0 * S, -S, 0 * S],
        np.c_[S, 0 * S, 0 * S],
        np.c_[0 * S, -(S**2), 5 * S],
    ):
        opened = read_path(unturned(trajectory))
        assert (opened.up, opened.axes) == ((0, -1, 0), "RDF")


def test_a_level_camera_that_scans_a_wall_and_one_that_looks_down_stay_as_they_are():
    for trajectory, attitude in ((STREETS[:, (0, 2, 1)], (-90, 0, 0)), (STREETS, (180, 0, 0))):
        opened = read_path(unturned(trajectory, attitude=attitude))
        assert (opened.up, opened.axes) == ((0, 0, 1), "RDF")


@pytest.mark.parametrize("tilt", [0, 2])
@pytest.mark.parametrize("up", [*np.eye(3).tolist(), *(-np.eye(3)).tolist()], ids=str)
def test_an_up_that_is_given_gets_axes_that_fit_it(up, tilt):
    opened = read_path(unturned(STREETS, tilt), up=tuple(up))
    assert first_axes(opened)[1] @ up > 0.99


def rewritten(file, order, start=0, separator=" ", end=""):
    """With whole times from `start`, the columns in another order, and `end` after each row."""
    rows = np.loadtxt(file)
    lines = (
        separator.join([str(start + n * 10**8 if start else n), *map(str, row[order])]) + end
        for n, row in enumerate(rows)
    )
    return write("q.csv", "\n".join(lines))


SCALAR_LAST, SCALAR_FIRST = [1, 2, 3, 4, 5, 6, 7], [1, 2, 3, 7, 4, 5, 6]
VINS = {"start": 1524392472730381056, "separator": ",", "end": ","}


@pytest.mark.parametrize(
    ("order", "said"),
    [
        (SCALAR_FIRST, "qw comes first, as in VINS-Mono (--columns)"),
        ([*SCALAR_FIRST, 1, 2, 3], "qw comes first, as in VINS-Mono (--columns)"),
        (SCALAR_LAST, "qw comes last, as in TUM (--columns)"),
    ],
)
def test_a_file_like_vins_monos_has_the_scalar_first_unless_its_flight_denies_it(order, said):
    file, _ = path("RDF")
    truth, opened = read_path(file), read_path(rewritten(file, order, **VINS))
    assert_allclose(opened.trajectory.orientations, truth.trajectory.orientations, atol=1e-15)
    assert opened.up == (0, 0, 1) and said in opened.assumed


@pytest.mark.parametrize(
    "how", [("RDF", "z"), ("FLU", "z"), ("RDF", "z", 300, 30, 90, True)], ids=str
)
def test_with_no_header_the_user_is_told_if_the_other_order_is_far_more_natural(how, caplog):
    file, _ = path(*how)
    read_path(file)
    assert caplog.messages == []
    swapped = rewritten(file, SCALAR_FIRST)
    read_path(swapped)
    (warning,) = caplog.messages
    assert warning.endswith('--columns "t x y z qw qx qy qz"')
    read_path(write("h.txt", "t x y z qx qy qz qw\n" + swapped.read_text()))
    assert len(caplog.messages) == 1, "a header is believed"
