"""`spacesim bench` times the frames of a flight."""

import json
import os
import re
import subprocess
import sys
import time
from typing import Any

import click
import numpy as np

from spacesim.cli import options
from spacesim.defaults import PICTURE_SIZE
from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.hud.overlay import Overlay
from spacesim.types import Size

LEAST_FRAMES = 60


def _python_share(file: str, size: Size, scene: str | None, edition: int) -> float | None:
    """Return the milliseconds of a frame that are Python's, from a run that draws nothing.

    A software renderer does some of its work within our calls, so the first run cannot tell.
    """
    command = [sys.executable, "-m", "spacesim", "bench", file, "--json"]
    command += ["--size", "{}x{}".format(*size), "--edition", str(edition)]
    if scene:
        command += ["--scene", scene]
    environment = {**os.environ, "GALLIUM_NOOP": "1", "DISPLAY": ""}
    result = subprocess.run(command, env=environment, capture_output=True, check=False)
    # Not parsed as a whole: Python's start-up may print too, as a sitecustomize does.
    figure = re.search(rb'"python_ms_median": ([\d.]+)', result.stdout)
    return float(figure[1]) if figure else None


def _measure(
    file: str, size: Size, scene: str | None, quality: str, edition: int | None
) -> dict[str, Any]:
    """Draw a flight's frames, and return the figures by their names in `--json`."""
    # Up to here the process has done little but compute, so its own time tells when it began.
    launched = time.perf_counter() - time.thread_time()
    from spacesim.desktop.display import NoDisplay, open_window

    playable = open_flight(file, scene, edition=edition).playable
    player = playable.player(playable.flight.look.in_the_window())
    try:
        window = open_window(size, vsync=False)
    except NoDisplay:
        window, renderer = None, offscreen.renderer()
    from spacesim.app.bench import FPS, time_frames
    from spacesim.render.renderer import Renderer

    def flip() -> None:
        assert window
        window.flip()
        window.dispatch_events()

    count = max(LEAST_FRAMES, round(playable.flight.duration * FPS))
    renderer = Renderer() if window else renderer
    numbers, overlay = options.progress(range(count), count, "frame"), Overlay(read_controls().keys)
    pixels = window.get_framebuffer_size() if window else size
    timings = time_frames(
        renderer, player, numbers, pixels, overlay, flip if window else None, quality
    )
    frames = np.array(timings.frames[1:]) * 1e3
    python = float(np.median(timings.issued[1:])) * 1e3
    if timings.software and "GALLIUM_NOOP" not in os.environ:
        python = _python_share(file, size, scene, playable.flight.edition) or python
    return {
        "frame_ms_median": round(float(np.median(frames)), 2),
        "frame_ms_p99": round(float(np.percentile(frames, 99)), 2),
        "python_ms_median": round(python, 2),
        "first_frame_s": round(timings.first_done - launched, 3),
        "renderer": renderer.name,
        "quality": "; ".join(f"{q} ({n / count:.0%})" for q, n in timings.qualities.most_common()),
        "drawn_to": "a window" if window else "a framebuffer (there is no display)",
        "size": "{}x{}".format(*size),
        "frames": count,
    }


@click.command()
@click.argument("file", default="tour")
@options.size
@options.scene
@options.quality
@options.edition
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def bench(
    file: str,
    size: Size | None,
    scene: str | None,
    quality: str,
    edition: int | None,
    as_json: bool,
) -> None:
    """Time the frames of a flight (by default `tour`), with vsync off.

    FILE is a flight, a path, or the name of a built-in flight. For example:

        spacesim bench method --size 640x360
    """
    figures = _measure(file, size or PICTURE_SIZE, scene, quality, edition)
    lines = (f"{name:<18}{value}" for name, value in figures.items())
    click.echo(json.dumps(figures, indent=2) if as_json else "\n".join(lines))
