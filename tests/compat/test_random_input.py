"""Seeded flights, held against what release add39a1 made of them.

The generator and the results are in the folder add39a1, and are never made again.
"""

import runpy

import numpy as np
import pytest
from helpers import ROOT, stored_by_add39a1, write

from spacesim.files.flights import open_flight

FOLDER = ROOT / "tests" / "compat" / "add39a1"
FLIGHTS = runpy.run_path(FOLDER / "random_flights.py")


def groups(first, last, **marks):
    """Twenty seeds make one test."""
    return [
        pytest.param(range(seed, seed + 20), id=f"from {seed}", **marks)
        for seed in range(first, last, 20)
    ]


def reads_a_matrix_cameras_orientation(text):
    """LAPACK finds that, and its last digit depends on the processor."""
    has_matrix = '"matrix"' in text or "toggle_camera" in text
    return has_matrix and any(action in text for action in ("waypoint", "euler", "to_lock"))


@pytest.mark.parametrize("seeds", groups(0, 200, marks=pytest.mark.slow))
def test_a_random_flight_ends_as_in_add39a1_to_the_bit(seeds):
    differing = []
    for seed in seeds:
        text = FLIGHTS["flight"](seed)
        player = open_flight(str(write("f.toml", text))).playable.player()
        player.run()
        ship, rows = player.sim.ship, player.sim.lab.camera.rows()
        within = 1e-12 if reads_a_matrix_cameras_orientation(text) else 0.0
        end = stored_by_add39a1("random_flights", seed, within)
        if [*ship.motion.position, *np.ravel(rows), ship.fov] != end:
            differing.append(seed)
    assert not differing
