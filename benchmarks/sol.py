"""Frames of the solar system beside the reference load."""

import math

import numpy as np

from benchmarks.report import report
from benchmarks.stage import SIZE, measure, renderer
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.schema import Pose

DATE = "2024-06-21T12:00Z"
# From so many radii a ball covers half of the view. The top and the bottom cut a little off it.
PIXELS = 1.02 * math.sqrt(SIZE[0] * SIZE[1] / 2 / math.pi)
RADII = 1 / math.sin(math.atan(PIXELS / (SIZE[1] / 2) * math.tan(math.pi / 6)))


def before_earth(*steps):
    scene = open_flight(scene="sol", date=DATE).playable.scenes[0]
    earth = next(body for body in scene.body if body.name == "Earth")
    side = np.subtract(scene.start.position, earth.position)
    eye = earth.position + side / np.linalg.norm(side) * RADII * earth.radius
    start = Pose(tuple(eye.tolist()), look_at=earth.position, up=scene.up)
    return open_flight(scene="sol", date=DATE, start=start, step=steps).playable


def frames(what, playable):
    renderer.image(playable.player().frame_at(0), (640, 360))  # so that the maps are in the cache
    times, load, _ = measure(playable)
    detail = f"{1e3 / np.median(times):.0f} fps; load {load:.1f} ms"
    report(what, np.median(times) / load, "x load", 1.1, detail=detail)


rolling, later = Step(hold=("roll_left",), seconds=6), Step(hold=("later",), seconds=8)
frames("Earth over half the view, rolling", before_earth(rolling))
frames("the same while time runs", before_earth(later))
frames("the opening view while time runs", open_flight(scene="sol", step=(later,)).playable)
