"""`spacesim check` compares a flight's shots with their baselines."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click

from spacesim.cli import options
from spacesim.errors import UserError
from spacesim.testing import checking
from spacesim.testing.baselines import folders
from spacesim.testing.baselines.folders import FlightUnderTest, flights_to_check
from spacesim.testing.compare import MEAN, THRESHOLD, TOLERANCE, Tolerances
from spacesim.testing.report.collector import Collector
from spacesim.testing.report.page import start_report, write_report
from spacesim.types import Writes


@click.command()
@click.argument("files", metavar="FLIGHT...", nargs=-1, required=True)
@click.option(
    "--baselines",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The baselines' folder. The default is baselines/ beside the flight.",
)
@click.option("--update", is_flag=True, help="Write all the baselines anew.")
@click.option("--accept", is_flag=True, help="Write the baselines that fail or are missing.")
@click.option(
    "--report",
    type=options.FILE,
    metavar="FILE.html",
    help="Write a page on which to review the failures.",
)
@click.option(
    "--shot",
    "shots",
    multiple=True,
    metavar="NAME",
    help="Take only this shot. It may be given several times.",
)
@click.option(
    "--variant", metavar="NAME", help="Use another set of baselines, which has this name."
)
@click.option(
    "--tolerance",
    type=options.Number(0, 1),
    default=TOLERANCE,
    help=f"The share of the pixels that may differ. The default is {TOLERANCE}.",
)
@click.option(
    "--mean-tolerance",
    type=options.Number(0, 255),
    default=MEAN,
    help=f"The mean difference allowed in the other pixels, of 255. The default is {MEAN}.",
)
@click.option(
    "--threshold",
    type=options.Number(0, 255),
    default=THRESHOLD,
    help=f"A pixel differs if it is off by more than this, of 255. The default is {THRESHOLD}.",
)
def check(
    files: tuple[str, ...],
    baselines: Path | None,
    update: bool,
    accept: bool,
    report: Path | None,
    shots: tuple[str, ...],
    variant: str | None,
    tolerance: float,
    mean_tolerance: float,
    threshold: float,
) -> int:
    """Compare each shot of the flights with its baseline.

    FLIGHT is a flight file, or the name of a built-in flight. The exit status is 1 if a shot
    differs from its baseline, or has none. For example:

        spacesim check drift --report report.html
    """
    writes: Writes = "all" if update else "failed" if accept else "none"
    tolerances = Tolerances(tolerance, mean_tolerance, threshold)
    settings = checking.Settings(writes, tolerances, shots, None, baselines, variant)
    collector = Collector(settings, reporting=report is not None)
    with _reporting_any_error(report, collector):
        if update and accept:
            raise click.UsageError("give --update or --accept, not both")
        flights = _open_flights(files, settings)
    if report:  # only now, since it may not replace a file that has been read
        start_report(report)
    with _reporting_any_error(report, collector):
        outcomes = checking.check(flights, settings, collector)

    for outcome in outcomes:
        click.echo(outcome, err=not outcome.passed)
    failed = sum(not outcome.passed for outcome in outcomes)
    matching = f"{len(outcomes) - failed - len(collector.written)} of {len(outcomes)} match"
    written = f"{len(collector.written)} written"
    click.echo({"none": matching, "failed": f"{matching}, and {written}", "all": written}[writes])
    if report:
        write_report(report, collector.entries, collector.warnings)
        click.echo(f"The report is {report}")
    elif failed:
        click.echo("To review this on a page, add --report report.html")
    return 1 if failed else 0


def _open_flights(files: tuple[str, ...], settings: checking.Settings) -> list[FlightUnderTest]:
    try:
        flights = flights_to_check(files, settings.baselines, settings.variant)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--variant") from None
    folders.refuse_unknown_shots(flights, settings.shots)
    return flights


@contextmanager
def _reporting_any_error(report: Path | None, collector: Collector) -> Iterator[None]:
    """Write the report if the block fails, or an earlier run's page would pass for this one's."""
    try:
        yield
    except Exception as error:
        if report:
            is_worded = isinstance(error, UserError | click.ClickException)
            text = str(error) if is_worded else f"{type(error).__name__}: {error}"
            collector.take_back_writes()
            with suppress(UserError):  # the first error is the one to show
                start_report(report)
                write_report(report, collector.entries, collector.warnings, [text])
        raise
