"""`spacesim check` holds a flight's shots against their baselines."""

from pathlib import Path

import click

from spacesim.cli import options
from spacesim.testing import check_flights


@click.command()
@click.argument("flights", metavar="FLIGHT...", nargs=-1, required=True)
@click.option(
    "--baselines", type=options.FILE, metavar="DIR", help="Default: baselines/ beside the flight."
)
@click.option("--update", is_flag=True, help="Write the baselines.")
def check(flights: tuple[str, ...], baselines: Path | None, update: bool) -> int:
    """Compare each shot of the flights with its baseline."""
    outcomes = check_flights(flights, baselines, update)
    for outcome in outcomes:
        click.echo(outcome, err=not outcome.passed)
    failed = sum(not outcome.passed for outcome in outcomes)
    if update:
        click.echo(f"{len(outcomes)} written")
    else:
        click.echo(f"{len(outcomes) - failed} of {len(outcomes)} match")
    return 1 if failed else 0
