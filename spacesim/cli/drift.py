"""`spacesim drift` runs the drift experiment."""

import math
from pathlib import Path

import click

from spacesim import limits
from spacesim.camera import PRECISIONS, Precision, experiment
from spacesim.cli import options
from spacesim.files import drift_results
from spacesim.files.disk.writing import check_writable

HEADING = (
    f"{'steps':>11}  {'camera':<29}{'drift':>9}{'scale':>14}{'stretch':>14}"
    f"{'heading':>11}{'us/step':>9}"
)


def _row(reading: experiment.Reading, first: bool) -> str:
    values = f"{'diverged':>9}{'':39}"
    if reading.errors:
        drift, scale, stretch, heading = reading.errors
        values = f"{drift:9.1e}{scale:14.8f}{stretch:14.8f}{math.degrees(heading):10.3g}°"
    steps = f"{reading.steps:,}" if first else ""
    return f"{steps:>11}  {reading.camera:<29}{values}{reading.seconds_per_step * 1e6:9.1f}"


@click.command(context_settings={"show_default": True})
@click.option(
    "--steps",
    type=click.IntRange(1, limits.STEPS),
    default=100_000,
    help="How many turns each camera takes.",
)
@click.option(
    "--precision",
    type=options.Word(PRECISIONS),
    default="float32",
    help="The floating-point type of the cameras.",
)
@click.option(
    "--angle",
    type=options.Number(-limits.STEP_DEGREES, limits.STEP_DEGREES),
    default=0.75,
    help="The angle of each turn, in degrees.",
)
@click.option("--csv", type=options.FILE, metavar="FILE", help="Write every reading to this file.")
@click.option(
    "--plot",
    type=options.FILE,
    metavar="FILE",
    help="Plot the readings in a .png, .svg or .pdf file.",
)
def drift(
    steps: int, precision: Precision, angle: float, csv: Path | None, plot: Path | None
) -> None:
    """Measure the drift of five cameras, with no window.

    Each camera pitches, yaws and rolls in turn, and a table shows its errors. For example:

        spacesim drift --precision float16 --steps 1000
    """
    if plot:
        drift_results.check_plot(plot)
    check_writable(*filter(None, (csv, plot)))
    title = f"Pitch, yaw and roll in turn, {angle:g}° a step, in {precision}"
    readings, table = [], [title, "", HEADING]
    with options.progress(None, steps, "step") as bar:
        for group in experiment.run(steps, precision, math.radians(angle)):
            readings += group
            mark = group[0].steps
            bar.update(mark - bar.n)
            is_round = mark >= 100 and str(mark).rstrip("0") in ("1", "3")  # 100, 300, 1000...
            if is_round or mark == steps:
                table += [*(_row(reading, n == 0) for n, reading in enumerate(group)), ""]
    try:
        if csv:
            drift_results.write_csv(csv, readings)
        if plot:
            drift_results.write_plot(plot, readings, title)
    finally:
        click.echo("\n".join(table[:-1]))
