"""`spacesim play` plays a flight or a path in the window."""

from pathlib import Path
from typing import Any

import click

from spacesim.aliases import Size
from spacesim.cli import options
from spacesim.cli.fly import run_window
from spacesim.files.scenarios import load_scenario


@click.command()
@click.argument("file")
@options.of_a_flight
@options.interpolation
@options.size
@options.fullscreen
@options.quality
@options.keys
@click.option("--stay", is_flag=True, help="Keep the window open at the end.")
@options.of_a_path
def play(
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    stay: bool,
    **settings: Any,
) -> None:
    """Play a flight or a path in the window. Any flight key takes the controls."""
    run_window(load_scenario(**settings), size, fullscreen, keys, quality, stay=stay)
