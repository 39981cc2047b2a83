"""Seeded programs with a `FlyController`, held against what the releases made of them."""

import runpy

import pytest
from helpers import ROOT, stored_by_add39a1

PROGRAMS = runpy.run_path(ROOT / "tests" / "compat" / "add39a1" / "random_programs.py")


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_a_random_program_ends_as_in_add39a1(first):
    for seed in range(first, first + 20):
        result = PROGRAMS["any_program"](seed)
        # The view matrix is a product by BLAS, whose last digit depends on the processor.
        assert result == stored_by_add39a1("random_programs", seed, within=1e-12), seed


def test_an_orbit_slides_along_a_floor_and_a_wall_as_in_684e315():
    for seed in range(20):
        result = PROGRAMS["sliding_program"](seed)
        assert result == stored_by_add39a1("sliding_programs", seed, within=1e-12), seed
