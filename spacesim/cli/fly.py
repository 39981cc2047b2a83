"""`spacesim fly` opens the window."""

from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from spacesim.aliases import Size
from spacesim.cli import options
from spacesim.files.disk.writing import check_writable
from spacesim.files.keys import controls_in_force
from spacesim.files.models import is_model
from spacesim.files.scenarios import LoadedScenario, load_scenario


def run_window(
    loaded: LoadedScenario,
    size: Size | None,
    fullscreen: bool,
    keys: Path | None,
    quality: str,
    record: Path | None = None,
    stay: bool = True,
    at_end: bool = False,
) -> None:
    from spacesim.desktop.display import open_window

    controls = controls_in_force(keys)
    if record:
        check_writable(record)
    window = open_window(size, fullscreen)
    from spacesim.app.loop import App

    app = App(window, loaded, controls, record, stay, quality)
    if at_end:
        app.flight.hand_over_at_end()
    app.run()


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
    loaded = load_scenario(**settings)
    if not settings["mode"]:
        loaded = _orbiting_any_model(loaded)
    run_window(loaded, size, fullscreen, keys, quality, record)


def _orbiting_any_model(loaded: LoadedScenario) -> LoadedScenario:
    """Whoever opens a bare model wants to go round it. A recording then names that mode."""
    scene_file, scenario = loaded.scene_files[0], loaded.scenario
    if not (scene_file and is_model(scene_file)):
        return loaded
    flight = replace(scenario.flight, mode="orbit")
    return loaded._replace(scenario=scenario._replace(flight=flight))
