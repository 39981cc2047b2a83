"""Runs seeded programs on a `FlyController`, through its public names alone.

Line N of random_programs.txt is what `any_program(N)` gave with release add39a1.

That release got two things wrong when `constrain` hindered an orbit: it would not zoom along a
floor, and a yaw into a wall climbed. `any_program` does neither, and `sliding_program` does only
those. Line N of sliding_programs.txt is what `sliding_program(N)` gave with release 684e315, which
had both right.
"""

import math
import random

import numpy as np

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera

TURNS = ["pitch_up", "pitch_down", "yaw_left", "yaw_right", "roll_left", "roll_right"]
SLIDES = ["left", "right", "up", "down"]
OTHERS = ["boost", "brake", "zoom_in", "zoom_out", "faster", "slower", "flight_assist"]


def floor(position):
    return position[0], max(position[1], 0.5), position[2]


def eye_height(position):
    return position[0], 2.0, position[2]


def room(position):
    return np.clip(position, -9, 9)


def pillar(position):
    x, y, z = position
    outwards = max(1.0, 3 / math.sqrt(x * x + z * z))
    return x * outwards, y, z * outwards


def numbers(rng, count, most):
    return [round(rng.uniform(-most, most), 3) for _ in range(count)]


def place(rng):
    """A place inside the room, above the floor and clear of the pillar."""
    x, z = (rng.choice([-1, 1]) * round(rng.uniform(3, 8), 3) for _ in range(2))
    return x, round(rng.uniform(1, 4), 3), z


def calls(rng, flying, modes, may_zoom):
    """The calls from which a program chooses its next."""
    actions = [*TURNS, *SLIDES, *OTHERS, *(["forward", "forward", "back"] if may_zoom else [])]
    usual = [
        lambda: flying.press(rng.choice(actions)),
        lambda: flying.press(rng.choice(actions)),
        lambda: flying.release(rng.choice(actions)),
        lambda: flying.release_all(),
        lambda: flying.look(*numbers(rng, 2, 0.5)),
        lambda: flying.look(*numbers(rng, 2, 0.5)),
        lambda: flying.pan(*numbers(rng, 2, 0.2)),
        lambda: setattr(flying, "mode", rng.choice(modes)),
        lambda: setattr(flying, "speed", rng.choice([2, 30])),
        lambda: setattr(flying, "glide", rng.choice([0, 0.1, 1])),
        lambda: setattr(flying, "fov", rng.choice([0.3, 1.4])),
        lambda: setattr(flying, "fine_aim", rng.random() < 0.5),
        lambda: setattr(flying, "enabled", rng.random() < 0.8),
        lambda: setattr(flying, "target", numbers(rng, 3, 1)),
        lambda: flying.camera.roll(0.3),
    ]
    changes_of_distance = [
        lambda: flying.dolly(rng.choice([0.7, 1.3])),
        lambda: flying.dolly(0.8, flying.camera.ray((100, 80), 1.0, (640, 360)).round(3)),
        lambda: flying.move_to(place(rng), numbers(rng, 3, 1), rng.choice([0, 0.3])),
        lambda: flying.fit([numbers(rng, 3, 2), numbers(rng, 3, 2)], 1.5, rng.choice([0, 0.3])),
        lambda: setattr(flying, "velocity", numbers(rng, 3, 20)),
        lambda: setattr(flying, "distance_range", (rng.choice([0, 5]), rng.choice([8, math.inf]))),
        lambda: setattr(flying, "pitch_range", sorted(numbers(rng, 2, 1.5))),
        lambda: setattr(flying, "up", rng.choice([(0, 1, 0), (0, 0, 1), (0.2, 1, 0.1)])),
        lambda: setattr(flying.camera, "position", place(rng)),
    ]
    if len(modes) == 5:
        usual.append(lambda: flying.press("mode"))
    return usual + changes_of_distance if may_zoom else usual


def result(flying, frames_drawn=0):
    camera = flying.camera
    drawn = flying.view_matrix()[:3].ravel()
    return [*camera.position, *np.ravel(camera.rows()), *flying.target, *drawn, frames_drawn]


def any_program(seed):
    rng = random.Random(seed)
    walking, orbiting = ["free", "level", "walk"], ["orbit", "trackball"]
    modes, constrain, may_zoom = [
        (walking + orbiting, None, True),
        (walking, rng.choice([floor, eye_height, room, pillar]), True),
        (orbiting, floor, False),
        (orbiting, eye_height, False),
    ][seed % 4]
    kind = rng.choice([QuaternionCamera] * 4 + [MatrixCamera])
    if not constrain and rng.random() < 0.15:
        kind, modes = EulerCamera, ["free"]
    camera = kind(place(rng), rng.choice(["float32", "float64"]))
    flying = FlyController(camera, mode=rng.choice(modes), constrain=constrain)
    choices, frames_drawn = calls(rng, flying, modes, may_zoom), 0
    for _ in range(30):
        rng.choice(choices)()
        for _ in range(rng.randrange(4)):
            frames_drawn += flying.update(round(rng.uniform(0, 0.05), 4))
    return [*result(flying, frames_drawn), flying.view_fov]


def sliding_program(seed):
    """Return where an orbit ends that zooms in on a floor, or that yaws round a room."""
    rng = random.Random(seed)
    x, y, z = place(rng)
    if seed % 2:
        camera = QuaternionCamera((math.copysign(8, x), y, math.copysign(7, z)), "float64")
        flying = FlyController(camera, mode="orbit", constrain=room)
    else:
        camera = QuaternionCamera((x, 0.5, z), "float64")
        flying = FlyController(camera, mode="orbit", constrain=floor)
    sign = rng.choice([-1, 1])
    for _ in range(40):
        if seed % 2:
            flying.look(0, sign * round(rng.uniform(0, 0.1), 3))
        else:
            flying.dolly(round(rng.uniform(0.95, 1), 3))
        flying.update(1 / 60)
    return list(camera.position)
