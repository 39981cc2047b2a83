"""`spacesim trace` writes the camera's poses."""

from pathlib import Path
from typing import Any

import click

from spacesim import limits
from spacesim.cli import options
from spacesim.errors import UserError
from spacesim.files.disk.writing import check_writable
from spacesim.files.flights import open_flight
from spacesim.files.paths.tum import write_path


@click.command()
@click.argument("file")
@click.option("-o", "--output", type=options.FILE, required=True, help="The TUM file to write.")
@click.option(
    "--fps",
    type=options.FPS,
    help="The poses a second. By default a path keeps its own times, and a flight has 120.",
)
@options.interpolation
@options.scene
@options.up
@options.date
@options.time_rate
@options.camera
@options.precision
@options.solid
@options.edition
@options.path_options
def trace(output: Path, fps: float | None, **settings: Any) -> None:
    """Write the camera's poses as a TUM trajectory.

    FILE is a flight, a path, or the name of a built-in flight. This needs no OpenGL. For example:

        spacesim trace method --fps 30 -o method.tum
    """
    opened = open_flight(**settings)
    playable = opened.playable
    if fps and playable.flight.duration * fps > limits.POSES:
        raise UserError(f"--fps {fps:g} would give more poses than the limit of {limits.POSES:,}")
    check_writable(output)
    poses = playable.poses()
    try:
        poses = poses.resampled(fps, playable.flight.interpolation) if fps else poses
    except ValueError as error:
        advice = "lower --fps, or count from 0 by --rate"
        raise UserError(f"{settings['file']}: {error}; {advice}") from None
    write_path(output, poses, opened.scene_settings(0, playable.scenes[0], output), opened.axes)
