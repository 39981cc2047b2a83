"""The two promises, held against what each release wrote into the folder named for its commit.

If one of these fails, mend the code. The files in those folders are never made again.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from helpers import ROOT, between, environment, write
from numpy.testing import assert_allclose, assert_array_equal

from spacesim.files.flights import built_in, open_flight
from spacesim.files.keys import read_controls
from spacesim.files.paths.reading import read_path
from spacesim.files.progress import Progress, read_progress, write_progress
from spacesim.testing import assert_flight

COMPAT = ROOT / "tests" / "compat"
DIGESTS = {
    COMPAT / "e7584d3": "151b225d57ef549235964b63de63e63c98d6fe769f88713ada2c2c330ad79822",
    COMPAT / "2747caa": "3347f46ed176af7eb1e343956b6789162004bbbfd611e7909bccc2e1b315f8e0",
    COMPAT / "684e315": "249243da90b92d6c7a93eee2d2fa6d77c32e23693178a7f98f6ba1ad1b84a96c",
    COMPAT / "add39a1": "bd66f2d6dd82a89ce8ba5d74bf7184628ccd07976a32c524e9556b060aa810c9",
}
ENDS = {
    folder / name: end
    for folder in DIGESTS
    for name, end in tomllib.loads((folder / "ends.toml").read_text()).items()
}


def short(path):
    return path.relative_to(COMPAT).as_posix()


def stored(pattern):
    return [path for folder in DIGESTS for path in sorted(folder.glob(pattern))]


@pytest.fixture(autouse=True)
def _draco(request):
    """Windows on ARM has no DracoPy, which one model needs, and the program of its release."""
    name = request.node.name
    if not os.environ.get("CI") and ("draco" in name or name.endswith("still_runs[684e315]")):
        pytest.importorskip("DracoPy")


@pytest.mark.parametrize("folder", DIGESTS, ids=short)
def test_the_released_files_are_as_they_were(folder):
    files = sorted(folder.rglob("*.*"), key=lambda path: path.parts)
    contents = b"".join(path.read_bytes() for path in files if path.suffix != ".pyc")
    assert hashlib.sha256(contents).hexdigest() == DIGESTS[folder]


@pytest.mark.parametrize("file", ENDS, ids=short)
def test_a_flight_ends_in_the_same_pose_bit_for_bit(file):
    name = file.name if file.name in built_in("flight") else str(file)
    player = open_flight(name).playable.player()
    player.run()
    assert list(player.sim.ship.motion.position) == ENDS[file]["position"]
    # A matrix's quaternion is found by LAPACK, whose last digit depends on the NumPy and processor.
    within = 1e-15 if player.sim.lab.piloted == "matrix" else 0
    assert list(player.sim.ship.orientation) == pytest.approx(ENDS[file]["orientation"], 0, within)


@pytest.mark.parametrize("shots", stored("baselines/*"), ids=short)
def test_baselines_still_match(shots):
    shutil.copytree(shots, f"baselines/{shots.name}")  # so a failure leaves its pictures elsewhere
    flight, _, variant = shots.name.partition("@")
    assert_flight(shots.parents[1] / f"{flight}.toml", "baselines", False, variant=variant or None)


@pytest.mark.parametrize("file", stored("paths/*"), ids=short)
def test_a_path_gives_the_poses_the_up_and_the_axes_that_the_release_traced(file):
    now, then = read_path(file), read_path(file.parents[1] / "traces" / f"{file.stem}.tum")
    assert_array_equal(now.trajectory.times, then.trajectory.times)
    assert_array_equal(now.trajectory.positions, then.trajectory.positions)
    assert between(now.trajectory.orientations, then.trajectory.orientations).max() < 1e-14
    assert_allclose(now.up, then.up, atol=1e-6)
    assert now.axes == then.axes


@pytest.mark.parametrize("file", stored("*key*.toml"), ids=short)
def test_a_key_file_opens_and_keeps_its_keys(file):
    written, controls = tomllib.loads(file.read_text()), read_controls(file)
    assert controls.layout == written["layout"]
    for table in ("keys", "buttons"):
        for action, names in written[table].items():
            expected = (names,) if isinstance(names, str) else tuple(names)
            assert getattr(controls, table)[action] == expected


@pytest.mark.parametrize("file", stored("progress.json"), ids=short)
def test_a_best_time_opens_and_still_belongs_to_its_course(file):
    write(f"{os.environ['SPACESIM_DATA_DIR']}/progress.json", file.read_bytes())
    write_progress(Progress({"another course": 3.0}, False))
    course = open_flight(solid=True).playable.player().sim.course
    best_times = {course.key: 45.824999999999996, "another course": 3.0}
    assert read_progress() == Progress(best_times, school_is_over=True)


@pytest.mark.xdist_group("screen")  # on Windows, each opens a window
@pytest.mark.parametrize("folder", DIGESTS, ids=short)
def test_a_program_that_uses_the_whole_interface_still_runs(folder, screen):
    command = [sys.executable, folder / "program.py"]
    result = subprocess.run(command, env=environment(**screen), capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
