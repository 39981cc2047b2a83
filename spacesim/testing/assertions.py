"""Compares a flight's shots, or any picture, with baselines, from your own tests."""

import traceback
from collections.abc import Iterable, Sequence
from pathlib import Path

from spacesim.files.disk.writing import protecting_inputs
from spacesim.testing.baselines.folders import FlightUnderTest, flights_to_check, picture_to_check
from spacesim.testing.checking import Settings, check
from spacesim.testing.compare import MEAN, THRESHOLD, TOLERANCE, checked_tolerances, covered_by
from spacesim.testing.image_input import Picture, as_image
from spacesim.testing.pytest_plugin.checking import check_in_pytest, failure_message
from spacesim.testing.pytest_plugin.run import current_run
from spacesim.testing.report.collector import Collector
from spacesim.testing.shots import TEST_FILE, Draw, Outcome
from spacesim.types import FileName, Writes


@protecting_inputs()
def check_flights(
    flights: Sequence[FileName],
    baselines: FileName | None = None,
    update: bool | None = None,
    *,
    draw: Draw | None = None,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
    variant: str | None = None,
    accept: bool = False,
    threshold: float = THRESHOLD,
) -> list[Outcome]:
    """Compare each shot of some flights with `<baselines>/<flight's stem>/<shot>.png`.

    A failure leaves `<shot>.actual.png` and `<shot>.diff.png` beside the baseline.

    Args:
        flights: Flight files, or names of built-in flights. One that is not in the current folder
            is looked for beside the test's file, and so then is `baselines`.
        baselines: Their folder. By default it is `baselines` beside each flight.
        update: Whether to write the baselines instead. By default they are written only under
            `pytest --spacesim-update` or `--spacesim-accept`.
        draw: Your own renderer, as for `render_shots`.
        tolerance, mean_tolerance, threshold: As for `compare_images`.
        variant: The NAME of a second set of baselines, whose folder is `<flight's stem>@NAME`.
        accept: Whether to write those baselines that fail or are missing.

    Returns:
        An `Outcome` for each shot. A shot that does not match raises no error.

    Raises:
        UserError: A flight cannot be read or has no shot, or a baseline may not be replaced.
        ValueError: A tolerance or the variant is not valid.

    >>> with record(FlyController(QuaternionCamera()), "my.toml") as recording:
    ...     name = recording.shot("start")
    Recorded the flight in my.toml
    >>> (outcome,) = check_flights(["my.toml"])
    >>> outcome.passed  # there is no baseline yet
    False
    """
    tolerances = checked_tolerances(tolerance, mean_tolerance, threshold)
    opened = flights_to_check(flights, baselines, variant)
    return _check(
        opened, Settings("none", tolerances, (), draw, baselines, variant), update, accept
    )


def _check(
    opened: Sequence[FlightUnderTest], settings: Settings, update: bool | None, accept: bool
) -> list[Outcome]:
    """Check the flights. Unless the arguments say what to write, pytest's options do."""
    writes: Writes = "all" if update else "failed" if accept else "none"
    settings = settings._replace(writes=writes)
    if not (run := current_run()):
        return check(opened, settings, Collector(settings))
    if by_flag := update is None and not accept:
        settings = settings._replace(writes=run.writes)
    return check_in_pytest(run, opened, settings._replace(shots=run.shots), by_flag)


def assert_flight(
    flight: FileName,
    baselines: FileName | None = None,
    update: bool | None = None,
    *,
    draw: Draw | None = None,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
    variant: str | None = None,
    accept: bool = False,
    threshold: float = THRESHOLD,
) -> None:
    """Raise AssertionError unless every shot of a flight matches its baseline.

    Args:
        flight: A flight file, or the name of a built-in flight.
        draw: Your own renderer, as for `render_shots`.
        baselines, update, accept, variant: As for `check_flights`.
        tolerance, mean_tolerance, threshold: As for `compare_images`.

    Raises:
        AssertionError: A shot differs from its baseline, or has none.
        UserError: A flight cannot be read or has no shot, or a baseline may not be replaced.
        ValueError: A tolerance or the variant is not valid.

    >>> with record(FlyController(QuaternionCamera()), "my.toml") as recording:
    ...     name = recording.shot("start")
    Recorded the flight in my.toml
    >>> assert_flight("my.toml", update=True)  # this writes baselines/my/start.png
    >>> assert_flight("my.toml")
    """
    __tracebackhide__ = True
    outcomes = check_flights(
        [flight],
        baselines,
        update,
        draw=draw,
        tolerance=tolerance,
        mean_tolerance=mean_tolerance,
        variant=variant,
        accept=accept,
        threshold=threshold,
    )
    if failures := [outcome for outcome in outcomes if not outcome.passed]:
        raise AssertionError(failure_message(failures))


def _calling_test() -> Path:
    """Return the file of pytest's present test, or else the one whose code has called us."""
    if (run := current_run()) and run.test and run.test[0].suffix == ".py":
        return run.test[0]
    package = Path(__file__).parents[1]
    files = [Path(frame.f_code.co_filename) for frame, _ in traceback.walk_stack(None)]
    callers = [file for file in files if not file.is_relative_to(package)]
    caller = next((file for file in callers if TEST_FILE.fullmatch(file.name)), callers[0])
    if not caller.is_file():
        raise ValueError("`assert_image` keeps its baselines beside a test's file, and has none")
    return caller


def assert_image(
    image: Picture,
    name: str,
    baselines: FileName | None = None,
    update: bool | None = None,
    *,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
    threshold: float = THRESHOLD,
    ignore: Iterable[Sequence[int]] = (),
    variant: str | None = None,
    accept: bool = False,
) -> None:
    """Raise AssertionError unless a picture matches `baselines/<test file's stem>/<name>.png`.

    Args:
        image: The picture, in any form that `compare_images` takes.
        name: A plain file name, without its ending.
        baselines: Their folder, relative to the test's file. By default it is `baselines`.
        update, accept, variant: As for `check_flights`.
        tolerance, mean_tolerance, threshold, ignore: As for `compare_images`.

    Raises:
        AssertionError: The picture differs from its baseline, or has none.
        UserError: The baseline may not be replaced.
        ValueError: An argument is not valid, or the caller is in no file.

    A test usually gives only `image` and `name`, and `pytest --spacesim-update` stores the picture.
    This script does both steps by itself:

    >>> from pathlib import Path
    >>> night, folder = np.zeros((90, 160)), Path("baselines").absolute()
    >>> assert_image(night, "night", folder, update=True)
    >>> assert_image(night, "night", folder)
    """
    __tracebackhide__ = True
    tolerances = checked_tolerances(tolerance, mean_tolerance, threshold)
    picture, rectangles = as_image(image), list(ignore)
    covered_by(rectangles, picture.height, picture.width)  # which raises for a bad one
    with protecting_inputs():
        opened = picture_to_check(_calling_test(), name, rectangles, baselines, variant)
        settings = Settings("none", tolerances, (), lambda _: picture, baselines, variant)
        outcomes = _check([opened], settings, update, accept)
    if failures := [outcome for outcome in outcomes if not outcome.passed]:
        raise AssertionError(failure_message(failures))
