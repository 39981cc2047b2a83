"""Our frames beside the reference load."""

import json
import os
import subprocess
import sys

import numpy as np
from msgspec.structs import replace

from benchmarks.report import report
from benchmarks.stage import FPS, measure, renderer
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.bodies import Belt
from spacesim.world.schema import Pose

BUSY = {
    "the opening view, rolling": (Step(hold=("roll_left",), seconds=8),),
    "the opening view, flying ahead": (Step(hold=("forward",), seconds=4),),
    "the lab under Tab": (Step(press="lab"), Step(hold=("soak",), seconds=5)),
}
FRACTALS = {"classical": ((-64, 25, 70), (-64, 0, 0)), "lambda": ((64, 8, 44), (64, 0, 0))}


def with_more_rocks(playable, times):
    scene = playable.scenes[0]
    bodies = [replace(b, rocks=b.rocks * times) if isinstance(b, Belt) else b for b in scene.body]
    return playable._replace(scenes=[replace(scene, body=tuple(bodies))])


def main():
    print(renderer.name)
    tour = open_flight("tour").playable
    player = tour.player()
    for seconds in range(round(tour.flight.duration)):  # so that the textures are in the cache
        renderer.image(player.frame_at(seconds), (320, 720))

    frames, load, quality = measure(tour)
    median, worst = np.median(frames), np.percentile(frames, 99)
    report("reference load", load, "ms")
    report(
        "tour, median frame", median / load, "x load", 0.85, detail=f"{median:.1f} ms, {quality}"
    )
    report("tour, 99th percentile", worst / load, "x load", 1.7, detail=f"{worst:.1f} ms")

    for name, steps in BUSY.items():
        busy, its_load, _ = measure(open_flight(step=steps).playable)
        detail = f"{1e3 / np.median(busy):.0f} fps; load {its_load:.1f} ms"
        report(name, np.median(busy) / its_load, "x load", 1.1, detail=detail)

    crowded, crowded_load, _ = measure(with_more_rocks(tour, 10))
    ratios = (crowded / crowded_load) / (frames / load)
    by_second = np.median(ratios[: len(ratios) // FPS * FPS].reshape(-1, FPS), axis=1)
    detail = f"{by_second.max():.2f} in the worst second"
    report("ten times the rocks", np.median(ratios), "x", 3, detail=detail)

    for name, (position, look_at) in FRACTALS.items():
        start = Pose(position, look_at=look_at)
        steps = (Step(hold=("roll_left",), seconds=6),)
        frames, load, quality = measure(
            open_flight(scene="fractals", start=start, step=steps).playable
        )
        rate, detail = 1e3 / np.median(frames), f"{quality}; {np.median(frames) / load:.2f} x load"
        report(f"{name} fractal filling the view", rate, "fps", least=30, detail=detail)

    command = [sys.executable, "-m", "spacesim", "bench", "--json"]
    idle = subprocess.check_output(
        command, env={**os.environ, "GALLIUM_NOOP": "1"}, stderr=subprocess.DEVNULL
    )
    report("Python's share of a frame", json.loads(idle)["python_ms_median"], "ms", 1.4)


main()
