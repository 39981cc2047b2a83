"""Drift over a million steps, and how soon a soak shows it from twenty random attitudes."""

import math

import numpy as np

from benchmarks.report import report
from spacesim import MatrixCamera, QuaternionCamera
from spacesim.camera.measures import measure
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

ANGLE = math.radians(0.75)

for precision, most in (("float32", 5e-6), ("float64", 1e-14)):
    camera, worst = QuaternionCamera(precision=precision), 0.0
    for step in range(1_000_000):
        camera.turn(step % 3, ANGLE)
        worst = max(worst, camera.drift)
    report(f"quaternion's drift in {precision}", worst, most=most)

for precision in ("float16", "float32", "float64"):
    camera, steps = MatrixCamera(precision=precision), 0
    while camera.drift < 0.1:
        camera.turn(steps % 3, ANGLE)
        steps += 1
    report(f"matrix's steps to a drift of 0.1 in {precision}", steps / 1000, "k")

for precision, seconds in (("float16", 10), ("float32", 10), ("float64", 30)):
    times, worst = [], 0.0
    for q in np.random.default_rng(0).normal(size=(20, 4)):
        start = Pose(orientation=tuple(q))
        player = PlayableFlight(Flight(precision=precision, start=start), [Scene()]).player()
        camera_set, seen = player.sim.lab.camera_set, math.inf
        while player.sim.seconds < seconds:
            player.perform(Step(hold=("soak",), seconds=0.125))
            errors = measure(camera_set.matrix, camera_set.reference)
            stretched = precision == "float16"
            if errors and (
                errors.stretch > 1.1 if stretched else errors.heading > math.radians(10)
            ):
                seen = min(seen, player.sim.seconds)
        times.append(seen)
        worst = max(
            worst, math.degrees(measure(camera_set.quaternion, camera_set.reference).heading)
        )
    detail = f"after {min(times):.1f} to {max(times):.1f} s; quaternion off by {worst:.2g}° at most"
    count = sum(map(math.isfinite, times))
    report(f"soaks in {precision} that show, of 20", count, least=19, detail=detail)
