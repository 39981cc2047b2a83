"""Seeded flights in which the pilots often change, and a summary of all that is seen of each.

Line N of random_flights.txt is the summary that release add39a1 gave for seed N. To compare a
failing flight tick by tick, run this file with the seed, here and with that release.
"""

import random
import runpy
import sys
import zlib
from pathlib import Path

import numpy as np

from spacesim.files.flights import open_flight

PARTS = runpy.run_path(Path(__file__).parents[1] / "compat" / "add39a1" / "random_flights.py")
PRESSES = [
    *("go_to", "face", "dock", "dock", "tour", "to_lock", "euler", "mode", "lab", "view"),
    *("flight_assist", "faster", "school", "reset", "next_target", "method"),
]
TWO_WAYPOINTS = [
    {"press": "waypoint"},
    {"hold": ["forward", "yaw_left"], "seconds": 0.4},
    {"press": "waypoint", "select": 1},
]


def a_press(rng):
    return [{"press": rng.choice(PRESSES), "seconds": PARTS["seconds"](rng, 1.5)}]


def flight_text(seed):
    if seed % 2:
        return PARTS["flight"](1000 + seed)
    rng = random.Random(seed)
    settings, steps = PARTS["settings"](rng), [*TWO_WAYPOINTS]
    if seed % 4 == 0:
        settings |= {"scene": "system", "solid": True}
        steps += PARTS["a_docking"](rng)
    for _ in range(9):
        steps += rng.choice([*[a_press] * 3, PARTS["by_hand"], PARTS["a_setting"]])(rng)
    return "\n[[step]]\n".join(map(PARTS["table"], [settings, *steps]))


def seen(sim):
    """The numbers and the words of a frame between two ticks."""
    frame = sim.frame(0.5)
    numbers = [frame.fov, frame.seconds, frame.cruise, frame.aspect, *frame.velocity]
    for pane in frame.panes:
        numbers += [*pane.position, *np.ravel([] if pane.matrix is None else pane.matrix)]
        if ship := pane.ship:
            numbers += [*ship.position, ship.radius, ship.thrust, ship.frustum]
    for julia in frame.fractals:
        numbers += [*julia.c, julia.slice]
    numbers += [sim.date_clock.date, sim.docking.seconds, sim.impacts.strength]
    words = [sim.notices.notice, sim.views.view, sim.lab.shown, sim.targets.index]
    words += [frame.highlighted, frame.sky_grid, frame.chart, bool(frame.trajectory)]
    words += [bool(sim.ship.autopilot), bool(sim.docking.port), sim.impacts.bumps]
    words += [len(sim.lab.camera_set.history.points)]
    return numbers, repr(words)


def moments(seed):
    Path("random.toml").write_text(flight_text(seed))
    player = open_flight("random.toml").playable.player()
    while not player.finished:
        player.run(player.sim.ticks + 17)
        yield seen(player.sim)


def summary(seed):
    """A weighted mean of all the numbers, and a checksum of all the words."""
    numbers, words = zip(*moments(seed), strict=True)
    squeezed = np.arcsinh(np.concatenate(numbers))
    weights = 1 + np.arange(len(squeezed)) % 7
    return float(np.average(squeezed, weights=weights)), zlib.crc32("".join(words).encode())


if __name__ == "__main__":
    print(*moments(int(sys.argv[1])), sep="\n")
