"""Headers, units, EuRoC and KITTI, and the flags that overrule them."""

from pathlib import Path

import numpy as np
import pytest
from helpers import between, write
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

TURNS = Rotation.from_euler("zyx", [(10, 2, 1), (50, -3, 4), (140, 1, -2)], degrees=True)
X, Y, Z, W = TURNS.as_quat().T
VALUES = {"t": [0.0, 0.5, 2.0], "x": [1, 2, 3], "y": [4, 6, 9], "z": [7, 7, 8]}
VALUES |= {"qx": X, "qy": Y, "qz": Z, "qw": W, "_": [5, 6, 7], "name": ["a.png"] * 3}
TUM, SCALAR_FIRST = "t x y z qx qy qz qw", "t x y z qw qx qy qz"


def rows(order, separator=",", **changes):
    table = [(VALUES | changes)[name] for name in order.split()]
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*table, strict=True))


@pytest.fixture
def trace(cli):
    """The rows that `trace` writes for a text, held against VALUES; and what it says."""

    def trace(text, *flags, times=VALUES["t"]):
        status, _, said = cli("trace", write("in.csv", text), "-o", "out.tum", *flags)
        assert status == 0, said
        table = np.loadtxt("out.tum")
        assert_allclose(table[:, 0], times, rtol=0, atol=1e-6)
        assert table[:, 1:4].T.tolist() == [VALUES[name] for name in "xyz"]
        assert between(Rotation.from_quat(table[:, 4:]), TURNS).max() < 1e-12
        return said

    return trace


ROS = "%time,field.header.seq,field.header.frame_id," + ",".join(
    f"field.pose.{part}.{c}"
    for part, cs in (("position", "xyz"), ("orientation", "wxyz"))
    for c in cs
)
HEADERS = {
    "frame,x,y,z,qw,qx,qy,qz": SCALAR_FIRST,
    "#timestamp, p_RS_R_x, p_RS_R_y, p_RS_R_z, q_RS_w, q_RS_x, q_RS_y, q_RS_z": SCALAR_FIRST,
    "Time (s),Position X (m),Position Y (m),Position Z (m),Rot W,Rot X,Rot Y,Rot Z": SCALAR_FIRST,
    "timeStamp,posX,posY,posZ,quatW,quatX,quatY,quatZ": SCALAR_FIRST,
    "t,x_m,y_m,z_m,q0,q1,q2,q3": SCALAR_FIRST,
    "time,tx,ty,tz,rw,rx,ry,rz": SCALAR_FIRST,
    "time,p[x],p[y],p[z],q[w],q[x],q[y],q[z]": SCALAR_FIRST,
    "time,x,y,z,w,x,y,z": SCALAR_FIRST,
    "Zeit,East,North,Up,q.w,q.x,q.y,q.z": SCALAR_FIRST,
    "when,x,y,z,qw,qx,qy,qz": SCALAR_FIRST,
    "# The columns are t x y z qw qx qy qz": SCALAR_FIRST,
    "// format: t x [m] y [m] z [m] qw qx qy qz (camera to world)": SCALAR_FIRST,
    "qw,qx,qy,qz,x,y,z,time": "qw qx qy qz x y z t",
    "frame,time,vel_x,v_y,x,y,z,qw,qx,qy,qz,image": "_ t _ _ x y z qw qx qy qz name",
    ",time,x,y,z,qw,qx,qy,qz": f"_ {SCALAR_FIRST}",
    "time,x,y,z,qw,qx,qy,qz": f"{SCALAR_FIRST} _ _",
    ROS: "t _ name x y z qw qx qy qz",
}


@pytest.mark.parametrize("header", HEADERS, ids=lambda header: header[:30])
def test_a_header_is_understood_however_it_is_spelt(trace, header):
    assert "does not name" not in trace(f"Run 7 in the hall\n{header}\n{rows(HEADERS[header])}")


@pytest.mark.parametrize(
    "header", ["a,b,c,d,e,f,g,h", "# time of flight test in the x direction", "t,x,y,z,q1,q2,q3,q4"]
)
def test_a_header_that_says_too_little_is_read_as_tum_with_a_warning(trace, header):
    assert "in.csv, line 1: this does not name the columns" in trace(f"{header}\n{rows(TUM)}")


@pytest.mark.parametrize("extra", [1, 4, 6, 9, 36])
def test_columns_after_the_eighth_are_passed_over(trace, extra):
    trace(rows(TUM + " _" * extra, " "))


def test_a_quaternion_far_from_unit_length_gets_a_warning(cli):
    _, _, said = cli("trace", write("a.txt", "0 0 0 0 0 0 0 1\n1 0 0 0 0 0 0 10.5"), "-o", "o.tum")
    assert "a.txt, line 2: the quaternion's norm is 10.5, so the columns may be" in said


@pytest.mark.parametrize(("unit", "digits"), [("s", 0), ("ms", 3), ("us", 6), ("ns", 9)])
def test_the_unit_of_time_comes_from_the_header_the_size_or_the_flag(trace, unit, digits):
    small = [t * 10**digits for t in (0, 1, 3)]
    for name in (f"time [{unit}]", f"t_{unit}", f"Timestamp ({unit})"):
        trace(f"{name},x,y,z,qx,qy,qz,qw\n" + rows(TUM, t=small), times=[0, 1, 3])
    trace("t [ms],x,y,z,qx,qy,qz,qw\n" + rows(TUM, t=small), "--time-unit", unit, times=[0, 1, 3])
    unix = [(1_700_000_000 * 10**digits) + t for t in small]
    said = trace(rows(TUM, t=unix), times=1.7e9 + np.array([0, 1, 3]))
    assert (f"the times are in {unit} (--time-unit)" in said) == (unit != "s")


def test_a_header_of_nanoseconds_over_unix_seconds_is_not_believed(trace):
    times = 1.7e9 + np.array(VALUES["t"])
    assert "times are in s" in trace("t [ns],x,y,z,qx,qy,qz,qw\n" + rows(TUM, t=times), times=times)


def test_seconds_and_nanoseconds_in_two_columns_are_added(trace):
    header = "stamp.sec,stamp.nanosec,x,y,z,qx,qy,qz,qw\n"
    trace(header + rows("t _ x y z qx qy qz qw", t=[0, 0, 2], _=[0, 500_000_000, 0]))


def test_euroc_without_its_header_has_the_scalar_first(trace):
    times = [1403715524907143168 + n * 5_000_000 for n in range(3)]
    assert "EuRoC" in trace(rows(SCALAR_FIRST + " _" * 9, t=times), times=np.divide(times, 1e9))


def test_kittis_matrices_come_ten_to_a_second_unless_the_flag_says_otherwise(trace):
    positions = np.transpose([VALUES[name] for name in "xyz"])[..., None]
    np.savetxt("kitti.txt", np.concatenate([TURNS.as_matrix(), positions], 2).reshape(-1, 12))
    text = Path("kitti.txt").read_text()
    assert "KITTI's 10 rows a second (--rate)" in trace(text, times=[0, 0.1, 0.2])
    assert "KITTI" not in trace(text, "--rate", "4", times=[0, 0.25, 0.5])


def test_the_flags_overrule_the_header_and_the_times(trace):
    text = "t,x,y,z,qx,qy,qz,qw,n\n" + rows("_ qw qx qy qz x y z t", t=[3, 1, 1])
    trace(text, "--columns", "_ qw qx qy qz x y z t", "--rate", 2, times=[0, 0.5, 1])
    trace(rows("x y z qx qy qz qw"), "--columns", "x,y,z,qx,qy,qz,qw", "--rate", 1, times=[0, 1, 2])


@pytest.mark.parametrize("axes", ["RDF", "FLU", "rub", "URF"])
def test_trace_leaves_the_poses_in_the_files_own_axes(trace, axes):
    assert "assuming" not in trace(rows(TUM), "--axes", axes, "--up", "-x", "--scene", "empty")
    assert "assuming" not in trace(written := Path("out.tum").read_text())
    assert "up: -x" in written and (f"axes: {axes.upper()}" in written) == (axes != "RDF")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("a.txt", "--axes", "RUF"), "no right-handed set"),
        (("a.txt", "--columns", "t x y z qx qy qz"), "qw must be among them"),
        (("a.txt", "--columns", "t x x y z qx qy qz qw"), "x is given twice"),
        (("a.txt", "--columns", "t x y z a qx qy qz qw"), "'a' is none of"),
        (
            ("a.txt", "--columns", "_ t x y z qx qy qz qw"),
            "line 1: 8 columns, where --columns names 9",
        ),
        (("a.txt", "--rate", "0"), "--rate"),
        (("a.txt", "--rate", "1e-9"), "give a higher --rate"),
        (("a.txt", "--rate", "1e300"), "--rate"),
        (("tour", "--time-unit", "ms"), "--time-unit is for a path"),
    ],
)
def test_a_wrong_flag_is_explained(cli, flags, message):
    write("a.txt", rows(TUM))
    status, _, said = cli("trace", *flags, "-o", "o.tum")
    assert status == 2 and message in said


def test_a_space_in_a_text_or_an_empty_cell_shifts_no_column(trace, cli):
    header, names = "t,note,x,y,z,qx,qy,qz,qw,more\n", ["take 1", "take 2 b", "3"]
    trace(header + rows("t name x y z qx qy qz qw _", name=names, _=[1, "", 3]))
    write("a.txt", "t x y z qx qy qz qw a\n0\t1\t2\t3\t0\t0\t0\t1\t0\n1\t1\t\t3\t0\t0\t0\t1\t0\n")
    assert "line 3: 8 columns, where the first row has 9" in cli("trace", "a.txt", "-o", "o.tum")[2]


def test_times_too_large_for_the_frame_rate_are_refused_with_the_cause(cli):
    write("late.tum", "1e14 0 0 0 0 0 0 1\n100000000000001 1 0 0 0 0 0 1")
    status, _, said = cli("trace", "late.tum", "--fps", 1000, "-o", "o.tum")
    assert status == 2 and "late.tum: times as large as 1e+14 s have too few digits" in said
    assert cli("trace", "late.tum", "--fps", 4, "-o", "o.tum")[0] == 0
    assert np.loadtxt("o.tum")[:, 1].tolist() == [0, 0.25, 0.5, 0.75, 1]
