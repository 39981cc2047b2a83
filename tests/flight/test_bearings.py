"""Which way is up, and which way the sensor faces, for made-up paths whose truth is known."""

import re

import numpy as np
import pytest
from helpers import picture, write
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from spacesim.files.paths import read_path
from spacesim.files.scenarios import load_scenario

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
    mount = Rotation.from_matrix(np.transpose([WAYS[letter] for letter in axes]))
    poses = Rotation.from_euler("ZYX", angles, degrees=True) * mount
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
    scenario = load_scenario("a.txt").scenario
    (grid,) = scenario.scenes[0].body
    assert grid.axis == (0, 0, 1) and -1 < grid.position[2] < 0
    right, up, back = scenario.player().sim.lab.camera.rotation_matrix()
    assert_allclose([right, up, back], [(0, -1, 0), (0, 0, 1), (-1, 0, 0)], atol=1e-6)
    assert caplog.messages == ["a.txt: assuming that up is +z (--up), the axes are FLU (--axes)"]
    image = picture(scenario.player())
    assert np.median(image[110:, :, 2]) > 20 > np.median(image[:20, :, 2]), "the floor is below"


def test_what_version_1_wrote_is_a_camera_whatever_it_looks_like():
    file, _ = path("FLU")
    opened = read_path(write("a.tum", "# spacesim scene: system\n" + file.read_text()))
    assert (opened.up, opened.axes, opened.assumed) == ((0, 1, 0), "RDF", [])
