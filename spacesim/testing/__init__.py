"""Screenshot tests, for `spacesim check` and for your own test suite."""

from spacesim.testing.compare import Difference, compare_images
from spacesim.testing.shots import Outcome, assert_flight, check_flights, render_shots

__all__ = [
    "Difference",
    "Outcome",
    "assert_flight",
    "check_flights",
    "compare_images",
    "render_shots",
]
