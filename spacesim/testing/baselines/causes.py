"""Why a shot differs from its baseline, as far as their sizes and their notes tell."""

import math
from typing import NamedTuple

from PIL import Image

from spacesim.files.pictures import DRAWN_BY
from spacesim.flight.shot_notes import Viewpoint
from spacesim.rotation.vectors import length

LEAST_DEGREES = 1e-4  # less is rounding, and moves no pixel


class Cause(NamedTuple):
    """One reason for a difference, as a label of two or three words and as a sentence."""

    label: str
    text: str


def causes(baseline: Image.Image, image: Image.Image) -> list[Cause]:
    """Return why two pictures differ. The list may be empty if the baseline notes no camera."""
    then, now = (Viewpoint.parse(one.info.get("Camera", "")) for one in (baseline, image))
    found = []
    if baseline.size != image.size:
        found.append(Cause("other size", "The size differs"))
    if then and now:
        found += _camera_causes(then, now)
    for name in DRAWN_BY:
        old, new = baseline.info.get(name), image.info.get(name)
        if old and new and old != new:
            text = f'{name}: the baseline was drawn by "{old}", and this picture by "{new}"'
            found.append(Cause("other renderer", text))
    if then and now and not found:
        text = "The camera is where it was, so the same view is drawn differently"
        found.append(Cause("drawn differently", text))
    return found


def _camera_causes(then: Viewpoint, now: Viewpoint) -> list[Cause]:
    """Return how the camera has moved, turned or zoomed since the baseline was drawn."""
    distance = math.dist(then.position, now.position)
    if distance < 1e-9 + 1e-14 * length(now.position):
        distance = 0
    turn = now.orientation * then.orientation.conjugate()
    _, degrees = turn.to_axis_angle(degrees=True)
    if degrees < LEAST_DEGREES:
        degrees = 0
    found = []
    if distance or degrees:
        text = f"The camera is elsewhere: moved by {distance:.4g}, and turned by {degrees:.3g}°"
        found.append(Cause("camera moved", text))
    if abs(then.fov - now.fov) > LEAST_DEGREES:
        text = f"The camera's field of view is {now.fov:g}°, and was {then.fov:g}°"
        found.append(Cause("camera zoomed", text))
    return found
