"""Frames a bare model that has outliers: a few points far from all others, as in many scans."""

import logging

from msgspec.structs import replace

from spacesim.files.flights import OpenedFlight, scene_reference
from spacesim.files.models import is_model
from spacesim.files.recording import table_text
from spacesim.files.scenes import framing
from spacesim.world.bodies import LoadedModel
from spacesim.world.outliers import bounds_without_outliers

log = logging.getLogger(__name__)


def _bare_model(opened: OpenedFlight) -> LoadedModel | None:
    file = opened.scene_files[0]
    body = opened.playable.scenes[0].body[0] if file and is_model(file) else None
    return body if isinstance(body, LoadedModel) else None


def framed_without_outliers(opened: OpenedFlight) -> OpenedFlight:
    """Return the flight with a first view that ignores outliers. A recording stores that view."""
    model, playable = _bare_model(opened), opened.playable
    if not (model and (ball := bounds_without_outliers(model.geometry))):
        return opened
    framed = framing(playable.scenes[0], *ball)
    flight = replace(playable.flight, start=framed.start, speed=framed.speed, target=ball[0])
    return opened._replace(playable=playable._replace(flight=flight))


def warn_of_outliers(opened: OpenedFlight) -> None:
    """Say how to frame a model without its outliers. `render` must keep the stored first view."""
    model, file = _bare_model(opened), opened.scene_files[0]
    if not (model and file) or opened.playable.flight.start:
        return
    if not (ball := bounds_without_outliers(model.geometry)):
        return
    start = framing(opened.playable.scenes[0], *ball).start
    log.warning(
        f"{file}: a few stray points lie far from the rest, so the rest looks small. To frame the "
        "rest, render a flight file that has these lines:\n"
        + table_text({"scene": scene_reference(file)})
        + "[start]\n"
        + table_text({"position": start.position, "look_at": start.look_at, "up": start.up}).strip()
    )
