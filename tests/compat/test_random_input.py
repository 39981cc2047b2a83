"""Seeded flights and programs, held against what the releases made of them.

The generators and the results are in the folder add39a1, and are never made again.
"""

import platform
import runpy

import numpy as np
import pytest
from helpers import ROOT, write

from spacesim.files.flights import open_flight

FOLDER = ROOT / "tests" / "compat" / "add39a1"
FLIGHTS = runpy.run_path(FOLDER / "random_flights.py")
PROGRAMS = runpy.run_path(FOLDER / "random_programs.py")
# The results come from this system. Another rounds a sine differently now and then.
IS_THE_SAME_SYSTEM = (platform.libc_ver()[0], platform.machine()) == ("glibc", "x86_64")


def stored(name, seed, within=0.0):
    line = (FOLDER / f"{name}.txt").read_text().splitlines()[seed]
    within = within if IS_THE_SAME_SYSTEM else 1e-6
    return pytest.approx([float(number) for number in line.split()], rel=within, abs=within)


def groups(first, last, **marks):
    """Twenty seeds make one test."""
    return [
        pytest.param(range(seed, seed + 20), id=f"from {seed}", **marks)
        for seed in range(first, last, 20)
    ]


@pytest.mark.parametrize("seeds", [*groups(0, 40), *groups(40, 200, marks=pytest.mark.slow)])
def test_a_random_flight_ends_as_in_add39a1_to_the_bit(seeds):
    differing = []
    for seed in seeds:
        player = open_flight(str(write("f.toml", FLIGHTS["flight"](seed)))).playable.player()
        player.run()
        ship, rows = player.sim.ship, player.sim.lab.camera.rows()
        if [*ship.motion.position, *np.ravel(rows), ship.fov] != stored("random_flights", seed):
            differing.append(seed)
    assert not differing


@pytest.mark.parametrize("seeds", groups(0, 200))
def test_a_random_program_ends_as_in_add39a1(seeds):
    for seed in seeds:
        result = PROGRAMS["any_program"](seed)
        # The view matrix is a product by BLAS, whose last digit depends on the processor.
        assert result == stored("random_programs", seed, within=1e-12), seed


def test_an_orbit_slides_along_a_floor_and_a_wall_as_in_684e315():
    for seed in range(20):
        result = PROGRAMS["sliding_program"](seed)
        assert result == stored("sliding_programs", seed, within=1e-12), seed
