"""The two promises, held against what version 1.0 wrote into released/.

If one of these fails, mend the code. The files in released/ are never made again.
"""

import hashlib
import shutil
import subprocess
import sys
import tomllib

import pytest
from helpers import ROOT, environment

from spacesim.files.keys import read_controls
from spacesim.files.scenarios import built_in, load_scenario
from spacesim.testing import assert_flight

RELEASED = ROOT / "tests" / "released"
ENDS = tomllib.loads((RELEASED / "ends.toml").read_text())
DIGEST = "151b225d57ef549235964b63de63e63c98d6fe769f88713ada2c2c330ad79822"


def test_the_released_files_are_as_they_were():
    files = sorted(RELEASED.rglob("*.*"), key=lambda path: path.parts)
    stored = [path for path in files if path.suffix != ".pyc"]
    assert hashlib.sha256(b"".join(path.read_bytes() for path in stored)).hexdigest() == DIGEST


@pytest.mark.parametrize("name", ENDS)
def test_a_flight_ends_in_the_same_pose_bit_for_bit(name):
    player = load_scenario(
        name if name in built_in("flight") else str(RELEASED / name)
    ).scenario.player()
    player.run()
    assert list(player.sim.ship.motion.position) == ENDS[name]["position"]
    # A matrix's quaternion is found by LAPACK, whose last digit depends on the NumPy and processor.
    within = 1e-15 if player.sim.lab.piloted == "matrix" else 0
    assert list(player.sim.ship.orientation) == pytest.approx(ENDS[name]["orientation"], 0, within)


@pytest.mark.parametrize("name", ["mouse", "lab", "tour", "scenes", "hud"])
def test_baselines_still_match(name):
    # A copy, so that a failure leaves its pictures elsewhere.
    assert_flight(
        RELEASED / f"{name}.toml", shutil.copytree(RELEASED / "baselines", "baselines"), False
    )


@pytest.mark.parametrize("name", ["keys.toml", "every-key.toml"])
def test_a_key_file_opens_and_keeps_its_keys(name):
    stored, controls = tomllib.loads((RELEASED / name).read_text()), read_controls(RELEASED / name)
    assert controls.layout == stored["layout"]
    for table in ("keys", "buttons"):
        for action, names in stored[table].items():
            expected = (names,) if isinstance(names, str) else tuple(names)
            assert getattr(controls, table)[action] == expected


@pytest.mark.xdist_group("screen")  # on Windows, `bench` opens a window
def test_a_program_that_uses_the_whole_interface_still_runs():
    command = [sys.executable, RELEASED / "program.py"]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
