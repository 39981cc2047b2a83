"""Edition 1 is seen as in release add39a1, all through a flight and not only at its end."""

import runpy
from pathlib import Path

import pytest
from helpers import IS_THE_SAME_SYSTEM

HERE = Path(__file__).parent
summary = runpy.run_path(HERE / "random_flights.py")["summary"]


@pytest.mark.parametrize("first", range(0, 80, 10))
def test_the_views_and_the_notices_of_random_flights_are_those_of_the_release(first):
    lines = (HERE / "random_flights.txt").read_text().splitlines()
    within = 1e-11 if IS_THE_SAME_SYSTEM else 1e-5
    for seed in range(first, first + 10):
        numbers, words = lines[seed].split()
        our_numbers, our_words = summary(seed)
        assert our_numbers == pytest.approx(float(numbers), abs=within), seed
        # On another system, a last digit can tip what the words depend on.
        assert our_words == int(words) or not IS_THE_SAME_SYSTEM, seed
