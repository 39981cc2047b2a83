"""The quaternion's worst drift over a million steps, and the steps that take the matrix to 0.1."""

import math

from benchmarks.report import report
from spacesim import MatrixCamera, QuaternionCamera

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
