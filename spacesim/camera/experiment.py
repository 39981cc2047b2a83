"""The drift experiment: pitch, yaw and roll in turn, for Hofmann's cameras and their variants."""

import time
from collections.abc import Iterator
from typing import NamedTuple

from spacesim.camera import Camera, MatrixCamera, Precision, QuaternionCamera, variants
from spacesim.camera.measures import Errors, measure

COMPARED_CAMERAS: dict[str, type[Camera]] = {
    "quaternion": QuaternionCamera,
    "matrix": MatrixCamera,
    "matrix, axis normalised": variants.UnitAxisMatrixCamera,
    "matrix, re-orthonormalised": variants.OrthonormalMatrixCamera,
    "quaternion, never normalised": variants.RawQuaternionCamera,
}
MOST_STEPS_BETWEEN_READINGS = 20_000  # so that a progress bar moves


class Reading(NamedTuple):
    """One camera's errors after so many steps."""

    steps: int
    camera: str
    errors: Errors | None  # None once it has diverged
    seconds_per_step: float


def reading_steps(steps: int) -> list[int]:
    """Return the step counts to read at: about twenty to a decade, with the round ones."""
    tenths = (10, 11, 12, 14, 16, 18, 20, 22, 25, 27, 30, 33, 36, 40, 45, 50, 56, 63, 70, 80, 90)
    spread = {tenth * 10**power for power in range(len(str(steps))) for tenth in tenths}
    regular = range(MOST_STEPS_BETWEEN_READINGS, steps, MOST_STEPS_BETWEEN_READINGS)
    return sorted({mark for mark in spread if mark < steps} | {*regular, steps})


def _turn(camera: Camera, steps: range, angle: float) -> float:
    start = time.perf_counter()
    for step in steps:
        camera.turn(step % 3, angle)
    return time.perf_counter() - start


def run(steps: int, precision: Precision, angle: float) -> Iterator[list[Reading]]:
    """Turn every camera from the identity, and yield their readings at each of `reading_steps`."""
    reference, done = QuaternionCamera(), 0
    cameras = {name: kind(precision=precision) for name, kind in COMPARED_CAMERAS.items()}
    spent, latest = dict.fromkeys(cameras, 0.0), dict[str, Reading]()
    for mark in reading_steps(steps):
        step_range, done = range(done, mark), mark
        _turn(reference, step_range, angle)
        for name, camera in cameras.items():
            if name in latest and latest[name].errors is None:
                latest[name] = latest[name]._replace(steps=mark)
            else:
                spent[name] += _turn(camera, step_range, angle)
                latest[name] = Reading(mark, name, measure(camera, reference), spent[name] / mark)
        yield list(latest.values())
