"""`spacesim render` draws a picture or a video."""

import logging
import math
from contextlib import closing
from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from spacesim import limits
from spacesim.cli import options
from spacesim.control.ticks import TICK
from spacesim.defaults import PICTURE_SIZE
from spacesim.embed import offscreen, render_process
from spacesim.errors import UserError
from spacesim.files.disk.writing import check_writable
from spacesim.files.flights import OpenedFlight, open_flight, outliers_left_out, up_to_shot
from spacesim.files.keys import read_controls
from spacesim.files.pictures import VIDEO_ENDINGS, check_video, write_png, write_video
from spacesim.flight.steps import Step
from spacesim.hud.overlay import Overlay
from spacesim.types import Size

log = logging.getLogger(__name__)


@click.command()
@click.argument("file", required=False)
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    required=True,
    help="The .png, .mp4, .gif or .webp to write.",
)
@click.option(
    "--at",
    type=options.Number(0, limits.SECONDS),
    help="The time of a PNG in the flight, in seconds. The default is the flight's end.",
)
@click.option("--shot", metavar="NAME", help="Draw this shot as `check` does, at any --size.")
@click.option(
    "--fps", type=options.FPS, default=30, show_default=True, help="The frames a second of a video."
)
@click.option("--no-hud", is_flag=True, help="Leave out the HUD.")
@click.option(
    "--quality",
    type=options.QUALITIES,
    default="high",
    help="The default is high. low gives a quick look, with plain edges and coarse fractals.",
)
@options.size
@options.flight_options
@options.edition
@options.interpolation
@options.path_options
def render(
    output: Path,
    at: float | None,
    shot: str | None,
    fps: float,
    no_hud: bool,
    quality: str,
    **settings: Any,
) -> None:
    """Draw a picture or a video, with no display.

    FILE is a flight, a path, or the name of a built-in flight. Without it, the scene's opening view
    is drawn. For example:

        spacesim render tour --at 9 -o view.png
    """
    ending = output.suffix.lower()
    if ending not in (".png", *VIDEO_ENDINGS):
        raise UserError(f"{output}: the name must end in .png, {', '.join(VIDEO_ENDINGS)}")
    opened, is_quick = open_flight(**settings), quality == "low"
    _warn_of_outliers(opened)
    if shot is not None:
        if at is not None or ending != ".png":
            raise UserError("--shot is for a .png, and takes the place of --at")
        _draw_shot(
            up_to_shot(opened, settings["file"], shot), output, settings["size"], no_hud, is_quick
        )
        return
    playable = opened.playable
    duration, size = playable.flight.duration, playable.flight.size or PICTURE_SIZE
    if at is not None and ending != ".png":
        raise UserError("--at is for a .png; a video has the whole flight")
    if at is not None and at > duration + TICK:
        if settings["file"]:
            raise UserError(f"{settings['file']}: --at {at:g} is past its end at {duration:g} s")
        playable = playable._replace(flight=replace(playable.flight, step=(Step(seconds=at),)))
    overlay = None if no_hud else Overlay(read_controls().keys)
    check_writable(output)

    if ending == ".png":
        start = duration + 1 if at is None else at
        (image,) = render_process.run(
            offscreen.video_frames, playable, start, 1, fps, size, overlay, is_quick
        )
        write_png(output, image)
        return
    count = max(1, math.ceil(duration * fps - 1e-6))
    check_video(output, size, count, fps)
    with closing(
        render_process.run(
            offscreen.video_frames, playable, 0.0, count, fps, size, overlay, is_quick
        )
    ) as frames:
        write_video(output, options.progress(frames, count, "frame"), size, fps, is_quick)


def _warn_of_outliers(opened: OpenedFlight) -> None:
    is_framed = opened.playable.flight.rules.frames_without_outliers
    if not is_framed and outliers_left_out(opened) is not opened:
        log.warning(
            f"{opened.scene_files[0]}: a few stray points lie far from the rest, so the rest looks "
            "small. To frame the rest, add --edition 2, or `edition = 2` at the top of the flight."
        )


def _draw_shot(
    opened: OpenedFlight, output: Path, size: Size | None, no_hud: bool, is_quick: bool
) -> None:
    has_hud = opened.playable.flight.hud and not no_hud
    overlay = Overlay(read_controls().keys) if has_hud else None
    check_writable(output)
    ((_, image),) = render_process.run(offscreen.shots, opened.playable, overlay, size, is_quick)
    write_png(output, image)
