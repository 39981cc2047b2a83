"""Screenshot tests, for `spacesim check` and for your own test suite.

Read checking.py first. It takes flights from flights.py and their pictures from shots.py.
verdict.py judges each by compare.py, to which pixels.py brings any kind of image, and causes.py
says why one fails. baselines.py is the way in from a test, in_pytest.py and collecting.py serve
pytest's options, and report/ makes the page.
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
