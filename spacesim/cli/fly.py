"""`spacesim fly` opens the window."""

from pathlib import Path
from typing import Any

import click

from spacesim.aliases import Size
from spacesim.cli import options
from spacesim.files.disk.writing import check_writable
from spacesim.files.keys import controls_in_force
from spacesim.files.scenarios import LoadedScenario, load_scenario


def run_window(
    loaded: LoadedScenario,
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    record: Path | None = None,
    stay: bool = True,
) -> None:
    from spacesim.desktop.display import open_window

    controls = controls_in_force(keys)
    if record:
        check_writable(record)
    window = open_window(size, fullscreen)
    from spacesim.app.loop import App

    App(window, loaded, controls, record, stay, quality).run()


@click.command()
@options.of_a_flight
@options.size
@options.fullscreen
@options.quality
@options.keys
@click.option(
    "--record", type=options.FILE, metavar="FLIGHT", help="Write the flight to this .toml file."
)
def fly(
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    record: Path | None,
    **settings: Any,
) -> None:
    """Open the window and fly."""
    if record and record.suffix.lower() != ".toml":
        raise click.BadParameter(
            f"{record}: a flight's name must end in .toml", param_hint="--record"
        )
    run_window(load_scenario(**settings), size, fullscreen, keys, quality, record)
