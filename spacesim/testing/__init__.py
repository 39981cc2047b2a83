"""Screenshot tests, for `spacesim check` and for your own test suite. Read checking.py first.

assertions.py   `assert_flight`, `assert_image` and `check_flights`, which a test calls
checking.py     one check: draw each shot, compare it, and perhaps write its baseline
shots.py        drawing a flight's shots, by our renderer or by yours
compare.py      comparing two pictures; image_input.py accepts them in any form
baselines/      the stored pictures
pytest_plugin/  pytest's options
report/         the page on which failures are reviewed
"""

from typing import TYPE_CHECKING

from spacesim.lazy import lazy_names

__all__ = [
    "Difference",
    "Outcome",
    "Shot",
    "assert_flight",
    "assert_image",
    "check_flights",
    "compare_images",
    "render_shots",
]
_MODULES = ["compare", "shots", "assertions"]

if TYPE_CHECKING:
    from spacesim.testing.assertions import assert_flight, assert_image, check_flights
    from spacesim.testing.compare import Difference, compare_images
    from spacesim.testing.shots import Outcome, Shot, render_shots
else:
    __getattr__, __dir__ = lazy_names(__name__, _MODULES)
