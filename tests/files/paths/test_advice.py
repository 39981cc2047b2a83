"""Each flag that a message or the manual suggests for a path is run, and must give the truth."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from helpers import write
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim.files.paths.reading import read_path

# The truth, in a world with z up: a climb, and then a wavy arc. It has ten poses a second.
TIMES = np.arange(120) / 10
HEADINGS = np.radians(np.linspace(0, 250, 120))
MOVES = np.c_[np.cos(HEADINGS), np.sin(HEADINGS), np.where(TIMES < 1, 1.5, 0)]
POSITIONS = np.cumsum(MOVES, axis=0) - MOVES[0]
ANGLES = np.c_[HEADINGS, 0.05 * np.sin(3 * TIMES), 0.04 * np.sin(2 * TIMES)]
BODY = Rotation.from_euler("ZYX", ANGLES)  # from forward, left and up to the world
MOUNT = Rotation.from_matrix([[0, 0, 1], [-1, 0, 0], [0, -1, 0]])  # from right, down and forward
CAMERA = BODY * MOUNT
NADIR = BODY * Rotation.from_matrix([[0, -1, 0], [-1, 0, 0], [0, 0, -1]])
FLIP = Rotation.from_rotvec((np.pi, 0, 0))  # from z up to z down
XYZW, WXYZ, FRAMES = CAMERA.as_quat(), CAMERA.as_quat(scalar_first=True), np.arange(120)
MATRICES = np.dstack([CAMERA.as_matrix(), POSITIONS]).reshape(-1, 12)
SUGGESTION = r'(?:give|try|is) ((?:--(?:inverse|[\w-]+ (?:"[^"]*"|[-\w]+)) ?)+)'


def table(*columns, header="", separator=" "):
    np.savetxt("p.txt", np.column_stack(columns), delimiter=separator, header=header, comments="")


def in_world(turn, sensor):
    table(TIMES, turn.apply(POSITIONS), (turn * sensor).as_quat())


def is_true(cli, flags, world=None, camera=CAMERA):
    """Whether the flags give the true times, positions, up, and (if there is one) camera."""
    world = world or Rotation.identity()
    if cli("trace", "p.txt", "-o", "out.tum", *shlex.split(flags))[0]:
        return False
    path = read_path(Path("out.tum"))
    to_camera = Rotation.from_quat(path.trajectory.orientations, scalar_first=True)
    return (
        np.allclose(path.trajectory.times - path.trajectory.times[0], TIMES, atol=1e-5)
        and np.allclose(path.trajectory.positions, world.apply(POSITIONS))
        and np.dot(path.up, world.apply((0, 0, 1))) > 0.99
        and (camera is None or (FLIP * to_camera * world * camera).magnitude().max() < 1e-6)
    )


def suggestions(cli):
    """Those of a run with no flags. Every one must at least run."""
    said = cli("trace", "p.txt", "-o", "out.tum")[2]
    found = [flags.replace("HZ", "10").strip() for flags in re.findall(SUGGESTION, said)]
    for flags in found:
        assert cli("trace", "p.txt", "-o", "out.tum", *shlex.split(flags))[0] == 0, flags
    return found


TABLES = {
    "a frame number first": ((FRAMES, TIMES, POSITIONS, XYZW), ""),
    "and the scalar first": ((FRAMES, TIMES, POSITIONS, WXYZ), ""),
    "two columns first": ((FRAMES, 0 * TIMES + 7, TIMES, POSITIONS, XYZW, TIMES), ""),
    "no times": ((POSITIONS, XYZW), ""),
    "no times, and the scalar first": ((POSITIONS, WXYZ), ""),
    "the quaternion before the position": ((TIMES, XYZW, POSITIONS), ""),
    "the time last": ((POSITIONS, XYZW, TIMES), ""),
    "the scalar first": ((TIMES, POSITIONS, WXYZ), ""),
    "a header that contradicts TUM": ((TIMES, POSITIONS, WXYZ), "t,a,b,c,qw,qx,qy,qz"),
    "a header with only a unit": ((1000 * TIMES, POSITIONS, WXYZ), "t [ms],c1,c2,c3,c4,c5,c6,c7"),
    "inverse rotations": ((TIMES, POSITIONS, CAMERA.inv().as_quat()), ""),
}
POSITIONS_ONLY = {
    "four columns": ((TIMES, POSITIONS), ""),
    "three columns": ((POSITIONS,), ""),
    "a header": ((TIMES, POSITIONS), "time,x,y,z"),
    "Euler angles": ((TIMES, POSITIONS, ANGLES), "t,x,y,z,yaw,pitch,roll"),
    "Euler angles and no header": ((TIMES, POSITIONS, ANGLES), ""),
}


@pytest.mark.parametrize("name", [*TABLES, *POSITIONS_ONLY])
def test_a_table_that_is_refused_or_doubted_is_read_rightly_by_a_suggested_flag(cli, name):
    columns, header = (TABLES | POSITIONS_ONLY)[name]
    table(*columns, header=header, separator="," if header else " ")
    camera = CAMERA if name in TABLES else None
    assert any(is_true(cli, flags, camera=camera) for flags in suggestions(cli))


def test_a_path_that_is_read_rightly_gets_no_suggestion(cli):
    table(TIMES, POSITIONS, XYZW)
    assert is_true(cli, "") and suggestions(cli) == []


@pytest.mark.parametrize("world", [NADIR[0].inv(), FLIP], ids=["its first frame", "z down"])
def test_a_camera_that_looks_down_needs_the_manuals_flag_and_the_message_gives_it(cli, world):
    in_world(world, NADIR)
    assert is_true(cli, "--axes RDF", world, NADIR)
    assert any(is_true(cli, flags, world, NADIR) for flags in suggestions(cli))


def test_north_east_down_needs_the_manuals_flag_and_the_message_gives_it(cli):
    in_world(FLIP, BODY * FLIP)
    assert is_true(cli, "--up -z", FLIP)
    assert any(is_true(cli, flags, FLIP) for flags in suggestions(cli))


@pytest.mark.parametrize("height", [1.5, 40])
def test_so_it_does_for_a_flight_that_is_in_the_air_from_its_start(cli, height):
    in_the_air = POSITIONS * (1, 1, 0) + np.outer(height + np.sin(TIMES), (0, 0, 1))
    table(TIMES, FLIP.apply(in_the_air), (FLIP * BODY * FLIP).as_quat())
    assert "--up -z --axes FRD" in suggestions(cli)
    table(TIMES, in_the_air, BODY.as_quat())
    assert suggestions(cli) == []


@pytest.mark.parametrize("step", [1, 2, 0.2])
def test_times_that_are_too_coarse_are_put_right_by_the_rate_that_is_named(cli, step):
    table(FRAMES // round(10 * step) * step, POSITIONS, XYZW)
    assert suggestions(cli) == ["--rate 10"] and is_true(cli, "--rate 10")


@pytest.mark.parametrize(
    ("name", "image", "has_header"),
    [
        ("Drone", "a.png", True),
        ("Drone", "a.png", False),
        ("", "a.png", True),
        ("Drone 1", "", True),
    ],
)
def test_an_airsim_drone_that_never_yaws_faces_north(cli, name, image, has_header):
    header = "VehicleName\tTimeStamp\tPOS_X\tPOS_Y\tPOS_Z\tQ_W\tQ_X\tQ_Y\tQ_Z\tImageFile\n"
    rows = (
        f"{name}\t{1_700_000_000_000 + 100 * n}\t{x}\t{y}\t{z}\t1\t0\t0\t0\t{image}\n"
        for n, (x, y, z) in enumerate(FLIP.apply(POSITIONS))
    )
    write("p.txt", header * has_header + "".join(rows))
    flags = "" if has_header else '--up -z --columns "_ t x y z qw qx qy qz"'
    assert is_true(cli, flags, FLIP, MOUNT)


def test_a_camera_that_slides_before_a_wall_is_put_right_by_up():
    wall = np.c_[np.sin(TIMES), np.cos(2 * TIMES), 0 * TIMES]
    table(TIMES, wall, np.tile((0, 0, 0, 1), (120, 1)))
    path = read_path(Path("p.txt"), up=(0, -1, 0))
    assert path.axes == "RDF"


@pytest.mark.parametrize(
    ("columns", "advised"),
    [
        ((1e6 * TIMES, POSITIONS, XYZW), "--time-unit us"),
        ((0 * TIMES, POSITIONS, XYZW), "--rate 10"),
    ],
)
def test_times_that_are_refused_are_put_right_by_the_flag_that_is_named(cli, columns, advised):
    table(*columns)
    status, _, said = cli("trace", "p.txt", "-o", "out.tum")
    assert status == 2 and advised.split()[0] in said and is_true(cli, advised)


@pytest.mark.parametrize("first", [(), (FRAMES,), (TIMES,), (1.5e18 + 1e8 * FRAMES,)])
@pytest.mark.parametrize("last", [(), (np.tile((0, 0, 0, 1), (120, 1)),)], ids=["3x4", "4x4"])
def test_a_matrix_may_follow_a_frame_number_or_a_time(cli, first, last):
    table(*first, MATRICES, *last)
    assert is_true(cli, "")


@pytest.mark.parametrize("flags", [(), ("--columns", "t x y z")])
def test_a_path_with_no_rotations_faces_the_way_that_it_goes(cli, flags):
    corners = [(0, 0, 0), (0, 0, 0), (0, 0, 1), (9, 0, 1), (18, 0, 1), (18, 9, 1), (18, 9, 1)]
    table(np.arange(7), corners, np.zeros((7, 4)))
    assert "it gives no rotations" in cli("trace", "p.txt", "-o", "out.tum", *flags)[2]
    path = read_path(Path("out.tum"))
    right, _, back = np.moveaxis(
        Rotation.from_quat(path.trajectory.orientations, scalar_first=True).as_matrix(), 1, 0
    )
    half = np.sqrt(0.5)
    ahead = [
        (0, 0, 1),
        (0, 0, 1),
        (half, 0, half),
        (1, 0, 0),
        (half, half, 0),
        (0, 1, 0),
        (0, 1, 0),
    ]
    assert_allclose(-back, ahead, atol=1e-9)
    assert_allclose(right[:4], [(0, -1, 0)] * 4, atol=1e-9)
    assert path.up == (0, 0, 1)
