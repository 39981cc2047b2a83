"""A tick of `FlyController` in each mode, with the same keys held."""

import timeit

import numpy as np

from benchmarks.report import report
from spacesim import FlyController, QuaternionCamera
from spacesim.control.mode import MODES

UPDATES = 60  # of two ticks each, as at 60 frames a second
KEYS = {
    "moving and turning": ("forward", "yaw_left", "pitch_up"),
    "only moving": ("forward", "right", "up"),  # for which an orbit alone must turn
}


def microseconds_a_tick(mode, actions):
    controller = FlyController(QuaternionCamera(position=(0, 0, 10)), mode=mode)
    for action in actions:
        controller.press(action)
    return timeit.timeit(lambda: controller.update(1 / 60), number=UPDATES) / (2 * UPDATES) * 1e6


for name, actions in KEYS.items():
    rounds = np.array([[microseconds_a_tick(mode, actions) for mode in MODES] for _ in range(61)])
    report(f"a free tick, {name}", np.median(rounds[:, 0]), "us")
    for column in range(1, len(MODES)):
        ratio = np.median(rounds[:, column] / rounds[:, 0])
        report(f"a tick in {MODES[column]}, over that", ratio, "x", most=2)
