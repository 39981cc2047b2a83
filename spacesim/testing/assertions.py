"""Compares a flight's shots with their baselines, from your own tests."""

from collections.abc import Sequence

from spacesim.files.disk.writing import protecting_inputs
from spacesim.testing.baselines.folders import flights_to_check
from spacesim.testing.checking import Settings, check
from spacesim.testing.compare import MEAN, TOLERANCE, checked_tolerances
from spacesim.testing.pytest_plugin.checking import check_in_pytest, failure_message
from spacesim.testing.pytest_plugin.run import current_run
from spacesim.testing.report.collector import Collector
from spacesim.testing.shots import Draw, Outcome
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
        tolerance, mean_tolerance: As for `compare_images`.
        variant: Names a second set of baselines, in `<flight's stem>@<variant>`.
        accept: Whether to write those baselines that fail or are missing.
    """
    tolerances = checked_tolerances(tolerance, mean_tolerance)
    opened = flights_to_check(flights, baselines, variant)
    writes: Writes = "all" if update else "failed" if accept else "none"
    settings = Settings(writes, tolerances, (), draw, baselines, variant)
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
) -> None:
    """Raise AssertionError unless every shot of `flight` matches its baseline.

    The other arguments are those of `check_flights`.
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
    )
    if failures := [outcome for outcome in outcomes if not outcome.passed]:
        raise AssertionError(failure_message(failures))
