"""`spacesim fly` opens the window."""

from pathlib import Path
from typing import Any

import click

from spacesim.cli import options
from spacesim.editions import LATEST
from spacesim.files.disk.writing import check_writable
from spacesim.files.flights import OpenedFlight, locate, open_flight
from spacesim.files.keys import controls_in_force
from spacesim.files.models import is_model
from spacesim.files.scenes import SOL
from spacesim.types import Size
from spacesim.world import dates


def run_window(
    opened: OpenedFlight,
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    record: Path | None = None,
    stay: bool = True,
    at_end: bool = False,
) -> None:
    """Open the window, and run it until it closes."""
    from spacesim.desktop.display import open_window

    controls = controls_in_force(keys)
    if record:
        check_writable(record)
    window = open_window(size, fullscreen)
    from spacesim.app.loop import App

    app = App(window, opened, controls, record, stay, quality)
    if at_end:
        app.flight.hand_over_at_end()
    app.run()


@click.command()
@options.flight_options
@options.size
@options.fullscreen
@options.quality
@options.keys
@click.option(
    "--record", type=options.FILE, metavar="FLIGHT", help="Record the flight in this .toml file."
)
def fly(
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    record: Path | None,
    **settings: Any,
) -> None:
    """Open the window and fly.

    F10 opens the menu, and Esc quits. `spacesim` with no command does this too. For example:

        spacesim fly --scene fractals --record my.toml
    """
    if record and record.suffix.lower() != ".toml":
        raise click.BadParameter(
            f"{record}: a flight's name must end in .toml", param_hint="--record"
        )
    opened = open_flight(edition=LATEST.number, **_with_better_defaults(settings))
    run_window(opened, size, fullscreen, keys, quality, record)


def _with_better_defaults(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings that suit a window on this scene. A recording stores them."""
    scene = None if settings["scene"] is None else locate("scene", settings["scene"])
    better: dict[str, Any] = {"solid": True, "fine_aim": True, "time_rate": 1.0}
    if scene == SOL:
        better |= {"date": dates.now()}
    elif scene and is_model(scene):
        better |= {"mode": "orbit", "sky": "studio"}
    return settings | {key: value for key, value in better.items() if settings.get(key) is None}
