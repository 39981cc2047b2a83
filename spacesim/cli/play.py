"""`spacesim play` plays a flight or a path in the window."""

from pathlib import Path
from typing import Any

import click

from spacesim.cli import options
from spacesim.cli.fly import run_window
from spacesim.editions import LATEST
from spacesim.files.flights import open_flight, up_to_shot
from spacesim.types import Size


@click.command()
@click.argument("file")
@options.flight_options
@options.edition
@options.interpolation
@options.size
@options.fullscreen
@options.quality
@options.keys
@click.option("--stay", is_flag=True, help="Keep the window open at the end.")
@click.option("--shot", metavar="NAME", help="Open the window at this shot's pose.")
@options.path_options
def play(
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    stay: bool,
    shot: str | None,
    **settings: Any,
) -> None:
    """Play a flight or a path in the window.

    FILE is a flight, a path, or one of the built-in flights: method, mistakes, drift, gimbal-lock,
    interpolation, eclipse, docking and tour. Any flight key gives you the controls. For example:

        spacesim play drift
    """
    opened = open_flight(edition_of_a_path=LATEST.number, **settings)
    if shot is not None:
        opened = up_to_shot(opened, settings["file"], shot)
    run_window(opened, size, fullscreen, keys, quality, stay=stay, at_end=shot is not None)
