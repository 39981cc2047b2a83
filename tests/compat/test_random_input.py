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


@pytest.mark.parametrize("seeds", groups(0, 200, marks=pytest.mark.slow))
def test_a_random_flight_ends_as_in_add39a1_to_the_bit(seeds):
    differing = []
    for seed in seeds:
        player = open_flight(str(write("f.toml", FLIGHTS["flight"](seed)))).playable.player()
        player.run()
        ship, rows = player.sim.ship, player.sim.lab.camera.rows()
        if [*ship.motion.position, *np.ravel(rows), ship.fov] != stored_by_add39a1(
            "random_flights", seed
        ):
            differing.append(seed)
    assert not differing
