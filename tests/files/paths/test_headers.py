"""Titles and headers in any language over TUM's rows, and the few that give another order."""

import random

import numpy as np
import pytest
from helpers import between, write
from numpy.testing import assert_array_equal
from scipy.spatial.transform import Rotation

from spacesim.errors import UserError
from spacesim.files.paths.reading import PathOptions, read_path
from spacesim.files.paths.tum import camera_to_tum

TURNING = np.array([(10, 1, 2, 3, 0.1, 0.5, -0.5, 0.7), (10.25, 1.5, 2, 3, 0.7, 0.1, 0.5, 0.5)])
UNTURNED = np.array([(0, 0, 0, 0, 0, 0, 0, 1), (1, 5, 2, 0, 0, 0, 0, 1)])
SCALED = TURNING * (1, 1, 1, 1, 1000, 1000, 1000, 1000)
TUM, SCALAR_FIRST, QUATERNION_FIRST = range(8), (0, 1, 2, 3, 7, 4, 5, 6), (0, 4, 5, 6, 7, 1, 2, 3)


def assert_read(above, rows=TURNING, order=TUM, per_second=1):
    lines = [",".join(map(str, row)) for row in rows[:, order].tolist()]
    trajectory = read_path(
        write("a.csv", "\n".join([above, *lines])), options=PathOptions("RDF")
    ).trajectory
    assert_array_equal(trajectory.times, rows[:, 0] / per_second, above)
    assert_array_equal(trajectory.positions, rows[:, 1:4], above)
    turns = Rotation.from_quat(camera_to_tum(trajectory.orientations))
    assert between(turns, Rotation.from_quat(rows[:, 4:])).max() < 1e-15, above


def test_a_header_in_words_that_we_do_not_know_is_read_with_a_warning(caplog):
    assert_read("Zeit,Ort X,Ort Y,Ort Z,Lage X,Lage Y,Lage Z,Lage W")
    (warning,) = caplog.messages
    assert warning.startswith("a.csv, line 1: ") and "as t x y z qx qy qz qw" in warning


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("Zeit,Ort X,Ort Y,Ort Z,Lage W,Lage X,Lage Y,Lage Z", SCALAR_FIRST),
        ("Zeit,Lage X,Lage Y,Lage Z,Lage W,Ort X,Ort Y,Ort Z", QUATERNION_FIRST),
        ("时间,位置x,位置y,位置z,姿态w,姿态x,姿态y,姿态z", SCALAR_FIRST),
        ("tid;Plats (X);Plats (Y);Plats (Z);Kurs (W);Kurs (X);Kurs (Y);Kurs (Z)", SCALAR_FIRST),
        ("t,x,y,z,ew,ex,ey,ez", SCALAR_FIRST),
        ("# pose: x y z qw qx qy qz", SCALAR_FIRST),
    ],
)
def test_the_letter_of_an_unknown_word_still_counts(header, order):
    assert_read(header, order=order)


@pytest.mark.parametrize(
    "header", ["Czas,a,b,c,qw,qx,qy,qz", "t,x,y,z,w,i,j,k", "t,lat,lon,alt,roll,pitch,yaw,ok"]
)
def test_a_header_that_contradicts_tum_and_names_too_little_is_refused(header):
    with pytest.raises(UserError, match=r"line 1: the header has .* --columns"):
        assert_read(header, UNTURNED)


def test_the_unit_of_a_time_counts_whatever_the_time_is_called():
    assert_read("Czas [ms],Ort X,Ort Y,Ort Z,Lage X,Lage Y,Lage Z,Lage W", per_second=1000)
    assert_read("Czas [ms],a,b,c,d,e,f,g", per_second=1000)


TITLES = [
    "Trayectoria de la cámara y del robot móvil",
    "Pozycja kamery i robota w układzie świata 2024",
    "# converted from roll pitch yaw to unit quaternions",
    "# quaternions were converted from qw qx qy qz",
    "# x y z qx qy qz qw",
    "# x y z qx qy qz qw and time",
    "# z up x east y north time in seconds",
    "initial pose of the camera in the world frame was 0 0 0 0 0 0 1",
    "Camera 1, 525, 525, 319, 239, 0, 0, taken by the left camera of the rig",
    "# Camera list with poses",
    "# converted from IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ",
    "# spacesim axes: right, down, forward",
    "# spacesim up: unknown",
    "---,---,---,---,---,---,---,---",
    "s,m,m,m,-,-,-,-",
    "# t x y z qx qy qz qw\n# once it was t x y z qw qx qy qz",
    "time,north,east,down,qx,qy,qz,qw",
    "Czas w s,X w m,Y w m,Z w m,Obrót X,Obrót Y,Obrót Z,Obrót W",
    "t,x,y,z,roll,pitch,yaw,w",
    "t,r x,r y,r z,e1,e2,e3,e0",
]


@pytest.mark.parametrize("rows", [TURNING, UNTURNED, SCALED], ids=["turning", "unturned", "scaled"])
@pytest.mark.parametrize("title", TITLES, ids=range(len(TITLES)))
def test_what_gives_no_other_order_changes_nothing(title, rows):
    assert_read(title, rows)


def test_no_mix_of_such_names_and_titles_changes_anything():
    pick = random.Random(0).choice
    times = ["t", "Zeit", "Czas w s", "Fecha y hora", "время", "时间", "Nr", "TOW (s)", ""]
    positions = ["", "p", "r", "v", "Ort", "Posição em", "Координата", "位置", "cam"]
    rotations = ["q", "e", "a", "ang", "Lage", "obrót", "Кватернион", "姿态", "cuaternión"]
    forms = ["{0} {1}", "{0}_{1}", "{0}{1}", "{1} {0}", "{0} ({1})", "{0}.{1} [-]"]
    for _ in range(150):
        form, position, rotation = pick(forms), pick(positions), pick(rotations)
        names = [pick(times), *(form.format(position, letter) for letter in "xyz")]
        names += [form.format(rotation, letter) for letter in "XYZW"]
        header = pick(",;\t").join(names)
        assert_read(f"{pick(TITLES)}\n{header}", pick([TURNING, UNTURNED]))


def test_rows_with_more_words_than_numbers_are_read_by_their_header():
    header = "t,x,y,z,qx,qy,qz,qw," + ",".join("abcdefghi")
    text = "".join(f"{t},1,2,3,0,0,0,1{',word' * 9}\n" for t in (5, 6))
    assert read_path(write("a.csv", f"{header}\n{text}")).trajectory.times.tolist() == [5, 6]
