import numpy as np
import pytest
from helpers import attitudes, between, quaternions, scipy, write
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

from spacesim import Trajectory
from spacesim.errors import UserError
from spacesim.files.flights import open_flight
from spacesim.files.paths.reading import PathOptions, read_path
from spacesim.files.paths.tum import SceneSettings, camera_to_tum, tum_to_camera, write_path

# Unix times, rounded norms, an exponent, a sign flip, a long gap, and millions.
PATH = """1311868163.8697 4500000.125 -1.5 2.5e-1 0.6453 -0.5498 0.3363 -0.4101
1311868163.8731 4500000.25 -1.25 0.5 -0.6454 0.5497 -0.3361 0.4102
1311868175.9001 4500001.5 0.75 1.0 0.0 0.7071 0.0 0.7071
"""
ROWS = np.array(PATH.split(), dtype=float).reshape(-1, 8)


def each_field(with_key_names, separator):
    return lambda text: "".join(
        separator.join(map(with_key_names, line.split())) + "\n" for line in text.splitlines()
    )


def comma(field):
    return field.replace(".", ",")


SAVINGS = {
    "plain": str,
    "bom and crlf": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "utf-16": lambda text: text.encode("utf-16"),
    "code page title": lambda text: ("Vol d'été, 2024\n\n" + text).encode("cp1252"),
    "comments": lambda text: "# a, b; c\n" + text.replace("\n", " # 1,5\n\n  # more\n"),
    "tabs": each_field(str, "\t"),
    "commas": each_field(str, ","),
    "commas and spaces": each_field(str, " , "),
    "semicolons": each_field(str, ";"),
    "decimal commas, semicolons": each_field(comma, ";"),
    "decimal commas, spaces": each_field(comma, " "),
    "decimal commas, quoted": each_field(lambda field: f'"{comma(field)}"', ","),
    "spare columns and rows": lambda text: each_field(str, ",")(text).replace("\n", ",,\n,,,,\n"),
    "header": lambda text: "Run 7\nTIMESTAMP;TX;TY;TZ;QX;QY;QZ;QW\n" + each_field(str, ";")(text),
    "scalar first, by its header": lambda _: (
        "# t x y z qw qx qy qz\n"
        + "\n".join(" ".join(map(str, row[[0, 1, 2, 3, 7, 4, 5, 6]])) for row in ROWS)
    ),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_the_same_however_it_was_saved(saving):
    trajectory = read_path(
        write("a.txt", SAVINGS[saving](PATH)), options=PathOptions("RDF")
    ).trajectory
    assert_array_equal(np.column_stack([trajectory.times, trajectory.positions]), ROWS[:, :4])
    to_world = scipy(trajectory.orientations).as_matrix().transpose(0, 2, 1) @ np.diag([1, -1, -1])
    assert_allclose(to_world, Rotation.from_quat(ROWS[:, 4:]).as_matrix(), atol=1e-15)


def test_tums_camera_looks_along_its_z_with_y_down():
    assert_allclose(
        scipy(tum_to_camera(np.array([[0, 0, 0, 1.0]]))[0]).as_matrix(), np.diag([1, -1, -1])
    )
    keys = np.array(attitudes(5))
    assert_array_equal(tum_to_camera(camera_to_tum(keys)), keys)


def test_of_rows_with_one_time_the_first_is_kept_and_that_is_said_once(caplog):
    trajectory, *_ = read_path(
        write("a.txt", "".join(f"{t} {x} 0 0 0 0 0 1\n" for x, t in enumerate([0, 1, 1, 1, 2])))
    )
    assert trajectory.positions[:, 0].tolist() == [0, 1, 4]
    assert caplog.messages == ["a.txt, line 3: 2 rows repeat an earlier time; the first is kept"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0 0 0 0 1 0 0 0 0 1 0\n1 0 0 0 0 1 0 0 0 0 -1 0", "line 2: .*KITTI.* no rotation"),
        ("7 0.1 1 2 3 0 0 0 1", "line 1: 9 columns.* no unit quaternion.*--columns"),
        ("0 0 0 0 0 0 1", "line 1: 7 columns.*--rate"),
        ("x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,1", "no column has times.*--rate"),
        ("5 0 0 0 0 0 0 1\n" * 3, "all rows have one time.*--rate"),
        ("frame,time,x,y,z,roll,pitch,yaw\n0,0,1,2,3,0,0,1", "line 1: the header has 'time' where"),
        (
            "# t x y z q1 q2 q3 q4\n0 1 2 3 0 0 0 1\n0 0 0 0 0 0 0 0",
            "line 3: the quaternion is zero",
        ),
        ("t,a,b,c,qw,qx,qy,qz\n0,1,2,3,0,0,0,1", "line 1: the header has 'qw' where.*--columns"),
        ("0,NA,NA,NA,NA,NA,NA,NA\n1,0,0,0,0,0,0,1", "line 1: 'NA' is not a number"),
        ("# Image list with two lines of data per image:\n1 1 0 0 0 0 0 0 1 a.jpg\n", "COLMAP"),
        ("1 1 0 0 0 0 0 0 1 a.JPG\n2.5 3.5 -1 7.5 8.5 12\n", "COLMAP"),
        ('{"w": 8, "frames": [{"transform_matrix": [[1, 0]]}]}', "nerfstudio"),
        (PATH + "1311868176 0 0 0 0 0 0 1 5", "line 4: 9 columns, where the first row has 8"),
        ("0,5,1,5,2,3,0,0,0,1", "both separator and decimal mark"),
        ("0;1,234;0;0;0;0;0;1", "line 1: is the comma in 1,234 a decimal mark"),
        ("0.5;1,234.5;0;0;0;0;0;1", "both points and commas"),
        (PATH + "1311868176 0 nan 0 0 0 0 1", "line 4: NaN"),
        (PATH + "1311868176 0 1e999 0 0 0 0 1", "line 4: NaN and infinity"),
        (PATH + "1311868176 0 0 0 0 0 0 0", "line 4: the quaternion is zero"),
        (PATH + "1311868170 0 0 0 0 0 0 1", "line 4: time runs backwards"),
        (PATH + "1311868176 0 0 2e15 0 0 0 1", "line 4: .* beyond the limit"),
        (PATH + "the end", "line 4: 2 columns"),
        ("0 1 2 x 0 0 0 1\n" + PATH, "line 1: 'x' is not a number"),
        ("0;1;;3;0;0;0;1", r"line 1: '\(empty\)' is not a number"),
        ("0 0 0 0 0 0 0 1\n5000000000 0 0 0 0 0 0 1", "are its times in seconds.*--time-unit"),
        ("#DIV/0!,1,2,3,0,0,0,1\n" + PATH, "line 1: #DIV/0! is a spreadsheet's error"),
        ("# nothing\n", "no poses"),
        ("1 " * 6000, "line 1: longer than the limit"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_fault_is_told_with_file_place_and_cause(text, message):
    with pytest.raises(UserError, match=rf"^a\.txt.*{message}"):
        open_flight(str(write("a.txt", text)))


@given(
    st.integers(0, len(PATH)),
    st.integers(0, 20),
    st.text('0123456789.,;e-+ \t\n"#naif\xa0\ufeff', max_size=6) | st.text(max_size=3),
)
def test_any_damage_ends_in_a_result_or_our_error(cut, lost, added):
    try:
        poses = open_flight(
            str(write("a.txt", PATH[:cut] + added + PATH[cut + lost :]))
        ).playable.trajectory
        assert np.isfinite(np.hstack(poses.sample(np.linspace(0, poses.duration, 9)))).all()
    except UserError as error:
        assert str(error).startswith("a.txt")


coordinates = st.floats(-1e15, 1e15)


@given(
    st.lists(
        st.tuples(st.floats(1e-3, 100), st.tuples(*[coordinates] * 3), quaternions),
        min_size=1,
        max_size=5,
    ),
    st.booleans(),
)
def test_what_we_write_reads_back_equal(keys, rest):
    gaps, positions, orientations = zip(*keys, strict=True)
    trajectory = Trajectory(1.3e9 + np.cumsum(gaps), positions, orientations, rest)
    write_path(path := write("a.tum", ""), trajectory, SceneSettings("Сцены/a b.toml"))
    back, named, *_ = read_path(path)
    assert (named.scene, back.rest) == ("Сцены/a b.toml", rest)
    assert_array_equal(back.times, trajectory.times)
    assert_array_equal(back.positions, trajectory.positions)
    assert between(back.orientations, trajectory.orientations).max() < 1e-15


def test_a_path_plays_to_its_last_pose_over_a_grid_that_fits_it():
    playable = open_flight(
        str(write("a.txt", "0 5e6 0 1 -1 0 0 1\n40000.01 5e6 8 1 -1 0 0 1"))
    ).playable
    player = playable.player()
    player.run()
    (grid,) = playable.scenes[0].body
    assert player.sim.ship.motion.position == (5e6, 8, 1)
    assert (grid.axis, grid.position, grid.spacing) == ((0, 0, 1), (5e6, 4, 0.8), 1)


@given(
    st.text(min_size=1) | st.sampled_from(["a\n9 0 0 0 0 0 0 1", " a,", "a\u2212b", "\udcff", "5%"])
)
def test_a_scenes_name_stays_text(name):
    write_path(
        path := write("a.tum", ""),
        Trajectory([0], [(0, 0, 0)], [(1, 0, 0, 0)]),
        SceneSettings(name),
    )
    trajectory, named, *_ = read_path(path)
    assert (len(trajectory.times), named.scene) == (1, name)


def test_a_path_may_have_a_models_ending():
    assert len(open_flight(str(write("poses.xyz", PATH))).playable.trajectory.times) == 3


def test_a_title_may_hold_many_numbers_and_our_comments_may_stand_far_above_the_rows():
    title = "calibration fx 525 fy 525 cx 319 cy 239 k1 0 k2 0 k3 0\n"
    opened = read_path(
        write("a.txt", "# spacesim scene: empty\n" + "# more\n" * 300 + title + PATH)
    )
    assert (opened.scene_settings.scene, len(opened.trajectory.times)) == ("empty", 3)
