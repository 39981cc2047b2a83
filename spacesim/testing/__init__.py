"""Screenshot tests, for `spacesim check` and for your own test suite.

Read baselines.py first. It gets its pictures from shots.py, and judges them by compare.py, to which
pixels.py brings any kind of image.
"""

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
