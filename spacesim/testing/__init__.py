"""Screenshot tests, for `spacesim check` and for your own test suite."""

from spacesim.testing.baselines import assert_flight, check_flights
from spacesim.testing.compare import Difference, compare_images
from spacesim.testing.shots import Outcome, Shot, render_shots

__all__ = [
    "Difference",
    "Outcome",
    "Shot",
    "assert_flight",
    "check_flights",
    "compare_images",
    "render_shots",
]
